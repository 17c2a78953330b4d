"""What the product list has said of announced changes."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date

from sqlalchemy import ColumnElement
from sqlmodel import Session, col, func, select

from notifier.specs.events import Event
from notifier.specs.product_list.change_verdicts import IN_DISPUTE, worst_state
from notifier.specs.product_list.table import PRODUCT_LIST
from notifier.specs.record.verdicts import ANNOUNCED, CONFIRMED, CONTRADICTED, OVERDUE
from notifier.store import clause_links, product_list
from notifier.store.events import SHOWN, STANDING, has_basis, matching
from notifier.store.ledger.columns import batches
from notifier.store.models.product_list import ListVerdict
from notifier.store.models.specs import EventRecord

PRODUCT_CHANGES = ("product.added", "product.removed", "product.changed")
# As a text that is put together, the type keeps SQLite from going through all events by its index.
_IS_PRODUCT_CHANGE = col(EventRecord.type).concat("").in_(PRODUCT_CHANGES)
IS_DECISION: ColumnElement[bool] = _IS_PRODUCT_CHANGE & col(EventRecord.table).is_distinct_from(
    PRODUCT_LIST.key
)
"""The event tells a step of the ledger, which the list may show."""
IS_OVERDUE: ColumnElement[bool] = col(EventRecord.id).in_(
    select(ListVerdict.event).where(ListVerdict.state == OVERDUE)
)
IS_DISPUTED: ColumnElement[bool] = col(EventRecord.id).in_(
    select(ListVerdict.event).where(col(ListVerdict.state).in_(IN_DISPUTE))
)


@dataclass(frozen=True)
class Witness:
    """The counts are of announced changes, and measure how rightly amendments are read."""

    day: date | None
    """That of the latest product list."""
    confirmed: int
    contradicted: int
    overdue: int


def witness(session: Session) -> Witness:
    """A contradiction still counts when its event has been corrected. A person's answer is no reading."""
    was_read = ~has_basis("review")
    state = col(ListVerdict.state)
    query = select(state, func.count()).join(EventRecord, col(EventRecord.id) == ListVerdict.event)
    counted = ((state != OVERDUE) & was_read) | ((state == OVERDUE) & STANDING)
    counts = dict(session.exec(query.where(counted).group_by(state)).all())
    return Witness(
        product_list.last_day(session), *(counts.get(one, 0) for one in (CONFIRMED, CONTRADICTED, OVERDUE))
    )


def decisions(session: Session, chosen: ColumnElement[bool]) -> list[Event]:
    """The standing events of the ledger's steps that meet a condition, oldest first."""
    return [entry.event for entry in matching(session, chosen, IS_DECISION, SHOWN, STANDING)]


def rows_of(session: Session, event_ids: Collection[str]) -> dict[str, ListVerdict]:
    """The stored verdicts on these events, by their IDs."""
    queries = (select(ListVerdict).where(col(ListVerdict.event).in_(some)) for some in batches(event_ids))
    return {row.event: row for query in queries for row in session.exec(query)}


def states(session: Session, events: Iterable[Event]) -> dict[str, str]:
    """By ID, for each of these that announces a change: announced, confirmed, contradicted or overdue.

    A clause has the worst state of the product events that tell its figures.
    """
    changes = [event for event in events if _announces_a_change(event)]
    judged = {event.id: [event.id] for event in changes}
    if clauses := [event for event in changes if event.data.figures]:
        for clause, told_in in clause_links.standing_product_events(session, clauses).items():
            judged[clause] += [event.id for event in told_in]
    stored: dict[str, str] = {}
    for some in batches({event_id for event_ids in judged.values() for event_id in event_ids}):
        query = select(ListVerdict.event, ListVerdict.state).where(col(ListVerdict.event).in_(some))
        stored.update(session.exec(query).all())
    return {
        change: worst_state([stored.get(event_id) for event_id in event_ids]) or ANNOUNCED
        for change, event_ids in judged.items()
    }


def _announces_a_change(event: Event) -> bool:
    return event.type in (*PRODUCT_CHANGES, "clause.changed") and event.data.table != PRODUCT_LIST.key
