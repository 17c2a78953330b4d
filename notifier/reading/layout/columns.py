"""A table's heading rows, and which cell of a row stands under which heading."""

from dataclasses import dataclass

from notifier.reading.headings import Identified, names_a_column
from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.blocks import Cell, TableRow
from notifier.reading.layout.field_sources import FieldSource, Title, read_titles
from notifier.reading.layout.redline import spelled
from notifier.reading.layout.shapes import Box
from notifier.reading.layout.superscripts import without_references


@dataclass(slots=True)
class Heading:
    rows: list[TableRow]
    boxes: list[Box]
    texts: list[str]
    known: Identified | None
    sources: list[FieldSource]
    implied: bool = False
    """No headings are printed. `rows` holds the table's first row."""
    last_row: TableRow | None = None
    """The last row that had a cell for every column. It shows where the values of an unruled table stand."""

    @classmethod
    def of(cls, rows: list[TableRow], title: str) -> "Heading":
        cells = list(dict.fromkeys(cell for row in rows for cell in row.cells))
        boxes = _narrowest(cells)
        stacks = [[cell for cell in cells if cell.box.overlap(box) > tol.TOUCH] for box in boxes]
        titles = tuple(map(_title, stacks))
        return cls(rows, boxes, [each.text for each in titles], *read_titles(titles, title))

    def arrange(self, row: TableRow) -> list[Cell | None] | None:
        """The cell under each heading, or None if the row does not fit them."""
        if len(row.cells) == len(self.boxes) and (row.ruled or not self._is_shifted(row)):
            self.last_row = row
            return list(row.cells)
        arranged: list[Cell | None] = [None] * len(self.boxes)
        for cell in row.cells:
            under = self._columns_over(cell, row)
            if not cell.wording.printed:
                continue
            if not under or any(arranged[index] for index in under):
                return None
            for index in under:
                arranged[index] = cell
        return arranged

    def over(self, row: TableRow) -> list[str]:
        """The heading above each cell of the row, also where cells are merged, split or missing."""
        if len(row.cells) == len(self.boxes) and (row.ruled or not self._is_shifted(row)):
            return self.texts
        return [" / ".join(self.texts[i] for i in self._columns_over(cell, row)) for cell in row.cells]

    def lines_up_with(self, row: TableRow) -> bool:
        """Whether the row's borders are those of this table."""
        if len(row.cells) != len(self.boxes):
            return False
        return all(cell.box.overlap(box) > 0 for cell, box in zip(row.cells, self.boxes, strict=True))

    def _is_shifted(self, row: TableRow) -> bool:
        """One cell is empty and another falls into two, so the count is right and the order misleads."""
        under = [self._columns_over(cell, row) for cell in row.cells]
        return any(columns and index not in columns for index, columns in enumerate(under))

    def _columns_over(self, cell: Cell, row: TableRow) -> list[int]:
        least = 2 * tol.TOUCH if row.ruled and self.rows[0].ruled else 0.0
        under = [i for i, box in enumerate(self.boxes) if cell.box.overlap(box) > least]
        if not under and self.last_row:
            return [i for i, above in enumerate(self.last_row.cells) if cell.box.overlap(above.box) > least]
        return under


def _narrowest(cells: list[Cell]) -> list[Box]:
    """The columns. A heading that spans several is none itself."""
    boxes: list[Box] = []
    for cell in sorted(cells, key=lambda cell: cell.box.right - cell.box.left):
        if all(cell.box.overlap(box) <= tol.TOUCH for box in boxes):
            boxes.append(cell.box)
    return sorted(boxes)


def _title(cells: list[Cell]) -> Title:
    before, after = ([cell.wording.before for cell in cells], [cell.wording.after for cell in cells])
    return Title(*(without_references(spelled(" ".join(filter(None, texts)))) for texts in (before, after)))


def read_heading(rows: list[TableRow], title: str) -> Heading | None:
    """The heading of a known table that starts with the first of these rows, and may take in the next."""
    if not rows[0].opens and not names_a_column(rows[0].text):
        return None
    best = _best(rows, title)
    if not best.known or (len(best.rows) > 1 and _fields(_best(rows[1:], title)) >= _fields(best)):
        return None
    # A row under spanning headings belongs to them even if it adds no field.
    for count in range(len(best.rows), len(rows)):
        if (
            not _completes(rows[count - 1], rows[count])
            or not (longer := Heading.of(rows[: count + 1], title)).known
        ):
            break
        best = longer
    return best


def read_other_heading(rows: list[TableRow], title: str) -> Heading:
    """The heading of a table of unknown kind: the first row, and those that subdivide its columns."""
    count = 1
    while count < len(rows) and _subdivides(rows[count - 1], rows[count]):
        count += 1
    heading = Heading.of(rows[:count], title)
    return Heading.of(rows[:1], title) if heading.known else heading


def _subdivides(upper: TableRow, lower: TableRow) -> bool:
    if lower.sheet.number != upper.sheet.number or lower.values or lower.marked:
        return False
    return len(lower.cells) > len(upper.cells) or _completes(upper, lower)


def _best(rows: list[TableRow], title: str) -> Heading:
    return max((Heading.of(rows[:count], title) for count in range(1, len(rows) + 1)), key=_fields)


def _fields(heading: Heading) -> int:
    return sum(column is not None for column in heading.known.columns) if heading.known else 0


def _completes(upper: TableRow, lower: TableRow) -> bool:
    if lower.sheet.number != upper.sheet.number:
        return names_a_column(lower.text)
    if not lower.ruled:
        return lower.box.left > upper.cells[0].box.right
    return lower.cells[0] not in lower.filled or any(cell in upper.cells for cell in lower.cells)
