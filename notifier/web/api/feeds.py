"""Revocable links to the calendar and the Atom feed."""

from datetime import datetime

from fastapi import APIRouter, Request

from notifier.delivery.filters import Filter
from notifier.store import access
from notifier.web.addresses import feed_urls
from notifier.web.api.paging import Answer
from notifier.web.inputs import Body, Text
from notifier.web.site import TheSite

router = APIRouter(prefix="/feeds", tags=["feeds"])


class NewFeed(Body):
    name: Text
    filter: Filter = Filter()


class Feed(Answer):
    id: str
    name: str
    filter: Filter
    created_at: datetime


class CreatedFeed(Feed):
    calendar_url: str
    atom_url: str


class Feeds(Answer):
    feeds: list[Feed]


@router.get("")
def list_feeds(site: TheSite) -> Feeds:
    with site.context.database.read() as session:
        return Feeds(feeds=[Feed(**link.model_dump()) for link in access.live(session, access.FEEDS)])


@router.post("", status_code=201)
def add_feed(site: TheSite, request: Request, new: NewFeed) -> CreatedFeed:
    """The two addresses need no token, and are shown only in this answer."""

    with site.context.database.write() as session:
        link, secret = access.create(session, "feed", new.name, site.context.clock(), new.filter.stored())
    return CreatedFeed.model_validate(link.model_dump() | feed_urls(site.root_url(request), secret))


@router.delete("/{feed_id}", status_code=204)
def revoke_feed(site: TheSite, feed_id: str) -> None:
    with site.context.database.write() as session:
        access.revoke(session, access.FEEDS, feed_id, site.context.clock())
