"""Sizes with three decimals, which a row's text no longer shows once digits are edited or wrapped."""

from collections.abc import Iterable

from notifier.reading.layout.printed_rows import PrintedRow
from notifier.reading.layout.redline import unwrapped
from notifier.reading.layout.superscripts import without_references
from notifier.specs.document import Row
from notifier.specs.tables import Kind
from notifier.specs.values import compact
from notifier.specs.vocabulary.numbers import decimal_mark_of, size_in_annex


def mark_of_ticks(rows: Iterable[PrintedRow]) -> str | None:
    """The decimal mark of the ticks, if they agree."""
    ticks = (wording for row in rows for column, wording in row.cells if column.kind is Kind.TICK)
    return decimal_mark_of({tick.after or tick.before for tick in ticks})


def settle_sizes(rows: list[Row], printed: PrintedRow, shared_mark: str | None) -> None:
    """Reads the sizes of `rows` again, by the ticks' decimal mark.

    Where that leaves two readings, the gate judges.
    """
    for column, wording in printed.cells:
        if column.kind is Kind.SIZE and len(wording.printed) > len("1000"):
            mark = mark_of_ticks([printed]) or shared_mark
            old, new = (
                size_in_annex(compact(unwrapped(without_references(text))), mark)
                for text in (wording.before, wording.after)
            )
            for row in rows:
                if len(old) == 1 and row.before.get(column.field):
                    row.before[column.field] = old[0]
                if len(readings := old if row.mark == "removed" else new) == 1 and column.field in row.values:
                    row.values[column.field] = readings[0]
