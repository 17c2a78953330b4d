"""A team's table as rows: which product each is about, and what it holds of it."""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from notifier.errors import InputError
from notifier.reading.spreadsheet.grid import Grid
from notifier.reading.spreadsheet.sheet import read_grids
from notifier.specs.tables import ALLOCATION, LISTED, Kind
from notifier.specs.values import read_single, squash
from notifier.specs.vocabulary.ids import is_isin
from notifier.use_cases.check.headings import ID, ISIN, KEYS, TYPE, is_heading, meaning
from notifier.use_cases.check.layout import tables_in
from notifier.use_cases.check.values import Yours, read_yours

_EMPTY = re.compile(r"[-–—?]*|n[./]? ?a\.?|none|null|nan|k\. ?a\.", re.IGNORECASE)
_EUREX = ("XEUR", "EUREX")
_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
"""Full-width letters and digits. Unicode's own folding would also make 1001 of 100¹."""
_VENUE = "venue"
_LONGEST_CELL = 200
_PENDING = "pending"
_BOOKKEEPING = ("as_of", "doubts", _PENDING, "remarks")
"""Beside `listed`, an export of the records has these columns, which hold no terms."""


@dataclass(frozen=True)
class Row:
    place: str
    """Such as "line 4"."""
    cells: dict[str, str]
    """Those that are not empty, by their meaning."""
    decimal_mark: str
    kinds: tuple[str, ...] = ()
    """What its cells say of the kind of product, such as "Future" and "Index futures"."""
    pending: str = ""
    """The coming changes that it names, if it is from an export of the records."""

    @cached_property
    def yours(self) -> list[Yours]:
        """The cells that are compared with a product's ID and terms."""
        passed_over = (LISTED,) if self.product_id else (LISTED, ID)
        held = ((name, text) for name, text in self.cells.items() if name not in passed_over)
        return [read_yours(name, text, self.decimal_mark) for name, text in held]

    @cached_property
    def product_id(self) -> str | None:
        """Its ID, if that has the form of one of Eurex's."""
        return read_single(Kind.PRODUCT_ID, self.cells.get(ID, "").upper())

    @property
    def is_listed(self) -> bool:
        """A row says that its product is listed, unless it has a cell that says no."""
        return self.cells.get(LISTED, "").lower() != "no"

    @property
    def has_own_key(self) -> bool:
        """Whether something of the team's own stands in place of the ID, such as a running number."""
        return ID in self.cells and not self.product_id and not is_isin(self.cells[ID].upper())

    @property
    def key(self) -> str:
        return next((self.cells[key] for key in (*KEYS, "name") if key in self.cells), "")

    @property
    def is_product_class(self) -> bool:
        """Whether it is a row of Annex E, which has a name in place of an ID."""
        if "name" not in self.cells or not self.cells.keys().isdisjoint(KEYS):
            return False
        has_its_terms = any(field in self.cells for field in ALLOCATION.fields if field != "name")
        return has_its_terms or squash(ALLOCATION.key) in map(squash, self.kinds)


@dataclass
class OwnTable:
    rows: list[Row] = field(default_factory=list)
    columns: dict[str, str] = field(default_factory=dict)
    """The headings that were understood, and as what."""
    unknown_columns: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def read_table(data: bytes, name: str, known_ids: Container[str]) -> OwnTable:
    """The rows of the team's file, and which of its columns are understood. Raises `InputError`."""
    attempts = (read_grids(data, name, test) for test in (_is_wide_heading, is_heading, _names_terms))
    table = OwnTable()
    for sheet in next(filter(None, attempts), ()):
        for grid in tables_in(sheet, known_ids):
            _add(table, grid, known_ids, grid.name.removeprefix(name).lstrip(", "))
    if set(KEYS).isdisjoint(table.columns.values()):
        raise InputError(f"{name} has no row of headings with a column such as Product ID, Symbol or ISIN.")
    if not table.rows:
        raise InputError(f"{name} has no products under its headings.")
    return table


def _is_wide_heading(cells: list[str]) -> bool:
    """A title above the table may be the one word "Product"."""
    return is_heading(cells) and sum(map(bool, cells)) > 1


def _names_terms(cells: list[str]) -> bool:
    """The column of IDs is then known by what it holds."""
    return any(map(meaning, cells)) and sum(map(bool, cells)) > 1


