"""The checks of a row's cells: whether they hang together, fit the stored spec, and are plausible."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from notifier.specs.gate.case import Doubt, GatedRow, grade, is_fragment, old_key
from notifier.specs.plausible import Rarity
from notifier.specs.tables import NUMBERS, Kind
from notifier.specs.values import squash
from notifier.specs.vocabulary.companies import other_names
from notifier.specs.wording import field_label

_MAY_BE_BLANK = (Kind.TEXT, Kind.PERIOD, Kind.TIME)
_CODES = (Kind.GROUP, Kind.MARKET, Kind.CURRENCY)
_TERMS = (Kind.MONTHS, Kind.YEARS)
_ROUND = (Kind.TICK, Kind.PERIOD, *_TERMS, *_CODES)
"""No corporate action makes these odd."""
_ADJUSTED_SIZES = ("1010", "1050", "5010", "5050")
"""Likelier a size of 1000 or 5000 after a corporate action than two sizes."""
_LONGEST_RECUT = 16
_LONGEST_HALF = 32


def _labels(fields: Iterable[str]) -> str:
    return ", ".join(map(field_label, fields))


# Whether the cells hang together, whatever is stored


def unreadable_cells(gated: GatedRow) -> Iterator[Doubt]:
    """Doubts the cells beside unreadable ones. The damage may have left a neighbour readable, and wrong."""
    unreadable = _unreadable_fields(gated)
    if len(unreadable) > 1:
        yield Doubt(
            f"Several cells cannot be read ({_labels(unreadable)}), so the others are not sure either."
        )
    elif unreadable:
        suspects = [field for field in _new_next_to(gated, unreadable[0]) if _is_suspect(gated, field)]
        if suspects:
            yield Doubt(
                f"The {field_label(unreadable[0])} cannot be read, and part of it may have run into the "
                f"{_labels(suspects)}."
            )


def _unreadable_fields(gated: GatedRow) -> list[str]:
    """The columns, other than ID and free text, that cannot be read."""
    row, unreadable = gated.row, []
    for field in row.unclear:
        column = gated.table.column_of(field)
        if column is None or field == "product_id" or gated.kind(field) is Kind.TEXT:
            continue
        # Where marks are lost, an edited cell has several readings as a matter of course.
        has_a_reading = field in row.values or field in row.fused or row.candidates.get(field)
        if not (row.marks_lost and has_a_reading):
            unreadable.append(column.field)
    return list(dict.fromkeys(unreadable))


def _new_next_to(gated: GatedRow, field: str) -> list[str]:
    """The fields in and beside a column that would bring something new into the store."""
    order = [column.field for column in gated.table.columns]
    place = order.index(field)
    new_fields = set(gated.news)
    if not gated.stored:
        new_fields.add("product_id")
    return [other for other in order[max(place - 1, 0) : place + 2] if other in new_fields]


def _is_suspect(gated: GatedRow, field: str) -> bool:
    if field == "product_id":
        return len(gated.row.product_id or "") < 4
    return field in gated.mismatches or grade(gated.kind(field), gated.news[field]) > Rarity.USUAL


def emptied_cells(gated: GatedRow) -> Iterator[Doubt]:
    """Doubts a struck value with no new one. No share is without a size or a currency, so that was missed.

    A block size can be dropped. What is struck is then the stored one.
    """
    row, emptied = gated.row, []
    stated = {"product_id", *row.values, *row.unclear, *row.fused}
    for column in gated.table.columns:
        if column.field not in row.before or column.field in stated or column.kind in _MAY_BE_BLANK:
            continue
        if not column.optional or column.field in gated.mismatches:
            emptied.append(column.field)
    if emptied:
        yield Doubt(f"The {_labels(emptied)} is struck, and no new value was found.")


# Whether they fit the stored spec. A mismatch that a missed amendment would explain passes. One that has the
# shape of a misreading does not.


def shifted_cells(gated: GatedRow) -> Iterator[Doubt]:
    """Doubts stored values under the next column's heading, or one cut in two by a column's edge."""
    if not gated.mismatches:
        return
    order = [column.field for column in gated.table.columns if column.field in gated.stored]
    slipped = _shifted_fields(gated, order)
    for left, right in pairwise(order):
        if _is_cut(gated, left, right):
            slipped.update((left, right))
    if slipped:
        fields = [field for field in order if field in slipped]
        yield Doubt(f"The stored values seem to have slipped between columns: {_labels(fields)}.")


def _shifted_fields(gated: GatedRow, order: list[str]) -> set[str]:
    """The fields between which a stored value has moved, leaving its cell empty or to another."""
    row, shifts = gated.row, []
    for left, right in pairwise(order):
        for origin, target in ((left, right), (right, left)):
            if gated.mismatches.get(target) == gated.stored[origin]:
                shifts.append((origin, target))

    targets = {target for _, target in shifts}
    shifted: set[str] = set()
    for origin, target in shifts:
        is_stated = origin in gated.old or origin in row.fused or origin in row.unclear
        is_left_empty = not is_stated and (row.table, origin) in gated.context.columns
        if origin in targets or is_left_empty:
            shifted.update((origin, target))
    return shifted


def _is_cut(gated: GatedRow, left: str, right: str) -> bool:
    """Whether the end of the left cell's stored value is printed in the right cell."""
    if left not in gated.mismatches or right not in gated.old:
        return False
    printed = gated.old[left] + gated.old[right]
    return printed in (gated.stored[left], gated.stored[left] + gated.stored[right])


