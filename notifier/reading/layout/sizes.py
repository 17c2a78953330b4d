"""Sizes with three decimals, which a row's text no longer shows once digits are edited or wrapped."""

from collections.abc import Iterable

from notifier.reading.layout.printed_rows import PrintedRow
from notifier.reading.layout.redline import unwrapped
from notifier.reading.layout.superscripts import without_references
from notifier.specs.document import Row
from notifier.specs.tables import Kind
from notifier.specs.values import size_readings


def decimal_mark_of(rows: Iterable[PrintedRow]) -> str | None:
    """That of the ticks, if they agree."""
    ticks = {
        each.after or each.before for row in rows for column, each in row.cells if column.kind is Kind.TICK
    }
    marks = {tick[1:2] for tick in ticks} & {".", ","}
    return marks.pop() if len(marks) == 1 else None


def settle_sizes(rows: list[Row], printed: PrintedRow, shared_mark: str | None) -> None:
    """Where the mark leaves two readings, the gate judges."""
    for column, wording in printed.cells:
        if column.kind is Kind.SIZE and len(wording.printed) > len("1000"):
            mark = decimal_mark_of([printed]) or shared_mark
            old, new = (
                size_readings(unwrapped(without_references(text)), mark)
                for text in (wording.before, wording.after)
            )
            for row in rows:
                if len(old) == 1 and row.before.get(column.field):
                    row.before[column.field] = old[0]
                if len(readings := old if row.mark == "removed" else new) == 1 and column.field in row.values:
                    row.values[column.field] = readings[0]
