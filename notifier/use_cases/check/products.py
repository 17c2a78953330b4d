"""Finds the records that a row of a team's table can be about."""

from collections.abc import Iterable, Sequence

from notifier.specs.product_list.table import ISIN_FIELDS, PRODUCT_LIST
from notifier.specs.record import finding
from notifier.specs.record.model import Record
from notifier.specs.values import squash
from notifier.use_cases.check.headings import ID, ISIN, KEYS
from notifier.use_cases.check.table import Row

_KINDS = {
    "dividend_futures": ("div",),
    "total_return_futures": ("totalreturn", "trf"),
    "stock_tracking_futures": ("tracking",),
    "stock_options": ("opt", "ostk", "oinx", "call", "put"),
    "stock_futures": ("fut", "fstk", "finx", "ssf"),
}
"""The tables that each list products of their own, with the words for those. The first that fits counts."""
_OWN_ISIN = ("product_isin",)
_LETTERS = {"o": "opt", "f": "fut"}


class Products:
    """The records of one day, by every ID and ISIN that they have, have had or will have."""

    def __init__(self, records: Sequence[Record]) -> None:
        self._by_id: dict[str, list[Record]] = {}
        self._by_isin: dict[str, list[Record]] = {}
        for record in records:
            for product_id in finding.ids_of(record):
                self._by_id.setdefault(product_id, []).append(record)
            for isin in _isins_of(record, ISIN_FIELDS):
                self._by_isin.setdefault(isin, []).append(record)
        self.has_list = any(PRODUCT_LIST.key in record.tables for record in records)

    def __contains__(self, product_id: object) -> bool:
        return product_id in self._by_id

    def by_id(self, row: Row) -> Record | None:
        """The holder of the row's ID. A row that says it is not listed may mean the one that is gone."""
        product_id = row.cells.get(ID, "").upper()
        candidates = self._by_id.get(product_id, [])
        if not row.is_listed:
            candidates = [record for record in candidates if record.product_id == product_id] or candidates
        return max(candidates, key=lambda record: finding.claim_to(product_id, record), default=None)

    def by_isin(self, row: Row) -> list[Record]:
        """Those of the row's first known ISIN, which are several for a share's.

        A row with an ID may be of a product that is long gone. It is not taken for another on the same share
        if its product ISIN or its kind speaks against that.
        """
        if row.product_id and "product_isin" in row.cells:
            isin = row.cells["product_isin"].upper()
            holders = self._by_isin.get(isin, [])
            return [record for record in holders if isin in _isins_of(record, _OWN_ISIN)]
        isins = (row.cells[key].upper() for key in KEYS if key in row.cells)
        known = next((isin for isin in isins if isin in self._by_isin), None)
        if known is None:
            return []
        holders = _present_holders(known, self._by_isin[known])
        return _of_kind(holders, row) or ([] if row.product_id else holders)


def bears_isin(record: Record, row: Row) -> bool:
    """Whether the row has the ISIN of this product itself, and not just that of its share."""
    isin = row.cells.get("product_isin") or row.cells.get(ISIN, "")
    return record.values.get("product_isin") == isin.upper()


def _isins_of(record: Record, fields: Sequence[str]) -> set[str]:
    """All that these fields hold, will hold or have held."""
    present = (record.terms[field].value for field in fields if field in record.terms)
    coming = (change.new for change in record.pending if change.field in fields and change.new)
    former = (isin for isin, field in record.former_isins.items() if field in fields)
    return {*present, *coming, *former}


def _present_holders(isin: str, records: list[Record]) -> list[Record]:
    """The listed products that have the ISIN on the day. If there are none, all that had it or will."""
    return [record for record in records if record.listed and isin in record.values.values()] or records


def _of_kind(records: list[Record], row: Row) -> list[Record]:
    """Those of the kind that the row names. All, if it names none."""
    wanted = _kind_of(row.kinds)
    return [record for record in records if wanted in (None, _kind_of_record(record))]


def _kind_of_record(record: Record) -> str | None:
    own_table = next((table for table in record.tables if table in _KINDS), None)
    return own_table or _kind_of([record.values.get("product_type", "")])


def _kind_of(cells: Iterable[str]) -> str | None:
    words = " ".join(_LETTERS.get(squash(cell), squash(cell)) for cell in cells)
    return next((table for table, keys in _KINDS.items() if any(key in words for key in keys)), None)
