"""Downloads one file and hands it to ingestion, unless it is what was ingested before."""

import hashlib
from dataclasses import replace
from datetime import date
from functools import partial

from notifier.errors import InputError, NotifierError
from notifier.eurex.client import Validators
from notifier.eurex.errors import Disallowed, Oversized, SiteError, Unfollowed
from notifier.eurex.formats import is_archive, is_document, may_hold_changes, refuse_error_page
from notifier.eurex.links import Download, file_name
from notifier.ingest import keep_unreadable
from notifier.sources.amendments import concerns
from notifier.sources.amendments.versions import pass_over_old_version, take_archive, take_document
from notifier.sources.engine.retries import attempt
from notifier.sources.engine.run import PollRun
from notifier.specs.origin import Origin
from notifier.store.models.polling import EDITIONS, SiteFile

_FAILURES_BEFORE_KEEPING = 2


def new_file(owner: str, link: Download, listed: date, alert: str) -> SiteFile:
    """The row of a file that is linked for the first time, and is due."""
    return SiteFile(
        owner=owner, blob=link.blob, path=link.path, title=link.title, listed=listed, alert=alert, due=True
    )


def wants_file(run: PollRun, file: SiteFile) -> bool:
    """Whether it is to be fetched now, which it also is once its host has been allowed."""
    return run.wants(file) or (file.unfollowed and run.site.may_download(file.path))


def take_file(run: PollRun, file: SiteFile, linked_from: Origin) -> None:
    """Downloads and ingests the file of a circular or of the rules page, and saves how that went."""
    name = file_name(file.path)
    origin = replace(linked_from, name=name, url=run.site.url(file.path), alert=run.alert_for(file))
    subject = f"{name} of circular {origin.circular}" if origin.circular else name
    if not run.site.may_download(file.path):
        concerns.not_followed(run, file, origin, subject)
        file.settle()
        file.unfollowed = True
        run.save([file])
        return
    if file.unfollowed:
        file.due, file.unfollowed = True, False
    with attempt(run, file, subject, report=partial(_report_failure, run, file, origin, subject)):
        _download(run, file, origin)
        file.alert = "always"  # Whatever changes in it from now on is news.
        run.downloaded = True


def relink(file: SiteFile, link: Download) -> bool:
    """Points the file at its link, and gives whether the address changed, as it does at an exchange."""
    moved = file.path != link.path
    file.path, file.title = link.path, link.title
    if moved:
        file.etag = file.last_modified = None
    return moved


def _report_failure(run: PollRun, file: SiteFile, origin: Origin, subject: str, error: NotifierError) -> None:
    """Raises a review for an unread file that is put aside, or that waiting will not bring."""
    if not may_hold_changes(origin.name):
        return
    is_put_aside = file.retry_after is not None
    if is_put_aside:
        run.downloaded = False
        run.save(downloads_fail=True)
    is_barred_by_our_rules = file.failures == 1 and isinstance(error, Unfollowed | Disallowed)
    if file.due and (is_put_aside or is_barred_by_our_rules):
        concerns.not_loaded(run, origin, subject, error)


def _download(run: PollRun, file: SiteFile, origin: Origin) -> None:
    """Asks for the file, and takes it in unless it is unchanged or an earlier version."""
    # Validators are used only for what was read. After any other answer a 304 would hide the real file.
    known = Validators() if file.refused_sha256 else Validators(file.etag, file.last_modified)
    try:
        fetched = run.site.download(file.path, known)
    except Oversized as error:
        file.kind = "ignored"
        if may_hold_changes(origin.name):
            concerns.too_large(run, origin, error)
        return
    if fetched is None:
        file.outdated_since = None
        return
    refuse_error_page(origin.name, fetched.body)
    sha256 = hashlib.sha256(fetched.body).hexdigest()
    # A cache can also hold a version that was corrected before we came.
    is_older = (
        sha256 != file.sha256 and file.owner not in EDITIONS and fetched.validators.is_older_than(known)
    )
    if is_older or sha256 in (file.replaced or ()):
        pass_over_old_version(run, file, origin)
    else:
        _take_in(run, file, origin, fetched.body, sha256)
        file.outdated_since = None
        file.etag, file.last_modified = fetched.validators.etag, fetched.validators.last_modified


def _take_in(run: PollRun, file: SiteFile, origin: Origin, data: bytes, sha256: str) -> None:
    """Ingests new bytes as an archive or a document, or else keeps them for a person."""
    is_kept_for_review = sha256 == file.refused_sha256 and not file.failures
    if sha256 == file.sha256 or is_kept_for_review:
        return
    is_packed = is_archive(origin.name, data)
    if is_packed or is_document(origin.name, data):
        file.due = True
        try:
            if is_packed:
                take_archive(run, file, origin, data)
            else:
                take_document(run, file, origin, data)
        except InputError as error:
            _refuse(run, file, origin, data, str(error).removeprefix(f"{origin.name}: "))
    elif may_hold_changes(origin.name):
        _keep_for_review(run, file, origin, data, "Files of this kind are not read.")
    else:
        file.kind = "ignored"


def _refuse(run: PollRun, file: SiteFile, origin: Origin, data: bytes, cause: str) -> None:
    """Fails the attempt, since a download can be damaged on its way.

    Once the same bytes keep coming, the file itself is damaged, and is kept for review.
    """
    before, file.refused_sha256 = file.refused_sha256, hashlib.sha256(data).hexdigest()
    if before != file.refused_sha256 or file.failures < _FAILURES_BEFORE_KEEPING:
        raise SiteError(cause)
    _keep_for_review(run, file, origin, data, cause)


def _keep_for_review(run: PollRun, file: SiteFile, origin: Origin, data: bytes, cause: str) -> None:
    """Archives an unreadable file with a review. What a readable version of it said stands."""
    run.result.events += keep_unreadable(run.context, data, origin, cause)
    file.refused_sha256 = hashlib.sha256(data).hexdigest()
    if file.sha256 is None:
        file.sha256, file.kind = file.refused_sha256, "unreadable"
