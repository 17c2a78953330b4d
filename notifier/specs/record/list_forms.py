"""The list's own ways of putting a term: other columns, system times, pounds for pence, adjusted sizes."""

import re
from collections.abc import Collection
from decimal import Decimal
from functools import cache

from notifier.specs.product_list.table import POUNDS, Values, column_in_list
from notifier.specs.tables import OWN_TABLES, SUMMER
from notifier.specs.values import same_value

_TIME = re.compile(r"(\d\d):(\d\d)(?::\d\d)?")
_NUMBER = re.compile(r"\d+(?:\.\d+)?")
_ADJUSTED = re.compile(r"\.\d{3}")
_PENCE = (Decimal(100), Decimal("0.01"))
_ON_SHARES = re.compile(r"STOCK|EQUITY", re.IGNORECASE)


def column_of(field: str, table: str | None, row: Values, said: Collection[str | None] = ()) -> str | None:
    """The column of the list's row that speaks of a field of the rule book. None if there is none.

    A value per point may stand in either of two columns. `said` are the rule book's values of it.
    """
    if field == "contract_size" and table not in OWN_TABLES:
        is_the_value = row.get("contract_size", "") not in said and row.get("contract_value", "") in said
        if is_the_value or has_system_size(row):
            return "contract_value"
    return _usual_column(field, table)


@cache
def _usual_column(field: str, table: str | None) -> str | None:
    column = column_in_list(field.removesuffix(SUMMER), table)
    return column.field if column else None


def has_system_size(row: Values) -> bool:
    """Whether the row has a size of 1 that is no term, as index and bond products have in the list."""
    if row.get("contract_size") != "1" or row.get("contract_value") == "1":
        return False
    return not _ON_SHARES.search(row.get("product_type", ""))


def is_adjusted(field: str, value: str | None) -> bool:
    """Whether a size is one such as 1048.4566, which comes from a corporate action."""
    return field in ("contract_size", "contract_value") and _ADJUSTED.search(value or "") is not None


def as_listed(field: str, value: str | None) -> str | None:
    """The part of a rule book's value that the list has: of pre-trading, only the start."""
    is_pre_trading = field.removesuffix(SUMMER) == "pre_trading"
    return value.partition("-")[0] if value and is_pre_trading else value


def is_same(field: str, listed: str | None, printed: str | None, row: Values) -> bool:
    """Whether the list's value is the rule book's, apart from seconds, and from pounds for pence."""
    printed = as_listed(field, printed)
    if same_value(field, listed, printed):
        return True
    if listed is None or printed is None:
        return False
    if times := minutes(listed):
        return times == minutes(printed)
    if field == "currency":
        return listed in POUNDS and printed in POUNDS
    return printed in (scaled(listed, factor) for factor in price_factors(field, row))


def price_factors(field: str, row: Values) -> tuple[Decimal, ...]:
    """What a price in the list may have to be multiplied by, where one of the two has it in pence."""
    is_price = field.startswith(("tick_", "premium_"))
    return _PENCE if is_price and row.get("currency") in POUNDS else ()


def minutes(value: str | None) -> list[int]:
    """Each time of day in a value, in minutes since midnight."""
    return [int(hours) * 60 + int(minute) for hours, minute in _TIME.findall(value or "")]


def scaled(value: str | None, factor: Decimal) -> str | None:
    return f"{(Decimal(value) * factor).normalize():f}" if value and _NUMBER.fullmatch(value) else None
