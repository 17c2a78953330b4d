"""Eurex's `productlist.csv`, as far as its products stand in the annexes' tables."""

import re
from collections import Counter
from collections.abc import Iterator

from notifier.reading.spreadsheet.cells import read_field
from notifier.reading.spreadsheet.sheet import RecordSheet, SheetRecord
from notifier.specs.document import Row
from notifier.specs.plausible import table_of_group
from notifier.specs.product_list.table import PRODUCT_LIST, column_in_list
from notifier.specs.tables import TABLES, Table
from notifier.specs.values import squash

# The annex's bracketed sizes hold for terms over 24 months; the list names the term in a column of its own.
_LONG_SIZES = {"min_block_tes_long": "tes_threshold", "min_block_enlight_long": "enlight_threshold"}
_TWO_YEARS = re.compile(r"24(?:[.,]0+)?")
_NO_SHARES = re.compile(r"\b(?:ETF|ETC|INDEX|FUNDS?)\b", re.IGNORECASE)


def read_product_list(sheet: RecordSheet) -> tuple[list[Row], list[str]]:
    """The rows, and notes on the products that belong to no table."""
    rows: list[Row] = []
    others: Counter[str] = Counter()
    for printed in sheet.records:
        # The list has a zero where a value does not apply.
        record = SheetRecord(
            printed.lines, {key: cell for key, cell in printed.cells.items() if cell.strip("0.,")}
        )
        tables = list(_tables(record))
        rows += [_row(sheet, record, table) for table in tables]
        if not tables:
            others[_cell(record, "product_type") or record.cells.get("producttype") or "no type"] += 1
    notes = [
        f"Skipped {count} product{'s' if count > 1 else ''} of {group[:60]!r}: "
        "no table of the annexes lists them."
        for group, count in others.most_common()
    ]
    return rows, notes


def _tables(record: SheetRecord) -> Iterator[Table]:
    """Those of the annexes' tables in which the product stands."""
    if _NO_SHARES.search(_cell(record, "product_type")):
        return
    kind, group = record.cells.get("producttype", "").upper(), _cell(record, "group_id").upper()
    by_type = {"FSTK": "stock_futures", "OSTK": "stock_options"}.get(kind) if group else None
    key = table_of_group(group) or by_type
    if key is None or (key == "stock_options") != kind.startswith("O"):
        return
    yield TABLES[key]
    if key == "stock_options" and _cell(record, "premium_threshold"):
        yield TABLES["option_two_thresholds" if _cell(record, "premium_threshold_2") else "option_threshold"]


def _row(sheet: RecordSheet, record: SheetRecord, table: Table) -> Row:
    values = {}
    for field in table.fields:
        column = column_in_list(field, table.key)
        is_for_other_terms = field in _LONG_SIZES and not _TWO_YEARS.fullmatch(
            _cell(record, _LONG_SIZES[field])
        )
        if column is None or is_for_other_terms:
            continue
        if value := read_field(sheet, record, column.headings[0], table, field):
            values[field] = value
    product_id = read_field(sheet, record, "PRODUCT_ID", table, "product_id")
    if product_id is None:
        raise sheet.fault(record, "PRODUCT_ID", "must hold a product ID")
    return Row(table.key, product_id, record.place, " ".join([product_id, *values.values()]), values)


def _cell(record: SheetRecord, field: str) -> str:
    """What is printed for one of the list's own fields."""
    column = PRODUCT_LIST.column_of(field)
    return record.cells.get(squash(column.headings[0]), "") if column else ""
