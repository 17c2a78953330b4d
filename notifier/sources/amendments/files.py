"""Downloads one file and hands it to ingestion, unless it is what was ingested before."""

import hashlib
from dataclasses import replace

from notifier.errors import InputError
from notifier.eurex.client import Validators
from notifier.eurex.errors import Oversized, SiteError
from notifier.eurex.formats import is_archive, is_document, may_hold_changes, refuse_error_page
from notifier.eurex.links import Download, file_name
from notifier.ingest import keep_unreadable
from notifier.sources.amendments import concerns
from notifier.sources.amendments.versions import note_old_version, take_archive, take_document
from notifier.sources.engine.retries import attempt
from notifier.sources.engine.run import PollRun
from notifier.specs.origin import Origin
from notifier.store.models.polling import EDITIONS, SiteFile

_FAILURES_BEFORE_KEEPING = 2


def take_file(run: PollRun, file: SiteFile, source: Origin) -> None:
    """`source` is the origin of the circular or entry that links to the file."""
    name = file_name(file.path)
    origin = replace(source, name=name, url=run.site.url(file.path), alert=run.alert_for(file))
    subject = f"{name} of circular {origin.circular}" if origin.circular else name
    if not run.site.may_download(file.path):
        concerns.not_followed(run, file, origin, subject)
        file.settle()
        file.unfollowed = True
        run.save([file])
        return
    file.due, file.unfollowed = file.due or file.unfollowed, False
    with attempt(run, file, subject, origin if may_hold_changes(name) else None):
        _download(run, file, origin)
        file.alert = "always"  # Whatever changes in it from now on is news.


def relink(file: SiteFile, link: Download) -> bool:
    """Whether its address has changed, which it does when the file is exchanged."""
    moved = file.path != link.path
    file.path, file.title = link.path, link.title
    if moved:
        file.etag = file.last_modified = None
    return moved


def _download(run: PollRun, file: SiteFile, origin: Origin) -> None:
    """Validators are used only for what was read. After any other answer a 304 would hide the real file."""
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
        note_old_version(run, file, origin)
    else:
        _take_in(run, file, origin, fetched.body, sha256)
        file.outdated_since = None
        file.etag, file.last_modified = fetched.validators.etag, fetched.validators.last_modified


def _take_in(run: PollRun, file: SiteFile, origin: Origin, data: bytes, sha256: str) -> None:
    if sha256 == file.sha256 or (sha256 == file.refused_sha256 and not file.failures):
        return
    archive = is_archive(origin.name, data)
    if archive or is_document(origin.name, data):
        file.due = True
        try:
            (take_archive if archive else take_document)(run, file, origin, data)
        except InputError as error:
            _refuse(run, file, origin, data, str(error).removeprefix(f"{origin.name}: "))
    elif may_hold_changes(origin.name):
        _keep_for_review(run, file, origin, data, "Files of this kind are not read.")
    else:
        file.kind = "ignored"


def _refuse(run: PollRun, file: SiteFile, origin: Origin, data: bytes, cause: str) -> None:
    """A download can be damaged on its way. Once the same bytes keep coming, the file itself is."""
    before, file.refused_sha256 = file.refused_sha256, hashlib.sha256(data).hexdigest()
    if before != file.refused_sha256 or file.failures < _FAILURES_BEFORE_KEEPING:
        raise SiteError(cause)
    _keep_for_review(run, file, origin, data, cause)


def _keep_for_review(run: PollRun, file: SiteFile, origin: Origin, data: bytes, cause: str) -> None:
    """What a readable version said stands until another readable version corrects it."""
    run.result.events += keep_unreadable(run.context, data, origin, cause)
    file.refused_sha256 = hashlib.sha256(data).hexdigest()
    if file.sha256 is None:
        file.sha256, file.kind = file.refused_sha256, "unreadable"
