"""When an entry was changed. Calendars and feed readers keep their copy unless its version is newer."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta

from sqlalchemy.orm import aliased
from sqlmodel import Session, col, func, select

from notifier.store import doubts
from notifier.store.models.specs import EventRecord, Review
from notifier.store.search import Conditions

Part = tuple[int, date]
"""The events of one ingestion that take effect on one day."""
Edits = dict[str, datetime]
"""The time of each thing that has made or changed an entry."""

_PART = (col(EventRecord.ingestion), col(EventRecord.effective_date))
_RETRACTED = select(EventRecord.retracts).where(col(EventRecord.retracts) > "").correlate(None)


@dataclass(frozen=True)
class Version:
    number: int
    at: datetime


def later_edits(session: Session, where: Conditions, since: int) -> defaultdict[Part, Edits]:
    """Retractions of the matching events, the closing of the reviews among them, and reviews about them.

    None of the events comes before the place `since` in the log.
    """
    edits: defaultdict[Part, Edits] = defaultdict(dict)
    retraction = aliased(EventRecord)
    # Each IN says nothing new. It makes SQLite begin with these few, and not walk the log.
    is_retracted = col(EventRecord.id).in_(_RETRACTED)
    is_review = col(EventRecord.seq).in_(select(Review.event).correlate(None))
    retracted = (
        select(*_PART, retraction.ingestion, func.max(retraction.timestamp))
        .join_from(EventRecord, retraction, col(retraction.retracts) == EventRecord.id)
        .where(is_retracted, *where)
        .group_by(*_PART, col(retraction.ingestion))
    )
    for ingestion, day, cause, at in session.exec(retracted):
        edits[ingestion, day] |= made_by(cause, at)
    closed = select(*_PART, Review.event, Review.closed_at).join_from(Review, EventRecord).where(is_review)
    for ingestion, day, review, closed_at in session.exec(closed.where(Review.status != "retracted", *where)):
        if closed_at:
            edits[ingestion, day][f"review {review}"] = closed_at
    for part, of_review in _doubts_raised(session, where, since):
        edits[part] |= of_review
    return edits


def _doubts_raised(session: Session, where: Conditions, since: int) -> Iterator[tuple[Part, Edits]]:
    """Each part that a review has put in doubt, with the opening and the closing of that review."""
    doubted = {review: events for review, events in doubts.ever_doubted(session, since).items() if events}
    if not doubted:
        return
    is_doubted = col(EventRecord.id).in_(set().union(*doubted.values()))
    of_events = select(EventRecord.id, *_PART).where(is_doubted, *where)
    parts = {event_id: (ingestion, day) for event_id, ingestion, day in session.exec(of_events)}
    reviews = select(EventRecord, Review).join(Review).where(col(EventRecord.id).in_(doubted))
    for record, review in session.exec(reviews):
        edits = made_by(record.ingestion, record.timestamp)
        if review.closed_at:
            edits[f"review {review.event}"] = review.closed_at
        for part in {parts[event_id] for event_id in doubted[record.id] if event_id in parts}:
            yield part, edits


def made_by(ingestion: int, at: datetime) -> Edits:
    return {f"ingestion {ingestion}": at}


def version(edits: Iterable[Edits]) -> Version:
    """Feeds count whole seconds. Each edit moves the time on, even within one, or with the clock set back."""
    times = sorted({cause: at for some in edits for cause, at in some.items()}.values())
    latest, *others = (at.astimezone(UTC).replace(microsecond=0) for at in times)
    for at in others:
        latest = max(at, latest + timedelta(seconds=1))
    return Version(len(others), latest)
