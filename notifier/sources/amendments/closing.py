"""Closes the reviews of `concerns` once their cause is gone."""

import re
from collections import Counter
from collections.abc import Callable

from sqlmodel import Session, col, select

from notifier.eurex.links import file_name
from notifier.eurex.listing import key_of
from notifier.ingest import cause_gone
from notifier.sources.engine.run import PollRun
from notifier.specs.causes import SiteFault, parse_attachment, parse_site_fault, site_fault
from notifier.store import polling, reviews
from notifier.store.models.polling import Fetchable, SiteCircular, SiteFile
from notifier.store.models.specs import Review

_BLOB = re.compile(r"/resource/blob/[^/]+/")


def close_answered(run: PollRun) -> None:
    with run.context.database.read() as session:
        answers = {cause: _answer(run, session, cause) for cause in reviews.open_causes(session)}
    for cause, why in answers.items():
        if why:
            cause_gone(run.context, cause, why)


def _answer(run: PollRun, session: Session, cause: str) -> str | None:
    """Why the cause is gone. None if it is still there, or is not for a poll to judge."""
    parsed = parse_site_fault(cause)
    if parsed is None:
        return None
    fault, subject = parsed
    return _ANSWERS[fault](run, session, subject) if fault in _ANSWERS else None


def _has_appeared(_: PollRun, session: Session, number: str) -> str | None:
    read = polling.circulars(session, SiteCircular.number == number, col(SiteCircular.checked).is_not(None))
    return f"Circular {number} has appeared in Eurex's list, and has been read." if read else None


def _has_loaded(run: PollRun, session: Session, url: str) -> str | None:
    if page := session.get(SiteCircular, key_of(url)):
        return "The page has since loaded, and has been read." if _is_in_order(page) else None
    files = _files_at(run, session, url)
    current = [file for file in files if not file.superseded]
    if not current:
        return "Eurex has replaced the file." if files else "The site no longer links to the file."
    loaded = (file.sha256 and file.kind != "ignored" and not file.unfollowed for file in current)
    return "The file has since been downloaded." if all(loaded) and all(map(_is_in_order, current)) else None


def _is_corrected_again(run: PollRun, session: Session, url: str) -> str | None:
    outdated = any(file.outdated_since and not file.superseded for file in _files_at(run, session, url))
    return None if outdated else "The site shows the corrected version again."


def _is_attached_again(_: PollRun, session: Session, subject: str) -> str | None:
    """None for one that has come and gone before: that is left to a person, or each turn would alert."""
    url, name = parse_attachment(subject)
    statuses = Counter(
        session.exec(
            select(Review.status).where(Review.cause == site_fault(SiteFault.NO_LONGER_ATTACHED, subject))
        )
    )
    files = polling.files(session, SiteFile.owner == key_of(url), SiteFile.kind == "amendment")
    is_back = any(name in (file_name(file.path), *(file.members or ())) for file in files)
    return "The amendment is attached again." if is_back and statuses.total() == 1 else None


_ANSWERS: dict[SiteFault, Callable[[PollRun, Session, str], str | None]] = {
    SiteFault.CIRCULAR_MISSING: _has_appeared,
    SiteFault.NOT_LOADED: _has_loaded,
    SiteFault.CORRECTION_TAKEN_BACK: _is_corrected_again,
    SiteFault.NO_LONGER_ATTACHED: _is_attached_again,
}


def _is_in_order(item: Fetchable) -> bool:
    return not item.due and item.failing_since is None


def _files_at(run: PollRun, session: Session, url: str) -> list[SiteFile]:
    """The files at that address, whatever hash and query it has now: both can change with the file."""
    if blob := _BLOB.search(url):
        return list(polling.files(session, col(SiteFile.path).contains(blob[0], autoescape=True)))
    address = url.partition("?")[0]
    others = polling.files(session, ~col(SiteFile.path).startswith("/resource/blob/"))
    return [file for file in others if run.site.url(file.path).partition("?")[0] == address]
