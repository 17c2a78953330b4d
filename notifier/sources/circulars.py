"""The circulars, which bring most amendments first."""

from collections.abc import Iterator
from datetime import timedelta
from itertools import pairwise

from notifier.errors import NotifierError
from notifier.eurex.circular import Circular
from notifier.eurex.errors import SiteError, Unreachable
from notifier.eurex.listing import Card, ListingPage
from notifier.eurex.website import ListingSearch
from notifier.sources.amendments import gaps, listing
from notifier.sources.checking import REPORT_IT, Finding, Visit, failure, judge
from notifier.sources.engine.run import PollRun
from notifier.sources.engine.source import Source
from notifier.specs.wording import long_date, table_label


def _look(run: PollRun) -> None:
    """A missing listing is a failure too: it means a wrong address, and nothing else would say so."""
    try:
        listing.note_new_cards(run)
    except SiteError as error:
        run.fail(CIRCULARS.label, error)
        run.listing_failed, run.unreachable = True, isinstance(error, Unreachable)
    else:
        gaps.look_for_missing(run)


def _check(visit: Visit) -> Iterator[Finding]:
    visit.progress("Reading the list of circulars")
    try:
        page = next(visit.site.listing(ListingSearch()))
    except NotifierError as error:
        visit.reachable = not isinstance(error, Unreachable)
        yield failure("Listing", error)
        return
    yield _judge_listing(page)
    if card := next((card for card in page.cards if not card.is_newsflash), None):
        yield from _check_circular(visit, card)


def _check_circular(visit: Visit, card: Card) -> Iterator[Finding]:
    visit.progress("Reading the latest circular")
    try:
        circular = visit.site.circular(card.path)
    except NotifierError as error:
        yield failure("Latest circular", error)
        return
    yield Finding("Latest circular", "ok", _describe(card, circular))
    for file in circular.attachments:
        yield from visit.documents("Attachment", file, judge)


def _judge_listing(page: ListingPage) -> Finding:
    if page.flaw:
        return Finding("Listing", "failed", f"Its layout has changed: {page.flaw}.", REPORT_IT)
    if not page.cards:
        return Finding("Listing", "warning", "It has 0 results.", f"Compare it with a browser. {REPORT_IT}")
    newest = max(card.released for card in page.cards)
    detail = f"{len(page.cards)} of {page.total:,} cards read, the newest of {long_date(newest)}."
    if any(upper.released < lower.released for upper, lower in pairwise(page.cards)):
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


CIRCULARS = Source(
    name="circulars",
    label="The list of circulars",
    interval=lambda _: timedelta(0),
    look=_look,
    check=_check,
    brings_amendments=True,
)
