"""Finds the contract sizes among a result's lines. Strikes and prices are written with the same arrows."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Literal

from notifier.eurex.corporate_actions.figures import NUMBER
from notifier.specs.dates.spelling import SHORT_MONTHS
from notifier.specs.vocabulary.ids import ids_in_notice, without_ids
from notifier.specs.vocabulary.numbers import in_notice

_ARROW = re.compile(r"[-–—=]+ ?>|[→⇒➔]")
_GLUED = re.compile(r"(?<=[Ss]ize)(?=[A-Z0-9])")
_VERSION = re.compile(r"\b(?:version ?|vers\. ?|LEPO ?(?=\d\b))(\d\d?)(?!\d|[.,]\d)", re.IGNORECASE)
_STRIKES = re.compile(rf"{NUMBER} \d\d? ?→ ?{NUMBER} \d\d?(?![\d.,])")
_EXPIRY = re.compile(rf"\b(?:{'|'.join(SHORT_MONTHS)}|Mai|Okt|Dez) ?(?:20)?\d\d\b", re.IGNORECASE)
_OF_SIZES = re.compile(r"\bsizes?\b|\bversion\b|\bLEPO\b|trading unit", re.IGNORECASE)
_SIZE = re.compile(r"\bsizes?\b", re.IGNORECASE)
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


@dataclass(frozen=True)
class _Line:
    printed: str
    text: str
    """With one kind of arrow, and without an R-factor."""

    @cached_property
    def ids(self) -> list[str]:
        return ids_in_notice(_EXPIRY.sub(" ", self.text))

    @cached_property
    def bare(self) -> str:
        """Without IDs and versions, whose digits are no figures."""
        return _VERSION.sub(" ", without_ids(self.text))

    @property
    def has_figures(self) -> bool:
        return re.search(NUMBER, self.bare) is not None

    @property
    def has_arrow(self) -> bool:
        return "→" in self.text

    def says(self, words: re.Pattern[str]) -> bool:
        return words.search(self.text) is not None


@dataclass
class Scan:
    """What the lines so far have given, and what the next one stands under."""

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
    """The sizes in a result's lines, and the lines that seem to give one but cannot be read."""
    state = Scan()
    for printed in lines:
        text = _GLUED.sub(" ", _ARROW.sub(" → ", printed))
        if factor_line.search(text):
            state.topic, text = "result", factor_line.sub("", text)
            if "→" not in text:
                continue
        _take(state, _Line(printed, " ".join(text.split())))
    return state


def _take(state: Scan, line: _Line) -> None:
    if _lists_untouched(line, state.topic):
        state.not_adjusted += line.ids
        opens_a_list = not line.ids and line.text.endswith(":")
        state.turn_to("untouched" if opens_a_list else "result")
    elif _is_of_quantities(line, state.topic):
        _take_quantities(state, line)
    elif line.says(_EXPIRY) and line.has_arrow:
        state.named += line.ids
        state.turn_to("result")  # Its prices carry an expiry, so a line without one is something else.
    elif line.says(_STRIKES) and not line.says(_OF_SIZES):
        state.topic = "result"
    elif line.says(_OF_PRICES) and not line.says(_SIZE):
        if line.has_arrow or not line.has_figures:
            state.topic = "prices"
    elif line.has_figures:
        _take_figures(state, line)
    else:
        _take_heading(state, line)


def _lists_untouched(line: _Line, topic: _Topic) -> bool:
    goes_on = topic == "untouched" and not line.has_figures
    return not line.has_arrow and (line.says(_UNTOUCHED) or goes_on)


def _is_of_quantities(line: _Line, topic: _Topic) -> bool:
    goes_on = topic == "quantities" and line.has_figures and not line.says(_OF_SIZES)
    return line.says(_OF_QUANTITIES) or goes_on


def _take_quantities(state: Scan, line: _Line) -> None:
    if line.has_arrow or (line.has_figures and line.ids):
        state.unread.append(line.printed)
    is_heading = len(line.text.split()) <= _LONGEST_HEADING and not line.text.endswith(".")
    if is_heading and not line.has_figures:
        state.turn_to("quantities")


def _take_heading(state: Scan, line: _Line) -> None:
    is_sentence = len(line.text.split()) - len(line.ids) > _LONGEST_HEADING and not line.text.endswith(":")
    if is_sentence:
        state.subject = []
        return
    says_size = line.says(_OF_SIZES)
    has_words = re.search(r"\w", without_ids(line.text).replace("and", "")) is not None
    is_list_of_ids = bool(line.ids) and not has_words
    if not (says_size or line.says(_OF_PRODUCTS) or is_list_of_ids):
        return
    if says_size:
        state.topic = "sizes"
    elif state.topic in ("prices", "quantities") and has_words:
        state.topic = "result"
    # "Contract size" under "Options (ABC)" is still about ABC, and so are the LEPOs after its sizes.
    subject_is_done = state.subject_used and "lepo" not in line.text.lower()
    if line.ids or not says_size or subject_is_done:
        bracketed = ids_in_notice(" ".join(re.findall(r"\((.*?)\)", line.text)))
        state.subject, state.subject_used = bracketed or line.ids, False


def _take_figures(state: Scan, line: _Line) -> None:
    is_plain = not re.search(r"[^\W\d]", _USUAL_WORDS.sub("", line.bare))
    is_sure = is_plain and _must_be_a_size(line, state.topic)
    may_be_a_size = is_sure or line.has_arrow
    if may_be_a_size and (sizes := _old_and_new(line.bare)):
        _take_size(state, line, *sizes, is_sure=is_sure)
    elif line.says(_SIZE) or (may_be_a_size and state.topic != "prices"):
        state.unread.append(line.printed)
        if is_plain:
            state.named += line.ids
        if line.ids:
            state.subject = []


def _must_be_a_size(line: _Line, topic: _Topic) -> bool:
    if line.says(_OF_SIZES) or topic == "sizes":
        return True
    in_a_result = topic == "result" or (topic != "prices" and line.has_arrow)
    return in_a_result and bool(line.ids)


def _take_size(state: Scan, line: _Line, old: Decimal | None, new: Decimal, *, is_sure: bool) -> None:
    version, says_size = _version(line.text), line.says(_OF_SIZES)
    under_prices = state.topic == "prices" and not says_size
    state.sizes.append(
        SizeLine(line.printed, line.ids or state.subject, version, old, new, is_sure, under_prices)
    )
    if line.ids:
        state.subject = line.ids if version else []  # Further versions may follow without the ID.
    state.subject_used = True
    if says_size:
        state.topic = "sizes"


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
