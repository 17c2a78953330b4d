"""A cell whose marks are lost: one value, an old and a new one glued together, or something doubtful."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from notifier.reading.layout.zones import ZONE, could_be_seasons, split_seasons
from notifier.specs.plausible import Rarity, edits_inside, rarity
from notifier.specs.tables import Column, Kind, Table
from notifier.specs.values import compact, plain_words, read_single
from notifier.specs.vocabulary.companies import glued_names, has_two_legal_forms

UNREADABLE = 6.0
"""The cost of a cell that has no reading."""
_LONGEST = 60
_MOST_CANDIDATES = 6
_FIXED_WIDTH = (Kind.GROUP, Kind.MARKET, Kind.CURRENCY, Kind.TIME, Kind.PERIOD)
_WEEKLY = re.compile(r"[(/]*in[ck]l\.?W?[/)]*", re.IGNORECASE)
_BRACKET = re.compile(r"\(([^()]*)\)")

_SCHEME = r"(?:(?:Price|Preis)[ /-]*)?(?:(?:Time|Zeit)[ -]+Pro[ -]*Rata|Pro[ -]*Rata|Time|Zeit)"
_PATH = (
    r"n[/.] ?a\.?|(?:(?:Dire[ck]t|Syntheti(?:c|sch))(?:e[rs]?)?|Pro[ -]*Rata)"
    r"(?:[ -]*(?:Path|Pfad))?(?:[ -]*Priorit(?:y|ät|at))?"
)
PHRASES = {
    name: re.compile(rf"(?:{phrase})(?: ?/ ?(?:{phrase}))?", re.IGNORECASE)
    for name, phrase in (("allocation_scheme", _SCHEME), ("path_priority", _PATH))
}
"""What the two text columns of Annex E hold, in one language or both."""


@dataclass
class CellReading:
    """The parts of a Row that one cell gives."""

    values: dict[str, str] = field(default_factory=dict)
    fused: dict[str, tuple[str, str]] = field(default_factory=dict)
    unclear: list[str] = field(default_factory=list)
    candidates: dict[str, list[str]] = field(default_factory=dict)
    cost: float = 0
    """How ill the text fits the column: 0 for a usual value, up to UNREADABLE."""

    def __or__(self, other: "CellReading") -> "CellReading":
        return CellReading(
            self.values | other.values,
            self.fused | other.fused,
            list(dict.fromkeys(self.unclear + other.unclear)),
            self.candidates | other.candidates,
            max(self.cost, other.cost),
        )

    def doubted(self, cost: float = 0) -> "CellReading":
        """The same reading, as no more than a best guess."""
        return self | CellReading(unclear=[*self.values, *self.fused], cost=cost)


def read_unmarked_cell(table: Table, column: Column, text: str) -> CellReading:
    """What a cell of an amendment holds, where old and new characters look alike."""
    if column.kind is Kind.TEXT:
        return _read_words(column.field, plain_words(text))
    cell = compact(text)
    if not cell:
        return CellReading()
    if len(cell) > _LONGEST:
        return unreadable(column.field)
    if column.companion in table.fields and column.companion:
        if column.kind is Kind.MONTHS and _WEEKLY.search(cell):
            term = _read_value(column.kind, column.field, _WEEKLY.sub("", cell))
            return term | CellReading({column.companion: "yes"})
        if column.kind is Kind.BLOCK and "(" in cell:
            return _read_bracketed(column.field, column.companion, cell)
    if column.kind in (Kind.TIME, Kind.PERIOD) and ZONE.search(cell):
        return _read_seasons(column, cell)
    reading = _read_value(column.kind, column.field, cell)
    is_seasonal = column.kind is Kind.PERIOD and any(
        could_be_seasons(*pair) for pair in reading.fused.values()
    )
    return reading.doubted() if is_seasonal else reading


def unreadable(name: str) -> CellReading:
    return CellReading(unclear=[name], cost=UNREADABLE)


def _read_words(name: str, words: str) -> CellReading:
    if not words:
        return CellReading()
    if name in PHRASES:
        return _read_phrase(name, words)
    pairs = glued_names(words)
    if len(pairs) == 1:
        return CellReading(fused={name: pairs[0]})
    reading = CellReading({name: words})
    return reading.doubted() if pairs or has_two_legal_forms(words) else reading


def _read_phrase(name: str, words: str) -> CellReading:
    known = PHRASES[name].fullmatch
    if known(words):
        return CellReading({name: words})
    halves = ((words[:cut].strip(), words[cut:].strip()) for cut in range(1, min(len(words), _LONGEST)))
    pairs = {(first, second) for first, second in halves if known(first) and known(second)}
    if len(pairs) == 1:
        return CellReading(fused={name: pairs.pop()}, cost=1)
    return CellReading({name: words}).doubted(UNREADABLE)


def _read_bracketed(name: str, long_name: str, cell: str) -> CellReading:
    """`1000(500)`, with either size or the whole cell printed twice."""
    parts = _BRACKET.split(cell)
    sizes, long_sizes = [part for part in parts[::2] if part], parts[1::2]
    if not parts[0] or not long_sizes:
        return unreadable(name) | unreadable(long_name)
    long = _read_parts(Kind.BLOCK, long_name, long_sizes)
    # With two sizes and one bracket, the bracket may be the part that was struck.
    return _read_parts(Kind.BLOCK, name, sizes) | (long.doubted() if len(sizes) > len(long_sizes) else long)


def _read_parts(kind: Kind, name: str, parts: list[str]) -> CellReading:
    readings = [_read_value(kind, name, part) for part in dict.fromkeys(parts)]
    if len(readings) == 1:
        return readings[0]
    if len(readings) > 2 or not all(reading.values for reading in readings):
        return unreadable(name)
    first, second = readings
    pair = CellReading(fused={name: (first.values[name], second.values[name])}, cost=0.5)
    return pair.doubted(2) if first.unclear or second.unclear else pair


def _read_seasons(column: Column, cell: str) -> CellReading:
    """`01:10 CET 02:10 CEST`, with either time or the whole cell printed twice."""
    winter, summer, unlabelled = split_seasons(cell)
    has_no_field_for_summer = summer and not column.companion
    if not (winter or summer) or has_no_field_for_summer:
        return unreadable(column.field)
    if not winter:
        # Annex C gives all times in CET, so the winter's hours are lost or glued to these.
        return CellReading(unclear=[column.field, column.companion or column.field], cost=3)
    reading = _read_parts(column.kind, column.field, winter + unlabelled)
    if not summer or not column.companion:
        return reading
    # Beside hours for the whole year, the summer's may be the part that was struck.
    in_summer = _read_parts(column.kind, column.companion, summer)
    return reading | (in_summer.doubted() if unlabelled or len(winter) != len(summer) else in_summer)


def _read_value(kind: Kind, name: str, cell: str) -> CellReading:
    single = read_single(kind, cell)
    grade = rarity(kind, single) if single else Rarity.IMPOSSIBLE
    if single and (grade is Rarity.USUAL or kind in _FIXED_WIDTH):
        return CellReading({name: single}, cost=grade)
    pairs = sorted(dict.fromkeys(_pairs(kind, cell)))
    if single and grade is Rarity.ODD:
        rivals = [half for cost, _, pair in pairs if cost == 0 for half in pair]
        reading = CellReading({name: single}, cost=0.5)
        return _among(reading, name, [single, *rivals]) if rivals else reading
    printed = (
        CellReading({name: single}, cost=3) if single and grade < Rarity.IMPOSSIBLE else unreadable(name)
    )
    candidates = [half for cost, _, pair in pairs if cost <= pairs[0][0] + 1 for half in pair]
    best = [(inside, pair) for cost, inside, pair in pairs if cost == pairs[0][0]]
    if len({frozenset(pair) for _, pair in best}) != 1:
        cost = min(printed.cost, 3) if best else printed.cost
        return _among(CellReading(printed.values, cost=cost), name, [*printed.values.values(), *candidates])
    inside, pair = best[0]
    reading = CellReading(fused={name: pair}, cost=1 + pairs[0][0] / 2)
    # Where values differ in length, an edit inside the word leaves no sure sign.
    if kind in _FIXED_WIDTH:
        is_sure = not inside or kind is not Kind.MARKET or pairs[0][0] <= 1
    else:
        is_sure = not inside and pairs[0][0] <= (kind is not Kind.SIZE)
    if is_sure:
        return reading
    guess = CellReading(printed.values, cost=reading.cost) if printed.values else reading
    return _among(guess, name, [*printed.values.values(), *candidates])


def _pairs(kind: Kind, cell: str) -> Iterator[tuple[int, bool, tuple[str, str]]]:
    """Each reading as two plausible values: its cost, whether the edit is inside the word, and the pair."""
    halves = ((read_single(kind, cell[:cut]), read_single(kind, cell[cut:])) for cut in range(1, len(cell)))
    whole = [(first, second) for first, second in halves if first and second]
    # Any two IDs may share a part, and a long cell has too many such readings to mean anything.
    is_short = len(cell) <= (23 if kind is Kind.PERIOD else 7 if kind in (Kind.BLOCK, Kind.SIZE) else 10)
    inner = edits_inside(kind, cell) if is_short and kind is not Kind.PRODUCT_ID else []
    for inside, readings in ((False, whole), (True, inner)):
        for first, second in readings:
            grades = rarity(kind, first), rarity(kind, second)
            if max(grades) <= (Rarity.USUAL if inside and kind is Kind.GROUP else Rarity.ODD):
                yield sum(grades) + inside + (first == second), inside, (first, second)


def _among(reading: CellReading, name: str, candidates: list[str]) -> CellReading:
    listed = list(dict.fromkeys(candidates))[:_MOST_CANDIDATES]
    return reading | CellReading(unclear=[name], candidates={name: listed} if listed else {})
