"""The product list as it stood on any day."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date
from typing import Any, cast

from sqlalchemy import Cast, ColumnElement, Text, and_, delete, insert, or_, tuple_
from sqlalchemy.orm import aliased, defer
from sqlmodel import Session, col, func, select

from notifier.specs.product_list.moves import renames
from notifier.specs.product_list.table import ISIN_FIELDS, Products, Values
from notifier.store.models.product_list import ListEntry, ListIssue

LIST = "list"
"""The kind of a list's ingestion."""

_later = aliased(ListEntry)
_LAST_ISSUE = 2**31 - 1


def holding(day: date = date.max, issue: int = _LAST_ISSUE) -> ColumnElement[bool]:
    """The entry is its product's last one up to that day, and on that day up to that issue."""
    same_day = and_(col(_later.day) == ListEntry.day, col(_later.issue) > ListEntry.issue)
    later = select(_later.issue).where(
        _later.product_id == ListEntry.product_id,
        or_(col(_later.day) > ListEntry.day, same_day),
        _up_to(_later, day, issue),
    )
    return and_(_up_to(ListEntry, day, issue), ~later.exists())


def products(
    session: Session, day: date = date.max, only: Iterable[str] | None = None, issue: int = _LAST_ISSUE
) -> Products:
    """The values of each listed product, by ID. By default as the latest list has them."""
    ids = select(_later.product_id).distinct()
    if only is not None:
        ids = ids.where(col(_later.product_id).in_(list(only)))
    # One look into the index for each product, however long its history is.
    product_id, entry = ids.subquery().c.product_id, aliased(ListEntry)
    last_issue = select(entry.issue).where(entry.product_id == product_id, _up_to(entry, day, issue))
    last_issue = last_issue.order_by(col(entry.day).desc(), col(entry.issue).desc()).limit(1)
    is_last = tuple_(col(ListEntry.issue), col(ListEntry.product_id)).in_(
        select(last_issue.scalar_subquery(), product_id)
    )
    query = select(ListEntry.product_id, col(ListEntry.values)).where(ListEntry.listed, is_last)
    return dict(session.exec(query.order_by(ListEntry.product_id)).all())


def products_in(session: Session, issue: ListIssue) -> Products:
    assert issue.id is not None
    return products(session, issue.day, issue=issue.id)


def last_rows(session: Session, product_ids: Collection[str]) -> Products:
    """The row with which the list last had each of these IDs, also where it has left since."""
    if not product_ids:
        return {}
    query = select(ListEntry.product_id, col(ListEntry.values))
    query = query.where(ListEntry.listed, col(ListEntry.product_id).in_(product_ids))
    return dict(session.exec(query.order_by(col(ListEntry.day), col(ListEntry.issue))).all())


def issues(session: Session, *outcomes: str) -> Sequence[ListIssue]:
    """Oldest first. The details of each are loaded when they are first used."""
    query = select(ListIssue).where(col(ListIssue.outcome).in_(outcomes))
    query = query.options(defer(cast(Any, ListIssue.details)))
    return session.exec(query.order_by(col(ListIssue.day), col(ListIssue.id))).all()


def issue_with_previous(session: Session, ingestion: int, day: date) -> tuple[ListIssue, ListIssue | None]:
    """The good list that an ingestion has stored for that day, and the one before it."""
    taken = select(ListIssue).where(ListIssue.outcome == "taken")
    issue = session.exec(taken.where(ListIssue.day == day, ListIssue.ingestion == ingestion).limit(1)).one()
    earlier = taken.where(
        col(ListIssue.day) <= day, or_(col(ListIssue.day) < day, col(ListIssue.id) < issue.id)
    )
    latest_first = earlier.order_by(col(ListIssue.day).desc(), col(ListIssue.id).desc())
    return issue, session.exec(latest_first.limit(1)).first()


def eventful_issues(session: Session) -> Sequence[ListIssue]:
    """The few good lists that have a flood, take one back, or bring a new column. Oldest first."""
    details = Cast(col(ListIssue.details), Text)
    is_eventful = or_(*map(details.contains, ('"overwritten": {"', '"ebbed": ["', '"fresh": ["')))
    query = select(ListIssue).where(ListIssue.outcome == "taken", is_eventful)
    return session.exec(query.order_by(col(ListIssue.day), col(ListIssue.id))).all()


def first_day(session: Session) -> date | None:
    """The first day on which a good list came, if any has."""
    return session.exec(select(func.min(ListIssue.day)).where(ListIssue.outcome == "taken")).one()


def last_day(session: Session) -> date | None:
    """The last day on which a good list came, if any has."""
    return session.exec(select(func.max(ListIssue.last_day)).where(ListIssue.outcome == "taken")).one()


def keep_differences(session: Session, issue: ListIssue, before: Products, after: Products) -> None:
    """In place of what the issue had, for when an older list is put in before it."""
    session.add(issue)
    session.flush()
    renamed = renames(before, after)
    differing = (one for one in {**before, **after} if before.get(one) != after.get(one))
    rows = [_entry(issue, one, after.get(one), renamed) for one in differing]
    session.connection().execute(delete(ListEntry).where(col(ListEntry.issue) == issue.id))
    if rows:
        session.connection().execute(insert(ListEntry), rows)


def _up_to(entry: type[ListEntry], day: date, issue: int) -> ColumnElement[bool]:
    return or_(col(entry.day) < day, and_(col(entry.day) == day, col(entry.issue) <= issue))


def _entry(
    issue: ListIssue, product_id: str, values: Values | None, renamed: Mapping[str, str]
) -> dict[str, object]:
    return {
        "issue": issue.id,
        "product_id": product_id,
        "day": issue.day,
        "listed": values is not None,
        "values": values or {},
        "renamed_from": renamed.get(product_id),
        **{field: (values or {}).get(field) for field in ISIN_FIELDS},
    }
