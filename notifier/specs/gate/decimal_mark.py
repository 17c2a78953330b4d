"""Contract sizes such as 102.564, whose one separator may mark decimals or thousands.

A tick is less than one, so the ticks of a document show its decimal mark.
"""

import re
from dataclasses import replace

from notifier.specs.document import Document, Row
from notifier.specs.vocabulary.numbers import decimal_mark_of, size_in_annex

_FIELD = "contract_size"
_TICK = re.compile(r"(?<![\d.,])0[.,]\d")


def by_decimal_mark(document: Document) -> Document:
    """The document with each such size read by the decimal mark of its row, or else of all rows."""
    if not any(with_separator(row, size) for row in document.rows for size in _sizes(row)):
        return document
    shared = _mark_of_ticks(" ".join(row.text for row in document.rows))
    return replace(document, rows=[_reread(row, shared) for row in document.rows])


def _sizes(row: Row) -> tuple[str | None, str | None]:
    return row.values.get(_FIELD), row.before.get(_FIELD)


def with_separator(row: Row, size: str | None) -> str | None:
    """A whole number as the row prints it, if that is with a separator."""
    if not (size and size.isdecimal() and 3 < len(size) < 7):
        return None
    return next((text for sign in ".," if (text := f"{size[:-3]}{sign}{size[-3:]}") in row.text), None)


def _mark_of_ticks(text: str) -> str | None:
    return decimal_mark_of(_TICK.findall(text))


def _reread(row: Row, shared: str | None) -> Row:
    def read(size: str) -> str:
        readings = size_in_annex(with_separator(row, size) or "", _mark_of_ticks(row.text) or shared)
        return readings[0] if len(readings) == 1 else size

    if not any(with_separator(row, size) for size in _sizes(row)):
        return row
    values = {field: read(value) if field == _FIELD else value for field, value in row.values.items()}
    before = {field: read(old) if old and field == _FIELD else old for field, old in row.before.items()}
    return replace(row, values=values, before=before)
