"""The changes, by amendment."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from itertools import groupby, islice
from typing import Annotated, Any

from fastapi import APIRouter, Path, Query, Request, Response
from pydantic import Field
from sqlmodel import col

from notifier.context import Context
from notifier.specs import wording
from notifier.specs.events import SEVERITIES, Event
from notifier.specs.wording import counts_text
from notifier.store import done_marks, search
from notifier.store.events import SHOWN
from notifier.store.models.specs import EventRecord
from notifier.use_cases import catalogue
from notifier.use_cases.status import status
from notifier.web.app_state import TheState
from notifier.web.directory import ProductSearch
from notifier.web.inputs import LARGEST_ID, EventFilter, Number, PageQuery
from notifier.web.listing import EventListing, listing
from notifier.web.rendering import page

router = APIRouter()

_PRODUCTS = 6
_AMENDMENTS = 10
_EVENTS_OF_EACH = 15
_EVENTS_OF_ONE = 200
_UPCOMING_EVENTS = 500
_UPCOMING_DAYS = 3


class ChangesQuery(EventFilter, PageQuery):
    model_config = PageQuery.model_config

    before: Number | None = None
    start: int = Field(default=0, ge=0, le=LARGEST_ID)

    def filters(self) -> dict[str, Any]:
        given = self.model_dump(exclude_defaults=True, exclude={"before", "start"})
        return given if self.handled is None else given | {"handled": str(self.handled).lower()}


@dataclass(frozen=True)
class Upcoming:
    day: date
    counts: str
    events: list[Event]
    """One for each product or section, the most severe first."""
    cut: bool
    waiting: int
    """Changes that are not handled."""


@router.get("/")
def changes(state: TheState, request: Request, query: Annotated[ChangesQuery, Query()]) -> Response:
    context = state.context
    where = search.conditions(context.database, query.search())
    with context.database.read() as session:
        blocks, more = search.blocks(session, where, query.before, _AMENDMENTS, _EVENTS_OF_EACH)
        listings = [listing(session, block, where, _EVENTS_OF_EACH) for block in blocks]
    unfiltered = not query.filters() and not query.before
    return page(
        request,
        "changes.html",
        query=query,
        listings=listings,
        more=more,
        now=status(context, try_writing=False),
        upcoming=_upcoming(context) if unfiltered else [],
        products=state.directory.page(ProductSearch(context.today(), text=query.q), 0, _PRODUCTS)
        if query.q
        else None,
    )


@router.get("/amendments/{number}")
def amendment(
    state: TheState,
    request: Request,
    number: Annotated[int, Path(ge=1, le=LARGEST_ID)],
    query: Annotated[ChangesQuery, Query()],
) -> Response:
    where = search.conditions(state.context.database, query.search())
    with state.context.database.read() as session:
        block = search.block(session, number, where, _EVENTS_OF_ONE, query.start)
        unfolded = list(query.type) == ["product.observed"]
        listed = (
            EventListing(block) if unfolded else listing(session, block, where, _EVENTS_OF_ONE, query.start)
        )
        progress = done_marks.progress(session, search.of_ingestion(session, number), *where)
    return page(
        request, "amendment.html", query=query, listing=listed, size=_EVENTS_OF_ONE, progress=progress
    )


def _upcoming(context: Context) -> list[Upcoming]:
    pending = catalogue.upcoming(context, limit=_UPCOMING_EVENTS)
    days = []
    for day, group in islice(groupby(pending, lambda event: event.data.effective_date), _UPCOMING_DAYS):
        events = sorted(group, key=lambda event: -SEVERITIES.index(event.data.severity))
        subjects: dict[str | None, Event] = {}
        for event in events:
            place = wording.subject(event) if event.data.figures else event.data.section
            subjects.setdefault(event.data.product_id or place or event.data.name, event)
        cut = len(pending) == _UPCOMING_EVENTS and day == pending[-1].data.effective_date
        counts = counts_text(Counter(event.type for event in events))
        with context.database.read() as session:
            waiting = done_marks.progress(session, SHOWN, col(EventRecord.effective_date) == day).waiting
        days.append(Upcoming(day, counts, list(subjects.values()), cut, waiting))
    return days
