"""What the readers of all pages share."""

import re

from bs4 import BeautifulSoup, Tag

from notifier.eurex.errors import Missing

_INVISIBLE = re.compile(r"[\x00-\x08\x0e-\x1b\x7f\u00ad\u200b-\u200d\ufeff]")


def parse(html: bytes) -> BeautifulSoup:
    """The page as a tree. Raises `Missing` for the site's error page.

    With lxml: the rules index nests anchors, which html5lib would mend by doubling the cards.
    """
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
