"""A circular that says in words that an earlier one is postponed or withdrawn.

`read_postponements` finds the sentences that say so, and then asks of them: which circular is meant, is it
postponed or cancelled, to which day, and is it about products? `sources.amendments.postponements` goes on
from there.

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

_LONGEST_SENTENCE = 1500
_LONGEST_LEAD = 160
"""So many characters before a date can say that it is the new one."""

# Parts of the patterns below.
_PLAN = (
    r"(?:circulars?|announcements?|decisions?|amendments?|changes?|adjustments?|measures?|introduction|launch"
    r"|delisting|cancell?ation|withdrawal|reduction|increase|extension|implementation|renaming)"
)
_THE_PLAN = (
    r"(?:(?:the|its|these|all|both|our) )?(?:(?:eurex|planned|announced|previously|earlier|above\S*) )*"
    rf"{_PLAN}\b"
)
_START = r"(?:introduction|effective|start|launch|production(?: start)?|implementation|go-live|delisting)"
# One character of a subject, up to its verb: "the introduction [of futures on X] is delayed".
_NO_VERB = (
    r"(?:(?!\b(?:will|shall|is|are|announces|informs|contains|remains?|if|when"
    r"|(?:that|which)(?! (?:was|were|had|eurex)))\b)[^;:])"
)
_CALLED_OFF = r"(?:cancell?ed|withdrawn|revoked|rescinded|retracted|repealed|abandoned|called off|void)"
# What can stand between "is" or "will" and the participle.
_HEDGE = r"(?: (?:hereby|herewith|therefore|thus|now|being|also|be|been|null and))*"

# "… is postponed", "new effective date", "not on 1 June but on 8 June"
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
# "The announced introduction … is cancelled", "Eurex withdraws the circular"
_CANCELS = re.compile(
    rf"(?:^\W*|, |\bthat ){_THE_PLAN}{_NO_VERB}*(?:will|shall|is|are|has|have){_HEDGE} "
    rf"(?:{_CALLED_OFF}|obsolete|no longer valid)"
    rf"|\b(?:cancel(?:s|ling)?|withdraw(?:s|ing)?|revok(?:es?|ing)|rescinds?|retracts?|disregard"
    rf"|(?:cancell?ation|withdrawal|revocation|retraction) of|ha(?:s|ve) {_CALLED_OFF}) "
    rf"{_THE_PLAN}(?! (?:fee|period|of orders))",
    re.IGNORECASE,
)
# "… will not take place". It counts only of something that was announced, and leaves open whether for good.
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
_PRINTED_NUMBER = re.compile(r"\d+ ?/ ?\d+")

# The words around a date, which tell the new day from the old one.
_MAY_NAME_NEW_DAY = re.compile(r"(?i)\b(?:new|now|instead)\b")
_LEADS_TO_NEW = re.compile(
    r"(?:\b(?:to|until|till|but(?: only)?(?: on| from| as of)?)|\bnew\b[^.;]{0,80}(?::| is| will be| of)"
    r"|\bnow\b[^.;]{0,60}|\b(?:postponed|delayed) (?:by [\w ]+ )?and\b[^.;]{0,60}|\binstead,[^.;]{0,80})"
    r" ?(?:the )?(?:\w+day,? )?(?:the )?$",
    re.IGNORECASE,
)
_LEADS_TO_OLD = re.compile(
    r"(?i)\b(?:instead of|rather than|not|originally|previously|initially|formerly|dated)\b[^,;:]{0,45}$"
)
_ENDS_WITH_TO = re.compile(r"\b(?:to|until|but \w+) $")
_FOLLOWS_NEW = re.compile(r",? \(?(?:instead|rather than)\b")
_FOLLOWS_OLD = re.compile(r" to \w")

_PRODUCTS = re.compile(
    rf"(?i){BOOK}|\b(?:futures?|options?|derivatives|products?|annex|block trade|trading hours)\b"
)
_OTHER_MATTERS = re.compile(
    rf"(?i){OTHER_BOOKS.pattern}|\b(?:release|simulation|fees?|test|migration|workshop)\b"
)


@dataclass(frozen=True)
class Postponement:
    """What a circular says has become of earlier ones."""

    circulars: tuple[Number, ...]
    """The earlier ones, as far as it names them by number."""
    day: date | None
    """The new day. None if it is cancelled, or if the words give no new day or several."""
    cancelled: bool
    text: str
    """The sentence that says so."""
    about_products: bool
    about_other_matters: bool
    """Such as a release or a fee. With neither, only the earlier circular can tell."""


def may_postpone(title: str) -> bool:
    """Whether a title speaks of a postponement or withdrawal, with or without its heading before a colon."""
    without_heading = title.partition(":")[2] or title
    return _announces(without_heading) or _announces(title)


def read_postponements(
    title: str, sentences: Sequence[str], own_number: Number | None, released: date
) -> list[Postponement]:
    """The postponements and withdrawals that a circular announces. Most circulars have none.

    There are several where its sentences name different circulars: it can postpone one and withdraw another.
    """
    announcing = [sentence for sentence in sentences if _announces(sentence)]
    if not announcing and may_postpone(title):
        announcing = [title]
    if not announcing:
        return []

    with_numbers = [sentence for sentence in announcing if _circulars_in(sentence, own_number)]
    name_different_circulars = len({_circulars_in(sentence, own_number) for sentence in with_numbers}) > 1
    if name_different_circulars:
        return [
            _postponement([sentence], [sentence], _circulars_in(sentence, own_number), released)
            for sentence in with_numbers
        ]

    circulars = _circulars_meant(announcing, title, sentences, own_number)
    # The first sentence is the one that is quoted, so one that names the circular goes in front.
    return [_postponement([*with_numbers, *announcing], [title, *sentences], circulars, released)]


def _announces(sentence: str) -> bool:
    """Whether a sentence says that something is postponed or withdrawn."""
    if len(sentence) > _LONGEST_SENTENCE or _NOT_SAID.search(without_month_of_may(sentence)):
        return False
    if _POSTPONES.search(sentence) or _CANCELS.search(sentence):
        return True
    return bool(_DOES_NOT_HAPPEN.search(sentence) and _ANNOUNCED.search(sentence))


def _circulars_meant(
    announcing: Sequence[str], title: str, sentences: Sequence[str], own_number: Number | None
) -> tuple[Number, ...]:
    """Those that the announcing sentences name, else the title's, else the only one that the text names."""
    named = _circulars_in(" ".join(announcing), own_number) or _circulars_in(title, own_number)
    if named:
        return named
    mentioned = _circulars_in(" ".join(sentences), own_number)
    return mentioned if len(mentioned) == 1 else ()


