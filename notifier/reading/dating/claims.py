"""Which changes each dating sentence, a circular that is bound in, and a stray date lay claim to."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import filterfalse, groupby

from notifier.reading.dating.blocks import TextBlock
from notifier.reading.dating.outline import DatingOutline, Rank, Span
from notifier.reading.dating.sentences import DateSentence, Reach
from notifier.specs.dates.changes import Change, Claim, doubt_rows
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
    span: Span
    rank: Rank
    sure: bool = True


class _Arrangement:
    """The statements of one amendment, in order."""

    def __init__(self, outline: DatingOutline, amendment: Span, said: Sequence[DateSentence]) -> None:
        self._outline, self._amendment, self._said = outline, amendment, said
        self._reach = {one: self._direction(one) for one in said}
        self._bound: set[DateSentence] = set()
        for one in said:
            if self._reach[one] is Reach.BELOW and self._is_bound(one):
                self._bound.add(one)

    def stretches(self, one: DateSentence) -> list[_Extent]:
        at, section = one.block.at, self._outline.section_at(one.block.at)
        if one.is_rule or self._reach[one] is Reach.SECTION:
            return [_Extent(section, Rank.PART)]
        if one.is_single:
            edited = {id(c.item) for c in self._outline.within((section[0], at)) if c.is_edited}
            return [_Extent((section[0], at), Rank.PART, len(edited) == 1)]
        match self._reach[one]:
            case Reach.ABOVE:
                return self._above(one, section)
            case Reach.BELOW:
                return [self._ranked((at, self._end_below(one, section)))]
        return [_Extent(self._amendment, Rank.CLOSING, sure=False)]

    def is_heading(self, one: DateSentence) -> bool:
        """It stands alone over some changes, so that its other words only describe them."""
        alone = all(other.days == one.days for other in self._said if not self._are_apart(one, other))
        return one.is_label and alone and self._reach[one] in (Reach.BELOW, Reach.SECTION)

    def _direction(self, one: DateSentence) -> Reach:
        """Dated lines of one sort all stand on the same side of their changes."""
        if one.reach is not Reach.OPEN:
            return one.reach
        (start, end), at, has_changes = self._amendment, one.block.at, self._outline.has_changes
        if not has_changes((at, end)):
            return Reach.ABOVE
        kin = [
            other.block.at
            for other in self._said
            if (other.reach, other.is_label) == (one.reach, one.is_label)
        ]
        if not has_changes((start, kin[0])) or self._is_under_heading(at):
            return Reach.BELOW
        if not has_changes((kin[-1], end)) and not (one.is_label and self._ends_with_formula(kin[-1])):
            return Reach.ABOVE
        return Reach.BELOW if one.is_label else Reach.OPEN

    def _ends_with_formula(self, at: int) -> bool:
        outline = self._outline
        return any(o.is_formula and not outline.has_changes((o.block.at, at)) for o in self._said)

    def _is_under_heading(self, at: int) -> bool:
        start = max(self._outline.section_at(at)[0], self._outline.part_at(at)[0])
        return start >= max(self._amendment[0], 0) and not self._outline.has_changes((start, at))

    def _is_bound(self, one: DateSentence) -> bool:
        """Whether it ends with its section: it stands inside it, and is not the next of a series of parts."""
        at, outline = one.block.at, self._outline
        start, end = outline.section_at(at)
        if start < max(self._amendment[0], outline.part_at(at)[0], 0) or not outline.has_changes((at, end)):
            return False
        if not outline.has_changes((start, at)):
            return True
        earlier = [o for o in self._said if o.block.at < at and self._reach[o] is Reach.BELOW]
        return not outline.heading_follows(at) and (not earlier or earlier[-1] in self._bound)

    def _above(self, one: DateSentence, section: Span) -> list[_Extent]:
        at, (start, end) = one.block.at, self._amendment
        closings = [
            o.block.at for o in self._said if self._reach[o] is Reach.ABOVE and self._are_apart(one, o)
        ]
        start = max([start, *(other for other in closings if other < at)])
        goes_on = self._outline.has_changes((at, end))
        if goes_on and (part := self._outline.part_at(at))[0] >= max(start, 0):
            return [_Extent((part[0], at), Rank.PART)]
        if one.is_formula or not goes_on or any(other > at for other in closings):
            return [_Extent((start, at), Rank.CLOSING)]
        # A lone "the above" in the middle of a document may mean only the last table.
        return [_Extent((section[0], at), Rank.PART), _Extent((start, section[0]), Rank.CLOSING, sure=False)]

    def _end_below(self, one: DateSentence, section: Span) -> float:
        at, is_bound = one.block.at, one in self._bound
        later = [o for o in self._said if o.block.at > at and self._are_apart(one, o)]
        nexts = (o for o in later if self._reach[o] is Reach.BELOW and (is_bound or o not in self._bound))
        ends: list[float] = [other.block.at for other in (*nexts, *(o for o in later if o.is_formula))]
        if (part := self._outline.part_at(at))[0] >= 0:
            ends.append(part[1])
        return min([self._amendment[1], *ends, *([section[1]] if is_bound else [])])

    def _ranked(self, span: Span) -> _Extent:
        start, end = self._amendment
        stretch = _Extent(span, Rank.PART)
        is_partial = self._outline.has_changes((start, span[0])) or self._outline.has_changes((span[1], end))
        return stretch if is_partial else replace(stretch, rank=Rank.CLOSING)

    def _are_apart(self, one: DateSentence, other: DateSentence) -> bool:
        first, second = sorted((one.block.at, other.block.at))
        return self._outline.has_changes((first + 0.5, second))


def claim_by_statements(outline: DatingOutline, said: Sequence[DateSentence]) -> set[date]:
    """Returns the dates that are given for a whole amendment."""
    general: set[date] = set()
    for one in said[_MOST : _MOST + 1]:
        outline.cannot_read(one.block)
    for amendment, group in groupby(said[:_MOST], lambda one: outline.amendment_at(one.block.at)):
        own = list(group)
        layout = _Arrangement(outline, amendment, own)
        for one in own:
            if one.days:
                general |= _claim(outline, layout, one, amendment)
            elif len({other.block for other in said}) > 1 or not one.is_general:
                _report_undated(outline, one, amendment)
    return general


def claim_by_cover(outline: DatingOutline) -> None:
    """A cover's date for everything weighs as much as the page header, and one for a table more."""
    lines = [block.text for block in outline.blocks if outline.page_at(block.at).is_cover]
    schedule = read_schedule([sentence for line in lines for sentence in sentences_in_rules(line)])
    if len(schedule.days) > 1:
        claim_by_circular(outline.changes, schedule.parts, Rank.HEADER + 1)
    for change in outline.changes if schedule.days else ():
        change.claims.append(Claim(schedule.days, (Rank.HEADER,), sure=False))


