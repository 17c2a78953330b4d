"""What the store does only for a database that version 0.1 wrote, in format 0004."""

from sqlalchemy import Connection, insert, update
from sqlmodel import col, select

from notifier.specs.events import Event
from notifier.specs.releases import FIRST
from notifier.store import terms
from notifier.store.database import Database, hold
from notifier.store.models.specs import EventRecord
from notifier.store.models.web import ConfiguredToken, EventTerm, Token

_FIRST_RELEASES_FORMAT = "0004"
_BATCH = 1000


def finish_upgrade(connection: Connection, upgraded_from: str) -> None:
    """Holds the tokens of version 0.1 to its events. A migration cannot tell where the upgrade began.

    A database that version 0.2 has upgraded is left alone: its programs have had that version's events
    since, and may rely on them.
    """
    if upgraded_from <= _FIRST_RELEASES_FORMAT:
        for table in (Token, ConfiguredToken):
            connection.execute(update(table).values(release=FIRST))


def complete_index(database: Database) -> None:
    """Indexes the events that version 0.1 left to the next search. Others are indexed as they are stored."""
    seq = col(EventRecord.seq)
    while True:
        with database.read() as session:
            done = terms.last_indexed(session)
            batch = session.exec(select(seq, EventRecord.body).where(seq > done).order_by(seq).limit(_BATCH))
            rows = terms.index_rows((number or 0, Event.model_validate_json(body)) for number, body in batch)
        if not rows:
            return
        # The words are found first, so that other writers get their turn between two batches.
        with database.write() as session:
            hold(session, "terms")
            if terms.last_indexed(session) == done:
                session.connection().execute(insert(EventTerm), rows)
