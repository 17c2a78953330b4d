"""Follows the tables through a document: which headings a row stands under, and what becomes of it."""

import re

from notifier.reading.furniture import is_ellipsis
from notifier.reading.headings import Identified, field_named, heads_product_ids, is_title_of
from notifier.reading.kind import PRODUCT_ROW
from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.blocks import Block, Cell, Paragraph, TableRow, looks_like_value
from notifier.reading.layout.cells import values_of
from notifier.reading.layout.columns import Heading, read_heading, read_other_heading
from notifier.reading.layout.content import Content
from notifier.reading.layout.field_sources import FieldSource
from notifier.reading.layout.footnotes import sign_of
from notifier.reading.layout.printed_rows import PrintedRow, has_marks_beside_values
from notifier.reading.layout.redline import MarkedWording
from notifier.specs.document import Place, Unread
from notifier.specs.plausible import COUNTRIES, Rarity, rarity
from notifier.specs.tables import TABLES, Column, Kind, Table

_MOST_HEADING_ROWS = 12
"""Each line of a heading is a row where a table was written line by line."""
_GROUP = re.compile(rf"\b(?:{'|'.join(sorted(COUNTRIES))})[0-4]\d\b")
_CUT_OFF = "This table runs off the page, and what is cut off was not read."
_TWO_COLUMNS = "A value is edited under one of several headings for the same field."
_MISFIT = "The table has no headings, and this row does not fit its usual columns."


def read_blocks(blocks: list[Block], content: Content) -> None:
    """Adds the rows, clauses and edits of these blocks to `content`."""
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
        self._table: str | None = None
        """The known table that has not plainly ended. Product rows that are not read count against it."""
        self._edited: set[Cell] = set()
        self._reported: set[object] = set()

    def pass_paragraph(self, paragraph: Paragraph) -> None:
        if self._content.add_paragraph(paragraph):
            self._heading = self._table = None
        text = paragraph.wording.printed
        self._interrupted |= not is_ellipsis(text)
        self._note_footnote(paragraph.wording)
        # Under an annex's title, a whole table may be typed with spaces.
        is_typed = (
            paragraph.wording.marked and _is_mostly_values(text) and _titled_tables(self._content.title)
        )
        is_expected = is_typed or (self._heading and self._heading.known)
        if is_expected and len(text) < 200 and PRODUCT_ROW.search(text):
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
        if not _could_head(row):
            return None
        rows = [row]
        for block in following:
            if not isinstance(block, TableRow) or not _could_head(block):
                break
            if block.opens and block.sheet is rows[-1].sheet:
                break
            rows.append(block)
        if known := read_heading(rows, self._content.title):
            return known
        if len(row.filled) > 1 and self._starts_other_table(row):
            return read_other_heading(rows, self._content.title)
        return None

    def _starts_other_table(self, row: TableRow) -> bool:
        if not self._heading or not self._last or any(heads_product_ids(cell.text) for cell in row.cells):
            return True
        if self._interrupted and row.ruled:
            return True
        if not row.opens:
            return False
        if self._heading.known and self._heading.known.table.has_ids:
            return 2 * len(row.filled) > len(row.cells)
        same_page = row.sheet.number == self._last.sheet.number
        return (same_page and row.ruled) or not self._heading.lines_up_with(row)

    def _read_heading(self, heading: Heading) -> None:
        """Headings repeat on every page, and are reported once in a section."""
        if self._interrupted:
            self._table = None
        if heading.known:
            self._table = heading.known.table.key
            self._content.drop_title(heading.known.table)
            if len(heading.sources) < len(heading.known.table.columns) and _leaves_page(
                top := heading.rows[0]
            ):
                self._content.unread.append(Unread(top.place, top.text, self._table, _CUT_OFF))
        for row in heading.rows:
            self._content.note(row.sheet.number, row.text)
            seen = (self._content.section, *((cell.wording.before, cell.wording.after) for cell in row.cells))
            if (row.marked or not heading.known) and seen not in self._reported:
                self._reported.add(seen)
                self._clause(row, [])

    def _read_body(self, row: TableRow) -> None:
        heading = self._heading
        self._content.has_changes |= row.marked and len(row.filled) > 1
        opens_table = row.opens and len(row.filled) > 2
        if heading and opens_table and not self._goes_on(heading, row):
            heading = self._heading = None
        if not heading and row.values > 2 and (heading := _implied_heading(row, self._content.title)):
            self._heading, self._table = heading, heading.known.table.key if heading.known else None
        if heading and heading.known:
            self._read_known(row, heading, heading.known)
            return
        self._content.note(row.sheet.number, row.text)
        if not is_ellipsis(row.text):
            self._clause(row, heading.over(row) if heading else [])
        is_titled = not self._content.section or _titled_tables(self._content.title)
        is_edit_under_title = row.marked and is_titled
        is_expected = self._table or not heading or is_edit_under_title
        is_turned = row.marked and row.values and _heads_turned_table(row, self._content.title)
        if is_turned or (is_expected and PRODUCT_ROW.search(row.text)):
            reason = "This row stands under no known column headings."
            self._content.unread.append(Unread(row.place, row.text, self._table, reason))

    def _goes_on(self, heading: Heading, row: TableRow) -> bool:
        """Whether a table without headings of its own continues the last one."""
        if not row.ruled:
            return True
        return heading.lines_up_with(row) if self._interrupted else heading.arrange(row) is not None

    def _read_known(self, row: TableRow, heading: Heading, known: Identified) -> None:
        first = row.filled[0]
        if first.wording.printed in ("1", "(1)") and _numbers_columns(row):
            return
        if is_ellipsis(first.wording.printed):
            self._content.note(row.sheet.number, first.text)
            if is_ellipsis(row.text) or (row.values < 2 and not row.marked):
                return
        if len(row.filled) == 1 and (first is row.cells[0] or not row.values):
            self._content.note(row.sheet.number, row.text)
            self._note_footnote(first.wording)
            self._content.add_row_clause([first.wording], heading.texts, row.place)
        elif not (cells := heading.arrange(row)):
            self._unread(row.place, row.text)
        elif _is_for_groups(printed := PrintedRow.of(row, cells, known, heading.sources)):
            self._clause(row, heading.over(row))
        else:
            if heading.implied and not _fits(row, known.columns):
                printed.doubts += (_MISFIT,)
            self._content.rows.append(printed)
            if row.marked and has_marks_beside_values(row, cells, known):
                self._clause(row, heading.texts)
                if _edits_unread_field(heading, known, cells):
                    printed.doubts += (_TWO_COLUMNS,)

    def _note_footnote(self, wording: MarkedWording) -> None:
        if self._table and (sign := sign_of(wording.after or wording.before)):
            self._content.footnotes[self._table, sign] = wording.printed

    def _clause(self, row: TableRow, headings: list[str]) -> None:
        self._content.add_row_clause([cell.wording for cell in row.cells], headings, row.place)

    def _unread(self, place: Place, text: str) -> None:
        self._content.unread.append(Unread(place, text, self._table))

    def _add_edits(self, row: TableRow) -> None:
        for cell in row.filled:
            if cell.wording.marked and cell not in self._edited:
                self._edited.add(cell)
                self._content.add_edit(cell.wording, cell.place or row.sheet.place(cell.box))


