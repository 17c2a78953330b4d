"""A document as the dating sees it: its amendments, sections and parts, and the changes in them."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Sequence
from datetime import date, timedelta
from enum import IntEnum
from functools import cached_property
from itertools import groupby, pairwise
from math import inf

from notifier.reading.dating.blocks import BlockRole, PageHead, TextBlock, blocks_of, pages_of
from notifier.reading.furniture import is_closing
from notifier.reading.sections import read_section
from notifier.specs.dates.changes import DatableChange, DateClaim, changes_of
from notifier.specs.dates.scope import Scopes, item_of, part_of
from notifier.specs.document import Clause, Document, Passage, Place, Row, Unread

Span = tuple[float, float]

STALE = timedelta(days=180)
"""A header so much older than another was left over from an earlier amendment."""


class Rank(IntEnum):
    """Which words count where several date one change."""

    HEADER = 0
    CLOSING = 1
    """It dates a whole amendment."""
    PART = 2
    """It dates what stands below or above it."""
    NAMED = 3
    """It names an annex, a section, a product or a kind of change."""
    NOTE = 4


class DatingOutline:
    def __init__(self, document: Document) -> None:
        positions = Positions(document.passages)
        self.blocks = blocks_of(document.passages, positions.of_rows(document.rows))
        self.pages = pages_of(self.blocks) or [PageHead(0)]
        self.headings = [block for block in self.blocks if block.role is BlockRole.HEADING]
        self._parts = [b for b in self.blocks if b.role is BlockRole.TEXT and _opens_part(b)]
        self.changes = changes_of(document) if document.kind == "amendment" else []
        self.at = {change: positions.of(change.item.place) for change in self.changes}
        self.unread = list(document.unread)
        self._place_changes()

    @cached_property
    def scopes(self) -> Scopes:
        return Scopes(self.changes)

    @cached_property
    def headers(self) -> set[date]:
        days = {day for page in self.pages for day in page.dates}
        return {day for day in days if day > max(days) - STALE}

    @property
    def header_date(self) -> date | None:
        """The date that all page headers agree on."""
        days = {day for page in self.pages for day in page.days}
        return days.pop() if len(days) == 1 else None

    @property
    def first_header(self) -> date | None:
        return min(self.headers, default=None)

    def within(self, span: Span) -> list[DatableChange]:
        return self._in_order[bisect_left(self._places, span[0]) : bisect_left(self._places, span[1])]

    def has_changes(self, span: Span) -> bool:
        """Whether a row or an edit stands there."""
        return bisect_left(self._marks, span[0]) < bisect_left(self._marks, span[1])

    def section_at(self, at: float) -> Span:
        """The span from the heading above to the next that is not below it."""
        index = bisect_right(self.headings, at, key=lambda heading: heading.at)
        if not index:
            return -inf, self.headings[0].at if self.headings else inf
        number = _number(self.headings[index - 1])
        later = (h.at for h in self.headings[index:] if not f"{_number(h)}.".startswith(f"{number}."))
        return self.headings[index - 1].at, next(later, inf)

    def heading_follows(self, at: float) -> bool:
        """Whether the next change stands under a heading of its own."""
        heading = next((block for block in self.headings if block.at >= at), None)
        return heading is not None and not self.has_changes((at, heading.at))

    def part_at(self, at: float) -> Span:
        """The span from a line such as "Part B" to the next one."""
        edges = [-inf, *(block.at for block in self._parts), inf]
        index = bisect_right(edges, at)
        return edges[index - 1], edges[index]

    def page_at(self, at: float) -> PageHead:
        return self.pages[max(bisect_right(self.pages, at, key=lambda page: page.start) - 1, 0)]

    def cannot_read(self, block: TextBlock) -> None:
        line = Unread(
            block.place, block.text, None, "This line dates some changes, and its date cannot be read."
        )
        if not any(other.place == line.place for other in self.unread):
            self.unread.append(line)

    def amendment_at(self, at: float) -> Span:
        index = bisect_right(self._starts, at)
        return self._starts[index - 1], self._starts[index]

    def drop_clauses(self, blocks: Iterable[TextBlock]) -> None:
        """Drops the clauses that only give a date, unless they are edited.

        The closing formula is no clause either.
        """
        lines = {c for b in blocks for c in self.within((b.at, b.last + 0.5)) if _is_just(c, b)}
        self.changes = [change for change in self.changes if change not in lines or _is_reworded(change)]
        self._index(skip=lines)

    def claim_by_headers(self) -> None:
        """Lets a later date in the page headers of a further section claim that section.

        Other differences are unclear.
        """
        for span in pairwise(self._starts):
            pages = [
                p for p in self.pages if span[0] <= p.start < span[1] and self.headers.intersection(p.dates)
            ]
            runs = [next(run) for _, run in groupby(pages, lambda page: page.dates)]
            days = [day for page in runs for day in page.dates if day in self.headers]
            apart = all(self.heading_follows(page.start) for page in runs[1:]) and days == sorted(days)
            edges = [span[0], *(page.start for page in runs[1:]), span[1]]
            for page, part in zip(runs, pairwise(edges), strict=False):
                for change in self.within(part):
                    change.claims.append(
                        DateClaim(
                            tuple(self.headers.intersection(page.dates if apart else days)), (Rank.HEADER,)
                        )
                    )

    @cached_property
    def _starts(self) -> list[float]:
        """A further amendment shows two of: another header, a closing formula before it, a legend."""
        closings = [
            block.at for block in self.blocks if block.role is BlockRole.TEXT and is_closing(block.text)
        ]
        starts, days = [-inf], tuple[date, ...]()
        for page in self.pages:
            closed = any(
                starts[-1] < at < page.start and not self.has_changes((at, page.start)) for at in closings
            )
            differs = days and page.dates and page.dates != days
            signs = [sign for sign in (page.opens, closed, differs) if sign]
            is_new = len(signs) >= 2
            if is_new and self.has_changes((starts[-1], page.start)) and self.has_changes((page.start, inf)):
                starts.append(page.start)
            days = page.dates or days
        return [*starts, inf]

    def _place_changes(self) -> None:
        self._index()
        section, parts = None, dict[str, str]()
        marks = sorted(self.headings + self._parts, key=lambda block: block.at)
        for block, end in zip(marks, [*(mark.at for mark in marks[1:]), inf], strict=False):
            section = _number(block) if block.role is BlockRole.HEADING else section
            if part := part_of(block.text) or item_of(block.text):
                parts[part.split()[0]] = part
            for change in self.within((block.at, end)):
                change.section, change.parts = section, frozenset(parts.values())

    def _index(self, skip: Collection[DatableChange] = ()) -> None:
        self._in_order = sorted((c for c in self.changes if c not in skip), key=self.at.__getitem__)
        self._places = [self.at[change] for change in self._in_order]
        self._marks = [self.at[change] for change in self._in_order if _is_mark(change)]


def _number(heading: TextBlock) -> str:
    section = read_section(heading.text) or read_section(" ".join(heading.text.split()[:2]))
    return section[0] if section else heading.text.split()[0]


def _opens_part(block: TextBlock) -> bool:
    is_title = len(block.text) < 6 or (len(block.text) < 160 and not block.text.endswith("."))
    return is_title and bool(part_of(block.text) or item_of(block.text))


def _is_mark(change: DatableChange) -> bool:
    return isinstance(change.item, Row) or (change.is_edited and not change.is_note)


def _is_reworded(change: DatableChange) -> bool:
    return isinstance(change.item, Clause) and change.item.before not in ("", change.item.after)


def _is_just(change: DatableChange, block: TextBlock) -> bool:
    item = change.item
    return isinstance(item, Clause) and bool(item.after) and len(item.after) <= len(block.text) + 5


class Positions:
    """A position is the number of a passage, plus a half for what stands between it and the next."""

    def __init__(self, passages: Sequence[Passage]) -> None:
        self._exact = {passage.place: at for at, passage in reversed(list(enumerate(passages)))}
        self._sorted = sorted((_depth(passage.place), at) for at, passage in enumerate(passages))
        self._passages = passages

    def of(self, place: Place) -> float:
        if place in self._exact:
            return self._exact[place]
        index = bisect_right(self._sorted, (_depth(place), len(self._passages)))
        if not index:
            return -0.5
        depth, at = self._sorted[index - 1]
        return at if depth == _depth(place) else at + 0.5

    def of_rows(self, rows: Iterable[Row]) -> set[int]:
        """The passages that are these rows, or lines of them."""
        passages = set()
        for row in rows:
            at = self.of(row.place)
            while at >= 0 and at == int(at) < len(self._passages) and self._is_part(int(at), row.place):
                passages.add(int(at))
                at += 1
        return passages

    def _is_part(self, at: int, row: Place) -> bool:
        """Whether the passage has the row's place, or ends no later than the row's last line."""
        place = self._passages[at].place
        if place == row:
            return True
        if not place.lines or not row.lines:
            return False
        return place.lines[1] <= row.lines[1]


def _depth(place: Place) -> tuple[int, float]:
    """What has neither box nor lines is the head of its page."""
    return place.page, place.box[1] if place.box else place.lines[0] if place.lines else -1
