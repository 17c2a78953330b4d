"""Rows and paragraphs that a page break has cut in two, put together again."""

from dataclasses import replace
from itertools import takewhile

from notifier.reading.furniture import is_ellipsis, is_footnote
from notifier.reading.headings import names_a_column
from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.blocks import Block, Cell, Paragraph, Sheet, TableRow
from notifier.reading.layout.lines import Line, box_of, chunks_of, first_word_width
from notifier.reading.layout.paragraphs import join_over_page_break
from notifier.reading.layout.redline import printed
from notifier.reading.sections import read_section

_HEADING_ROWS = 3


class Flow:
    """The blocks of all pages, as one sequence."""

    def __init__(self) -> None:
        self.blocks: list[Block] = []
        self._openings: set[str] = set()
        """The first rows of the tables so far. One that comes again is a repeated heading."""

    def add_page(self, blocks: list[Block]) -> None:
        """Appends a page's blocks, joining the first to the last so far where the page break cut them."""
        blocks = list(blocks)
        # The page's own footnotes stand between the two parts.
        end = len(self.blocks) - 1
        while end > 0 and _is_page_note(self.blocks[end]):
            end -= 1
        head = self.blocks[end] if self.blocks else None
        if isinstance(head, TableRow):
            self.blocks[end] = self._complete(head, blocks)
        elif head and blocks and isinstance(blocks[0], Paragraph):
            whole = join_over_page_break(head, blocks[0])
            if whole:
                self.blocks[end] = whole
                del blocks[0]
        self._note_headings(blocks)
        self.blocks += blocks

    def _complete(self, head: TableRow, blocks: list[Block]) -> TableRow:
        """The row with its rest, which is taken out of the next page's blocks."""
        index = 0
        while index < min(len(blocks), _HEADING_ROWS) and self._is_repeated(blocks[index]):
            index += 1
        tail = blocks[index] if index < len(blocks) else None
        if isinstance(tail, TableRow) and tail.ruled:
            if not _is_rest_of(head, tail):
                return head
            return _joined(head, [cell.lines for cell in tail.cells], blocks.pop(index).sheet)
        while tail and (rest := _loose_rest(head, tail, self._name_width(head))):
            head = _joined(head, rest, blocks.pop(index).sheet)
            touches = index < len(blocks) and blocks[index].box.top - tail.box.bottom < tol.TOUCH
            tail = blocks[index] if touches else None
        return head

    def _is_repeated(self, block: Block) -> bool:
        return isinstance(block, TableRow) and block.text in self._openings

    def _name_width(self, head: TableRow) -> float:
        """The room in the first column. Without borders, it is known to be that of its widest text."""
        if head.ruled:
            return _width(head.cells[0]) - 2 * tol.CELL_PADDING
        page = takewhile(lambda block: block.sheet.number == head.sheet.number, reversed(self.blocks))
        rows = (row for row in page if isinstance(row, TableRow) and len(row.cells) == len(head.cells))
        return max((_width(row.cells[0]) for row in rows), default=0.0)

    def _note_headings(self, blocks: list[Block]) -> None:
        since_opening = _HEADING_ROWS
        for block in blocks:
            if isinstance(block, TableRow):
                since_opening = 0 if block.opens else since_opening + 1
                if since_opening >= _HEADING_ROWS:
                    continue
                if names_a_column(block.text) or (block.opens and not block.values):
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


def _loose_rest(head: TableRow, block: Block, name_width: float) -> list[list[Line]] | None:
    """For each cell its further lines, where the rest of a row has no borders around it."""
    parts = [block.lines] if isinstance(block, Paragraph) else [cell.lines for cell in block.cells]
    if 2 * len(parts) > len(head.cells) or not all(parts) or _is_own_line(printed(parts[0][0])):
        return None
    if head.box.bottom < (1 - tol.HEADER_SHARE) * head.sheet.frame.size[1]:
        return None
    rest: list[list[Line]] = [[] for _ in head.cells]
    for lines in parts:
        for chunk in (chunk for line in lines for chunk in chunks_of(line, tol.WIDE_GAP_EM)):
            above = [i for i, cell in enumerate(head.cells) if cell.box.overlap(box_of([chunk])) > 0]
            if len(above) != 1 or not head.cells[above[0]].lines:
                return None
            rest[above[0]].append(chunk)
    if not rest[0]:
        return rest
    last = head.cells[0].lines[-1]
    fits = last[-1].right - last[0].left + first_word_width(rest[0][0]) + last[-1].size / 2 < name_width
    return None if fits or abs(last[-1].size - rest[0][0][-1].size) > 0.1 else rest


def _is_own_line(text: str) -> bool:
    return is_ellipsis(text) or is_footnote(text) or read_section(text) is not None


def _goes_on(upper: Cell, lower: Cell) -> bool:
    """The first word of the lower part had no room on the last line of the upper."""
    line = upper.lines[-1]
    needed = line[-1].right - line[0].left + first_word_width(lower.lines[0])
    return needed > _width(upper) - 2 * tol.CELL_PADDING


def _width(cell: Cell) -> float:
    return cell.box.right - cell.box.left


def _joined(head: TableRow, rest: list[list[Line]], sheet: Sheet) -> TableRow:
    cells = []
    for upper, lines in zip(head.cells, rest, strict=True):
        cell = Cell.of(upper.box, upper.lines + lines) if lines else upper
        later = cell.wording.marked and not upper.wording.marked
        cell.place = sheet.place(box_of(lines)) if later else upper.place
        cells.append(cell)
    return replace(head, cells=cells)
