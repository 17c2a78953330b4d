"""The doctor's visit to the site, with the client and the readers that a poll uses."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from urllib.parse import urlsplit

from notifier.errors import NotifierError
from notifier.eurex.archives import unpack
from notifier.eurex.client import Validators
from notifier.eurex.errors import Disallowed, LayoutError, Missing, Oversized, Refused, SiteError, Unreachable
from notifier.eurex.formats import is_archive, may_hold_changes, refuse_error_page
from notifier.eurex.links import Download, has_address
from notifier.eurex.website import Site
from notifier.reading.isolation import Reader
from notifier.sources.findings import Finding, sentence
from notifier.sources.verdicts import REPORT_IT
from notifier.specs.document import Document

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
    site: Site
    progress: Callable[[str], None]
    files: dict[str, bytes]
    """What was downloaded, by path, for a bug report."""
    reader: Reader
    reachable: bool = True

    def download(self, file: Download) -> bytes:
        self.progress(f"Reading {file.name}")
        fetched = self.site.download(file.path, Validators())
        assert fetched is not None
        self.files[file.path] = fetched.body
        return fetched.body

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
    advice = next((advice for kind, advice in _ADVICE if isinstance(error, kind)), REPORT_IT)
    return Finding(check, "failed", sentence(error), advice)
