"""A Word file's story as the paragraphs and table rows that a PDF page is read into.

Nothing is typeset, so the geometry is made up: characters are equally wide, and none is in a margin.
"""

import re
from dataclasses import replace
from itertools import chain, groupby

from notifier.reading.furniture import is_legend, is_page_furniture
from notifier.reading.layout.blocks import Cell, PageLayout, Paragraph, Sheet, TableRow, looks_like_value
from notifier.reading.layout.lines import Line
from notifier.reading.layout.redline import MarkedWording, wording_of
from notifier.reading.layout.shapes import Box, Edges, Frame, Ink, Run
from notifier.reading.word.marks import Marking
from notifier.reading.word.story import Story, Stretch, TableCell, WordParagraph, WordTable, passages_of

_FRAME = Frame(0, 0, 842, 595, 0)
_BOX = Box(0, 290, 842, 302)
_SIZE, _WIDTH, _FAR = 10, 5, 10**9
_FEWEST_TABBED_CELLS = 5
"""A numbered paragraph in two languages has four."""
_TABBED_CELL_WIDTH = 60.0


def lay_out(story: Story, margins: list[list[WordParagraph]]) -> PageLayout:
    """The story as one layout, since no page break cuts anything. Each block knows its own page."""
    layout = _Typesetter(Marking.of([*passages_of(story), *chain(*margins)]))
    sections = iter(margins)
    layout.add_margins(next(sections, []))
    for part in _joined(_with_tabbed_tables(story)):
        if isinstance(part, WordTable):
            layout.add_table(part)
        else:
            layout.add_paragraph(part)
            layout.add_margins(next(sections, []) if part.ends_section else [])
    layout.add_margins(list(chain(*sections)))
    return layout.page


class _Typesetter:
    def __init__(self, marking: Marking) -> None:
        self.page = PageLayout(1)
        self._marking = marking
        self._sheets: dict[int, Sheet] = {}

    def add_margins(self, passages: list[WordParagraph]) -> None:
        self._add_furniture([wording_of([line]) for line in self.lines(passages, 0, is_value=False)])

    def add_paragraph(self, passage: WordParagraph) -> None:
        lines = self.lines([passage], 0, is_value=False)
        wording = wording_of(lines)
        if _is_furniture(wording.after or wording.before):
            self._add_furniture([wording_of([line]) for line in lines])
        elif lines:
            self.page.blocks.append(Paragraph(self._sheet(passage.page), self._box(), lines, wording))

    def add_table(self, table: WordTable) -> None:
        cells: dict[TableCell, Cell] = {}
        opens = True
        for page, row in table.rows:
            is_value = any(looks_like_value(passage.text) for cell in row for passage in cell.passages)
            fresh = {cell: self._cell(cell, is_value=is_value) for cell in row if cell not in cells}
            cells |= fresh
            filled = [cell for cell in fresh.values() if cell.lines]
            wordings = [wording_of([line]) for cell in filled for line in cell.lines]
            if all(_is_furniture(wording.after or wording.before) for wording in wordings):
                self._add_furniture(wordings)
            else:
                self.page.blocks.append(
                    TableRow(self._sheet(page), self._box(), [cells[c] for c in row], True, opens)
                )
                opens = False

    def lines(self, passages: list[WordParagraph], left: float, *, is_value: bool) -> list[Line]:
        """One for each paragraph and each typed line break."""
        pieces: list[list[tuple[str, Ink]]] = []
        for passage in passages:
            pieces.append([])
            inks = self._marking.inks(passage, is_value=is_value)
            for stretch, ink in zip(passage.stretches, inks, strict=True):
                first, *rest = stretch.text.split("\n")
                pieces[-1].append((first, ink))
                pieces += [[(text, ink)] for text in rest]
        printed = (line for line in pieces if any(text.strip() for text, _ in line))
        return [_line(line, left, _BOX.bottom + 1.2 * _SIZE * at) for at, line in enumerate(printed)]

    def _add_furniture(self, wordings: list[MarkedWording]) -> None:
        for wording in wordings:
            self.page.furniture_at[len(self.page.furniture)] = len(self.page.blocks)
            self.page.furniture.append(wording)

    def _box(self) -> Box:
        """No two are equal, so that a place tells which block is meant."""
        return _BOX._replace(right=_BOX.right + len(self.page.blocks))

    def _cell(self, cell: TableCell, *, is_value: bool) -> Cell:
        lines = self.lines(cell.passages, cell.left, is_value=is_value)
        return Cell(_BOX._replace(left=cell.left, right=cell.right), lines, wording_of(lines))

    def _sheet(self, page: int) -> Sheet:
        return self._sheets.setdefault(page, Sheet(page, _FRAME, 0))


