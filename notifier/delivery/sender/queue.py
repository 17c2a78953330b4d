"""Reads what is due in a subscriber's queue."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from sqlalchemy import Executable, bindparam, select
from sqlmodel import Session, col

from notifier.channels.content import Bulletin
from notifier.delivery import selection, waits
from notifier.store import events
from notifier.store.models.delivery import Delivery, Subscription
from notifier.store.models.specs import EventRecord

_DUE = (
    select(col(Delivery.id), col(Delivery.ingestion), col(Delivery.events), col(Delivery.refusals))
    .add_columns(col(Delivery.progress), col(EventRecord.id), col(EventRecord.body))
    .join(EventRecord, col(EventRecord.seq) == Delivery.event)
    .where(col(Delivery.subscription) == bindparam("subscription"), col(Delivery.status) == "pending")
    .where(waits.DELIVERY_IS_DUE)
)
_FRONT = _DUE.order_by(col(Delivery.event)).limit(50)
_BACK = _DUE.order_by(col(Delivery.event).desc()).limit(1)


@dataclass(frozen=True)
class QueuedDelivery:
    """A delivery, with its first event."""

    id: int
    ingestion: int
    events: list[int] | None
    refusals: int
    progress: dict[str, Any] | None
    event_id: str
    body: str


def front(session: Session, subscription: str, cutoff: datetime, now: datetime) -> list[QueuedDelivery]:
    return _items(session, _FRONT, subscription, cutoff, now)


def back(session: Session, subscription: str, cutoff: datetime, now: datetime) -> list[QueuedDelivery]:
    """The newest one that is due, if any."""
    return _items(session, _BACK, subscription, cutoff, now)


def bulletin(session: Session, subscription: Subscription, item: QueuedDelivery, today: date) -> Bulletin:
    logged = list(events.matching(session, col(EventRecord.ingestion) == item.ingestion))
    chosen = set(item.events or ())
    return selection.bulletin(session, subscription, [e for e in logged if e.seq in chosen], logged, today)


def _items(
    session: Session, query: Executable, subscription: str, cutoff: datetime, now: datetime
) -> list[QueuedDelivery]:
    rows = session.connection().execute(query, {"subscription": subscription, **waits.terms(cutoff, now)})
    return [QueuedDelivery(*row) for row in rows.all()]
