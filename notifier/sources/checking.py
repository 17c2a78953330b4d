"""What `notifier doctor` gives a source to check itself with, and how it judges what is found."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Literal
from urllib.parse import urlsplit

from notifier.errors import NotifierError
from notifier.eurex.archives import unpack
from notifier.eurex.errors import Disallowed, LayoutError, Missing, Oversized, Refused, SiteError, Unreachable
from notifier.eurex.formats import is_archive, may_hold_changes, refuse_error_page
from notifier.eurex.links import Download, has_address
from notifier.eurex.website import Site
from notifier.reading.isolation import Reader
from notifier.specs.document import Document
from notifier.specs.tables import TABLES
from notifier.specs.values import shorten

REPORT_IT = "Run `notifier doctor --save DIR` and attach that folder to a bug report."
Status = Literal["ok", "note", "warning", "failed"]


@dataclass(frozen=True)
class TableCount:
    table: str
    read: int
    unclear: int
    """Of those read, the rows with a cell that is glued or damaged."""
    unread: int


@dataclass(frozen=True)
class Finding:
    """The result of one check."""

    check: str
    status: Status
    detail: str
    advice: str | None = None
    """What to do about it."""
    tables: tuple[TableCount, ...] = ()
    unread: tuple[str, ...] = ()
    """The first lines that could not be read."""


def sentence(error: Exception) -> str:
    """An error's message with a capital and a full stop. A name at its start stays as it is."""
    first, space, rest = str(error).rstrip(".").partition(" ")
    if first.isalpha() and first.islower():
        first = first.capitalize()
    return f"{first}{space}{rest}."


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


@dataclass
class Visit:
    """The doctor's visit to the site, with the client and the reader that a poll uses."""

    site: Site
    progress: Callable[[str], None]
    files: dict[str, bytes]
    """What was downloaded, by path, for a bug report."""
    reader: Reader
    reachable: bool = True
    """Once a source has had no answer at all, the others are not checked."""

    def download(self, file: Download) -> bytes:
        self.progress(f"Reading {file.name}")
        self.files[file.path] = self.site.fetch(file.path)
        return self.files[file.path]

    def documents(self, check: str, file: Download, verdict: _Judge) -> Iterator[Finding]:
        """One finding for the file, or for each document in it if it is an archive."""
        if not has_address(file.path):
            yield Finding(check, "warning", f"The link to {file.name} is no web address, and is not read.")
        elif not self.site.may_download(file.path):
            host = urlsplit(file.path).netloc
            advice = f"If you trust {host}, add it to eurex.attachment_hosts."
            yield Finding(check, "warning", f"{file.name} is on another host, and is not read.", advice)
        elif may_hold_changes(file.name):
            try:
                yield from self._judged(check, file, verdict)
            except NotifierError as error:
                yield replace(failure(check, error), detail=f"{file.name}: {_cause(file.name, error)}.")

    def _judged(self, check: str, file: Download, verdict: _Judge) -> Iterator[Finding]:
        data = self.download(file)
        refuse_error_page(file.name, data)
        if not is_archive(file.name, data):
            yield verdict(check, file.name, self.reader(data, file.name))
            return
        contents = unpack(data, self.site.download_bytes)
        for name, content in contents.documents.items():
            yield verdict(check, f"{name} in {file.name}", self.reader(content, name))
        if contents.unopened:
            detail = f"Part of {file.name} is not read: {contents.unopened_text()}."
            yield Finding(check, "warning", detail, "The service reports that for review.")


def _cause(name: str, error: NotifierError) -> str:
    return str(error).removeprefix(f"{name}: ").rstrip(".")


def failure(check: str, error: NotifierError) -> Finding:
    """The finding of a check that ended in an error, with the advice for its kind."""
    advice = next((advice for kind, advice in _ADVICE if isinstance(error, kind)), REPORT_IT)
    return Finding(check, "failed", sentence(error), advice)


_LINES_SHOWN = 5
_KINDS = {
    "amendment": "an amendment",
    "consolidated": "specs without marks",
    "other": "no part of the Contract Specifications",
}


def judge(check: str, name: str, document: Document) -> Finding:
    """The finding of a check that has read a document: what it is, and how much of it is unclear."""
    pages = "1 page" if document.pages == 1 else f"{document.pages} pages"
    detail = f"{name}: {_KINDS[document.kind]}, {pages}"
    if document.kind == "other":
        return Finding(check, "ok", f"{detail}.")
    detail += f", {len(document.rows)} rows"
    if document.kind == "amendment":
        detail += ", its marks lost" if document.marks_lost else f", {len(document.edits)} marked edits"
    unread = tuple(
        f"page {line.place.page}: {shorten(line.text or line.reason, 160)}" for line in document.unread
    )
    tables = _count(document)
    if not unread and not any(table.unclear for table in tables):
        return Finding(check, "ok", f"{detail}.", tables=tables)
    advice = f"The service reports what it cannot read for review. {REPORT_IT}"
    return Finding(check, "warning", f"{detail}, not all of it clear.", advice, tables, unread[:_LINES_SHOWN])


def _count(document: Document) -> tuple[TableCount, ...]:
    read = Counter(row.table for row in document.rows)
    unclear = Counter(row.table for row in document.rows if row.fused or row.unclear)
    unread = Counter(line.table or "unknown" for line in document.unread)
    return tuple(
        TableCount(table, read[table], unclear[table], unread[table])
        for table in (*TABLES, "unknown")
        if read[table] or unread[table]
    )
