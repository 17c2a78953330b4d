"""Clauses, and the product events that tell their figures. People deal with the two as one change."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date

from sqlalchemy import ColumnElement
from sqlmodel import Session, col, select

from notifier.specs.events import Event
from notifier.specs.overlaps import covered_clauses
from notifier.store import events as log
from notifier.store.events import Logged
from notifier.store.models.specs import EventRecord

_DAY = col(EventRecord.effective_date)
# With LIKE, SQLite takes the index on the date and not that on the type.
_IS_CLAUSE = col(EventRecord.type).like("%clause.changed")
_IS_PRODUCTS = col(EventRecord.type).like("%product.%")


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
    """By the ID of a clause, those that it names, or that name it because its document was read again."""
    named_ids = {event_id for clause in clauses for event_id in clause.data.product_events}
    named = {entry.event.id: entry for entry in log.matching(session, col(EventRecord.id).in_(named_ids))}
    told_in = {
        clause.id: [named[event_id] for event_id in clause.data.product_events if event_id in named]
        for clause in clauses
    }
    days = {clause.data.effective_date for clause in clauses if not clause.data.product_events}
    for entry in log.matching(session, log.on_days(_DAY.in_(days)), _IS_PRODUCTS, log.WAS_TOLD_BEFORE):
        for teller in entry.event.data.told_by:
            if teller in told_in:
                told_in[teller].append(entry)
    return told_in


def _retractions(session: Session, entries: Collection[Logged]) -> dict[int, int]:
    """By the place of each of these that is retracted, that of its retraction."""
    places = {entry.event.id: entry.seq for entry in entries}
    retracts = col(EventRecord.retracts)
    found = session.exec(select(retracts, col(EventRecord.seq)).where(retracts.in_(places)))
    return {places[event_id]: seq for event_id, seq in found if event_id and seq}
