"""Finds the contract sizes among a result's lines. Strikes and prices are written with the same arrows."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from notifier.eurex.corporate_actions.figures import NUMBER
from notifier.eurex.dates import MONTHS
from notifier.specs.vocabulary.ids import ids_in_notice, without_ids
from notifier.specs.vocabulary.numbers import in_notice

_ARROW = re.compile(r"[-–—=]+ ?>|[→⇒➔]")
_GLUED = re.compile(r"(?<=[Ss]ize)(?=[A-Z0-9])")
_VERSION = re.compile(r"\b(?:version ?|vers\. ?|LEPO ?(?=\d\b))(\d\d?)(?!\d|[.,]\d)", re.IGNORECASE)
_STRIKES = re.compile(rf"{NUMBER} \d\d? ?→ ?{NUMBER} \d\d?(?![\d.,])")
_EXPIRY = re.compile(rf"\b(?:{'|'.join(MONTHS)}|Mai|Okt|Dez) ?(?:20)?\d\d\b", re.IGNORECASE)
_OF_SIZES = re.compile(r"\bsizes?\b|\bversion\b|\bLEPO\b|trading unit", re.IGNORECASE)
_OF_PRICES = re.compile(r"price|strike|payment|adjusted series|^series", re.IGNORECASE)
# These are adjusted by the R-factor too, so their agreeing with it proves nothing.
_OF_QUANTITIES = re.compile(r"\blimits?\b|\bblock\b|\border sizes?\b", re.IGNORECASE)
_OF_PRODUCTS = re.compile(r"\b(?:options?|futures?|products?|contracts?)\b", re.IGNORECASE)
_UNTOUCHED = re.compile(r"\bno (?:\w+ )?adjustments?\b|\bnot (?:be |been )?adjusted\b", re.IGNORECASE)
_USUAL_WORDS = re.compile(
    r"\b(?:current|adjusted|contracts?|sizes?|lepos?|new|old|for|of|options?|futures?|dividend|stock|single"
    r"|equity|shares?|per|and|the|is|in|products?|series|version)\b",
    re.IGNORECASE,
)
_LONGEST_HEADING = 12
_Topic = Literal["none", "result", "sizes", "prices", "quantities", "untouched"]


@dataclass(frozen=True)
class SizeLine:
    text: str
    product_ids: list[str]
    version: str | None
    old: Decimal | None
    new: Decimal
    is_sure: bool
    """Its words or its heading say that it gives a size. Otherwise only the R-factor can show that."""
    under_prices: bool


@dataclass
class Scan:
    sizes: list[SizeLine] = field(default_factory=list)
    not_adjusted: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)
    named: list[str] = field(default_factory=list)
    topic: _Topic = "none"
    subject: list[str] = field(default_factory=list)
    """The products of the last heading."""
    subject_used: bool = False

    def turn_to(self, topic: _Topic) -> None:
        self.topic, self.subject = topic, []


def scan(lines: Iterable[str], factor_line: re.Pattern[str]) -> Scan:
    found = Scan()
    for printed in lines:
        line = _GLUED.sub(" ", _ARROW.sub(" → ", printed))
        if factor_line.search(line):
            found.topic, line = "result", factor_line.sub("", line)
            if "→" not in line:
                continue
        _take(found, " ".join(line.split()), printed)
    return found


def _take(found: Scan, line: str, printed: str) -> None:
    ids = ids_in_notice(_EXPIRY.sub(" ", line))
    figures = re.findall(NUMBER, _VERSION.sub(" ", without_ids(line)))
    says_size = bool(_OF_SIZES.search(line))
    if "→" not in line and (_UNTOUCHED.search(line) or (found.topic == "untouched" and not figures)):
        found.not_adjusted += ids
        found.turn_to("untouched" if not ids and line.endswith(":") else "result")
    elif _OF_QUANTITIES.search(line) or (found.topic == "quantities" and figures and not says_size):
        found.unread += [printed] * bool("→" in line or (figures and ids))
        if not figures and len(line.split()) <= _LONGEST_HEADING and not line.endswith("."):
            found.turn_to("quantities")
    elif _EXPIRY.search(line) and "→" in line:
        found.named += ids
        found.turn_to("result")  # Its prices carry an expiry, so a line without one is something else.
    elif _STRIKES.search(line) and not says_size:
        found.topic = "result"
    elif _OF_PRICES.search(line) and not re.search(r"\bsizes?\b", line, re.IGNORECASE):
        if not figures or "→" in line:
            found.topic = "prices"
    elif figures:
        _take_figures(found, line, printed, ids)
    else:
        _take_heading(found, line, ids)


def _take_heading(found: Scan, line: str, ids: list[str]) -> None:
    only_ids = not re.search(r"\w", without_ids(line).replace("and", ""))
    if len(line.split()) - len(ids) > _LONGEST_HEADING and not line.endswith(":"):
        found.subject = []
    elif _OF_SIZES.search(line) or _OF_PRODUCTS.search(line) or (only_ids and ids):
        if _OF_SIZES.search(line):
            found.topic = "sizes"
        elif found.topic in ("prices", "quantities") and not only_ids:
            found.topic = "result"
        if ids or not _OF_SIZES.search(line) or (found.subject_used and "lepo" not in line.lower()):
            bracketed = ids_in_notice(" ".join(re.findall(r"\((.*?)\)", line)))
            found.subject, found.subject_used = bracketed or ids, False


def _take_figures(found: Scan, line: str, printed: str, ids: list[str]) -> None:
    says_size, bare = bool(_OF_SIZES.search(line)), _VERSION.sub(" ", without_ids(line))
    is_plain = not re.search(r"[^\W\d]", _USUAL_WORDS.sub("", bare))
    sizes = _old_and_new(bare)
    in_a_result = found.topic == "result" or (found.topic != "prices" and "→" in line)
    is_sure = is_plain and (says_size or found.topic == "sizes" or (in_a_result and bool(ids)))
    if sizes and (is_sure or "→" in line):
        version = _version(line)
        under_prices = found.topic == "prices" and not says_size
        found.sizes.append(SizeLine(printed, ids or found.subject, version, *sizes, is_sure, under_prices))
        found.subject, found.subject_used = (ids if version else []) if ids else found.subject, True
        found.topic = "sizes" if says_size else found.topic
    elif re.search(r"\bsizes?\b", line, re.IGNORECASE) or (
        found.topic != "prices" and ("→" in line or is_sure)
    ):
        found.unread.append(printed)
        found.named += ids if is_plain else []
        found.subject = [] if ids else found.subject


def _old_and_new(bare: str) -> tuple[Decimal | None, Decimal] | None:
    sides = [re.findall(NUMBER, side) for side in bare.split("→")]
    if len(sides) == 2 and not sides[0]:
        del sides[0]
    if len(sides) > 2 or any(len(side) != 1 for side in sides):
        return None
    if all(re.fullmatch(r"\d+,\d{3}", side[0]) for side in sides):  # Thousands, or three decimals?
        return None
    values = [in_notice(side[0]) for side in sides]
    if None in values or values[-1] is None:
        return None
    return values[0] if len(values) == 2 else None, values[-1]


def _version(line: str) -> str | None:
    """That of the series before the adjustment."""
    before = line.partition("→")[0]
    serial = match[1] if (match := _VERSION.search(before)) else None
    return " ".join(filter(None, ("LEPO" if "lepo" in line.lower() else None, serial))) or None
