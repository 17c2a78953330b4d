"""The table `product_list`: the columns of Eurex's list that hold a contract's terms."""

from collections.abc import Mapping
from functools import cache

from notifier.specs.tables import FIELD_LABELS, LEDGER_TABLES, Column, Kind, Table

Values = Mapping[str, str]
Products = Mapping[str, Values]
"""One whole list, by product ID."""

_BLOCK = "BLOCK_TRADE_MINIMUM_SIZE"
_COLUMNS = (
    ("name", Kind.TEXT, "PRODUCT_NAME"),
    ("product_type", Kind.TEXT, "PRODUCT_GROUP"),
    ("product_isin", Kind.TEXT, "PRODUCT_ISIN"),
    ("underlying_isin", Kind.TEXT, "UNDERLYING_ISIN"),
    ("share_isin", Kind.TEXT, "SHARE_ISIN"),
    ("group_id", Kind.GROUP, "GROUP_ID"),
    ("cash_market", Kind.MARKET, "CASH_MARKET_ID"),
    ("currency", Kind.CURRENCY, "CURRENCY"),
    ("contract_size", Kind.SIZE, "CONTRACT_SIZE"),
    ("contract_value", Kind.SIZE, "CONTRACT_VALUE"),
    ("tick_size", Kind.TICK, "MIN_PRICE_CHANGE"),
    ("tick_off_book", Kind.TICK, "MIN_PRICE_CHANGE_TES"),
    ("premium_threshold", Kind.THRESHOLD, "PREMIUM_THRESHOLD_I"),
    ("tick_above", Kind.TICK, "MIN_PRICE_CHANGE_ABOVE_THRESHOLD"),
    ("premium_threshold_2", Kind.THRESHOLD, "PREMIUM_THRESHOLD_II"),
    ("tick_above_2", Kind.TICK, "MIN_PRICE_CHANGE_ABOVE_THRESHOLD_II"),
    ("min_block_tes", Kind.BLOCK, _BLOCK),
    ("tes_threshold", Kind.MONTHS, "TES_THRESHOLD"),
    ("min_block_tes_above", Kind.BLOCK, f"{_BLOCK}_ABOVE_TES_THRESHOLD"),
    ("min_block_enlight", Kind.BLOCK, f"{_BLOCK}_ENLIGHT"),
    ("enlight_threshold", Kind.MONTHS, "ENLIGHT_THRESHOLD"),
    ("min_block_enlight_above", Kind.BLOCK, f"{_BLOCK}_ABOVE_ENLIGHT_THRESHOLD"),
    ("settlement_type", Kind.TEXT, "SETTLEMENT_TYPE"),
    ("exercise_style", Kind.TEXT, "EXERCISE_STYLE"),
    ("pre_trading_from", Kind.TIME, "PRE_TRADING"),
    ("continuous_trading", Kind.PERIOD, "START_TRADING", "END_TRADING"),
    ("off_book_trading", Kind.PERIOD, "START_BLOCK_TRADING", "END_BLOCK_TRADING"),
    ("last_trading_day_until", Kind.TIME, "LAST_TRADING_DAY_SETTLEMENT_UNTIL"),
    ("bloomberg_code", Kind.TEXT, "BLOOMBERG_CODE"),
    ("reuters_code", Kind.TEXT, "REUTERS_CODE"),
    ("position_limit", Kind.BLOCK, "POSITION_LIMIT"),
)
NAMED_ONLY_FIELDS = ("bloomberg_code", "reuters_code", "position_limit")
"""These change often. Their moves are events of their own, which reach only those who name the field."""

PRODUCT_LIST = Table(
    "product_list",
    "Product list",
    None,
    None,
    (),
    tuple(Column(field, kind, tuple(headings)) for field, kind, *headings in _COLUMNS),
)
"""A period has two headings: those of its start and its end."""
POUNDS = ("GBP", "GBX")
ISIN_FIELDS = ("product_isin", "underlying_isin", "share_isin")
MAIN_TERMS = ("name", "product_id", "product_isin", "contract_size", "tick_size", "currency", "min_block_tes")
"""Where a line has no room for all."""

# The fields of the annexes that the list has under another name.
_IN_THE_LIST = {
    "min_block": "min_block_tes",
    "tick_below": "tick_size",
    "pre_trading": "pre_trading_from",
    "min_block_tes_long": "min_block_tes_above",
    "min_block_enlight_long": "min_block_enlight_above",
}
_WITH_TWO_THRESHOLDS = {"tick_between": "tick_above", "tick_above": "tick_above_2"}

ALL_TABLES: dict[str, Table] = {**LEDGER_TABLES, PRODUCT_LIST.key: PRODUCT_LIST}
"""All that users can ask for."""
ALL_FIELDS: tuple[str, ...] = tuple(dict.fromkeys(f for table in ALL_TABLES.values() for f in table.fields))
ALL_LABELS: dict[str, str] = FIELD_LABELS | {
    "product_type": "product type",
    "product_isin": "product ISIN",
    "underlying_isin": "underlying ISIN",
    "share_isin": "share ISIN",
    "contract_value": "contract value",
    "tick_off_book": "off-book tick size",
    "tick_above_2": "tick above the second threshold",
    "tes_threshold": "term threshold for block trades",
    "min_block_tes_above": "minimum block trade size above the term threshold",
    "enlight_threshold": "term threshold for EnLight",
    "min_block_enlight_above": "minimum EnLight block size above the term threshold",
    "settlement_type": "settlement type",
    "exercise_style": "exercise style",
    "pre_trading_from": "start of pre-trading",
    "bloomberg_code": "Bloomberg code",
    "reuters_code": "Reuters code",
    "position_limit": "position limit",
}


def isins_in(values: Values) -> list[str]:
    return list(dict.fromkeys(values[field] for field in ISIN_FIELDS if field in values))


@cache
def column_in_list(field: str, table: str | None) -> Column | None:
    """The list's column for a field of one of the annexes' tables. None if the list does not have it."""
    if table == "option_two_thresholds" and field in _WITH_TWO_THRESHOLDS:
        return PRODUCT_LIST.column_of(_WITH_TWO_THRESHOLDS[field])
    return PRODUCT_LIST.column_of(_IN_THE_LIST.get(field, field))
