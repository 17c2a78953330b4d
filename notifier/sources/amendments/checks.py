"""What `notifier doctor` finds out about the circulars and the rules page."""

from collections.abc import Iterator
from itertools import pairwise

from notifier.errors import NotifierError
from notifier.eurex.circular import Circular
from notifier.eurex.errors import Unreachable
from notifier.eurex.listing import Card, ListingPage
from notifier.eurex.website import ListingSearch
from notifier.sources.checking import REPORT_IT, Finding, Visit, failure, judge
from notifier.specs.document import Document
from notifier.specs.wording import long_date, table_label

_ALWAYS_IN_THE_ANNEXES = ("stock_futures", "stock_options")


def check_circulars(visit: Visit) -> Iterator[Finding]:
    """Findings on the listing, the latest circular and its attachments."""
    visit.progress("Reading the list of circulars")
    try:
        page = next(visit.site.listing(ListingSearch()))
    except NotifierError as error:
        visit.reachable = not isinstance(error, Unreachable)
        yield failure("Listing", error)
        return
    yield _judge_listing(page)
    if card := next((card for card in page.cards if not card.is_newsflash), None):
        yield from _check_latest(visit, card)


def _check_latest(visit: Visit, card: Card) -> Iterator[Finding]:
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
    for announced in circular.announcements:
        parts.append(f"{table_label(announced.table).lower()} {announced.action}: {announced.count}")
    return "; ".join(parts) + "."


def check_rules(visit: Visit) -> Iterator[Finding]:
    """Findings on the rules page, its editions and its latest amendment, which circulars seldom have."""
    visit.progress("Reading the rules pages")
    try:
        page = visit.site.rules()
    except NotifierError as error:
        yield failure("Rules page", error)
        return
    detail = f"Annexes of {long_date(page.annexes_date)}; amendments in the history: {len(page.history)}."
    yield Finding("Rules page", "ok", detail)
    for entry in page.annexes:
        yield from visit.documents("Annexes", entry.file, _judge_annexes)
    for entry in page.main_text:
        yield from visit.documents("Main text", entry.file, _judge_main_text)
    if latest := max(page.history, key=lambda entry: entry.listed, default=None):
        yield from visit.documents("Latest amendment", latest.file, judge)


def _judge_annexes(check: str, name: str, document: Document) -> Finding:
    finding = judge(check, name, document)
    present = {row.table for row in document.rows}
    missing = [table_label(table).lower() for table in _ALWAYS_IN_THE_ANNEXES if table not in present]
    if document.kind != "consolidated" or not present:
        detail = f"{finding.detail} That gives no baseline."
        return Finding(check, "failed", detail, REPORT_IT, finding.tables, finding.unread)
    if missing:
        detail = f"{finding.detail} No {' or '.join(missing)} were found."
        return Finding(check, "warning", detail, REPORT_IT, finding.tables, finding.unread)
    return finding


def _judge_main_text(check: str, name: str, document: Document) -> Finding:
    finding = judge(check, name, document)
    if document.kind == "consolidated" and any(clause.section for clause in document.clauses):
        return finding
    detail = f"{finding.detail} That gives no baseline for the wording."
    return Finding(check, "warning", detail, REPORT_IT, finding.tables, finding.unread)
