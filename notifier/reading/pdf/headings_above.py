"""Where the column headings of a row are printed, which may be many pages before it."""

from collections.abc import Iterator
from itertools import takewhile

import pypdfium2

from notifier.reading.furniture import is_ellipsis
from notifier.reading.headings import names_a_column
from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.blocks import Block, Paragraph, TableRow
from notifier.reading.layout.shapes import Box, around
from notifier.reading.pdf.pages import read_pages
from notifier.reading.sections import read_section

_MOST_PAGES = 100


def headings_above(document: pypdfium2.PdfDocument, number: int, box: Box) -> tuple[int, Box] | None:
    """The page and box of a row's column headings.

    None unless `box` is a row, or a cell, of an upright table with headings.
    """
    middle = (box.left + box.right) / 2, (box.top + box.bottom) / 2
    blocks = takewhile(_is_same_section, _backwards(document, number, box))
    rows = (block for block in blocks if isinstance(block, TableRow))
    pictured = next(rows, None)
    if not pictured or pictured.sheet.number != number:
        return None
    if not pictured.box.holds(*middle) or _heads(pictured):
        return None
    last = next(filter(_heads, rows), None)
    if not last or (pictured.ruled and abs(_width(last) - _width(pictured)) > tol.CELL_PADDING):
        return None
    heading = [last]
    while not heading[-1].opens:
        upper = next(rows, None)
        if not upper or upper.values or is_ellipsis(upper.text):
            break
        heading.append(upper)
    return last.sheet.number, around(row.box for row in heading)


def _backwards(document: pypdfium2.PdfDocument, number: int, box: Box) -> Iterator[Block]:
    for page in range(number, max(number - _MOST_PAGES, 0), -1):
        for layout in read_pages(document, [page]).layouts:
            upright = [block for block in layout.blocks if block.sheet.frame.turn == block.sheet.shown]
            yield from (
                b for b in reversed(upright) if page < number or b.box.top < (box.top + box.bottom) / 2
            )


def _is_same_section(block: Block) -> bool:
    return not (isinstance(block, Paragraph) and read_section(block.wording.printed))


def _heads(row: TableRow) -> bool:
    has_only_words = not row.values and len(row.filled) > 1
    return has_only_words and (row.opens or names_a_column(row.text))


def _width(row: TableRow) -> float:
    return row.box.right - row.box.left
