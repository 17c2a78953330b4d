"""A row of a known table, with its cells sorted under their columns."""

import re
from dataclasses import dataclass

from notifier.reading.headings import Identified
from notifier.reading.pdf.blocks import Cell, TableRow
from notifier.reading.pdf.redline import EMPTY, Wording
from notifier.specs.document import Place
from notifier.specs.tables import Column, Kind, Table

_REFERENCES = re.compile(r"[*†‡⁰¹²³⁴⁵⁶⁷⁸⁹]")


@dataclass(slots=True)
class PrintedRow:
    table: Table
    place: Place
    text: str
    key_column: Column
    key: Wording
    """The cell with the product ID or, in a table without IDs, the name."""
    cells: list[tuple[Column, Wording]]
    """All cells but that of the product ID."""
    merged: list[Column]
    """Columns that share a cell with others, so that its text is the value of none for certain."""

    @classmethod
    def of(cls, row: TableRow, cells: list[Cell | None], known: Identified) -> "PrintedRow":
        """`cells` has the cell under each heading."""
        spanning = _spanning(row, cells)
        found = [(column, cell) for column, cell in zip(known.columns, cells, strict=True) if column]
        wordings = [
            (column, cell.wording if cell and cell not in spanning else EMPTY) for column, cell in found
        ]
        others = [pair for pair in wordings if pair[0].kind is not Kind.PRODUCT_ID]
        key_field = "name" if len(others) == len(wordings) else "product_id"
        key = next(pair for pair in wordings if pair[0].field == key_field)
        merged = [column for column, cell in found if cell in spanning]
        return cls(known.table, row.place, row.text, *key, others, merged)


def has_marks_beside_values(row: TableRow, cells: list[Cell | None], known: Identified) -> bool:
    """Marks that no field shows: in an unknown column or a merged cell, or on a footnote's sign."""
    spanning = _spanning(row, cells)
    return any(
        column is None or cell in spanning or _edits_reference(cell.wording)
        for column, cell in zip(known.columns, cells, strict=True)
        if cell and cell.wording.marked
    )


def _spanning(row: TableRow, cells: list[Cell | None]) -> list[Cell]:
    return [] if cells == row.cells else [cell for cell in row.filled if cells.count(cell) > 1]


def _edits_reference(wording: Wording) -> bool:
    if not (wording.before and wording.after):
        return False
    return _REFERENCES.findall(wording.before) != _REFERENCES.findall(wording.after)
