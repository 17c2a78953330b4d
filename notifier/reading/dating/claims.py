"""Which changes each dating sentence, a circular that is bound in, and a stray date lay claim to."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import filterfalse, groupby

from notifier.reading.dating.blocks import TextBlock
from notifier.reading.dating.outline import DatingOutline, Rank, Span
from notifier.reading.dating.sentences import DateSentence, Reach
from notifier.specs.dates.changes import DatableChange, DateClaim, doubt_rows
from notifier.specs.dates.circulars import claim_by_circular, read_schedule
from notifier.specs.dates.terms import open_days
from notifier.specs.document import Clause, Row
from notifier.specs.values import shorten
from notifier.specs.vocabulary.sentences import sentences_in_rules

_MOST = 200
"""No amendment has more dated lines. They are held against each other, which must stay quick."""
_LONGEST_TITLE = 100


@dataclass(frozen=True)
class _Extent:
    """A stretch of the document that a sentence speaks for."""

    span: Span
    rank: Rank
    sure: bool = True


class _Arrangement:
    """The dating sentences of one amendment, in order, and how far each reaches by where it stands."""

    def __init__(self, outline: DatingOutline, amendment: Span, sentences: Sequence[DateSentence]) -> None:
        self._outline, self._amendment, self._sentences = outline, amendment, sentences
        self._reach = {sentence: self._direction(sentence) for sentence in sentences}
        self._bound: set[DateSentence] = set()
        for sentence in sentences:
            if self._reach[sentence] is Reach.BELOW and self._is_bound(sentence):
                self._bound.add(sentence)

    def extents(self, sentence: DateSentence) -> list[_Extent]:
        at, section = sentence.block.at, self._outline.section_at(sentence.block.at)
        if sentence.is_rule or self._reach[sentence] is Reach.SECTION:
            return [_Extent(section, Rank.PART)]
        if sentence.is_single:
            edited = {
                id(change.item) for change in self._outline.within((section[0], at)) if change.is_edited
            }
            return [_Extent((section[0], at), Rank.PART, len(edited) == 1)]
        match self._reach[sentence]:
            case Reach.ABOVE:
                return self._above(sentence, section)
            case Reach.BELOW:
                return [self._ranked((at, self._end_below(sentence, section)))]
        return [_Extent(self._amendment, Rank.CLOSING, sure=False)]

    def is_heading(self, sentence: DateSentence) -> bool:
        """Whether it stands alone over some changes, so that its other words only describe them."""
        alone = all(
            other.days == sentence.days for other in self._sentences if not self._are_apart(sentence, other)
        )
        return sentence.is_label and alone and self._reach[sentence] in (Reach.BELOW, Reach.SECTION)

    def _direction(self, sentence: DateSentence) -> Reach:
        """Dated lines of one sort all stand on the same side of their changes."""
        if sentence.reach is not Reach.OPEN:
            return sentence.reach
        (start, end), at, has_changes = self._amendment, sentence.block.at, self._outline.has_changes
        if not has_changes((at, end)):
            return Reach.ABOVE
        kin = [
            other.block.at
            for other in self._sentences
            if (other.reach, other.is_label) == (sentence.reach, sentence.is_label)
        ]
        if not has_changes((start, kin[0])) or self._is_under_heading(at):
            return Reach.BELOW
        if not has_changes((kin[-1], end)) and not (sentence.is_label and self._ends_with_formula(kin[-1])):
            return Reach.ABOVE
        return Reach.BELOW if sentence.is_label else Reach.OPEN

    def _ends_with_formula(self, at: int) -> bool:
        outline = self._outline
        return any(
            other.is_formula and not outline.has_changes((other.block.at, at)) for other in self._sentences
        )

    def _is_under_heading(self, at: int) -> bool:
        start = max(self._outline.section_at(at)[0], self._outline.part_at(at)[0])
        return start >= max(self._amendment[0], 0) and not self._outline.has_changes((start, at))

    def _is_bound(self, sentence: DateSentence) -> bool:
        """Whether it ends with its section: it stands inside it, and is not the next of a series of parts."""
        at, outline = sentence.block.at, self._outline
        start, end = outline.section_at(at)
        if start < max(self._amendment[0], outline.part_at(at)[0], 0) or not outline.has_changes((at, end)):
            return False
        if not outline.has_changes((start, at)):
            return True
        earlier = [
            other for other in self._sentences if other.block.at < at and self._reach[other] is Reach.BELOW
        ]
        return not outline.heading_follows(at) and (not earlier or earlier[-1] in self._bound)

    def _above(self, sentence: DateSentence, section: Span) -> list[_Extent]:
        at, (start, end) = sentence.block.at, self._amendment
        closings = [
            other.block.at
            for other in self._sentences
            if self._reach[other] is Reach.ABOVE and self._are_apart(sentence, other)
        ]
        start = max([start, *(other for other in closings if other < at)])
        goes_on = self._outline.has_changes((at, end))
        if goes_on and (part := self._outline.part_at(at))[0] >= max(start, 0):
            return [_Extent((part[0], at), Rank.PART)]
        if sentence.is_formula or not goes_on or any(other > at for other in closings):
            return [_Extent((start, at), Rank.CLOSING)]
        # A lone "the above" in the middle of a document may mean only the last table.
        return [_Extent((section[0], at), Rank.PART), _Extent((start, section[0]), Rank.CLOSING, sure=False)]

    def _end_below(self, sentence: DateSentence, section: Span) -> float:
        at, is_bound = sentence.block.at, sentence in self._bound
        later = [
            other for other in self._sentences if other.block.at > at and self._are_apart(sentence, other)
        ]
        nexts = (
            other
            for other in later
            if self._reach[other] is Reach.BELOW and (is_bound or other not in self._bound)
        )
        ends: list[float] = [
            other.block.at for other in (*nexts, *(other for other in later if other.is_formula))
        ]
        if (part := self._outline.part_at(at))[0] >= 0:
            ends.append(part[1])
        if is_bound:
            ends.append(section[1])
        return min([self._amendment[1], *ends])

    def _ranked(self, span: Span) -> _Extent:
        start, end = self._amendment
        extent = _Extent(span, Rank.PART)
        is_partial = self._outline.has_changes((start, span[0])) or self._outline.has_changes((span[1], end))
        return extent if is_partial else replace(extent, rank=Rank.CLOSING)

    def _are_apart(self, sentence: DateSentence, other: DateSentence) -> bool:
        first, second = sorted((sentence.block.at, other.block.at))
        return self._outline.has_changes((first + 0.5, second))


def claim_by_sentences(outline: DatingOutline, sentences: Sequence[DateSentence]) -> set[date]:
    """Lets each sentence claim its changes. Returns the dates that are given for a whole amendment."""
    general: set[date] = set()
    if len(sentences) > _MOST:
        outline.cannot_read(sentences[_MOST].block)
    for amendment, group in groupby(
        sentences[:_MOST], lambda sentence: outline.amendment_at(sentence.block.at)
    ):
        in_amendment = list(group)
        arrangement = _Arrangement(outline, amendment, in_amendment)
        for sentence in in_amendment:
            if sentence.days:
                general |= _claim(outline, arrangement, sentence, amendment)
            elif len({other.block for other in sentences}) > 1 or not sentence.is_general:
                _report_undated(outline, sentence, amendment)
    return general


def claim_by_cover(outline: DatingOutline) -> None:
    """Lets the dates on a cover claim changes.

    One for everything weighs as much as the page header, and one for a table more.
    """
    lines = [block.text for block in outline.blocks if outline.page_at(block.at).is_cover]
    schedule = read_schedule([sentence for line in lines for sentence in sentences_in_rules(line)])
    if len(schedule.days) > 1:
        claim_by_circular(outline.changes, schedule.parts, Rank.HEADER + 1)
    if not schedule.days:
        return
    for change in outline.changes:
        change.claims.append(DateClaim(schedule.days, (Rank.HEADER,), sure=False))


def _report_undated(outline: DatingOutline, sentence: DateSentence, amendment: Span) -> None:
    """The rows that it names must not take the date of the others."""
    is_named = sentence.scope.is_named and not sentence.is_rule
    meant = (
        [change for change, _ in _meant(outline, sentence, amendment) if change.is_edited] if is_named else []
    )
    doubt_rows(meant, f"It cannot be told when this takes effect: “{shorten(sentence.text, 300)}”")
    if not meant or not all(isinstance(change.item, Row) for change in meant):
        outline.cannot_read(sentence.block)


def _claim(
    outline: DatingOutline, arrangement: _Arrangement, sentence: DateSentence, amendment: Span
) -> set[date]:
    extents = arrangement.extents(sentence)
    heads = arrangement.is_heading(sentence) and outline.has_changes(extents[0].span)
    if sentence.scope.is_named and not (heads and _describes(outline, sentence, extents[0])):
        _claim_named(outline, sentence, extents[0].span, amendment)
        return set()
    sure = (heads or not sentence.scope.vague) and sentence.is_clear
    for extent in extents:
        rank = (extent.rank, _nearness(extent))
        for change in filterfalse(sentence.leaves_out, outline.within(extent.span)):
            change.claims.append(DateClaim(sentence.days, rank, sure and extent.sure))
    return (
        set(sentence.days)
        if any(sure and each.sure and each.rank is Rank.CLOSING for each in extents)
        else set()
    )


def _describes(outline: DatingOutline, sentence: DateSentence, extent: _Extent) -> bool:
    """Whether a heading's words are its title, and no choice among the changes below it."""
    scope = sentence.scope
    below = [change for change in outline.within(extent.span) if change.is_edited]
    chosen = [change for change in below if scope.closeness(change) is not None]
    chooses_by_table = bool(chosen and scope.tables)
    is_a_choice = bool(scope.products or scope.sections) or chooses_by_table
    return len(chosen) == len(below) or not is_a_choice


