"""The days on which a circular's decisions take effect, and what they mean for an attachment."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from notifier.specs.dates.changes import DatableChange, DateClaim, changes_of, with_dates
from notifier.specs.dates.scope import Scope, Scopes
from notifier.specs.dates.sentences import (
    amends,
    comes_into_effect,
    decides,
    introduction,
    is_production_start,
)
from notifier.specs.dates.terms import Term, terms_of
from notifier.specs.document import Document
from notifier.specs.origin import Origin
from notifier.specs.vocabulary.books import BOOK, OTHER_BOOKS

Part = tuple[str, date]

_TAKES_EFFECT = re.compile(
    r"(?i)\b(?:effect|effective|into force|as of|amended on|from(?= (?:\w+day,? )?\d)|starting)\b"
)
_ACTS = re.compile(
    r"(?i)\b(?:introduc|launch|delist|cancel|withdraw|revo[ck]|terminat|amend|chang|adjust|reduc|increas|exten[ds]"
    r"|renam|admi[st])"
)
_PRODUCTS = re.compile(
    r"(?i)\b(?:futures?|options?|derivatives|products?|contracts?|annex|trading hours)\b"
    r"|\b(?-i:(?!\d{4})[A-Z0-9]{4})\b"
)
_OTHER_MATTER = re.compile(
    r"(?i)\b(?:Executive Board|Eurex Clearing|fees?|rebates?|incentives?|simulation|published|publication"
    r"|vendor|T7 Release|margin|circulars? (?:no\. )?\d+/\d+)\b"
)
_NOT_THEN = re.compile(r"(?i)\b(?:publi(?:shed|cation)|available)\b(?!.*\b(?:effect|into force))")
_AFTER_LIST = re.compile(r"This circular|To implement|To this end|Please |For (?:further )?details")
_LONGEST_PART = 600


@dataclass(frozen=True)
class Schedule:
    days: tuple[date, ...] = ()
    """The earliest first."""
    parts: tuple[Part, ...] = ()
    """Where there are several days, each decision's words and its day."""


def read_schedule(said: Sequence[str]) -> Schedule:
    """The days on which what a circular says takes effect.

    The most trusted kind of sentence gives the days. A less trusted one adds its own if it has several.
    Rules are often amended some days before production starts, which makes no second date.
    """
    decisions = list(_decisions(introduction(said)))
    kinds = (
        [
            term
            for sentence in said
            if amends(sentence) and not _NOT_THEN.search(sentence)
            for term in _taking_effect(sentence)
        ],
        [
            term
            for sentence in said
            if comes_into_effect(sentence) and _is_ours(said, sentence)
            for term in terms_of(sentence)
        ],
        [term for sentence in said if is_production_start(sentence) for term in terms_of(sentence)],
        decisions or [term for sentence in said if decides(sentence) for term in _taking_effect(sentence)],
    )
    days = [{day for term in terms for day in term.readings} for terms in kinds]
    first = next((index for index, terms in enumerate(kinds) if terms), 0)
    all_days = days[first].union(*(more for more in days[first + 1 :] if len(more) > 1))
    if len(all_days) < 2:
        return Schedule(tuple(all_days))
    # A sentence about all amendments says nothing of single ones, once the decisions differ in date.
    terms = [term for terms, its_days in zip(kinds, days, strict=True) if len(its_days) > 1 for term in terms]
    parts = [(" ".join(term.words.split())[:_LONGEST_PART], day) for term in terms for day in term.readings]
    worded = {day for words, day in parts if words}
    return Schedule(
        tuple(sorted(all_days)), tuple(dict.fromkeys(p for p in parts if p[0] or p[1] not in worded))
    )


