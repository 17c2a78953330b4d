"""Dates in words that are not understood."""

from collections.abc import Iterable
from datetime import date

from notifier.reading.dating.blocks import Block
from notifier.reading.dating.outline import Outline
from notifier.reading.dating.ranks import Rank
from notifier.reading.dating.statements import Statement
from notifier.specs.dates.changes import Claim
from notifier.specs.dates.terms import open_days
from notifier.specs.document import Clause
from notifier.specs.vocabulary.sentences import sentences_in_rules

_LONGEST_TITLE = 100


def claim_by_strays(
    outline: Outline, blocks: Iterable[Block], said: Iterable[Statement], general: date | None
) -> None:
    """A later day that the document names for no known reason may be that of some change.

    That holds too where another sentence of the same paragraph was understood.
    """
    understood: dict[Block, list[Statement]] = {}
    for one in said:
        understood.setdefault(one.block, []).append(one)
    for block in blocks if general else ():
        days = _other_days(block, understood.get(block, []), general)
        later = tuple(day for day in days if general and day > general)
        if later and not _is_content(outline, block):
            for change in outline.within(outline.amendment_at(block.at)):
                change.claims.append(Claim(later, (Rank.CLOSING, 0), sure=False))


def _other_days(block: Block, said: list[Statement], general: date | None) -> set[date]:
    rest = (text for text in sentences_in_rules(block.text) if not any(one.sentence in text for one in said))
    days = {day for text in rest for day in open_days(text, general)}
    return days.difference(*(one.days for one in said))


def _is_content(outline: Outline, block: Block) -> bool:
    """A rule, a table of another kind or an edit: its dates are what it says, and not when."""
    is_title = len(block.text) < _LONGEST_TITLE and not block.text.endswith(".")
    clauses = (c.item for c in outline.within((block.at, block.last + 0.5)) if isinstance(c.item, Clause))
    return any(
        one.before != one.after or one.kind == "row" or ((one.section or "")[:1].isdecimal() and not is_title)
        for one in clauses
    )
