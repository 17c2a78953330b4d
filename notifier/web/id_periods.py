"""When an ID meant one product. Eurex swaps IDs and reuses them."""

from dataclasses import dataclass
from datetime import date, timedelta

from sqlalchemy import ColumnElement
from sqlmodel import col

from notifier.store import events as log
from notifier.store.models.specs import EventRecord
from notifier.use_cases.catalogue import Dossier, Holder


@dataclass(frozen=True)
class Period:
    product_id: str
    first: date | None = None
    """None if no other product had the ID before."""
    last: date | None = None
    """None if no other has it later."""

    @property
    def events(self) -> ColumnElement[bool]:
        named, day = log.about([self.product_id]), col(EventRecord.effective_date)
        return named & day.between(self.first or date.min, self.last or date.max) if self.is_shared else named

    @property
    def is_shared(self) -> bool:
        return bool(self.first or self.last)


def periods(asked: str, dossier: Dossier) -> list[Period]:
    """For each ID of the product, beginning with the one that was asked for."""
    since: dict[str, date] = {}
    for entry in dossier.history:
        if entry.step.product_id:
            since.setdefault(entry.step.product_id, entry.step.effective_date)
    found = {
        product_id: _period(product_id, day, dossier.other_holders.get(product_id, []))
        for product_id, day in sorted(since.items())
    }
    return [found.pop(asked.upper(), Period(asked.upper())), *found.values()]


def _period(product_id: str, since: date, other_holders: list[Holder]) -> Period:
    others = [holder.since for holder in other_holders]
    following = min((day for day in others if day > since), default=None)
    first = since if any(day <= since for day in others) else None
    return Period(product_id, first, following - timedelta(days=1) if following else None)
