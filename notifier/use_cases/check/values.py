"""A cell of a team's table as a value that can be compared with Eurex's."""

import re
from dataclasses import dataclass
from decimal import Context, Decimal
from functools import lru_cache

from notifier.errors import InputError
from notifier.reading.spreadsheet.cells import read_field
from notifier.reading.spreadsheet.sheet import RecordSheet, SheetRecord
from notifier.specs.product_list.table import ALL_TABLES
from notifier.specs.values import family_members, same_value, squash
from notifier.specs.vocabulary.currencies import CURRENCY, CURRENCY_OF_SIGN
from notifier.specs.vocabulary.numbers import either_way

_WITH_UNIT = re.compile(
    rf"(?:{CURRENCY} ?)?([0-9.,][0-9.,'’ ]*?) ?"
    rf"(?:{CURRENCY}|%|shares|aktien|stück|stk\.?|contracts|kontrakte|lots|points?|punkte?|months|monate|years|jahre)?",
    re.IGNORECASE,
)
_NOISY = re.compile(r"[0-9]+[.,][0-9]{13,}")
_SECONDS = re.compile(r"(?<=[0-9]:[0-9]{2}):[0-9]{2}\b")
_CODES = {
    "settlement_type": {"physical": "P", "physisch": "P", "cash": "C", "bar": "C"},
    "exercise_style": {"american": "A", "amerikanisch": "A", "european": "E", "europäisch": "E"},
    "currency": CURRENCY_OF_SIGN,
}


@dataclass(frozen=True)
class Yours:
    field: str
    printed: str
    readings: tuple[str | None, ...]
    """None of them if the cell cannot be read, and two for a number such as 2.500."""

    @property
    def shown(self) -> str:
        return (self.readings[0] if len(self.readings) == 1 else None) or self.printed

    def agrees(self, value: str | None) -> bool:
        """Whether the cell is this value, apart from the seconds of a time."""
        if self.field == "name":
            return squash(self.printed) == squash(value or "")
        if self.field == "product_id":
            return self.shown == value or self.shown in family_members(value or "")
        if self.printed == value:
            return True
        to_the_minute = value and _SECONDS.sub("", value)
        return any(same_value(self.field, reading, to_the_minute) for reading in self.readings)

    def has_seconds_of(self, value: str) -> bool:
        """Whether the cell has the same seconds as the value. True of all that has none, or only zeros."""
        return _seconds(self.printed) == _seconds(value)


def _seconds(text: str) -> list[str]:
    return [seconds for seconds in _SECONDS.findall(text) if seconds != ":00"]


@lru_cache(maxsize=4096)
def read_yours(field: str, printed: str, decimal_mark: str) -> Yours:
    """A cell of the team's file, with each value that it can mean."""
    if field == "name":
        return Yours(field, printed, (printed,))
    if field == "product_id" or field.endswith("isin"):
        return Yours(field, printed, (printed.upper(),))
    text = _CODES.get(field, {}).get(printed.lower(), printed).removesuffix(".")
    text = _SECONDS.sub("", text)
    if with_unit := _WITH_UNIT.fullmatch(text):
        text = with_unit[1]
    if _NOISY.fullmatch(text):
        # Programs write 0.1 + 0.2 as 0.30000000000000004.
        text = f"{Context(prec=12).normalize(Decimal(text.replace(',', '.'))):f}".replace(".", decimal_mark)
    readings = _read(field, text, decimal_mark)
    if not readings:
        readings = tuple(reading for value in either_way(text) for reading in _read(field, value, "."))
    return Yours(field, printed, readings)


def _read(field: str, text: str, decimal_mark: str) -> tuple[str | None, ...]:
    table = next(table for table in ALL_TABLES.values() if field in table.fields)
    try:
        return (
            read_field(
                RecordSheet("", {}, [], decimal_mark),
                SheetRecord((0, 0), {"cell": text}),
                "cell",
                table,
                field,
            ),
        )
    except InputError:
        return ()
