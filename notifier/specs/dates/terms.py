"""A sentence as its terms: each date from which something holds, with the words that belong to it."""

import re
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise

from notifier.specs.dates.day_ends import with_next_days
from notifier.specs.dates.spelling import PrintedDate, find_dates, without_dates
from notifier.specs.vocabulary.books import BOOK, OTHER_BOOKS

_WEEKDAY = r"(?:[a-z]{3,6}day|montag|dienstag|mittwoch|donnerstag|freitag|samstag|sonntag)"
_FILLER = re.compile(
    rf"(?:\b(?:the|dem|den|des|{_WEEKDAY}|(?:start|beginning) of (?:trading|business)(?: on)?"
    r"|(?:trading|exchange|business) day|handelstag|b\w{1,2}rsentag|handelsbeginn(?: am)?),? ?)+$",
    re.IGNORECASE,
)
_STARTS = re.compile(
    r"(?:\b(?:on|as of|as at|from|effective|starting|beginning|commencing|and|or|am|zum|ab|per|und|oder|bzw\."
    r"|wirkung vom|w\.e\.f\.|inkrafttreten|date|datum|annex [a-h])|[:(|–—,-]|^)$",
    re.IGNORECASE,
)
# The day of a decision, a notice, a version, a test or an expiry.
_OTHER_DAY = re.compile(
    r"\b(?:(?:decid|resolv|publish|announc|adopt|approv|execut|signed|issued|communicat|inform|notifi|schedul"
    r"|plann|expect|envisag|foresee?|intend)\w*(?: \w+){0,2}|(?:last|as) amended|was \w+|were \w+|took effect"
    r"|(?:came|entered) into \w+|meeting|sitzung|decisions?(?: taken)?|resolution|beschluss|zuletzt \w+"
    r"|ver\w+ffentlicht|ausgefertigt|beschlossen|expir\w+(?: on or after| after)?"
    r"|verfall\w*|matur\w+|simulation[^.;:]{0,30}|held"
    r"|main|frankfurt|eschborn|version|fassung|stand|(?:instead of|not|rather than|statt|anstatt|nicht)"
    r"|(?:release|publication|record|issue)[ -]date|last trading day|letzter handelstag)"
    r" ?(?:on|am|as of|from|for|zum|ab|[:,(–-])?$",
    re.IGNORECASE,
)
_DECIDED_THEN = re.compile(
    r",? (?:it was |the \w+ board (?:\w+ ){0,4})(?:decided|resolved|took|announced)|,? beschlossen"
    r"|,? (?:hat|beschloss) die gesch",
    re.IGNORECASE,
)
_EFFECT = re.compile(r"(?:effect|effective|wirkung)(?: \w+){0,2}$", re.IGNORECASE)
_NOT_UNTIL = re.compile(
    r"(?i)(?:\b(?:not|nicht)\b[^,;]{0,40}\b(?:until|before|vor)"
    r"|\b(?:postponed|deferred|verschoben) (?:to|until|auf))$"
)
_ENDS = re.compile(
    r"(?i)(?:\b(?:until|till|up to|through|before|bis|vor)(?: and including| einschlie\w+| zum)*"
    r"|\d{4} (?:to|[–-]))$"
)
# A book that is amended "together with" these changes does not take their date away.
_TOGETHER = re.compile(
    r"(?i)\b(?:together with|along with|at the same time|in parallel|zusammen mit|zeitgleich)"
    r"(?:(?!\b(?:on|am|zum|as of|in Kraft)\b)[^,;.\d])*"
)
_OTHER_BODIES = re.compile(r"Eurex (?:Clearing|Repo)|Frankfurt Stock Exchange|\bFWB\b")
_JOINT = re.compile(r";|,| (?:and|und|while|whereas|but|sowie|w\w+hrend|bzw\.) ")
_TRAILS = re.compile(r" ?(?:in Kraft )?(?:for|f\w{1,2}r|as regards|in (?:respect|the case) of|\()")
_EXCEPTION = re.compile(
    r"\b(?:with the exception of|except(?: for)?|apart from|save for|other than|excluding|mit Ausnahme"
    r"|ausgenommen|au(?:ß|ss)er(?:halb)?|outside|not (?:in|of|belonging to)(?= (?:the )?(?:group|annex)))\b"
    r"(?:(?!, [a-zä]|\b(?:shall|will|takes?|enters?|am|zum)\b)[^;])*+"
    r"(?P<own>, (?:which|that|for which|where|whose|die|der|das|welche\w?|deren)\b(?! amendment))?",
    re.IGNORECASE,
)
_LONGEST = 2000


@dataclass(frozen=True)
class Term:
    words: str
    """They say which changes are meant."""
    readings: tuple[date, ...]
    """Several where the words do not tell which applies, and none where the date cannot be read."""
    excepted: str = ""
    """The words for changes that are not meant: "other than those for SIEG"."""


