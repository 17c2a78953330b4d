"""Finds open reviews, and closes them for `ingest.reviews`."""

from collections.abc import Collection
from datetime import datetime

from sqlalchemy import ColumnElement, delete, update
from sqlmodel import Session, col, select

from notifier.store.models.specs import EventRecord, QuestionRecord, Review

_OPEN = col(Review.status) == "open"
IS_OPEN: ColumnElement[bool] = col(EventRecord.seq).in_(select(Review.event).where(_OPEN))
"""The event is a review that waits for an answer."""
CLOSED_ITSELF: ColumnElement[bool] = col(EventRecord.seq).in_(
    select(Review.event).where(col(Review.by_itself).is_(True))
)


def open_because(cause: str) -> ColumnElement[bool]:
    """The event is an open review with that cause."""
    return col(EventRecord.seq).in_(select(Review.event).where(_OPEN, Review.cause == cause))


def open_causes(session: Session) -> list[str]:
    causes = session.exec(select(Review.cause).where(_OPEN).distinct())
    return [cause for cause in causes if cause]


def close_by_itself(session: Session, chosen: ColumnElement[bool], now: datetime, why: str) -> int:
    """Closes the open reviews whose events meet a condition, and gives their number."""
    seqs = session.exec(select(EventRecord.seq).where(chosen, IS_OPEN)).all()
    if seqs:
        closed = {"status": "resolved", "closed_at": now, "comment": why, "by_itself": True}
        session.exec(update(Review).where(col(Review.event).in_(seqs)).values(**closed))
    return len(seqs)


def close_retracted(session: Session, events: Collection[str], now: datetime, why: str) -> None:
    if events:
        seqs = select(EventRecord.seq).where(col(EventRecord.id).in_(events))
        closed = {"status": "retracted", "closed_at": now, "comment": why}
        session.exec(update(Review).where(col(Review.event).in_(seqs), _OPEN).values(**closed))
        session.exec(delete(QuestionRecord).where(col(QuestionRecord.event).in_(events)))
