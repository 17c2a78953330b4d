"""Printed numbers, in which point and comma each serve as decimal mark and as thousands separator.

`readings` gives all that a number can be. Which of them it is depends on where it stands:

| Where               | `10.000` is                                 | Policy                     |
|---------------------|---------------------------------------------|----------------------------|
| An annex            | ten thousand, but ten as a tick             | `in_annex`                 |
| The main text       | what its measure and the text's habit say   | `in_prose`                 |
| A corporate action  | ten                                         | `in_notice`                |
| A spreadsheet       | what the file's decimal mark says           | `in_spreadsheet`           |
| A team's own table  | either, if the file's mark does not settle  | `either_way`               |
"""

import re
from collections.abc import Iterable
from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple

from notifier.specs.vocabulary.currencies import CURRENCY, CURRENCY_CODE

MINUS = "−"

_GROUPED = re.compile(r"([1-9][0-9]{0,2}([.,'’ ])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?")
_UNGROUPED = re.compile(r"[0-9]+(?:[.,][0-9]+)?")
_SURELY_SPACED = r"(?:[0-9]+(?: 000)+|[0-9](?: [0-9]{3})+)(?:[.,][0-9]+)?"
_AS_PROGRAMS_WRITE = r"(?=\.?[0-9])[0-9]{0,12}(?:\.[0-9]{0,14})?(?:[eE][+-]?[0-9]{1,2})?"
_FIRST_MARK = r"(?:\d+|(?=.\d))([.,])"

_DASH = r"(?:--|[-‐‑‒–—−﹣－])"
_PLUS_MINUS = rf"\+\s*/?\s*{_DASH}"
_BEFORE_NUMBER = rf"{_DASH}(?=\s*(?:{_DASH}\s*)?(?:{CURRENCY}\s*)?[.,]?[0-9])"
_NAME = rf"\b(?!{CURRENCY_CODE}\b)[A-Z]{{2,}}|®"
_UNIT = r"(?i:%|per ?cent|prozent|basis|bps?\b|(?:index ?)?(?:point|punkt)|tick)"
_NUMBER_OF_A_NAME = rf"[0-9]{{2,}}(?![0-9]|[.,][0-9]|\s*{_UNIT})"
_IN_A_NAME = rf"(?P<name>{_NAME})\s*{_DASH}(?=\s*{_NUMBER_OF_A_NAME})"


class Reading(NamedTuple):
    digits: str
    """With a decimal point and no separator. Zeros stay as printed."""
    separator: str = ""
    """The sign that this reading takes for a thousands separator."""

    @property
    def has_decimals(self) -> bool:
        return "." in self.digits

    @property
    def value(self) -> Decimal:
        return Decimal(self.digits)


class Measure(Enum):
    """What a number measures, as far as that tells how to read it."""

    COUNT = auto()
    """Always whole: contracts, months."""
    FRACTION = auto()
    """Never in the thousands: a tick, a percentage."""
    SIZE = auto()
    """A contract size, which is whole until a corporate action adjusts it."""
    POINTS = auto()
    UNKNOWN = auto()


def readings(printed: str) -> list[Reading]:
    """All that a number without a sign can be. `2.500` has two readings, of which 2500 comes first."""
    possible = []
    if grouped := _GROUPED.fullmatch(printed):
        thousands, separator, decimals = grouped.groups()
        whole = thousands.replace(separator, "")
        possible.append(Reading(f"{whole}.{decimals}" if decimals else whole, separator))
    if _UNGROUPED.fullmatch(printed):
        possible.append(Reading(printed.replace(",", ".")))
    return possible


def canonical(value: Decimal) -> str:
    """A number as it is stored: with a point, and without separators or trailing zeros."""
    text = f"{value:f}"
    return text.rstrip("0").removesuffix(".") if "." in text else text


def decimal_mark_of(fractions: Iterable[str]) -> str | None:
    """The mark on which these numbers agree, if any. Give it only such as cannot be thousands, like ticks."""
    marks = {start[1] for fraction in fractions if (start := re.match(_FIRST_MARK, fraction))}
    return marks.pop() if len(marks) == 1 else None


def in_annex(printed: str, measure: Measure) -> str | None:
    """The first reading that suits the column. A zero, or a leading one, is the remnant of an edit."""
    if " " in printed or (printed.startswith("0") and printed[1:2].isdecimal()):
        return None
    for reading in readings(printed):
        if measure is Measure.COUNT and reading.has_decimals:
            continue
        if measure is Measure.FRACTION and reading.separator:
            continue
        return canonical(reading.value) if reading.value else None
    return None


