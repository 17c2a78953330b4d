"""Files in the layout of Eurex's `productlist.csv`, with invented products."""

import zlib
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice, product
from string import ascii_uppercase

Cells = Mapping[str, str]

_BLOCK = "BLOCK _TRADE_MINIMUM_SIZE"
"""The space is Eurex's."""
HEADINGS = (
    *("PRODUCT_ID", "PRODUCT_TYPE", "PRODUCT_TYPE_FLAG", "PRODUCT_NAME", "PRODUCT_GROUP", "CURRENCY"),
    *("PRODUCT_ISIN", "UNDERLYING_ISIN", "SHARE_ISIN", "BLOOMBERG_CODE", "BLOOMBERG_UL_CODE", "REUTERS_CODE"),
    *("REUTERS_UL_CODE", "START_TRADING", "END_TRADING", "START_BLOCK_TRADING", "END_BLOCK_TRADING"),
    *("LAST_TRADING_DAY", "LAST_TRADING_DAY_SETTLEMENT_UNTIL", "CONTRACT_SIZE", "MIN_PRICE_CHANGE"),
    *(
        "MIN_PRICE_CHANGE_TES",
        "PREMIUM_THRESHOLD_I",
        "MIN_PRICE_CHANGE_ABOVE_THRESHOLD",
        "PREMIUM_THRESHOLD_II",
    ),
    *("MIN_PRICE_CHANGE_ABOVE_THRESHOLD_II", "CONTRACT_VALUE", "POSITION_LIMIT", "COUNTRY_CODE", "GROUP_ID"),
    *("CASH_MARKET_ID", "SETTLEMENT_TYPE", "EXERCISE_STYLE", _BLOCK, "TES_THRESHOLD"),
    *(f"{_BLOCK}_ABOVE_TES_THRESHOLD", f"{_BLOCK}_ENLIGHT", "ENLIGHT_THRESHOLD"),
    *(f"{_BLOCK}_ABOVE_ENLIGHT_THRESHOLD", "TSL_SYMBOL", "PRE_TRADING", "END_OF_DAY", "INTR_EXPIRY_TES_OFF"),
    *("Clearing_On", "Clearing_EOD"),
)
_BY_FIELD = {
    "name": "PRODUCT_NAME",
    "product_type": "PRODUCT_GROUP",
    "cash_market": "CASH_MARKET_ID",
    "tick_size": "MIN_PRICE_CHANGE",
    "min_block_tes": _BLOCK,
    "min_block_enlight": f"{_BLOCK}_ENLIGHT",
}
_USUAL = {
    **{"PRODUCT_TYPE": "FSTK", "PRODUCT_TYPE_FLAG": "F", "PRODUCT_GROUP": "SINGLE STOCK FUTURES"},
    **{"CURRENCY": "EUR", "CONTRACT_SIZE": "100", "MIN_PRICE_CHANGE": "0.0001", "SETTLEMENT_TYPE": "C"},
    **{"GROUP_ID": "DE01", "CASH_MARKET_ID": "XETR", "COUNTRY_CODE": "DE", "POSITION_LIMIT": "999999999"},
    **{"START_TRADING": "08:55:00", "END_TRADING": "17:45:10", "PRE_TRADING": "07:30:00"},
    **{"START_BLOCK_TRADING": "09:00:00", "END_BLOCK_TRADING": "19:35:00", "END_OF_DAY": "19:52:00"},
    **{_BLOCK: "50", f"{_BLOCK}_ENLIGHT": "50", "Clearing_On": "07:30:00", "Clearing_EOD": "20:40:00"},
}


def listed(product_id: str, **cells: str) -> dict[str, str]:
    """A stock future, but for these cells, which are named by heading or by field."""
    number = f"{zlib.crc32(product_id.encode()):010}"
    identity = {
        "PRODUCT_ID": product_id,
        "PRODUCT_NAME": f"Company {product_id}",
        "PRODUCT_ISIN": f"XF{number}",
    }
    row = (
        _USUAL | identity | {"UNDERLYING_ISIN": f"XU{number}", "BLOOMBERG_CODE": f"{product_id}=A GR Equity"}
    )
    row |= {_BY_FIELD.get(name, name.upper()): value for name, value in cells.items()}
    return {"CONTRACT_VALUE": row["CONTRACT_SIZE"], **row}


def fillers(count: int) -> list[dict[str, str]]:
    return [listed("Z" + "".join(rest)) for rest in islice(product(ascii_uppercase, repeat=3), count)]


def list_file(rows: Iterable[Cells], headings: Sequence[str] = HEADINGS) -> bytes:
    lines = [headings, *([row.get(heading, "") for heading in headings] for row in rows)]
    return "".join(";".join(line) + "\r\n" for line in lines).encode("utf-8-sig")
