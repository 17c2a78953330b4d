"""What a notice's sentences say besides the result. They are quoted rather than interpreted."""

import re
from collections.abc import Iterable
from datetime import date

from notifier.eurex.corporate_actions.figures import NUMBER
from notifier.specs.dates.spelling import only_date
from notifier.specs.events import Change
from notifier.specs.vocabulary.ids import ids_in_notice
from notifier.specs.vocabulary.numbers import canonical, in_notice
from notifier.specs.vocabulary.sentences import without_month_of_may

_STANDARD_SIZE = re.compile(
    rf"standard (?:contract|lot) size\b\D{{0,80}}?from ({NUMBER})\D{{0,30}}? to ({NUMBER})", re.IGNORECASE
)
_EFFECTIVE = re.compile(
    r"\b(?:effective|with effect|into effect|ex[- ]?da(?:te|y))\b(.{0,45})", re.IGNORECASE
)
_FAIR_VALUE = re.compile(r"\b(?:settled|closed)\b.{0,60}\bfair[- ]value", re.IGNORECASE)
_END = re.compile(
    r"\bclosed out\b|\b(?:offer|takeover|merger|transaction|bid|issue|split|dividend)\b.{0,60}"
    r"\b(?:failed|lapsed|withdrawn|cancell?ed|called off|unsuccessful|not (?:been )?successful)\b",
    re.IGNORECASE,
)
_OFF = r"failed|lapsed|withdrawn|cancell?ed|called off|unsuccessful"
# Only the measure itself counts: after a split, it is the old shares that are cancelled.
_CALLED_OFF = re.compile(
    r"\b(?i:offer|takeover|merger|transaction|bid|issue|split|(?<!ordinary )dividend|spin-off|action)"
    r"(?: (?:by|for|of|from|with)(?: [A-Z][\w.&-]*){1,5})?"
    rf"(?: (?:has|had|have|was|is|will|be|been|now|therefore)){{0,3}} (?:{_OFF}|not (?:been )?successful)\b"
)
_OFF_IN_A_TITLE = re.compile(rf"\b(?:{_OFF})\b", re.IGNORECASE)
_NOTHING_ADJUSTED = re.compile(r"\bno adjustment\b|\bnot (?:be )?adjusted\b", re.IGNORECASE)
_NOTABLE = re.compile(r"\b(?:discontinued|terminated|delisted|postponed|suspended)\b", re.IGNORECASE)
_SUPPOSED = re.compile(
    r"\b(?:if|should|may|might|would|could|in case|in the event|provided)\b", re.IGNORECASE
)


def standard_size(sentence: str) -> Change | None:
    """A figure such as 1,000 can be read in two ways, and stays text."""
    match = _STANDARD_SIZE.search(sentence)
    old, new = (
        (in_notice(one) if one.isdecimal() else None for one in match.groups()) if match else (None, None)
    )
    return Change(old=canonical(old), new=canonical(new)) if old and new else None


def effective_day(said: Iterable[str]) -> date | None:
    days = effective_days(said)
    return days.pop() if len(days) == 1 else None


def effective_days(said: Iterable[str]) -> set[date]:
    return set(filter(None, map(_day, said)))


def calls_it_off(title: str, said: Iterable[str]) -> bool:
    return bool(_OFF_IN_A_TITLE.search(title)) or any(_is_stated(_CALLED_OFF, one) for one in said)


def remarks(said: Iterable[str], day: date | None) -> list[str]:
    """Those that end the matter or a product, and those that name another day than the page's."""
    return list(dict.fromkeys(one for one in said if _is_remarkable(one) or _day(one) not in (None, day)))


def settles_at_fair_value(sentence: str) -> bool:
    return _is_stated(_FAIR_VALUE, sentence)


def ends_it(sentence: str) -> bool:
    return settles_at_fair_value(sentence) or _is_stated(_END, sentence) or _is_stated(_CALLED_OFF, sentence)


def _is_remarkable(sentence: str) -> bool:
    for_all = (
        _is_stated(_NOTHING_ADJUSTED, sentence) and not ids_in_notice(sentence) and not sentence.endswith(":")
    )
    return for_all or ends_it(sentence) or _is_stated(_NOTABLE, sentence)


def _is_stated(pattern: re.Pattern[str], sentence: str) -> bool:
    return pattern.search(sentence) is not None and not _SUPPOSED.search(without_month_of_may(sentence))


def _day(sentence: str) -> date | None:
    match = _EFFECTIVE.search(sentence)
    return only_date(match[1]) if match else None