def _circulars_in(text: str, own_number: Number | None) -> tuple[Number, ...]:
    """The other circulars that a text names, each once: "Eurex Circulars 064/26 and 065/26"."""
    numbers = []
    for enumeration in _NUMBERS.findall(text):
        for printed in _PRINTED_NUMBER.findall(enumeration):
            number = Number.at_start_of(printed)
            if number and number != own_number:
                numbers.append(number)
    return tuple(dict.fromkeys(numbers))


def _postponement(
    announcing: Sequence[str], context: Sequence[str], circulars: tuple[Number, ...], released: date
) -> Postponement:
    """What the `announcing` sentences say. `context` is the text that belongs to them, its title first."""
    new_days: set[date] = set()
    for sentence in context:
        if sentence in announcing or _MAY_NAME_NEW_DAY.search(sentence):
            new_days.update(_new_days(sentence, released))

    cancelled = _is_cancelled(announcing, context, has_new_day=bool(new_days))
    day = None
    if not cancelled:
        days = new_days or _other_production_starts(announcing, context)
        day = days.pop() if len(days) == 1 else None

    subject = " ".join([context[0], *announcing])
    about_other_matters = BOOK not in subject and _OTHER_MATTERS.search(subject) is not None
    about_products = not about_other_matters and _PRODUCTS.search(subject) is not None
    return Postponement(circulars, day, cancelled, announcing[0], about_products, about_other_matters)


def _is_cancelled(announcing: Sequence[str], context: Sequence[str], *, has_new_day: bool) -> bool:
    """Whether it is off for good. "Will not take place" is, unless the text speaks of a later day."""
    if any(_POSTPONES.search(sentence) for sentence in announcing):
        return False
    if any(_CANCELS.search(sentence) for sentence in announcing):
        return True
    comes_later = has_new_day or any(_LATER.search(sentence) for sentence in context)
    return not comes_later


def _new_days(sentence: str, released: date) -> list[date]:
    """The days that a sentence gives as new: 8 June in "postponed from 1 June to 8 June"."""
    days = []
    end_of_last_date = 0
    for printed in find_dates(sentence, released):
        before, after = sentence[: printed.start], sentence[printed.end :]
        is_new = _LEADS_TO_NEW.search(before[-_LONGEST_LEAD:]) or _FOLLOWS_NEW.match(after)
        is_called_old = _LEADS_TO_OLD.search(before[end_of_last_date:]) and not _ENDS_WITH_TO.search(before)
        is_old = is_called_old or _FOLLOWS_OLD.match(after)
        if printed.day and is_new and not is_old:
            days.append(printed.day)
        end_of_last_date = printed.end
    return days


def _other_production_starts(announcing: Sequence[str], context: Sequence[str]) -> set[date]:
    """The days in lines such as "Production start: 8 June 2026", but for those that are being postponed."""
    production_starts = [sentence for sentence in context if is_production_start(sentence)]
    return _days_in(production_starts) - _days_in(announcing)


def _days_in(sentences: Sequence[str]) -> set[date]:
    return {printed.day for sentence in sentences for printed in find_dates(sentence) if printed.day}
