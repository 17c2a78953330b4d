"""The rules index, and the page of the Contract Specifications that it links to."""

import re
from dataclasses import dataclass
from datetime import date

from bs4 import Tag

from notifier.eurex.errors import LayoutError
from notifier.eurex.links import Download, download_of, own_path
from notifier.eurex.markup import parse, text_of
from notifier.specs.dates.spelling import only_date

_BOOK = re.compile(r"(?:\d+\.? ?)?Contract Specifications\b", re.IGNORECASE)
_HEADINGS = ("h1", "h2", "h3", "h4")
_MOST_EDITIONS = 2
"""The main text and the Annexes."""


@dataclass(frozen=True)
class RulesEntry:
    file: Download
    listed: date


@dataclass(frozen=True)
class RulesPage:
    editions: list[RulesEntry]
    history: list[RulesEntry]

    @property
    def annexes(self) -> list[RulesEntry]:
        """The consolidated Annexes. If no edition is named so, all are read and their content decides."""
        named = [
            entry for entry in self.editions if "annex" in f"{entry.file.name} {entry.file.title}".lower()
        ]
        return named or self.editions

    @property
    def annexes_date(self) -> date:
        return _day_of(self.annexes)

    @property
    def main_text(self) -> list[RulesEntry]:
        return [entry for entry in self.editions if entry not in self.annexes]

    @property
    def editions_date(self) -> date:
        return _day_of(self.editions)


def _day_of(editions: list[RulesEntry]) -> date:
    """The day up to which they all hold every amendment. Link and file name can differ."""
    return min(
        filter(None, (day for entry in editions for day in (entry.listed, only_date(entry.file.name))))
    )


def read_rules_index(html: bytes, url: str) -> str:
    """The path of the Contract Specifications' page, which changes now and then."""
    for link in parse(html).select("a.teasable-search-result-link"):
        path = own_path(link.get("href"), url)
        if path and _BOOK.match(text_of(link.select_one(".search-result-description"))):
            return path
    raise LayoutError("it has no link to the Contract Specifications")


def read_rules_page(html: bytes, url: str) -> RulesPage:
    editions: list[RulesEntry] = []
    history: list[RulesEntry] = []
    section = editions
    for tag in parse(html).select(", ".join(("div.dbx-search-result", *_HEADINGS))):
        if tag.name not in _HEADINGS:
            section += _entries(tag, url)
        elif text_of(tag).lower().startswith("amendment history"):
            section = history
    if not editions:
        raise LayoutError("it lists no current edition")
    if section is editions and len(editions) > _MOST_EDITIONS:
        raise LayoutError('it has no heading "Amendment history"')
    return RulesPage(editions, history)


def _entries(tag: Tag, url: str) -> list[RulesEntry]:
    title = text_of(tag.select_one(".dbx-search-result__title"))
    links = tag.select("a.dbx-search-result__download") or tag.select(
        "a[href*='/resource/blob/'], a[href*='.pdf']"
    )
    files = [file for link in links if (file := download_of(link, url, title))]
    if not files:
        return []
    listed = only_date(text_of(tag.select_one(".dbx-search-result__date"))) or only_date(files[0].name)
    if listed is None:
        raise LayoutError(f"the entry {files[0].name} has no date")
    return [RulesEntry(file, listed) for file in files]
