"""Giving the lines between two rows to the names they were wrapped from.

Extractors that follow the cells put a name before its row. Those that read across the page leave parts of it
above the row, below it, or both.
"""

import re
from dataclasses import dataclass
from itertools import pairwise

from notifier.reading.furniture import is_closing, is_footnote
from notifier.reading.layout.glued import CellReading
from notifier.reading.text.damage import without_doubt
from notifier.reading.text.heading import heading_share
from notifier.reading.text.lines import Role, TextLine, join_wrapped
from notifier.reading.text.rows import FoundRow
from notifier.reading.text.tokens import is_stray_number
from notifier.specs.dates.scope import part_of
from notifier.specs.dates.spelling import names_a_day
from notifier.specs.tables import ALLOCATION
from notifier.specs.values import squash
from notifier.specs.vocabulary.companies import ends_with_legal_form, is_legal_form

_MOST_LINES = 6
_CLOSE = 0.3
_NO_NAME = re.compile(r"^[IVX]+\.$|\d:\d\d|:$|\(\d+\)|\b(?:CES?T|MES?Z)\b|(?:\b[a-zäöü]{2,} ){3}")
_NO_START = re.compile(r"[a-z]+\b(?!\.\w)|[\[(&+/-]|(?:Holdings?|Group|Basket|Index|Futures)$|[A-Z]{2}\d\d\b")
_NO_END = re.compile(r"(?:[,&+/-]| (?:and|und|of|on|de|di|the|auf|y))$")
_AFTER_FORM = re.compile(r"[a-z\[(&+/-]|Basket|Holding|Namens|Inhaber|Reg|Vz|ADR|Class|\S{1,2}$")


@dataclass
class _NameGap:
    """What stands between two rows, or between a row and the edge of its table."""

    above: FoundRow | None
    below: FoundRow | None
    lines: list[int]


def name_rows(lines: list[TextLine], rows: list[FoundRow], *, is_scanned: bool) -> None:
    """Complete each row's name, and mark the lines that this uses."""
    gaps = [gap for above, below in pairwise([None, *rows, None]) for gap in _gaps(lines, above, below)]
    namer = _Namer(lines, trusts_blanks=not is_scanned)
    # The gaps that leave no doubt show the extractor's habit, and that settles the others.
    leanings = [namer.leaning(gap) for gap in gaps]
    ups, downs = leanings.count(-1), leanings.count(1)
    if ups * 5 > downs or is_scanned or any(lines[row.first].has_columns for row in rows):
        namer.down_cost = 0.5
    else:
        namer.up_cost = 1.2 if downs else 0.25
    for gap in gaps:
        namer.share(gap)


def _gaps(lines: list[TextLine], above: FoundRow | None, below: FoundRow | None) -> list[_NameGap]:
    """Page breaks and repeated headings do not part two rows. `[…]`, titles and prose do."""
    between = range(above.last + 1 if above else 0, below.first if below else len(lines))
    is_class = any(row and row.table is ALLOCATION for row in (above, below))
    printed = [at for at in between if lines[at].role not in (Role.FURNITURE, Role.HEADING)]
    stops = [i for i, at in enumerate(printed) if not may_be_name(lines[at], is_class)]
    in_one_table = above and below and above.table is below.table
    if in_one_table and not stops:
        return [_NameGap(above, below, printed)]
    if not stops:
        heading = next(
            (at for at in between if lines[at].role is Role.HEADING), between.stop if above else -1
        )
        return [
            _NameGap(above, None, [at for at in printed if at < heading]),
            _NameGap(None, below, [at for at in printed if at > heading]),
        ]
    return [_NameGap(above, None, printed[: stops[0]]), _NameGap(None, below, printed[stops[-1] + 1 :])]


def may_be_name(line: TextLine, is_class: bool) -> bool:
    """Whether the line could be a name or a part of one.

    `is_class` says that it would name a class of products, as in Annex E.
    """
    words = line.words
    if line.role is not Role.TEXT or line.is_ruled:
        return False
    if is_footnote(words) or is_closing(words):
        return False
    if is_stray_number(words) or part_of(words) or names_a_day(words):
        return False
    if is_class:
        return len(words) < 110 and not re.search(r"[a-z]{3}[.:]$", words)
    if (
        len(words) > 15
        and re.search(r"\bID\b|kennung|Aktien der|[Ss]hares of$", words)
        and (heading_share(words) or 0) > 0.7
    ):
        return False
    return len(words) < 70 and not _NO_NAME.search(words) and any(map(str.isalnum, words))


