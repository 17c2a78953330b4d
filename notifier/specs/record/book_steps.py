"""What the ledger's steps do to one product's course."""

from collections.abc import Iterator, Sequence
from functools import cache

from notifier.specs.events import Change
from notifier.specs.product_list.table import PRODUCT_LIST, column_in_list
from notifier.specs.record.accounts import Accounts, Told
from notifier.specs.record.course import Course
from notifier.specs.record.history import Assignment, Cause
from notifier.specs.record.identity import Track
from notifier.specs.record.model import Evidence
from notifier.specs.record.verdicts import Claim
from notifier.specs.tables import (
    CONTRACT_TERMS,
    HOURS,
    LEDGER_TABLES,
    LISTED,
    OWN_TABLES,
    SUMMER,
    THRESHOLD_TABLES,
)
from notifier.specs.timeline import Step

_LOOSE = ("name", "min_block_tes_long", "min_block_enlight_long")
"""The list has its own short names, and may count the long terms in expiries."""
_OF_A_NEW_PRODUCT = ("contract_size", "tick_size", "currency", "min_block", "min_block_tes")
"""The terms of an introduction that the list must not contradict."""


def stays_listed(table: str, tables_that_keep_it: Sequence[str]) -> bool:
    """Whether a product that leaves a table only loses that table's terms."""
    is_in_its_own_annex = any(other in OWN_TABLES for other in tables_that_keep_it)
    return table in THRESHOLD_TABLES or (table == HOURS.key and is_in_its_own_annex)


@cache
def columns_behind(field: str, table: str) -> tuple[str, ...]:
    """The list's columns that say what a field of the rule book says, under another name."""
    if field == "contract_size":
        return ("contract_value",)
    column = column_in_list(field, table)
    return (column.field,) if column and column.field != field else ()


COLUMNS_BEHIND = frozenset(
    column
    for table in LEDGER_TABLES.values()
    for field in table.fields
    for column in columns_behind(field, table.key)
)
"""All columns of the list that some table has under another name."""


