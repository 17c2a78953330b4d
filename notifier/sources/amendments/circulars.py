"""Opens one circular, takes in its attachments, and checks them against its words."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from notifier.errors import NotifierError
from notifier.eurex.circular import Circular
from notifier.eurex.errors import LayoutError, Missing
from notifier.eurex.links import Download, file_name
from notifier.ingest import check_circular
from notifier.sources.amendments import concerns
from notifier.sources.amendments.files import new_file, relink, take_file, wants_file
from notifier.sources.amendments.postponements import propose_postponements
from notifier.sources.amendments.reissues import corrected_by
from notifier.sources.amendments.versions import documents_of, pass_over_old_version
from notifier.sources.engine.retries import attempt
from notifier.sources.engine.run import PollRun
from notifier.specs.origin import Origin
from notifier.store import polling
from notifier.store.models.polling import SiteCircular, SiteFile


def take_circular(run: PollRun, row: SiteCircular) -> None:
    """Reads a circular with its attachments, and saves how that went."""
    subject = f"Circular {row.number}" if row.number else f"The circular “{row.title}”"
    report = partial(_report_failure, run, row, _origin(run, row), subject)
    with attempt(run, row, subject, report=report, is_gone=partial(_is_gone_history, run, row)):
        _read(run, row)


def _read(run: PollRun, row: SiteCircular) -> None:
    now = run.context.clock()
    # Otherwise it is opened only for the sake of an attachment that failed.
    is_read_whole = row.due or run.is_time_for_recheck(row.checked)
    page = run.site.circular(row.path)
    if page.number and not row.number:
        row.number = str(page.number)
    origin = replace(
        _origin(run, row),
        title=page.title,
        announced_date=page.announced_date,
        other_dates=page.schedule.days[1:],
        dated_parts=page.schedule.parts,
        announcements=page.announcements,
    )
    files, is_outdated = _note_attachments(run, row, page, origin)
    for file in files:
        is_rechecked = is_read_whole and file.kind != "ignored" and not file.failures
        if is_rechecked or wants_file(run, file):
            take_file(run, file, origin)
    has_all_files = not any(file.due or file.unfollowed for file in files)
    if has_all_files and not is_outdated:
        _hold_words_against_files(run, row, page, origin, files)
    if is_read_whole:
        row.checked = now


def _hold_words_against_files(
    run: PollRun, row: SiteCircular, page: Circular, origin: Origin, files: Sequence[SiteFile]
) -> None:
    """Raises reviews for what the circular's text announces and its attachments do not show."""
    postpones = propose_postponements(run, row, page, origin)
    has_amendment = any(file.kind == "amendment" for file in files)
    if postpones and not has_amendment:
        return  # A mere postponement repeats the earlier words, without a redline to hold them against.
    documents = [sha256 for file in files for sha256 in documents_of(file)]
    run.result.events += check_circular(run.context, origin, documents, says_it_amends=page.says_it_amends)


def _report_failure(
    run: PollRun, row: SiteCircular, origin: Origin, subject: str, error: NotifierError
) -> None:
    """Raises a review for an unread circular that is put aside."""
    if row.due and row.retry_after is not None:
        concerns.not_loaded(run, origin, subject, error)


def _is_gone_history(run: PollRun, row: SiteCircular, error: NotifierError) -> bool:
    """Whether a missing page is too old to matter. The first poll opens a whole page of circulars."""
    is_old = row.alert == "if_pending" and row.listed < run.recent_since
    return is_old and isinstance(error, Missing)


def _origin(run: PollRun, row: SiteCircular) -> Origin:
    url = run.site.url(row.path)
    return Origin(
        name=file_name(row.path),
        url=url,
        circular=row.number,
        circular_url=url,
        title=row.title,
        listed_date=row.listed,
        alert=run.alert_for(row),
    )


def _note_attachments(
    run: PollRun, row: SiteCircular, page: Circular, origin: Origin
) -> tuple[list[SiteFile], bool]:
    """Stores the page's links. Gives the attachments that count, and whether the page is an old copy."""
    with run.context.database.read() as session:
        known = {file.blob: file for file in polling.files(session, SiteFile.owner == row.key)}
    current = [file for file in known.values() if not file.superseded]
    if current and not page.attachments:
        row.due = row.due or any(file.due or file.kind == "amendment" for file in current)
        raise LayoutError(f"the attachments of {origin.url} are gone")
    superseded = {file.blob for file in known.values() if file.superseded}
    links = [link for link in page.attachments if link.blob not in superseded]
    corrected = corrected_by(current, links, same_place=True)
    files = [_row_for(row, link, known.get(link.blob), corrected.get(link.blob)) for link in links]
    for file in corrected.values():
        file.superseded = True
        file.settle()
    linked = {link.blob for link in links}
    unlinked = [file for file in current if file.blob not in linked and not file.superseded]
    # A page that links to a corrected file and not to its correction is an old copy from a cache.
    links_to_superseded = len(links) < len(page.attachments)
    outdated = unlinked if links_to_superseded else []
    withdrawn = [] if links_to_superseded else unlinked
    for file in outdated:
        pass_over_old_version(run, file, replace(origin, alert=run.alert_for(file)))
    for file in withdrawn:
        if file.kind == "amendment":
            concerns.no_longer_attached(run, replace(origin, alert=run.alert_for(file)), file_name(file.path))
    run.save([*files, *outdated, *corrected.values()], dropped=withdrawn)
    return [file for file in files if not file.superseded], bool(outdated)


def _row_for(
    row: SiteCircular, link: Download, known: SiteFile | None, corrects: SiteFile | None
) -> SiteFile:
    """The row of an attachment: the known one, or a new one that may take over from the one it corrects."""
    if known:
        known.due |= relink(known, link)
        return known
    alert = "always" if row.checked else row.alert
    file = new_file(row.key, link, row.listed, alert)
    if corrects:
        file.succeed(corrects)
    return file
