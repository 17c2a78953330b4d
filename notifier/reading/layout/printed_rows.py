"""A row of a known table, with its cells sorted under their columns."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from notifier.reading.furniture import is_ellipsis
from notifier.reading.headings import Identified
from notifier.reading.layout.blocks import Cell, TableRow
from notifier.reading.layout.cells import values_of
from notifier.reading.layout.field_sources import FieldSource
from notifier.reading.layout.redline import EMPTY, MarkedWording
from notifier.specs.document import Place
from notifier.specs.tables import Column, Kind, Table

_REFERENCES = re.compile(r"[*†‡⁰¹²³⁴⁵⁶⁷⁸⁹]")


@dataclass(slots=True)
class PrintedRow:
    table: Table
    place: Place
    text: str
    key_column: Column
    key: MarkedWording
    """The cell with the product ID or, in a table without IDs, the name."""
    cells: list[tuple[Column, MarkedWording]]
    """All cells but that of the product ID."""
    merged: list[Column]
    """Columns that share a cell with others, so that its text is the value of none for certain."""
    doubts: tuple[str, ...] = ()
    from_above: Collection[Column] = ()
    """Columns whose cell is merged with the one above."""

    @classmethod
    def of(
        cls, row: TableRow, cells: list[Cell | None], known: Identified, sources: list[FieldSource]
    ) -> "PrintedRow":
        """The row with its cells sorted under their columns. `cells` has the cell under each heading."""
        spanning = _spanning(row, cells, known)
        wordings = [cell.wording if cell and cell not in spanning else EMPTY for cell in cells]
        others = [
            (s.column, wordings[s.index] if s.is_simple else _paired(s, cells, wordings)) for s in sources
        ]
        doubts = [doubt for cell in row.filled for doubt in cell.wording.doubts]
        doubts += [s.doubt for s in sources if s.doubt and s.wording(wordings).marked]
        place = next((i for i, source in enumerate(sources) if source.column.kind is Kind.PRODUCT_ID), None)
        key = next(pair for pair in others if pair[0].field == "name") if place is None else others.pop(place)
        merged = [source.column for source in sources if cells[source.index] in spanning] if spanning else []
        printed = cls(known.table, row.place, row.text, *key, others, merged, tuple(doubts))
        if known.table.has_seasons:
            printed.from_above = [
                s.column for s in sources if (c := cells[s.index]) and c.box.top < row.box.top
            ]
        return printed


def has_marks_beside_values(row: TableRow, cells: list[Cell | None], known: Identified) -> bool:
    """Whether the row has marks that no field shows.

    They are in an unknown or merged cell, on a footnote's sign or on a period's start.
    """
    spanning = _spanning(row, cells, known)
    return any(
        column is None or cell in spanning or _edits_beside_value(column, cell.wording)
        for column, cell in zip(known.columns, cells, strict=True)
        if cell and cell.wording.marked
    )


def _paired(source: FieldSource, cells: list[Cell | None], wordings: list[MarkedWording]) -> MarkedWording:
    return source.wording(
        wordings, source.partner is not None and cells[source.index] is cells[source.partner[0]]
    )


def _spanning(row: TableRow, cells: list[Cell | None], known: Identified) -> list[Cell]:
    """Cells that stand under the headings of several fields."""
    if cells == row.cells:
        return []
    pairs = list(zip(cells, known.columns, strict=True))
    filled = (cell for cell in row.filled if not is_ellipsis(cell.text))
    return [cell for cell in filled if len({column for under, column in pairs if under is cell}) > 1]


def _edits_beside_value(column: Column, wording: MarkedWording) -> bool:
    return _edits_reference(wording) or _edits_start(column, wording)


def _edits_reference(wording: MarkedWording) -> bool:
    if not (wording.before and wording.after):
        return False
    return _REFERENCES.findall(wording.before) != _REFERENCES.findall(wording.after)


def _edits_start(column: Column, wording: MarkedWording) -> bool:
    """Of an older post-trading period only the end is a field."""
    if column.kind is not Kind.TIME or re.sub(r"\D", "", wording.before) == re.sub(r"\D", "", wording.after):
        return False
    return values_of(column, wording.before) == values_of(column, wording.after) is not None
