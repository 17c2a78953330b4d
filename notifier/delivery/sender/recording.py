"""Records the results of many workers in one transaction."""

import logging
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import Row, bindparam, case, insert, select, update
from sqlmodel import Session, col

from notifier.channels.errors import SendError
from notifier.channels.registry import channel_named
from notifier.context import Context
from notifier.delivery import alerts, health, retry
from notifier.delivery.outcome import SendOutcome
from notifier.delivery.sender.leases import FREE_CLAIMS
from notifier.delivery.sender.queue import QueuedDelivery
from notifier.delivery.subscriptions.rows import view
from notifier.store import told
from notifier.store.models.delivery import Attempt, Delivery, Subscription
from notifier.store.told import Fate

log = logging.getLogger(__name__)

_STATES = (
    select(col(Subscription.id), col(Subscription.lease_owner), col(Subscription.version))
    .add_columns(col(Subscription.last_error), col(Subscription.claims))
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
_SETTLED = (
    update(Subscription)
    .where(col(Subscription.id).in_(bindparam("ids", expanding=True)))
    .where(col(Subscription.lease_owner) == bindparam("owner"))
    .values(claims=0, retry_at=case((col(Subscription.claims) < FREE_CLAIMS, Subscription.retry_at)))
)
"""A result is on record, which also ends the wait that too many claims without one have begun."""
_MOST_UNCONFIRMED = 3
"""People may have got each of these copies."""


@dataclass(frozen=True)
class DeliveryResult:
    subscription: Subscription
    """As it was when it was claimed."""
    item: QueuedDelivery
    outcome: SendOutcome
    progress: dict[str, Any] | None = None
    """A success that is only part of the delivery."""
    fates: Mapping[str, Fate] = field(default_factory=dict)
    """For people, what has become of each event."""
    was_needless: bool = False
    """The reader had been told all of it, so nothing was sent."""
    set_aside: bool = False
    """A failure that holds up this delivery alone."""
    only_logged: bool = False
    """A failure that counts against nothing."""


def lock_states(session: Session, ids: Collection[str]) -> dict[str, Row[Any]]:
    """Locks and gives the states of those subscriptions that still exist."""
    return {row.id: row for row in session.connection().execute(_STATES, {"ids": list(ids)}).all()}


def record(
    context: Context,
    session: Session,
    results: Sequence[DeliveryResult],
    states: dict[str, Row[Any]],
    owner: str,
) -> set[str]:
    """Stores the results of attempts, and returns the subscriptions whose workers may go on."""
    kept = [result for result in results if result.subscription.id in states]
    if not kept:
        return set()
    connection = session.connection()
    if attempts := [r.outcome.attempt(r.subscription.id, r.item.id) for r in kept if not r.was_needless]:
        connection.execute(_LOG, attempts)
    if done := [r.item.id for r in kept if r.outcome.error is None and r.progress is None]:
        connection.execute(_DELIVERED, {"ids": done})
    if claimed_ids := {r.subscription.id for r in kept if states[r.subscription.id].claims}:
        connection.execute(_SETTLED, {"ids": list(claimed_ids), "owner": owner})
    ended = set()
    for result in kept:
        claimed, state = result.subscription, states[result.subscription.id]
        told.note(session, claimed.id, result.fates)
        if result.progress:
            session.get_one(Delivery, result.item.id).progress = result.progress
        # A failure at the old target, or after losing the lease, says nothing about the subscriber now.
        current = state.lease_owner == owner and state.version == claimed.version
        if not (current and _judge(context, session, result, state.last_error is not None)):
            ended.add(claimed.id)
    return {result.subscription.id for result in kept} - ended


def _judge(context: Context, session: Session, result: DeliveryResult, had_failed: bool) -> bool:
    error = result.outcome.error
    if result.was_needless or (error is None and not had_failed):
        return True
    row = session.get_one(Subscription, result.subscription.id)
    if error is None:
        health.note_success(context, session, row)
        return True
    delivery = session.get_one(Delivery, result.item.id)
    if error.unconfirmed and channel_named(row.channel).cadence != "event":  # A program can drop a repeat.
        delivery.unconfirmed += 1
        if delivery.unconfirmed >= _MOST_UNCONFIRMED:
            _give_up(context, session, row, result, "kept not answering to")
    if result.set_aside:
        _set_aside(context, session, row, result, error)
    elif not result.only_logged:
        health.note_failure(context, session, row, error)
    return result.set_aside or result.only_logged


def _set_aside(
    context: Context, session: Session, row: Subscription, result: DeliveryResult, error: SendError
) -> None:
    delivery, settings, now = session.get_one(Delivery, result.item.id), context.settings, context.clock()
    delivery.refusals += 1
    health.note_refusal(session, row, error)
    if retry.is_exhausted(settings.delivery, delivery.refusals):
        _give_up(context, session, row, result, "kept refusing")
    elif delivery.status == "pending":
        delivery.set_aside_at, delivery.due_at = now, now + retry.delay(settings.delivery, delivery.refusals)
        label = view(row, settings).label
        log.warning("%s: %s. %s is set aside and will be tried again.", label, error, result.item.event_id)


def _give_up(context: Context, session: Session, row: Subscription, result: DeliveryResult, did: str) -> None:
    session.get_one(Delivery, result.item.id).status = "failed"
    label, now = view(row, context.settings).label, context.clock()
    remedy = f"See: notifier deliveries list --status failed --subscription {row.id}"
    message = f"{label} {did} {result.item.event_id}, which is given up: {result.outcome.error}. {remedy}"
    alerts.note(session, f"given-up:{row.id}:{now:%Y-%m-%d}", "notice", message, now)
