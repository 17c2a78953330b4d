"""What the product list has said of announced changes."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from sqlalchemy import ColumnElement
from sqlmodel import Session, col, func, select

from notifier.specs.events import Event
from notifier.specs.product_list.claims import CHANGE_TYPES
from notifier.specs.product_list.table import PRODUCT_LIST
from notifier.specs.product_list.verdicts import ANNOUNCED, CONFIRMED, CONTRADICTED, OVERDUE
from notifier.store.events import STANDING, has_basis
from notifier.store.models.product_list import ListIssue, ListVerdict
from notifier.store.models.specs import EventRecord

IS_OVERDUE: ColumnElement[bool] = col(EventRecord.id).in_(
    select(ListVerdict.event).where(ListVerdict.state == OVERDUE)
)
_BATCH = 5000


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
    day = session.exec(select(func.max(ListIssue.last_day)).where(ListIssue.outcome == "taken")).one()
    return Witness(day, *(counts.get(one, 0) for one in (CONFIRMED, CONTRADICTED, OVERDUE)))


def states(session: Session, events: Iterable[Event]) -> dict[str, str]:
    """By ID, for each of these that announces a change: announced, confirmed, contradicted or overdue."""
    ids = [e.id for e in events if e.type in CHANGE_TYPES and e.data.table != PRODUCT_LIST.key]
    found = dict.fromkeys(ids, ANNOUNCED)
    for start in range(0, len(ids), _BATCH):
        asked = col(ListVerdict.event).in_(ids[start : start + _BATCH])
        found |= dict(session.exec(select(ListVerdict.event, ListVerdict.state).where(asked)).all())
    return found
