"""All text of the laid-out pages in reading order, to tell whose it is and to date the changes."""

from collections.abc import Iterator
from typing import NamedTuple

from notifier.reading.layout.blocks import Block, PageLayout, Paragraph, TableRow
from notifier.reading.layout.redline import MarkedWording, spelled
from notifier.reading.other_books import find_other_books
from notifier.reading.other_books.lines import PrintedLine
from notifier.specs.document import Passage, Place

_MOST_VALUES = 4
"""A row with more is a product's. Only its place is needed."""


class SplitPages(NamedTuple):
    """A file's pages, parted by rule book. One page can be on both sides."""

    kept: list[PageLayout]
    other_books: list[PageLayout]
    doubtful: list[list[Passage]]
    """The stretches of `other_books` that may hold edits of the amendment."""


def passages_of(pages: list[PageLayout]) -> list[Passage]:
    return [_passage(number, part) for page in pages for number, part in _in_reading_order(page)]


def split_off_other_books(pages: list[PageLayout]) -> SplitPages:
    parts = [(page, number, part) for page in pages for number, part in _in_reading_order(page)]
    books = find_other_books([_printed_line(number, part) for _, number, part in parts])
    if not books.lines:
        return SplitPages(pages, [], [])
    kept: dict[int, PageLayout] = {}
    others: dict[int, PageLayout] = {}
    for index, (page, _, part) in enumerate(parts):
        side = others if index in books.lines else kept
        _append(side.setdefault(page.number, PageLayout(page.number)), part)
    for page in pages:
        side = others if page.number in others and page.number not in kept else kept
        side.setdefault(page.number, PageLayout(page.number)).deletions = page.deletions
    marks_lost = not any(_may_be_edited(page, part) for page, _, part in parts)
    doubtful = []
    for indexes in books.doubtful:
        stretch = parts[indexes.start : indexes.stop]
        if marks_lost or any(_may_be_edited(page, part) for page, _, part in stretch):
            doubtful.append([_quoted(number, part) for _, number, part in stretch])
    return SplitPages([kept[number] for number in sorted(kept)], list(others.values()), doubtful)


def _may_be_edited(page: PageLayout, part: MarkedWording | Block) -> bool:
    """Whether it is a block with marks, or on a page with deletions in the margin."""
    if isinstance(part, MarkedWording):
        return False
    return bool(page.deletions) or (part.marked if isinstance(part, TableRow) else part.wording.marked)


def _quoted(number: int, part: MarkedWording | Block) -> Passage:
    """Its place and its text, also where that is struck or a product's row."""
    return Passage(_passage(number, part).place, _printed_line(number, part).text)


def _in_reading_order(page: PageLayout) -> Iterator[tuple[int, MarkedWording | Block]]:
    """Its blocks and its lines of furniture, each with the number of the page that it is printed on."""
    heads: dict[int, list[MarkedWording]] = {}
    for index, line in enumerate(page.furniture):
        heads.setdefault(page.furniture_at.get(index, 0), []).append(line)
    number = page.number
    for index, block in enumerate(page.blocks):
        number = block.sheet.number
        for line in heads.pop(index, ()):
            yield number, line
        yield number, block
    for lines in heads.values():
        for line in lines:
            yield number, line


def _append(page: PageLayout, part: MarkedWording | Block) -> None:
    if isinstance(part, MarkedWording):
        page.furniture_at[len(page.furniture)] = len(page.blocks)
        page.furniture.append(part)
    else:
        page.blocks.append(part)


def _printed_line(number: int, part: MarkedWording | Block) -> PrintedLine:
    if isinstance(part, TableRow):
        if part.values > _MOST_VALUES:
            return PrintedLine(number, part.text, is_row_of_values=True)
        return PrintedLine(number, _cells_after(part))
    wording = part if isinstance(part, MarkedWording) else part.wording
    return PrintedLine(number, spelled(wording.after or wording.before), isinstance(part, MarkedWording))


def _passage(number: int, part: MarkedWording | Block) -> Passage:
    if isinstance(part, MarkedWording):
        return Passage(Place(number), spelled(part.after or part.before))
    place = part.sheet.place(part.box)
    if isinstance(part, Paragraph):
        return Passage(place, spelled(part.wording.after))
    return Passage(place, "" if part.values > _MOST_VALUES else _cells_after(part))


def _cells_after(row: TableRow) -> str:
    return " | ".join(spelled(cell.wording.after) for cell in row.filled if cell.wording.after)
