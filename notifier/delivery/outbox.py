"""Queues events in the transaction that logs them, so that no crash can come between."""

from collections.abc import Container, Iterator, Mapping, Sequence
from datetime import datetime
from itertools import groupby
from typing import Any

from sqlalchemy import insert
from sqlmodel import Session, select

from notifier.channels.registry import channel_named
from notifier.clock import exchange_day
from notifier.delivery.selection import chosen, taken_back
from notifier.store import reminders
from notifier.store.events import Logged, take_turn
from notifier.store.models.delivery import Delivery, Subscription


def enqueue(session: Session, logged: Sequence[Logged], now: datetime) -> None:
    """Also for paused and disabled subscribers, who get theirs on resuming. Digests read the log itself."""
    if not logged:
        return
    take_turn(session)
    reminders.plan(session, logged, exchange_day(now))
    earlier = taken_back(session, logged)
    for subscription in session.exec(select(Subscription)).all():
        if channel_named(subscription.channel).cadence == "day":
            continue
        if rows := list(deliveries_for(session, subscription, logged, earlier, now)):
            session.connection().execute(insert(Delivery), rows)


def deliveries_for(
    session: Session,
    subscription: Subscription,
    logged: Sequence[Logged],
    earlier: Mapping[str, Logged],
    now: datetime,
    only: Container[int] | None = None,
) -> Iterator[dict[str, Any]]:
    """The columns of each delivery that these whole ingestions, or `only` some of their events, make.

    `earlier` are the events that they take back.
    """
    for ingestion, group in groupby(logged, lambda entry: entry.ingestion):
        entries = chosen(session, subscription, list(group), earlier)
        seqs = [entry.seq for entry in entries if only is None or entry.seq in only]
        common = {"subscription": subscription.id, "ingestion": ingestion, "due_at": now}
        if channel_named(subscription.channel).cadence == "event":
            yield from (common | {"event": seq} for seq in seqs)
        elif seqs:
            yield common | {"event": seqs[0], "events": seqs}
