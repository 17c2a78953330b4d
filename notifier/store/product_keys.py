"""The IDs and names that no row has on a day: those of products that are gone, to come, or to be renamed."""

import json
from collections.abc import Iterator
from datetime import date, timedelta

from sqlmodel import Session, col, func, select

from notifier.specs.product_list.table import PRODUCT_LIST, Values
from notifier.store import product_list
from notifier.store.models.product_list import ListEntry, ListIssue
from notifier.store.models.specs import StepRecord

_LONGEST_CLOSURE = timedelta(days=7)
"""No two trading days are further apart."""


def other_rows(session: Session, day: date) -> Iterator[tuple[str, str, Values]]:
    """The table, key and values of rows that were removed up to that day, or that come after it."""
    is_not_held = (col(StepRecord.action) == "removed") | (col(StepRecord.day) > day)
    of_steps = select(StepRecord.table, StepRecord.key, col(StepRecord.values)).where(is_not_held)
    for table, key, values in session.exec(of_steps):
        yield table, key, json.loads(values)

    in_the_list = select(ListEntry.product_id).where(ListEntry.listed, product_list.holding(day))
    of_entries = select(ListEntry.product_id, col(ListEntry.values)).where(ListEntry.listed)
    for product_id, row in session.exec(of_entries.where(col(ListEntry.product_id).not_in(in_the_list))):
        yield PRODUCT_LIST.key, product_id, row


def lately_missing(session: Session, day: date) -> list[str]:
    """The IDs that the last lists up to that day have dropped. Their products may still count as listed."""
    latest = select(func.max(ListIssue.day)).where(ListIssue.outcome == "taken", ListIssue.day <= day)
    last_day = session.exec(latest).one()
    if last_day is None:
        return []
    is_recent = col(ListEntry.day).between(last_day - _LONGEST_CLOSURE, last_day)
    return list(
        session.exec(select(ListEntry.product_id).where(~col(ListEntry.listed), is_recent).distinct())
    )
