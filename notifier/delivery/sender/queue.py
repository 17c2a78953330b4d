"""Reads what is due in a subscriber's queue."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from sqlalchemy import Executable, bindparam, select
from sqlmodel import Session, col

from notifier.channels.content import Bulletin, ReminderBulletin, count_changes
from notifier.delivery import selection, waits
from notifier.delivery.due_doubts import certainties_of_due
from notifier.delivery.filters import Filter
from notifier.delivery.folding import Reader
from notifier.store import events, reminders
from notifier.store.events import Logged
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
    """A chat's message, as things stand when it is sent."""
    logged = list(events.matching(session, col(EventRecord.ingestion) == item.ingestion))
    if selection.is_reminder(logged):
        return _reminder(session, subscription, logged[0], today)
    queued = set(item.events or ())
    own = [entry.event for entry in logged if entry.seq in queued]
    return Reader(session, subscription.id, own, today).bulletin(own, [entry.event for entry in logged])


def _reminder(session: Session, subscription: Subscription, reminder: Logged, today: date) -> Bulletin:
    wanted = selection.reminded_of(session, Filter(**subscription.filter), reminder)
    everything = [entry.event for entry in reminders.changes_of(session, reminder.seq)]
    reader = Reader(session, subscription.id, wanted, today)
    certain = certainties_of_due(session, wanted)
    spared, changes = reader.set_apart(wanted, certain)
    return ReminderBulletin(
        changes,
        reminder.event,
        spared=spared,
        filtered_out=count_changes(everything) - count_changes(wanted),
        caveats=reader.caveats(changes),
        handled=selection.handled(session, changes),
        is_today=reminder.event.data.effective_date == today,
        certainties=certain,
    )


def _items(
    session: Session, query: Executable, subscription: str, cutoff: datetime, now: datetime
) -> list[QueuedDelivery]:
    rows = session.connection().execute(query, {"subscription": subscription, **waits.terms(cutoff, now)})
    return [QueuedDelivery(*row) for row in rows.all()]
