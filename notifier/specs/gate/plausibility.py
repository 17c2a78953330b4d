"""Whether the values that a row would store are of a sort that Eurex sets.

A rare value alone is no doubt, since sizes are adjusted and new markets come. It takes a likelier reading,
or a second oddity.
"""

from collections.abc import Iterator
from itertools import pairwise

from notifier.specs.gate.doubt import Doubt
from notifier.specs.gate.likeness import grade, halves
from notifier.specs.gate.setting import Case
from notifier.specs.plausible import Rarity
from notifier.specs.tables import NUMBERS, Kind
from notifier.specs.wording import field_label

_ROUND = (Kind.TICK, Kind.MONTHS, Kind.YEARS, Kind.CURRENCY, Kind.GROUP, Kind.MARKET, Kind.PERIOD)
"""No corporate action makes these odd."""
_LONGEST = 16
_ADJUSTED = ("1010", "1050", "5010", "5050")
"""Likelier a size of 1000 or 5000 after a corporate action than two sizes."""


def implausible_values(case: Case) -> Iterator[Doubt]:
    rare = {f: value for f, value in case.news.items() if grade(case.kind(f), value) > Rarity.ODD}
    # Where marks are lost, a cell beside its stored value is settled on its own.
    rare = {f: value for f, value in rare.items() if not (case.row.marks_lost and f in case.stored)}
    for field, value in rare.items():
        if doubt := _likelier(case, field, value):
            yield doubt
    unexplained = [
        field for field in rare if not case.is_typed_over(field) and case.kind(field) is not Kind.SIZE
    ]
    if len(unexplained) > 1 and any(case.kind(field) in _ROUND for field in unexplained):
        values = ", ".join(f"{field_label(field)} {rare[field]}" for field in unexplained)
        yield Doubt(f"Several values are unheard of in their columns: {values}.")


def miscut_values(case: Case) -> Iterator[Doubt]:
    """Block sizes of 1 and 5175 are 15 and 175, with the column's edge in the wrong place."""
    news = {} if case.row.marks_lost else case.news
    numbers = [column.field for column in case.table.columns if column.kind in NUMBERS]
    for left, right in pairwise(numbers):
        if left in news and right in news and not {left, right} & case.row.before.keys():
            yield from _recut(case, left, right)


def _recut(case: Case, left: str, right: str) -> Iterator[Doubt]:
    kinds, values = (case.kind(left), case.kind(right)), (case.news[left], case.news[right])
    grades = list(map(grade, kinds, values))
    # The second of two block sizes is seldom far above the first.
    is_lopsided = kinds[0] is kinds[1] and len(values[1]) > len(values[0]) + 1
    if sum(grades) < (1 if is_lopsided else 2):
        return
    text = "".join(values)[:_LONGEST]
    for first, second in ((text[:cut], text[cut:]) for cut in range(1, len(text))):
        if grade(kinds[0], first) is grade(kinds[1], second) is Rarity.USUAL:
            reason = f"{' and '.join(values)} may be {first} and {second}, parted in the wrong place."
            yield Doubt(reason, left, (first, values[0]))
            yield Doubt(reason, right, (second, values[1]))
            return


def _likelier(case: Case, field: str, value: str) -> Doubt | None:
    kind, cell = case.kind(field), f"The {field_label(field)} {value}"
    impossible = grade(kind, value) is Rarity.IMPOSSIBLE
    if kind not in NUMBERS:
        return None
    pairs = [pair for pair in halves(kind, value) if impossible or min(map(len, pair)) > 1]
    if pairs and not (kind is Kind.SIZE and value in _ADJUSTED):
        first, second = pairs[0]
        return Doubt(f"{cell} looks like {first} and {second} glued together.", field, (second, first, value))
    if value[-1] in case.setting.note_numbers and grade(kind, value[:-1]) is Rarity.USUAL:
        return Doubt(
            f"{cell} may be {value[:-1]} with the sign of note {value[-1]}.", field, (value[:-1], value)
        )
    if impossible or (kind in (Kind.MONTHS, Kind.YEARS) and not case.is_typed_over(field) and len(value) > 2):
        return Doubt(f"{cell} is beyond what Eurex sets.", field, (value,))
    return None
