"""Dates as the site writes them: "Nov 19, 2025", "12 Nov 2025", "Monday, 6th February 2023"."""

import re
from contextlib import suppress
from datetime import date

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")

_MONTH = rf"(?P<month>{'|'.join(MONTHS)})(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?\.?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_YEAR = r"(?P<year>(?:19|20)\d\d)"
_SPELLINGS = tuple(
    re.compile(rf"\b{pattern}(?!\d)", re.IGNORECASE)
    for pattern in (
        rf"{_DAY}\.? (?:of )?{_MONTH},? {_YEAR}",
        rf"{_MONTH} {_DAY},? {_YEAR}",
        rf"{_DAY}\.(?P<month>\d\d?)\.{_YEAR}",
        rf"{_YEAR}[-_](?P<month>\d\d)[-_](?P<day>\d\d)",
    )
)
# "1 and 15 July 2024" and "1 June and 15 July 2024" name two days, of which only one is written out.
_ANOTHER_DAY = re.compile(rf"\b{_DAY}(?: {_MONTH})? ?(?:and|or|to|/|–|-) ?$", re.IGNORECASE)


def only_date(text: str) -> date | None:
    """The date in this text. None if it names none, several, or one that does not exist."""
    matches = [match for spelling in _SPELLINGS for match in spelling.finditer(text)]
    if any(_ANOTHER_DAY.search(text[: match.start()]) for match in matches):
        return None
    found = {_date(match) for match in matches}
    return found.pop() if len(found) == 1 else None


def names_a_date(text: str) -> bool:
    return any(spelling.search(text) for spelling in _SPELLINGS)


def _date(match: re.Match[str]) -> date | None:
    month = int(match["month"]) if match["month"].isdecimal() else MONTHS.index(match["month"].title()) + 1
    with suppress(ValueError):
        return date(int(match["year"]), month, int(match["day"]))
    return None
