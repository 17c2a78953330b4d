"""What may be called a fact: one pure step between all readers and the ledger.

Readers will always meet layouts that nobody foresaw. So the gate knows nothing of layouts. It asks whether
what was read hangs together, fits the stored specs and is plausible. A row that fails carries its doubts
and its best reading on, to become one review.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from notifier.specs.decimal_mark import by_decimal_mark
from notifier.specs.document import Document, Row
from notifier.specs.gate import coherence, identity, plausibility, recognition, separators, stored
from notifier.specs.gate.doubt import Doubt, with_doubts
from notifier.specs.gate.setting import Case, Setting
from notifier.specs.known import Known
from notifier.specs.tables import TABLES

_Check = Callable[[Case], Iterable[Doubt]]
_OF_THE_ROW: tuple[_Check, ...] = (
    coherence.broken_name,
    identity.wrong_product,
    separators.guessed_separator,
    recognition.unconfirmed_values,
)
_OF_THE_CELLS: tuple[_Check, ...] = (
    coherence.unreadable_cells,
    coherence.emptied_cells,
    stored.shifted_cells,
    stored.misread_cells,
    stored.misread_name,
    plausibility.miscut_values,
    plausibility.implausible_values,
)
"""For a plain row of an unknown product, these look at its values alone. Those repeat in an edition."""


def screen(document: Document, known: Known) -> Document:
    """The document with `Row.doubts` on each row that is no fact. The one passed in stays as it is."""
    setting = Setting(recognition.confirmed(by_decimal_mark(document), known), known)
    return replace(document, rows=list(_screened(setting)))


def _screened(setting: Setting) -> Iterator[Row]:
    last, passed = None, set[object]()
    for index, row in enumerate(setting.document.rows):
        if row.taken_back and setting.stored(row.key) is None:
            continue
        if row.table in TABLES and not (case := Case(setting, index)).repeats_store:
            cells = case.plain_cells
            doubts = [] if cells in passed else [doubt for check in _OF_THE_CELLS for doubt in check(case)]
            if cells and not doubts:
                passed.add(cells)
            doubts = [*(doubt for check in _OF_THE_ROW for doubt in check(case)), *doubts]
            row = with_doubts(row, doubts)
        # The pieces of one ID are one question.
        if not (last and row.doubts and last.doubts and _question(row) == _question(last)):
            yield row
        last = row


def _question(row: Row) -> object:
    return row.place, row.key, row.effective_date
