"""Holds one row against one record."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from notifier.specs.product_list.table import PRODUCT_LIST
from notifier.specs.record import words
from notifier.specs.record.list_forms import as_listed, has_system_size
from notifier.specs.record.model import Certainty, Evidence, Pending, Record, Term
from notifier.specs.tables import LISTED
from notifier.specs.wording import long_date
from notifier.use_cases.check.fields import field_for
from notifier.use_cases.check.headings import ID
from notifier.use_cases.check.report import Status
from notifier.use_cases.check.table import Row
from notifier.use_cases.check.values import Yours

_ONLY_REPLACED = Certainty("baseline", "Eurex's value is known only as the old one of a coming change.")


class Finding(NamedTuple):
    """A cell that is not the record's value, or will not be."""

    status: Status
    field: str
    yours: str
    eurex: str | None
    day: date | None
    """None where it is unknown."""
    certainty: Certainty
    evidence: Evidence
    remark: str | None = None


@dataclass
class Comparison:
    """How a row differs from a record, on its day and later, and what else is to be said of its cells."""

    row: Row
    record: Record
    findings: list[Finding] = field(default_factory=list)
    uncompared: list[str] = field(default_factory=list)
    """The row's fields of which Eurex's value is unknown."""
    other_forms: list[tuple[Yours, Term]] = field(default_factory=list)
    """Cells that are no mistake, although the term has another value."""
    system_size: bool = False
    """The row has the list's size of 1, which is no term."""
    doubted: list[tuple[str, Term]] = field(default_factory=list)
    """By field, the terms that the row agrees with, and that are in doubt."""
    unsettled: list[Pending] = field(default_factory=list)
    """Changes that only a review asks about, and doubtful ones that the row is ready for."""
    foreseen: list[Pending] = field(default_factory=list)
    """Changes that the row names as pending itself."""

    @property
    def wrong_fields(self) -> list[str]:
        return [finding.field for finding in self.findings if finding.status in ("wrong", "gone")]


def compare(row: Row, record: Record) -> Comparison:
    """All that differs. Of a product that is gone, or from the day on which it goes, that is all to say."""
    comparison = Comparison(row, record, unsettled=list(filter(_is_only_proposed, record.pending)))
    _compare_listing(comparison)
    is_gone = record.listing is not None and not record.listed
    if is_gone:
        return comparison
    for yours in row.yours:
        _compare_cell(comparison, yours)
    # Two columns can mean one term.
    comparison.findings = list(dict.fromkeys(comparison.findings))
    ends = [finding.day for finding in comparison.findings if _is_sure_end(finding) and finding.day]
    if ends:
        comparison.findings = [finding for finding in comparison.findings if _matters(finding, min(ends))]
    return comparison


def _is_sure_end(finding: Finding) -> bool:
    return finding.status == "going" and not finding.certainty.doubt


def _matters(finding: Finding, end: date) -> bool:
    return finding.status != "will_be_wrong" or finding.day is None or finding.day < end


def _compare_listing(comparison: Comparison) -> None:
    said = "yes" if comparison.row.is_listed else "no"
    _hold(comparison, Yours(LISTED, said, (said,)), LISTED, comparison.record.listing)


def _compare_cell(comparison: Comparison, yours: Yours) -> None:
    record, cells = comparison.record, comparison.row.cells
    if yours.field == ID:
        _hold(comparison, yours, ID, record.naming)
    elif yours.field == "name":
        if _is_eurexs_name(yours, record):
            _hold(comparison, yours, "name", record.terms.get("name"))
    elif _is_system_size(yours, comparison):
        comparison.system_size = True
    elif name := field_for(yours, cells, record):
        _hold(comparison, yours, name, record.terms.get(name))
    else:
        comparison.uncompared.append(yours.field)


def _is_eurexs_name(yours: Yours, record: Record) -> bool:
    """Teams shorten names. One can be outdated only if Eurex has printed it."""
    term = record.terms.get("name")
    coming = [change.new for change in record.pending if change.field == "name"]
    names = (record.name, *(term.also if term else ()), *record.former_names, *coming)
    return any(map(yours.agrees, names))


def _is_system_size(yours: Yours, comparison: Comparison) -> bool:
    """Whether the cell copies the list's 1.

    Where the rule book's size is known, only a row that also has a value per point does.
    """
    record = comparison.record
    if yours.field != "contract_size" or not yours.agrees("1") or not has_system_size(record.list_row):
        return False
    return "contract_size" not in record.terms or "contract_value" in comparison.row.cells


