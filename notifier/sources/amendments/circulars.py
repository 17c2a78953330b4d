"""Opens one circular, takes in its attachments, and checks them against its words."""

from dataclasses import replace

from notifier.eurex.circular import Circular
from notifier.eurex.errors import LayoutError
from notifier.eurex.links import Download, file_name
from notifier.ingest import check_circular
from notifier.sources.amendments import concerns
from notifier.sources.amendments.files import relink, take_file
from notifier.sources.amendments.postponements import propose_postponements
from notifier.sources.amendments.reissues import pairs
from notifier.sources.amendments.versions import documents_of, note_old_version
from notifier.sources.engine.retries import attempt
from notifier.sources.engine.run import PollRun
from notifier.specs.origin import Origin
from notifier.store import polling
from notifier.store.models.polling import SiteCircular, SiteFile


def take_circular(run: PollRun, row: SiteCircular) -> None:
    now = run.context.clock()
    # Otherwise it is opened only for the sake of an attachment that failed.
    whole = row.due or run.is_time_for_recheck(row.checked)
    subject = f"Circular {row.number}" if row.number else f"The circular “{row.title}”"
    with attempt(run, row, subject, _origin(run, row)):
        page = run.site.circular(row.path)
        row.number = row.number or (str(page.number) if page.number else None)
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
            if run.wants(file) or (whole and file.kind != "ignored" and not file.failures):
                take_file(run, file, origin)
        if not is_outdated and not any(file.due or file.unfollowed for file in files):
            documents = [sha256 for file in files for sha256 in documents_of(file)]
            # A mere postponement repeats the earlier words, without a redline to hold them against.
            if not propose_postponements(run, row, page, origin) or any(f.kind == "amendment" for f in files):
                run.result.events += check_circular(
                    run.context, origin, documents, says_it_amends=page.says_it_amends
                )
        row.checked = now if whole else row.checked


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
    """The attachments that count now, in the page's order, and whether the page is an outdated copy."""
    with run.context.database.read() as session:
        known = {file.blob: file for file in polling.files(session, SiteFile.owner == row.key)}
    current = [file for file in known.values() if not file.superseded]
    if current and not page.attachments:
        row.due = row.due or any(file.due or file.kind == "amendment" for file in current)
        raise LayoutError(f"the attachments of {origin.url} are gone")
    links = [link for link in page.attachments if link.blob not in known or not known[link.blob].superseded]
    corrected = pairs(current, links, same_place=True)
    files = [_file(row, link, known.get(link.blob), corrected.get(link.blob)) for link in links]
    for file in corrected.values():
        file.superseded = True
        file.settle()
    linked = {link.blob for link in links}
    unlinked = [file for file in current if file.blob not in linked and not file.superseded]
    # A page that links to a corrected file and not to its correction is an old copy from a cache.
    outdated, withdrawn = (unlinked, []) if len(links) < len(page.attachments) else ([], unlinked)
    for file in outdated:
        note_old_version(run, file, replace(origin, alert=run.alert_for(file)))
    for file in withdrawn:
        if file.kind == "amendment":
            concerns.withdrawn(run, replace(origin, alert=run.alert_for(file)), file_name(file.path))
    run.save([*files, *outdated, *corrected.values()], dropped=withdrawn)
    return [file for file in files if not file.superseded], bool(outdated)


def _file(row: SiteCircular, link: Download, known: SiteFile | None, corrects: SiteFile | None) -> SiteFile:
    if known:
        known.due |= relink(known, link)
        return known
    alert = "always" if row.checked else row.alert
    file = SiteFile(
        owner=row.key,
        blob=link.blob,
        path=link.path,
        title=link.title,
        listed=row.listed,
        alert=alert,
        due=True,
    )
    if corrects:
        file.succeed(corrects)
    return file
