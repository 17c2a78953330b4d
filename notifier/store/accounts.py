"""Loads what the records of some products are made of, at a cost that follows their number."""

import re
import sys
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

from pydantic_core import from_json
from sqlalchemy import ColumnElement, Text, cast, select
from sqlmodel import Session, col

from notifier.specs.document import spec_key
from notifier.specs.events import Event
from notifier.specs.product_list import timeline
from notifier.specs.product_list.table import PRODUCT_LIST
from notifier.specs.record.accounts import Accounts, ListDays, Told, ToldByRow
from notifier.specs.tables import ALLOCATION
from notifier.specs.timeline import Step
from notifier.specs.values import family_members
from notifier.store import events as log
from notifier.store.ledger import steps as ledger
from notifier.store.ledger.columns import batches
from notifier.store.models.product_list import ListEntry, ListIssue
from notifier.store.models.specs import EventProduct, EventRecord, Ingestion, KeyLink, StepRecord

_PRODUCT_EVENTS = ("product.added", "product.removed", "product.changed")
_MAY_BE_A_WEEKLY = re.compile(r"[A-Z0-9]+\d")
_FEW = 200
LIST_VALUES = cast(col(ListEntry.values), Text)
_LIST_DETAILS = cast(col(ListIssue.details), Text)


class _List(NamedTuple):
    """One good list."""

    place: int
    day: date
    last_day: date
    ingestion: int


