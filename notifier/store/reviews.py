"""Reviews that close without a person."""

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


def open_because(cause: ColumnElement[bool]) -> ColumnElement[bool]:
    """`cause` is a condition on `Review.cause`."""
    return col(EventRecord.seq).in_(select(Review.event).where(_OPEN, cause))


def open_causes(session: Session) -> list[str]:
    causes = session.exec(select(Review.cause).where(_OPEN).distinct())
    return [cause for cause in causes if cause]


def close_by_itself(session: Session, seqs: Collection[int], now: datetime, why: str) -> None:
    closed = {"status": "resolved", "closed_at": now, "comment": why, "by_itself": True}
    if seqs:
        session.exec(update(Review).where(col(Review.event).in_(seqs), _OPEN).values(**closed))


def close_because(session: Session, cause: str, now: datetime, why: str) -> int:
    seqs = session.exec(select(Review.event).where(_OPEN, Review.cause == cause)).all()
    close_by_itself(session, seqs, now, why)
    return len(seqs)


def close_retracted(session: Session, events: Collection[str], now: datetime, why: str) -> None:
    if events:
        seqs = select(EventRecord.seq).where(col(EventRecord.id).in_(events))
        closed = {"status": "retracted", "closed_at": now, "comment": why}
        session.exec(update(Review).where(col(Review.event).in_(seqs), _OPEN).values(**closed))
        session.exec(delete(QuestionRecord).where(col(QuestionRecord.event).in_(events)))
