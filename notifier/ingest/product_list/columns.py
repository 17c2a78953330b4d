"""A printed list as products. What it does not say, or not legibly, stays as the list before had it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from pydantic import BaseModel

from notifier.reading.spreadsheet.daily_list import PrintedList
from notifier.specs.product_list.table import NAMED_ONLY_FIELDS, PRODUCT_LIST, Products
from notifier.specs.tables import LISTED, Column
from notifier.specs.values import squash

LAST_ROWS = 5
"""So many of a list's last products are looked for in the next."""
_AGREEING = 0.9
_NEVER_EMPTY = {"name", "product_type", "product_isin", "currency", "contract_size", "tick_size"}
"""Every contract has these, so a cell that turns empty is a fault of the file."""
_NOTE_CELLS = 2
"""A line with no more cells than these, and no product's ID, is a note such as a total."""


class Layout(BaseModel):
    """What one list leaves for the reading of the next."""

    headings: dict[str, str] = {}
    """All that this list or an earlier one had: as printed, by their squashed form."""
    aliases: dict[str, str] = {}
    """The heading under which a renamed column is found."""
    fields: list[str] = []
    """Those that this list or an earlier one had."""
    lacking: list[str] = []
    """Of those, the ones that this list lacks."""
    unread: dict[str, list[str]] = {}
    """By product or line, the fields that could not be read."""
    last_rows: list[str] = []
    ends_in_whole_line: bool | None = None
    """None for a workbook, and for a list of an earlier release."""

    @property
    def unread_terms(self) -> dict[str, list[str]]:
        """`unread` without the fields that only some ask for, which are worth no review."""
        terms = {
            product_id: [field for field in fields if field not in NAMED_ONLY_FIELDS]
            for product_id, fields in self.unread.items()
        }
        return {product_id: fields for product_id, fields in terms.items() if fields}

    @property
    def has_unused_columns(self) -> bool:
        """Whether the file has columns of the table that the release which read it did not keep."""
        unused = (column for column in PRODUCT_LIST.columns if column.field not in self.fields)
        return any(set(map(squash, column.headings)) <= self.headings.keys() for column in unused)


@dataclass(frozen=True)
class ListContent:
    """A list as it is compared and stored. `lines` says where each product stands in the file."""

    products: Products
    layout: Layout
    lines: Mapping[str, tuple[int, int]]


def content_of(printed: PrintedList, before: Products, earlier: Layout) -> ListContent:
    """The products of a printed list. `before` and `earlier` are the products and layout of the last."""
    aliases = {old: new for old, new in earlier.aliases.items() if old not in printed.places}
    aliases |= dict(_renamed(printed, before, earlier, aliases))
    read = {c.field: cells for c in PRODUCT_LIST.columns if (cells := _read(printed, c, aliases)) is not None}
    for field in _NEVER_EMPTY & read.keys():
        read[field] = {
            product_id: v
            for product_id, v in read[field].items()
            if v or field not in before.get(product_id, ())
        }
    products = {
        product_id: _values(product_id, read, before.get(product_id, {})) for product_id in printed.rows
    }
    unread = {
        product_id: fields
        for product_id in products
        if (fields := [f for f in read if product_id not in read[f]])
    }
    damaged = list(_damaged(printed, before))
    layout = Layout(
        headings=earlier.headings | printed.headings,
        aliases=aliases,
        fields=[field for field in PRODUCT_LIST.fields if field in read or field in earlier.fields],
        lacking=[field for field in earlier.fields if field not in read],
        unread=unread | {product_id: [LISTED] for product_id in damaged},
        last_rows=list(printed.rows)[-LAST_ROWS:],
        ends_in_whole_line=printed.ends_in_whole_line,
    )
    return ListContent(
        products | {product_id: dict(before[product_id]) for product_id in damaged if product_id in before},
        layout,
        printed.lines,
    )


def _read(printed: PrintedList, column: Column, aliases: Mapping[str, str]) -> dict[str, str | None] | None:
    keys = [aliases.get(key, key) for key in map(squash, column.headings)]
    return printed.column(column.kind, keys) if all(key in printed.places for key in keys) else None


def _values(
    product_id: str, read: Mapping[str, Mapping[str, str | None]], old: Mapping[str, str]
) -> dict[str, str]:
    values = (
        (f, read[f][product_id] if product_id in read.get(f, ()) else old.get(f)) for f in PRODUCT_LIST.fields
    )
    return {field: value for field, value in values if value is not None}


def _renamed(
    printed: PrintedList, before: Products, earlier: Layout, aliases: Mapping[str, str]
) -> Iterator[tuple[str, str]]:
    """A heading that is gone has been renamed if just one new column holds its values."""
    new = [key for key in printed.places if key not in earlier.headings]
    for column in PRODUCT_LIST.columns:
        gone = [key for key in map(squash, column.headings) if aliases.get(key, key) not in printed.places]
        if len(gone) == 1 and column.field in earlier.fields:
            tried = {key: _read(printed, column, {**aliases, gone[0]: key}) or {} for key in new}
            fitting = [key for key, values in tried.items() if _agrees(column.field, values, before)]
            if len(fitting) == 1:
                yield gone[0], fitting[0]


def _agrees(field: str, values: Mapping[str, str | None], before: Products) -> bool:
    pairs = [
        (before[product_id].get(field), value) for product_id, value in values.items() if product_id in before
    ]
    filled = [old == new for old, new in pairs if old or new]
    return bool(filled) and sum(filled) >= _AGREEING * len(filled)


def _damaged(printed: PrintedList, before: Products) -> Iterator[str]:
    """The product that each damaged row stands for, as far as it shows. Such a product has not left."""
    missing = {product_id: values for product_id, values in before.items() if product_id not in printed.rows}
    place = printed.places["productid"]
    for line, cells in printed.damaged:
        words = {cell.replace('"', "") for cell in cells}
        named = [product_id for product_id in missing if product_id in words]
        named = named or [
            product_id for product_id, values in missing.items() if values.get("product_isin") in words
        ]
        if named:
            yield from named
        elif sum(map(bool, cells)) > _NOTE_CELLS:
            yield "".join(filter(str.isprintable, "".join(cells[place : place + 1])))[:20] or f"line {line}"
