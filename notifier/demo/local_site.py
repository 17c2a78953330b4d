"""A stand-in for eurex.com: the paged listing, circulars, the rules pages and their files."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from notifier.demo import pages
from notifier.demo.pages import Action, DemoCircular, File
from notifier.demo.server import Reply, Request
from notifier.eurex.corporate_actions.listing import NOTICES_PATH, NOTICES_SEARCH_PATH
from notifier.eurex.robots import ROBOTS_PATH
from notifier.eurex.website import LANDING_PATH, PRODUCTS_PATH, RULES_PATH, USUAL_SEARCH_PATH

SPECIFICATIONS_PATH = f"{RULES_PATH}/03.-Contract-Specifications-1000"


@dataclass
class LocalSite:
    notices: list[DemoCircular] = field(default_factory=list)
    """Newest first."""
    editions: list[File] = field(default_factory=list)
    history: list[File] = field(default_factory=list)
    product_list: File | None = None
    actions: list[Action] | None = None
    """None if the site has no such list."""
    search_path: str = USUAL_SEARCH_PATH
    robots: str = "User-agent: *\nAllow: /\n"

    def answer(self, request: Request) -> Reply:
        content = self._content(request)
        if content is None:
            return Reply(404, b"Not found")
        kind = "text/html; charset=utf-8" if isinstance(content, str) else "application/octet-stream"
        body = content.encode() if isinstance(content, str) else content
        etag = f'"{hashlib.sha256(body).hexdigest()[:16]}"'
        if request.headers.get("if-none-match") == etag:
            return Reply(304, headers={"ETag": etag})
        kind = "application/pdf" if body.startswith(b"%PDF") else kind
        return Reply(200, body, {"Content-Type": kind, "ETag": etag})

    def _content(self, request: Request) -> str | bytes | None:
        path = request.path
        if path in (LANDING_PATH, self.search_path):
            return self._listing(request.query)
        if path == ROBOTS_PATH:
            return self.robots.encode()
        if path == RULES_PATH:
            return pages.rules_index(SPECIFICATIONS_PATH)
        if path == SPECIFICATIONS_PATH:
            return pages.rules(self.editions, self.history)
        if self.product_list and path in (PRODUCTS_PATH, self.product_list.path):
            return (
                pages.product_search(self.product_list)
                if path == PRODUCTS_PATH
                else self.product_list.content
            )
        if self.actions is not None and path.startswith(NOTICES_PATH):
            return self._of_actions(self.actions, request)
        if notice := next((notice for notice in self.notices if notice.path == path), None):
            return pages.circular(notice)
        articles: list[DemoCircular | Action] = [*self.notices, *(self.actions or ())]
        attached = (file for article in articles for file in article.files)
        files = (*self.editions, *self.history, *attached)
        return next((file.content for file in files if path.startswith(f"/resource/blob/{file.blob}/")), None)

    def _listing(self, query: dict[str, str]) -> str:
        words = query.get("query", "").strip("*")
        first, last = _day(query.get("dateFrom"), date.min), _day(query.get("dateTo"), date.max)
        matching = [
            notice
            for notice in self.notices
            if words in notice.listed_title and first <= notice.released <= last
        ]
        return _paged(matching, query, self.search_path)

    def _of_actions(self, actions: list[Action], request: Request) -> str | None:
        if request.path == NOTICES_SEARCH_PATH:
            return _paged(actions, request.query, NOTICES_SEARCH_PATH)
        return next((pages.circular(one) for one in actions if request.path.endswith(f"-{one.id}")), None)


def _paged(matching: Sequence[DemoCircular | Action], query: dict[str, str], search_path: str) -> str:
    size = int(query.get("hitsPerPage", 10))
    end = size * (int(query.get("pageNum", 0)) + 1)
    return pages.listing(matching[end - size : end], len(matching), search_path, has_next=end < len(matching))


def _day(text: str | None, default: date) -> date:
    if text is None:
        return default
    month, day, year = map(int, text.split("/"))
    return date(year, month, day)
