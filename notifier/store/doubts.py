"""The open reviews, as doubts about values and announced changes."""

from sqlmodel import Session

from notifier.specs.record.doubts import Doubt
from notifier.store import events as log
from notifier.store.reviews import IS_OPEN


def open_doubts(session: Session) -> list[Doubt]:
    """One for each open review, oldest first. What the product list disputes is in its verdicts."""
    doubts = []
    for entry in log.matching(session, IS_OPEN, log.STANDING, ~log.has_basis("list")):
        event, data = entry.event, entry.event.data
        about = (event.id, entry.ingestion, data.source.circular, data.effective_date, data.reason or "")
        fields = dict.fromkeys(data.candidates, None)
        doubts.append(Doubt(*about, product_ids=frozenset(event.product_ids), fields=fields))
    return doubts
