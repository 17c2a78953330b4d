"""The list of notices. Its order is not known, so a new one need not be on top."""

import re
from collections.abc import Iterator
from datetime import date
from functools import partial

from notifier.eurex.errors import LayoutError, Missing
from notifier.eurex.listing import Card, ListingPage, page_through, read_listing, read_search_path
from notifier.eurex.website import PAGE_SIZE, ListingSearch, Site

NOTICES_PATH = "/ex-en/rules-regs/corporate-actions/corporate-action-information"
NOTICES_SEARCH_PATH = f"{NOTICES_PATH}/3656!search"
NO_DATE = date.max
"""That of a card that says "to be announced"."""
_MOST_PAGES = 400
_OF_A_NOTICE = re.compile("corporate-action|kapitalmassnahme", re.IGNORECASE)


def pages_of_notices(site: Site) -> Iterator[ListingPage]:
    """The pages of the list, each fetched only when it is asked for."""
    path, first = _first_page(site)
    if first.cards and not any(_OF_A_NOTICE.search(card.path) for card in first.cards):
        raise Missing("the list there is of something else")

    def following(page: ListingPage, number: int, cards_seen: int) -> ListingPage | None:
        counter_shows_more = PAGE_SIZE <= cards_seen < (page.total or 0)
        if not page.has_next and not counter_shows_more:
            return None
        try:
            return _page(site, path, number)
        except Missing as error:  # That is a failure: the source itself exists.
            raise LayoutError(f"page {number + 1} of its list is missing: {error}") from None

    yield from page_through(first, following, _MOST_PAGES)


def number_of(card: Card) -> str:
    """It ends the address, and stays when title and slug change."""
    match = re.search(r"-(\d+)/?(?:[?#].*)?$", card.path)
    return match[1] if match else card.key


def _first_page(site: Site) -> tuple[str, ListingPage]:
    try:
        return NOTICES_SEARCH_PATH, _page(site, NOTICES_SEARCH_PATH, 0)
    except Missing as missing:
        try:
            moved = site.read(NOTICES_PATH, read_search_path)
        except LayoutError:
            raise missing from None
        return moved, _page(site, moved, 0)


def _page(site: Site, path: str, number: int) -> ListingPage:
    return site.read(f"{path}?{ListingSearch('').query(number)}", partial(read_listing, undated=NO_DATE))