class RuleBook:
    """Applies the ledger's steps. Making it gives the course its claims: the list can be a day ahead."""

    def __init__(self, course: Course, accounts: Accounts) -> None:
        self._course, self._accounts = course, accounts
        self._rows: dict[Track, Step] = {}
        """The last step of each track that has the product."""
        self._claims: dict[tuple[str, str], Claim] = {}
        """By event and field."""
        if accounts.list_days:
            for track in course.tracks:
                self._add_claims(track)

    def fields(self) -> dict[str, str]:
        """The fields that the rule book gives the product by now, each with its table."""
        return {field: row.table for row in self._rows.values() for field in row.values}

    def place_of(self, step: Step) -> int:
        """The place in the log of the event that tells a step, or 0."""
        told = self._told(step, next(iter(step.changes), LISTED)) if step.action != "baseline" else None
        return told.seq if told else 0

    def take(self, step: Step, track: Track) -> None:
        last = self._rows.pop(track, None)
        if step.action != "removed":
            self._rows[track] = step
        for field, change in self._changes(step, last).items():
            self._change(step, field, change)
        if step.action != "removed":
            self._fill_in(step, last)
        elif step.key and not last:  # The removal is all that is known of the product.
            named = Assignment(step.effective_date, step.key, self._evidence(step, None), Cause.BASELINE)
            self._course.history.fill_in("product_id", named)

    def _changes(self, step: Step, last: Step | None) -> dict[str, Change]:
        """What a step changes, with `listed` and `product_id` as fields."""
        if step.action == "baseline":
            return {}
        if step.action == "removed":
            return self._removal(step)
        if step.action == "added":
            entry = {"product_id": step.key, LISTED: "yes", **step.values}
            return {field: Change(old=None, new=value) for field, value in entry.items()}
        changes = {field: change for field, change in step.changes.items() if field != "product_id"}
        if last and last.key != step.key and step.product_id:
            return {"product_id": Change(old=last.key, new=step.key), **changes}
        return changes if last else dict(step.changes)

    def _removal(self, step: Step) -> dict[str, Change]:
        others = [row.table for row in self._course.rows_on(step.effective_date)]
        if not stays_listed(step.table, others):
            return {LISTED: Change(old="yes", new=None)}
        lost = (field for field in step.values if field not in ("name", "group_id"))
        return {field: Change(old=step.values[field], new=None) for field in lost}

    def _change(self, step: Step, field: str, change: Change) -> None:
        history, told = self._course.history, self._told(step, field)
        claim = self._claims.get((told.id, field)) if told else None
        if claim:
            claim.held = history.value(field)
        evidence = self._evidence(step, told)
        is_undated = told is not None and told.is_undated
        assignment = Assignment(
            step.effective_date, change.new, evidence, Cause.STEP, change.old, claim, is_undated
        )
        history.assign(field, assignment)
        self._drop_columns_behind(field, step, is_changed=True)

    def _fill_in(self, step: Step, last: Step | None) -> None:
        history, evidence = self._course.history, self._evidence(step, None)
        day = step.effective_date
        if not last:
            history.fill_in("product_id", Assignment(day, step.key, evidence, Cause.BASELINE))
            self._list_silently(step, evidence)
        elif not step.product_id and last.key != step.key:
            history.assign("product_id", Assignment(day, step.key, evidence, Cause.BASELINE))
        known_before = last.values.keys() if last else set()
        for field in step.values.keys() - known_before:
            history.fill_in(field, Assignment(day, step.values[field], evidence, Cause.BASELINE))
            self._drop_columns_behind(field, step, is_changed=False)

    def _list_silently(self, step: Step, evidence: Evidence) -> None:
        """A table that has a product shows that it is listed. But a figure can precede an introduction."""
        history = self._course.history
        listing = history.last(LISTED)
        listed = Assignment(step.effective_date, "yes", evidence, Cause.BASELINE)
        if step.table == CONTRACT_TERMS.key and self._is_introduced_later(step):
            return
        if listing is not None and listing.value is None and listing.evidence.table == step.table:
            history.assign(LISTED, listed)
        else:
            history.fill_in(LISTED, listed)

    def _is_introduced_later(self, step: Step) -> bool:
        entries = (track.steps[0] for track in self._course.tracks if track.table != step.table)
        first = min(entries, key=lambda entry: entry.effective_date, default=None)
        return first is not None and first.action == "added" and first.effective_date >= step.effective_date

    def _drop_columns_behind(self, field: str, step: Step, *, is_changed: bool) -> None:
        """A term stands once, under the rule book's name. The list's column for it is none of its own."""
        history = self._course.history
        for column in columns_behind(field, step.table):
            last = history.last(column)
            if last is None or last.value is None or not last.is_from_the_list:
                continue
            if (is_changed or last.cause is Cause.BASELINE) and column not in self.fields():
                history.assign(column, Assignment(step.effective_date, None, last.evidence, Cause.BASELINE))

    def _told(self, step: Step, field: str) -> Told | None:
        """The standing event that tells what a step does to a field."""
        of_its_row = self._accounts.told.get(
            (step.table, step.product_id or step.key, step.effective_date), ()
        )
        for told in reversed(of_its_row):
            if told.type != "product.changed":
                if told.type == f"product.{step.action}":
                    return told
            elif step.action == "changed" and field in told.changes:
                return told
        return None

    def _evidence(self, step: Step, told: Told | None) -> Evidence:
        event = told.id if told and told.is_shown else None
        return Evidence(step.table, step.ingestion, self._accounts.circulars.get(step.ingestion), event)

    def _add_claims(self, track: Track) -> None:
        if track.table == PRODUCT_LIST.key:
            return
        last = None
        for step in track.steps:
            for claim in self._claims_of(step, last, track):
                self._claims[claim.event, claim.field] = claim
                self._course.claims.append(claim)
            last = step

    def _claims_of(self, step: Step, last: Step | None, track: Track) -> Iterator[Claim]:
        """What the list should show once a step has taken effect."""
        for field, change in self._changes(step, last).items():
            told = self._told(step, field)
            if told is None or not told.is_expected_in_list or not _is_in_the_list(field, step):
                continue
            about = (told.id, step.key, step.table, field, change.old, change.new, step.effective_date)
            yield Claim(*about, self._is_loose(field, change, step, track), told.is_undated)

    def _is_loose(self, field: str, change: Change, step: Step, track: Track) -> bool:
        if field in (LISTED, "product_id"):
            # Weeklies come and go, so the list has only some of a family. And it has no groups.
            is_of_a_family = track.is_shared or "/" in step.key
            may_be_a_group = step.table == HOURS.key and len(self._course.tracks) == 1
            return is_of_a_family or may_be_a_group or step.table in THRESHOLD_TABLES
        if step.action == "added":
            return field not in _OF_A_NEW_PRODUCT
        is_seasonal = field.endswith(SUMMER) or field + SUMMER in step.values  # The list's season is unknown.
        return field in _LOOSE or is_seasonal or change.new is None


def _is_in_the_list(field: str, step: Step) -> bool:
    if step.action == "added" and field in ("product_id", "name"):
        return False
    is_identity = field in (LISTED, "product_id")
    if is_identity and step.table in THRESHOLD_TABLES:
        return field == "product_id"
    return is_identity or column_in_list(field.removesuffix(SUMMER), step.table) is not None
