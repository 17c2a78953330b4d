"""Rows and paragraphs that a page break has cut in two, put together again."""

from dataclasses import replace

from notifier.reading.furniture import is_ellipsis
from notifier.reading.pdf import tolerances as tol
from notifier.reading.pdf.blocks import Block, Cell, Paragraph, TableRow
from notifier.reading.pdf.columns import count_values
from notifier.reading.pdf.lines import first_word_width
from notifier.reading.pdf.paragraphs import join_over_page_break

_HEADING_ROWS = 3


class Flow:
    """The blocks of all pages, as one sequence."""

    def __init__(self) -> None:
        self.blocks: list[Block] = []
        self._openings: set[str] = set()
        """The first rows of the tables so far. One that comes again is a repeated heading."""

    def add_page(self, blocks: list[Block]) -> None:
        last = self.blocks[-1] if self.blocks else None
        blocks = list(blocks)
        if isinstance(last, Paragraph) and blocks and isinstance(blocks[0], Paragraph):
            if whole := join_over_page_break(last, blocks[0]):
                self.blocks[-1] = whole
                del blocks[0]
        elif isinstance(last, TableRow):
            self._join_rows(last, blocks)
        self._note_headings(blocks)
        self.blocks += blocks

    def _join_rows(self, head: TableRow, blocks: list[Block]) -> None:
        for index, tail in enumerate(blocks[: _HEADING_ROWS + 1]):
            if not isinstance(tail, TableRow):
                return
            if tail.text not in self._openings:
                if _is_rest_of(head, tail):
                    self.blocks[-1] = _joined(head, tail)
                    del blocks[index]
                return

    def _note_headings(self, blocks: list[Block]) -> None:
        since_opening = _HEADING_ROWS
        for block in blocks:
            if isinstance(block, TableRow):
                since_opening = 0 if block.opens else since_opening + 1
                if since_opening < _HEADING_ROWS and not count_values(block) and not is_ellipsis(block.text):
                    self._openings.add(block.text)
                else:
                    since_opening = _HEADING_ROWS


def _is_rest_of(head: TableRow, tail: TableRow) -> bool:
    if not (head.ruled and tail.ruled) or len(head.cells) != len(tail.cells):
        return False
    pairs = list(zip(head.cells, tail.cells, strict=True))
    if any(abs(_width(upper) - _width(lower)) > 2 * tol.TOUCH for upper, lower in pairs):
        return False
    if is_ellipsis(head.text) or is_ellipsis(tail.text):
        return False
    both = [(upper, lower) for upper, lower in pairs if upper.lines and lower.lines]
    if not both:
        return bool(head.cells[0].lines)
    # Two whole rows fill the same cells. Of a split row, the short cells are on one page only.
    filled = sum(bool(upper.lines or lower.lines) for upper, lower in pairs)
    if len(both) == filled or (2 * len(both) > filled and count_values(tail) > 1):
        return all(_goes_on(*pair) and pair[1].text[:1].islower() for pair in both)
    if not tail.cells[0].lines and not count_values(tail):
        return True
    return all(_goes_on(upper, lower) for upper, lower in both)


def _goes_on(upper: Cell, lower: Cell) -> bool:
    """The first word of the lower part had no room on the last line of the upper."""
    line = upper.lines[-1]
    needed = line[-1].right - line[0].left + first_word_width(lower.lines[0])
    return needed > _width(upper) - 2 * tol.CELL_PADDING


def _width(cell: Cell) -> float:
    return cell.box.right - cell.box.left


def _joined(head: TableRow, tail: TableRow) -> TableRow:
    cells = []
    for upper, lower in zip(head.cells, tail.cells, strict=True):
        cell = Cell.of(upper.box, upper.lines + lower.lines) if lower.lines else upper
        later = lower.wording.marked and not upper.wording.marked
        cell.place = tail.sheet.place(lower.box) if later else upper.place
        cells.append(cell)
    return replace(head, cells=cells)