class AccountLoader:
    """Reads once what all products share, and then the accounts of any of them."""

    def __init__(
        self, session: Session, unlogged: Sequence[Event] = (), without: Collection[int] = ()
    ) -> None:
        """`unlogged` are events that subscribers are about to hear, and that count as told already."""
        session.flush()
        self._unlogged, self._without = unlogged, without
        self._session, self._connection = session, session.connection()
        self._lists = self._good_lists()
        self._list_days = ListDays((issue.day, issue.last_day) for issue in self._lists.values())
        self._fresh = self._columns_in_details("fresh", "[")
        self._floods = self._columns_in_details("overwritten", "{")
        self._renamed = self._changes_of_id()

    def all_ids(self) -> list[str]:
        """Every ID that a table or the list has ever had, in order."""
        in_tables = select(col(StepRecord.key)).where(col(StepRecord.table) != ALLOCATION.key).distinct()
        in_list = select(col(ListEntry.product_id)).distinct()
        return sorted(
            {*self._connection.scalars(in_tables), *self._connection.scalars(in_list), *self._renamed}
        )

    def accounts(self, keys: Collection[str]) -> Accounts:
        """Of the products that ever have these keys, and of all that share an ID or a row with them."""
        all_keys = self._with_related(set(keys))
        steps = ledger.under_keys(self._session, all_keys)
        steps = [step for step in steps if step.ingestion not in self._without]
        steps += timeline.steps(self._list_issues(all_keys))
        return Accounts(steps, self._told(steps), self._circulars(steps), self._list_days, self._floods)

    def families_of(self, product_ids: Collection[str]) -> set[str]:
        """The printed IDs of the weekly families that any of these belong to."""
        stems = {key[:-1] for key in product_ids if _MAY_BE_A_WEEKLY.fullmatch(key)}
        if not stems:
            return set()
        key = col(StepRecord.key)
        # A range, unlike LIKE, can use the index.
        is_near = key.between(min(f"{stem}0" for stem in stems), max(f"{stem}A" for stem in stems))
        query = select(key).where(is_near, key.contains("/"), col(StepRecord.table) != ALLOCATION.key)
        families = self._connection.scalars(query.distinct())
        return {family for family in families if not set(family_members(family)).isdisjoint(product_ids)}

    def _with_related(self, keys: set[str]) -> set[str]:
        """The keys, with all that their products and their families have had."""
        unexplored = set(keys)
        while unexplored:
            related = {other for key in unexplored for other in self._renamed.get(key, ())}
            related |= self.families_of(unexplored)
            for some in batches(unexplored):
                products = select(col(StepRecord.product)).where(col(StepRecord.key).in_(some))
                query = select(col(StepRecord.key)).where(col(StepRecord.product).in_(products)).distinct()
                related.update(self._connection.scalars(query))
            unexplored = related - keys
            keys |= unexplored
        return keys

    def _list_issues(self, product_ids: Collection[str]) -> Iterator[timeline.Issue]:
        """Of each list, the rows of these products in which it differs from the one before."""
        of_entry = (
            col(ListEntry.product_id),
            col(ListEntry.listed),
            col(ListEntry.renamed_from),
            LIST_VALUES,
        )
        query = select(col(ListEntry.issue), *of_entry)
        entries = []
        for some in batches(product_ids):
            rows = self._connection.execute(query.where(col(ListEntry.product_id).in_(some))).all()
            entries += [(self._lists[row[0]], row) for row in rows]
        entries.sort(key=lambda entry: entry[0].place)
        for issue, of_issue in groupby(entries, itemgetter(0)):
            values_by_id, renames = {}, {}
            for _, (_, product_id, is_listed, renamed_from, values) in of_issue:
                values_by_id[product_id] = from_json(values) if is_listed else None
                if renamed_from:
                    renames[product_id] = renamed_from
            fresh = self._fresh.get(issue.ingestion, ())
            yield timeline.Issue(issue.day, issue.ingestion, values_by_id, renames, fresh, issue.place == 0)

    def _told(self, steps: Collection[Step]) -> ToldByRow:
        """The standing product events about the rows of these steps."""
        told: dict[tuple[str, str, date], list[Told]] = {}
        for seq, event_id, kind, audience, table, product_id, name, day, body in self._events_about(steps):
            if kind in _PRODUCT_EVENTS:
                row = table, product_id or spec_key(table, None, name or "")[1], day
                told.setdefault(row, []).append(_as_told(seq, event_id, kind, audience, table, body))
        for event in self._unlogged:
            data = event.data
            if event.type in _PRODUCT_EVENTS and data.table:
                row = *spec_key(data.table, data.product_id, data.name or ""), data.effective_date
                unlogged = _as_told(sys.maxsize, event.id, event.type, "live", data.table, event.to_text())
                told.setdefault(row, []).append(unlogged)
        return told

    def _events_about(self, steps: Collection[Step]) -> list[Sequence[Any]]:
        """Oldest first, and of any type: given types, SQLite would go through all events of those."""
        changes = [step for step in steps if step.action != "baseline"]
        conditions: list[ColumnElement[bool]] = []
        for some in batches({step.product_id for step in changes if step.product_id}):
            about_them = select(col(EventProduct.event)).where(col(EventProduct.product_id).in_(some))
            conditions.append(col(EventRecord.seq).in_(about_them))
        if any(step.table == ALLOCATION.key for step in changes):
            conditions.append(col(EventRecord.table) == ALLOCATION.key)
        query = select(
            *(col(EventRecord.seq), col(EventRecord.id), col(EventRecord.type), col(EventRecord.audience)),
            *(col(EventRecord.table), col(EventRecord.product_id), col(EventRecord.name)),
            *(col(EventRecord.effective_date), col(EventRecord.body)),
        )
        by_seq: dict[Any, Sequence[Any]] = {}
        for condition in conditions:
            for row in self._connection.execute(query.where(condition, log.STANDING)).all():
                by_seq[row[0]] = row
        return [by_seq[seq] for seq in sorted(by_seq)]

    def _good_lists(self) -> dict[int, _List]:
        query = select(
            col(ListIssue.id), col(ListIssue.day), col(ListIssue.last_day), col(ListIssue.ingestion)
        )
        query = query.where(col(ListIssue.outcome) == "taken").order_by(col(ListIssue.day), col(ListIssue.id))
        rows: Sequence[Sequence[Any]] = self._connection.execute(query).all()
        return {issue_id: _List(place, *rest) for place, (issue_id, *rest) in enumerate(rows)}

    def _columns_in_details(self, key: str, bracket: str) -> dict[int, set[str]]:
        """By ingestion, the columns under one key of a list's details. Few lists have any."""
        has_any = _LIST_DETAILS.contains(f'"{key}": {bracket}"')
        rows = self._connection.execute(
            select(col(ListIssue.ingestion), col(ListIssue.details)).where(has_any)
        )
        return {ingestion: set(details.get(key, ())) for ingestion, details in rows}

    def _circulars(self, steps: Collection[Step]) -> dict[int, str]:
        """By the ingestion of these steps, the circular's number, where there is one."""
        ingestions = sorted({step.ingestion for step in steps if step.table != PRODUCT_LIST.key})
        query = select(col(Ingestion.id), col(Ingestion.circular)).where(col(Ingestion.circular).is_not(None))
        if len(ingestions) <= _FEW:
            query = query.where(col(Ingestion.id).in_(ingestions))
        return {row.id: row.circular for row in self._connection.execute(query).all()}

    def _changes_of_id(self) -> dict[str, set[str]]:
        """By ID, those that the list or a document may have changed it to or from."""
        in_list = select(col(ListEntry.product_id), col(ListEntry.renamed_from))
        in_list = in_list.where(col(ListEntry.renamed_from).is_not(None))
        in_documents = select(col(KeyLink.key), col(KeyLink.other)).where(
            col(KeyLink.table) != ALLOCATION.key
        )
        renamed: dict[str, set[str]] = {}
        for new, old in (*self._connection.execute(in_list), *self._connection.execute(in_documents)):
            renamed.setdefault(new, set()).add(old)
            renamed.setdefault(old, set()).add(new)
        return renamed


def _as_told(seq: int, event_id: str, kind: str, audience: str, table: str, body: str) -> Told:
    changes = log.new_values_in(body)
    if table == PRODUCT_LIST.key:
        return Told(event_id, seq, kind, audience != "hidden", False, False, changes)
    was_told_by_its_clause = audience == "log" and log.says_told_by_others(body)
    is_expected = audience == "live" or was_told_by_its_clause
    return Told(event_id, seq, kind, audience != "hidden", is_expected, log.says_undated(body), changes)
