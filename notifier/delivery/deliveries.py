"""Looking into the outbox, and sending things again."""

from collections.abc import Sequence
from datetime import date, datetime, time
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict
from sqlalchemy import ColumnElement, func, insert, update
from sqlmodel import Session, col, select

from notifier.channels.registry import channel_named
from notifier.clock import FRANKFURT
from notifier.context import Context
from notifier.delivery.outbox import deliveries_for
from notifier.delivery.selection import taken_back
from notifier.delivery.subscriptions.rows import find
from notifier.errors import ConflictError, InputError, NotFoundError
from notifier.store import events
from notifier.store.events import Logged
from notifier.store.models.delivery import Attempt, Delivery, Subscription
from notifier.store.models.specs import EventRecord

DeliveryStatus = Literal["pending", "delivered", "failed"]
_LARGEST_ID = 2**31 - 1
_CHUNK = 5000


class _View(BaseModel):
    model_config = ConfigDict(
        frozen=True, from_attributes=True, use_attribute_docstrings=True, defer_build=True
    )


class AttemptView(_View):
    subscription: str
    delivery: int | None
    """Null for a digest or a test."""
    at: datetime
    milliseconds: int
    status: int | None
    """The HTTP status or SMTP code, where known."""
    error: str | None
    """Null on success."""


class DeliveryView(_View):
    id: int
    subscription: str
    event: str
    """The event's ID. For a chat message, that of its first event."""
    event_type: str
    product_id: str | None
    events: int
    """How many events it carries."""
    status: DeliveryStatus
    next_attempt_at: datetime | None
    """Null unless it is pending and its subscriber is active."""
    attempts: int
    last_attempt: AttemptView | None


def list_deliveries(
    context: Context,
    *,
    subscription: str | None = None,
    event: str | None = None,
    status: DeliveryStatus | None = None,
    before: int | None = None,
    limit: int = 50,
) -> list[DeliveryView]:
    """Newest first. To page, give the last one's ID as `before`."""
    with context.database.read() as session:
        conditions = []
        if subscription is not None:
            conditions.append(col(Delivery.subscription) == find(session, subscription).id)
        if event is not None:
            conditions.append(col(Delivery.id).in_(_carrying(session, [_event(session, event)])))
        if status:
            conditions.append(col(Delivery.status) == status)
        if before is not None:
            conditions.append(col(Delivery.id) < max(min(before, _LARGEST_ID), 0))
        return _views(session, conditions, limit)


def get_delivery(context: Context, delivery: int) -> DeliveryView:
    with context.database.read() as session:
        return _get(session, delivery)


def list_attempts(
    context: Context, *, delivery: int | None = None, subscription: str | None = None, limit: int = 50
) -> list[AttemptView]:
    """Newest first. A subscription's include its digests and tests."""
    query = select(Attempt).order_by(col(Attempt.id).desc()).limit(limit)
    with context.database.read() as session:
        if delivery is not None:
            query = query.where(Attempt.delivery == _get(session, delivery).id)
        if subscription is not None:
            query = query.where(Attempt.subscription == find(session, subscription).id)
        return [AttemptView.model_validate(attempt) for attempt in session.exec(query)]


def replay(
    context: Context,
    *,
    delivery: int | None = None,
    event: str | None = None,
    since: date | None = None,
    subscription: str | None = None,
    only_failed: bool = False,
) -> int:
    """Queues a delivery, an event or all events since a day in Frankfurt again. Returns how many deliveries.

    A subscription that is named also gets matching events from before it was added.
    """
    if [delivery, event, since].count(None) != 2:
        raise InputError("Name one thing to replay: a delivery, an event, or a date to start from.")
    with context.database.write() as session:
        events.take_turn(session)
        row = None if subscription is None else find(session, subscription)
        if row and channel_named(row.channel).cadence == "day":
            raise ConflictError("Digests are not replayed. `notifier digest --preview` shows the next one.")
        logged = [] if delivery is not None else _replayed_events(session, event, since)
        ids = _carrying(session, logged) if delivery is None else [_get(session, delivery).id]
        conditions = [col(Delivery.subscription) == row.id] if row else []
        conditions += [col(Delivery.status) == "failed"] if only_failed else []
        count = _requeue(session, ids, conditions, context.clock())
        return count + (_fill_in(session, row, logged, context.clock()) if row and not only_failed else 0)


def _event(session: Session, event_id: str) -> Logged:
    return events.get(session, event_id if event_id.isprintable() else ascii(event_id))


