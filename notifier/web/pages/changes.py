"""The changes, by amendment."""

from typing import Annotated, Any

from fastapi import APIRouter, Path, Query, Request, Response
from pydantic import Field

from notifier.store import done_marks, search
from notifier.use_cases.status import status
from notifier.web import listing
from notifier.web.app_state import TheState
from notifier.web.directory import ProductSearch
from notifier.web.inputs import LARGEST_ID, EventFilter, Number, PageQuery
from notifier.web.rendering import page
from notifier.web.tiles import tiles

router = APIRouter()

_PRODUCTS = 6
_AMENDMENTS = 10
_EVENTS_OF_EACH = 15
_EVENTS_OF_ONE = 200


class ChangesQuery(EventFilter, PageQuery):
    model_config = PageQuery.model_config

    before: Number | None = None
    start: int = Field(default=0, ge=0, le=LARGEST_ID)

    def filters(self) -> dict[str, Any]:
        given = self.model_dump(exclude_defaults=True, exclude={"before", "start"})
        return given if self.handled is None else given | {"handled": str(self.handled).lower()}


@router.get("/")
def changes(state: TheState, request: Request, query: Annotated[ChangesQuery, Query()]) -> Response:
    context = state.context
    where = search.conditions(context.database, query.search())
    is_front_page = not query.filters() and not query.before
    with context.database.read() as session:
        listings, more = listing.overview(session, where, query.before, _AMENDMENTS, _EVENTS_OF_EACH)
        days = tiles(session, context.today()) if is_front_page else []
        to_take_back = done_marks.count_to_take_back(session) if is_front_page else 0
    return page(
        request,
        "changes.html",
        query=query,
        listings=listings,
        more=more,
        size=_EVENTS_OF_EACH,
        now=status(context, try_writing=False),
        products=state.directory.page(ProductSearch(context.today(), text=query.q), 0, _PRODUCTS)
        if query.q
        else None,
        tiles=days,
        to_take_back=to_take_back,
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
        part = slice(query.start, query.start + _EVENTS_OF_ONE)
        fold = list(query.type) != ["product.observed"]
        listed = listing.of_ingestion(session, number, where, part, fold_first_seen=fold)
        progress = done_marks.progress(session, search.of_ingestion(session, number), *where)
    return page(
        request, "amendment.html", query=query, listing=listed, size=_EVENTS_OF_ONE, progress=progress
    )
