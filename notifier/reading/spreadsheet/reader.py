"""A CSV file or a workbook as rows of the known tables. One bad cell refuses the whole file."""

from dataclasses import dataclass, field
from difflib import get_close_matches

from notifier.errors import InputError
from notifier.reading.spreadsheet.cells import read_field
from notifier.reading.spreadsheet.product_list import read_product_list
from notifier.reading.spreadsheet.sheet import RecordSheet, SheetRecord, read_sheets
from notifier.specs.document import Row, SpecKey
from notifier.specs.product_list.table import PRODUCT_LIST
from notifier.specs.tables import FIELDS, LEDGER_TABLES
from notifier.specs.values import squash

_COLUMNS = {squash(name): name for name in ("table", "product_id", *FIELDS)}
_TABLES = {squash(key): table for key, table in LEDGER_TABLES.items()}


@dataclass
class SpecFile:
    rows: list[Row]
    skipped: list[str] = field(default_factory=list)
    """Notes for the user on what belongs to no table."""
    is_product_list: bool = False


def read_specs(data: bytes, name: str) -> SpecFile:
    """The specs in our own format or in Eurex's product list, from each sheet that has their headings."""
    sheets = read_sheets(data, name, _heads_specs)
    if not sheets:
        raise InputError(
            f"{name} has no heading row with the columns table and product_id, "
            "and is not Eurex's product list."
        )
    is_own = {"table" in sheet.headings for sheet in sheets}
    if len(is_own) > 1:
        raise InputError(f"{name} holds both specs and Eurex's product list. Import them one by one.")
    read = list(map(_read_own if True in is_own else read_product_list, sheets))
    rows = [row for sheet_rows, _ in read for row in sheet_rows]
    skipped = list(dict.fromkeys(note for _, notes in read for note in notes))
    if not rows:
        raise InputError(" ".join([f"{name} holds no specs.", *skipped[:3]]))
    return SpecFile(_each_once(rows, name, sheets[0].unit), skipped, is_product_list=False in is_own)


def _heads_specs(cells: list[str]) -> bool:
    keys = set(map(squash, cells))
    return keys >= {"productid", "producttype"} or ("table" in keys and bool(keys & {"productid", "name"}))


def _read_own(sheet: RecordSheet) -> tuple[list[Row], list[str]]:
    """A column of the user's own is left out. One that looks like a mistyped field is an error."""
    records = [
        record
        for record in sheet.records
        if squash(record.cells.get("table", "")) != squash(PRODUCT_LIST.key)
    ]
    listed = len(sheet.records) - len(records)
    known = {*_COLUMNS, *map(squash, PRODUCT_LIST.fields if listed else ())}
    others = [heading[:60] for key, heading in sheet.headings.items() if key not in known]
    for heading in others:
        if close := get_close_matches(heading.casefold(), _COLUMNS.values(), n=1, cutoff=0.7):
            raise InputError(f"{sheet.name}: the column {heading!r} is no field; the nearest is {close[0]}.")
    notes = [f"Skipped the column {heading!r}: no table has such a field." for heading in others]
    if listed:
        notes.append(f"Skipped {listed} rows of product_list: only Eurex's own file fills that, by `ingest`.")
    return [_own_row(sheet, record) for record in records], notes


def _own_row(sheet: RecordSheet, record: SheetRecord) -> Row:
    printed = record.cells.get("table", "")
    table = _TABLES.get(squash(printed))
    if table is None:
        raise sheet.fault(record, "table", f"is no table; {_hint(printed)}")
    fields = (_COLUMNS[key] for key in record.cells if key != "table" and key in _COLUMNS)
    values = {name: value for name in fields if (value := read_field(sheet, record, name, table, name))}
    key = "product_id" if table.has_ids else "name"
    if key not in values:
        raise sheet.fault(record, key, f"must be filled, since {table.key} is keyed by it")
    product_id = values.pop("product_id", None)
    return Row(table.key, product_id, record.place, ", ".join(record.cells.values()), values)


def _hint(printed: str) -> str:
    close = get_close_matches(printed[:60].casefold(), LEDGER_TABLES, n=1)
    return f"the nearest is {close[0]}" if close else f"use one of {', '.join(LEDGER_TABLES)}"


def _each_once(rows: list[Row], name: str, unit: str) -> list[Row]:
    first: dict[SpecKey, Row] = {}
    for row in rows:
        earlier = first.setdefault(row.key, row)
        if earlier.values != row.values:
            first_line, second_line = ((each.place.lines or (0,))[0] for each in (earlier, row))
            product = row.product_id or row.values["name"]
            raise InputError(
                f"{name}, {unit}s {first_line} and {second_line}: {product} is in {row.table} twice, "
                "with different values."
            )
    return list(first.values())
