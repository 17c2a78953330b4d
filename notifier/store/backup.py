"""Backups. One is a SQLite file of the stored format, whatever database it was taken from."""

import shutil
import tempfile
from pathlib import Path

from sqlalchemy import Connection, Table, func, select, text
from sqlmodel import SQLModel

import notifier.store.models  # noqa: F401  (registers the tables)
from notifier.errors import ConflictError, InputError
from notifier.store.database import Database, DatabaseError
from notifier.store.migrate import stored_format

_SQLITE_MAGIC = b"SQLite format 3\0"
_BATCH = 1000

Counts = dict[str, int]
"""Rows by table."""


def backup(database: Database, target: Path) -> Counts:
    """One consistent snapshot. It blocks no writer, and the file appears only when it is whole."""
    if target.exists():
        raise InputError(f"{target} exists already. Name a new file.")
    try:
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".backup-") as folder:
            partial = Path(folder) / "partial.db"
            with (
                Database.open(f"sqlite:///{partial}") as copy,
                copy.write() as out,
                database.read() as session,
            ):
                snapshot = {} if database.is_sqlite else {"isolation_level": "REPEATABLE READ"}
                counts = _copy(session.connection(execution_options=snapshot), out.connection())
            partial.rename(target)
    except OSError as error:
        raise InputError(f"{target}: {error.strerror}.") from None
    return counts


def restore(source: Path, database: Database, *, replace: bool = False) -> Counts:
    """All or nothing. The backup itself is not touched: a copy of it is migrated."""
    with tempfile.TemporaryDirectory() as folder, _opened_copy(source, Path(folder)) as copy:
        with database.try_lock("poll") as idle, copy.read() as session, database.write() as out:
            if not idle:
                raise ConflictError("A poll is under way on this database. Try again in a moment.")
            target = out.connection()
            _clear(target, database.label, replace)
            counts = _copy(session.connection(), target)
            if not database.is_sqlite:
                _continue_sequences(target)
        return counts


def _opened_copy(source: Path, folder: Path) -> Database:
    path = folder / "backup.db"
    try:
        with source.open("rb") as file:
            if file.read(len(_SQLITE_MAGIC)) != _SQLITE_MAGIC:
                raise InputError(f"{source} is not a backup: `notifier backup` writes SQLite files.")
        shutil.copyfile(source, path)
        # A database file that was merely copied keeps its latest commits beside it.
        if (log := source.with_name(f"{source.name}-wal")).exists():
            shutil.copyfile(log, path.with_name(f"{path.name}-wal"))
    except OSError as error:
        raise InputError(f"{source}: {error.strerror}.") from None
    with Database(f"sqlite:///{path}") as copy:
        try:
            with copy.read() as session:
                connection = session.connection()
                sound = connection.scalar(text("PRAGMA quick_check")) == "ok" and stored_format(connection)
        except DatabaseError:
            sound = None
    if not sound:
        raise InputError(f"{source} is damaged, or is not a backup of this program.")
    return Database.open(f"sqlite:///{path}")


def _tables() -> list[Table]:
    return list(SQLModel.metadata.sorted_tables)


def _clear(target: Connection, label: str, replace: bool) -> None:
    if target.dialect.name == "postgresql":
        names = ", ".join(target.dialect.identifier_preparer.format_table(table) for table in _tables())
        target.execute(text(f"LOCK TABLE {names} IN EXCLUSIVE MODE"))
    for table in reversed(_tables()):
        if target.execute(table.delete()).rowcount and not replace:
            raise ConflictError(f"The database {label} is not empty. Use --replace to overwrite all of it.")


def _copy(source: Connection, target: Connection) -> Counts:
    counts = {}
    for table in _tables():
        counts[table.name] = 0
        size = 1 if table.name == "document" else _BATCH  # Documents can be 100 MB each.
        query = select(table).order_by(*table.primary_key).execution_options(yield_per=size)
        for rows in source.execute(query).mappings().partitions(size):
            target.execute(table.insert(), [dict(row) for row in rows])
            counts[table.name] += len(rows)
    return counts


def _continue_sequences(target: Connection) -> None:
    for table in _tables():
        if (column := table.autoincrement_column) is not None:
            sequence = func.pg_get_serial_sequence(f'"{table.name}"', column.name)
            target.execute(select(func.setval(sequence, func.coalesce(func.max(column), 0) + 1, False)))
