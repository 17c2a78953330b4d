"""What has become of each event that was meant for a person: shown to them, perhaps shown, or left out."""

from collections.abc import Collection, Iterator, Mapping
from typing import Literal, NamedTuple

from sqlalchemy import ColumnElement, delete, insert
from sqlmodel import Session, col, select

from notifier.store import events as log
from notifier.store.events import Logged
from notifier.store.ledger.columns import batches
from notifier.store.models.delivery import Delivery, Told
from notifier.store.models.specs import EventRecord

Fate = Literal["shown", "unsure", "spared"]
"""`unsure` is an event that a message only counted, or whose message got no answer."""


class ToldEvent(NamedTuple):
    logged: Logged
    fate: str


def note(session: Session, subscription: str, fates: Mapping[str, Fate]) -> None:
    """Stores the fates of events, by their IDs. What has once been shown stays so."""
    connection, own = session.connection(), col(Told.subscription) == subscription
    for event_ids in batches(fates):
        named = col(Told.event).in_(event_ids)
        connection.execute(delete(Told).where(own, named, col(Told.fate) != "shown"))
        shown = set(session.exec(select(Told.event).where(own, named)))
        rows = [
            {"subscription": subscription, "event": event_id, "fate": fates[event_id]}
            for event_id in event_ids
            if event_id not in shown
        ]
        if rows:
            connection.execute(insert(Told), rows)


def forget(session: Session, subscription: str) -> None:
    session.connection().execute(delete(Told).where(col(Told.subscription) == subscription))


def fates(session: Session, subscription: str, event_ids: Collection[str]) -> dict[str, str]:
    """By ID, for those of the events that have one."""
    query = select(Told.event, Told.fate).where(Told.subscription == subscription)
    found: dict[str, str] = {}
    for batch in batches(event_ids):
        found.update(session.exec(query.where(col(Told.event).in_(batch))).all())
    return found


def matching(session: Session, subscription: str, *conditions: ColumnElement[bool]) -> Iterator[ToldEvent]:
    query = select(EventRecord, Told.fate).join(Told, col(Told.event) == EventRecord.id)
    for record, fate in session.exec(query.where(Told.subscription == subscription, *conditions)).all():
        yield ToldEvent(log.load(record), fate)


def about(session: Session, subscription: str, product_ids: Collection[str]) -> list[ToldEvent]:
    """The reader's events about these products, in the order of the log."""
    by_seq = {
        told.logged.seq: told
        for batch in batches(product_ids)
        for told in matching(session, subscription, log.about(batch))
    }
    return [by_seq[seq] for seq in sorted(by_seq)]


def got(session: Session, subscription: str, logged: Collection[Logged]) -> set[str]:
    """The IDs of those events that were queued for a subscriber, or that a digest has dealt with."""
    deliveries = select(Delivery.event, Delivery.events).where(
        Delivery.subscription == subscription,
        col(Delivery.ingestion).in_({entry.ingestion for entry in logged}),
    )
    queued = {seq for first, carried in session.exec(deliveries) for seq in carried or [first]}
    others = [entry.event.id for entry in logged if entry.seq not in queued]
    return {entry.event.id for entry in logged if entry.seq in queued} | set(
        fates(session, subscription, others)
    )
