"""A cell's printed text as canonical values, so that spelling is never taken for change."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache

from notifier.specs.hours import read_end, read_period, read_seasons, read_time
from notifier.specs.tables import FREE_TEXT, NUMBERS, SUMMER, Column, Kind
from notifier.specs.vocabulary.currencies import OLD_PENCE, currency_code
from notifier.specs.vocabulary.numbers import in_annex, size_in_annex

_SIGNS = "*¹²³⁴⁵⁶⁷⁸⁹†‡"
_FOOTNOTE_SIGNS = re.compile(rf"[{_SIGNS}\u00ad\u200b]+")
_WEEKLY = re.compile(r"\(?(?:in[ck]l\.?W/?){1,2}\)?$", re.IGNORECASE)
_BRACKETED = re.compile(r"([^(]+)\((.+)\)")


def squash(text: str) -> str:
    """Lower-case letters and digits alone, without accents: equal however the text was wrapped."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.casefold())))


def same_value(field: str, left: str | None, right: str | None) -> bool:
    """Whether two values of a field are the same. In free text, spacing and hyphens do not count."""
    if left == right:
        return True
    if left is None or right is None or field not in FREE_TEXT:
        return False
    return text_key(left) == text_key(right)


def text_key(text: str) -> str:
    """Free text without what line wrapping or a typeface can change."""
    plain = unicodedata.normalize("NFKC", text).casefold()
    return re.sub(r"[\s\-‐‑–—\u00ad*'’‘`´\"“”„]+", "", plain)


def shorten(text: str, length: int) -> str:
    """At most `length` characters, cut between words: half a number would be a wrong number."""
    if len(text) <= length:
        return text
    return (text[: length - 1].rpartition(" ")[0] + " …").lstrip()


def family_members(product_id: str) -> tuple[str, ...]:
    """The IDs that a printed one stands for: ROG1, ROG2 and ROG4 for `ROG1/2/4`, and else itself."""
    first, *rest = product_id.split("/")
    return (first, *(first[: -len(end)] + end for end in rest if end))


def read_cell(column: Column, text: str) -> dict[str, str] | None:
    """The fields in a cell that holds exactly one value of the column's kind, else None."""
    if column.kind is Kind.TEXT:
        words = plain_words(text)
        return {column.field: words} if words else None
    if column.kind in (Kind.TIME, Kind.PERIOD):
        return _read_hours(column, compact(text))
    main, companion = _split_companion(column, compact(text))
    value = _READERS[column.kind](main)
    if value is None or companion is None:
        return None
    return {column.field: value, **companion}


def read_value(column: Column, field: str, text: str) -> str | None:
    """One field of the column, as a person types it or a CSV file holds it."""
    if field == "weekly":
        return "yes" if text.strip().casefold() == "yes" else None
    if field.endswith(SUMMER):
        text = re.sub(r"(?i)CEST|MESZ", "", text)
    if column.kind is Kind.SIZE and len(sizes := size_in_annex(compact(text), ".")) == 1:
        return sizes[0]
    cell = read_cell(column, text) or read_cell(column, text.upper())
    return cell[column.field] if cell and len(cell) == 1 else None


def read_single(kind: Kind, text: str) -> str | None:
    """One value of a kind other than free text, printed without spaces, footnote signs or companion."""
    return _READERS[kind](text)


def plain_words(text: str) -> str:
    """Free text on one line, without a footnote sign at its end."""
    return " ".join(text.split()).rstrip(f"{_SIGNS} ")


def compact(text: str) -> str:
    """A cell without its spaces, line breaks and footnote signs."""
    return _FOOTNOTE_SIGNS.sub("", "".join(text.split()))


def _read_hours(column: Column, text: str) -> dict[str, str] | None:
    read = read_end if column.field.endswith("post_trading_until") else _READERS[column.kind]
    winter, summer = read_seasons(text, read) or (None, None)
    if winter and summer:
        return {column.field: winter, column.companion: summer} if column.companion else None
    return {column.field: winter} if winter else None


def _split_companion(column: Column, text: str) -> tuple[str, dict[str, str] | None]:
    if column.companion and column.kind is Kind.MONTHS and (weekly := _WEEKLY.search(text)):
        return text[: weekly.start()], {column.companion: "yes"}
    if column.companion and column.kind is Kind.BLOCK and (sizes := _BRACKETED.fullmatch(text)):
        long = read_single(Kind.BLOCK, sizes[2])
        return sizes[1], {column.companion: long} if long else None
    return text, {}


def _number(kind: Kind) -> Callable[[str], str | None]:
    """An edition prints a few dozen numbers thousands of times."""
    return lru_cache(maxsize=1024)(lambda text: in_annex(text, NUMBERS[kind]))


def _currency(text: str) -> str | None:
    if text == OLD_PENCE:
        return currency_code(text)
    return text if re.fullmatch(r"[A-Z]{3}", text) else None


def _matching(pattern: str) -> Callable[[str], str | None]:
    compiled = re.compile(pattern)
    return lambda text: text if compiled.fullmatch(text) else None


_READERS: dict[Kind, Callable[[str], str | None]] = {
    Kind.PRODUCT_ID: _matching(r"(?=.*[A-Z])[A-Z0-9]{2,5}(/[0-9])*"),
    # Total return futures are grouped in buckets, B1 to B99.
    Kind.GROUP: _matching(r"[A-Z]{2}[0-9]{2}|B[1-9][0-9]?"),
    Kind.MARKET: _matching(r"[A-Z][A-Z0-9]{3}"),
    Kind.CURRENCY: _currency,
    **{kind: _number(kind) for kind in NUMBERS},
    Kind.PERIOD: read_period,
    Kind.TIME: read_time,
}