def by_circular(document: Document, origin: Origin) -> tuple[Document, Origin]:
    """Dates the changes that the circular's words tie to one of its days.

    `Origin.other_dates` is kept only while some change is left for which it is unclear.
    """
    if not origin.other_dates or origin.effective_date or document.kind != "amendment":
        return document, origin
    changes = changes_of(document)
    open_ = [change for change in changes if change.item.effective_date is None]
    if document.closing_date or not any(change.is_edited for change in open_):
        return document, replace(origin, other_dates=())
    claim_by_circular(open_, origin.dated_parts, 0)
    days = {c: min(c.claimed) for c in open_ if c.claimed and len(c.claimed | c.rivals) == 1}
    left = [change for change in open_ if change.is_edited and change not in days]
    if not left:
        origin = replace(origin, announced_date=min(days[c] for c in days if c.is_edited), other_dates=())
    elif document.header_date == max(origin.other_dates):
        # A header can be stale, but it is not ahead by chance: this attachment is for the last day.
        origin = replace(origin, announced_date=document.header_date, other_dates=())
    return with_dates(document, changes, days), origin


def claim_by_circular(changes: Sequence[DatableChange], parts: Sequence[Part], rank: int) -> None:
    """Gives each change a claim from each of the circular's decisions that may mean it.

    A decision that names no table, section or product may mean whatever the others leave.
    """
    scopes = Scopes(changes)
    read = [(scopes.read(words), day) for words, day in parts]
    loose = {day for scope, day in read if not _ties(scope) and not scope.vague}
    for scope, day in ((scope, day) for scope, day in read if _ties(scope)):
        is_sure = not scope.vague or loose <= {day}
        for change in changes:
            if (closeness := scope.closeness(change)) is not None:
                change.claims.append(DateClaim((day,), (rank, closeness), is_sure))
            elif replace(scope, subjects=frozenset()).closeness(change) is not None:
                # The "introduction of weekly expiries" changes products, and adds none.
                change.claims.append(DateClaim((day,), (rank, 0), loose <= {day}))
    if len(loose) == 1 and all(_ties(scope) or not (scope.vague or scope.is_named) for scope, _ in read):
        for change in changes:
            change.claims.append(DateClaim(tuple(loose), (rank, -1)))


def _is_ours(said: Sequence[str], sentence: str) -> bool:
    """ "The amendments" are those of the rule book that was named last."""
    above = reversed(said[: said.index(sentence)])
    last = next((earlier for earlier in above if BOOK in earlier or OTHER_BOOKS.search(earlier)), BOOK)
    return BOOK in last


def _ties(scope: Scope) -> bool:
    return bool(scope.sections or scope.tables or scope.products)


def _taking_effect(sentence: str) -> list[Term]:
    return terms_of(sentence) if _TAKES_EFFECT.search(sentence) else []


def _decisions(said: Sequence[str]) -> Iterator[Term]:
    """Each with its own date, or else that of the line that leads into its list."""
    lead: list[Term] = []
    is_foreign = in_list = False
    for sentence in said:
        other_matter = _OTHER_MATTER.search(sentence) or OTHER_BOOKS.search(sentence)
        if sentence.endswith(":") or decides(sentence) or "Executive Board" in sentence:
            is_foreign = not decides(sentence) and bool(other_matter or is_foreign)
            terms = [] if is_foreign else _taking_effect(sentence)
            opens_a_list = decides(sentence) or is_production_start(sentence)
            if terms or is_foreign or opens_a_list:
                lead = terms  # Any other line, such as "Single Stock Futures:", only divides its list.
            in_list = bool(lead) or opens_a_list
            yield from (_as_lead(term, sentence) for term in terms)
        elif _AFTER_LIST.match(sentence) or is_production_start(sentence):
            lead, in_list = [], False
        elif not is_foreign and not other_matter:
            yield from _item(sentence, lead, in_list)


def _item(sentence: str, lead: list[Term], in_list: bool) -> list[Term]:
    if not in_list and not (_ACTS.search(sentence) and _PRODUCTS.search(sentence)):
        return []
    days = lead[0].readings if lead else ()
    if sentence.startswith(f"The {BOOK}"):
        return []
    if terms := terms_of(sentence, min(days, default=None)):
        return terms
    return [Term(sentence, days)] if days else []


def _as_lead(term: Term, sentence: str) -> Term:
    """The line before a list means the list's items, and no other changes."""
    leads_list = sentence.endswith(":") and not _PRODUCTS.search(term.words)
    return Term("", term.readings) if leads_list else term
