"""Dates in English and German text. One that is glued or impossible is found, and never guessed."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

_MONTH_NAMES = (
    "january januar jänner jan",
    "february februar feb",
    "march märz marz maerz mär mar mrz",
    "april apr",
    "may mai",
    "june juni jun",
    "july juli jul",
    "august aug",
    "september sept sep",
    "october oktober oct okt",
    "november nov",
    "december dezember dec dez",
)
_MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
MONTH_NAME = f"(?:{'|'.join(map(str.title, _MONTHS))})"
"""A pattern for any month's name, whole or cut short, with a capital."""
SHORT_MONTHS = tuple(names[:3].title() for names in _MONTH_NAMES)
"""From "Jan" to "Dec"."""

_MONTH = rf"(?:{MONTH_NAME}|{'|'.join(map(str.upper, _MONTHS))})(?![^\W\d])"
_ORDINAL = r"(?: ?(?:st|nd|rd|th|ST|ND|RD|TH)\b)?"
# Wider than a date, so that a redlined one ("29.07.10.2019", "1822 March") is seen whole and refused.
_PRINTED = re.compile(
    r"(?<![^\W_])(?<!\d\.)(?:"
    r"(?P<iso>\d{4}[-_]\d\d[-_]\d{2,}+)"
    r"|(?P<numeric>(?:\d{1,8}+[./-] ?){2,6}(?<!\d\d\d\d\. )\d{4,8}?(?![./-]?\d)"
    r"|\d\d\.\d\d\.[2-9]\d(?![./-]?\d))"
    rf"|(?P<day>\d{{1,4}}+){_ORDINAL}[.-]? ?(?:(?:day )?of )?(?P<month>{_MONTH})"
    r"(?:\.?,?[ -]?(?P<year>\d{4,8}+))?"
    rf"|(?P<month2>{_MONTH})\.? (?P<day2>\d{{1,2}}+(?!\d)|\d{{3,4}}(?=,? \d{{4}})){_ORDINAL}"
    r"(?:,? (?P<year2>\d{4,8}+))?"
    rf"|(?P<bare>\d\d?){_ORDINAL}\.?(?= ?(?:and|or|to|und|bzw\.|oder|/|–|-) ?\d\d?{_ORDINAL}\.? {_MONTH})"
    r")"
)
_MONTH_OF_YEAR = re.compile(rf"\b(?:{_MONTH}\.?,?|Q[1-4]|[Qq]uarter(?: of)?|Quartal) 20\d\d\b")
_RECENT = timedelta(days=90)


@dataclass(frozen=True)
class PrintedDate:
    start: int
    end: int
    readings: tuple[date, ...]
    """None where it is glued or impossible, and two for 03/08/2021."""

    @property
    def day(self) -> date | None:
        return self.readings[0] if len(self.readings) == 1 else None


def find_dates(text: str, near: date | None = None) -> list[PrintedDate]:
    """The dates in a text, in their order.

    A date without a year takes it from the next date in the text, or else from `near`, or is left out.
    """
    dates: list[PrintedDate] = []
    for match in reversed(list(_PRINTED.finditer(text))):
        following = dates[-1].day if dates else None
        readings = _full(match)
        if readings is None:
            readings = _completed(match, following, near)
        if readings is not None:
            dates.append(PrintedDate(match.start(), match.end(), readings))
    return dates[::-1]


def only_date(text: str) -> date | None:
    """The date in this text. None if it names none, several, or one that does not exist."""
    days = {printed.day for printed in find_dates(text)}
    return days.pop() if len(days) == 1 else None


def without_dates(text: str) -> str:
    for printed in reversed(find_dates(text)):
        text = text[: printed.start] + text[printed.end :]
    return text


def names_a_day(text: str) -> bool:
    """Whether a text names a day, with or without its year."""
    return _PRINTED.search(text) is not None


def opens_with_date(text: str) -> bool:
    """The 22 of "22 March 2027" numbers no paragraph and no footnote."""
    return _PRINTED.match(text) is not None


def names_only_a_month(text: str) -> bool:
    """Whether it names a month and no date: "in March 2027", "on the fourth Monday of March 2027"."""
    return _MONTH_OF_YEAR.search(without_dates(text)) is not None


def _full(match: re.Match[str]) -> tuple[date, ...] | None:
    if match["iso"]:
        year, month, day = re.split("[-_]", match["iso"])
        return _existing(year, month, day)
    if match["numeric"]:
        return _numeric(match["numeric"])
    if year := match["year"] or match["year2"]:
        return _existing(year, _month_of(match), match["day"] or match["day2"])
    return None


def _numeric(text: str) -> tuple[date, ...]:
    parts = re.findall(r"\d+", text)
    if len(parts) != 3:
        return ()
    day, month, year = parts
    year = f"20{year}" if len(year) == 2 else year
    swapped = _existing(year, day, month) if "/" in text else ()
    return tuple(sorted({*_existing(year, month, day), *swapped}))


def _completed(match: re.Match[str], following: date | None, near: date | None) -> tuple[date, ...] | None:
    if match["bare"]:
        return _existing(following.year, following.month, match["bare"]) if following else None
    first = following - timedelta(days=300) if following else near - _RECENT if near else None
    if first is None:
        return None
    return tuple(_from(first, _month_of(match), match["day"] or match["day2"]))[:1]


def _from(first: date, month: int, day: str) -> Iterator[date]:
    for year in (first.year, first.year + 1):
        yield from (found for found in _existing(year, month, day) if found >= first)


def _month_of(match: re.Match[str]) -> int:
    return _MONTHS[(match["month"] or match["month2"]).lower()]


def _existing(year: str | int, month: str | int, day: str) -> tuple[date, ...]:
    if len(day) > 2 or len(str(month)) > 2 or not 1900 < int(year) < 2100:
        return ()
    try:
        return (date(int(year), int(month), int(day)),)
    except ValueError:
        return ()