def _report_undated(outline: DatingOutline, one: DateSentence, amendment: Span) -> None:
    """The rows that it names must not take the date of the others."""
    is_named = one.scope.is_named and not one.is_rule
    meant = [change for change, _ in _meant(outline, one, amendment) if change.is_edited] if is_named else []
    doubt_rows(meant, f"It cannot be told when this takes effect: “{shorten(one.sentence, 300)}”")
    if not meant or not all(isinstance(change.item, Row) for change in meant):
        outline.cannot_read(one.block)


def _claim(outline: DatingOutline, layout: _Arrangement, one: DateSentence, amendment: Span) -> set[date]:
    stretches = layout.stretches(one)
    heads = layout.is_heading(one) and outline.has_changes(stretches[0].span)
    if one.scope.is_named and not (heads and _describes(outline, one, stretches[0])):
        _claim_named(outline, one, stretches[0].span, amendment)
        return set()
    sure = (heads or not one.scope.vague) and one.is_clear
    for stretch in stretches:
        rank = (stretch.rank, _nearness(stretch))
        for change in filterfalse(one.leaves_out, outline.within(stretch.span)):
            change.claims.append(Claim(one.days, rank, sure and stretch.sure))
    return set(one.days) if any(sure and s.sure and s.rank is Rank.CLOSING for s in stretches) else set()


