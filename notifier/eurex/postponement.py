"""A circular that says in words that an earlier one is postponed or withdrawn.

Eurex cancels products in the same words, so it matters what the sentence says is cancelled.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from notifier.eurex.numbers import Number
from notifier.specs.dates.sentences import is_production_start
from notifier.specs.dates.spelling import find_dates
from notifier.specs.vocabulary.books import BOOK, OTHER_BOOKS
from notifier.specs.vocabulary.sentences import without_month_of_may

_PLAN = (
    r"(?:circulars?|announcements?|decisions?|amendments?|changes?|adjustments?|measures?|introduction|launch"
    r"|delisting|cancell?ation|withdrawal|reduction|increase|extension|implementation|renaming)"
)
_THE_PLAN = (
    r"(?:(?:the|its|these|all|both|our) )?(?:(?:eurex|planned|announced|previously|earlier|above\S*) )*"
    rf"{_PLAN}\b"
)
_START = r"(?:introduction|effective|start|launch|production(?: start)?|implementation|go-live|delisting)"
_NO_VERB = (
    r"(?:(?!\b(?:will|shall|is|are|announces|informs|contains|remains?|if|when"
    r"|(?:that|which)(?! (?:was|were|had|eurex)))\b)[^;:])"
)
_CALLED_OFF = r"(?:cancell?ed|withdrawn|revoked|rescinded|retracted|repealed|abandoned|called off|void)"
_HEDGE = r"(?: (?:hereby|herewith|therefore|thus|now|being|also|be|been|null and))*"

_POSTPONES = re.compile(
    r"\bpostpon|\breschedul|\b(?:put|pushed) back\b|\b(?:put )?on hold\b"
    rf"|\b(?:defer(?:s|ral|ment)?|delays?|suspension|suspends?)(?: (?:of|in|to))? {_THE_PLAN}"
    rf"|\b(?:{_PLAN}|date|start)\b{_NO_VERB}*(?:will|is|are|has|have){_HEDGE} "
    r"(?:delayed|deferred|suspended|(?:moved|shifted)(?= (?:from|to) ))"
    rf"|\b(?:new|revised|changed) {_START} date\b|\bnew (?:date (?:of|for)|production start)\b"
    r"|\bnot\b.{0,80}\d.{0,40}\bbut (?:only )?(?:on|from|as of) "
    r"|\b(?:effect|effective|force|introduced|launched|start)\b.{0,50}\d{4},? \(?(?:instead of|rather than) ",
    re.IGNORECASE,
)
_CANCELS = re.compile(
    rf"(?:^\W*|, |\bthat ){_THE_PLAN}{_NO_VERB}*(?:will|shall|is|are|has|have){_HEDGE} "
    rf"(?:{_CALLED_OFF}|obsolete|no longer valid)"
    rf"|\b(?:cancel(?:s|ling)?|withdraw(?:s|ing)?|revok(?:es?|ing)|rescinds?|retracts?|disregard"
    rf"|(?:cancell?ation|withdrawal|revocation|retraction) of|ha(?:s|ve) {_CALLED_OFF}) "
    rf"{_THE_PLAN}(?! (?:fee|period|of orders))",
    re.IGNORECASE,
)
_DOES_NOT_HAPPEN = re.compile(
    r"\b(?:not|no longer) (?:to )?(?:take (?:place|effect)|(?:come|enter) into (?:effect|force)"
    r"|become effective|go ahead|proceed|(?:be )?(?:implement|introduc|launch|pursu)\w*)\b",
    re.IGNORECASE,
)
_ANNOUNCED = re.compile(
    r"(?i)\b(?:announced|planned|scheduled|communicated|contrary)\b"
    r"|\bcirculars? (?:no\. )?\d"
)
_LATER = re.compile(
    r"(?i)further notice|later (?:date|time|stage|point)|for the time being|\bnew (?:\w+ )?date"
)
# A denial, a rule for the future, or a look back.
_NOT_SAID = re.compile(
    r"\b(?:not|no|never)(?: be| been| to)? (?:postpon|cancel|withdr|revo|delay|defer|reschedul)"
    r"|\b(?:may|can|could|right to|in (?:the )?(?:case|event) of(?: an?)?)"
    r"(?: be| decide to)? (?:postpon|cancel|withdr|delay)"
    r"|\b(?:was|were|had been|had to be|previously|the) postponed\b"
    r"|\b(?:after|following) (?:the|its) postponement"
    r"|^\W*(?:if|should|in case|where)\b",
    re.IGNORECASE,
)
_NUMBERS = re.compile(
    r"(?<!Clearing )\bcirculars? \(?(?:nos?\.? ?|numbers? )?"
    r"(\d{1,3} ?/ ?\d{2,4}(?:(?:,|,? and|, ) ?\d{1,3}/\d{2,4})*)",
    re.IGNORECASE,
)
_LEADS_TO_NEW = re.compile(
    r"(?:\b(?:to|until|till|but(?: only)?(?: on| from| as of)?)|\bnew\b[^.;]{0,80}(?::| is| will be| of)"
    r"|\bnow\b[^.;]{0,60}|\b(?:postponed|delayed) (?:by [\w ]+ )?and\b[^.;]{0,60}|\binstead,[^.;]{0,80})"
    r" ?(?:the )?(?:\w+day,? )?(?:the )?$",
    re.IGNORECASE,
)
_LEADS_TO_OLD = re.compile(
    r"(?i)\b(?:instead of|rather than|not|originally|previously|initially|formerly|dated)\b[^,;:]{0,45}$"
)
_PRODUCTS = re.compile(
    rf"(?i){BOOK}|\b(?:futures?|options?|derivatives|products?|annex|block trade|trading hours)\b"
)
_OTHER_MATTERS = re.compile(
    rf"(?i){OTHER_BOOKS.pattern}|\b(?:release|simulation|fees?|test|migration|workshop)\b"
)


@dataclass(frozen=True)
class Postponement:
    circulars: tuple[Number, ...]
    """The earlier ones, as far as it names them by number."""
    day: date | None
    cancelled: bool
    text: str
    """The sentence that says so."""
    about_products: bool
    about_other_matters: bool
    """Such as a release or a fee. With neither, only the earlier circular can tell."""


def may_postpone(title: str) -> bool:
    return _says_so(title.partition(":")[2] or title) or _says_so(title)


def read_postponements(
    title: str, said: Sequence[str], own: Number | None, released: date
) -> list[Postponement]:
    """One for each fate: a circular can postpone one earlier circular and withdraw another."""
    saying = [one for one in said if _says_so(one)] or [title] * may_postpone(title)
    numbered = [one for one in saying if _numbers(one, own)]
    if len({_numbers(one, own) for one in numbered}) > 1:
        return [_postponement([one], [one], _numbers(one, own), released) for one in numbered]
    if not saying:
        return []
    named = next(filter(None, (_numbers(text, own) for text in (" ".join(saying), title))), ())
    mentioned = _numbers(" ".join(said), own)
    circulars = named or (mentioned if len(mentioned) == 1 else ())
    return [_postponement([*numbered, *saying], [title, *said], circulars, released)]


def _postponement(
    saying: list[str], context: list[str], circulars: tuple[Number, ...], released: date
) -> Postponement:
    follows = [one for one in context if one in saying or re.search(r"(?i)\b(?:new|now|instead)\b", one)]
    days = {day for one in follows for day in _new_days(one, released)}
    is_postponed = any(map(_POSTPONES.search, saying)) or (
        not any(map(_CANCELS.search, saying)) and bool(days or any(map(_LATER.search, context)))
    )
    if not days and is_postponed:
        old = {found.day for one in saying for found in find_dates(one)}
        starts = {found.day for one in filter(is_production_start, context) for found in find_dates(one)}
        days = set(filter(None, starts - old))
    day = days.pop() if len(days) == 1 and is_postponed else None
    about = " ".join([context[0], *saying])
    is_other = BOOK not in about and _OTHER_MATTERS.search(about) is not None
    is_ours = not is_other and _PRODUCTS.search(about) is not None
    return Postponement(circulars, day, not is_postponed, saying[0], is_ours, is_other)


def _says_so(sentence: str) -> bool:
    if len(sentence) > 1500 or _NOT_SAID.search(without_month_of_may(sentence)):
        return False
    return bool(
        _POSTPONES.search(sentence)
        or _CANCELS.search(sentence)
        or (_DOES_NOT_HAPPEN.search(sentence) and _ANNOUNCED.search(sentence))
    )


def _numbers(text: str, own: Number | None) -> tuple[Number, ...]:
    printed = (one for numbers in _NUMBERS.findall(text) for one in re.findall(r"\d+ ?/ ?\d+", numbers))
    return tuple(
        dict.fromkeys(number for one in printed if (number := Number.at_start_of(one)) and number != own)
    )


def _new_days(sentence: str, released: date) -> list[date]:
    days, start = [], 0
    for one in find_dates(sentence, released):
        before, after = sentence[: one.start], sentence[one.end :]
        is_new = _LEADS_TO_NEW.search(before[-160:]) or re.match(r",? \(?(?:instead|rather than)\b", after)
        is_old = _LEADS_TO_OLD.search(before[start:]) and not re.search(r"\b(?:to|until|but \w+) $", before)
        if one.day and is_new and not is_old and not re.match(r" to \w", after):
            days.append(one.day)
        start = one.end
    return days