def terms_of(sentence: str, near: date | None = None) -> list[Term]:
    """The terms of a sentence, in its order.

    Whether the sentence is about changes at all is for the caller to say.
    """
    sentence = _TOGETHER.sub("", with_next_days(sentence[:_LONGEST], near))
    groups = _grouped(
        sentence, [printed for printed in find_dates(sentence, near) if _is_start(sentence, printed)]
    )
    if not groups:
        return []
    cuts = [_cut(sentence, left[-1].end, right[0].start) for left, right in pairwise(groups)]
    terms: list[Term] = []
    for group, (start, end) in zip(groups, pairwise([0, *cuts, len(sentence)]), strict=True):
        words = f"{sentence[start : group[0].start]} {sentence[group[-1].end : end]}"
        in_turn = re.search(r"respectively|bzw\.|jeweils", sentence[start:end]) is not None
        words, excepted = _without_exceptions(without_dates(words))
        terms += [replace(term, excepted=excepted) for term in _terms(words, group, in_turn)]
    return [term for term in terms if not _is_foreign(term.words)]


def open_days(sentence: str, near: date | None) -> set[date]:
    """The days of which the words do not say that they are something else: an end, an expiry, a meeting."""
    sentence = with_next_days(sentence[:_LONGEST], near)
    dates = () if _is_foreign(sentence) else find_dates(sentence, near)
    return {day for printed in dates if not _is_other(sentence, printed) for day in printed.readings}


def _is_start(sentence: str, printed: PrintedDate) -> bool:
    if _is_other(sentence, printed):
        return False
    before = _before(sentence, printed)
    # Where the marks are lost, the old date stands right before the new.
    follows_date = any(earlier.end == len(before) for earlier in find_dates(before, printed.day))
    return follows_date or any(lead.search(before) for lead in (_STARTS, _EFFECT, _NOT_UNTIL))


def _is_other(sentence: str, printed: PrintedDate) -> bool:
    before = _before(sentence, printed)
    if _NOT_UNTIL.search(before):
        return False
    if _ENDS.search(before):
        return True
    if _EFFECT.search(before) and not re.search(r"(?i)(?:took|came into) effect", before[-30:]):
        return False
    return bool(_OTHER_DAY.search(before) or _DECIDED_THEN.match(sentence, printed.end))


def _before(sentence: str, printed: PrintedDate) -> str:
    return _FILLER.sub("", sentence[max(printed.start - 120, 0) : printed.start]).rstrip()


def _grouped(sentence: str, dates: list[PrintedDate]) -> list[list[PrintedDate]]:
    """Dates with no words of their own between them go together."""
    groups: list[list[PrintedDate]] = []
    for printed in dates:
        gap = sentence[groups[-1][-1].end : printed.start] if groups else None
        if gap is not None and re.fullmatch(r"\W*(?:and|or|und|oder|bzw\.)?\W*(?:on|am|zum)?\W*", gap):
            groups[-1].append(printed)
        else:
            groups.append([printed])
    return groups


def _cut(sentence: str, start: int, end: int) -> int:
    """Where the words of one date end. They can follow it: "on 1 June for Annex A and B, and on …"."""
    gap = sentence[start:end]
    joints = [joint.start() for joint in _JOINT.finditer(gap)]
    if ";" in gap:
        return start + gap.index(";")
    if not joints:
        return start
    if not _TRAILS.match(gap):
        return start + joints[0]
    bracket = gap.find(")") if gap.lstrip().startswith("(") else -1
    return start + (bracket + 1 if bracket >= 0 else joints[-1])


def _without_exceptions(words: str) -> tuple[str, str]:
    """An exception stays only where it has the date for itself: "except Annex B, which applies from …"."""
    excepted = " ".join(match[0] for match in _EXCEPTION.finditer(words) if not match["own"])
    return _EXCEPTION.sub(lambda match: match[0] if match["own"] else " ", words), excepted


def _terms(words: str, group: list[PrintedDate], in_turn: bool) -> list[Term]:
    annexes = re.search(r"Annex(?:e[sn]?)? ([A-H](?:(?:,| and| und| bzw\.) (?:Annex )?[A-H]\b)+)", words)
    letters = re.findall(r"\b[A-H]\b", annexes[1]) if annexes else []
    if annexes and len(letters) == len(group) and in_turn:
        each = (words.replace(annexes[0], f"Annex {letter}") for letter in letters)
        return [Term(its_words, printed.readings) for its_words, printed in zip(each, group, strict=True)]
    if not all(printed.readings for printed in group):
        return [Term(words, ())]
    return [Term(words, tuple(sorted({day for printed in group for day in printed.readings})))]


def _is_foreign(words: str) -> bool:
    return BOOK.lower() not in words.lower() and bool(
        OTHER_BOOKS.search(words) or _OTHER_BODIES.search(words)
    )
