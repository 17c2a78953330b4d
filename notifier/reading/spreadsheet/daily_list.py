"""Eurex's `productlist.csv`, whole. Unlike an import, it is not refused for one bad row or cell."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from operator import itemgetter

from notifier.errors import InputError
from notifier.reading.spreadsheet.grid import Grid
from notifier.reading.spreadsheet.sheet import read_grids
from notifier.specs.tables import NUMBERS, Kind
from notifier.specs.values import squash
from notifier.specs.vocabulary.currencies import OLD_PENCE, currency_code
from notifier.specs.vocabulary.numbers import Measure, in_spreadsheet

_ID = re.compile(r"[A-Z0-9]{1,8}(?:/[0-9])*")
_TIME = re.compile(r"([01]?[0-9]|2[0-4])[:.]([0-5][0-9])(?:[:.]([0-5][0-9]))?")
_NOTHING = ("-", "–", "n/a", "n.a.", "null", "none")
_CONTROL = re.compile(r"[\x00-\x1f\x7f]")
_QUOTED_WORDS = re.compile(r'(?<!\w)"[^"]+"(?!\w)')
_LONGEST = 200
_OWN_HEADINGS = {"producttype", "productgroup", "productname", "productisin"}


@dataclass(frozen=True)
class PrintedList:
    headings: dict[str, str]
    """As printed, by their squashed form."""
    places: dict[str, int]
    rows: dict[str, list[str]]
    """By product ID, in the printed order."""
    damaged: list[tuple[int, list[str]]]
    """Line and cells of the rows that do not fit the headings, have no ID, or contradict another."""
    decimal_mark: str
    lines: dict[str, tuple[int, int]]
    """Where each product stands in a CSV file."""
    ends_in_whole_line: bool | None
    """The last row has all its cells, and a line break. None for a workbook."""

    def column(self, kind: Kind, keys: Sequence[str]) -> dict[str, str | None]:
        """Each product's value under these squashed headings: None if empty, and left out if unreadable."""
        cells = list(
            zip(*(map(itemgetter(self.places[key]), self.rows.values()) for key in keys), strict=True)
        )
        read = {distinct: _value(kind, distinct, self.decimal_mark) for distinct in set(cells)}
        by_product = zip(self.rows, map(read.get, cells), strict=True)
        return {product_id: value or None for product_id, value in by_product if value is not None}


def is_list_heading(cells: list[str], at_least: int = 1) -> bool:
    """Whether these are the headings of Eurex's product list.

    A user's export with the table `product_list` has some of these headings too, and `table`.
    """
    keys = set(map(squash, cells))
    return "productid" in keys and "table" not in keys and len(keys & _OWN_HEADINGS) >= at_least


def read_daily_list(data: bytes, name: str) -> PrintedList:
    grids = read_grids(data, name, is_list_heading, stray_quotes=True)
    if not grids:
        raise InputError(f"{name} has no row of headings with PRODUCT_ID.")
    grid = grids[0]
    keys = [squash(heading) for heading in grid.header]
    places = {key: keys.index(key) for key in keys if key}
    rows, damaged = _sort_out(grid, places)
    if len(rows) <= len(damaged) or not rows:
        raise InputError(f"{name} has {'mostly damaged rows' if damaged else 'headings and no products'}.")
    headings = {key: grid.header[place] for key, place in places.items()}
    column, printed = places["productid"], grid.rows if grid.unit == "line" else []
    lines = {cells[column].upper(): span for span, cells in printed if column < len(cells)}
    _, last_row = grid.rows[-1]
    ends_in_whole_line = grid.ends_in_line_break and len(last_row) >= len(grid.header)
    return PrintedList(headings, places, rows, damaged, grid.decimal_mark, lines, ends_in_whole_line)


def _sort_out(grid: Grid, places: dict[str, int]) -> tuple[dict[str, list[str]], list[tuple[int, list[str]]]]:
    """A row of another width than nearly all others has lost or gained a separator."""
    id_place, naming = places["productid"], [places[key] for key in _OWN_HEADINGS & places.keys()]
    body = [(lines[0], cells) for lines, cells in grid.rows if cells != grid.header]
    width, count = next(iter(Counter(len(cells) for _, cells in body).most_common(1)), (0, 0))
    is_even = grid.unit == "line" and count > len(body) / 2 and width >= len(grid.header)
    rows: dict[str, list[str]] = {}
    damaged, doubled = [], set()
    for line, cells in body:
        row = cells + [""] * (len(grid.header) - len(cells))
        fits = len(cells) == width if is_even else not any(cells[len(grid.header) :])
        is_product = _ID.fullmatch(row[id_place].upper()) and any(row[place] for place in naming)
        if not fits or not is_product:
            damaged.append((line, cells))
        elif rows.setdefault(row[id_place].upper(), row) != row:
            damaged.append((line, cells))
            doubled.add(row[id_place].upper())
    return {product_id: row for product_id, row in rows.items() if product_id not in doubled}, damaged


def _value(kind: Kind, cells: tuple[str, ...], decimal_mark: str) -> str | None:
    """An empty text where there is no value, and None where it cannot be read."""
    texts = [" ".join(cell.split()) for cell in cells]
    if all(not text.strip("0.,") or text.casefold() in _NOTHING for text in texts):
        return ""  # The list has a zero where a value does not apply.
    if kind in (Kind.TIME, Kind.PERIOD):
        return _times(texts)
    if kind in NUMBERS:
        # The list is taken as it is: a count with decimals is no reason to doubt it.
        measure = Measure.UNKNOWN if NUMBERS[kind] is Measure.COUNT else NUMBERS[kind]
        return in_spreadsheet(texts[0], measure, decimal_mark)
    if _CONTROL.search(texts[0]) or len(texts[0]) > _LONGEST or _has_stray_quote(texts[0]):
        return None
    return currency_code(OLD_PENCE) if texts[0] == OLD_PENCE else unicodedata.normalize("NFC", texts[0])


def _has_stray_quote(text: str) -> bool:
    """Whether a quotation mark is other than one of a pair around some words of a name."""
    return '"' in (_QUOTED_WORDS.sub("", text) if " " in text else text)


def _times(texts: list[str]) -> str | None:
    """A time, a period, or a period of which the list gives one end."""
    times = [_time(text) for text in texts if text]
    if not all(times):
        return None
    return "-".join(times) if all(texts) else f"{'from' if texts[0] else 'until'} {times[0]}"


def _time(text: str) -> str:
    time = _TIME.fullmatch(text)
    return f"{int(time[1]):02}:{time[2]}:{time[3] or '00'}".removesuffix(":00") if time else ""
