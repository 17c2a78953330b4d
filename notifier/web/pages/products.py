"""Finding a product, and its page."""

from dataclasses import dataclass
from datetime import date
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from pydantic import Field
from sqlmodel import col, or_

from notifier.context import Context
from notifier.errors import NotFoundError
from notifier.specs.events import Event
from notifier.specs.product_list.table import PRODUCT_LIST
from notifier.specs.vocabulary.ids import is_isin
from notifier.store import events as log
from notifier.store import search
from notifier.store.models.specs import EventRecord
from notifier.store.search import Search
from notifier.use_cases import catalogue
from notifier.use_cases.catalogue import HistoryEntry
from notifier.web.app_state import TheState
from notifier.web.id_periods import periods
from notifier.web.inputs import LARGEST_ID, Day, PageQuery, TableKey
from notifier.web.rendering import page

router = APIRouter(prefix="/products")

_PAGE = 100
_STEPS = 20
_MENTIONS = 10
_OTHER_TYPES = [
    *("clause.changed", "review.needed", "event.retracted"),
    *("corporate_action.published", "corporate_action.updated"),
]


class ListQuery(PageQuery):
    q: str = Field(default="", max_length=200)
    table: TableKey | None = None
    as_of: Day | None = None
    start: int = Field(default=0, ge=0, le=LARGEST_ID)


class ProductQuery(PageQuery):
    as_of: Day | None = None
    all: bool = False


@dataclass(frozen=True)
class LinkedEntry:
    entry: HistoryEntry
    event_id: str | None


@router.get("")
def products(state: TheState, request: Request, query: Annotated[ListQuery, Query()]) -> Response:
    day = query.as_of or state.context.today()
    found = state.directory.find(day, query.table, query.q)
    found.sort(key=lambda spec: spec.product_id != query.q.strip().upper())
    listed = {spec.product_id for spec in found}
    return page(
        request,
        "products.html",
        query=query,
        day=day,
        specs=found[query.start : query.start + _PAGE],
        total=len(found),
        size=_PAGE,
        unlisted=_unlisted(state.context, query, day, listed) if query.q else [],
        in_clauses=bool(query.q) and not found and _has_clauses(state.context, query.q.strip().upper()),
    )


@router.get("/{product:path}")
def product(
    state: TheState, request: Request, product: str, query: Annotated[ProductQuery, Query()]
) -> Response:
    if is_isin(product.upper()):  # A share has several products.
        return products(state, request, ListQuery(q=product.upper(), as_of=query.as_of))
    context, today = state.context, state.context.today()
    entries = catalogue.history(context, product, query.as_of)
    ids = periods(context, product, entries)
    where = search.conditions(context.database, Search(types=_OTHER_TYPES))
    where += [log.about(one.product_id for one in ids), or_(*(one.events for one in ids))]
    with context.database.read() as session:
        mentions = search.newest_first(session, where, _MENTIONS)
    if not entries and not mentions:
        raise NotFoundError(f"Nothing is stored about the product {product}.")
    past = [entry for entry in reversed(entries) if entry.step.effective_date <= today]
    pending = [entry for entry in entries if entry.step.effective_date > today]
    day, holders = query.as_of or today, catalogue.other_holders(context, product, query.as_of)
    return page(
        request,
        "product.html",
        product=product,
        name=_name(entries, day),
        ids=ids,
        other_holders=list({(one.name, one.since): one for one in holders}.values()),
        day=day,
        specs=catalogue.specs(context, product, day),
        pending=_with_events(context, pending),
        timeline=_with_events(context, past if query.all else past[:_STEPS]),
        steps=len(past),
        mentions=mentions,
    )


def _name(entries: list[HistoryEntry], day: date) -> str | None:
    named = [entry.step for entry in entries if "name" in entry.step.values]
    # The product list's names are abbreviated and in capitals.
    named = [step for step in named if step.table != PRODUCT_LIST.key] or named
    then = [step for step in named if step.effective_date <= day] or named[:1]
    return then[-1].values["name"] if then else None


def _with_events(context: Context, entries: list[HistoryEntry]) -> list[LinkedEntry]:
    """Each step with the event that announced it. That may be from a document since corrected."""
    steps = [entry.step for entry in entries]
    ids = [step.product_id for step in steps if step.product_id]
    own = log.about(ids) if ids else col(EventRecord.name).in_([step.values.get("name") for step in steps])
    days = col(EventRecord.effective_date).in_([step.effective_date for step in steps])
    with context.database.read() as session:
        found = list(log.matching(session, own, days, log.SHOWN, log.STANDING)) if steps else []
    return [
        LinkedEntry(entry, next((one.event.id for one in found if _tells(one.event, entry)), None))
        for entry in entries
    ]


def _tells(event: Event, entry: HistoryEntry) -> bool:
    data, step = event.data, entry.step
    same = (data.table, data.product_id, data.effective_date) == (
        step.table,
        step.product_id,
        step.effective_date,
    )
    kind = "product.observed" if step.action == "baseline" else f"product.{step.action}"
    shares_a_field = not step.changes or not step.changes.keys().isdisjoint(data.changes)
    return same and event.type == kind and shares_a_field


def _has_clauses(context: Context, product_id: str) -> bool:
    where = search.conditions(context.database, Search(products=[product_id], types=["clause.changed"]))
    with context.database.read() as session:
        return bool(search.newest_first(session, where, 1))


def _unlisted(context: Context, query: ListQuery, day: date, listed: set[str | None]) -> list[Event]:
    """Products that match, but are removed or still to come on that day."""
    tables = [query.table] if query.table else []
    wanted = Search(query.q, tables=tables, types=["product.added", "product.removed"], standing_only=True)
    where = search.conditions(context.database, wanted)
    with context.database.read() as session:
        events = [one.event for one in search.newest_first(session, where, _MENTIONS)]
    return [
        event
        for event in events
        if event.data.product_id not in listed
        and (event.type == "product.added") == (event.data.effective_date > day)
    ]