def _nearness(extent: _Extent) -> int:
    """Of two parts, one inside the other, the inner begins later."""
    return int(max(extent.span[0], 0)) if extent.rank is Rank.PART else 0


def _claim_named(outline: DatingOutline, sentence: DateSentence, span: Span, amendment: Span) -> None:
    scope = sentence.scope
    meant = _meant(outline, sentence, span) or (
        [] if sentence.is_rule else _meant(outline, sentence, amendment)
    )
    for change, closeness in meant:
        rank = (Rank.PART,) if scope.vague else (Rank.NAMED, closeness)
        change.claims.append(DateClaim(sentence.days, rank, not scope.vague and sentence.is_clear))
    # An annex that the document lacks is none of its changes. Other words may have been misunderstood.
    is_absent = all(section.startswith("Annex") or "." in section for section in scope.sections)
    means_absent_section = bool(scope.sections) and is_absent and not scope.subjects
    if not meant and not sentence.is_rule and not means_absent_section:
        # Where a part's heading was not found, the part before seems to go on.
        rank = (Rank.NAMED, 1) if scope.sections and not is_absent else (Rank.CLOSING, 0)
        for change in outline.within(amendment):
            change.claims.append(DateClaim(sentence.days, rank, sure=False))


def _meant(outline: DatingOutline, sentence: DateSentence, span: Span) -> list[tuple[DatableChange, int]]:
    changes = filterfalse(sentence.leaves_out, outline.within(span))
    matches = [
        (change, closeness)
        for change in changes
        if (closeness := sentence.scope.closeness(change)) is not None
    ]
    return matches if any(change.is_edited for change, _ in matches) else []


