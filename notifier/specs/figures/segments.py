"""Cuts a text into stretches that each state one figure, with the words and products that belong to it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from notifier.specs.figures.mentions import Mention, Unit

NAME = "◊"
"""Stands for each character of a product's name or ID, whose words must not be taken for the sentence's."""

_LONGEST, _MOST_NUMBERS = 3000, 100
"""Beyond these it is no sentence, but a table that has lost its shape. Its wording is told all the same."""
_SENTENCE_END = re.compile(
    r"(?<!\bbzw)(?<!\b[Mm]in)(?<!\b[Mm]ax)(?<!\bMio)(?<!\bAbs)(?<!\b[Nn][or])(?<!\b\w)(?<!¤)"
    r"\.\s+(?=[A-ZÄÖÜ(◊])"
    r"|(?<=[0-9])\.\s+(?=[A-ZÄÖÜ◊])|;\s+(?!this|dies|which|das )|\s(?=•)"
)
_CONDITION = re.compile(
    r"(?:(?<!amounts )(?<!amount )(?<!set )(?<!equal )(?<!refers )(?<!relates )\bto|[<>≤≥]=?"
    r"|\b(?:by|than|from|below"
    r"|above|under|over|within|every|least|most|exceed\w*|between|first|next|um|als|ab|bis|zu|unter|über"
    r"|mindestens|höchstens|zwischen|ersten|nächsten))\s*$",
    re.IGNORECASE,
)
_EQUIVALENT = re.compile(
    r"equivalent|represent|correspond|equal|i\.e\."
    r"|entsprich|entsprech|gegenwert|d\. ?h\.|= ?$|^[ ,]*(?:or|oder) $",
    re.I,
)
_SEPARATOR = re.compile(r",? (?:and|or|but|while|whereas|und|oder|sowie|bzw\.|während) |[,/] ?")
_FOR = re.compile(
    r"\W*(?:(?:per|pro|je) [\w -]+? )?(?:for|in|on|at|when|if|where|bei|beim|für|im|wenn)\b", re.I
)


@dataclass
class Segment:
    start: int
    end: int
    main: Mention | None = None
    asides: list[Mention] = field(default_factory=list)
    """Numbers that restate or restrict the main one."""


def sentences(text: str, mentions: Sequence[Mention]) -> Iterator[list[Segment]]:
    """Each sentence of a text as its segments, one for each main figure."""
    cuts = [0, *(found.end() for found in _SENTENCE_END.finditer(text)), len(text)]
    for start, end in pairwise(cuts):
        within = [mention for mention in mentions if start <= mention.start < end]
        if end - start <= _LONGEST and len(within) <= _MOST_NUMBERS:
            yield _segments(text, start, end, within)


def is_condition(text: str, mention: Mention) -> bool:
    """Whether a number is a condition, as in "for premiums below 25 points". A minimum quantity is none."""
    condition = _CONDITION.search(text, max(mention.start - 20, 0), mention.start)
    if not condition or mention.kind != "number":
        return False
    before = text[max(mention.start - 30, 0) : mention.start].lower()
    is_least = mention.unit is Unit.CONTRACTS and condition[0].strip().lower() in ("least", "mindestens")
    is_term = mention.unit in (Unit.MONTHS, Unit.YEARS) and re.search(r"(?:of up to|bis zu) $", before)
    is_for_such_terms = re.search(r"\b(?:for|bei|für) \w+ \w+ \w+ \w+ $", before)
    is_longest_term = is_term and not is_for_such_terms
    return not is_least and not is_longest_term


def _segments(text: str, start: int, end: int, mentions: list[Mention]) -> list[Segment]:
    mains: list[Mention] = []
    for mention in mentions:
        if not _is_aside(text, mention, mains[-1] if mains else None):
            mains.append(mention)
    ends = [*(main.start for main in mains[1:]), end]
    cuts = [
        _cut(text, left, right, stop) for (left, right), stop in zip(pairwise(mains), ends[1:], strict=True)
    ]
    segments = [Segment(*span) for span in pairwise([start, *cuts, end])]
    for segment, main in zip(segments, mains, strict=False):
        segment.main = main
    for segment in segments:
        segment.asides = [
            mention
            for mention in mentions
            if segment.start <= mention.start < segment.end and mention not in mains
        ]
    return segments


def _is_aside(text: str, mention: Mention, last: Mention | None) -> bool:
    if mention.unit is Unit.OTHER or is_condition(text, mention):
        return True
    if last is None or mention.kind != "number":
        return False
    gap = text[last.end : mention.start]
    is_bracketed = gap.count("(") > gap.count(")")
    is_worth = mention.unit is Unit.MONEY and last.unit is not Unit.MONEY and _EQUIVALENT.search(gap)
    return is_bracketed or bool(is_worth)


def _cut(text: str, left: Mention, right: Mention, stop: int) -> int:
    """Words follow their figure in "1 for A and 2 for B", and lead it in "for A 1 and for B 2"."""
    gap = re.sub(r"\([^()]*\)", lambda brackets: " " * len(brackets[0]), text[left.end : right.start])
    separators = list(_SEPARATOR.finditer(gap))
    if not separators:
        return left.end if gap.rstrip().endswith(":") else right.start
    trails = bool(text[left.end : left.end + separators[0].start()].strip())
    right_trails = _FOR.match(text, right.end, stop) or not gap[separators[-1].end() :].strip()
    if right_trails:
        return left.end + separators[-1].start()
    leading = [
        separator
        for separator in separators
        if re.match(r"(?i)(?:for|in|the|bei|für|de[rs]|die) ", gap[separator.end() :])
    ]
    return left.end + (leading[-1] if trails and leading else separators[0]).start()
