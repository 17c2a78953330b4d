"""The calendar and the Atom feed. The secret in the address stands in for a token."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from notifier.delivery.filters import Filter
from notifier.errors import NotFoundError
from notifier.store import access
from notifier.web.feeds.atom import atom
from notifier.web.feeds.calendar import calendar
from notifier.web.feeds.contents import Feed
from notifier.web.inputs import EventFilter
from notifier.web.site import Site, TheSite

router = APIRouter(prefix="/feeds/{secret}")
Narrowing = Annotated[EventFilter, Query()]


@router.get("/calendar.ics")
def get_calendar(site: TheSite, request: Request, secret: str, query: Narrowing) -> Response:
    return Response(calendar(_feed(site, request, secret, query)), media_type="text/calendar")


@router.get("/changes.atom")
def get_atom(site: TheSite, request: Request, secret: str, query: Narrowing) -> Response:
    return Response(atom(_feed(site, request, secret, query)), media_type="application/atom+xml")


def _feed(site: Site, request: Request, secret: str, query: EventFilter) -> Feed:
    with site.context.database.read() as session:
        link = access.find(session, access.FEEDS, secret)
    if link is None:
        raise NotFoundError("This feed link is wrong or revoked.")
    return Feed(site.context, link, Filter(**link.filter), query.search(), site.root_url(request))
