"""From a document's rows to one row for each statement."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from notifier.specs.document import Row
from notifier.specs.tables import TABLES, Kind
from notifier.specs.values import read_single, same_value
from notifier.specs.vocabulary.companies import can_be_one_company


def single_rows(rows: Sequence[Row]) -> list[Row]:
    """One for each product and day. Rows that cannot be put to one product carry a doubt."""
    notations = _notations(rows)
    groups: dict[object, list[Row]] = {}
    for row in (part for printed in rows for part in _typed_over(printed)):
        if "product_id" in row.unclear:
            groups[len(groups)] = [_unidentified(row)]
        else:
            # A product that leaves its ID and one that takes it are two, and so are the rows about them.
            former = row.before.get("product_id")
            groups.setdefault((row.key, former, row.effective_date), []).append(row)
    return [_with_blanks(row, notations) for group in groups.values() for row in _merged(group)]


def readings(row: Row, field: str) -> list[str]:
    best = row.product_id if field == "product_id" else row.values.get(field)
    return list(
        dict.fromkeys(filter(None, (*row.fused.get(field, ()), *row.candidates.get(field, ()), best)))
    )


def _notations(rows: Iterable[Row]) -> set[tuple[str, str]]:
    """The companion fields that a table prints somewhere. Only then does their absence mean "none"."""
    printed: dict[str, set[str]] = {}
    for row in rows:
        printed.setdefault(row.table, set()).update(row.values, row.before)
    columns = ((table, column) for table in printed for column in TABLES[table].columns)
    return {(table, c.companion) for table, c in columns if c.companion and c.companion in printed[table]}


def _with_blanks(row: Row, notations: set[tuple[str, str]]) -> Row:
    # Where marks are lost, struck text is still printed: what is missing there was lost, not deleted.
    if row.marks_lost or not notations:
        return row
    blank = [
        column.companion
        for column in TABLES[row.table].columns
        if column.companion
        and (row.table, column.companion) in notations
        and column.companion not in row.values
        and column.field in row.values
        and column.field not in row.unclear
    ]
    return replace(row, blank=blank) if blank else row


def _typed_over(row: Row) -> list[Row]:
    """Where name, ID and market are all replaced, one product's row was used for another."""
    if row.mark != "changed" or row.unclear or not row.before.get("product_id"):
        return [row]
    old = {field: value for field, value in {**row.values, **row.before}.items() if value}
    struck = replace(row, product_id=old.pop("product_id"), values=old, mark="removed", before={})
    inserted = replace(row, mark="added", before={})
    return [struck, inserted] if _is_another(struck, inserted) and not row.doubts else [row]


def _is_another(old: Row, new: Row) -> bool:
    name, other = old.values.get("name"), new.values.get("name")
    market = "cash_market" if "cash_market" in new.values else "group_id"
    return bool(name and other and not can_be_one_company(name, other)) and old.values.get(
        market
    ) != new.values.get(market)


def _merged(group: list[Row]) -> list[Row]:
    """What several rows under one ID amount to."""
    if len(group) == 1:
        return group
    if doubted := [row for row in group if row.doubts]:
        return [replace(doubted[0], text=_texts(group))]
    struck = [row for row in group if row.mark == "removed"]
    living = [row for row in group if row.mark != "removed"]
    if not living:
        return struck[:1]
    if differences := _differences(living):
        doubts = ["Rows with different values are printed under this one ID."]
        unclear = list(dict.fromkeys([*differences, *living[0].unclear]))
        candidates = living[0].candidates | differences
        return [
            replace(living[0], text=_texts(living), doubts=doubts, unclear=unclear, candidates=candidates)
        ]
    row = min(living, key=lambda row: ("changed", None, "added").index(row.mark))
    if not struck or row.mark != "added":
        return [row]
    return [struck[0], row] if _is_another(struck[0], row) else [_rewritten(struck[0], row)]


def _texts(rows: Iterable[Row]) -> str:
    return "\n".join(row.text for row in rows)


def _rewritten(old: Row, new: Row) -> Row:
    """A row struck and inserted again is a change."""
    fields = [field for field in TABLES[new.table].fields if field in old.values or field in new.values]
    before = {field: old.values.get(field) for field in fields if field not in old.unclear}
    return replace(new, mark="changed", before=before, text=_texts((old, new)))


def _differences(rows: list[Row]) -> dict[str, list[str]]:
    differences = {}
    for field in TABLES[rows[0].table].fields:
        cells = [row.fused.get(field) or (row.values.get(field),) for row in rows]
        if any(
            len(cell) != len(cells[0]) or not all(map(same_value, [field] * 2, cell, cells[0]))
            for cell in cells
        ):
            differences[field] = list(dict.fromkeys(value for cell in cells for value in cell if value))
    return differences


def _unidentified(row: Row) -> Row:
    ids = [one for one in readings(row, "product_id") if read_single(Kind.PRODUCT_ID, one)]
    struck = " The row is struck through." if row.mark == "removed" else ""
    doubts = row.doubts or [f"The product ID cannot be read with certainty.{struck}"]
    product_id = row.product_id if row.product_id in ids else next(iter(ids), None)
    return replace(row, product_id=product_id, doubts=doubts, candidates=row.candidates | {"product_id": ids})
