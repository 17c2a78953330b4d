"""What the readers of all pages share."""

import re
from dataclasses import dataclass
from urllib.parse import unquote, urljoin, urlsplit

from bs4 import BeautifulSoup, Tag

from notifier.eurex.errors import Missing

_EXCHANGE_HOSTS = ("www.eurex.com", "eurex.com")
_BLOB = re.compile(r"/resource/blob/([^/]+)/")
_INVISIBLE = re.compile(r"[\x00-\x08\x0e-\x1b\x7f\u00ad\u200b-\u200d\ufeff]")


@dataclass(frozen=True)
class Download:
    """A link to one of the exchange's own files."""

    path: str
    blob: str
    """The file's ID. The hash after it in the path says nothing: the server ignores it."""
    title: str

    @property
    def name(self) -> str:
        return file_name(self.path)


def parse(html: bytes) -> BeautifulSoup:
    """With lxml: the rules index nests anchors, which html5lib would mend by doubling the cards."""
    # The added tag stops BeautifulSoup from warning about an answer that is no HTML.
    page = BeautifulSoup("<html>" + html.decode("utf-8-sig", "replace"), "lxml")
    heading = text_of(page.select_one("h1.dbx-article-header__heading"))
    if re.fullmatch(r"Error\W+Fehler|Error(?: \d{3})?", heading):
        raise Missing("the site sent its error page")
    return page


def text_of(tag: Tag | None) -> str:
    return tidy(tag.get_text()) if tag else ""


def tidy(text: str) -> str:
    return " ".join(_INVISIBLE.sub("", text).split())


def own_path(link: object, page_url: str) -> str | None:
    """Where a link leads on the site that the page came from. None if it leads elsewhere.

    A mirror keeps the pages' absolute links to eurex.com, so those count as its own.
    """
    if not isinstance(link, str) or not link.strip():
        return None
    try:
        target = urlsplit(urljoin(page_url, tidy(link)))
    except ValueError:
        return None
    if target.netloc.lower() not in (urlsplit(page_url).netloc.lower(), *_EXCHANGE_HOSTS):
        return None
    return "/" + target.path.lstrip("/")


def download_of(link: Tag, page_url: str, title: str | None = None) -> Download | None:
    path = own_path(link.get("href"), page_url)
    blob = _BLOB.search(path or "")
    return Download(path, blob[1], title or text_of(link)) if path and blob else None


def file_name(path: str) -> str:
    return tidy(unquote(path.rstrip("/").rpartition("/")[2]))
