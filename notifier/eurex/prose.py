"""What a circular says in words: whether it amends the Contract Specifications, and from when."""

import re
from collections.abc import Iterable, Sequence
from datetime import date
from itertools import takewhile

from notifier.eurex.dates import names_a_date, only_date

_NAME = "Contract Specifications"
_FULL_NAME = re.compile(
    rf"{_NAME} for Futures(?: Contracts)? and Options(?: Contracts)?"
    r"(?: at Eurex Deutschland(?: and Eurex Z\w+rich)?)?",
    re.IGNORECASE,
)
_SENTENCE_END = re.compile(r"(?<=[a-z\d)]{2}\.)(?<!Ltd\.)(?<!Inc\.)(?<!Corp\.) (?=[A-Z])|(?<= \d\.) (?=T)")
_SECOND_PART = re.compile(r"2\.? ?(?:[A-Z]\w*(?: \w+){0,4})?$|Required actions?$|Actions? required$")

_AMENDS = re.compile(
    rf"{_NAME}(?: \([^)]*\))?(?:,? (?:and|as well as) [^,.]{{1,80}}?)?"
    r" (?:will|shall|are|is|have|has)(?: \w+){0,3}? (?:amended|adjusted|adapted|changed|updated)\b"
    r"|\b(?:amend(?:ments?|ing|s|ed)?|adjust(?:ments?|ed)?|changes?|updated sections?)"
    rf" (?:(?:of|to|in) )?(?:the )?(?:annex\w*[\w ,]{{0,20}}? (?:to|of) the )?(?:Eurex )?{_NAME}",
    re.IGNORECASE,
)
_NOT_NOW = re.compile(
    r"\b(?:no|not|neither|without|unchanged|later|in due (?:course|time)|separate(?:ly)?|planned)\b"
    r"(?!\. ?\d)|\bcirculars? \d+/\d+",
    re.IGNORECASE,
)
_TAKES_EFFECT = re.compile(
    r"\b(?:effect|effective|into force|as of|amended on|from(?= (?:\w+day,? )?\d))\b.*", re.IGNORECASE
)
_PRODUCTION_START = re.compile(r"(?:Production start|Start (?:in|of) production)\b[^:]{0,40}:", re.IGNORECASE)
_DECISION = re.compile(r"Management Boards?\b.{0,120}?\b(?:decisions?|decided|resolved)\b", re.IGNORECASE)


def sentences(lines: Iterable[str]) -> list[str]:
    """With the rule book's long name shortened, whose "for" and "and" would confuse every rule."""
    return [part for line in lines for part in _SENTENCE_END.split(_FULL_NAME.sub(_NAME, line))]


def introduction(said: Sequence[str]) -> list[str]:
    """The first part, which lists the decisions. Later parts repeat some and recall earlier ones."""
    return list(takewhile(lambda sentence: not _SECOND_PART.match(sentence), said))


def says_it_amends(said: Sequence[str]) -> bool:
    return any(map(_amends, said))


def announced_date(said: Sequence[str]) -> date | None:
    """From the most trusted kind of sentence that gives a date. None if those give more than one."""
    for statements in (
        map(_taking_effect, filter(_amends, said)),
        filter(_PRODUCTION_START.match, said),
        map(_taking_effect, filter(_decides, said)),
    ):
        if dated := list(filter(names_a_date, statements)):
            return only_date(". ".join(dated))
    return None


def _taking_effect(sentence: str) -> str:
    """From "with effect from" on. A date before that is the day of the decision or of an earlier notice."""
    match = _TAKES_EFFECT.search(sentence)
    return match[0] if match else ""


def _decides(sentence: str) -> bool:
    return _DECISION.search(sentence) is not None and not _NOT_NOW.search(sentence)


def _amends(sentence: str) -> bool:
    return _AMENDS.search(sentence) is not None and not _NOT_NOW.search(sentence)
