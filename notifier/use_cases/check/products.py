"""Finds the stored products that a row of a team's table can be about."""

from collections.abc import Iterator, Set
from dataclasses import replace
from datetime import date

from sqlmodel import col

from notifier.context import Context
from notifier.specs.events import Event
from notifier.specs.product_list.table import ALL_TABLES, PRODUCT_LIST
from notifier.specs.values import squash
from notifier.specs.vocabulary.ids import is_isin
from notifier.store import events as log
from notifier.store.isins import products_with
from notifier.store.models.specs import EventRecord
from notifier.use_cases import catalogue
from notifier.use_cases.check.differences import CheckedProduct
from notifier.use_cases.check.headings import ID, KEYS, TYPE
from notifier.use_cases.check.table import Record
from notifier.use_cases.check.tracks import Tracks

_KINDS = {
    "dividend_futures": ("div",),
    "total_return_futures": ("totalreturn", "trf"),
    "stock_tracking_futures": ("tracking",),
    "stock_options": ("opt", "ostk", "oinx", "call", "put"),
    "stock_futures": ("fut", "fstk", "finx", "ssf"),
}
"""The tables that each list products of their own, with the words for those. The first that fits counts."""
_TABLES = {squash(key): key for key in ALL_TABLES}


class ProductLookup:
    def __init__(self, context: Context, day: date) -> None:
        self._context, self._day = context, day
        self.tracks = Tracks(catalogue.all_history(context), day)
        self._clauses = _clauses_with_figures(context)

    def of(self, record: Record) -> list[CheckedProduct]:
        """The products that a row may mean.

        Several for the ISIN of a share, or for an ID that two kinds of product have.
        """
        cells, kind = record.cells, squash(record.cells.get(TYPE, ""))
        named = cells.get(ID, "").upper() if not cells.keys().isdisjoint(KEYS) else cells["name"]
        products = list(self._with_id(named, kind)) if named and not is_isin(named) else []
        for isin in (cells[key].upper() for key in KEYS if key in cells):
            if not products and is_isin(isin):
                with self._context.database.read() as session:
                    ids = products_with(session, isin, self._day)
                products = [
                    replace(product, by_isin=True)
                    for product_id in ids
                    for product in self._with_id(product_id, kind)
                ]
        wanted = _kind_of(kind)
        return [product for product in products if wanted and wanted in _kinds(product)] or products

    def _with_id(self, wanted: str, kind: str) -> Iterator[CheckedProduct]:
        tracks = sorted(self.tracks.of(wanted), key=lambda track: list(ALL_TABLES).index(track.table))
        tracks = [track for track in tracks if track.table == _TABLES.get(kind)] or tracks
        clauses = self._clauses.get(wanted, [])
        # An ID that one kind of product has given up can pass to another.
        mains = [track for track in tracks if track.table in _KINDS]
        others = [track for track in tracks if track.table not in _KINDS]
        for main in [track for track in mains if not track.is_gone] or mains:
            yield CheckedProduct(wanted, [main, *others], clauses)
        if not mains and (others or clauses):
            yield CheckedProduct(wanted if all(one.product_id for one in others) else None, others, clauses)


def _kind_of(words: str) -> str | None:
    words = {"o": "opt", "f": "fut"}.get(words, words)
    return next((table for table, keys in _KINDS.items() if any(key in words for key in keys)), None)


def _kinds(product: CheckedProduct) -> Set[str | None]:
    listed = (track.values for track in product.tracks if track.table == PRODUCT_LIST.key)
    by_list = (_kind_of(squash(values.get("product_type", ""))) for values in listed)
    return {track.table for track in product.tracks if track.table in _KINDS} or set(by_list)


def _clauses_with_figures(context: Context) -> dict[str, list[Event]]:
    """By product. They count whether anyone was alerted or not."""
    clauses = (col(EventRecord.type) == "clause.changed", log.HAS_FIGURES)
    by_product: dict[str, list[Event]] = {}
    with context.database.read() as session:
        for logged in log.matching(session, *clauses, log.STANDING):
            for product_id in logged.event.product_ids:
                by_product.setdefault(product_id, []).append(logged.event)
    return by_product
