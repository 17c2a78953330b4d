"""The paragraphs and tables of a Word file's body, notes and headers."""

from dataclasses import replace
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING

from notifier.reading.layout.shapes import Ink
from notifier.reading.word.numbering import Numbering
from notifier.reading.word.parts import RELATION, Parts, W, child, children, is_on, value, whole
from notifier.reading.word.runs import TRACKED, Runs, is_placeholder, name_of
from notifier.reading.word.story import (
    Story,
    Stretch,
    TableCell,
    WordParagraph,
    WordTable,
    passages_of,
    tracked_within,
)
from notifier.reading.word.styles import Styles

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

_TRACKED_CELL = {"cellIns": Ink.INSERTED, "cellDel": Ink.DELETED}
_MOST_COLUMNS = 64
_NARROWEST, _USUAL_WIDTH = 160, 1200
"""Of a column, in twentieths of a point."""


class WordBody:
    def __init__(self, parts: Parts) -> None:
        styles = Styles(parts.by_kind.get("styles"))
        self._parts = parts
        self._numbering = Numbering(parts.by_kind.get("numbering"), styles)
        self._notes = {
            (kind, note.get(W + "id")): note
            for kind in ("footnote", "endnote")
            for note in children(parts.by_kind.get(f"{kind}s"), kind)
        }
        self.runs = Runs(styles, parts.body.find(f".//{W}lastRenderedPageBreak") is not None)

    def story(self) -> Story:
        """The body's paragraphs and tables. Each note follows the paragraph or table that refers to it."""
        return self._blocks(self._parts.body, Ink.PLAIN, with_notes=True)

    def margins(self) -> list[list[WordParagraph]]:
        """For each section, the headers and footers that it brings."""
        sections = [self._margin_keys(section) for section in self._parts.body.iter(W + "sectPr")]
        keys = dict.fromkeys(key for keys in sections for key in keys)
        read = {key: list(passages_of(self._blocks(self._parts.by_id[key], Ink.PLAIN))) for key in keys}
        new = (keys if keys != before else [] for before, keys in pairwise([[], *sections]))
        return [[passage for key in keys for passage in read[key]] for keys in new]

    def _margin_keys(self, section: "Element") -> list[str]:
        """Word also keeps unused ones for first and even pages."""
        has_even = is_on(value(self._parts.by_kind.get("settings"), "evenAndOddHeaders"))
        shown = {"first": is_on(value(section, "titlePg")), "even": has_even}
        references = (*children(section, "headerReference"), *children(section, "footerReference"))
        keys = (each.get(RELATION, "") for each in references if shown.get(each.get(W + "type", ""), True))
        return [key for key in dict.fromkeys(keys) if key in self._parts.by_id]

    def _blocks(self, parent: "Element", tracked: Ink, *, with_notes: bool = False) -> Story:
        story: Story = []
        for element in parent:
            name = name_of(element)
            if name == "p":
                story += self._paragraph(element, tracked)
            elif name == "tbl":
                story += self._table(element, tracked)
            elif name == "altChunk":
                self.runs.pictures.append(self.runs.page)
            elif name in ("sdt", "sdtContent", "customXml", *TRACKED) and not is_placeholder(element):
                within = tracked_within(tracked, TRACKED.get(name, Ink.PLAIN))
                story += self._blocks(element, within, with_notes=with_notes)
            if with_notes:
                story += self._pending_notes()
        return story

    def _paragraph(self, paragraph: "Element", tracked: Ink) -> Story:
        """With the text boxes that hang on it."""
        properties, page = child(paragraph, "pPr"), self.runs.page
        stretches = list(self.runs.read(paragraph, tracked, value(properties, "pStyle")))
        # Beside other text, white text cannot be seen. Alone, it is a heading on a dark ground.
        if not all(stretch.white for stretch in stretches if stretch.text.strip()):
            stretches = [stretch for stretch in stretches if not stretch.white]
        ending = _tracking(child(properties, "rPr"), TRACKED, tracked)
        label = self._numbering.label(paragraph, counts=ending not in (Ink.DELETED, Ink.BOTH))
        if label and stretches:
            stretches.insert(0, _like(stretches, f"{label} "))
        opens_on_next_page = paragraph.find(f"{W}r[1]/{W}lastRenderedPageBreak") is not None
        ends_section = child(properties, "sectPr") is not None
        story: Story = [WordParagraph(page + opens_on_next_page, stretches, ending, ends_section)]
        if not self.runs.has_laid_out_pages and ends_section:
            self.runs.page += 1
        boxes, self.runs.text_boxes = self.runs.text_boxes, []
        return story + [block for box, within in boxes for block in self._blocks(box, within)]

    def _pending_notes(self) -> Story:
        story: Story = []
        pending, self.runs.notes = self.runs.notes, []
        for kind, key, sign in pending:
            if (note := self._notes.pop((kind, key), None)) is not None:
                blocks = self._blocks(note, sign.tracked)
                if first := next(passages_of(blocks), None):
                    first.stretches.insert(0, _like(first.stretches, sign.text))
                story += blocks
        return story

    def _table(self, table: "Element", tracked: Ink) -> Story:
        """A cell that holds a table, or is a frame around prose, gives its content as if it stood outside."""
        edges = _column_edges(table)
        story: Story = []
        above: dict[float, TableCell] = {}
        for row in children(table, "tr"):
            page, cells, loose = self._row(row, edges, above, _tracking(child(row, "trPr"), TRACKED, tracked))
            above = {cell.left: cell for cell in cells}
            last = story[-1] if story else None
            if any(isinstance(block, WordTable) for block in loose) or (
                len(cells) == 1 and not isinstance(last, WordTable)
            ):
                story += loose
            elif isinstance(last, WordTable):
                last.rows.append((page, cells))
            else:
                story.append(WordTable([(page, cells)]))
        return story

    def _row(
        self, row: "Element", edges: list[float], above: dict[float, TableCell], tracked: Ink
    ) -> tuple[int, list[TableCell], Story]:
        cells: list[TableCell] = []
        loose: Story = []
        page, column = self.runs.page, whole(value(row, "trPr", "gridBefore"), 0)
        last_page = page
        for element in children(row, "tc"):
            properties = child(element, "tcPr")
            start, column = column, column + max(whole(value(properties, "gridSpan"), 1), 1)
            left, right = (edges[min(at, _MOST_COLUMNS)] for at in (start, column))
            # Where a page ends in a row, Word notes that in each of its cells.
            self.runs.page = page
            blocks = self._blocks(element, _tracking(properties, _TRACKED_CELL, tracked))
            last_page = max(last_page, self.runs.page)
            if _continues_merge(properties) and left in above:
                cells.append(above[left])
            elif value(properties, "hMerge") in ("", "continue") and cells:
                cells[-1].right = right
            else:
                cells.append(TableCell(left, right, list(passages_of(blocks))))
                loose += blocks
        self.runs.page = last_page
        return next((passage.page for passage in passages_of(loose)), page), cells, loose


def _tracking(properties: "Element | None", names: dict[str, Ink], tracked: Ink) -> Ink:
    if properties is None:
        return tracked
    for element in properties:
        tracked = tracked_within(tracked, names.get(name_of(element), Ink.PLAIN))
    return tracked


def _like(stretches: list[Stretch], label: str) -> Stretch:
    """A number is inserted or deleted with the whole of its paragraph."""
    looks = [replace(stretch, text=label) for stretch in stretches if stretch.text.strip()]
    return looks[0] if looks and all(look == looks[0] for look in looks) else Stretch(label)


def _column_edges(table: "Element") -> list[float]:
    declared = [
        whole(each.get(W + "w"), _USUAL_WIDTH) for each in children(child(table, "tblGrid"), "gridCol")
    ]
    widths = (declared + [_USUAL_WIDTH] * _MOST_COLUMNS)[:_MOST_COLUMNS]
    return list(accumulate((max(width, _NARROWEST) / 20 for width in widths), initial=0.0))


def _continues_merge(properties: "Element | None") -> bool:
    tracked = child(properties, "cellMerge")
    if tracked is not None:
        return tracked.get(W + "vMerge") == "cont"
    return value(properties, "vMerge") in ("", "continue")
