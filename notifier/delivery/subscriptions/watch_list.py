"""Product IDs or ISINs from a file: a plain list, or a spreadsheet's column."""

import csv
import re
from pathlib import Path

from notifier.delivery.filters import IDENTIFIER
from notifier.errors import InputError
from notifier.reading.decode import decode_text
from notifier.reading.formats import is_office_container
from notifier.specs.values import squash
from notifier.specs.vocabulary.ids import is_isin

_HEADINGS = (
    *("productid", "productids", "produktid", "produktkennung", "product", "products"),
    *("isin", "isins", "underlyingisin", "shareisin", "productisin"),
)
_BYTES = 20_000_000
_TITLE_LINES = 10


def read_watch_list(path: Path) -> list[str]:
    data = _content(path)
    cells = _workbook_cells(data, str(path)) if is_office_container(data) else _text_cells(data, str(path))
    found = [(n, word.strip("\"'").upper()) for n, cell in cells for word in re.split(r"[,;\t]", cell)]
    ids = [(n, word) for n, cell in found for word in _ids_in(cell.strip().strip("\"'"))]
    for number, word in ids:
        if not IDENTIFIER.fullmatch(word):
            hint = "List one ID or ISIN a line, or head their column product_id or isin."
            raise InputError(f"{path}, line {number}: {word[:40]!r} is not a product ID. {hint}")
    if not ids:
        raise InputError(f"{path} lists no product ID.")
    return list(dict.fromkeys(word for _, word in ids))


def _content(path: Path) -> bytes:
    try:
        with path.expanduser().open("rb") as file:
            data = file.read(_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from None
    if len(data) > _BYTES:
        raise InputError(f"{path} is over {_BYTES // 1_000_000} MB, too large for a watch list.")
    return data


def _text_cells(data: bytes, name: str) -> list[tuple[int, str]]:
    lines = decode_text(data, name).split("\n")
    try:
        return _column(lines) or [(n, line.partition("#")[0]) for n, line in enumerate(lines, 1)]
    except csv.Error as error:
        raise InputError(f"{name} is not readable as CSV: {error}.") from None


def _workbook_cells(data: bytes, name: str) -> list[tuple[int, str]]:
    from notifier.reading.spreadsheet.workbook import all_cells, read_workbook

    grids = read_workbook(data, name, lambda cells: _id_column(cells) is not None)
    cells = [] if grids else all_cells(data, name)
    for grid in grids:
        column = _id_column(grid.header) or 0
        cells += [(n, row[column]) for (n, _), row in grid.rows if len(row) > column]
    # "#N/A" stands where an ID should, and is no comment.
    return [(n, re.sub(r"#(?![A-Z]).*", "", cell)) for n, cell in cells if squash(cell) not in _HEADINGS]


def _id_column(cells: list[str]) -> int | None:
    headings = [squash(cell) for cell in cells]
    return next((headings.index(heading) for heading in _HEADINGS if heading in headings), None)


def _ids_in(cell: str) -> list[str]:
    """Several IDs may share a line. Longer words are a title or a name, and must not pass as IDs."""
    words = cell.split()
    return words if all(len(word.partition("/")[0]) <= 4 or is_isin(word) for word in words) else [cell]


def _column(lines: list[str]) -> list[tuple[int, str]]:
    """The cells under a heading that means product ID or ISIN, with their line numbers."""
    for start, line in enumerate(lines[:_TITLE_LINES], 1):
        delimiter = max(",;\t|", key=line.count)
        headings = [squash(cell) for cell in next(csv.reader([line], delimiter=delimiter), [])]
        known = [headings.index(heading) for heading in _HEADINGS if heading in headings]
        if known and not line.startswith("#"):
            rows = enumerate(csv.reader(lines[start:], delimiter=delimiter), start + 1)
            cells = [(n, _first_filled(row, known).partition("#")[0]) for n, row in rows]
            return [(start, ""), *(cell for cell in cells if squash(cell[1]) not in _HEADINGS)]
    return []


def _first_filled(row: list[str], columns: list[int]) -> str:
    return next((row[column] for column in columns if column < len(row) and row[column].strip()), "")
