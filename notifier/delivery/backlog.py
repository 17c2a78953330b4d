"""The outbox in figures, for status and metrics."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import func
from sqlmodel import col, select

from notifier.context import Context
from notifier.store.models.delivery import Delivery, Subscription


@dataclass(frozen=True)
class Backlog:
    pending: int
    """Deliveries that wait for active subscribers."""
    held: int
    """Those kept for paused, disabled or undeclared ones."""
    failed: int
    """Those given up. They can be replayed."""
    oldest_pending: datetime | None
    """Since when the longest-waiting of `pending` has been due."""
    subscriptions: dict[str, int]
    """How many have each status."""
    failing: int
    """Active subscribers whose last attempt failed."""
    waiting: dict[str, int]
    """Pending and held deliveries by subscription ID."""


def backlog(context: Context) -> Backlog:
    with context.database.read() as session:
        rows = session.exec(select(Subscription.id, Subscription.status, Subscription.failures)).all()
        # Naming the subscriptions lets the queue's index skip all that is delivered.
        open_ = (
            select(Delivery.subscription, Delivery.status, func.count(), func.min(Delivery.due_at))
            .where(col(Delivery.subscription).in_([id_ for id_, _, _ in rows]))
            .where(col(Delivery.status).in_(["pending", "failed"]))
            .group_by(col(Delivery.subscription), col(Delivery.status))
        )
        groups = session.exec(open_).all()
    active = {id_ for id_, status, _ in rows if status == "active"}
    waiting = {id_: count for id_, status, count, _ in groups if status == "pending"}
    return Backlog(
        pending=sum(count for id_, count in waiting.items() if id_ in active),
        held=sum(count for id_, count in waiting.items() if id_ not in active),
        failed=sum(count for _, status, count, _ in groups if status == "failed"),
        oldest_pending=min(
            (due for id_, s, _, due in groups if s == "pending" and id_ in active), default=None
        ),
        subscriptions=dict(Counter(status for _, status, _ in rows)),
        failing=sum(id_ in active and failures > 0 for id_, _, failures in rows),
        waiting=waiting,
    )
