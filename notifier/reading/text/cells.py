"""How one document's cells are read: glued or not, damaged or not."""

import re
from dataclasses import dataclass, field

from notifier.reading.layout.glued import UNREADABLE, CellReading, read_unmarked_cell
from notifier.reading.text.damage import read_damaged
from notifier.specs.plausible import Rarity, rarity
from notifier.specs.tables import Column, Kind, Table
from notifier.specs.values import read_cell

_SOME_NUMBER = 4.0
"""The cost of digits that have no reading, in a column of numbers."""
_CODES = (Kind.TEXT, Kind.PRODUCT_ID, Kind.GROUP, Kind.MARKET, Kind.CURRENCY)
_NO_VALUE = re.compile(r"[-–—]{1,3}|n[/.] ?a\.?", re.IGNORECASE)
_NUMBER = re.compile(r"\(?\d[\d.,() -]*")
_TIMES = re.compile(r"\d\d?:\d[\d:. –-]*")


@dataclass
class CellReader:
    is_amendment: bool
    is_scanned: bool
    _known: dict[tuple[str, str, Kind, str], CellReading] = field(default_factory=dict)

    def read(self, table: Table, column: Column, text: str) -> CellReading:
        """What the text gives as a cell of this column.

        The result is shared between equal cells, and must not be changed.
        """
        key = (table.key, column.field, column.kind, text)
        if key not in self._known:
            self._known[key] = self._read(table, column, text)
        return self._known[key]

    def _read(self, table: Table, column: Column, text: str) -> CellReading:
        if column.kind not in _CODES and _NO_VALUE.fullmatch(text):
            return CellReading(cost=1)
        if self.is_scanned:
            reading = read_damaged(lambda cell: self._read_sound(table, column, cell), column, text)
        else:
            reading = self._read_sound(table, column, text)
        says_nothing = not (reading.values or reading.fused or reading.unclear)
        if says_nothing and column.kind is not Kind.TEXT:
            reading = CellReading(unclear=[column.field], cost=UNREADABLE)
        if reading.cost >= UNREADABLE and _has_shape(column.kind, text):
            reading.cost = _SOME_NUMBER
        is_older_period = column.kind is Kind.PERIOD and "_until" in column.field
        return _ends(reading) if is_older_period else reading

    def _read_sound(self, table: Table, column: Column, text: str) -> CellReading:
        reading = read_unmarked_cell(table, column, text)
        if self.is_amendment or not (reading.fused or reading.unclear):
            return reading
        # Nothing is glued in a consolidated edition, so what reads as one value is one.
        values = read_cell(column, text) or {}
        if values and (
            column.kind is Kind.TEXT or rarity(column.kind, values[column.field]) < Rarity.IMPOSSIBLE
        ):
            return CellReading(values, cost=reading.cost)
        halves = {name: list(pair) for name, pair in reading.fused.items()}
        return CellReading(
            reading.values, {}, [*reading.unclear, *halves], reading.candidates | halves, reading.cost
        )


def _has_shape(kind: Kind, text: str) -> bool:
    if kind in (Kind.TIME, Kind.PERIOD):
        is_period = "-" in text or "–" in text
        return _TIMES.fullmatch(text) is not None and is_period == (kind is Kind.PERIOD)
    return kind not in _CODES and _NUMBER.fullmatch(text) is not None


def _ends(reading: CellReading) -> CellReading:
    """Of a post-trading period only the end is a field."""
    ends = CellReading(unclear=reading.unclear, cost=reading.cost)
    for name, periods in (
        *reading.fused.items(),
        *((name, (value,)) for name, value in reading.values.items()),
    ):
        first, last = periods[0][-5:], periods[-1][-5:]
        ends |= CellReading({name: first}) if first == last else CellReading(fused={name: (first, last)})
    return ends
