"""A CSV file or a worksheet as records under their headings."""

from collections import Counter
from dataclasses import dataclass

from notifier.errors import InputError
from notifier.reading.decode import decode_text
from notifier.reading.formats import is_office_container
from notifier.reading.spreadsheet.delimited import read_delimited
from notifier.reading.spreadsheet.grid import Grid, IsHeading
from notifier.specs.document import Place
from notifier.specs.values import squash

_QUOTING_HINT = " Put quotation marks around a value that contains the separator."


@dataclass(frozen=True)
class SheetRecord:
    lines: tuple[int, int]
    cells: dict[str, str]
    """Those that are not empty, by squashed heading."""

    @property
    def place(self) -> Place:
        return Place(1, lines=self.lines)


@dataclass(frozen=True)
class RecordSheet:
    name: str
    headings: dict[str, str]
    """As printed, by their squashed form."""
    records: list[SheetRecord]
    decimal_mark: str
    unit: str = "line"

    def fault(self, record: SheetRecord, column: str, problem: str) -> InputError:
        value = record.cells.get(squash(column))
        cell = f"{value[:60]!r}" if value else "the empty cell"
        heading = self.headings.get(squash(column), column)
        return InputError(f"{self.name}, {self.unit} {record.lines[0]}, column {heading}: {cell} {problem}.")


def read_grids(data: bytes, name: str, is_heading: IsHeading, *, stray_quotes: bool = False) -> list[Grid]:
    """The tables of a CSV file or a workbook that have such headings. The content tells which it is."""
    if is_office_container(data):
        from notifier.reading.spreadsheet.workbook import read_workbook

        return read_workbook(data, name, is_heading)
    return read_delimited(decode_text(data, name), name, is_heading, stray_quotes=stray_quotes)


def read_sheets(data: bytes, name: str, is_heading: IsHeading) -> list[RecordSheet]:
    """The same, where each heading must be unique and each cell stand under one."""
    return [_sheet(grid) for grid in read_grids(data, name, is_heading)]


def _sheet(grid: Grid) -> RecordSheet:
    keys = [squash(heading) for heading in grid.header]
    for key, count in Counter(filter(None, keys)).items():
        if count > 1:
            where = f"{grid.name}, {grid.unit} {grid.header_line}"
            raise InputError(f"{where}: the column {grid.header[keys.index(key)]} appears twice.")
    # Exports that were joined repeat their headings.
    records = [_record(grid, keys, lines, cells) for lines, cells in grid.rows if cells != grid.header]
    headings = {key: heading for key, heading in zip(keys, grid.header, strict=True) if key}
    return RecordSheet(grid.name, headings, records, grid.decimal_mark, grid.unit)


def _record(grid: Grid, keys: list[str], lines: tuple[int, int], cells: list[str]) -> SheetRecord:
    for number, cell in enumerate(cells):
        if cell and not (number < len(keys) and keys[number]):
            hint = _QUOTING_HINT if grid.unit == "line" else ""
            raise InputError(
                f"{grid.name}, {grid.unit} {lines[0]}, column {number + 1}: "
                f"{cell[:60]!r} stands under no heading.{hint}"
            )
    return SheetRecord(lines, {key: cell for key, cell in zip(keys, cells, strict=False) if cell})
