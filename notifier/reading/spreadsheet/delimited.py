"""A CSV file's cells, whatever its separator and whatever stands above its headings."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from notifier.errors import InputError
from notifier.reading.spreadsheet.grid import ROWS_ABOVE, Grid, IsHeading, mark_of_cells

_SEPARATORS = ",;\t|"
_LINES_OF_A_ROW = 10
"""A row whose quoted cells have line breaks is looked for in so many lines."""
_LONGEST_HEADER = 20000

_Row = tuple[tuple[int, int], list[str]]
"""The first and last line, and the cells."""


def read_delimited(text: str, name: str, is_heading: IsHeading, *, stray_quotes: bool = False) -> list[Grid]:
    """One grid, or none if no row is the row of headings.

    With `stray_quotes`, a quotation mark that encloses no cell stays in its cell. Otherwise it is an error.
    """
    header_line = find_header(text, is_heading)
    if not header_line:
        return []
    separator, header, above = header_line
    if stray_quotes:
        printed = _rows_line_by_line(text, separator, above, len(header))
    else:
        printed = _rows(text, separator, above, name)
    rows = [(lines, cells) for lines, cells in printed if any(cells)]
    if rows and len(rows[-1][1]) < len(header) and not text.endswith("\n"):
        (_, last), cells = rows[-1]
        raise InputError(f"{name} is truncated: line {last} ends after {len(cells)} of {len(header)} cells.")
    mark = mark_of_cells((cell for _, cells in rows for cell in cells), "," if separator == ";" else ".")
    return [Grid(name, header, above, rows, mark, ends_in_line_break=text.endswith("\n"))]


def find_header(text: str, is_heading: IsHeading) -> tuple[str, list[str], int] | None:
    """The separator, the headings and their line."""
    printed = (
        (number, line) for number, line in enumerate(io.StringIO(text), 1) if line.strip(f"{_SEPARATORS} \n")
    )
    for number, line in islice(printed, ROWS_ABOVE):
        for separator in sorted(_SEPARATORS, key=line.count, reverse=True):
            header = line[:_LONGEST_HEADER].rstrip("\n")
            cells = _as_csv(header, separator) or _split_at_every(header, separator)
            if is_heading(cells):
                return separator, cells, number
    return None


def _rows(text: str, separator: str, above: int, name: str) -> Iterator[_Row]:
    body = _without_padding("".join(islice(io.StringIO(text), above, None)), separator)
    # Strict, or an unclosed quotation mark swallows the rest of the file.
    reader = csv.reader(io.StringIO(body), delimiter=separator, skipinitialspace=True, strict=True)
    first = above + 1
    try:
        for cells in reader:
            yield (first, above + reader.line_num), [cell.strip() for cell in cells]
            first = above + reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{name}, line {first}: the file is truncated or not valid CSV ({error}).") from None


def _rows_line_by_line(text: str, separator: str, above: int, width: int) -> Iterator[_Row]:
    """The rows, such that no quotation mark reaches into another row."""
    lines = text.split("\n")
    first = above
    while first < len(lines):
        cells, line_count = _row_at(lines[first : first + _LINES_OF_A_ROW], separator, width)
        yield (first + 1, first + line_count), cells
        first += line_count


def _row_at(lines: list[str], separator: str, width: int) -> tuple[list[str], int]:
    """The cells of the row that begins with the first of these lines, and how many lines it takes."""
    if '"' not in lines[0]:
        return [cell.strip() for cell in lines[0].split(separator)], 1
    cells = _as_csv(lines[0], separator)
    if cells is not None and len(cells) == width:
        return cells, 1
    literal = _split_at_every(lines[0], separator)
    if cells is not None:
        return literal if len(literal) == width else cells, 1
    for line_count in range(2, len(lines) + 1):
        takes_in_a_whole_row = any(line.count(separator) + 1 >= width for line in lines[1:line_count])
        if takes_in_a_whole_row:
            break
        joined = _as_csv("\n".join(lines[:line_count]), separator)
        if joined is not None and len(joined) == width:
            return joined, line_count
    return literal, 1


def _as_csv(row: str, separator: str) -> list[str] | None:
    """The cells of one row. None if it is not valid CSV."""
    reader = csv.reader(
        [_without_padding(row, separator)], delimiter=separator, skipinitialspace=True, strict=True
    )
    try:
        return [cell.strip() for cell in next(reader)]
    except csv.Error:
        return None


def _split_at_every(line: str, separator: str) -> list[str]:
    """The cells of a line in which quotation marks protect no separator."""
    cells = (cell.strip() for cell in line.split(separator))
    return [quoted[1] if (quoted := re.fullmatch('"(.*)"', cell)) else cell for cell in cells]


def _without_padding(text: str, separator: str) -> str:
    """The text without spaces after a closing quotation mark, which strict CSV forbids."""
    return re.sub(rf'("[^"]*")(?:[ \xa0]++(?=[{separator}\n]|$))?', r"\1", text)