def _hold(comparison: Comparison, yours: Yours, name: str, term: Term | None) -> None:
    """Holds a cell against a field's value on the day, and against each change to come."""
    announced = _announced(comparison.record, name, term)
    if term:
        _hold_against_term(comparison, yours, name, term, announced)
    elif announced and announced[0].old and name not in (LISTED, ID):
        _hold_against_old_value(comparison, yours, announced)
    elif not announced and name not in (LISTED, ID, "name"):
        comparison.uncompared.append(yours.field)
    for place, change in enumerate(announced):
        if _fits(yours, name, change.new):
            if change.certainty.doubt and not term:
                comparison.unsettled.append(change)
        elif _is_foreseen(change, comparison.row):
            comparison.foreseen.append(change)
        else:
            remark = _right_later(yours, announced[place + 1 :]) or _of_notice(change, comparison.record)
            comparison.findings.append(_finding(yours, name, change, remark))


def _announced(record: Record, name: str, term: Term | None) -> list[Pending]:
    """A field's coming changes, without one that only catches up with the value before it."""
    changes: list[Pending] = []
    value = term.value if term else None
    for change in record.pending:
        if change.field == name and change.new != value and not _is_only_proposed(change):
            changes.append(change)
            value = change.new
    return changes


def _hold_against_term(
    comparison: Comparison, yours: Yours, name: str, term: Term, announced: Sequence[Pending]
) -> None:
    if not any(_fits(yours, name, value) for value in (term.value, *term.also)):
        remark = _right_later(yours, announced) or _why_wrong(yours, term, comparison.record)
        comparison.findings.append(_finding(yours, name, term, remark))
        return
    if term.certainty.doubt:
        comparison.doubted.append((name, term))
    is_the_value = _fits(yours, name, term.value) and yours.has_seconds_of(term.value)
    if not is_the_value and name != "name":
        comparison.other_forms.append((yours, term))


def _hold_against_old_value(comparison: Comparison, yours: Yours, announced: Sequence[Pending]) -> None:
    """Where the record has no value yet, the one that a coming change replaces is all that is known."""
    change = announced[0]
    if change.old and not _fits(yours, change.field, change.old):
        term = Term(change.old, comparison.record.as_of, _ONLY_REPLACED, change.evidence)
        comparison.findings.append(_finding(yours, change.field, term, _right_later(yours, announced)))


def _is_only_proposed(change: Pending) -> bool:
    return change.state == "in_review" and change.evidence.table is None


def _is_foreseen(change: Pending, row: Row) -> bool:
    """Whether the row has the change in its own column of pending ones, as an export of the records does."""
    return words.dated_change_text(change) in row.pending


def _fits(yours: Yours, name: str, value: str | None) -> bool:
    """Whether a cell agrees with a value of the field `name`. The list has only the start of pre-trading."""
    if yours.field == "pre_trading" and name == "pre_trading_from":
        starts = tuple(as_listed(yours.field, reading) for reading in yours.readings)
        return Yours(name, yours.printed, starts).agrees(value)
    return yours.agrees(as_listed(name, value) if yours.field == "pre_trading_from" else value)


def _finding(yours: Yours, name: str, held: Term | Pending, remark: str | None) -> Finding:
    status: Status
    value: str | None
    if isinstance(held, Term):
        status, value, day = "wrong", held.value, held.since
    else:
        status, value, day = "will_be_wrong", held.new, held.effective_date
    if name == LISTED and value != "yes":
        status, value = ("gone" if status == "wrong" else "going"), None
    return Finding(status, name, yours.shown, value, day, held.certainty, held.evidence, remark)


# Remarks


def _right_later(yours: Yours, changes: Sequence[Pending]) -> str | None:
    """A sentence on the change that brings the team's value."""
    change = next((change for change in changes if _fits(yours, change.field, change.new)), None)
    if change is None:
        return None
    day = long_date(change.effective_date) if change.effective_date else "a day that is not known"
    if change.state == "notice":
        return f"A corporate action has announced yours for {day}."
    if change.certainty.doubt:
        return f"Yours is announced for {day}. {change.certainty.doubt}"
    return f"Yours is right from {day}."


def _of_notice(change: Pending, record: Record) -> str | None:
    is_due = change.effective_date is not None and change.effective_date <= record.as_of
    if change.state == "notice" and is_due:
        return "Its day has come, but neither the rule book nor the product list shows it yet."
    return None


def _why_wrong(yours: Yours, term: Term, record: Record) -> str | None:
    if not yours.readings:
        return "Your cell cannot be read as such a value."
    if yours.field == LISTED and not record.listed and record.list_row:
        return "The product list still has it."
    listed = record.list_row.get(yours.field)
    if listed and term.evidence.table != PRODUCT_LIST.key and yours.agrees(listed):
        return "The product list has your value."
    return None
