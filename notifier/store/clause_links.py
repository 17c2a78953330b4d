"""Clauses, and the product events that tell their figures. People deal with the two as one change."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date

from sqlalchemy import ColumnElement
from sqlmodel import Session, col, select

from notifier.specs.events import Event
from notifier.specs.overlaps import ProductEvents, covered_clauses
from notifier.store import events as log
from notifier.store.events import Logged
from notifier.store.ledger.columns import batches
from notifier.store.models.specs import EventRecord

_DAY = col(EventRecord.effective_date)
# With LIKE, SQLite takes the index on the date and not that on the type.
_IS_CLAUSE = col(EventRecord.type).like("%clause.changed")
_IS_CHANGE = col(EventRecord.type).like("%product.changed")


@dataclass(frozen=True)
class Link:
    """The places in the log of a clause and its product events, or of their retractions."""

    clause: int
    products: frozenset[int]
    is_covered: bool
    """The clause says no more than they do."""


def links_on(session: Session, days: Collection[date]) -> list[Link]:
    """Those of the clauses of these days."""
    return links(session, _DAY.in_(days)) if days else []


def links(session: Session, of_days: ColumnElement[bool]) -> list[Link]:
    """Those of the clauses whose day meets a condition. What stands is never linked to what is retracted."""
    clauses = list(log.matching(session, log.on_days(of_days), _IS_CLAUSE, log.HAS_FIGURES))
    if not clauses:
        return []
    told_in = product_events(session, [clause.event for clause in clauses])
    linked = [*clauses, *(entry for entries in told_in.values() for entry in entries)]
    retractions = _retractions(session, linked)
    made = []
    for clause in clauses:
        is_retracted = clause.seq in retractions
        products = [e for e in told_in.get(clause.event.id, ()) if (e.seq in retractions) == is_retracted]
        if not products:
            continue
        is_covered = any(covered_clauses([entry.event for entry in (clause, *products)]))
        made.append(Link(clause.seq, frozenset(entry.seq for entry in products), is_covered))
        if is_retracted:
            of_products = frozenset(retractions[entry.seq] for entry in products)
            made.append(Link(retractions[clause.seq], of_products, is_covered))
    return made


def repeats(links: Iterable[Link], among: Collection[int]) -> list[Link]:
    """The links whose clause is among these events and has no line of its own, since a product's is there."""
    return [
        link
        for link in links
        if link.is_covered and link.clause in among and not link.products.isdisjoint(among)
    ]


def product_events(session: Session, clauses: Collection[Event]) -> dict[str, list[Logged]]:
    """By the ID of a clause, those that tell its figures, whether they stand or not."""
    product_ids = {product_id for clause in clauses for product_id in clause.data.product_ids}
    of_their_days = log.on_days(_DAY.in_({clause.data.effective_date for clause in clauses}))
    entries = {
        entry.event.id: entry
        for some in batches(product_ids)
        for entry in log.matching(session, of_their_days, _IS_CHANGE, log.about(some), log.SHOWN)
    }
    found = ProductEvents(entry.event for entry in entries.values())
    return {clause.id: [entries[event.id] for event in found.of(clause)] for clause in clauses}


def standing_product_events(session: Session, clauses: Collection[Event]) -> dict[str, list[Event]]:
    """Of `product_events`, those that stand."""
    told_in = product_events(session, clauses)
    standing = log.standing_ids(session, {one.event.id for entries in told_in.values() for one in entries})
    return {
        clause: [entry.event for entry in entries if entry.event.id in standing]
        for clause, entries in told_in.items()
    }


def _retractions(session: Session, entries: Collection[Logged]) -> dict[int, int]:
    """By the place of each of these that is retracted, that of its retraction."""
    places = {entry.event.id: entry.seq for entry in entries}
    retracts = col(EventRecord.retracts)
    found = session.exec(select(retracts, col(EventRecord.seq)).where(retracts.in_(places)))
    return {places[event_id]: seq for event_id, seq in found if event_id and seq}
