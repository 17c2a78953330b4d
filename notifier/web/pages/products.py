"""Finding a product, and its page."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from pydantic import Field
from sqlmodel import or_

from notifier.context import Context
from notifier.errors import NotFoundError
from notifier.specs.record.model import Record
from notifier.store import events as log
from notifier.store import search
from notifier.store.search import Search, Shown
from notifier.use_cases import catalogue, products
from notifier.web.app_state import TheState
from notifier.web.directory import ProductSearch
from notifier.web.id_periods import Period, periods
from notifier.web.inputs import LARGEST_ID, Day, PageQuery, TableKey
from notifier.web.rendering import page

router = APIRouter(prefix="/products")

_PAGE = 100
_STEPS = 20
_MENTIONS = 10
_LONGEST_SEARCH = 200
_OTHER_TYPES = [
    *("clause.changed", "review.needed", "event.retracted"),
    *("corporate_action.published", "corporate_action.updated"),
]


class ListQuery(PageQuery):
    q: str = Field(default="", max_length=_LONGEST_SEARCH)
    table: TableKey | None = None
    as_of: Day | None = None
    start: int = Field(default=0, ge=0, le=LARGEST_ID)


class ProductQuery(PageQuery):
    as_of: Day | None = None
    all: bool = False


@router.get("")
def list_products(state: TheState, request: Request, query: Annotated[ListQuery, Query()]) -> Response:
    wanted = query.q.strip().upper()
    asked = ProductSearch(query.as_of or state.context.today(), query.table, query.q)
    found = state.directory.page(asked, query.start, _PAGE)
    return page(
        request,
        "products.html",
        query=query,
        day=asked.day,
        records=found.records,
        total=found.total,
        size=_PAGE,
        unlisted=found.unlisted,
        in_clauses=bool(wanted)
        and not found.total
        and not found.unlisted
        and _has_clauses(state.context, wanted),
    )


@router.get("/{product:path}")
def product(
    state: TheState, request: Request, product: str, query: Annotated[ProductQuery, Query()]
) -> Response:
    context, today = state.context, state.context.today()
    day = query.as_of or today
    dossier = catalogue.dossier(context, product, day)
    if len(dossier.records) > 1:  # A share has several products.
        return list_products(state, request, ListQuery(q=product[:_LONGEST_SEARCH], as_of=query.as_of))
    record, entries = next(iter(dossier.records), None), dossier.history
    product_id = record.product_id if record and record.product_id else product
    ids = periods(product_id, dossier)
    mentions = _mentions(context, ids)
    if not record and not entries and not mentions:
        raise NotFoundError(products.unknown_text(product))

    past = [entry for entry in reversed(entries) if entry.step.effective_date <= max(day, today)]
    return page(
        request,
        "product.html",
        product=product_id.upper(),
        record=record,
        documents=products.documents(context, _ingestions(record)) if record else {},
        ids=ids,
        other_holders=dossier.other_holders.get(product.upper(), []),
        day=day,
        timeline=past if query.all else past[:_STEPS],
        steps=len(past),
        mentions=mentions,
    )


def _ingestions(record: Record) -> list[int]:
    evidence = [*(term.evidence for term in record.terms.values()), *(one.evidence for one in record.pending)]
    return [source.ingestion for source in evidence]


def _mentions(context: Context, ids: list[Period]) -> list[Shown]:
    """The newest clauses, reviews and corporate actions that name the product while the ID is its own."""
    where = search.conditions(context.database, Search(types=_OTHER_TYPES))
    where += [log.about(period.product_id for period in ids), or_(*(period.events for period in ids))]
    with context.database.read() as session:
        return search.newest_first(session, where, _MENTIONS)


def _has_clauses(context: Context, product_id: str) -> bool:
    where = search.conditions(context.database, Search(products=[product_id], types=["clause.changed"]))
    with context.database.read() as session:
        return bool(search.newest_first(session, where, 1))
