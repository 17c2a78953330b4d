"""What the store does only for a database that version 0.1 wrote, in format 0004."""

from sqlalchemy import Connection, update

from notifier.specs.releases import FIRST
from notifier.store.models.web import ConfiguredToken, Token

_FIRST_RELEASES_FORMAT = "0004"


def finish_upgrade(connection: Connection, upgraded_from: str) -> None:
    """Holds the tokens of version 0.1 to its events. A migration cannot tell where the upgrade began.

    A database that version 0.2 has upgraded is left alone: its programs have had that version's events
    since, and may rely on them.
    """
    if upgraded_from <= _FIRST_RELEASES_FORMAT:
        for table in (Token, ConfiguredToken):
            connection.execute(update(table).values(release=FIRST))
