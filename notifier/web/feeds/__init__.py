"""The calendar and the Atom feed. The secret in the address stands in for a token."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from notifier.delivery.filters import Filter
from notifier.errors import NotFoundError
from notifier.store import access
from notifier.web.app_state import AppState, TheState
from notifier.web.feeds.atom import atom
from notifier.web.feeds.calendar import calendar
from notifier.web.feeds.contents import FeedRequest
from notifier.web.inputs import EventFilter, PageQuery

router = APIRouter(prefix="/feeds/{secret}")


class FeedQuery(EventFilter, PageQuery):
    # Calendars and readers add parameters of their own, to get past caches.
    model_config = PageQuery.model_config


Narrowing = Annotated[FeedQuery, Query()]


@router.get("/calendar.ics")
def get_calendar(state: TheState, request: Request, secret: str, query: Narrowing) -> Response:
    return Response(calendar(_feed(state, request, secret, query)), media_type="text/calendar")


@router.get("/changes.atom")
def get_atom(state: TheState, request: Request, secret: str, query: Narrowing) -> Response:
    return Response(atom(_feed(state, request, secret, query)), media_type="application/atom+xml")


def _feed(state: AppState, request: Request, secret: str, query: EventFilter) -> FeedRequest:
    with state.context.database.read() as session:
        link = access.find(session, access.FEEDS, secret)
    if link is None:
        raise NotFoundError("This feed link is wrong or revoked.")
    root, asked = state.root_url(request), request.scope["query_string"].decode("latin-1")
    own_url = root + request.scope["path"] + (f"?{asked}" if asked else "")
    return FeedRequest(state.context, link, Filter(**link.filter), query.search(), root, own_url)
