"""The cells of Annex C: times and periods, for the whole year or for winter and summer."""

import re
from collections.abc import Callable

_CLOCK = re.compile(r"([01]?[0-9]|2[0-4])[:.]([0-5][0-9])")
_WINTER = r"(?:CET|MEZ|Winter(?:time|zeit)?)"
_SUMMER = r"(?:CEST|MESZ|Summer(?:time)?|Sommer(?:zeit)?)"
_HOURS = re.compile(r"([0-9][0-9:.‐‑–—-]*[0-9])")
_LABEL = re.compile(rf"(?P<winter>{_WINTER})|{_SUMMER}", re.IGNORECASE)
_FILLING = re.compile(r"Uhr|[()/:;,]")
_UNTIL = re.compile(r"(?<=[0-9])(?:Uhr)?(?:bis|to)(?=[0-9])")
_ORDERS = re.compile(
    # w and s are the labels of the seasons, and h is a time or period.
    r"(?P<alone>hw*|w+h)|(?P<winter_first>hw*hs+|w+hs+h)|(?P<summer_first>hs+hw+|s+hw+h)"
)


def read_time(text: str) -> str | None:
    match = _CLOCK.fullmatch(text)
    return f"{int(match[1]):02}:{match[2]}" if match else None


def read_period(text: str) -> str | None:
    ends = [read_time(end) for end in re.split(r"[-‐‑–—]", text)]
    return f"{ends[0]}-{ends[1]}" if len(ends) == 2 and all(ends) else None


def read_end(text: str) -> str | None:
    """The time at which post-trading ends. Before 2011 it was printed as a period."""
    return read_time(text) or (read_period(text) or "")[-5:] or None


def names_summer(text: str) -> bool:
    return re.search(rf"{_SUMMER}|daylight", text, re.IGNORECASE) is not None


def without_seasons(text: str) -> str:
    """A cell of a row or column for one season, without the words that say which."""
    bare = re.sub(rf"[ (/,–-]*\b(?:{_WINTER}|{_SUMMER})\b(?: time)?\)?:?", "", text, flags=re.IGNORECASE)
    return bare.strip()


def read_seasons(text: str, read: Callable[[str], str | None]) -> tuple[str, str | None] | None:
    """The winter value and, if it is printed too, the summer one. `text` has no spaces.

    Two values count only where the summer one is labelled, since they may be an old and a new one.
    """
    parts = _HOURS.split(_UNTIL.sub("-", text))
    values = [value for part in parts[1::2] if (value := read(part))]
    between = [_FILLING.sub("", part) for part in parts[::2]]
    if len(values) != len(between) - 1 or any(_LABEL.sub("", part) for part in between):
        return None
    shape = "h".join("".join("w" if label[1] else "s" for label in _LABEL.finditer(part)) for part in between)
    if not (order := _ORDERS.fullmatch(shape)):
        return None
    if order["alone"]:
        return values[0], None
    return (values[0], values[1]) if order["winter_first"] else (values[1], values[0])
