"""What the head of each page says: whether it is the rule book's or a circular's, and as of when."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise

from notifier.reading.dating.blocks import Block, Role
from notifier.specs.dates.spelling import find_dates
from notifier.specs.vocabulary.books import COVER_LETTER, OWN_HEADER

_AS_OF = re.compile(r"(?:Stand|[Aa]s of):? (?=\S|$)")
_FIRST_PAGE = re.compile(r"\b(?:Page|Seite) 1\b")
_TOP = 8
"""So many lines at the head of a page can be its header."""


@dataclass
class Page:
    start: int
    """The number of its first passage."""
    days: set[date | None] = field(default_factory=set)
    """None for a date that cannot be read."""
    is_own: bool = False
    is_cover: bool = False
    """It belongs to a circular that is bound in."""
    has_legend: bool = False
    opens: bool = False
    """It has a legend or is numbered 1, as the first page of an amendment."""

    @property
    def dates(self) -> tuple[date, ...]:
        """Those of a header that can be read."""
        return () if None in self.days else tuple(sorted(filter(None, self.days)))


def pages_of(blocks: Sequence[Block]) -> list[Page]:
    pages = [_page(group) for group in _split(blocks)]
    first = next((index for index, page in enumerate(pages) if page.is_own or page.has_legend), 0)
    if first and any(COVER_LETTER.search(block.text) for block in blocks if block.at < pages[first].start):
        for page in pages[:first]:
            page.is_cover = True
    return pages


def _split(blocks: Sequence[Block]) -> Iterator[list[Block]]:
    """A text can lack its page breaks, so a page also begins where a header does."""
    page: list[Block] = []
    for index, block in enumerate(blocks):
        follows_text = len(page) > _TOP or any(above.role in (Role.ROW, Role.LEGEND) for above in page)
        if page and (
            block.place.page != page[0].place.page or (follows_text and _opens_header(blocks, index))
        ):
            yield page
            page = []
        page.append(block)
    if page:
        yield page


def _opens_header(blocks: Sequence[Block], index: int) -> bool:
    block, above = blocks[index], blocks[index - 1]
    if block.role is not Role.FURNITURE:
        return False
    is_header = OWN_HEADER.search(block.text) or _days(block.text)
    return bool(is_header) and not (above.role is Role.FURNITURE and OWN_HEADER.search(above.text))


def _days(text: str) -> set[date | None]:
    """Two dates with only a space between them are an old and a new one whose marks are lost."""
    dates = [one for one in find_dates(text) if _AS_OF.search(text, 0, one.start)]
    if any(not text[left.end : right.start].strip() for left, right in pairwise(dates)):
        return {None}
    return {one.day for one in dates} or ({None} if _AS_OF.search(text) else set())


def _page(blocks: list[Block]) -> Page:
    page = Page(blocks[0].at)
    furniture = [block.text for block in blocks if block.role is Role.FURNITURE]
    page.is_own = any(map(OWN_HEADER.search, furniture))
    page.has_legend = any(block.role is Role.LEGEND for block in blocks)
    page.opens = page.has_legend or any(map(_FIRST_PAGE.search, furniture))
    for text in dict.fromkeys(furniture):
        page.days |= _days(text)
    return page
