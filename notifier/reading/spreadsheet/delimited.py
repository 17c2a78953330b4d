"""A CSV file's cells, whatever its separator and whatever stands above its headings."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from notifier.errors import InputError
from notifier.reading.spreadsheet.grid import ROWS_ABOVE, Grid, IsHeading, mark_of_cells

_SEPARATORS = ",;\t|"


def read_delimited(text: str, name: str, is_heading: IsHeading) -> list[Grid]:
    """One grid, or none if no row is the row of headings."""
    header_line = find_header(text, is_heading)
    if not header_line:
        return []
    separator, header, above = header_line
    rows = [(lines, cells) for lines, cells in _rows(text, separator, above, name) if any(cells)]
    if rows and len(rows[-1][1]) < len(header) and not text.endswith("\n"):
        (_, last), cells = rows[-1]
        raise InputError(f"{name} is truncated: line {last} ends after {len(cells)} of {len(header)} cells.")
    mark = mark_of_cells((cell for _, cells in rows for cell in cells), "," if separator == ";" else ".")
    return [Grid(name, header, above, rows, mark)]


def find_header(text: str, is_heading: IsHeading) -> tuple[str, list[str], int] | None:
    """The separator, the headings and their line."""
    printed = (
        (number, line) for number, line in enumerate(io.StringIO(text), 1) if line.strip(f"{_SEPARATORS} \n")
    )
    for number, line in islice(printed, ROWS_ABOVE):
        for separator in sorted(_SEPARATORS, key=line.count, reverse=True):
            split = next(csv.reader([line[:20000]], delimiter=separator, skipinitialspace=True))
            if is_heading(cells := [cell.strip() for cell in split]):
                return separator, cells, number
    return None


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
