"""Follows the tables through a document: which headings a row stands under, and what becomes of it."""

import re

from notifier.reading.furniture import is_ellipsis
from notifier.reading.headings import Identified, heads_product_ids
from notifier.reading.pdf.blocks import Block, Cell, Paragraph, TableRow
from notifier.reading.pdf.columns import Heading, count_values
from notifier.reading.pdf.content import Content
from notifier.reading.pdf.products import PrintedRow
from notifier.reading.pdf.redline import EMPTY, Wording
from notifier.specs.document import Place, Unread
from notifier.specs.tables import Column, Kind

_MOST_HEADING_ROWS = 12
"""Each line of a heading is a row where a table was written line by line."""
_PRODUCT_ROW = re.compile(r"\b[A-Z0-9]{2,5}(?:/\d)* [A-Z]{2}\d\d\b.* \d")
_REFERENCES = re.compile(r"[*†‡⁰¹²³⁴⁵⁶⁷⁸⁹]")


def read_blocks(blocks: list[Block], content: Content) -> None:
    reader = _Tables(content)
    index = 0
    while index < len(blocks):
        block = blocks[index]
        if isinstance(block, Paragraph):
            reader.pass_paragraph(block)
            index += 1
        else:
            index += reader.read(block, blocks[index + 1 : index + _MOST_HEADING_ROWS])