def _line(pieces: list[tuple[str, Ink]], left: float, baseline: float) -> Line:
    edges = Edges(range(0, _FAR, _WIDTH), range(_WIDTH, _FAR, _WIDTH), -left, 1)
    line: Line = []
    order = 0
    for text, ink in ((re.sub(r"\s", " ", text), ink) for text, ink in pieces if text):
        start, end = left + _WIDTH * order, left + _WIDTH * (order + len(text))
        if line and line[-1].ink is ink:
            line[-1].text, line[-1].right = line[-1].text + text, end
        else:
            line.append(Run(text, edges, start, end, baseline, _SIZE, order, ink=ink, tracked=True))
        order += len(text)
    line[-1].ends_word = True
    return line


def _is_furniture(text: str) -> bool:
    return is_legend(text) or is_page_furniture(text)


def _joined(story: Story) -> Story:
    """Where a paragraph's end was inserted or deleted amid text that stays, both sides are one clause."""
    joined: Story = []
    for part in story:
        last = joined[-1] if joined else None
        if isinstance(last, WordParagraph) and isinstance(part, WordParagraph) and _is_cut(last, part):
            stretches = [*last.stretches, Stretch(" ", last.ending), *part.stretches]
            joined[-1] = replace(last, stretches=stretches, ending=part.ending)
        else:
            joined.append(part)
    return joined


def _is_cut(upper: WordParagraph, lower: WordParagraph) -> bool:
    def stays(passage: WordParagraph) -> bool:
        return any(stretch.tracked is Ink.PLAIN and stretch.text.strip() for stretch in passage.stretches)

    is_open = not upper.text.rstrip().endswith((".", ":", "]"))
    is_edited_in_sentence = upper.ending is not Ink.PLAIN and is_open
    return is_edited_in_sentence and stays(upper) and stays(lower)


def _with_tabbed_tables(story: Story) -> Story:
    """The story, with paragraphs that have tabs between their cells turned into tables."""
    with_tables: Story = []
    for is_tabbed, parts in groupby(story, _is_tabbed):
        group = list(parts)
        with_tables += (
            _tabbed_table([part for part in group if isinstance(part, WordParagraph)]) if is_tabbed else group
        )
    return with_tables


def _is_tabbed(part: WordParagraph | WordTable) -> bool:
    return (
        isinstance(part, WordParagraph)
        and not part.ends_section
        and part.text.count("\t") >= _FEWEST_TABBED_CELLS - 1
    )


def _tabbed_table(lines: list[WordParagraph]) -> Story:
    """Tabs tell the column of a lone cell only if the full lines have just one between two cells."""
    split = [_split_at_tabs(line) for line in lines]
    filled = [[cell for cell in cells if cell.text.strip()] for cells in split]
    width = max(map(len, filled))
    if width < _FEWEST_TABBED_CELLS:
        return list(lines)
    has_stops = all(
        cells[:width] == with_text
        for cells, with_text in zip(split, filled, strict=True)
        if len(with_text) == width
    )
    story: Story = []
    for line, cells, with_text in zip(lines, split, filled, strict=True):
        if len(with_text) < width and not (has_stops and len(cells) <= width):
            story.append(line)
            continue
        if len(with_text) == width:
            row = with_text
        else:
            empty_cells = [WordParagraph(line.page)] * (width - len(cells))
            row = cells + empty_cells
        if not story or not isinstance(table := story[-1], WordTable):
            story.append(table := WordTable([]))
        table.rows.append(
            (
                line.page,
                [
                    TableCell(_TABBED_CELL_WIDTH * n, _TABBED_CELL_WIDTH * (n + 1), [c])
                    for n, c in enumerate(row)
                ],
            )
        )
    return story


def _split_at_tabs(line: WordParagraph) -> list[WordParagraph]:
    cells = [WordParagraph(line.page)]
    for stretch in line.stretches:
        first, *rest = stretch.text.split("\t")
        cells[-1].stretches.append(replace(stretch, text=first))
        cells += [WordParagraph(line.page, [replace(stretch, text=text)]) for text in rest]
    return cells
