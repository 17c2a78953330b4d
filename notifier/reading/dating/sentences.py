"""Closing formulas, headings of parts and other sentences that say when changes take effect."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from enum import Enum, auto

from notifier.reading.dating.blocks import BlockRole, TextBlock, note_sign
from notifier.reading.dating.outline import STALE, DatingOutline
from notifier.specs.dates.changes import DatableChange
from notifier.specs.dates.scope import Scope, part_of
from notifier.specs.dates.spelling import names_only_a_month, opens_with_date, without_dates
from notifier.specs.dates.terms import Term, terms_of
from notifier.specs.dates.vocabulary import APPLIES, CHANGES, NOT_YET_KNOWN, TAKES_EFFECT
from notifier.specs.document import Clause, Row
from notifier.specs.vocabulary.books import OTHER_BOOKS
from notifier.specs.vocabulary.sentences import sentences_in_rules

_NUMBERING = re.compile(r"(?:\(?(?:\d\d?|[A-Za-z]|[IVX]{1,4})[.)]\)? |\d\d? (?=[A-ZÄ][a-z])|[•●▪■–-] )+")
_VERB = re.compile(
    r"\b(?:shall|will|takes?|enters?|comes?|becomes?|is|are|appl(?:y|ies)|tritt|treten|gilt|gelten|wird|werden"
    r"|ist|sind|erfolgt|erfolgen)\b"
)
_FORMULA = re.compile(r"\bhereby\b|\bhiermit\b|\bausgefertigt\b")
_ABOVE = re.compile(
    r"(?i)\b(?:above|afore\w+|foregoing|preceding|vorstehend\w*|vorgenannt\w*|obig\w+|oben)\b"
)
_BELOW = re.compile(r"(?i)\b(?:following|below|hereinafter|(?:nach)?folgende\w?|nachstehend\w*)\b|:$")
_HERE = re.compile(
    r"(?i)\b(?:this|diese[smrn]) "
    r"(?:annex(?:es)?|anhangs?|table|tabelle|(?:sub)?section|number|ziffer|abschnitts?)\b"
)
_SINGLE = re.compile(r"This change\b")
_PRONOUN = re.compile(r"(?:They|It|Sie|Diese|Im [ÜU]e?brigen|Otherwise)\b")
_OWN_SUBJECT = re.compile(r"(?i)\b(?:regelung|bestimmung|absatz|satz|vorschrift|gesetz|verordnung)\w*")
_THESE = re.compile(r"(?:The|These|This|All|Die|Diese|Alle)(?: \w+){0,2} (?:amendment|change|Änderung)")
_LAUNCH = re.compile(r"(?:The new products?|Die neuen Produkte|Das neue Produkt)\b")
_TITLE = re.compile(rf"{CHANGES.pattern}|\b(?:step|phase|stage|schritt|stufe)\b")
_PAST = re.compile(
    r"(?i)\b(?:took|came|entered|became|was|were|since|seit|trat(?:en)?|expir\w+|verfall\w*)\b"
)
_LATER = re.compile(
    r"(?i)\b(?:(?:day|week|month)s? (?:later|after|thereafter)"
    r"|(?:tag|woche|monat)\w* (?:später|nach|danach))\b"
)
_FROM = re.compile(r"(?i)\b(?:as of|from|starting|ab|zum)\b")


class Reach(Enum):
    """Where the changes stand that a sentence dates."""

    ABOVE = auto()
    BELOW = auto()
    SECTION = auto()
    OPEN = auto()
    """The words do not say. The layout must."""


@dataclass(eq=False)
class DateSentence:
    """A sentence, or a label, that says when some changes take effect."""

    block: TextBlock
    text: str
    days: tuple[date, ...]
    """Empty where the date cannot be read."""
    scope: Scope
    reach: Reach
    is_label: bool
    """It is no sentence: "Amendments effective as of 1 June 2027"."""
    is_formula: bool = False
    """It executes an amendment."""
    is_rule: bool = False
    """It is part of an edited rule, and speaks for that rule's section at most."""
    is_single: bool = False
    """It says "this change"."""
    excepted: Scope | None = None
    """The changes that it leaves out."""

    def leaves_out(self, change: DatableChange) -> bool:
        return bool(self.excepted and self.excepted.is_named and self.excepted.closeness(change) is not None)

    @property
    def is_clear(self) -> bool:
        """Whether it is known which changes it dates.

        If not, it leaves out some changes, and its words for them are not understood.
        """
        return self.excepted is None or self.excepted.is_named

    @property
    def is_general(self) -> bool:
        """Whether it speaks for all changes, and chooses none."""
        chooses_by_words = self.scope.is_named or self.scope.vague
        return not (chooses_by_words or self.is_rule or self.is_single)


def read_date_sentences(outline: DatingOutline, blocks: list[TextBlock]) -> list[DateSentence]:
    telling = (block for block in blocks if re.search(r"\d", block.text) or TAKES_EFFECT.search(block.text))
    return [sentence for block in telling for sentence in _sentences_in(outline, block)]


