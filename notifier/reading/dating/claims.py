"""Which changes each statement, and a circular that is bound in, lay claim to."""

from collections.abc import Sequence
from datetime import date
from itertools import filterfalse, groupby

from notifier.reading.dating.outline import Outline, Span
from notifier.reading.dating.ranks import Rank
from notifier.reading.dating.statements import Statement
from notifier.reading.dating.stretches import Layout, Stretch
from notifier.specs.dates.changes import Change, Claim, doubt_rows
from notifier.specs.dates.circulars import claim_by_circular, read_schedule
from notifier.specs.document import Row
from notifier.specs.values import shorten
from notifier.specs.vocabulary.sentences import sentences_in_rules

_MOST = 200
"""No amendment has more dated lines. They are held against each other, which must stay quick."""


def claim_by_statements(outline: Outline, said: Sequence[Statement]) -> set[date]:
    """Returns the dates that are given for a whole amendment."""
    general: set[date] = set()
    for one in said[_MOST : _MOST + 1]:
        outline.cannot_read(one.block)
    for amendment, group in groupby(said[:_MOST], lambda one: outline.amendment_at(one.block.at)):
        own = list(group)
        layout = Layout(outline, amendment, own)
        for one in own:
            if one.days:
                general |= _claim(outline, layout, one, amendment)
            elif len({other.block for other in said}) > 1 or not one.is_general:
                _report_undated(outline, one, amendment)
    return general


def claim_by_cover(outline: Outline) -> None:
    """A cover's date for everything weighs as much as the page header, and one for a table more."""
    lines = [block.text for block in outline.blocks if outline.page_at(block.at).is_cover]
    schedule = read_schedule([sentence for line in lines for sentence in sentences_in_rules(line)])
    if len(schedule.days) > 1:
        claim_by_circular(outline.changes, schedule.parts, Rank.HEADER + 1)
    for change in outline.changes if schedule.days else ():
        change.claims.append(Claim(schedule.days, (Rank.HEADER,), sure=False))


def _report_undated(outline: Outline, one: Statement, amendment: Span) -> None:
    """The rows that it names must not take the date of the others."""
    is_named = one.scope.is_named and not one.is_rule
    meant = [change for change, _ in _meant(outline, one, amendment) if change.is_edited] if is_named else []
    doubt_rows(meant, f"It cannot be told when this takes effect: “{shorten(one.sentence, 300)}”")
    if not meant or not all(isinstance(change.item, Row) for change in meant):
        outline.cannot_read(one.block)


def _claim(outline: Outline, layout: Layout, one: Statement, amendment: Span) -> set[date]:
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


def _describes(outline: Outline, one: Statement, stretch: Stretch) -> bool:
    """Whether a heading's words are its title, and no choice among the changes below it."""
    scope = one.scope
    below = [change for change in outline.within(stretch.span) if change.is_edited]
    chosen = [change for change in below if scope.closeness(change) is not None]
    return len(chosen) == len(below) or not (scope.products or scope.sections or (chosen and scope.tables))


def _nearness(stretch: Stretch) -> int:
    """Of two parts, one inside the other, the inner begins later."""
    return int(max(stretch.span[0], 0)) if stretch.rank is Rank.PART else 0


def _claim_named(outline: Outline, one: Statement, span: Span, amendment: Span) -> None:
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


def _meant(outline: Outline, one: Statement, span: Span) -> list[tuple[Change, int]]:
    changes = filterfalse(one.leaves_out, outline.within(span))
    found = [(c, closeness) for c in changes if (closeness := one.scope.closeness(c)) is not None]
    return found if any(change.is_edited for change, _ in found) else []
