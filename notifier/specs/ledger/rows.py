"""From a document's rows to one row for each statement."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from notifier.specs.document import Row
from notifier.specs.tables import LEDGER_TABLES, Kind
from notifier.specs.values import read_single, same_value
from notifier.specs.vocabulary.companies import can_be_one_company

_Companions = set[tuple[str, str]]
"""Tables, each with a field that shares another's cell, as `weekly` does in "60 incl. W"."""

_MOST_TELLING_MARK = ("changed", None, "added")


def single_rows(rows: Sequence[Row]) -> list[Row]:
    """One row for each product and day. Rows that cannot be put to one product carry a doubt."""
    groups: dict[object, list[Row]] = {}
    for printed in rows:
        for row in _split_if_typed_over(printed):
            if "product_id" in row.unclear:
                groups[len(groups)] = [_unidentified(row)]  # It is a group of its own.
            else:
                # A product that leaves its ID and one that takes it are two, and so are the rows about them.
                former = row.before.get("product_id")
                groups.setdefault((row.key, former, row.effective_date), []).append(row)
    companions = _printed_companions(rows)
    return [_with_blanks(row, companions) for group in groups.values() for row in _merged(group)]


def readings(row: Row, field: str) -> list[str]:
    """All that a cell may hold: its two halves, its candidates and its best reading."""
    best = row.product_id if field == "product_id" else row.values.get(field)
    possible = (*row.fused.get(field, ()), *row.candidates.get(field, ()), best)
    return list(dict.fromkeys(filter(None, possible)))


def _split_if_typed_over(row: Row) -> list[Row]:
    """A struck and an inserted row if one product's row was used for another, and else the row itself."""
    changes_its_id = row.before.get("product_id")
    if not changes_its_id or row.unclear or row.doubts:
        return [row]
    old = {field: value for field, value in {**row.values, **row.before}.items() if value}
    old_id = old.pop("product_id")
    struck = replace(row, product_id=old_id, values=old, mark="removed", before={})
    inserted = replace(row, mark="added", before={})
    return [struck, inserted] if _is_another_product(struck, inserted) else [row]


def _is_another_product(old: Row, new: Row) -> bool:
    """Whether both company and market differ. Either alone changes in the life of one product."""
    old_name, new_name = old.values.get("name"), new.values.get("name")
    if not old_name or not new_name or can_be_one_company(old_name, new_name):
        return False
    market = "cash_market" if "cash_market" in new.values else "group_id"
    return old.values.get(market) != new.values.get(market)


def _unidentified(row: Row) -> Row:
    """A row whose ID is unclear, in doubt and with the readings that can be an ID."""
    ids = [reading for reading in readings(row, "product_id") if read_single(Kind.PRODUCT_ID, reading)]
    struck = " The row is struck through." if row.mark == "removed" else ""
    doubts = row.doubts or [f"The product ID cannot be read with certainty.{struck}"]
    product_id = row.product_id if row.product_id in ids else next(iter(ids), None)
    return replace(row, product_id=product_id, doubts=doubts, candidates=row.candidates | {"product_id": ids})


def _merged(group: list[Row]) -> list[Row]:
    """What the rows under one ID amount to: one row, or a removal and an addition."""
    if len(group) == 1:
        return group
    if doubted := [row for row in group if row.doubts]:
        return [replace(doubted[0], text=_texts(group))]
    struck = [row for row in group if row.mark == "removed"]
    living = [row for row in group if row.mark != "removed"]
    if not living:
        return struck[:1]
    if differences := _differences(living):
        return [_in_conflict(living, differences)]
    row = min(living, key=lambda row: _MOST_TELLING_MARK.index(row.mark))
    if not struck or row.mark != "added":
        return [row]
    if _is_another_product(struck[0], row):
        return [struck[0], row]
    return [_rewritten(struck[0], row)]


def _differences(rows: list[Row]) -> dict[str, list[str]]:
    """The fields in which rows differ, each with all its printed values."""
    differences = {}
    for field in LEDGER_TABLES[rows[0].table].fields:
        cells = [row.fused.get(field) or (row.values.get(field),) for row in rows]
        if not all(_is_same_cell(field, cell, cells[0]) for cell in cells):
            differences[field] = list(dict.fromkeys(value for cell in cells for value in cell if value))
    return differences


def _is_same_cell(field: str, cell: Sequence[str | None], other: Sequence[str | None]) -> bool:
    if len(cell) != len(other):
        return False
    return all(same_value(field, left, right) for left, right in zip(cell, other, strict=True))


def _in_conflict(rows: list[Row], differences: dict[str, list[str]]) -> Row:
    """One row in doubt, for several under one ID that differ."""
    first = rows[0]
    return replace(
        first,
        text=_texts(rows),
        doubts=["Rows with different values are printed under this one ID."],
        unclear=list(dict.fromkeys([*differences, *first.unclear])),
        candidates=first.candidates | differences,
    )


def _rewritten(old: Row, new: Row) -> Row:
    """One changed row, for a row that is struck and inserted again."""
    fields = [
        field for field in LEDGER_TABLES[new.table].fields if field in old.values or field in new.values
    ]
    before = {field: old.values.get(field) for field in fields if field not in old.unclear}
    return replace(new, mark="changed", before=before, text=_texts((old, new)))


def _texts(rows: Iterable[Row]) -> str:
    return "\n".join(row.text for row in rows)


def _printed_companions(rows: Iterable[Row]) -> _Companions:
    """The companion fields that a table prints somewhere. Only then does their absence mean "none"."""
    printed: dict[str, set[str]] = {}
    for row in rows:
        printed.setdefault(row.table, set()).update(row.values, row.before)
    companions = set()
    for table, fields in printed.items():
        for column in LEDGER_TABLES[table].columns:
            if column.companion and column.companion in fields:
                companions.add((table, column.companion))
    return companions


def _with_blanks(row: Row, companions: _Companions) -> Row:
    """The row with `blank` set to the companions that other rows print, and its own clear cells lack."""
    # Where marks are lost, struck text is still printed: what is missing there was lost, not deleted.
    if row.marks_lost or not companions:
        return row
    blank = []
    for column in LEDGER_TABLES[row.table].columns:
        if column.companion is None or (row.table, column.companion) not in companions:
            continue
        is_cell_clear = column.field in row.values and column.field not in row.unclear
        if is_cell_clear and column.companion not in row.values:
            blank.append(column.companion)
    return replace(row, blank=blank) if blank else row
