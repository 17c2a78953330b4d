"""The dates that a document gives for itself. A date that is glued, impossible or contradicted is none."""

import re
from collections.abc import Iterable
from datetime import date

from notifier.reading.furniture import is_page_furniture
from notifier.specs.values import squash

_MONTH_NAMES = (
    "january januar jan",
    "february februar feb",
    "march marz maerz mar mrz",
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

_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_YEAR = r"(?P<year>(?:19|20)\d\d)"
_SPELLINGS = tuple(
    re.compile(pattern)
    for pattern in (
        rf"{_DAY}\. ?(?P<month>\d\d?)\. ?{_YEAR}",
        rf"{_YEAR}-(?P<month>\d\d)-{_DAY}",
        rf"{_DAY}\.? ?(?:of )?(?P<month>[^\W\d]+)\.?,? {_YEAR}",
        rf"(?P<month>[^\W\d]+)\.? {_DAY},? {_YEAR}",
    )
)
# Wider than a date, so that a redlined one ("29.07.10.2019") is seen whole and refused.
_DATE_WORD = r"(?:\d++(?:st|nd|rd|th)?|[A-Z][a-zä]{2,8})"
_PRINTED = rf"({_DATE_WORD}(?:[., /-]{{0,2}}(?:of )?{_DATE_WORD}){{0,8}}?(?<=\d{{4}})(?![.,]? ?\d))"
_HEADER = re.compile(r"(?:Stand|[Aa]s of):? (?!/)(.{6,40}?)(?= ?(?:$|/ |\||Page|Seite|Eurex|Public|As of))")
_CLOSINGS = (
    re.compile(r"\b(?:tritt|treten)\b.{0,200}?\b(?:am|zum|vom|ab) ((?:(?!\b(?:am|zum) ).){6,40}?) in Kraft"),
    re.compile(
        r"\b(?:[Aa]mendments?|[Cc]hanges?)\b[^.]{0,200}?"
        r"\b(?:(?:enters?|comes?) into (?:force|effect)|takes? effect|becomes? effective)\b"
        rf"[^.\d]{{0,120}}?\b(?:on|as of|from) (?:the )?{_PRINTED}(?! ?[A-Z][a-z]+ \d)"
    ),
)


def closing_date(text: str) -> date | None:
    """The date in the closing formula: "Die Änderung tritt am … in Kraft", "shall take effect on …"."""
    words = " ".join(text.split())
    return _the_one(match[1] for formula in _CLOSINGS for match in formula.finditer(words))


def header_date(text: str) -> date | None:
    """The date after "Stand" or "As of" in the page headers among these lines."""
    lines = {line for line in text.splitlines() if "Stand" in line or "s of" in line}
    headers = (" ".join(line.split()) for line in lines if is_page_furniture(line))
    return _the_one(match[1] for header in headers for match in _HEADER.finditer(header))


def _the_one(printed: Iterable[str]) -> date | None:
    found = {_read(text.strip()) for text in printed}
    return found.pop() if len(found) == 1 else None


def _read(text: str) -> date | None:
    for spelling in _SPELLINGS:
        if match := spelling.fullmatch(text):
            month = match["month"]
            number = int(month) if month.isdecimal() else _MONTHS.get(squash(month), 0)
            try:
                return date(int(match["year"]), number, int(match["day"]))
            except ValueError:
                return None
    return None