def _sentences_in(outline: DatingOutline, block: TextBlock) -> Iterator[DateSentence]:
    near, is_formula = outline.first_header, _FORMULA.search(block.text) is not None
    for sentence in sentences_in_rules(_body(block)):
        is_label = not _VERB.search(sentence)
        terms = [term for term in terms_of(sentence, near) if is_formula or not _is_history(term, near)]
        if not terms and _leaves_day_open(outline, sentence):
            terms = [Term(sentence, ())]
        scopes = [outline.scopes.read(_HERE.sub("", term.words)) for term in terms]
        may_be_rule = bool(terms) and not (is_label or is_formula)
        is_rule = may_be_rule and _is_rule(outline, block, sentence)
        is_about = any(_is_about_changes(block, sentence, scope) for scope in scopes)
        if not (is_about or _is_dated_heading(outline, block, terms)):
            continue
        reach = _reach(block, sentence, is_formula)
        is_single = _SINGLE.match(sentence) is not None and not is_formula
        for term, scope in zip(terms, scopes, strict=True):
            if not (is_rule and scope.vague):
                excepted = outline.scopes.read(term.excepted) if term.excepted else None
                yield DateSentence(
                    block,
                    sentence,
                    term.readings,
                    scope,
                    reach,
                    is_label,
                    is_formula,
                    is_rule,
                    is_single,
                    excepted,
                )


def _body(block: TextBlock) -> str:
    numbering = None if opens_with_date(block.text) else _NUMBERING.match(block.text)
    sign = note_sign(block.text) if block.role is BlockRole.NOTE else None
    return block.text[numbering.end() if numbering else sign[1] if sign else 0 :].strip("*[] ")


def _leaves_day_open(outline: DatingOutline, sentence: str) -> bool:
    """It gives a month, a span of time or a promise in place of a day."""
    if not _THESE.match(sentence) or not TAKES_EFFECT.search(sentence) or OTHER_BOOKS.search(sentence):
        return False
    if names_only_a_month(sentence):
        return not _PAST.search(sentence)
    # Rules speak so too: "The change takes effect three days after its announcement."
    is_open = NOT_YET_KNOWN.search(sentence) or _LATER.search(sentence)
    scope = outline.scopes.read(sentence) if is_open else Scope()
    return bool(scope.sections or scope.tables or scope.products)


def _is_dated_heading(outline: DatingOutline, block: TextBlock, terms: list[Term]) -> bool:
    """A date alone, over an annex or rows. One before the header's is the day of signing or of release."""
    header, days = outline.first_header, [day for term in terms for day in term.readings]
    if not header or not days:
        return False
    if min(days) < header or without_dates(block.text).strip(":. "):
        return False
    in_block = (change.item for change in outline.within((block.at, block.last + 0.5)))
    is_band = any(isinstance(item, Clause) and item.kind == "row" for item in in_block)
    below = (change.item for change in outline.within((block.last + 0.5, block.last + 3)))
    return outline.heading_follows(block.at) or (is_band and any(isinstance(item, Row) for item in below))


def _is_history(term: Term, near: date | None) -> bool:
    return bool(near and term.readings and max(term.readings) < near - STALE)


def _is_rule(outline: DatingOutline, block: TextBlock, sentence: str) -> bool:
    in_block = outline.within((block.at, block.last + 0.5))
    clauses = [change.item for change in in_block if change.is_edited and isinstance(change.item, Clause)]
    if _THESE.match(sentence) or not any((clause.section or "")[:1].isdecimal() for clause in clauses):
        return False
    # Without marks, the last section cannot be told from what closes the document.
    return not clauses[0].marks_lost or outline.scopes.read(sentence.partition(" on ")[0]).vague


def _is_about_changes(block: TextBlock, sentence: str, scope: Scope) -> bool:
    """A rule can name a date too: "From 1 June 2027, weekly expiries are available"."""
    takes_effect, applies = TAKES_EFFECT.search(sentence), APPLIES.search(sentence)
    cue = takes_effect or applies or _FROM.search(sentence)
    is_label = not _VERB.search(sentence)
    if scope.is_bare:
        names_changes = scope.sections or scope.tables or scope.products
        return bool(cue or names_changes or _TITLE.search(sentence))
    if block.role is BlockRole.HEADING or (part_of(sentence) and is_label):
        return bool(cue or sentence.endswith(")"))
    if scope.subjects == {"added"} and _LAUNCH.match(sentence):
        return bool(cue)
    if CHANGES.search(sentence) or scope.products:
        return bool(cue) if is_label else bool(takes_effect or applies)
    if "in Kraft" in sentence:
        return bool(scope.sections) or not _OWN_SUBJECT.search(sentence)
    has_changes_as_subject = scope.sections or _PRONOUN.match(sentence) or is_label
    return bool(takes_effect and has_changes_as_subject)


def _reach(block: TextBlock, sentence: str, is_formula: bool) -> Reach:
    if block.role is BlockRole.HEADING or _HERE.search(sentence):
        return Reach.SECTION
    if is_formula or _ABOVE.search(sentence):
        return Reach.ABOVE
    heads_part = part_of(block.text) and not _VERB.search(sentence)
    return Reach.BELOW if heads_part or _BELOW.search(sentence) else Reach.OPEN
