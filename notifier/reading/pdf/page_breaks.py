"""Rows and paragraphs that a page break has cut in two, put together again."""

from dataclasses import replace

from notifier.reading.furniture import is_ellipsis, is_footnote
from notifier.reading.headings import names_a_column
from notifier.reading.pdf import tolerances as tol
from notifier.reading.pdf.blocks import Block, Cell, Paragraph, TableRow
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
        blocks = list(blocks)
        # The page's own footnotes stand between the two parts.
        end = len(self.blocks) - 1
        while end > 0 and _is_page_note(self.blocks[end]):
            end -= 1
        head = self.blocks[end] if self.blocks else None
        if isinstance(head, TableRow):
            self.blocks[end] = self._complete(head, blocks)
        elif (
            head
            and blocks
            and isinstance(blocks[0], Paragraph)
            and (whole := join_over_page_break(head, blocks[0]))
        ):
            self.blocks[end] = whole
            del blocks[0]
        self._note_headings(blocks)
        self.blocks += blocks

    def _complete(self, head: TableRow, blocks: list[Block]) -> TableRow:
        """The row with its rest, which is taken out of the next page's blocks."""
        for index, tail in enumerate(blocks[: _HEADING_ROWS + 1]):
            if not isinstance(tail, TableRow):
                break
            if tail.text in self._openings:
                continue
            if _is_rest_of(head, tail):
                del blocks[index]
                return _joined(head, tail)
            break
        return head

    def _note_headings(self, blocks: list[Block]) -> None:
        since_opening = _HEADING_ROWS
        for block in blocks:
            if isinstance(block, TableRow):
                since_opening = 0 if block.opens else since_opening + 1
                if since_opening < _HEADING_ROWS and (
                    names_a_column(block.text) or (block.opens and not block.values)
                ):
                    self._openings.add(block.text)


def shed_glyphs(blocks: list[Block]) -> None:
    """Frees the positions of the characters in all rows that no page break can have cut."""
    rows = [block for block in blocks if isinstance(block, TableRow)]
    kept = {cell for row in rows[: _HEADING_ROWS + 1] + rows[-1:] for cell in row.cells}
    for row in rows:
        for cell in row.filled:
            if cell not in kept:
                cell.lines.clear()


def _is_page_note(block: Block) -> bool:
    return isinstance(block, Paragraph) and is_footnote(block.wording.printed) and not block.runs_on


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
    if len(both) == filled:
        return all(_goes_on(*pair) for pair in both) and any(lower.text[0].islower() for _, lower in both)
    if head.values > 2 and 2 * len(tail.filled) <= filled and not tail.cells[1].lines:
        return tail.filled != tail.cells[:1] or _goes_on(*pairs[0])
    return all(_goes_on(*pair) for pair in both) and (2 * len(both) <= filled or not _is_whole(tail))


def _is_whole(row: TableRow) -> bool:
    return all(cell.lines for cell in row.cells[:3]) and not row.text[0].islower()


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
