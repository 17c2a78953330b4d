"""Which term of a record a column of the team's means. The list and the rule book name some differently."""

from collections.abc import Collection

from notifier.specs.product_list.table import ISIN_FIELDS, column_in_list
from notifier.specs.record.model import Record
from notifier.use_cases.check.headings import ISIN
from notifier.use_cases.check.values import Yours

_TWO_THRESHOLDS = "option_two_thresholds"


def field_for(yours: Yours, row_fields: Collection[str], record: Record) -> str | None:
    """The record's field for a cell of a row that has `row_fields`. None if the record has no such term."""
    fields = list(dict.fromkeys([*record.terms, *(change.field for change in record.pending)]))
    if yours.field == ISIN:
        return _isin_field(yours, record, fields)
    if yours.field == "tick_above":
        return _tick_above(row_fields, fields)
    if yours.field in fields:
        return yours.field
    if yours.field == "tick_above_2" and {"tick_between", "tick_above"} <= set(fields):
        return "tick_above"
    wanted = _name_in_list(yours.field)
    return next((field for field in fields if _name_in_list(field) == wanted), None)


def _name_in_list(field: str) -> str:
    """The name that all fields for one term share."""
    if field == "contract_value":
        return "contract_size"
    column = column_in_list(field, _TWO_THRESHOLDS if field == "tick_between" else None)
    return column.field if column else field


def _tick_above(row_fields: Collection[str], fields: Collection[str]) -> str | None:
    """With two thresholds, the rule book's is the tick above the second, and the list's above the first."""
    row_is_like_book, record_is_like_book = "tick_between" in row_fields, "tick_between" in fields
    if record_is_like_book and not row_is_like_book and "tick_above_2" in row_fields:
        return "tick_between"
    if row_is_like_book and not record_is_like_book and "tick_above_2" in fields:
        return "tick_above_2"
    return "tick_above" if "tick_above" in fields else None


def _isin_field(yours: Yours, record: Record, fields: Collection[str]) -> str | None:
    """The field that has, will have or has had this ISIN. Else the product's own."""
    held = [field for field in ISIN_FIELDS if field in fields]
    having = [field for field in held if yours.agrees(record.values.get(field))]
    coming = [change.field for change in record.pending if change.field in held and yours.agrees(change.new)]
    former = [field for field in held if record.former_isins.get(yours.shown) == field]
    return next(iter([*having, *coming, *former, *held]), None)