def _is_mostly_values(text: str) -> bool:
    words = text.split()
    return 2 * sum(map(looks_like_value, words)) > len(words)


def _leaves_page(row: TableRow) -> bool:
    return row.ruled and row.box.left > 0 and row.box.right > row.sheet.frame.size[0] - tol.TOUCH


def _edits_unread_field(heading: Heading, known: Identified, cells: list[Cell | None]) -> bool:
    """Several columns name one field, as "old" and "new" do, so that none of them was read."""
    read = {source.column.field for source in heading.sources}
    marked = (
        text
        for text, column, cell in zip(heading.texts, known.columns, cells, strict=True)
        if cell and cell.wording.marked and not column
    )
    return any((field := field_named(text)) in known.table.fields and field not in read for text in marked)


def _numbers_columns(row: TableRow) -> bool:
    return [cell.text.strip("()") for cell in row.cells] == [str(n + 1) for n in range(len(row.cells))]


def _is_for_groups(row: PrintedRow) -> bool:
    """Annex C gives the hours of stock products for whole groups, in the column of the product IDs."""
    if not row.table.covers_groups:
        return False
    key = row.key.after or row.key.before
    return _GROUP.search(key) is not None and not any(map(str.isdigit, _GROUP.sub("", key)))


def _could_head(row: TableRow) -> bool:
    if not row.values:
        return not is_ellipsis(row.text)
    return 2 * row.values < len(row.filled) and any(heads_product_ids(cell.text) for cell in row.filled)


def _titled_tables(title: str) -> list[Table]:
    """The known tables that may stand under this title, which names them or their annex."""
    return [
        table
        for table in TABLES.values()
        if is_title_of(table, title) or title.startswith(f"Annex {table.annex} ")
    ]


def _implied_heading(row: TableRow, title: str) -> Heading | None:
    """The usual columns of the one table that the title names and the row fits.

    An excerpt may have a table's title without its row of headings.
    """
    fitting = [
        (table, columns)
        for table in _titled_tables(title)
        if (columns := _usual_columns(table, len(row.cells))) and _fits(row, columns)
    ]
    if len(fitting) != 1:
        return None
    table, columns = fitting[0]
    texts, sources = (
        [column.headings[0] for column in columns],
        list(map(FieldSource, columns, range(len(columns)))),
    )
    return Heading(
        [row], [cell.box for cell in row.cells], texts, Identified(table, columns), sources, implied=True
    )


def _heads_turned_table(row: TableRow, title: str) -> bool:
    """Whether a row under a known table's title opens with a column's heading.

    Each product is then a column.
    """
    field = field_named(row.filled[0].text)
    return field != "name" and any(field and table.column_of(field) for table in _titled_tables(title))


def _fits(row: TableRow, columns: tuple[Column | None, ...]) -> bool:
    """Whether the row has one cell for each column, with a plausible value in it."""
    if len(row.cells) != len(columns):
        return False
    for column, cell in zip(columns, row.cells, strict=True):
        if column and column.kind is not Kind.TEXT:
            values = values_of(column, cell.wording.before or cell.wording.after)
            if not values or rarity(column.kind, values[column.field]) > Rarity.ODD:
                return False
    return True


def _usual_columns(table: Table, count: int) -> tuple[Column, ...]:
    """Older editions lack the last columns of the stock annexes. Of Annex C they lack some in the middle."""
    lacking = table.columns[count:]
    if (
        count > len(table.columns)
        or not table.has_ids
        or not all(column.kind is Kind.BLOCK for column in lacking)
    ):
        return ()
    return table.columns[:count]
