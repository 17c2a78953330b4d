"""A spreadsheet's cell as a canonical value."""

import re

from notifier.reading.spreadsheet.sheet import RecordSheet, SheetRecord
from notifier.specs.tables import NUMBERS, Column, Kind, Table
from notifier.specs.values import read_value, squash
from notifier.specs.vocabulary.numbers import in_spreadsheet, is_doubtful_in_spreadsheet

NEEDS_QUOTE = re.compile(r"'*[=+\-@\t\r]")
"""A spreadsheet would take the cell for a formula, unless an apostrophe goes before it."""

_YES = frozenset({"yes", "y", "true", "ja", "wahr", "x", "1"})
_NO = frozenset({"no", "n", "false", "nein", "falsch", "0"})
_ERROR = re.compile(r"#(?:N/A|NV|[A-Z/0]+[!?])")
_EXAMPLES = {
    Kind.TEXT: "text",
    Kind.PRODUCT_ID: "a product ID such as AFRG",
    Kind.GROUP: "a group ID such as DE01",
    Kind.MARKET: "a cash market such as XETR",
    Kind.CURRENCY: "a currency such as EUR",
    Kind.SIZE: "a number above zero",
    Kind.TICK: "a number above zero",
    Kind.THRESHOLD: "a number above zero",
    Kind.PERIOD: "a period such as 07:30-07:50",
    Kind.TIME: "a time such as 22:10",
}


def read_field(sheet: RecordSheet, record: SheetRecord, heading: str, table: Table, field: str) -> str | None:
    """The value under this heading as that field of the table; None where it is unknown."""
    text = " ".join(record.cells.get(squash(heading), "").split())
    if not text:
        return None
    column = table.column_of(field)
    if column is None:
        raise sheet.fault(record, heading, f"must be empty, since {table.key} has no {field}")
    if re.search(r"[\x00-\x1f\x7f]", text):
        raise sheet.fault(record, heading, "holds a control character")
    if _ERROR.fullmatch(text):
        raise sheet.fault(
            record, heading, "comes from a formula that has no result; calculate it and save again"
        )
    if field == "weekly":
        if text.casefold() not in _YES | _NO:
            raise sheet.fault(record, heading, "is not yes or no")
        return "yes" if text.casefold() in _YES else None
    if column.kind in NUMBERS and is_doubtful_in_spreadsheet(text, NUMBERS[column.kind], sheet.decimal_mark):
        raise sheet.fault(record, heading, "can be read in two ways; write it without a thousands separator")
    value = _read(
        column, field, text.removeprefix("'") if NEEDS_QUOTE.match(text) else text, sheet.decimal_mark
    )
    if value is None:
        raise sheet.fault(
            record, heading, f"is not {_EXAMPLES.get(column.kind, 'a whole number above zero')}"
        )
    return value


def _read(column: Column, field: str, text: str, decimal_mark: str) -> str | None:
    if column.kind in NUMBERS:
        return in_spreadsheet(text, NUMBERS[column.kind], decimal_mark)
    if column.kind in (Kind.TIME, Kind.PERIOD):
        # A spreadsheet adds the seconds.
        text = re.sub(r"(:\d\d):00\b", r"\1", text)
    return read_value(column, field, text)
