"""A printed row of a known table as Rows: which products it names, and what its marks do to them."""

import re
from collections.abc import Iterable
from dataclasses import replace

from notifier.reading.layout.cells import lacks_a_mark, product_ids, values_of
from notifier.reading.layout.printed_rows import PrintedRow
from notifier.reading.layout.redline import MarkedWording, spelled, unwrapped
from notifier.reading.layout.superscripts import without_references
from notifier.specs.document import Mark, Row
from notifier.specs.tables import Column, Kind
from notifier.specs.values import compact
from notifier.specs.vocabulary.numbers import decimal_mark_of, size_in_annex

_SHARED = (
    "Products come or go in a row that several share, and it is not certain whose the edited values are."
)
_GLUED_IDS = re.compile(r"[A-Z0-9][A-Z0-9/]{3,21}")


def read_marked(printed: PrintedRow) -> list[Row]:
    """One Row for each product; none if the ID cannot be read."""
    if printed.key_column.kind is Kind.TEXT:
        return [_row(printed, None, _mark_of(printed.key))] if printed.key.printed else []
    if _is_struck_but_for_id(printed):
        printed = replace(printed, key=replace(printed.key, after="", marked=True))
    new = product_ids(printed.key_column, printed.key.after)
    old = product_ids(printed.key_column, printed.key.before) if printed.key.marked else new
    if new is None:
        return []
    if old is None:
        return [_doubted(_row(printed, product_id, "changed"), "product_id") for product_id in new]
    if len(old) == len(new) == 1 and printed.key.marked:
        rows = [_row(printed, new[0], "changed")]
        rows[0].before["product_id"] = old[0]
    else:
        rows = [_row(printed, each, None if each in old else "added") for each in new]
        rows += [_row(printed, each, "removed") for each in old if each not in new]
    if rows and printed.key.marked and not any(row.mark for row in rows):
        # Only the order or the commas of a list of IDs were edited.
        rows[0].mark, rows[0].before["product_id"] = "changed", rows[0].product_id
    is_shared = len(rows) > 1 and old and new
    has_unassigned_edits = (
        is_shared and set(old) != set(new) and any(each.marked for _, each in printed.cells)
    )
    for row in rows:
        row.taken_back = printed.key.overwritten
        if has_unassigned_edits:
            row.doubts.append(_SHARED)
    return rows


def _is_struck_but_for_id(printed: PrintedRow) -> bool:
    filled = [wording for _, wording in printed.cells if wording.printed]
    return not printed.key.marked and len(filled) > 2 and all(wording.is_deleted for wording in filled)


def read_unmarked(printed: PrintedRow) -> list[Row]:
    """One Row for each product in a document that has lost its marks, where any cell may hold two values."""
    # Few documents need this module, and its patterns take time to compile.
    from notifier.reading.layout.glued import CellReading, read_unmarked_cell

    cells = CellReading(unclear=[column.field for column in printed.merged])
    for column, wording in printed.cells:
        if values_of(column, wording.printed) != {}:
            cells |= read_unmarked_cell(printed.table, column, spelled(without_references(wording.printed)))
    key = printed.key.printed
    if not key:
        return []
    ids = product_ids(printed.key_column, key) if printed.key_column.kind is Kind.PRODUCT_ID else [""]
    if ids is None:
        glued = compact(spelled(without_references(key)))
        ids = [glued] if _GLUED_IDS.fullmatch(glued) else []
    rows = []
    for each in ids:
        whole = cells | read_unmarked_cell(printed.table, printed.key_column, each)
        product_id = whole.values.pop("product_id", each) or None
        row = Row(printed.table.key, product_id, printed.place, printed.text, whole.values, marks_lost=True)
        row.fused, row.unclear, row.candidates = whole.fused, whole.unclear, whole.candidates
        row.doubts += printed.doubts
        if "product_id" in row.fused:
            _doubted(row, "product_id").candidates["product_id"] = list(row.fused["product_id"])
        rows.append(row)
    return rows


def _mark_of(wording: MarkedWording) -> Mark | None:
    return "added" if wording.is_inserted else "removed" if wording.is_deleted else None


def _row(printed: PrintedRow, product_id: str | None, mark: Mark | None) -> Row:
    name = next((wording for column, wording in printed.cells if column.field == "name"), None)
    # No product was ever nameless, so this row is new although Word left its other cells plain.
    has_new_name = name is not None and name.is_inserted
    if mark is None and has_new_name and not _has_deletions(printed):
        mark = "added"
    row = Row(printed.table.key, product_id, printed.place, printed.text, {}, mark)
    row.doubts += printed.doubts
    for column, wording in printed.cells:
        if wording.marked and mark not in ("added", "removed"):
            _read_edit(row, column, wording)
        else:
            _read_values(row, column, wording.before if mark == "removed" else wording.after)
    # The opposite is not safe to assume: a struck name beside a plain ID may be a slip of the pen.
    if row.mark == "changed" and name and name.is_deleted:
        _doubted(row, "product_id", *row.before)
    return _doubted(row, *(column.field for column in printed.merged)) if printed.merged else row


def _has_deletions(printed: PrintedRow) -> bool:
    return any(wording.has_deletions for _, wording in printed.cells)


def _read_values(row: Row, column: Column, text: str) -> None:
    values = values_of(column, text)
    if values is None:
        _doubted(row, column.field)
    else:
        row.values.update(values)


def _read_edit(row: Row, column: Column, wording: MarkedWording) -> None:
    row.mark = "changed"
    texts = wording.before, wording.after
    # Old and new value together often need more room than the cell has.
    crowded = wording.has_deletions and wording.printed not in texts and column.kind is not Kind.TEXT
    old, new = (values_of(column, unwrapped(text) if crowded else text) for text in texts)
    row.values.update(new or {})
    if old is None or new is None:
        _doubted(row, column.field)
        row.before |= old or {}
        return
    if lacks_a_mark(column, wording):
        _doubted(row, column.field)
    edited = [field for field in old | new if old.get(field) != new.get(field)]
    # Where only the spelling was edited, the old value equals the new.
    for field in edited or list(old)[:1]:
        row.before[field] = old.get(field)


def _doubted(row: Row, *fields: str) -> Row:
    row.unclear += [field for field in fields if field not in row.unclear]
    return row


def mark_of_ticks(rows: Iterable[PrintedRow]) -> str | None:
    """The decimal mark of the ticks, if they agree."""
    ticks = (wording for row in rows for column, wording in row.cells if column.kind is Kind.TICK)
    return decimal_mark_of({tick.after or tick.before for tick in ticks})


def settle_sizes(rows: list[Row], printed: PrintedRow, shared_mark: str | None) -> None:
    """Reads the sizes of `rows` again, by the ticks' decimal mark.

    A row's text does not show a size with three decimals once its digits are edited or wrapped. Where the
    mark leaves two readings, the gate judges.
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
