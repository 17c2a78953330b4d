"""What has become of each event that was meant for a person: shown to them, perhaps shown, or left out."""

from collections.abc import Collection, Mapping
from datetime import date
from typing import Literal, NamedTuple

from sqlalchemy import delete, insert
from sqlmodel import Session, col, select

from notifier.specs.events import Event
from notifier.store import events as log
from notifier.store.events import Logged
from notifier.store.ledger.columns import batches
from notifier.store.models.delivery import Delivery, Told
from notifier.store.models.specs import EventRecord

Fate = Literal["shown", "unsure", "spared"]
"""`unsure` is an event that a message only counted, or whose message got no answer."""


class ToldEvent(NamedTuple):
    event: Event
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


def spared_from(session: Session, subscription: str, day: date) -> list[Event]:
    """The standing events that were left out for the reader, and take effect on that day or later."""
    spared = select(Told.event).where(Told.subscription == subscription, Told.fate == "spared")
    conditions = (col(EventRecord.id).in_(spared), col(EventRecord.effective_date) >= day, log.STANDING)
    return [entry.event for entry in log.matching(session, *conditions)]


def about(session: Session, subscription: str, product_ids: Collection[str]) -> list[ToldEvent]:
    """The reader's events about these products, in the order of the log."""
    # In three steps: of one join, SQLite would walk all of the reader's events for each batch.
    of_products: set[str] = set()
    for batch in batches(product_ids):
        of_products.update(session.exec(select(EventRecord.id).where(log.about(batch))))
    known = fates(session, subscription, of_products)
    entries = sorted(log.by_id(session, known).values(), key=lambda entry: entry.seq)
    return [ToldEvent(entry.event, known[entry.event.id]) for entry in entries]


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
