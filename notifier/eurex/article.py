"""The template that circulars and corporate actions share: date, title, text and attachments."""

import copy
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from bs4 import BeautifulSoup, Tag

from notifier.eurex.links import Download, download_of
from notifier.eurex.markup import parse, text_of, tidy

_BLOCKS = ("p", "li", "ul", "ol", "br", "tr", "div", "pre", "h1", "h2", "h3", "h4", "h5")
_BREAK = "\u2029"


@dataclass(frozen=True)
class Article:
    title: str
    printed_day: str
    teaser: str
    bodies: Sequence[Tag]
    tables: Sequence[Tag]
    """Those that stand apart from the text."""
    attachments: list[Download]


def read_article(html: bytes, url: str) -> Article:
    page = parse(html)
    return Article(
        title=text_of(page.select_one("h1.dbx-article-header__heading")),
        printed_day=text_of(page.select_one(".dbx-tagline-date__topline span")),
        teaser=text_of(page.select_one(".dbx-article-header__teaser-text")),
        bodies=page.select("div.dbx-container.dbx-richtext"),
        tables=[
            table
            for table in page.select(".dataTable")
            if not table.find_parent(class_=("dbx-richtext", "dataTable"))
        ],
        attachments=_attachments(page, url) or _stray_attachments(page, url),
    )


def lines_of(body: Tag) -> list[str]:
    """The lines of a text. Only blocks break it: bold and underlined stretches end in mid-sentence."""
    body = copy.copy(body)
    for text in [text for block in body.select("pre") for text in block.strings]:
        text.replace_with(text.replace("\n", _BREAK))
    for block in body.find_all(_BLOCKS):
        block.insert_before(_BREAK)
        block.insert_after(_BREAK)
    for cell in body.find_all(("td", "th")):
        cell.insert_after(" ")
    return [line for line in map(tidy, body.get_text().split(_BREAK)) if line]


def _attachments(page: BeautifulSoup, url: str) -> list[Download]:
    return _downloads(page.select("aside.dbx-linklist a.dbx-linklist__link"), url)


def _stray_attachments(page: BeautifulSoup, url: str) -> list[Download]:
    """The attachments of a page whose list of them is renamed or moved, and must not pass for empty.

    Not every link will do: the text and the menus also lead to older documents and to whole rule books.
    """
    links = page.select("a[href*='/resource/blob/'], a[href*='.pdf' i], a[href*='.zip' i]")
    in_article = (link for link in links if not link.find_parent(("header", "footer", "nav")))
    return _downloads((link for link in in_article if link.find_parent("aside") or _is_attached(link)), url)


def _is_attached(link: Tag) -> bool:
    return re.search("attach|linklist", str(link), re.IGNORECASE) is not None


def _downloads(links: Iterable[Tag], url: str) -> list[Download]:
    """Each file once. Should two files share a blob ID, their names keep them apart."""
    files = {(file.blob, file.name): file for link in links if (file := download_of(link, url))}
    sharing = Counter(blob for blob, _ in files)
    return [
        replace(file, blob=f"{blob}/{name}") if sharing[blob] > 1 else file
        for (blob, name), file in files.items()
    ]
