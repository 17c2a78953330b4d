"""Records the results of many lanes in one transaction."""

import logging
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import Row, bindparam, insert, select, update
from sqlmodel import Session, col

from notifier.channels.errors import SendError
from notifier.delivery import alerts, health, retry
from notifier.delivery.outcome import Outcome
from notifier.delivery.sender.queue import Item
from notifier.delivery.subscriptions.rows import forget_failures
from notifier.delivery.subscriptions.view import view
from notifier.settings import Settings
from notifier.store.models.delivery import Attempt, Delivery, Subscription

log = logging.getLogger(__name__)

_STATES = (
    select(col(Subscription.id), col(Subscription.lease_owner), col(Subscription.version))
    .add_columns(col(Subscription.last_error))
    .where(col(Subscription.id).in_(bindparam("ids", expanding=True)))
    .order_by(col(Subscription.id))  # All who lock several subscriptions do so in this order.
    .with_for_update(key_share=True)
)
_LOG = insert(Attempt)
_DELIVERED = (
    update(Delivery)
    .where(col(Delivery.id).in_(bindparam("ids", expanding=True)))
    .values(status="delivered", progress=None)
)


@dataclass(frozen=True)
class Result:
    subscription: Subscription
    """As it was when it was claimed."""
    item: Item
    outcome: Outcome
    progress: dict[str, Any] | None = None
    """A success that is only part of the delivery."""
    set_aside: bool = False
    """A failure that holds up this delivery alone."""
    only_logged: bool = False
    """A failure that counts against nothing."""


def lock_states(session: Session, ids: Collection[str]) -> dict[str, Row[Any]]:
    """Of those subscriptions that still exist."""
    return {row.id: row for row in session.connection().execute(_STATES, {"ids": list(ids)}).all()}


def record(
    session: Session,
    settings: Settings,
    results: Sequence[Result],
    states: dict[str, Row[Any]],
    owner: str,
    now: datetime,
) -> set[str]:
    """Returns the subscriptions whose lanes may go on."""
    kept = [result for result in results if result.subscription.id in states]
    if not kept:
        return set()
    connection = session.connection()
    connection.execute(_LOG, [r.outcome.attempt(r.subscription.id, r.item.id) for r in kept])
    if done := [r.item.id for r in kept if r.outcome.error is None and r.progress is None]:
        connection.execute(_DELIVERED, {"ids": done})
    ended = set()
    for result in kept:
        claimed, state = result.subscription, states[result.subscription.id]
        if result.progress:
            session.get_one(Delivery, result.item.id).progress = result.progress
        # A failure at the old target, or after losing the lease, says nothing about the subscriber now.
        current = state.lease_owner == owner and state.version == claimed.version
        if not (current and _judge(session, settings, result, state.last_error is not None, now)):
            ended.add(claimed.id)
    return {result.subscription.id for result in kept} - ended


def _judge(session: Session, settings: Settings, result: Result, had_failed: bool, now: datetime) -> bool:
    error = result.outcome.error
    if result.only_logged or (error is None and not had_failed):
        return True
    row = session.get_one(Subscription, result.subscription.id)
    if error is None:
        forget_failures(row)
        return True
    if result.set_aside:
        _set_aside(session, settings, row, result.item, error, now)
        return True
    health.note_failure(session, settings, row, error, now)
    return False


def _set_aside(
    session: Session, settings: Settings, row: Subscription, item: Item, error: SendError, now: datetime
) -> None:
    delivery = session.get_one(Delivery, item.id)
    delivery.refusals += 1
    row.last_error = str(error)
    label = view(row, settings).label
    if not retry.is_exhausted(settings.delivery, delivery.refusals):
        delivery.due_at = now + retry.delay(settings.delivery, delivery.refusals)
        log.warning("%s: %s. %s is set aside and will be tried again.", label, error, item.event_id)
        return
    delivery.status = "failed"
    remedy = f"See: notifier deliveries list --status failed --subscription {row.id}"
    message = f"{label} kept refusing {item.event_id}, which is given up: {error}. {remedy}"
    alerts.note(session, f"given-up:{row.id}:{now:%Y-%m-%d}", "notice", message, now)
