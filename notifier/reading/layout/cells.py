"""The values in the cells of a known table's row, before and after their marks."""

import re
from functools import lru_cache

from notifier.reading.furniture import is_ellipsis
from notifier.reading.layout.redline import (
    BREAK,
    JOINTS,
    MarkedWording,
    spelled,
    unwrapped,
    without_syllable_breaks,
)
from notifier.reading.layout.shapes import UNKNOWN
from notifier.reading.layout.superscripts import without_references
from notifier.specs.plausible import Rarity, rarity
from notifier.specs.tables import Column, Kind
from notifier.specs.values import read_cell
from notifier.specs.vocabulary.companies import is_legal_form

Values = dict[str, str]

_BLANK = re.compile(r"[-–—*\s]*|n[./]? ?a\.?", re.IGNORECASE)
_TWO_NUMBERS = re.compile(r"\d +\d")
_TWO_LINES = re.compile(rf"\d{BREAK}\d")
_THOUSANDS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?: 000)+(?!\d)|(?<![\d.,])[1-9] \d{3}(?!\d)")
_SPACED = re.compile(r"(?<![\d.,])([1-9]\d{1,2}) (\d{3})(?!\d)")
_BESIDE_WORDS = re.compile(r"^(?:[\[(](?:…|\.\.\.)[\])]|•|\d{1,3}\.(?:\[\d+\.\])?) | [\[(](?:…|\.\.\.)[\])]$")
"""The sign for a gap, a bullet, or a list's number."""
_WORD = re.compile(f"[^ {JOINTS}]+")
_ID_SEPARATOR = re.compile(r"[,;]|/(?=\W*[A-Z])|\b(?:and|und)\b")


def values_of(column: Column, text: str) -> Values | None:
    """The values in a cell, by field.

    An empty cell or a dash has none. None if it holds anything but one value of its column.
    """
    if column.kind is not Kind.TEXT:
        return _typed_values(column.field, column.kind, column.companion, text)
    text = without_references(text)
    if UNKNOWN in text:
        return None
    words = _BESIDE_WORDS.sub("", spelled(without_syllable_breaks(_with_whole_legal_form(text))))
    return read_cell(column, words) if words.strip("-–— ") and not is_ellipsis(words) else {}


def _with_whole_legal_form(name: str) -> str:
    """An old and a new name that touch are one long word, which the cell's edge can cut in "AG"."""
    stem, space, last = name.rpartition(" ")
    return f"{stem} {unwrapped(last)}" if space and is_legal_form(unwrapped(last)) else name


@lru_cache(maxsize=4096)
def _typed_values(field: str, kind: Kind, companion: str | None, text: str) -> Values | None:
    """Cached, since a table repeats few values. Callers must not change the result."""
    text = without_references(text)
    if _BLANK.fullmatch(text) or is_ellipsis(text):
        return {}
    # "50 75" is two numbers, where "1 000" and a number wrapped in a narrow cell are one.
    column = Column(field, kind, (), companion)
    if kind in (Kind.TIME, Kind.PERIOD):
        return read_cell(column, unwrapped(text))
    if _TWO_NUMBERS.search(_SPACED.sub(lambda match: _unspaced(column, match), _THOUSANDS.sub("0", text))):
        return None
    if _TWO_LINES.search(text) and all(read_cell(column, unwrapped(line)) for line in text.split(BREAK)):
        return None
    values = read_cell(column, unwrapped(text))
    return None if values and kind is Kind.BLOCK and _may_be_sign(*values.values()) else values


def _may_be_sign(size: str, bracketed: str | None = None) -> bool:
    """The size for long terms is about half the other. `300 (1)` rather points to a footnote."""
    return bracketed is not None and int(bracketed) < 20 and int(size) > 5 * int(bracketed)


def _unspaced(column: Column, number: re.Match[str]) -> str:
    """`17 500` is one number, since 17 is no size. `25 500` may be two."""
    whole, *halves = (_rarity(column, text) for text in (number[1] + number[2], number[1], number[2]))
    is_one = max(halves) > Rarity.USUAL and whole < Rarity.IMPOSSIBLE
    return "0" if is_one else number[0]


def lacks_a_mark(column: Column, wording: MarkedWording) -> bool:
    """Whether 50 is struck beside a plain 75, or the like: nobody edits 5075 into 75."""
    whole, part = sorted((wording.before, wording.after), key=len, reverse=True)
    if column.kind is Kind.TEXT or not part or whole != wording.printed:
        return False
    whole, part = unwrapped(whole), unwrapped(part)
    halves = (part, whole.removeprefix(part) if whole.startswith(part) else whole.removesuffix(part))
    grades = [_rarity(column, text) for text in (whole, *halves)]
    return grades[0] > Rarity.ODD and grades[1] is grades[2] is Rarity.USUAL


def _rarity(column: Column, text: str) -> Rarity:
    values = read_cell(column, text)
    return rarity(column.kind, values[column.field]) if values else Rarity.IMPOSSIBLE


def product_ids(column: Column, text: str) -> list[str] | None:
    """The IDs that a cell lists, or None if any part of it is not one."""
    if text.isascii() and text.isalnum():
        return _ids(column, [text])
    listed: list[str] = []
    for part in _ID_SEPARATOR.split(without_references(text)):
        if not part.strip(" " + JOINTS):
            continue
        ids = (
            _listed_ids(column, part.split())
            or _listed_ids(column, _WORD.findall(part))
            or _ids(column, [part])
        )
        if not ids:
            return None
        listed += ids
    return listed


def _listed_ids(column: Column, words: list[str]) -> list[str] | None:
    """Two letters beside others are the piece of an ID that was wrapped or spaced."""
    return None if len(words) > 1 and min(map(len, words)) < 3 else _ids(column, words)


def _ids(column: Column, words: list[str]) -> list[str] | None:
    cells = [read_cell(column, unwrapped(word)) for word in words]
    return [cell[column.field] for cell in cells if cell] if all(cells) else None
