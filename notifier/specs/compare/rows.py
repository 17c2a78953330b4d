"""The rows of a known table, compared with the stored specs."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from notifier.specs.compare.findings import Findings
from notifier.specs.compare.product import Comparison, add, change, lacking, observe, remove, unsettled
from notifier.specs.document import Row, SpecKey
from notifier.specs.tables import TABLES, Kind
from notifier.specs.values import read_single, same_value


def compare_table(
    findings: Findings, rows: Sequence[Row], *, edition: bool = False, silent: bool = False
) -> None:
    """`rows` are all of one table in one document. If `silent`, the caller drops all events but reviews."""
    notations = _notations(rows)
    groups: dict[SpecKey, list[Row]] = {}
    for row in rows:
        if "product_id" in row.unclear:
            _unidentified(findings, row)
        else:
            groups.setdefault(row.key, []).append(row)
    standing = {key for key, group in groups.items() if any(row.mark != "removed" for row in group)}
    for key, group in groups.items():
        if (single := _single_row(findings, group)) is None:
            continue
        if silent and key not in findings.situation.history and not single.fused and not single.unclear:
            # Thousands of rows of a baseline, with nothing to compare them with.
            findings.revise(single, {**single.values, **dict.fromkeys(lacking(single, notations))})
        else:
            _compare_row(Comparison(findings, single, notations, edition, standing))


def _notations(rows: Iterable[Row]) -> frozenset[str]:
    """The companion fields that this table prints somewhere. Only then does their absence mean "none"."""
    return frozenset(
        column.companion
        for row in rows
        for column in TABLES[row.table].columns
        if column.companion and (column.companion in row.values or column.companion in row.before)
    )


def _compare_row(comparison: Comparison) -> None:
    row, spec = comparison.row, comparison.spec
    if row.mark == "removed":
        remove(comparison)
    elif row.mark == "added":
        add(comparison)
    elif row.mark == "changed" or (spec and spec.listed):
        change(comparison)
    else:
        observe(comparison)


def _single_row(findings: Findings, group: list[Row]) -> Row | None:
    """What several rows under one ID amount to."""
    struck = [row for row in group if row.mark == "removed"]
    living = [row for row in group if row.mark != "removed"]
    if not living:
        return struck[0]
    if differences := _differences(living):
        reason = "Rows with different values are printed under this one ID."
        both = replace(living[0], text="\n".join(row.text for row in living))
        agreed = {field: value for field, value in both.values.items() if field not in differences}
        unsettled(
            findings, both, [reason], differences, {f: v for f, v in agreed.items() if f not in both.unclear}
        )
        return None
    row = min(living, key=lambda row: ("changed", None, "added").index(row.mark))
    return _rewritten(struck[0], row) if struck and row.mark == "added" else row


def _rewritten(old: Row, new: Row) -> Row:
    """A row struck and inserted again is a change."""
    fields = [field for field in TABLES[new.table].fields if field in old.values or field in new.values]
    before = {field: old.values.get(field) for field in fields if field not in old.unclear}
    return replace(new, mark="changed", before=before, text=f"{old.text}\n{new.text}")


def _differences(rows: list[Row]) -> dict[str, list[str]]:
    if len(rows) == 1:
        return {}
    differences = {}
    for field in TABLES[rows[0].table].fields:
        cells = [row.fused.get(field) or (row.values.get(field),) for row in rows]
        if any(
            len(cell) != len(cells[0]) or not all(map(same_value, [field] * 2, cell, cells[0]))
            for cell in cells
        ):
            differences[field] = list(dict.fromkeys(value for cell in cells for value in cell if value))
    return differences


def _unidentified(findings: Findings, row: Row) -> None:
    """A row whose ID is damaged is stored under no ID, unless it merely repeats a stored spec."""
    readings = [*row.candidates.get("product_id", ()), *row.fused.get("product_id", ()), row.product_id]
    ids = [one for one in dict.fromkeys(readings) if one and read_single(Kind.PRODUCT_ID, one)]
    if any(_repeats_spec(findings, row, product_id) for product_id in ids):
        return
    doubtful = dict.fromkeys([*row.fused, *row.unclear])
    candidates = {field: _readings(row, field) for field in doubtful} | {"product_id": ids}
    clean = {field: value for field, value in row.values.items() if field not in doubtful}
    struck = " The row is struck through." if row.mark == "removed" else ""
    unsettled(findings, row, [f"The product ID cannot be read with certainty.{struck}"], candidates, clean)


def _readings(row: Row, field: str) -> list[str]:
    readings = [*row.fused.get(field, ()), *row.candidates.get(field, ()), row.values.get(field)]
    return list(dict.fromkeys(filter(None, readings)))


def _repeats_spec(findings: Findings, row: Row, product_id: str) -> bool:
    spec = findings.situation.spec((row.table, product_id))
    if spec is None or not spec.listed or row.mark or row.fused:
        return False
    if any(len(field_readings) > 1 for f, field_readings in row.candidates.items() if f != "product_id"):
        return False
    # Two well-formed IDs in one cell are an edited ID, which is a change even where all else agrees.
    edited = row.marks_lost and row.product_id is not None and len(row.product_id) > len(product_id) + 1
    stored = spec.values
    return not edited and all(
        same_value(field, value, stored.get(field)) for field, value in row.values.items()
    )