def size_in_annex(printed: str, decimal_mark: str | None) -> list[str]:
    """What a contract size such as `102.564` can be, likeliest first, given the mark in the document's ticks.

    Empty where `in_annex` is right. Nobody pads a size with zeros, so `1.000` is a thousand anywhere.
    """
    both = either_way(printed)
    if not both or printed.endswith("00") or _parts_thousands(printed, decimal_mark):
        return []
    whole, fraction = both
    return [fraction] if decimal_mark and not printed.endswith("0") else [fraction, whole]


def in_prose(
    printed: str, measure: Measure, decimal_mark: str | None, *, has_currency: bool = False
) -> list[Decimal]:
    """One value where it is sure. Else all that it can be, which may be none.

    Eurex's English texts sometimes keep German separators, so the text's mark alone does not decide.
    """
    may_be_two_numbers = " " in printed and not re.fullmatch(_SURELY_SPACED, printed)
    if may_be_two_numbers and not has_currency:
        return []  # "50 100", on two lines of a cell
    values = [reading.value for reading in readings(printed)]
    if len(values) < 2:
        return values
    whole, fraction = values
    parts_thousands, is_round = _parts_thousands(printed, decimal_mark), printed.endswith("000")
    if measure is Measure.FRACTION:
        return values if parts_thousands else [fraction]
    if measure is Measure.COUNT or parts_thousands:
        return [whole]
    if measure is Measure.SIZE and is_round:
        return [whole]
    if decimal_mark is None:
        return [whole] if is_round and measure is not Measure.POINTS else values
    return values if printed.endswith("0") else [fraction]


def in_notice(printed: str) -> Decimal | None:
    """A number above zero. Both marks are decimal, even on one line, unless one number has both."""
    for reading in readings(printed):
        if reading.has_decimals or not reading.separator:
            return reading.value or None
    return None


def in_spreadsheet(printed: str, measure: Measure, decimal_mark: str) -> str | None:
    """A number above zero, which may be written `.5` or `1E-04`. None also if it could be two."""
    if is_doubtful_in_spreadsheet(printed, measure, decimal_mark):
        return None
    digits = printed.replace(",", ".")
    for reading in readings(printed):
        is_the_decimal_mark = reading.separator == decimal_mark and printed.count(decimal_mark) == 1
        if not is_the_decimal_mark:
            digits = reading.digits
            break
    if not re.fullmatch(_AS_PROGRAMS_WRITE, digits):
        return None
    value = Decimal(digits)
    if not value or (measure is Measure.COUNT and value != value.to_integral_value()):
        return None
    return canonical(value)


def is_doubtful_in_spreadsheet(printed: str, measure: Measure, decimal_mark: str) -> bool:
    """Whether a number may have thousands although it has the file's decimal mark.

    With a decimal point elsewhere in the file, 2.500 is still more likely 2500 than 2.5.
    """
    if measure is Measure.FRACTION or not printed.endswith("0"):
        return False
    return decimal_mark in printed and bool(either_way(printed))


def either_way(printed: str) -> list[str]:
    """Both values of a number that has two readings, the whole one first. Empty for any other."""
    possible = readings(printed)
    return [canonical(reading.value) for reading in possible] if len(possible) == 2 else []


def with_plain_signs(text: str) -> str:
    """The text with `MINUS` for each dash before a number, a hyphen for any other dash, and `±` for `+/-`.

    Spacing cannot tell a sign from the dash of a range, as a line may break after either. So both count,
    and `10-20` equals `10 – 20`. Only the dash in a name such as `KOSPI-200` does not, however it is spaced:
    it stands between capitals and a whole number without a unit.
    """
    text = re.sub(_PLUS_MINUS, "±", text)
    if re.search(_BEFORE_NUMBER, text):
        text = re.sub(_IN_A_NAME, r"\g<name> ", text)
    dashes = rf"(?P<sign>{_BEFORE_NUMBER})|{_DASH}"
    return re.sub(dashes, lambda dash: MINUS if dash["sign"] else "-", text)


def _parts_thousands(printed: str, decimal_mark: str | None) -> bool:
    """Whether the one sign in a number is known not to be the decimal mark."""
    return decimal_mark is not None and decimal_mark not in printed
