"""What may be called a fact: one pure step between all readers and the ledger.

Readers will always meet layouts that nobody foresaw. So the gate knows nothing of layouts. It asks whether
what was read hangs together, fits the stored specs and is plausible. A row that fails carries its doubts
and its best reading on, to become one review.

A check takes a `GatedRow` and gives a `Doubt` for each thing that is wrong with it. Both are in `case`.
The checks are in `row_checks`, `value_checks` and `scans`, and are listed below. `cells` is for the ledger,
which knows the value that held on a cell's day.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from notifier.specs.document import Document, Row
from notifier.specs.gate import row_checks, scans, value_checks
from notifier.specs.gate.case import Doubt, GateContext, GatedRow, Known, with_doubts
from notifier.specs.gate.decimal_mark import by_decimal_mark
from notifier.specs.tables import TABLES

_Check = Callable[[GatedRow], Iterable[Doubt]]
_OF_THE_ROW: tuple[_Check, ...] = (
    row_checks.broken_name,
    row_checks.wrong_product,
    row_checks.guessed_separator,
    scans.unconfirmed_values,
)
_OF_THE_CELLS: tuple[_Check, ...] = (
    value_checks.unreadable_cells,
    value_checks.emptied_cells,
    value_checks.shifted_cells,
    value_checks.misread_cells,
    value_checks.misread_name,
    value_checks.miscut_values,
    value_checks.implausible_values,
)
"""For a plain row of an unknown product, these look at its values alone. Those repeat in an edition."""


def screen(document: Document, known: Known) -> Document:
    """The document with `Row.doubts` on each row that is no fact. The one passed in stays as it is."""
    context = GateContext(scans.confirmed(by_decimal_mark(document), known), known)
    return replace(document, rows=list(_screened_rows(context)))


def _screened_rows(context: GateContext) -> Iterator[Row]:
    previous: Row | None = None
    passed_cells: set[object] = set()
    for index, row in enumerate(context.document.rows):
        was_never_listed = row.taken_back and context.stored(row.key) is None
        if was_never_listed:
            continue
        if row.table in TABLES and (doubts := _doubts(GatedRow(context, index), passed_cells)):
            row = with_doubts(row, doubts)
        if previous is None or not _is_one_question(previous, row):
            yield row
        previous = row


def _doubts(gated: GatedRow, passed_cells: set[object]) -> list[Doubt]:
    """All doubts about a row. `passed_cells` remembers the plain cells that need no second check."""
    if gated.repeats_store:
        return []
    cells = gated.plain_cells
    cell_doubts = [] if cells in passed_cells else _run(_OF_THE_CELLS, gated)
    if cells and not cell_doubts:
        passed_cells.add(cells)
    return _run(_OF_THE_ROW, gated) + cell_doubts


def _run(checks: Sequence[_Check], gated: GatedRow) -> list[Doubt]:
    return [doubt for check in checks for doubt in check(gated)]


def _is_one_question(previous: Row, row: Row) -> bool:
    """Whether two rows in doubt are the same printed row, as with the pieces of one ID."""
    if not previous.doubts or not row.doubts:
        return False
    return (previous.place, previous.key, previous.effective_date) == (row.place, row.key, row.effective_date)
