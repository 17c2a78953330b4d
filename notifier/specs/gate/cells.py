"""What a cell says whose marks are lost or whose print is damaged, given the value that held until then."""

from dataclasses import dataclass

from notifier.specs.document import Row
from notifier.specs.plausible import Rarity, inner_edits, other_halves, rarity
from notifier.specs.tables import TABLES, Kind
from notifier.specs.values import read_single, same_value, squash
from notifier.specs.wording import field_label


@dataclass(frozen=True, slots=True)
class Printed:
    """The cell holds one value."""

    value: str | None


@dataclass(frozen=True, slots=True)
class Glued:
    """The cell holds the stored value and this new one."""

    new: str


@dataclass(frozen=True, slots=True)
class Unsettled:
    """The cell has several readings, or none."""

    reason: str
    candidates: list[str]


Verdict = Printed | Glued | Unsettled


def judge(row: Row, field: str, stored: str | None) -> Verdict:
    """What a row's cell says, where `stored` held until then."""
    if field in row.unclear:
        return _damaged(row, field, stored)
    if field in row.fused:
        return _glued(row, field, row.fused[field], "".join(row.fused[field]), stored)
    printed = row.values.get(field)
    may_hide_an_edit = row.marks_lost and not same_value(field, stored, printed)
    if printed and stored and may_hide_an_edit:
        return _maybe_glued(row, field, printed, stored) or Printed(printed)
    return Printed(printed)


def _maybe_glued(row: Row, field: str, printed: str, stored: str) -> Verdict | None:
    """The verdict on a cell that was read as one value, if the stored one shows that it may be two."""
    if field == "name" and squash(printed) == squash(stored):
        return Printed(stored)  # Extraction loses accents and points.
    others = other_halves(row.table, field, printed, stored)
    whole = _rarity(row, field, printed)
    if len(others) == 1 and (whole is None or whole > (_rarity(row, field, others[0]) or 0)):
        return _glued(row, field, (stored, others[0]), printed, stored)
    if others := others or inner_edits(row.table, field, printed, stored):
        reason = f"The {field_label(field)} {printed} may be one value, or the stored {stored} and a new one."
        return Unsettled(reason, [*others, printed])
    return None


def _rarity(row: Row, field: str, value: str) -> Rarity | None:
    """How rare a value is in its column. None for free text."""
    column = TABLES[row.table].column_of(field)
    if column is None or column.kind is Kind.TEXT:
        return None
    return rarity(column.kind, value) if read_single(column.kind, value) else Rarity.IMPOSSIBLE


def _glued(row: Row, field: str, halves: tuple[str, str], printed: str, stored: str | None) -> Verdict:
    """The verdict on a cell with two values: the one that is not stored is new."""
    if same_value(field, *halves):
        return Printed(halves[0])
    cell = f"The {field_label(field)} is printed as"
    if stored is None:
        return Unsettled(f"{cell} two values, and no stored value tells which is new.", list(halves))
    others = [half for half in halves if not same_value(field, half, stored)]
    if len(others) != 1:
        return Unsettled(f"{cell} two values, and neither is the stored {stored}.", list(halves))
    # Two whole values can look like an edit of some digits: 10050 is also 100 with 00 replaced by 50.
    if rivals := [other for other in inner_edits(row.table, field, printed, stored) if other != others[0]]:
        reason = f"{cell} {printed}: a new value beside {stored}, or an edit of some of its digits."
        return Unsettled(reason, [others[0], *rivals])
    return Glued(others[0])


def _damaged(row: Row, field: str, stored: str | None) -> Verdict:
    """The verdict on an unclear cell, which only the stored value can settle."""
    printed = row.values.get(field)
    best = [printed] if printed else row.fused.get(field, ())
    readings = list(dict.fromkeys([*row.candidates.get(field, ()), *best]))
    edited = field in row.before or field in row.fused
    if readings and not edited and all(same_value(field, reading, stored) for reading in readings):
        return Printed(stored)
    cell = "".join(best)
    # The stored value can settle a cell with several readings, but not one that OCR has damaged.
    is_verbatim = field == "name" or cell in row.text.replace(",", ".").split()
    may_be_glued = row.marks_lost and is_verbatim and cell != stored
    if stored and may_be_glued:
        verdict = _maybe_glued(row, field, cell, stored)
        if isinstance(verdict, Printed | Glued):
            return verdict
    return Unsettled(f"The {field_label(field)} cannot be read with certainty.", readings)
