"""The cheapest way to read a run of words as the cells of one row."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from math import inf
from typing import NamedTuple

from notifier.reading.layout.glued import PHRASES, UNREADABLE, CellReading, unreadable
from notifier.reading.text.cells import CellReader
from notifier.reading.text.layouts import RowLayout, misfit, ticks_descend
from notifier.reading.text.tokens import CUT, SPACED, WRAPPED, TextToken
from notifier.specs.tables import Column, Kind

_MOST_WORDS = 12
_MOST_FAULTS = 2
_GARBLED = 5.0
_MISSING = 5.5
_LEFT_OVER = 3.0
_CLOSE = 0.4
"""Two readings whose costs differ by less are equally good."""
_SHAPES = (
    {Kind.SIZE, Kind.MONTHS, Kind.YEARS, Kind.BLOCK, Kind.TICK, Kind.THRESHOLD},
    {Kind.TIME, Kind.PERIOD},
)


class RowMatch(NamedTuple):
    layout: RowLayout
    cost: float
    start: int
    end: int
    reading: CellReading


class _Path(NamedTuple):
    cost: float
    end: int
    cells: tuple[CellReading, ...]


@dataclass
class Matcher:
    reader: CellReader
    tokens: list[TextToken]
    unfinished: set[int]
    """Tokens after which the row should not end, since bare numbers follow."""

    def best(self, layouts: list[tuple[RowLayout, list[int]]], *, lenient: bool) -> RowMatch | None:
        """The cheapest match, with the fields flagged that an equally good one reads otherwise.

        Each layout comes with the tokens where it may start. `lenient` allows for bad or missing cells.
        """
        matches: list[RowMatch] = []
        bound = inf
        for layout, starts in layouts:
            if layout.cost >= bound:
                break
            search = _RowSearch(self, layout, lenient)
            for match in (match for start in starts for match in search.matches(start)):
                matches.append(match)
                bound = min(bound, match.cost + _CLOSE)
        if not matches:
            return None
        best, *others = sorted(matches, key=lambda match: match.cost)
        rivals = [m.reading for m in others if m.cost < bound and m.layout.table is best.layout.table]
        return best._replace(reading=_against(best.reading, rivals))


@dataclass
class _RowSearch:
    matcher: Matcher
    layout: RowLayout
    lenient: bool
    _paths: dict[tuple[int, int, int], list[_Path]] = field(default_factory=dict)

    def matches(self, start: int) -> Iterator[RowMatch]:
        # A line that is cut inside a word does not end a name.
        splits_word = start > 0 and self.matcher.tokens[start].join == CUT
        for path in self._from(0, start, _MOST_FAULTS if self.lenient else 0):
            reading = _merge(self.layout.columns, path.cells)
            cost = self.layout.cost + path.cost + misfit(self.layout.table, reading.values)
            if splits_word:
                cost += 2
            yield RowMatch(self.layout, cost, start, path.end, reading)

    def _from(self, column: int, at: int, faults: int) -> list[_Path]:
        """The two best readings of the columns from this one on."""
        if column == len(self.layout.columns):
            is_end = at > 0 and self.matcher.tokens[at - 1].ends_line
            cost = _LEFT_OVER if at - 1 in self.matcher.unfinished else 0.0
            return [_Path(cost, at, ())] if is_end else []
        if (column, at, faults) not in self._paths:
            paths = [
                _Path(cost + rest.cost, rest.end, (cell, *rest.cells))
                for cell, cost, end in self._cells(self.layout.columns[column], at)
                if (left := faults - (cell.cost >= UNREADABLE)) >= 0
                for rest in self._from(column + 1, end, left)
            ]
            self._paths[column, at, faults] = sorted(paths, key=lambda path: path.cost)[:2]
        return self._paths[column, at, faults]

    def _cells(self, column: Column, at: int) -> Iterator[tuple[CellReading, float, int]]:
        is_text = column.kind is Kind.TEXT
        text, joins = "", 0.0
        for end, token in enumerate(self.matcher.tokens[at : at + _MOST_WORDS], at + 1):
            if text:
                joins += token.join if not is_text or token.join == inf else 0
                if joins > (WRAPPED if column.kind is Kind.PRODUCT_ID else 2 * SPACED):
                    break
            text = f"{text} {token.text}" if text else token.text
            cell = self.matcher.reader.read(self.layout.table, column, text)
            is_spaced_number = joins >= SPACED and text.replace(" ", "").isdecimal()
            if is_spaced_number and cell.values and not cell.fused:
                cell = cell.doubted()  # "1 50" may be 150, or 1 and then 50.
            if cell.cost < _GARBLED - 1 or (joins < SPACED and column.field not in PHRASES):
                # A garbled word on a new line is more likely the next row's name.
                is_new_line = end > 1 and self.matcher.tokens[at - 1].ends_line
                garbled = UNREADABLE if is_new_line else _GARBLED
                yield cell, joins + (garbled if cell.cost >= UNREADABLE else cell.cost), end
        if self.lenient and not is_text and column.kind is not Kind.PRODUCT_ID:
            yield unreadable(column.field), _MISSING, at


def _merge(columns: tuple[Column, ...], cells: tuple[CellReading, ...]) -> CellReading:
    """Where a number is garbled or missing, those beside it may have slipped into its place."""
    merged = CellReading()
    slipped = _slipped(columns, cells) if any(cell.cost >= UNREADABLE for cell in cells) else ()
    for index, cell in enumerate(cells):
        merged.values.update(cell.values)
        merged.fused.update(cell.fused)
        merged.candidates.update(cell.candidates)
        merged.unclear += cell.doubted().unclear if index in slipped else cell.unclear
    if ticks_descend(merged.values):
        merged |= CellReading(unclear=["tick_below", "tick_above"])
    return merged


def _slipped(columns: tuple[Column, ...], cells: tuple[CellReading, ...]) -> set[int]:
    def alike(index: int, fault: int) -> bool:
        kinds = {columns[index].kind, columns[fault].kind}
        return abs(index - fault) == 1 and any(kinds <= shape for shape in _SHAPES)

    faulty = [index for index, cell in enumerate(cells) if cell.cost >= UNREADABLE]
    return {index for index in range(len(cells)) if any(alike(index, fault) for fault in faulty)}


def _against(best: CellReading, rivals: list[CellReading]) -> CellReading:
    """Flag the fields that an equally good reading has otherwise."""
    for rival in rivals:
        ours, theirs = _fields(best), _fields(rival)
        names = [name for name in ours | theirs if ours.get(name) != theirs.get(name)]
        candidates = {
            name: list(dict.fromkeys((*ours.get(name, ()), *theirs.get(name, ())))) for name in names
        }
        best = CellReading(candidates=candidates) | best | CellReading(unclear=names)
    return best


def _fields(reading: CellReading) -> dict[str, tuple[str, ...]]:
    return {**{name: (value,) for name, value in reading.values.items()}, **reading.fused}
