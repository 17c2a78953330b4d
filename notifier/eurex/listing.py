"""The pages of a listing: of circulars and newsflashes, or of corporate actions."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from urllib.parse import urlsplit

from bs4 import Tag

from notifier.eurex.errors import LayoutError
from notifier.eurex.links import own_path
from notifier.eurex.markup import parse, text_of
from notifier.eurex.numbers import Number
from notifier.specs.dates.spelling import only_date


@dataclass(frozen=True)
class Card:
    path: str
    title: str
    released: date

    @property
    def key(self) -> str:
        return key_of(self.path)

    @property
    def number(self) -> Number | None:
        return Number.at_start_of(self.title)

    @property
    def is_newsflash(self) -> bool:
        """Whether it says that it is one. A missing number alone could be a new way of writing them."""
        return self.number is None and "newsflash" in f"{self.title} {self.path}".lower()


@dataclass(frozen=True)
class ListingPage:
    cards: list[Card]
    total: int | None
    has_next: bool
    unread: int
    """Cards without a title or a date."""

    @property
    def flaw(self) -> str | None:
        """A sign of a changed layout that still left some cards readable."""
        if self.unread:
            return f"{self.unread} of its cards have no readable title or date"
        return "it has no result counter" if self.total is None else None


def key_of(address: str) -> str:
    """The ID that ends a card's address. The words before it change with the title."""
    match = re.search(r"-(\d{4,})/?$", address)
    return match[1] if match else urlsplit(address).path


def read_listing(html: bytes, url: str, undated: date | None = None) -> ListingPage:
    """The cards of one page. One without a date gets `undated`, or else counts as unread."""
    page = parse(html)
    counter = re.search(r"\d[\d,. ]*", text_of(page.select_one("h2.result-counter")))
    total = int(re.sub(r"\D", "", counter[0])) if counter else None
    links = [(link, own_path(link.get("href"), url)) for link in page.select("a.teasable-search-result-link")]
    read = [_card(link, path, undated) for link, path in links if path]
    cards = [card for card in read if card]
    if not cards and (links or total != 0):
        raise LayoutError(_without_cards(len(links), total))
    has_next = page.select_one("button.pagination-button-next") is not None
    return ListingPage(cards, total, has_next, len(read) - len(cards))


def page_through(
    first: ListingPage, following: Callable[[ListingPage, int, int], ListingPage | None], most: int
) -> Iterator[ListingPage]:
    """The pages of a listing, each fetched only when it is asked for.

    `following` fetches the next page, or gives None after the last. It gets the current page, the next
    one's number (the first has 0), and how many cards have been seen.
    """
    page: ListingPage | None = first
    seen: set[str] = set()
    for number in range(1, most):
        if page is None:
            return
        keys = {card.key for card in page.cards}
        if seen and keys <= seen:
            return  # The server ignores the page number.
        yield page
        seen |= keys
        page = following(page, number, len(seen)) if page.cards else None


def read_search_path(html: bytes, url: str) -> str:
    """The path of a landing page's search. The form in its header searches the whole site."""
    forms = parse(html).select("form.on-site-search-form")
    for form in sorted(forms, key=lambda form: "circular" not in str(form.get("action"))):
        if not form.find_parent("header") and (path := own_path(form.get("action"), url)):
            return path
    raise LayoutError("it has no search form")


def _card(link: Tag, path: str, undated: date | None) -> Card | None:
    title = text_of(link.select_one(".search-result-description"))
    released = only_date(text_of(link.select_one(".search-result-date"))) or undated
    return Card(path, title, released) if title and released else None


def _without_cards(links: int, total: int | None) -> str:
    if links:
        return "none of its cards has a readable link, title and date"
    if total is None:
        return "it has neither cards nor a result counter"
    return "it counts results and shows none"
