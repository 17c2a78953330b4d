"""Reads one notice with its attachments, and announces it if it has news."""

import hashlib
from contextlib import suppress
from datetime import timedelta

from notifier.errors import InputError
from notifier.eurex.corporate_actions.page import NoticePage, read_notice
from notifier.eurex.corporate_actions.results import factor_lines
from notifier.eurex.corporate_actions.titles import read_title
from notifier.eurex.errors import Disallowed, Missing, Oversized, SiteError
from notifier.eurex.formats import may_hold_changes, refuse_error_page
from notifier.eurex.links import Download
from notifier.ingest.corporate_actions import NoticeReading, ingest_notice
from notifier.sources.engine.caches import note_old_version
from notifier.sources.engine.retries import attempt
from notifier.sources.engine.run import PollRun, log
from notifier.specs.corporate_actions.notice import Notice
from notifier.specs.document import Document
from notifier.specs.hashes import digest
from notifier.specs.vocabulary.ids import isins_in_text
from notifier.store.models.corporate_actions import SiteNotice

_LONGER_THAN_A_CACHE = timedelta(hours=6)
_LONGEST_TEXT = 100_000
_READING_SECONDS = 120
_ONLY_THE_TITLE = (
    "Its page keeps failing to load, so only the title is known. Please open it on Eurex's site."
)


def take_notice(run: PollRun, row: SiteNotice) -> None:
    """Reads a notice and saves how that went. News whose page keeps failing is told from its card."""
    with attempt(run, row, f"The corporate action “{row.title}”"):
        try:
            page = run.site.read(row.path, read_notice)
        except Missing:
            if row.alert == "always" and row.due:
                raise
            log.info("The corporate action “%s” is no longer at its address.", row.title)
        else:
            _take(run, row, page)
        row.checked = run.context.clock()
    is_news = row.alert == "always" or row.listed >= run.context.today()
    if row.retry_after and row.notice is None and is_news:
        _take_card(run, row)


def _take_card(run: PollRun, row: SiteNotice) -> None:
    """Publishes what the title says: whom it concerns. The rest follows as an update."""
    company, measures = read_title(row.title)
    notice = Notice(title=row.title, company=company, measures=measures, day=None, printed_day="")
    reading = NoticeReading(notice, run.site.url(row.path), [], [], [_ONLY_THE_TITLE])
    run.result.events += ingest_notice(run.context, row, reading, digest([row.title]), silent=False)


def _take(run: PollRun, row: SiteNotice, page: NoticePage) -> None:
    """Publishes the notice if its page or an attachment has changed.

    An attachment that fails holds up no event. It is asked for again, and may then bring an update.
    """
    notice, now = page.notice, run.context.clock()
    version = digest([notice.title, notice.printed_day, page.lines, [file.path for file in page.attachments]])
    is_old_version = version in row.versions[:-1]
    if is_old_version and note_old_version(row, now) < _LONGER_THAN_A_CACHE:
        return
    row.outdated_since = None
    is_to_come = notice.last_day is not None and notice.last_day >= run.context.today()
    is_past = not is_to_come and (notice.day is not None or notice.has_outcome)
    silent = row.alert != "always" and not row.versions and is_past
    page_has_changed = row.versions[-1:] != [version]
    attachments_before = row.attachments
    failure = None
    if not silent and (page_has_changed or row.event):
        failure = _fetch_attachments(run, row, page)
    if page_has_changed or row.attachments != attachments_before:
        run.result.events += ingest_notice(run.context, row, _reading(run, row, page), version, silent=silent)
    if failure:
        raise failure


def _reading(run: PollRun, row: SiteNotice, page: NoticePage) -> NoticeReading:
    """What the page and its attachments say together."""
    texts = [attachment["text"] for attachment in row.attachments.values() if "text" in attachment]
    unread = [file.name for file in _documents(page) if "text" not in row.attachments.get(file.path, {})]
    isins = list(dict.fromkeys([*page.notice.isins, *isins_in_text(" ".join(texts))]))
    attached = [line for text in texts for line in text.splitlines()]
    # A factor in an attachment may be that of an example, so it is only quoted.
    quoted = [] if page.notice.result.r_factor else factor_lines(attached)
    notice = page.notice.model_copy(update={"isins": isins, "remarks": [*page.notice.remarks, *quoted]})
    return NoticeReading(notice, run.site.url(row.path), [*page.lines, *attached], unread)


def _documents(page: NoticePage) -> list[Download]:
    return [file for file in page.attachments if may_hold_changes(file.name)]


def _fetch_attachments(run: PollRun, row: SiteNotice, page: NoticePage) -> SiteError | None:
    """Brings the attachments' texts in the row up to date, and gives the last failure if any."""
    is_recheck = run.is_time_for_recheck(row.attachments_checked)
    failure = None
    kept = {
        file.path: row.attachments[file.path] for file in _documents(page) if file.path in row.attachments
    }
    for file in _documents(page):
        is_wanted = is_recheck or file.path not in kept
        if is_wanted and run.site.may_download(file.path):
            try:
                kept[file.path] = _read_attachment(run, file, kept.get(file.path, {}))
            except (Oversized, Disallowed):
                kept.setdefault(file.path, {})
            except SiteError as error:
                failure = SiteError(f"{file.name}: {error}")
    row.attachments = kept
    if is_recheck and not failure:
        row.attachments_checked = run.context.clock()
    return failure


def _read_attachment(run: PollRun, file: Download, known: dict[str, str]) -> dict[str, str]:
    """Its `sha256`, and its `text` if this version or an earlier one could be read."""
    data = run.site.fetch(file.path)
    refuse_error_page(file.name, data)
    sha256 = hashlib.sha256(data).hexdigest()
    if sha256 == known.get("sha256"):
        return known
    with suppress(InputError):
        document = run.context.reader(data, file.name, seconds=_READING_SECONDS)
        if text := _text(document):
            return {"sha256": sha256, "text": text[:_LONGEST_TEXT].replace("\0", "")}
    return known | {"sha256": sha256}


def _text(document: Document) -> str:
    """A document's text, with its tables' headings: a table without any loses its first row to them."""
    clauses = (part for clause in document.clauses for part in (clause.heading, clause.after))
    rows = (f"Product ID: {row.product_id}" for row in document.rows if row.product_id)
    unread = (line.text for line in document.unread)
    lines = [line for line in (*clauses, *rows, *unread) if line]
    return "\n".join(dict.fromkeys(lines))