@dataclass
class _Namer:
    lines: list[TextLine]
    trusts_blanks: bool
    up_cost: float = 0
    down_cost: float = 0

    def leaning(self, gap: _NameGap) -> int:
        """-1 if the lines clearly end the name above, 1 if they clearly start the name below, else 0."""
        count = len(gap.lines)
        if not 0 < count <= _MOST_LINES:
            return 0
        neither = self._cost(gap, 0, 0)
        up = self._cost(gap, count, 0) if gap.above else neither
        down = self._cost(gap, 0, count) if gap.below else neither
        return (down < up - 2) - (up < down - 2)

    def share(self, gap: _NameGap) -> None:
        count = len(gap.lines)
        if not count or not (gap.above or gap.below):
            return
        ups = range(min(count, _MOST_LINES) + 1 if gap.above else 1)
        downs = range(min(count, _MOST_LINES) + 1 if gap.below else 1)
        ways = sorted(
            (self._cost(gap, up, down), up, down) for up in ups for down in downs if up + down <= count
        )
        cost, up, down = ways[0]
        rivals = [way for way in ways[1:] if way[0] < cost + _CLOSE]
        if gap.above:
            self._give(gap.above, gap.lines[:up], is_doubtful=any(way[1] != up for way in rivals))
        if gap.below:
            self._give(
                gap.below, gap.lines[count - down :], is_doubtful=any(way[2] != down for way in rivals)
            )

    def _give(self, row: FoundRow, indexes: list[int], *, is_doubtful: bool) -> None:
        parts = [self.lines[at].words.strip("| ") for at in indexes]
        row.name = [*parts, *row.name] if indexes and indexes[0] < row.first else [*row.name, *parts]
        row.name_lines += indexes
        for at in indexes:
            self.lines[at].role = Role.ROW
        if is_doubtful:
            row.reading |= CellReading(unclear=["name"])

    def _cost(self, gap: _NameGap, up: int, down: int) -> float:
        """Of giving the first `up` lines to the row above and the last `down` to the row below."""
        count = len(gap.lines)
        upper, lower = gap.lines[:up], gap.lines[count - down :]
        cost = 2.2 * min(count - up - down, 3) + self.up_cost * up
        if down:
            cost += self.down_cost
        names = []
        if gap.above:
            names.append(join_wrapped([*gap.above.name, *(self.lines[at].words for at in upper)]))
            cost += _oddness(names[-1], gap.above) + self._breaks([gap.above.last, *upper])
            if upper and _starts_anew(gap.above.name, self.lines[upper[0]].words):
                cost += 2
        if gap.below:
            names.append(join_wrapped([*(self.lines[at].words for at in lower), *gap.below.name]))
            # The cell of a wrapped name ends in a blank line.
            chain = [*lower, gap.below.first] if any(gap.below.name) else lower
            cost += _oddness(names[-1], gap.below) + self._breaks(chain)
            crosses_page = bool(lower) and self.lines[lower[-1]].page != self.lines[gap.below.first].page
            if crosses_page and any(gap.below.name):
                cost += 4
        if len(names) == 2 and squash(names[0])[:2] > squash(names[1])[:2]:
            cost += 0.8
        return cost + self._parted(gap, up, down)

    def _breaks(self, chain: list[int]) -> float:
        """Blank lines and page breaks inside one name."""
        cost = 0.0
        for upper, lower in pairwise(chain):
            if self.lines[upper].page != self.lines[lower].page or lower - upper > 1:
                cost += 1.5
            elif self.lines[lower].is_spaced:
                cost += 3 if self.trusts_blanks else 0.4
        return cost

    def _parted(self, gap: _NameGap, up: int, down: int) -> float:
        """Lines with no blank between them, given to different owners."""
        cuts = {cut for cut in (up, len(gap.lines) - down) if 0 < cut < len(gap.lines)}
        return 0.4 * sum(not self.lines[gap.lines[cut]].is_spaced for cut in cuts)


def _starts_anew(name: list[str], words: str) -> bool:
    return ends_with_legal_form(join_wrapped(name)) and ends_with_legal_form(words) and len(words.split()) > 2


def _oddness(name: str, row: FoundRow) -> float:
    """How little this reads like one whole name."""
    words = without_doubt(name).split()
    if not words:
        return 0 if "name" in row.reading.values else 9
    cost = 0.0
    if _NO_START.match(name) or is_legal_form(words[0]):
        cost += 3
    if _NO_END.search(name):
        cost += 2
    if name.count("(") != name.count(")"):
        cost += 2
    forms = [at for at, word in enumerate(words) if at and is_legal_form(word)]
    follows = (words[at + 1] for at in forms if at + 1 < len(words))
    cost += sum(1.2 for word in follows if not (_AFTER_FORM.match(word) or is_legal_form(word)))
    if not forms:
        cost += 0.6
    if name.endswith("-"):
        cost += 3
    return cost