class _Tables:
    def __init__(self, content: Content) -> None:
        self._content = content
        self._heading: Heading | None = None
        self._last: TableRow | None = None
        self._interrupted = False
        """Prose stands between the last row and the next."""
        self._edited: set[Cell] = set()
        self._reported: set[str] = set()

    def pass_paragraph(self, paragraph: Paragraph) -> None:
        if self._content.add_paragraph(paragraph):
            self._heading = None
        text = paragraph.wording.printed
        self._interrupted |= not is_ellipsis(text)
        if self._heading and self._heading.known and len(text) < 200 and _PRODUCT_ROW.search(text):
            self._unread(paragraph.sheet.place(paragraph.box), text)

    def read(self, row: TableRow, following: list[Block]) -> int:
        """Reads this row, and those that form one heading with it. Returns how many that was."""
        if heading := self._heading_at(row, following):
            self._heading = heading
            self._read_heading(heading)
            rows = heading.rows
        else:
            self._read_body(row)
            rows = [row]
        for each in rows:
            self._add_edits(each)
        self._last, self._interrupted = rows[-1], False
        return len(rows)

    def _heading_at(self, row: TableRow, following: list[Block]) -> Heading | None:
        if not _has_words_only(row):
            return None
        rows = [row]
        for block in following:
            if not isinstance(block, TableRow) or not _has_words_only(block):
                break
            if block.opens and block.sheet is rows[-1].sheet:
                break
            rows.append(block)
        readings = [Heading.of(rows[:count], self._content.title) for count in range(1, len(rows) + 1)]
        alone = readings[0]
        if _filled(row) < 2 and not alone.known:
            return None
        best = max(readings, key=_recognised)
        if best.known:
            # A second row under spanning headings belongs to them even if it adds no field.
            last = len(best.rows)
            while last < len(rows) and _completes(rows[last - 1], rows[last]) and readings[last].known:
                last += 1
            return readings[last - 1]
        return alone if self._starts_other_table(row) else None

    def _starts_other_table(self, row: TableRow) -> bool:
        if not self._heading or not self._last or any(heads_product_ids(cell.text) for cell in row.cells):
            return True
        if self._interrupted and row.ruled:
            return True
        if not row.opens:
            return False
        if self._heading.known and self._heading.known.table.column_of("product_id"):
            return 2 * _filled(row) > len(row.cells)
        same_page = row.sheet.number == self._last.sheet.number
        return (same_page and row.ruled) or not self._heading.lines_up_with(row)

    def _read_heading(self, heading: Heading) -> None:
        for row in heading.rows:
            self._content.note(row.sheet.number, row.text)
            if (not heading.known or _is_marked(row)) and (
                not heading.known or row.text not in self._reported
            ):
                self._reported.add(row.text)
                self._clause(row, [])

    def _read_body(self, row: TableRow) -> None:
        heading = self._heading
        if heading and row.opens and row.ruled and _filled(row) > 2 and not self._goes_on(heading, row):
            heading = self._heading = None
        if heading and heading.known:
            self._read_known(row, heading, heading.known)
            return
        self._content.note(row.sheet.number, row.text)
        if not is_ellipsis(row.text):
            self._clause(row, heading.texts if heading else [])
        if not heading and _PRODUCT_ROW.search(row.text):
            reason = "This row stands under no column headings."
            self._content.unread.append(Unread(row.sheet.place(row.box), row.text, None, reason))

    def _goes_on(self, heading: Heading, row: TableRow) -> bool:
        """A table without headings of its own goes on only after a page break or a `[…]`, or in the same grid."""
        if self._interrupted:
            return heading.lines_up_with(row)
        return len(row.cells) == len(heading.boxes) or heading.arrange(row) is not None

    def _read_known(self, row: TableRow, heading: Heading, known: Identified) -> None:
        first = next(cell for cell in row.cells if cell.lines)
        omitted = is_ellipsis(first.wording.printed)
        if omitted or _filled(row) == 1:
            self._content.note(row.sheet.number, first.text)
        if is_ellipsis(row.text) or (omitted and count_values(row) < 2 and not _is_marked(row)):
            return
        if _filled(row) == 1 and (first is row.cells[0] or not count_values(row)):
            self._clause(row, heading.texts, [first.wording])
        elif cells := heading.arrange(row):
            self._add_product(row, cells, heading, known)
        else:
            self._unread(row.sheet.place(row.box), row.text)

    def _add_product(
        self, row: TableRow, cells: list[Cell | None], heading: Heading, known: Identified
    ) -> None:
        wordings: list[tuple[Column, Wording]] = []
        merged, key, aside = [], None, False
        for column, cell in zip(known.columns, cells, strict=True):
            wording = cell.wording if cell else EMPTY
            if wording.marked and (column is None or _edits_reference(wording)):
                aside = True
            if column is None:
                continue
            if column.kind is Kind.PRODUCT_ID or (column.field == "name" and not key):
                key = column, wording
            if cell and len(row.cells) != len(cells) and cells.count(cell) > 1:
                merged.append(column)
            elif column.kind is not Kind.PRODUCT_ID:
                wordings.append((column, wording))
        assert key, "every known table has a name column"
        place = row.sheet.place(row.box)
        self._content.rows.append(PrintedRow(known.table, place, row.text, *key, wordings, merged))
        if aside:
            self._clause(row, heading.texts)

    def _clause(self, row: TableRow, headings: list[str], cells: list[Wording] | None = None) -> None:
        wordings = cells or [cell.wording for cell in row.cells]
        self._content.add_row_clause(wordings, headings, row.sheet.place(row.box))

    def _unread(self, place: Place, text: str) -> None:
        known = self._heading.known if self._heading else None
        self._content.unread.append(Unread(place, text, known.table.key if known else None))

    def _add_edits(self, row: TableRow) -> None:
        for cell in row.cells:
            if cell.wording.marked and cell not in self._edited:
                self._edited.add(cell)
                self._content.add_edit(cell.wording, cell.place or row.sheet.place(cell.box))


def _filled(row: TableRow) -> int:
    return len([cell for cell in row.cells if cell.lines])


def _is_marked(row: TableRow) -> bool:
    return any(cell.wording.marked for cell in row.cells)


def _has_words_only(row: TableRow) -> bool:
    return not count_values(row) and not is_ellipsis(row.text)


def _recognised(heading: Heading) -> int:
    return sum(column is not None for column in heading.known.columns) if heading.known else 0


def _completes(upper: TableRow, lower: TableRow) -> bool:
    shared = any(cell in upper.cells for cell in lower.cells)
    return shared or (not lower.cells[0].lines if lower.ruled else lower.box.left > upper.cells[0].box.right)


def _edits_reference(wording: Wording) -> bool:
    """A footnote's sign is added or dropped, which no value shows."""
    if not (wording.before and wording.after):
        return False
    return _REFERENCES.findall(wording.before) != _REFERENCES.findall(wording.after)