def misread_cells(gated: GatedRow) -> Iterator[Doubt]:
    """Doubts a value that looks like the stored one glued to another, or garbled."""
    row = gated.row
    if row.mark == "removed":
        return
    # Where marks are lost, glued cells are the rule, and are settled one by one.
    if not row.marks_lost:
        for field, value in (gated.news | _unclear_numbers(gated)).items():
            if doubt := _glued(gated, field, value):
                yield doubt
    for field, value in gated.mismatches.items():
        if gated.kind(field) is not Kind.TEXT and (doubt := _garbled(gated, field, value)):
            yield doubt


def _unclear_numbers(gated: GatedRow) -> dict[str, str]:
    """The best readings of unclear numbers. Each is a review anyway, but must not propose a glued value."""
    row = gated.row
    return {
        field: value
        for field, value in row.values.items()
        if field in row.unclear and gated.kind(field) in NUMBERS
    }


def _glued(gated: GatedRow, field: str, value: str) -> Doubt | None:
    """Doubts a new value such as 5075, where the old one is 50."""
    old = gated.stored.get(field) or gated.row.before.get(field)
    others = _beside(gated.kind(field), value, old) if old else []
    if not others or gated.is_typed_over(field):
        return None
    reason = f"The {field_label(field)} {value} looks like the old {old} glued to {' or '.join(others)}."
    return Doubt(reason, field, (*others, value))


def _beside(kind: Kind, text: str, stored: str) -> list[str]:
    """The values that, glued to the stored one, explain `text` better than it explains itself."""
    rests = dict.fromkeys((text.removeprefix(stored), text.removesuffix(stored)))
    return [rest for rest in rests if rest != text and _is_likelier(kind, rest, text)]


def _is_likelier(kind: Kind, rest: str, whole: str) -> bool:
    rest_grade, whole_grade = grade(kind, rest), grade(kind, whole)
    if whole_grade is Rarity.USUAL:
        # 150 is a fair step from 50. 1250 is none from 1.
        return rest_grade is Rarity.USUAL and len(rest) > 2 and rest.isdecimal()
    # 110 is hardly 1 and 10, but 1050 may well be 10 and 50.
    return rest_grade < min(whole_grade, Rarity.UNHEARD_OF) and (len(rest) > 1 or whole_grade > Rarity.ODD)


def _garbled(gated: GatedRow, field: str, value: str) -> Doubt | None:
    """Doubts a struck or unmarked value that should be the stored one, and looks like its misreading."""
    kind, stored, label = gated.kind(field), gated.stored[field], field_label(field)
    if field in gated.row.before:
        # With marks on the wrong digits, the new value is as doubtful as the old.
        if kind in NUMBERS and (_beside(kind, value, stored) or _is_remnant(kind, value, stored, Rarity.ODD)):
            reason = f"The struck {label} {value} looks like a misreading of the stored {stored}."
            return Doubt(reason, field, (gated.new[field],) if field in gated.new else ())
    elif _is_remnant(kind, value, stored, Rarity.USUAL):
        reason = f"The {label} {value} is not marked, and looks like a misreading of the stored {stored}."
        return Doubt(reason, field, (stored, value))
    return None


def _is_remnant(kind: Kind, value: str, stored: str, fair: Rarity) -> bool:
    """Whether a value rarer than `fair` is the stored one with digits lost or gained, or a letter wrong."""
    if grade(kind, value) <= max(fair, grade(kind, stored)):
        return False
    if kind in NUMBERS:
        has_gained_one = len(value) == len(stored) + 1 and is_fragment(stored, value)
        return has_gained_one or is_fragment(value, stored)
    wrong_letters = [read for read, true in zip(value, stored, strict=False) if read != true]
    return kind in _CODES and grade(kind, value) > Rarity.ODD and len(wrong_letters) == 1


def misread_name(gated: GatedRow) -> Iterator[Doubt]:
    """Doubts a name that is the stored one with a part lost or gained, as a name that wraps can be."""
    row, name = gated.row, gated.mismatches.get("name")
    if not name or row.mark == "removed":
        return
    stored = gated.stored["name"]
    if squash(name) == squash(stored):
        return
    flaw = _flaw_of_name(gated, name, stored)
    others = [] if flaw or row.marks_lost else other_names(name, stored)
    if others:
        flaw = f"looks like the stored “{stored}” glued to another"
    if flaw and "name" in row.before:
        yield Doubt(f"The struck name “{name}” {flaw}.")
    elif flaw:
        yield Doubt(f"The name “{name}” {flaw}.", "name", (*others, stored, name))