def _add(table: OwnTable, grid: Grid, known_ids: Container[str], sheet: str) -> None:
    rows = [(lines[0], cells) for lines, cells in grid.rows]
    width = max(len(cells) for cells in (grid.header, *(cells for _, cells in rows)))
    columns = [[_cell(cells, index) for _, cells in rows] for index in range(width)]
    meanings = _meanings(grid.header, columns, known_ids)
    passed_over = _BOOKKEEPING if LISTED in meanings.values() else ()
    for index, column in enumerate(columns):
        heading = _heading(grid.header, index)
        if index in meanings:
            table.columns[heading or ""] = meanings[index]
        elif (heading or any(column)) and heading not in passed_over:
            table.unknown_columns.append(heading or f"column {index + 1}")
    table.unknown_columns = list(dict.fromkeys(table.unknown_columns))
    has_pending = _PENDING in passed_over and _PENDING in grid.header
    for line, cells in rows:
        place = ", ".join(filter(None, (sheet, f"{grid.unit} {line}")))
        if grid.unit == "line" and any(cells[len(grid.header) :]):
            raise InputError(
                f"{grid.name}, {place} has more cells than there are headings. "
                "Put quotation marks around a value that contains the separator."
            )
        held = [(name, text) for index, name in meanings.items() if (text := _cell(cells, index))]
        values = {name: text for name, text in held if name != TYPE}
        kinds = tuple(text for name, text in held if name == TYPE)
        pending = _whole_cell(cells, grid.header.index(_PENDING)) if has_pending else ""
        _add_row(table, Row(place, values, grid.decimal_mark, kinds, pending))


def _add_row(table: OwnTable, row: Row) -> None:
    if not row.cells.pop(_VENUE, _EUREX[0]).upper().startswith(_EUREX):
        table.notes.append(f"{row.key} ({row.place}) is of another exchange.")
    elif not row.cells.keys().isdisjoint(KEYS) or row.is_product_class:
        table.rows.append(row)
    elif row.cells or row.kinds:
        table.notes.append(f"There is no product ID or ISIN in {row.place}.")


def _meanings(header: list[str], columns: list[list[str]], known_ids: Container[str]) -> dict[int, str]:
    """What each column holds. Only the kind of product can take several.

    Of several columns that could hold the product ID, the one with most known IDs does.
    """
    said = {index: name for index, heading in enumerate(header) if (name := meaning(heading))}
    said |= {index: LISTED for index, heading in enumerate(header) if squash(heading) == LISTED}
    if set(KEYS).isdisjoint(said.values()):
        unnamed = (index for index in range(len(header)) if index not in said)
        said |= {index: ID for index in unnamed if _holds_keys(columns[index], known_ids)}
    could = [index for index, name in said.items() if name == ID]
    key = max(could, key=lambda i: sum(cell.upper() in known_ids for cell in columns[i]), default=None)
    meanings: dict[int, str] = {}
    for index, name in said.items():
        for by_content in _by_content(name, header[index], [c for c in columns[index] if c], index == key):
            if by_content == TYPE or by_content not in meanings.values():
                meanings[index] = by_content
    return meanings


def _holds_keys(column: list[str], known_ids: Container[str]) -> bool:
    cells = [cell.upper() for cell in column if cell]
    return 2 * sum(cell in known_ids or is_isin(cell) for cell in cells) > len(cells)


def _by_content(name: str, heading: str, cells: list[str], is_key: bool) -> Iterator[str]:
    def most(pattern: str) -> bool:
        return 2 * sum(re.fullmatch(pattern, cell.upper()) is not None for cell in cells) >= len(cells)

    if name == ID and cells and all(is_isin(cell.upper()) for cell in cells):
        yield ISIN
    elif name == ID and not is_key:
        if squash(heading) in ("product", "produkt", "contract", "kontrakt", "instrument"):
            yield "name"
    elif name == LISTED:
        if all(cell.lower() in ("yes", "no") for cell in cells):
            yield name
    elif name == "cash_market" and _is_venue(heading, cells):
        yield _VENUE
    elif heading == name:
        # A field's own key, as the exports have it, means that field whatever the cells hold.
        yield name
    elif name == "cash_market":
        if most(r"[A-Z][A-Z0-9]{3}"):
            yield name
    elif name == "group_id":
        yield name if most(r"[A-Z]{1,2}[0-9]{1,2}") else TYPE
    else:
        yield name


def _is_venue(heading: str, cells: list[str]) -> bool:
    """Whether a column says where the product itself is traded. An export's never does."""
    return heading != "cash_market" and any(cell.upper().startswith(_EUREX) for cell in cells)


def _heading(header: list[str], index: int) -> str:
    return " ".join(header[index].split())[:80] if index < len(header) else ""


def _cell(cells: list[str], index: int) -> str:
    return _whole_cell(cells, index)[:_LONGEST_CELL]


def _whole_cell(cells: list[str], index: int) -> str:
    """Exports write `="0123"` or `'0123` to keep a spreadsheet from making a number of it."""
    text = cells[index].translate(_NARROW) if index < len(cells) else ""
    text = " ".join("".join(c for c in text if c.isprintable() or c.isspace()).split())
    text = re.sub(r'^="(.*)"$', r"\1", text).removeprefix("'")
    return "" if _EMPTY.fullmatch(text) else text
