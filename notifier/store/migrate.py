"""Brings a database to this version's format with Alembic."""

from pathlib import Path

from sqlalchemy import Connection, inspect, text
from sqlmodel import SQLModel

from notifier.errors import NotifierError

_SCRIPTS = Path(__file__).parent / "migrations"


def known_formats() -> list[str]:
    """Oldest first. A migration's file name starts with its revision, so Alembic need not be loaded."""
    return sorted(path.name[:4] for path in (_SCRIPTS / "versions").glob("[0-9]*.py"))


def stored_format(connection: Connection) -> str | None:
    if not inspect(connection).has_table("alembic_version"):
        return None
    version: str | None = connection.scalar(text("SELECT version_num FROM alembic_version"))
    return version


def is_current(connection: Connection) -> bool:
    stored, known = stored_format(connection), known_formats()
    if stored is not None and stored not in known:
        raise NotifierError(f"The database has format {stored}, from a newer version. Upgrade this program.")
    return stored == known[-1]


def make_current(connection: Connection) -> None:
    if (stored := stored_format(connection)) is None:
        _create(connection)
    else:
        from notifier.store.legacy import finish_upgrade

        upgrade(connection)
        finish_upgrade(connection, stored)


def upgrade(connection: Connection, revision: str = "head") -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_SCRIPTS).replace("%", "%%"))
    command.upgrade(config, revision)


def _create(connection: Connection) -> None:
    """A new database needs no history, and loading Alembic is slow. A test holds both ways equal."""
    import notifier.store.models  # noqa: F401  (registers the tables)

    SQLModel.metadata.create_all(connection, checkfirst=False)
    connection.execute(text("CREATE TABLE alembic_version (version_num VARCHAR(32) NOT NULL PRIMARY KEY)"))
    connection.execute(text("INSERT INTO alembic_version VALUES (:head)"), {"head": known_formats()[-1]})
