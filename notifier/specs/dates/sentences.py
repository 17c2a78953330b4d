"""The kinds of sentence in a circular."""

import re
from collections.abc import Sequence
from itertools import takewhile

from notifier.specs.vocabulary.books import BOOK, OTHER_BOOKS

_SECOND_PART = re.compile(r"2\.? ?(?:[A-Z]\w*(?: \w+){0,4})?$|Required actions?$|Actions? required$")
_RULES = r"(?:Rules (?:and|&) Reg(?:ulation)?s|rules|rule ?books?)"
_AMENDS = re.compile(
    rf"{BOOK}(?: \([^)]*\))?(?:,? (?:and|as well as) [^,.]{{1,80}}?)?"
    r" (?:will|shall|are|is|have|has)(?: \w+){0,3}? (?:amended|adjusted|adapted|changed|updated)\b"
    r"|\b(?:amend(?:ments?|ing|s|ed)?|adjust(?:ments?|ed)?|changes?|updated|revised)"
    r"(?: (?:full )?(?:sections?|versions?|parts?|annex(?:es)?))?"
    rf" (?:(?:of|to|in) )?(?:the )?(?:annex\w*[\w ,]{{0,20}}? (?:to|of) the )?(?:Eurex )?{BOOK}"
    rf"|\b(?:full|new) versions? of the {BOOK}",
    re.IGNORECASE,
)
_RULES_UPDATED = re.compile(
    rf"\b(?:updated|amended|revised) (?:sections?|parts?|versions?)"
    rf" of the (?:Eurex |relevant |respective )?{_RULES}\b"
    rf"|\bsections? of the (?:Eurex )?{_RULES}\b.{{0,80}}\b(?:published|amended|updated)\b",
    re.IGNORECASE,
)
_NOT_NOW = re.compile(
    r"\b(?:no|not|neither|without|unchanged|later|in due (?:course|time)|separate(?:ly)?|planned)\b"
    r"(?!\. ?\d)|\bcirculars? \d+/\d+",
    re.IGNORECASE,
)
_COME_INTO_EFFECT = re.compile(
    r"(?:The(?:se)?|All)(?: \w+){0,2} (?:amendments?|changes?)(?: (?:will|shall))? "
    r"(?:(?:come|enter)s? into (?:effect|force)|takes? effect|becomes? effective|(?:are|be) effective)"
)
_PRODUCTION_START = re.compile(
    r"(?:Production start|Start (?:in|of) production"
    r"|(?:New )?(?:introduction|effective) date|New production start)\b[^:]{0,40}:",
    re.IGNORECASE,
)
_PRODUCTS = re.compile(r"\b(?:futures?|options?)\b", re.IGNORECASE)
_OTHERS_RULES = re.compile(r"(?i)(?:rules|regulations) of Eurex (?:Clearing|Frankfurt)")
_DECISION = re.compile(r"Management Boards?\b.{0,120}?\b(?:decisions?|decided|resolved)\b", re.IGNORECASE)


def introduction(said: Sequence[str]) -> list[str]:
    """The first part, which lists the decisions. Later parts repeat some and recall earlier ones."""
    return list(takewhile(lambda sentence: not _SECOND_PART.match(sentence), said))


def amends(sentence: str) -> bool:
    """Whether it says that the Contract Specifications are amended now."""
    return _AMENDS.search(sentence) is not None and not _NOT_NOW.search(sentence)


def says_it_amends(said: Sequence[str]) -> bool:
    """Whether a circular's sentences say that it amends the Contract Specifications.

    Some speak only of "the rules". In a circular on products that names no other book, those are ours.
    """
    if any(map(amends, said)):
        return True
    text = " ".join(said)
    is_ours = BOOK in text or (_PRODUCTS.search(text) and not OTHER_BOOKS.search(text))
    updates = (
        sentence for sentence in said if _RULES_UPDATED.search(sentence) and not _NOT_NOW.search(sentence)
    )
    return bool(is_ours) and any(not _OTHERS_RULES.search(sentence) for sentence in updates)


def comes_into_effect(sentence: str) -> bool:
    """Whether it dates "the amendments" without naming their rule book."""
    return _COME_INTO_EFFECT.match(sentence) is not None


def decides(sentence: str) -> bool:
    return _DECISION.search(sentence) is not None and not _NOT_NOW.search(sentence)


def is_production_start(sentence: str) -> bool:
    return _PRODUCTION_START.match(sentence) is not None
