"""The cells of an Excel workbook (.xlsx), as text like that of a CSV file."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from datetime import datetime, time, timedelta
from decimal import Decimal
from typing import Any

import openpyxl

from notifier.errors import InputError
from notifier.reading.office import check_archive, office_format
from notifier.reading.spreadsheet.grid import ROWS_ABOVE, Grid, IsHeading, mark_of_cells

_Rows = dict[int, list[object]]
"""By row number."""

_MOST_CELLS = 3_000_000
_UNCALCULATED = "#UNCALCULATED!"


def read_workbook(data: bytes, name: str, is_heading: IsHeading) -> list[Grid]:
    """A grid for each visible sheet that has a row of headings."""
    sheets = _load(data, name)
    named = {f"{name}, sheet {title}" if len(sheets) > 1 else name: rows for title, rows in sheets.items()}
    return [grid for label, rows in named.items() if (grid := _grid(label, rows, is_heading))]


def all_cells(data: bytes, name: str) -> list[tuple[int, str]]:
    """For a list without headings: each cell with its row's number."""
    rows = (row for sheet in _load(data, name).values() for row in sheet.items())
    return [(number, _text(value, ".")) for number, values in rows for value in values]


def _grid(name: str, rows: _Rows, is_heading: IsHeading) -> Grid | None:
    # A number has no decimal mark of its own, so it gets that of the numbers that were typed as text.
    typed = (value.strip() for values in rows.values() for value in values if isinstance(value, str))
    mark = mark_of_cells(typed, ".")
    texts = [((number, number), [_text(value, mark) for value in values]) for number, values in rows.items()]
    for index, ((number, _), cells) in enumerate(texts[:ROWS_ABOVE]):
        if is_heading(cells):
            return Grid(name, cells, number, texts[index + 1 :], mark, unit="row")
    return None


def _load(data: bytes, name: str) -> dict[str, _Rows]:
    check_archive(data, name)
    if office_format(data) != "xlsx":
        raise InputError(f"{name} is a ZIP archive or an Office file, but no Excel workbook (.xlsx).")
    try:
        sheets = _sheets(data, name, results=True)
        if _has_formulas(data):
            _point_out_uncalculated(sheets, _sheets(data, name, results=False))
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever a damaged part makes it meet.
        raise InputError(f"{name}: the workbook is damaged ({str(error)[:100]}).") from None
    shown = {title: {n: row for n, row in rows.items() if _is_filled(row)} for title, rows in sheets.items()}
    return {title: rows for title, rows in shown.items() if rows}


def _sheets(data: bytes, name: str, *, results: bool) -> dict[str, _Rows]:
    sheets: dict[str, _Rows] = {}
    cells = 0
    # It warns of each feature that it would lose on saving.
    with warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results, keep_links=False)
        with closing(book):
            for sheet in (sheet for sheet in book.worksheets if sheet.sheet_state == "visible"):
                rows = sheets[sheet.title] = {}
                for number, values in enumerate(_values(sheet), 1):
                    if (cells := cells + max(len(values), 1)) > _MOST_CELLS:
                        raise InputError(f"{name}: it has more cells than the limit of {_MOST_CELLS:,}.")
                    if values:
                        rows[number] = values
    return sheets


def _values(sheet: Any) -> Iterator[list[object]]:
    # Some programs declare a sheet smaller than it is, and the rest would be dropped without a word.
    sheet.reset_dimensions()
    for row in sheet.iter_rows():
        # A formula whose result is the empty text has a result all the same.
        yield ["" if cell.value is None and cell.data_type in ("s", "str") else cell.value for cell in row]


def _has_formulas(data: bytes) -> bool:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        sheets = (archive.read(part) for part in archive.namelist() if part.startswith("xl/worksheets/"))
        return any(b"</f>" in xml or b":f>" in xml for xml in sheets)


def _point_out_uncalculated(results: dict[str, _Rows], formulas: dict[str, _Rows]) -> None:
    """A program that writes formulas may store no results. Such a cell must not pass for an empty one."""
    for title, rows in results.items():
        for number, values in rows.items():
            pairs = zip(values, formulas[title][number], strict=True)
            rows[number] = [_UNCALCULATED if value is None and formula else value for value, formula in pairs]


def _is_filled(values: list[object]) -> bool:
    return any(value is not None and str(value).strip() for value in values)


def _text(value: object, decimal_mark: str) -> str:
    match value:
        case None:
            return ""
        case float():
            # Excel shows 15 digits. Those beyond are the noise of binary arithmetic.
            return f"{Decimal(f'{value:.15g}'):f}".replace(".", decimal_mark)
        case datetime():
            return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
        case time():
            return _clock(timedelta(0, value.second, value.microsecond, 0, value.minute, value.hour))
        case timedelta():
            return _clock(value)
    return str(value).strip()


def _clock(since_midnight: timedelta) -> str:
    minutes, seconds = divmod(round(since_midnight.total_seconds()), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
