"""Where a page's links lead, and which of them are files."""

import re
from dataclasses import dataclass
from urllib.parse import SplitResult, parse_qsl, quote, unquote, urljoin, urlsplit

from bs4 import Tag

from notifier.eurex.errors import LayoutError
from notifier.eurex.markup import parse, text_of, tidy
from notifier.specs.values import squash

_EXCHANGE_HOSTS = ("www.eurex.com", "eurex.com")
_BLOB = re.compile(r"/resource/blob/([^/]+)/")
_FILE_NAME = re.compile(r"\.(?!html?$|php$|aspx?$|jsp$)(?:[a-z][a-z\d]{1,3}|7z)$", re.IGNORECASE)
_WEB_PAGE = re.compile(r"^/?$|^/(?:[a-z]+-)?(?:en|de)(?:/|$)|\.html?$", re.IGNORECASE)
"""The group's sites keep their pages below /ex-en/, /ec-de/ and the like."""
_CALLED_A_FILE = re.compile(r"\battach|\banhang|\banlage\b|icon-download|\bpdf\b", re.IGNORECASE)
_NO_ADDRESS = "about:/"


@dataclass(frozen=True)
class Download:
    """A link to a file."""

    path: str
    """On the site itself. A file elsewhere has its whole address."""
    blob: str
    """The file's ID, else its path. The hash after an ID says nothing: the server ignores it."""
    title: str

    @property
    def name(self) -> str:
        return file_name(self.path)


def own_path(link: object, page_url: str) -> str | None:
    """Where a link leads on the site that the page came from. None if it leads elsewhere."""
    target = _target(link, page_url)
    return "/" + target.path.lstrip("/") if target and _is_own(target, page_url) else None


def download_of(link: Tag, page_url: str, title: str | None = None) -> Download | None:
    """The file that a link leads to, or None for a web page or a mailbox. In doubt it is a file."""
    target = _target(link.get("href"), page_url)
    if target is None or not target.netloc:
        return _without_address(link, title or text_of(link))
    path_on_site = own_path(link.get("href"), page_url)
    blob = _BLOB.search(target.path)
    if path_on_site and blob:
        return Download(path_on_site, blob[1], title or text_of(link))
    query = f"?{target.query}" if target.query else ""
    address = path_on_site or f"{target.scheme}://{target.netloc.rpartition('@')[2]}{target.path}"
    is_named = _FILE_NAME.search(file_name(address + query)) and target.path.strip("/")
    if not is_named and _WEB_PAGE.search(target.path) and not _is_called_a_file(link):
        return None
    # The query of a named file is a version or a signature. Otherwise it says which file is meant.
    identity = address if _FILE_NAME.search(target.path) else address + query
    return Download(address + query, identity, title or text_of(link))


def read_list_link(html: bytes, url: str) -> Download:
    """The link to the product list, from the page of the product search.

    The hash in its address changes. Should its name change too, the page's only CSV file is taken.
    """
    links = (download_of(link, url) for link in parse(html).select("a[href]"))
    files = {file.path: file for file in links if file and file.name.lower().endswith(".csv")}
    for file in files.values():
        if squash(file.name) == "productlistcsv" or len(files) == 1:
            return file
    raise LayoutError("it has no link to productlist.csv")


def file_name(path: str) -> str:
    """The name of the file at an address, from its path or else from its query."""
    address, _, query = path.partition("?")
    names = [unquote(address), *(value for _, value in parse_qsl(query))]
    named = next((name for name in names if _FILE_NAME.search(name)), names[0])
    return tidy(named.rstrip("/").rpartition("/")[2])


def has_address(path: str) -> bool:
    return not path.startswith(_NO_ADDRESS)


def _without_address(link: Tag, title: str) -> Download | None:
    """A stand-in for a file behind a script or a malformed link, which must be named though not fetched."""
    href = tidy(str(link.get("href") or ""))
    if not href or href.lower().startswith(("mailto:", "tel:")):
        return None
    if not _is_called_a_file(link) and not _FILE_NAME.search(href):
        return None
    path = f"{_NO_ADDRESS}{quote(title or href, safe='')}"
    return Download(path, path, title)


def _is_called_a_file(link: Tag) -> bool:
    return not str(link.get("href")).startswith("#") and bool(_CALLED_A_FILE.search(link.decode_contents()))


def _target(link: object, page_url: str) -> SplitResult | None:
    if not isinstance(link, str) or not link.strip():
        return None
    try:
        return urlsplit(urljoin(page_url, tidy(link)))
    except ValueError:
        return None


def _is_own(target: SplitResult, page_url: str) -> bool:
    """A mirror keeps the pages' absolute links to eurex.com, so those count as its own."""
    return target.netloc.lower() in (urlsplit(page_url).netloc.lower(), *_EXCHANGE_HOSTS)
