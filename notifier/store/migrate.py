"""Brings a database to this version's format with Alembic."""

from pathlib import Path

from sqlalchemy import Connection, inspect, text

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


def upgrade(connection: Connection, revision: str = "head") -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_SCRIPTS).replace("%", "%%"))
    command.upgrade(config, revision)
