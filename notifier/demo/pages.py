"""Pages with the classes that eurex.com uses."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from html import escape

from notifier.eurex.corporate_actions.listing import NOTICES_PATH
from notifier.eurex.website import LANDING_PATH
from notifier.specs.dates.spelling import SHORT_MONTHS


@dataclass
class File:
    blob: int
    name: str
    content: bytes
    title: str = "Attachment"
    listed: date = date.min
    """On the rules page."""

    @property
    def path(self) -> str:
        return f"/resource/blob/{self.blob}/{hashlib.sha256(self.content).hexdigest()[:32]}/data/{self.name}"


@dataclass
class DemoCircular:
    """A circular, or without a number a newsflash."""

    id: int
    number: str | None
    title: str
    released: date
    html: str = "<p>No action is required.</p>"
    files: list[File] = field(default_factory=list)

    @property
    def path(self) -> str:
        return f"{LANDING_PATH}/{'circular' if self.number else 'Newsflash'}-{self.id}"

    @property
    def listed_title(self) -> str:
        return f"{self.number}: {self.title}" if self.number else self.title


@dataclass
class Action:
    """A corporate-action notice. It is edited in place, and its address follows its title."""

    id: int
    title: str
    released: date | str
    """The effective date, or what is printed in its place."""
    html: str
    files: list[File] = field(default_factory=list)
    number = None

    @property
    def path(self) -> str:
        return f"{NOTICES_PATH}/{re.sub(r'[^A-Za-z0-9.]+', '-', self.title)}-{self.id}"

    @property
    def listed_title(self) -> str:
        return self.title


def listing(notices: Sequence[DemoCircular | Action], total: int, search_path: str, *, has_next: bool) -> str:
    cards = "".join(
        _card(notice.path, f"Release date: {_day(notice.released)}", notice.listed_title)
        for notice in notices
    )
    next_button = (
        '<button class="pagination-element pagination-button-next">Next</button>' if has_next else ""
    )
    return _page(
        f'<form class="on-site-search-form" action="{search_path}"><input name="query"></form>'
        f'<h2 class="result-counter">{total:,} Results</h2>{cards}{next_button}'
    )


def circular(notice: DemoCircular | Action) -> str:
    links = "".join(
        f'<li><a class="dbx-link dbx-linklist__link" href="{file.path}">{escape(file.title)}</a></li>'
        for file in notice.files
    )
    teaser = f'<div class="dbx-article-header__teaser-text">Eurex Circular {notice.number}</div>'
    link_list = f'<aside class="dbx-linklist"><ul>{links}</ul></aside>'
    return _page(
        f'<div class="dbx-tagline-date__topline"><span>{_day(notice.released)}</span></div>'
        f'<h1 class="dbx-article-header__heading">{escape(notice.title)}</h1>'
        + (teaser if notice.number else "")
        + f'<div class="dbx-container dbx-richtext">{notice.html}</div>'
        + (link_list if links else "")
    )


def rules_index(path: str) -> str:
    return _page(_card(path, "", "03. Contract Specifications"))


def rules(editions: Sequence[File], history: Sequence[File]) -> str:
    return _page("".join([*map(_entry, editions), "<h2>Amendment history</h2>", *map(_entry, history)]))


def product_search(product_list: File) -> str:
    return _page(f'<h1>Product search</h1><a href="{product_list.path}">Download the product list</a>')


def _card(path: str, dated: str, title: str) -> str:
    return (
        f'<a class="teasable-search-result-link" href="{path}"><p class="search-result-date">{dated}</p>'
        f'<h1 class="search-result-description">{escape(title)}</h1></a>'
    )


def _entry(file: File) -> str:
    return (
        f'<div class="dbx-search-result"><p class="dbx-search-result__date">{_day(file.listed)}</p>'
        f'<h3 class="dbx-search-result__title">{escape(file.title)}</h3>'
        f'<a class="dbx-search-result__download" href="{file.path}">Download</a></div>'
    )


def _day(day: date | str) -> str:
    return day if isinstance(day, str) else f"{SHORT_MONTHS[day.month - 1]} {day.day:02}, {day.year}"


def _page(body: str) -> str:
    head = '<meta charset="UTF-8"><title>A local stand-in for the Eurex site</title>'
    return f'<!DOCTYPE html><html lang="en"><head>{head}</head><body>{body}</body></html>'
