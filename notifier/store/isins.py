"""From ISINs to products and back, as Eurex's product list gives them."""

from collections.abc import Iterable
from datetime import date

from sqlalchemy import ColumnElement, or_
from sqlmodel import Session, col, select

from notifier.specs.product_list.table import ISIN_FIELDS, isins_in
from notifier.store import product_list
from notifier.store.models.product_list import ListEntry


def products_with(session: Session, isin: str, day: date = date.max) -> list[str]:
    """The IDs of the products that have this ISIN, or whose underlying has it.

    An ISIN that none has on that day, such as a share's old one, finds those that had it or will.
    """
    ever = select(ListEntry.product_id).where(bearing([isin])).distinct()
    found = session.exec(ever.where(ListEntry.listed, product_list.holding(day))).all()
    return sorted(
        found or (one for one in session.exec(ever).all() if not _is_reused(session, one, isin, day))
    )


def isins_of(session: Session, product_ids: Iterable[str]) -> list[str]:
    """In the order of the IDs."""
    wanted = list(product_ids)
    listed = product_list.products(session, only=wanted) if wanted else {}
    return list(dict.fromkeys(isin for one in wanted for isin in isins_in(listed.get(one, {}))))


def bearing(isins: list[str]) -> ColumnElement[bool]:
    return or_(*(getattr(ListEntry, field).in_(isins) for field in ISIN_FIELDS))


def _is_reused(session: Session, product_id: str, isin: str, day: date) -> bool:
    """Between the entries with this ISIN and that day, the ID was given up or passed to another product."""
    own = select(ListEntry).where(ListEntry.product_id == product_id)
    entries = session.exec(own.order_by(col(ListEntry.day), col(ListEntry.issue))).all()
    then = max((place for place, entry in enumerate(entries) if entry.day <= day), default=0)
    places = (place for place, entry in enumerate(entries) if isin in isins_in(entry.values))
    first, last = sorted((then, min(places, key=lambda place: abs(place - then))))
    between = entries[first + 1 : last + 1]
    return entries[then].listed and any(not entry.listed or entry.renamed_from for entry in between)
