"""A known table that is excerpted under its title, without its row of headings."""

from notifier.reading.headings import Identified, field_named, is_title_of
from notifier.reading.layout.blocks import TableRow
from notifier.reading.layout.cells import values_of
from notifier.reading.layout.columns import Heading
from notifier.reading.layout.field_sources import FieldSource
from notifier.specs.plausible import Rarity, rarity
from notifier.specs.tables import TABLES, Column, Kind, Table

MISFIT = "The table has no headings, and this row does not fit its usual columns."


def titled_tables(title: str) -> list[Table]:
    """The known tables that may stand under this title, which names them or their annex."""
    return [
        table
        for table in TABLES.values()
        if is_title_of(table, title) or title.startswith(f"Annex {table.annex} ")
    ]


def implied_heading(row: TableRow, title: str) -> Heading | None:
    """The usual columns of the one table that the title names and the row fits."""
    fitting = [
        (table, columns)
        for table in titled_tables(title)
        if (columns := _columns(table, len(row.cells))) and fits(row, columns)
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


def heads_turned_table(row: TableRow, title: str) -> bool:
    """Whether a row under a known table's title opens with a column's heading.

    Each product is then a column.
    """
    field = field_named(row.filled[0].text)
    return field != "name" and any(field and table.column_of(field) for table in titled_tables(title))


def fits(row: TableRow, columns: tuple[Column | None, ...]) -> bool:
    """Whether the row has one cell for each column, with a plausible value in it."""
    if len(row.cells) != len(columns):
        return False
    for column, cell in zip(columns, row.cells, strict=True):
        if column and column.kind is not Kind.TEXT:
            values = values_of(column, cell.wording.before or cell.wording.after)
            if not values or rarity(column.kind, values[column.field]) > Rarity.ODD:
                return False
    return True


def _columns(table: Table, count: int) -> tuple[Column, ...]:
    """Older editions lack the last columns of the stock annexes. Of Annex C they lack some in the middle."""
    lacking = table.columns[count:]
    if (
        count > len(table.columns)
        or not table.has_ids
        or not all(column.kind is Kind.BLOCK for column in lacking)
    ):
        return ()
    return table.columns[:count]
