"""A CSV file as records under their headings, whatever its separator and whatever stands above them."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from notifier.errors import InputError
from notifier.specs.document import Place
from notifier.specs.values import squash

_SEPARATORS = ",;\t|"
_ROWS_ABOVE = 50
_FRACTION = re.compile(r"0?([.,])\d+")


@dataclass(frozen=True)
class Record:
    lines: tuple[int, int]
    cells: dict[str, str]
    """Those that are not empty, by squashed heading."""

    @property
    def place(self) -> Place:
        return Place(1, lines=self.lines)


@dataclass(frozen=True)
class Sheet:
    name: str
    headings: dict[str, str]
    """As printed, by their squashed form."""
    records: list[Record]
    decimal_mark: str

    def fault(self, record: Record, column: str, problem: str) -> InputError:
        value = record.cells.get(squash(column))
        cell = f"{value[:60]!r}" if value else "the empty cell"
        heading = self.headings.get(squash(column), column)
        return InputError(f"{self.name}, line {record.lines[0]}, column {heading}: {cell} {problem}.")


def read_sheet(text: str, name: str) -> Sheet:
    separator, header, above = _find_header(text, name)
    keys = [squash(heading) for heading in header]
    for key, count in Counter(filter(None, keys)).items():
        if count > 1:
            raise InputError(f"{name}, line {above}: the column {header[keys.index(key)]} appears twice.")
    rows = [(lines, cells) for lines, cells in _rows(text, separator, above, name) if any(cells)]
    if rows and len(rows[-1][1]) < len(keys) and not text.endswith("\n"):
        raise InputError(
            f"{name} is truncated: line {rows[-1][0][1]} ends after {len(rows[-1][1])} of {len(keys)} cells."
        )
    # Exports that were joined repeat their headings.
    records = [_record(name, keys, lines, cells) for lines, cells in rows if cells != header]
    marks = {
        found[1]
        for record in records
        for cell in record.cells.values()
        if (found := _FRACTION.fullmatch(cell))
    }
    mark = marks.pop() if len(marks) == 1 else "," if separator == ";" else "."
    return Sheet(
        name, {key: heading for key, heading in zip(keys, header, strict=True) if key}, records, mark
    )


def _find_header(text: str, name: str) -> tuple[str, list[str], int]:
    """The separator, the headings and their line."""
    printed = (
        (number, line) for number, line in enumerate(io.StringIO(text), 1) if line.strip(f"{_SEPARATORS} \n")
    )
    for number, line in islice(printed, _ROWS_ABOVE):
        for separator in _SEPARATORS:
            cells = [
                cell.strip()
                for cell in next(csv.reader([line[:20000]], delimiter=separator, skipinitialspace=True))
            ]
            keys = set(map(squash, cells))
            if keys >= {"productid", "producttype"} or ("table" in keys and keys & {"productid", "name"}):
                return separator, cells, number
    raise InputError(
        f"{name} has no heading row with the columns table and product_id, and is not Eurex's product list."
    )


def _rows(text: str, separator: str, above: int, name: str) -> Iterator[tuple[tuple[int, int], list[str]]]:
    # Strict, or an unclosed quotation mark swallows the rest of the file. That forbids padding after one.
    body = "".join(islice(io.StringIO(text), above, None))
    body = re.sub(rf'("[^"]*")(?:[ \xa0]++(?=[{separator}\n]|$))?', r"\1", body)
    reader = csv.reader(io.StringIO(body), delimiter=separator, skipinitialspace=True, strict=True)
    first = above + 1
    try:
        for cells in reader:
            yield (first, above + reader.line_num), [cell.strip() for cell in cells]
            first = above + reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{name}, line {first}: the file is truncated or not valid CSV ({error}).") from None


def _record(name: str, keys: list[str], lines: tuple[int, int], cells: list[str]) -> Record:
    for number, cell in enumerate(cells):
        if cell and not (number < len(keys) and keys[number]):
            raise InputError(
                f"{name}, line {lines[0]}, column {number + 1}: {cell[:60]!r} stands under no heading. "
                "Put quotation marks around a value that contains the separator."
            )
    return Record(lines, {key: cell for key, cell in zip(keys, cells, strict=False) if cell})
