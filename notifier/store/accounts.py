"""Loads what the records of some products are made of, at a cost that follows their number."""

import sys
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from itertools import groupby
from typing import Any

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
from notifier.store import product_list
from notifier.store.events import STANDING
from notifier.store.ledger import steps as ledger
from notifier.store.ledger.columns import batches
from notifier.store.models.product_list import ListEntry, ListIssue
from notifier.store.models.specs import EventProduct, EventRecord, Ingestion, StepRecord

_PRODUCT_EVENTS = ("product.added", "product.removed", "product.changed")
LIST_VALUES = cast(col(ListEntry.values), Text)


class AccountLoader:
    """Reads once what all products share, and then the accounts of any of them."""

    def __init__(
        self, session: Session, unlogged: Sequence[Event] = (), without: Collection[int] = ()
    ) -> None:
        """`unlogged` are events that subscribers are about to hear, and that count as told already."""
        session.flush()
        self._unlogged, self._without = unlogged, without
        self._session, self._connection = session, session.connection()
        self._issues = self._taken_issues()
        self._list_days = ListDays((issue.day, issue.last_day) for issue in self._issues.values())
        eventful = product_list.eventful_issues(session)
        self._fresh = {issue.id: issue.details.get("fresh", ()) for issue in eventful}
        self._floods = {
            issue.ingestion: set(issue.details["overwritten"])
            for issue in eventful
            if issue.details.get("overwritten")
        }
        numbered = select(col(Ingestion.id), col(Ingestion.circular)).where(
            col(Ingestion.circular).is_not(None)
        )
        self._circulars = {row.id: row.circular for row in self._connection.execute(numbered)}
        self.families = self._families()
        """By a weekly's ID, the printed IDs of its families."""
        self._renamed = self._renamed_in_list()

    def all_ids(self) -> list[str]:
        """Every ID that a table or the list has ever had, in order."""
        in_tables = select(col(StepRecord.key)).where(col(StepRecord.table) != ALLOCATION.key).distinct()
        in_list = select(col(ListEntry.product_id)).distinct()
        return sorted({*self._connection.scalars(in_tables), *self._connection.scalars(in_list)})

    def accounts(self, keys: Collection[str]) -> Accounts:
        """Of the products that ever have these keys, and of all that share an ID or a row with them."""
        all_keys, steps = self._with_related(set(keys))
        steps += timeline.steps(self._list_issues(all_keys))
        return Accounts(steps, self._told(steps), self._circulars, self._list_days, self._floods)

    def _with_related(self, keys: set[str]) -> tuple[set[str], list[Step]]:
        """The keys with all that their products have had, and the ledger's steps under them."""
        unexplored = set(keys)
        while unexplored:
            related = {other for key in unexplored for other in self._renamed.get(key, ())}
            related |= {family for key in unexplored for family in self.families.get(key, ())}
            for some in batches(unexplored):
                products = select(col(StepRecord.product)).where(col(StepRecord.key).in_(some))
                query = select(col(StepRecord.key)).where(col(StepRecord.product).in_(products)).distinct()
                related.update(self._connection.scalars(query))
            unexplored = related - keys
            keys |= unexplored
        steps = ledger.under_keys(self._session, keys)
        return keys, [step for step in steps if step.ingestion not in self._without]

    def _list_issues(self, product_ids: Collection[str]) -> Iterator[timeline.Issue]:
        """Of each list, the rows of these products in which it differs from the one before."""
        columns = (ListEntry.issue, ListEntry.product_id, ListEntry.listed, ListEntry.renamed_from)
        query = select(*map(col, columns), LIST_VALUES)
        entries = []
        for some in batches(product_ids):
            entries += self._connection.execute(query.where(col(ListEntry.product_id).in_(some))).all()
        entries.sort(key=lambda entry: (self._issues[entry[0]].day, entry[0]))
        first = next(iter(self._issues), None)
        for issue_id, of_issue in groupby(entries, lambda entry: entry[0]):
            issue, rows, renames = self._issues[issue_id], {}, {}
            for _, product_id, is_listed, renamed_from, values in of_issue:
                rows[product_id] = from_json(values) if is_listed else None
                if renamed_from:
                    renames[product_id] = renamed_from
            fresh = self._fresh.get(issue_id, ())
            yield timeline.Issue(issue.day, issue.ingestion, rows, renames, fresh, is_first=issue_id == first)

    def _told(self, steps: Collection[Step]) -> ToldByRow:
        changes = [step for step in steps if step.action != "baseline"]
        printed_ids = {step.product_id for step in changes if step.product_id}
        conditions: list[ColumnElement[bool]] = [
            col(EventRecord.seq).in_(
                select(col(EventProduct.event)).where(col(EventProduct.product_id).in_(some))
            )
            for some in batches(printed_ids)
        ]
        if any(step.table == ALLOCATION.key for step in changes):
            conditions.append(col(EventRecord.table) == ALLOCATION.key)
        columns = (EventRecord.seq, EventRecord.audience, EventRecord.body)
        # As a list of types in the condition, they would make SQLite go through all events of these types.
        query = select(*map(col, columns), col(EventRecord.type)).where(STANDING)
        events = {row[0]: row for one in conditions for row in self._connection.execute(query.where(one))}
        told: dict[tuple[str, str, date], list[Told]] = {}
        for seq, audience, body, event_type in map(events.__getitem__, sorted(events)):
            if event_type in _PRODUCT_EVENTS:
                event = from_json(body)
                told.setdefault(_row_of(event["data"]), []).append(_as_told(event, seq, audience))
        for event in self._unlogged:
            if event.type in _PRODUCT_EVENTS:
                as_json = event.to_json()
                told.setdefault(_row_of(as_json["data"]), []).append(_as_told(as_json, sys.maxsize, "live"))
        return told

    def _taken_issues(self) -> dict[int, Any]:
        """The good lists by their IDs, oldest first."""
        columns = (ListIssue.id, ListIssue.day, ListIssue.last_day, ListIssue.ingestion)
        query = select(*map(col, columns)).where(col(ListIssue.outcome) == "taken")
        return {
            row.id: row
            for row in self._connection.execute(query.order_by(col(ListIssue.day), col(ListIssue.id)))
        }

    def _families(self) -> dict[str, set[str]]:
        is_family = col(StepRecord.key).contains("/") & (col(StepRecord.table) != ALLOCATION.key)
        families: dict[str, set[str]] = {}
        for family in self._connection.scalars(select(col(StepRecord.key)).where(is_family).distinct()):
            for weekly in family_members(family):
                families.setdefault(weekly, set()).add(family)
        return families

    def _renamed_in_list(self) -> dict[str, set[str]]:
        """By ID, those that the list has changed it to or from."""
        query = select(col(ListEntry.product_id), col(ListEntry.renamed_from))
        renamed: dict[str, set[str]] = {}
        for new, old in self._connection.execute(query.where(col(ListEntry.renamed_from).is_not(None))):
            renamed.setdefault(new, set()).add(old)
            renamed.setdefault(old, set()).add(new)
        return renamed


def _row_of(data: dict[str, Any]) -> tuple[str, str, date]:
    table, key = spec_key(data["table"], data["product_id"], data["name"] or "")
    return table, key, date.fromisoformat(data["effective_date"])


def _as_told(event: dict[str, Any], seq: int, audience: str) -> Told:
    data = event["data"]
    was_told_by_its_clause = audience == "log" and bool(data.get("told_by")) and not data.get("backfilled")
    return Told(
        id=event["id"],
        seq=seq,
        type=event["type"],
        is_shown=audience != "hidden",
        is_expected_in_list=data["table"] != PRODUCT_LIST.key
        and (audience == "live" or was_told_by_its_clause),
        is_undated=data.get("undated", False),
        changes={field: change["new"] for field, change in data.get("changes", {}).items()},
    )
