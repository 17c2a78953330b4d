"""Checks of the site, with the client and the readers that a poll uses."""

import threading
from collections.abc import Callable, Iterator
from itertools import pairwise

from notifier.clock import system_clock
from notifier.doctor.documents import REPORT_IT, judge, judge_annexes
from notifier.doctor.findings import Finding, sentence
from notifier.doctor.pages import PassingMemory
from notifier.errors import NotifierError
from notifier.eurex.circular import Circular
from notifier.eurex.client import PoliteClient, Validators
from notifier.eurex.errors import Disallowed, LayoutError, Missing, Oversized, Refused, SiteError, Unreachable
from notifier.eurex.formats import is_document, may_be_a_document
from notifier.eurex.listing import Card, Listing
from notifier.eurex.markup import Download
from notifier.eurex.site import Search, Site
from notifier.reading.isolation import read_isolated
from notifier.settings import Settings
from notifier.specs.document import Document
from notifier.specs.wording import long_date, table_label

_Judge = Callable[[str, str, Document], Finding]
_ADVICE: tuple[tuple[type[Exception], str], ...] = (
    (
        Unreachable,
        "Check the network and eurex.base_url. Behind a corporate proxy set HTTPS_PROXY, and if it inspects "
        "TLS, set ca_bundle to its root certificate.",
    ),
    (Disallowed, "This program obeys robots.txt. Ask Eurex to allow it, or use `notifier ingest` on files."),
    (Oversized, "Raise eurex.download_megabytes."),
    (LayoutError, f"If a proxy answers with a log-in page, mend that. Otherwise: {REPORT_IT}"),
    (Missing, f"Check eurex.base_url. If it is right, the page has moved. {REPORT_IT}"),
    (Refused, "Check eurex.base_url, and whether a proxy or Eurex's firewall blocks this machine."),
    (SiteError, "Open the address in a browser, and try again later."),
)


def check_site(
    settings: Settings, memory: PassingMemory, progress: Callable[[str], None]
) -> Iterator[Finding]:
    with PoliteClient(settings.eurex, settings.ca_bundle, threading.Event()) as client:
        visit = _Visit(Site(settings.eurex, client, memory, system_clock), memory, progress)
        yield from visit.circulars()
        if visit.reachable:
            yield from visit.rules()


class _Visit:
    def __init__(self, site: Site, memory: PassingMemory, progress: Callable[[str], None]) -> None:
        self._site, self._memory, self._progress = site, memory, progress
        self.reachable = True

    def circulars(self) -> Iterator[Finding]:
        self._progress("Reading the list of circulars")
        try:
            listing = next(self._site.listing(Search()))
        except NotifierError as error:
            self.reachable = not isinstance(error, Unreachable)
            yield _failure("Listing", error)
            return
        yield _judge_listing(listing)
        if card := next((card for card in listing.cards if not card.is_newsflash), None):
            yield from self._circular(card)

    def rules(self) -> Iterator[Finding]:
        """The latest amendment is read too: the latest circular seldom has one."""
        self._progress("Reading the rules pages")
        try:
            page = self._site.rules()
        except NotifierError as error:
            yield _failure("Rules page", error)
            return
        detail = f"Annexes of {long_date(page.annexes_date)}; amendments in the history: {len(page.history)}."
        yield Finding("Rules page", "ok", detail)
        yield from (self._file("Annexes", entry.file, judge_annexes) for entry in page.annexes)
        if latest := max(page.history, key=lambda entry: entry.listed, default=None):
            yield self._file("Latest amendment", latest.file, judge)

    def _circular(self, card: Card) -> Iterator[Finding]:
        self._progress("Reading the latest circular")
        try:
            circular = self._site.circular(card.path)
        except NotifierError as error:
            yield _failure("Latest circular", error)
            return
        yield Finding("Latest circular", "ok", _describe(card, circular))
        documents = (file for file in circular.attachments if may_be_a_document(file.name))
        yield from (self._file("Attachment", file, judge) for file in documents)

    def _file(self, check: str, file: Download, verdict: _Judge) -> Finding:
        self._progress(f"Reading {file.name}")
        try:
            fetched = self._site.download(file.path, Validators())
            assert fetched is not None
            self._memory.files[file.path] = fetched.body
            is_document(file.name, fetched.body)
            return verdict(check, file.name, read_isolated(fetched.body, file.name))
        except SiteError as error:
            return _failure(check, type(error)(f"{file.name}: {error}"))
        except NotifierError as error:
            return _failure(check, error)


def _judge_listing(listing: Listing) -> Finding:
    if listing.flaw:
        return Finding("Listing", "failed", f"Its layout has changed: {listing.flaw}.", REPORT_IT)
    if not listing.cards:
        return Finding("Listing", "warning", "It has 0 results.", f"Compare it with a browser. {REPORT_IT}")
    newest = max(card.released for card in listing.cards)
    detail = f"{len(listing.cards)} of {listing.total:,} cards read, the newest of {long_date(newest)}."
    if any(upper.released < lower.released for upper, lower in pairwise(listing.cards)):
        return Finding("Listing", "warning", f"{detail} They are not sorted newest first.", REPORT_IT)
    return Finding("Listing", "ok", detail)


def _describe(card: Card, circular: Circular) -> str:
    parts = [f"{card.number or circular.number or circular.title} of {long_date(circular.released)}"]
    parts.append(f"attachments: {len(circular.attachments)}")
    if circular.says_it_amends:
        day = circular.announced_date
        parts.append("it amends the Contract Specifications" + (f" from {long_date(day)}" if day else ""))
    parts += (f"{table_label(one.table).lower()} {one.action}: {one.count}" for one in circular.announcements)
    return "; ".join(parts) + "."


def _failure(check: str, error: NotifierError) -> Finding:
    advice = next((advice for kind, advice in _ADVICE if isinstance(error, kind)), REPORT_IT)
    return Finding(check, "failed", sentence(error), advice)
