"""The corporate actions as a source: its look in a poll, and its check for `notifier doctor`."""

from collections.abc import Iterator
from datetime import timedelta

from notifier.errors import NotifierError
from notifier.eurex.corporate_actions.listing import pages_of_notices
from notifier.eurex.corporate_actions.page import NoticePage, read_notice
from notifier.sources.checking import REPORT_IT, Finding, Visit, failure
from notifier.sources.corporate_actions.cards import note_cards, to_be_read
from notifier.sources.corporate_actions.notices import take_notice
from notifier.sources.engine.run import PollRun
from notifier.sources.engine.source import SiteSource
from notifier.specs.document import Document
from notifier.specs.wording import long_date

_LATEST = "Latest corporate action"


def _look(run: PollRun) -> None:
    """Notes the list's cards, then reads the notices that are new or may have changed."""
    note_cards(run)
    rows = to_be_read(run)
    for done, row in enumerate(rows):
        if run.has_stopped_answering:
            return
        run.place = f"{done + 1} of {len(rows)}"
        take_notice(run, row)


def _check(visit: Visit) -> Iterator[Finding]:
    """Findings on the list, and on its first notice with the attachments."""
    visit.progress("Reading the list of corporate actions")
    listing = next(pages_of_notices(visit.site))
    if listing.flaw:
        yield Finding("Corporate actions", "warning", f"Its list looks unusual: {listing.flaw}.", REPORT_IT)
    else:
        yield Finding("Corporate actions", "ok", f"{len(listing.cards)} of {listing.total:,} cards read.")
    if not listing.cards:
        return
    try:
        page = visit.site.read(listing.cards[0].path, read_notice)
    except NotifierError as error:
        yield failure(_LATEST, error)
        return
    yield _judge(page)
    for file in page.attachments:
        yield from visit.documents("Its attachment", file, _judge_attachment)


def _judge(page: NoticePage) -> Finding:
    notice, result = page.notice, page.notice.result
    day = long_date(notice.day) if notice.day else "no date"
    detail = f"{notice.company}: {', '.join(notice.measures) or 'no measure named'}; {day}; "
    detail += f"product IDs: {len(notice.product_ids)}; adjusted sizes: {len(result.adjustments)}."
    if doubtful := (*result.misfits, *result.unread):
        return Finding(
            _LATEST, "warning", detail, f"The event quotes these lines. {REPORT_IT}", unread=doubtful
        )
    return Finding(_LATEST, "ok", detail)


def _judge_attachment(check: str, name: str, document: Document) -> Finding:
    if document.unread_pages:
        return Finding(check, "warning", f"{name}: not all of its pages can be read.", REPORT_IT)
    return Finding(check, "ok", f"{name}: its text can be read.")


CORPORATE_ACTIONS = SiteSource(
    name="corporate_actions",
    label="The list of corporate actions",
    interval=lambda settings: timedelta(minutes=settings.eurex.corporate_action_minutes),
    look=_look,
    check=_check,
)
