"""What one cell says, given the stored value."""

from dataclasses import dataclass, replace

from notifier.specs.compare.situation import Situation
from notifier.specs.document import Row
from notifier.specs.events import Basis
from notifier.specs.history import Fact
from notifier.specs.plausible import Rarity, inner_edits, other_halves, rarity
from notifier.specs.tables import TABLES, Kind
from notifier.specs.values import read_single, same_value, squash
from notifier.specs.wording import field_label, long_date


@dataclass(frozen=True)
class Printed:
    """The cell changes nothing."""

    value: str | None


@dataclass(frozen=True)
class Changed:
    old: str | None
    new: str | None
    basis: Basis
    caveat: str | None = None


@dataclass(frozen=True)
class Unsettled:
    reason: str
    candidates: list[str]


Verdict = Printed | Changed | Unsettled


def judge(row: Row, field: str, fact: Fact | None, situation: Situation) -> Verdict:
    if field in row.unclear:
        return _damaged(row, field, fact, situation)
    if field in row.fused:
        halves = row.fused[field]
        return _with_rivals(row, field, "".join(halves), _glued(field, halves, fact, situation))
    printed = row.values.get(field)
    if field in row.before and not same_value(field, row.before[field], printed):
        return Changed(row.before[field], printed, "redline")
    if fact is None:
        return Printed(printed)
    if same_value(field, fact.value, printed):
        return Printed(fact.value)
    if row.marks_lost and printed and fact.value and (verdict := _maybe_glued(row, printed, fact, situation)):
        return verdict
    return _differing(printed, fact, situation)


def _differing(printed: str | None, fact: Fact, situation: Situation) -> Verdict:
    since = fact.since.effective_date
    concurrent = situation.dated and (since == situation.day or since > situation.today)
    if concurrent and fact.decided and same_value(fact.field, fact.previous, printed):
        reason = (
            f"The {field_label(fact.field)} is still printed as {printed or 'none'}, although another "
            f"amendment changes it to {fact.value or 'none'} on {long_date(since)}."
        )
        return Unsettled(reason, [value for value in (fact.value, printed) if value])
    return Changed(fact.value, printed, "stored")


def _maybe_glued(row: Row, printed: str, fact: Fact, situation: Situation) -> Verdict | None:
    """A cell that could be one value, as far as the reader can tell without the stored one."""
    field, stored = fact.field, fact.value or ""
    if field == "name" and squash(printed) == squash(stored):
        return Printed(stored)  # Extraction loses accents and points.
    others = other_halves(row.table, field, printed, stored)
    whole = _rarity(row, field, printed)
    if len(others) == 1 and (whole is None or whole > (_rarity(row, field, others[0]) or 0)):
        return _with_rivals(row, field, printed, _glued(field, (stored, others[0]), fact, situation))
    if others := others or inner_edits(row.table, field, printed, stored):
        reason = f"The {field_label(field)} {printed} may be one value, or the stored {stored} and a new one."
        return Unsettled(reason, [*others, printed])
    return None


def _rarity(row: Row, field: str, value: str) -> Rarity | None:
    """None for free text."""
    column = TABLES[row.table].column_of(field)
    if column is None or column.kind is Kind.TEXT:
        return None
    return rarity(column.kind, value) if read_single(column.kind, value) else Rarity.IMPOSSIBLE


def _glued(field: str, halves: tuple[str, str], fact: Fact | None, situation: Situation) -> Verdict:
    if same_value(field, *halves):
        return _unedited(halves[0], fact, situation)
    cell = f"The {field_label(field)} is printed as two values"
    if fact is None or fact.value is None:
        return Unsettled(f"{cell}, and no stored value tells which is new.", list(halves))
    others = [half for half in halves if not same_value(field, half, fact.value)]
    if len(others) != 1:
        return Unsettled(f"{cell}, and neither is the stored {fact.value}.", list(halves))
    other, since = others[0], fact.since
    reverses = same_value(field, fact.previous, other)
    # Taking "the other half" twice would undo the change. So ask whether the stored value is the new one.
    if since.effective_date == situation.day:
        if reverses or since.origin == "review" or (fact.decided and fact.previous is None):
            return Changed(other, fact.value, "text")
        if since.origin == "consolidated" and situation.dated:
            return Unsettled(f"{cell}, and the stored {fact.value} is from the very same day.", list(halves))
    elif reverses and not situation.dated:
        reason = (
            f"{cell}. With no date, this may repeat or undo the change of {long_date(since.effective_date)}."
        )
        return Unsettled(reason, list(halves))
    return Changed(fact.value, other, "text")


def _with_rivals(row: Row, field: str, printed: str, verdict: Verdict) -> Verdict:
    """Two whole values can look like an edit of some digits: `5100` is also 100 with its 1 replaced by 5.

    Replacing one digit is common, so that goes to review. Anything else is rare, and is noted.
    """
    if not isinstance(verdict, Changed) or not verdict.old or not verdict.new:
        return verdict
    rivals = [other for other in inner_edits(row.table, field, printed, verdict.old) if other != verdict.new]
    cell = f"The {field_label(field)} is printed as {printed}"
    if rivals and len(verdict.new) == 1:
        return Unsettled(
            f"{cell}: a new value beside {verdict.old}, or one edited digit.", [verdict.new, *rivals]
        )
    caveat = f"{cell}, with its marks lost. If only some digits were edited, it is {' or '.join(rivals)}."
    return replace(verdict, caveat=caveat) if rivals else verdict


def _unedited(value: str, fact: Fact | None, situation: Situation) -> Verdict:
    if fact is None or same_value(fact.field, fact.value, value):
        return Printed(value)
    return _differing(value, fact, situation)


def _damaged(row: Row, field: str, fact: Fact | None, situation: Situation) -> Verdict:
    printed, stored = row.values.get(field), fact.value if fact else None
    best = [printed] if printed else row.fused.get(field, ())
    readings = list(dict.fromkeys([*row.candidates.get(field, ()), *best]))
    edited = field in row.before or field in row.fused
    if readings and not edited and all(same_value(field, reading, stored) for reading in readings):
        return Printed(stored)
    cell = "".join(best)
    # The stored value can settle a cell with several readings, but not one that OCR has damaged.
    verbatim = field == "name" or cell in row.text.replace(",", ".").split()
    if fact and stored and row.marks_lost and verbatim and cell != stored:
        verdict = _maybe_glued(row, cell, fact, situation)
        if isinstance(verdict, Printed | Changed):
            return verdict
    return Unsettled(f"The {field_label(field)} cannot be read with certainty.", readings)
