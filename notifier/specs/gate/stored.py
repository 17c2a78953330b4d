"""Whether a row fits its stored spec.

A mismatch that a missed amendment would explain passes. One that has the shape of a misreading does not.
"""

from collections.abc import Iterator
from itertools import pairwise

from notifier.specs.gate.coherence import labels
from notifier.specs.gate.doubt import Doubt
from notifier.specs.gate.likeness import beside, grade, is_fragment
from notifier.specs.gate.setting import Case, old_key
from notifier.specs.plausible import Rarity
from notifier.specs.tables import NUMBERS, Kind
from notifier.specs.values import squash
from notifier.specs.vocabulary.companies import other_names
from notifier.specs.wording import field_label


def shifted_cells(case: Case) -> Iterator[Doubt]:
    """Stored values under the next column's heading, or one cut in two by a column's edge."""
    wrong, stored = case.mismatches, case.stored
    if not wrong:
        return
    order = [column.field for column in case.table.columns if column.field in stored]
    pairs = list(pairwise(order))
    moved = [(to, of) for pair in pairs for to, of in (pair, pair[::-1]) if wrong.get(to) == stored[of]]
    # The cell that a value came from then holds another's, or nothing.
    arrived = {to for to, _ in moved}
    shifted = [f for to, of in moved if _has_left(case, to, of, arrived) for f in (to, of)]
    cut = [f for left, right in pairs if _is_cut(case, left, right) for f in (left, right)]
    if fields := [field for field in order if field in shifted or field in cut]:
        yield Doubt(f"The stored values seem to have slipped between columns: {labels(fields)}.")


def _has_left(case: Case, to: str, of: str, arrived: set[str]) -> bool:
    row = case.row
    stated = of in case.old or of in row.fused or of in row.unclear
    return to != of and (of in arrived or (not stated and (row.table, of) in case.setting.columns))


def _is_cut(case: Case, left: str, right: str) -> bool:
    if left not in case.mismatches or right not in case.old:
        return False
    printed = case.old[left] + case.old[right]
    return printed in (case.stored[left], case.stored[left] + case.stored[right])


def misread_cells(case: Case) -> Iterator[Doubt]:
    if case.row.mark == "removed":
        return
    # A cell that the reader is unsure of is a review anyway, but its proposal must not be the glued value.
    unsure = {f: v for f, v in case.row.values.items() if f in case.row.unclear and case.kind(f) in NUMBERS}
    for field, value in (case.news | unsure).items():
        stored = case.stored.get(field) or case.row.before.get(field)
        # Where marks are lost, glued cells are the rule, and are settled one by one.
        if stored and not case.row.marks_lost and (doubt := _glued(case, field, value, stored)):
            yield doubt
    for field, value in case.mismatches.items():
        if case.kind(field) is not Kind.TEXT and (doubt := _garbled(case, field, value)):
            yield doubt


def _glued(case: Case, field: str, value: str, stored: str) -> Doubt | None:
    others = beside(case.kind(field), value, stored)
    if not others or case.is_typed_over(field):
        return None
    reason = f"The {field_label(field)} {value} looks like the old {stored} glued to {' or '.join(others)}."
    return Doubt(reason, field, (*others, value))


def _garbled(case: Case, field: str, value: str) -> Doubt | None:
    """`value` is struck or unmarked, and should be the stored one."""
    kind, stored, label = case.kind(field), case.stored[field], field_label(field)
    if field in case.row.before:
        # With marks on the wrong digits, the new value is as doubtful as the old.
        if kind in NUMBERS and (beside(kind, value, stored) or _is_remnant(kind, value, stored, Rarity.ODD)):
            reason = f"The struck {label} {value} looks like a misreading of the stored {stored}."
            return Doubt(reason, field, (case.new[field],) if field in case.new else ())
    elif _is_remnant(kind, value, stored, Rarity.USUAL):
        reason = f"The {label} {value} is not marked, and looks like a misreading of the stored {stored}."
        return Doubt(reason, field, (stored, value))
    return None


def _is_remnant(kind: Kind, value: str, stored: str, fair: Rarity) -> bool:
    """A value rarer than `fair` that is the stored one with characters dropped, or a code with one wrong."""
    if grade(kind, value) <= max(fair, grade(kind, stored)):
        return False
    if kind in NUMBERS:
        return is_fragment(value, stored) or (len(value) == len(stored) + 1 and is_fragment(stored, value))
    is_code = kind in (Kind.GROUP, Kind.MARKET, Kind.CURRENCY) and grade(kind, value) > Rarity.ODD
    return is_code and sum(a != b for a, b in zip(value, stored, strict=False)) == 1


def misread_name(case: Case) -> Iterator[Doubt]:
    """A name that wraps can lose a line to the row above or below, or gain one."""
    row, name = case.row, case.mismatches.get("name")
    if not name or row.mark == "removed":
        return
    stored = case.stored["name"]
    if squash(name) == squash(stored):
        return
    flaw = _flaw_of_name(case, name, stored)
    others = [] if flaw or row.marks_lost else other_names(name, stored)
    if others:
        flaw = f"looks like the stored “{stored}” glued to another"
    if flaw and "name" in row.before:
        yield Doubt(f"The struck name “{name}” {flaw}.")
    elif flaw:
        yield Doubt(f"The name “{name}” {flaw}.", "name", (*others, stored, name))


def _flaw_of_name(case: Case, name: str, stored: str) -> str | None:
    letters, own = squash(name), squash(stored)
    if letters in own:
        return f"is only a part of the stored “{stored}”"
    extra = letters.replace(own, "", 1)
    for other in case.neighbours:
        theirs = squash((case.setting.stored(old_key(other)) or {}).get("name", ""))
        lost = theirs != squash(other.before.get("name") or other.values.get("name", ""))
        if lost and theirs != own and (theirs.startswith(extra) or theirs.endswith(extra)):
            return f"holds words of the row of {other.product_id or 'another product'}"
    if extra in (squash(case.row.product_id or ""), squash(case.old.get("group_id", ""))):
        return "holds another cell of its row"
    return None