def _flaw_of_name(gated: GatedRow, name: str, stored: str) -> str | None:
    """What is wrong with a name that differs from the stored one, as the end of a sentence."""
    letters, stored_letters = squash(name), squash(stored)
    if letters in stored_letters:
        return f"is only a part of the stored “{stored}”"
    extra = letters.replace(stored_letters, "", 1)
    for neighbour in gated.neighbours:
        spec = gated.context.stored(old_key(neighbour)) or {}
        their_stored = squash(spec.get("name", ""))
        their_printed = squash(neighbour.before.get("name") or neighbour.values.get("name", ""))
        has_lost_words = their_stored not in (their_printed, stored_letters)
        if has_lost_words and (their_stored.startswith(extra) or their_stored.endswith(extra)):
            return f"holds words of the row of {neighbour.product_id or 'another product'}"
    if extra in (squash(gated.row.product_id or ""), squash(gated.old.get("group_id", ""))):
        return "holds another cell of its row"
    return None


# Whether the new values are of a sort that Eurex sets. A rare value alone is no doubt, since sizes are
# adjusted and new markets come. It takes a likelier reading, or a second oddity.


def miscut_values(gated: GatedRow) -> Iterator[Doubt]:
    """Doubts two numbers that are parted in the wrong place: block sizes of 1 and 5175 are 15 and 175."""
    if gated.row.marks_lost:
        return
    numbers = [column.field for column in gated.table.columns if column.kind in NUMBERS]
    new_and_unmarked = gated.news.keys() - gated.row.before.keys()
    for left, right in pairwise(numbers):
        if left in new_and_unmarked and right in new_and_unmarked:
            yield from _recut(gated, left, right)


def _recut(gated: GatedRow, left: str, right: str) -> Iterator[Doubt]:
    """Doubts two neighbouring values that are rare, if their digits can be parted into two usual ones."""
    left_kind, right_kind = gated.kind(left), gated.kind(right)
    left_value, right_value = gated.news[left], gated.news[right]
    oddness = grade(left_kind, left_value) + grade(right_kind, right_value)
    # The second of two block sizes is seldom far above the first.
    is_lopsided = left_kind is right_kind and len(right_value) > len(left_value) + 1
    if oddness < (1 if is_lopsided else 2):
        return
    digits = (left_value + right_value)[:_LONGEST_RECUT]
    if pairs := _usual_halves(digits, left_kind, right_kind):
        first, second = pairs[0]
        reason = f"{left_value} and {right_value} may be {first} and {second}, parted in the wrong place."
        yield Doubt(reason, left, (first, left_value))
        yield Doubt(reason, right, (second, right_value))


def _usual_halves(text: str, first_kind: Kind, second_kind: Kind) -> list[tuple[str, str]]:
    """The pairs of usual values that print as `text` when nothing parts them."""
    pairs = []
    for cut in range(1, min(len(text), _LONGEST_HALF)):
        first, second = text[:cut], text[cut:]
        if grade(first_kind, first) is Rarity.USUAL and grade(second_kind, second) is Rarity.USUAL:
            pairs.append((first, second))
    return pairs


def implausible_values(gated: GatedRow) -> Iterator[Doubt]:
    """Doubts a rare value that has a likelier reading, and a row with several rare values."""
    rare = {}
    for field, value in gated.news.items():
        # Where marks are lost, a cell beside its stored value is settled on its own.
        is_settled_later = gated.row.marks_lost and field in gated.stored
        if grade(gated.kind(field), value) > Rarity.ODD and not is_settled_later:
            rare[field] = value
    for field, value in rare.items():
        if gated.kind(field) in NUMBERS and (doubt := _implausible_number(gated, field, value)):
            yield doubt
    unexplained = [
        field for field in rare if not gated.is_typed_over(field) and gated.kind(field) is not Kind.SIZE
    ]
    if len(unexplained) > 1 and any(gated.kind(field) in _ROUND for field in unexplained):
        values = ", ".join(f"{field_label(field)} {rare[field]}" for field in unexplained)
        yield Doubt(f"Several values are unheard of in their columns: {values}.")


def _implausible_number(gated: GatedRow, field: str, value: str) -> Doubt | None:
    """Doubts a rare number that may be two, may end in a note's sign, or is out of all range."""
    kind, cell = gated.kind(field), f"The {field_label(field)} {value}"
    is_impossible = grade(kind, value) is Rarity.IMPOSSIBLE

    pairs = [pair for pair in _usual_halves(value, kind, kind) if is_impossible or min(map(len, pair)) > 1]
    if pairs and not (kind is Kind.SIZE and value in _ADJUSTED_SIZES):
        first, second = pairs[0]
        return Doubt(f"{cell} looks like {first} and {second} glued together.", field, (second, first, value))

    stem, last_digit = value[:-1], value[-1]
    if last_digit in gated.context.note_numbers and grade(kind, stem) is Rarity.USUAL:
        return Doubt(f"{cell} may be {stem} with the sign of note {last_digit}.", field, (stem, value))

    is_endless_term = kind in _TERMS and len(value) > 2 and not gated.is_typed_over(field)
    if is_impossible or is_endless_term:
        return Doubt(f"{cell} is beyond what Eurex sets.", field, (value,))
    return None
