"""Decides which of the products that a row can be about it is held against."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher

from notifier.specs.product_list.table import ISIN_FIELDS
from notifier.specs.tables import LISTED
from notifier.specs.values import squash
from notifier.specs.wording import abbreviated_list
from notifier.use_cases.check.comparison import Comparison, compare
from notifier.use_cases.check.headings import ID, KEYS
from notifier.use_cases.check.products import Products, bears_isin
from notifier.use_cases.check.table import Row


def comparisons_of(row: Row, products: Products) -> list[Comparison]:
    """The row against each product that it is about. None, if neither its ID nor its ISIN is known."""
    if holder := products.by_id(row):
        return [_unless_the_isin_fits_better(compare(row, holder), products)]
    by_isin = _fittest([compare(row, record) for record in products.by_isin(row)])
    return [_with_nearest_id(by_isin)] if by_isin and row.product_id else by_isin


def is_named_otherwise(comparison: Comparison) -> bool:
    """Whether the row's name has no word in common with Eurex's. The ID may then be another company's."""
    yours, record = squash(comparison.row.cells.get("name", "")), comparison.record
    names = (record.name or "", record.list_row.get("name", ""))
    words = [squash(word) for name in names for word in re.findall(r"\w{3,}", name)]
    return bool(yours and words) and not any(word[:4] in yours for word in words)


def _fittest(comparisons: Sequence[Comparison]) -> list[Comparison]:
    """Those that the row fits. If it fits none, the nearest. A product's own ISIN counts for it."""
    if len(comparisons) < 2:
        return list(comparisons)
    row = comparisons[0].row
    bearers = [comparison for comparison in comparisons if bears_isin(comparison.record, row)]
    fitting = [comparison for comparison in comparisons if not _misfits(comparison)]
    if "product_isin" in row.cells or not fitting:
        fewest = min(map(_misfits, bearers or comparisons))
        return [comparison for comparison in bearers or comparisons if _misfits(comparison) == fewest]
    fitting_bearers = [comparison for comparison in bearers if not _misfits(comparison)]
    has_terms = not row.cells.keys() <= {*KEYS, "name"}
    return fitting_bearers if fitting_bearers and has_terms else fitting


def _misfits(comparison: Comparison) -> int:
    """How many of the row's cells are wrong, apart from its ID."""
    return sum(field != ID for field in comparison.wrong_fields)


def _with_nearest_id(comparisons: Sequence[Comparison]) -> Comparison:
    """Of the products that fit a row with an unknown ID, the one whose ID is most like it."""
    yours = comparisons[0].row.product_id or ""

    def likeness(comparison: Comparison) -> float:
        return SequenceMatcher(None, yours, comparison.record.product_id or "").ratio()

    nearest = max(comparisons, key=likeness)
    remark = "Your ID is not known. The product is found by your ISIN"
    if others := _ids([comparison for comparison in comparisons if comparison is not nearest]):
        remark += f", which also fits {others}"
    _add_remark(nearest, (ID,), f"{remark}.")
    return nearest


def _unless_the_isin_fits_better(named: Comparison, products: Products) -> Comparison:
    """Where ID and ISIN are those of two products, the other cells decide. If they do not, the ID does."""
    row = named.row
    is_gone = LISTED in named.wrong_fields and not named.record.listed
    has_wrong_isin = not set(ISIN_FIELDS).isdisjoint(named.wrong_fields)
    if not has_wrong_isin and not is_gone:
        return named
    bearers = [record for record in products.by_isin(row) if record.listed and bears_isin(record, row)]
    rivals = _fittest([compare(row, record) for record in bearers if record is not named.record])
    if not rivals:
        return named
    rival = rivals[0]
    if is_gone or _distance(rival) >= _distance(named):
        _add_remark(named, (*ISIN_FIELDS, LISTED), f"Your ISIN is that of {_ids(rivals)}.")
        return named
    _add_remark(rival, (ID,), "Your ID is another product's. This one fits your ISIN and the other cells.")
    return rival


def _distance(comparison: Comparison) -> int:
    return len(comparison.wrong_fields) + is_named_otherwise(comparison)


def _ids(comparisons: Sequence[Comparison]) -> str:
    return abbreviated_list([comparison.record.product_id or "" for comparison in comparisons])


def _add_remark(comparison: Comparison, fields: Sequence[str], remark: str) -> None:
    for place, finding in enumerate(comparison.findings):
        if finding.field in fields and finding.status in ("wrong", "gone"):
            remarks = " ".join(filter(None, (finding.remark, remark)))
            comparison.findings[place] = finding._replace(remark=remarks)