def _describes(outline: DatingOutline, one: DateSentence, stretch: _Extent) -> bool:
    """Whether a heading's words are its title, and no choice among the changes below it."""
    scope = one.scope
    below = [change for change in outline.within(stretch.span) if change.is_edited]
    chosen = [change for change in below if scope.closeness(change) is not None]
    return len(chosen) == len(below) or not (scope.products or scope.sections or (chosen and scope.tables))


def _nearness(stretch: _Extent) -> int:
    """Of two parts, one inside the other, the inner begins later."""
    return int(max(stretch.span[0], 0)) if stretch.rank is Rank.PART else 0


def _claim_named(outline: DatingOutline, one: DateSentence, span: Span, amendment: Span) -> None:
    scope = one.scope
    meant = _meant(outline, one, span) or ([] if one.is_rule else _meant(outline, one, amendment))
    for change, closeness in meant:
        rank = (Rank.PART,) if scope.vague else (Rank.NAMED, closeness)
        change.claims.append(Claim(one.days, rank, not scope.vague and one.is_clear))
    # An annex that the document lacks is none of its changes. Other words may have been misunderstood.
    is_absent = all(section.startswith("Annex") or "." in section for section in scope.sections)
    if not meant and not one.is_rule and not (scope.sections and is_absent and not scope.subjects):
        # Where a part's heading was not found, the part before seems to go on.
        rank = (Rank.NAMED, 1) if scope.sections and not is_absent else (Rank.CLOSING, 0)
        for change in outline.within(amendment):
            change.claims.append(Claim(one.days, rank, sure=False))


def _meant(outline: DatingOutline, one: DateSentence, span: Span) -> list[tuple[Change, int]]:
    changes = filterfalse(one.leaves_out, outline.within(span))
    found = [(c, closeness) for c in changes if (closeness := one.scope.closeness(c)) is not None]
    return found if any(change.is_edited for change, _ in found) else []


def claim_by_strays(
    outline: DatingOutline, blocks: Iterable[TextBlock], said: Iterable[DateSentence], general: date | None
) -> None:
    """A later day that the document names for no known reason may be that of some change.

    That holds too where another sentence of the same paragraph was understood.
    """
    understood: dict[TextBlock, list[DateSentence]] = {}
    for one in said:
        understood.setdefault(one.block, []).append(one)
    for block in blocks if general else ():
        days = _other_days(block, understood.get(block, []), general)
        later = tuple(day for day in days if general and day > general)
        if later and not _is_content(outline, block):
            for change in outline.within(outline.amendment_at(block.at)):
                change.claims.append(Claim(later, (Rank.CLOSING, 0), sure=False))


def _other_days(block: TextBlock, said: list[DateSentence], general: date | None) -> set[date]:
    rest = (text for text in sentences_in_rules(block.text) if not any(one.sentence in text for one in said))
    days = {day for text in rest for day in open_days(text, general)}
    return days.difference(*(one.days for one in said))


def _is_content(outline: DatingOutline, block: TextBlock) -> bool:
    """A rule, a table of another kind or an edit: its dates are what it says, and not when."""
    is_title = len(block.text) < _LONGEST_TITLE and not block.text.endswith(".")
    clauses = (c.item for c in outline.within((block.at, block.last + 0.5)) if isinstance(c.item, Clause))
    return any(
        one.before != one.after or one.kind == "row" or ((one.section or "")[:1].isdecimal() and not is_title)
        for one in clauses
    )
