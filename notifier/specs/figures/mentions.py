"""The numbers and times in a text, each with its unit."""

import re
from dataclasses import dataclass
from enum import Enum, auto
from typing import Literal

from notifier.specs.figures.references import without_references
from notifier.specs.vocabulary.currencies import CURRENCY, currency_code


class Unit(Enum):
    POINTS = auto()
    PERCENT = auto()
    MONEY = auto()
    CONTRACTS = auto()
    SHARES = auto()
    MONTHS = auto()
    YEARS = auto()
    OTHER = auto()


@dataclass(frozen=True)
class Mention:
    start: int
    end: int
    """Currency and unit lie within."""
    kind: Literal["number", "time", "period", "code"]
    text: str
    """A number's digits as printed; a time or period in canonical form."""
    unit: Unit | None = None
    currency: str | None = None
    scale: int = 1
    summer: bool = False


NUMBER_WORDS = {
    word: number
    for words in (
        "one two three four five six seven eight nine ten eleven twelve",
        "einen zwei drei vier fünf sechs sieben acht neun zehn elf zwölf",
    )
    for number, word in enumerate(words.split(), 1)
}
_UNITS = {
    Unit.PERCENT: r"%|per ?cent(?:age points?)?|prozent(?:punkte?n?)?|v\. ?H\.",
    Unit.POINTS: r"(?:(?!per |pro |je )[a-z]+[ -])?(?:points?|\w*punkte?n?)|pts?|bps?",
    Unit.CONTRACTS: r"(?:(?:futures|options?)[ -]?)?(?:contracts?|kontrakte?n?)|lots?",
    Unit.SHARES: r"shares?|aktien?|units?|stück|(?:fonds)?anteilen?",
    Unit.MONTHS: r"months?|monate?n?",
    Unit.YEARS: r"years?|jahre?n?",
}
_UNIT = re.compile("|".join(rf"(?P<{unit.name}>{words})(?![a-zäöü])" for unit, words in _UNITS.items()), re.I)
_NO_NOUN = re.compile(
    r"(?i:for|in|per|and|or|on|at|with|if|where|which|unless|is|shall|applies|except|each|respectively|to|via"
    r"|bei|beim|für|pro|je|und|oder|im|sowie|bzw|bis|außer|über|gilt|outrights?|calendar|spreads?|off|tes|enlight)\b"
)
_SCALE = r"(?P<million>(?i:million(?:en|s)?|mio\.?|mn))|(?P<billion>(?i:billion|milliarden?|mrd\.?|bn))"
_SCALES = {"million": 10**6, "billion": 10**9}
_DIGITS = r"[0-9]{1,3}(?: [0-9]{3})+(?![0-9])(?:[.,][0-9]+)?|[0-9]+(?:[.,'’][0-9]+)*"
_DASH = "[-‐‑–−]"
_LINKS = ("is", "be", "of", "at", "from", "to", "beträgt", "ist", "von", "bis", "auf")
_AFTER_LINK = "|".join(rf"(?<=\b{word} )" for word in _LINKS)
_SIGN = rf"(?:(?<=[^\W\d] )|(?<=: )){_DASH}(?=0[.,])|(?:{_AFTER_LINK}){_DASH}|(?<![0-9%])(?<![0-9%] )−"
"""Elsewhere a dash may as well open an item of a list, or join the ends of a range."""
_NUMBER = re.compile(
    rf"(?:(?P<before>{CURRENCY}|\bEuro) ?|(?<![\w¤])(?<![0-9¤][.,:]))"
    rf"(?P<digits>(?:{_SIGN})?(?:{_DIGITS})|(?:{'|'.join(NUMBER_WORDS)})(?= \w))"
    rf"(?![.,:]?[0-9¤])(?:,--?|\.--?)?(?: ?(?:{_SCALE})(?![a-z]))?"
    rf"(?(before)|(?: ?(?P<after>{CURRENCY}|[Ee]uros?\b)(?! ?[0-9]|-))?)(?![A-Za-z](?<!b))"
)
_ZONE = r"(?: ?(?:Uhr|hrs\.?|hours|o'clock|noon|h\b|\(?(?:CES?T|MES?Z)\)?)(?: ?/(?= ?[CM]E))?)*"
_HALF = r"(?: ?[ap]\.? ?m\b\.?)"
_CLOCK = rf"(?:[01]?[0-9]|2[0-4])(?:[:.][0-5][0-9](?::[0-5][0-9])?)?(?![.,:]?[0-9]){_HALF}?"
_TIME = re.compile(rf"(?<![\w¤])(?<![0-9][.,:])({_CLOCK})(?: ?[-‐‑–—] ?({_CLOCK}))?({_ZONE})")


def find_mentions(text: str, *, is_cell: bool = False, expects_times: bool = False) -> list[Mention]:
    """The numbers and times in printed order. With `expects_times`, 17.30 is a time without a zone."""
    text = without_references(text, is_cell=is_cell)
    times = [_time(match) for match in _TIME.finditer(text) if _is_time(match, expects_times)]
    for time in times:
        text = text[: time.start] + "¤" * (time.end - time.start) + text[time.end :]
    numbers = [_number(match) for match in _NUMBER.finditer(text)]
    return sorted((*times, *numbers), key=lambda mention: mention.start)


def unit_in(heading: str) -> Unit | None:
    """The unit that a heading gives its column, as in "Tick (points)"."""
    heading = re.sub(r"(?i)\b(?:per|pro|je) (?!cent)[\w -]+", "", heading)
    match = re.search(rf"(?:\(|\bin |, |^| (?=\w+$))(?:({CURRENCY})|({_UNIT.pattern}))\)?\W*$", heading, re.I)
    if not match:
        return None
    return Unit.MONEY if match[1] else next(unit for unit in _UNITS if match[unit.name])


def _is_time(match: re.Match[str], expected: bool) -> bool:
    clocks, zone = f"{match[1]} {match[2] or ''}", match[3]
    if ":" in match[1] or "m" in clocks or re.search(r"Uhr|clock|noon|[CM]E", zone):
        return True
    return "." in match[1] and (expected or bool(zone))


def _time(match: re.Match[str]) -> Mention:
    text = "-".join(_clock(clock) for clock in (match[1], match[2]) if clock)
    zones = set(re.findall(r"[CM]E(S?)[TZ]", match[3]))
    return Mention(*match.span(), "period" if match[2] else "time", text, summer=zones == {"S"})


def _clock(text: str) -> str:
    hour, minute, second = (*map(int, re.findall(r"[0-9]+", text)), 0, 0)[:3]
    if "m" in text and hour <= 12:
        hour = hour % 12 + (12 if "p" in text else 0)
    return f"{hour:02}:{minute:02}" + (f":{second:02}" if second else "")


def _number(match: re.Match[str]) -> Mention:
    printed = match["before"] or match["after"]
    scale = next((factor for word, factor in _SCALES.items() if match[word]), 1)
    unit, end = (Unit.MONEY, match.end()) if printed else _unit_after(match.string, match.end())
    digits = re.sub(_DASH, "-", match["digits"])
    return Mention(match.start(), end, "number", digits, unit, printed and currency_code(printed), scale)


def _unit_after(text: str, end: int) -> tuple[Unit | None, int]:
    start = end + (text[end : end + 1] in (" ", "-"))
    if _NO_NOUN.match(text, start):
        return None, end
    if match := _UNIT.match(text, start):
        return Unit[match.lastgroup or ""], match.end()
    return (Unit.OTHER if text[start : start + 1].isalpha() else None), end
