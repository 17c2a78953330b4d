"""Events as the rows of a page's table."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from sqlmodel import Session, col

from notifier.specs.lines import Line, days_of, lines
from notifier.store import search
from notifier.store.models.specs import EventRecord
from notifier.store.search import Block, Conditions, Shown

_FIRST_SEEN = col(EventRecord.type) == "product.observed"
_MOST_FIRST_SEEN = 5000


@dataclass(frozen=True)
class EventRow:
    line: Line
    shown: Shown
    """Of its first event."""


@dataclass(frozen=True)
class EventListing:
    block: Block
    """Its events and total are those that are paged through."""
    first_seen: Sequence[Shown] = ()

    @property
    def shown(self) -> list[Shown]:
        return [*self.block.events, *self.first_seen]

    @property
    def days(self) -> list[date | None]:
        summary = self.block.summary
        events = [] if summary else [one.event for one in self.shown]
        return days_of(events, summary) or [self.block.ingestion.effective_date]


def rows(shown: Sequence[Shown], *, fold: bool = True) -> list[EventRow]:
    """What is retracted and what stands never share a row."""
    by_id = {one.event.id: one for one in shown}
    apart = [[one] for one in shown if one.event.type == "product.observed" and not fold]
    gone = [one for one in shown if one.event.type == "product.observed" and fold and one.retracted_by]
    taken = {one.event.id for group in (*apart, gone) for one in group}
    groups = ([one for one in shown if one.event.id not in taken], gone, *apart)
    made = [
        EventRow(line, by_id[line.event.id]) for group in groups for line in lines([s.event for s in group])
    ]
    place = {event_id: number for number, event_id in enumerate(by_id)}
    return sorted(made, key=lambda row: place[row.line.event.id])


def listing(session: Session, block: Block, where: Conditions, size: int, offset: int = 0) -> EventListing:
    """First-seen products take one row for each table, so they come whole and apart from the paging."""
    if block.summary and not block.summary.data.counts.get("product.observed"):
        return EventListing(block)
    number = block.ingestion.id or 0
    first_seen = search.block(session, number, [*where, _FIRST_SEEN], _MOST_FIRST_SEEN).events
    if not first_seen:
        return EventListing(block)
    others = search.block(session, number, [*where, ~_FIRST_SEEN], size, offset)
    return EventListing(
        replace(block, events=others.events, total=others.total), [] if offset else first_seen
    )
