"""Eurex's `productlist.csv`, as far as its products stand in the annexes' tables."""

import re
from collections import Counter
from collections.abc import Iterator

from notifier.reading.spreadsheet.cells import read_field
from notifier.reading.spreadsheet.sheet import Record, Sheet
from notifier.specs.document import Row
from notifier.specs.plausible import table_of_group
from notifier.specs.tables import TABLES, Table

_HEADINGS = {
    "name": "PRODUCT_NAME",
    "group_id": "GROUP_ID",
    "cash_market": "CASH_MARKET_ID",
    "contract_size": "CONTRACT_SIZE",
    "tick_size": "MIN_PRICE_CHANGE",
    "currency": "CURRENCY",
    "min_block": "BLOCK_TRADE_MINIMUM_SIZE",
    "min_block_tes": "BLOCK_TRADE_MINIMUM_SIZE",
    "min_block_enlight": "BLOCK_TRADE_MINIMUM_SIZE_ENLIGHT",
    "tick_below": "MIN_PRICE_CHANGE",
    "premium_threshold": "PREMIUM_THRESHOLD_I",
    "tick_between": "MIN_PRICE_CHANGE_ABOVE_THRESHOLD",
    "premium_threshold_2": "PREMIUM_THRESHOLD_II",
}
# The annex's bracketed sizes hold for terms over 24 months; the list names the term in a column of its own.
_LONG_SIZES = {
    "min_block_tes_long": ("BLOCK_TRADE_MINIMUM_SIZE_ABOVE_TES_THRESHOLD", "testhreshold"),
    "min_block_enlight_long": ("BLOCK_TRADE_MINIMUM_SIZE_ABOVE_ENLIGHT_THRESHOLD", "enlightthreshold"),
}
_NO_SHARES = re.compile(r"\b(?:ETF|ETC|INDEX|FUNDS?)\b", re.IGNORECASE)


def read_product_list(sheet: Sheet) -> tuple[list[Row], list[str]]:
    """The rows, and notes on the products that belong to no table."""
    rows: list[Row] = []
    others: Counter[str] = Counter()
    for printed in sheet.records:
        # The list has a zero where a value does not apply.
        record = Record(
            printed.lines, {key: cell for key, cell in printed.cells.items() if cell.strip("0.,")}
        )
        tables = list(_tables(record))
        rows += [_row(sheet, record, table) for table in tables]
        if not tables:
            others[record.cells.get("productgroup") or record.cells.get("producttype") or "no type"] += 1
    notes = [
        f"Skipped {count} product{'s' * (count > 1)} of {group[:60]!r}: no table of the annexes lists them."
        for group, count in others.most_common()
    ]
    return rows, notes


def _tables(record: Record) -> Iterator[Table]:
    cells = record.cells
    kind = cells.get("producttype", "").upper()
    if _NO_SHARES.search(cells.get("productgroup", "")):
        return
    by_type = {"FSTK": "stock_futures", "OSTK": "stock_options"}.get(kind) if "groupid" in cells else None
    key = table_of_group(cells.get("groupid", "").upper()) or by_type
    if key is None or (key == "stock_options") != kind.startswith("O"):
        return
    yield TABLES[key]
    if key == "stock_options" and "premiumthresholdi" in cells:
        yield TABLES["option_two_thresholds" if "premiumthresholdii" in cells else "option_threshold"]


def _row(sheet: Sheet, record: Record, table: Table) -> Row:
    last_tick = "MIN_PRICE_CHANGE_ABOVE_THRESHOLD" + "_II" * ("premium_threshold_2" in table.fields)
    long = {
        field: heading for field, (heading, term) in _LONG_SIZES.items() if record.cells.get(term) == "24"
    }
    headings = {**_HEADINGS, **long, "tick_above": last_tick}
    found = {
        field: read_field(sheet, record, headings[field], table, field)
        for field in table.fields
        if field in headings
    }
    product_id = read_field(sheet, record, "PRODUCT_ID", table, "product_id")
    if product_id is None:
        raise sheet.fault(record, "PRODUCT_ID", "must hold a product ID")
    values = {field: value for field, value in found.items() if value}
    return Row(table.key, product_id, record.place, " ".join([product_id, *values.values()]), values)
