"""The review queue: what could not be settled, and a person's answers."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from sqlmodel import Session, col, func, select

from notifier.context import Context
from notifier.errors import ConflictError, InputError, NotFoundError
from notifier.ingest import answers
from notifier.ingest.answered_rows import takes_values
from notifier.specs.events import Event
from notifier.specs.releases import Program
from notifier.store import events as log
from notifier.store.models.specs import EventRecord, Review
from notifier.store.programs import reaches

STATUSES = ("open", "resolved", "dismissed", "retracted")


@dataclass(frozen=True)
class ReviewItem:
    """Its ID is its event's."""

    event: Event
    status: str
    closed_at: datetime | None = None
    comment: str | None = None

    @property
    def takes_values(self) -> bool:
        """Whether it is about one row, so that `resolve` can write values."""
        return takes_values(self.event.data)

    def to_json(self) -> dict[str, object]:
        closed = {"closed_at": self.closed_at and self.closed_at.isoformat(), "comment": self.comment}
        return self.event.to_json() | {"status": self.status, **closed}


def list_reviews(
    context: Context,
    status: str | None = "open",
    *,
    after: str | None = None,
    limit: int | None = None,
    program: Program | None = None,
) -> list[ReviewItem]:
    """The reviews, oldest first.

    `after` is the ID of the last one seen. Without a `program` they are for people.
    """
    query = select(EventRecord, Review).join(Review).order_by(col(Review.event)).limit(limit)
    with context.database.read() as session:
        if status:
            query = query.where(Review.status == status)
        if program:
            query = query.where(reaches(program))
        if after:
            query = query.where(Review.event > log.get(session, after).seq)
        return [_item(log.load(record).event, review) for record, review in session.exec(query)]


def get_review(context: Context, event_id: str) -> ReviewItem:
    with context.database.read() as session:
        return _item(*_find(session, event_id))


def count_open(context: Context) -> int:
    with context.database.read() as session:
        return session.exec(select(func.count()).where(Review.status == "open")).one()


def dismiss(context: Context, event_id: str, comment: str | None = None) -> None:
    """Closes the review and leaves the stored spec as it is."""
    with context.database.write() as session:
        _close(context, session, event_id, "dismissed", comment)


def resolve(
    context: Context,
    event_id: str,
    values: Mapping[str, str],
    *,
    remove: bool = False,
    accept: bool = False,
    comment: str | None = None,
) -> list[Event]:
    """Writes the chosen values, the removal or the review's proposal, and announces what follows."""
    if accept and (values or remove):
        raise InputError("Accept the proposal or give an answer of your own, not both.")
    with context.database.write() as session:
        review = _close(context, session, event_id, "resolved", comment).event
        if accept:
            return answers.accept(context, session, review)
        return answers.answer(context, session, review, values, remove=remove)


def _find(session: Session, event_id: str) -> tuple[Event, Review]:
    records = session.exec(select(EventRecord, Review).join(Review).where(EventRecord.id == event_id)).first()
    if records is None:
        raise NotFoundError(f"There is no review {event_id}.")
    return log.load(records[0]).event, records[1]


def _item(event: Event, review: Review) -> ReviewItem:
    return ReviewItem(event, review.status, review.closed_at, review.comment)


def _close(context: Context, session: Session, event_id: str, status: str, comment: str | None) -> ReviewItem:
    log.take_turn(session)
    event, review = _find(session, event_id)
    if review.status != "open":
        raise ConflictError(f"Review {event_id} is {review.status} already.")
    review.status, review.closed_at, review.comment = status, context.clock(), comment
    return _item(event, review)
