"""Brings into the log what a first poll read in silence."""

from datetime import date

from sqlalchemy import delete
from sqlmodel import col, select

from notifier.context import Context
from notifier.specs.drafts import with_data
from notifier.specs.events import Event
from notifier.store import events as log
from notifier.store.models.specs import EventProduct, EventRecord, Ingestion
from notifier.store.models.web import EventTerm


def reveal(context: Context, since: date) -> list[Event]:
    """Gives the hidden events from that effective date on, which become backfilled history in silence."""
    revealed = []
    past = (Ingestion.effective_date >= since, col(Ingestion.document).is_not(None))
    hidden = select(Ingestion).where(Ingestion.audience == "hidden", *past)
    with context.database.write() as session:
        log.take_turn(session)
        for ingestion in session.exec(hidden.order_by(col(Ingestion.id))).all():
            assert ingestion.id is not None
            its_events = col(EventRecord.ingestion) == ingestion.id
            events = [
                with_data(logged.event, backfilled=True) for logged in log.matching(session, its_events)
            ]
            # Nobody has seen them, so they can move to the end, where a reader's cursor finds them.
            seqs = select(EventRecord.seq).where(its_events)
            for index in (EventProduct, EventTerm):
                session.exec(delete(index).where(col(index.event).in_(seqs)))
            session.exec(delete(EventRecord).where(its_events))
            ingestion.audience = "log"
            log.append(session, ingestion.id, events, "log")
            revealed += events
    return revealed