def _replayed_events(session: Session, event: str | None, since: date | None) -> list[Logged]:
    if since is None:
        scope = col(EventRecord.seq) == _event(session, str(event)).seq
    else:
        start = datetime.combine(max(since, date(1970, 1, 1)), time(), FRANKFURT)
        scope = col(EventRecord.timestamp) >= start
    return list(events.matching(session, scope, col(EventRecord.audience) == "live"))


def _carried(
    session: Session, logged: Sequence[Logged], *conditions: ColumnElement[bool]
) -> dict[int, set[int]]:
    """By delivery, the events that it carries, for the ingestions of these events."""
    query = select(Delivery.id, Delivery.event, Delivery.events).where(
        col(Delivery.ingestion).in_({entry.ingestion for entry in logged}), *conditions
    )
    return {int(id_ or 0): set(carried or [first]) for id_, first, carried in session.exec(query)}


def _carrying(session: Session, logged: Sequence[Logged]) -> list[int]:
    seqs = {entry.seq for entry in logged}
    return [id_ for id_, carried in _carried(session, logged).items() if not carried.isdisjoint(seqs)]


def _requeue(session: Session, ids: list[int], conditions: list[ColumnElement[bool]], now: datetime) -> int:
    """Someone who replays has mended the receiver, so a wait for the next attempt ends too."""
    session.exec(select(Subscription.id).order_by(col(Subscription.id)).with_for_update(key_share=True)).all()
    connection, count = session.connection(), 0
    for start in range(0, len(ids), _CHUNK):
        chosen = [col(Delivery.id).in_(ids[start : start + _CHUNK]), *conditions]
        owners = session.exec(select(Delivery.subscription).where(*chosen)).all()
        connection.execute(
            update(Delivery).where(*chosen).values(status="pending", due_at=now, refusals=0, unconfirmed=0)
        )
        restart = {"retry_at": None, "version": Subscription.version + 1}
        connection.execute(update(Subscription).where(col(Subscription.id).in_(set(owners))).values(restart))
        count += len(owners)
    return count


def _fill_in(session: Session, row: Subscription, logged: Sequence[Logged], now: datetime) -> int:
    had = set().union(*_carried(session, logged, col(Delivery.subscription) == row.id).values())
    # Whether a summary passes depends on the other events of its ingestion.
    whole = list(events.matching(session, col(EventRecord.ingestion).in_({e.ingestion for e in logged})))
    only = {entry.seq for entry in logged} - had
    if missing := list(deliveries_for(session, row, whole, taken_back(session, whole), now, only)):
        session.connection().execute(insert(Delivery), missing)
    return len(missing)


def _get(session: Session, delivery: int) -> DeliveryView:
    if 0 < delivery <= _LARGEST_ID and (found := _views(session, [col(Delivery.id) == delivery], 1)):
        return found[0]
    raise NotFoundError(f"There is no delivery {delivery}.")


def _views(session: Session, conditions: list[ColumnElement[bool]], limit: int) -> list[DeliveryView]:
    query = select(Delivery, EventRecord, Subscription).where(*conditions)
    query = query.join(EventRecord, col(EventRecord.seq) == Delivery.event)
    query = query.join(Subscription, col(Subscription.id) == Delivery.subscription)
    rows = session.exec(query.order_by(col(Delivery.id).desc()).limit(limit)).all()
    attempts = _attempts(session, [delivery.id for delivery, _, _ in rows])
    return [_view(*row, *attempts.get(row[0].id, (0, None))) for row in rows]


def _attempts(session: Session, ids: list[int | None]) -> dict[int | None, tuple[int, Any]]:
    """By delivery, how many there were and the last."""
    totals = select(func.count().label("n"), func.max(Attempt.id).label("last"))
    grouped = totals.where(col(Attempt.delivery).in_(ids)).group_by(col(Attempt.delivery)).subquery()
    query = select(Attempt, grouped.c.n).join(grouped, grouped.c.last == Attempt.id)
    return {attempt.delivery: (count, attempt) for attempt, count in session.exec(query)}


def _view(
    delivery: Delivery, event: EventRecord, subscription: Subscription, attempts: int, last: Attempt | None
) -> DeliveryView:
    waiting = delivery.status == "pending" and subscription.status == "active"
    due = max(delivery.due_at, subscription.retry_at or delivery.due_at)
    return DeliveryView.model_validate(
        {
            "id": delivery.id,
            "subscription": subscription.id,
            "event": event.id,
            "event_type": event.type,
            "product_id": event.product_id,
            "events": len(delivery.events or [event.seq]),
            "status": delivery.status,
            "next_attempt_at": due if waiting else None,
            "attempts": attempts,
            "last_attempt": last,
        }
    )
