"""The site as the rest of the program uses it: pages read and files downloaded."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from typing import TypeVar
from urllib.parse import quote, urlencode, urlsplit

from notifier.clock import Clock
from notifier.eurex.charset import as_utf8
from notifier.eurex.circular import Circular, read_circular
from notifier.eurex.client import Fetched, PoliteClient, Validators, origin_of
from notifier.eurex.errors import Disallowed, LayoutError, Missing, Refused, SiteError, Unreachable
from notifier.eurex.links import Download, read_list_link
from notifier.eurex.listing import ListingPage, page_through, read_listing, read_search_path
from notifier.eurex.memory import Copy, Memory
from notifier.eurex.requester import Requester
from notifier.eurex.rulebook_pages import RulesPage, read_rules_index, read_rules_page
from notifier.settings.eurex import EurexSettings

LANDING_PATH = "/ex-en/find/circulars"
USUAL_SEARCH_PATH = f"{LANDING_PATH}/1720!search"
RULES_PATH = "/ex-en/rules-regs/eurex-rules-regulations"
PRODUCTS_PATH = "/ex-en/markets/productSearch"
PAGE_SIZE = 50
_MOST_PAGES = 200

T = TypeVar("T")


@dataclass(frozen=True)
class ListingSearch:
    words: str = "*"
    released: tuple[date, date] | None = None

    def query(self, page: int) -> str:
        fields = {"query": self.words, "pageNum": page, "hitsPerPage": PAGE_SIZE, "sort": "sDate desc"}
        if self.released:  # An ISO date would silently find nothing.
            fields["dateFrom"], fields["dateTo"] = (f"{day:%m/%d}/{day.year:04}" for day in self.released)
        return urlencode(fields, safe="*", quote_via=quote)


class Site:
    def __init__(self, settings: EurexSettings, client: PoliteClient, memory: Memory, clock: Clock) -> None:
        self._settings = settings
        self._requester = Requester(settings, client, memory, clock)
        self.download_bytes = settings.download_bytes
        self._memory = memory
        self._clock = clock

    def url(self, path: str) -> str:
        """The whole address. Links on a mirror below a path may or may not hold that path already."""
        base = self._settings.base_url
        return base + path.removeprefix(urlsplit(base).path) if path.startswith("/") else path

    def listing(self, search: ListingSearch) -> Iterator[ListingPage]:
        """The circulars that a search finds, page after page and newest first."""

        def following(page: ListingPage, number: int, _: int) -> ListingPage | None:
            if not page.has_next and len(page.cards) < PAGE_SIZE:
                return None
            try:
                return self._search(str(self._memory.search_path), search, number)
            except (LayoutError, Missing):
                if page.has_next:
                    raise
                return None  # The last page happened to be full.

        yield from page_through(self._first_page(search), following, _MOST_PAGES)

    def circular(self, path: str) -> Circular:
        return self.read(path, read_circular)

    def rules(self) -> RulesPage:
        return self.read(self.read(RULES_PATH, read_rules_index), read_rules_page)

    def product_list_link(self) -> Download:
        return self.read(PRODUCTS_PATH, read_list_link)

    def read(self, path: str, reader: Callable[[bytes, str], T], *, vital: bool = False) -> T:
        """What `reader` makes of a page, given in UTF-8 and with its address.

        `vital` is for the list of circulars: while that is closed, the whole site is.
        """
        url = self.url(path)
        try:
            return self._conditionally(url, reader, vital)
        except LayoutError as error:
            raise LayoutError(f"the layout of {url.partition('?')[0]} has changed: {error}") from None

    def may_download(self, path: str) -> bool:
        return self._requester.may_download(self.url(path))

    def download(self, path: str, known: Validators) -> Fetched | None:
        """The file, or None if it has not changed since `known`."""
        if not self.may_download(path):
            raise Refused(f"{origin_of(path)} is not among eurex.attachment_hosts")
        return self._requester.file(self.url(path), known)

    def fetch(self, path: str) -> bytes:
        """The file, whether or not it has changed."""
        fetched = self.download(path, Validators())
        assert fetched is not None  # Without validators, "not modified" is an error.
        return fetched.body

    def _first_page(self, search: ListingSearch) -> ListingPage:
        """Of a search. The search's path is kept between polls, and is looked up again if it fails."""
        kept = self._memory.search_path
        path = kept or self._find_search_path() or USUAL_SEARCH_PATH
        try:
            page = self._search(path, search, 0)
        except Disallowed:
            # It shows the newest circulars without a search. Any beyond them are noticed as a gap.
            landing = self.read(LANDING_PATH, read_listing, vital=True)
            page = replace(landing, cards=landing.cards[: PAGE_SIZE - 1], has_next=False)
        except (Missing, LayoutError):
            moved = kept and self._find_search_path()
            if not moved or moved == kept:
                raise
            path, page = moved, self._search(moved, search, 0)
        self._memory.search_path = path
        return page

    def _find_search_path(self) -> str | None:
        try:
            return self.read(LANDING_PATH, read_search_path, vital=True)
        except Unreachable:
            raise
        except SiteError:
            return None

    def _search(self, path: str, search: ListingSearch, page: int) -> ListingPage:
        return self.read(f"{path}?{search.query(page)}", read_listing, vital=True)

    def _conditionally(self, url: str, reader: Callable[[bytes, str], T], vital: bool) -> T:
        """What `reader` makes of the page, or of the kept copy if the site says that it is unchanged."""
        copy = self._memory.recall(url)
        fetched = self._requester.page(url, copy.validators if copy else Validators(), vital=vital)
        if fetched is None:
            assert copy is not None
            with suppress(SiteError):
                return reader(copy.body, url)
            fetched = self._requester.page(url, Validators(), vital=vital)
            assert fetched is not None
        body, known = as_utf8(fetched.body, fetched.content_type), Validators()
        try:
            page = reader(body, url)
            known = fetched.validators  # With those of an error page, a 304 would hide the real one.
        finally:
            self._memory.keep(url, Copy(body, known, self._clock()))
        return page