def claim_by_strays(
    outline: DatingOutline,
    blocks: Iterable[TextBlock],
    sentences: Iterable[DateSentence],
    general: date | None,
) -> None:
    """Lets a later day that the document names for no known reason claim its changes, as a doubt.

    That holds too where another sentence of the same paragraph was understood.
    """
    if general is None:
        return
    understood: dict[TextBlock, list[DateSentence]] = {}
    for sentence in sentences:
        understood.setdefault(sentence.block, []).append(sentence)
    for block in blocks:
        days = _other_days(block, understood.get(block, []), general)
        later = tuple(day for day in days if day > general)
        if later and not _is_content(outline, block):
            for change in outline.within(outline.amendment_at(block.at)):
                change.claims.append(DateClaim(later, (Rank.CLOSING, 0), sure=False))


def _other_days(block: TextBlock, sentences: list[DateSentence], general: date | None) -> set[date]:
    rest = (
        text
        for text in sentences_in_rules(block.text)
        if not any(sentence.text in text for sentence in sentences)
    )
    days = {day for text in rest for day in open_days(text, general)}
    return days.difference(*(sentence.days for sentence in sentences))


def _is_content(outline: DatingOutline, block: TextBlock) -> bool:
    """A rule, a table of another kind or an edit: its dates are what it says, and not when."""
    is_title = len(block.text) < _LONGEST_TITLE and not block.text.endswith(".")
    clauses = (
        change.item
        for change in outline.within((block.at, block.last + 0.5))
        if isinstance(change.item, Clause)
    )
    for clause in clauses:
        is_rule = (clause.section or "")[:1].isdecimal() and not is_title
        if is_rule or clause.before != clause.after or clause.kind == "row":
            return True
    return False
