"""Ingests a new version of a file as the correction of the one before, and knows the earlier ones."""

import hashlib
from dataclasses import replace
from datetime import timedelta

from sqlmodel import col

from notifier.errors import InputError
from notifier.eurex.archives import unpack
from notifier.eurex.links import Download, file_name
from notifier.ingest import Ingested, ingest, keep_unreadable
from notifier.ingest.copies import is_version_of
from notifier.sources.amendments import concerns
from notifier.sources.amendments.reissues import corrected_by
from notifier.sources.engine.caches import note_old_version
from notifier.sources.engine.run import PollRun, log
from notifier.specs.origin import Origin
from notifier.store import polling
from notifier.store.models.polling import EDITIONS, HISTORY, SiteCircular, SiteFile

_LONGER_THAN_ANY_CACHE = timedelta(days=3)
_WEIGHTIEST_FIRST = ("amendment", "consolidated", "unreadable")


def take_document(run: PollRun, file: SiteFile, origin: Origin, data: bytes) -> None:
    """Ingests a file that is one document."""
    sha256 = hashlib.sha256(data).hexdigest()
    corrected = _corrected(file, {origin.name: sha256}).get(sha256) if file.members else file.sha256
    ingested = _ingest(run, file, origin, data, corrected)
    _set_version(file, sha256, ingested.kind)
    file.members = None


def take_archive(run: PollRun, file: SiteFile, origin: Origin, data: bytes) -> None:
    """Ingests each document in an archive like an attachment of its own."""
    contents = unpack(data, run.context.settings.eurex.download_bytes)
    hashes = {name: hashlib.sha256(content).hexdigest() for name, content in contents.documents.items()}
    corrected = _corrected(file, hashes)
    members = {}
    for name, content in contents.documents.items():
        inside = replace(origin, name=name.rpartition("/")[2])
        kind = _take_member(run, file, inside, content, corrected.get(hashes[name]))
        members[name] = {"sha256": hashes[name], "kind": kind}
    concerns.unpacked(run, file, origin, contents.unopened_text())
    kept_or_corrected = {*hashes.values(), *corrected.values()}
    for name, member in _documents(file).items():
        if member["kind"] == "amendment" and member["sha256"] not in kept_or_corrected:
            concerns.no_longer_attached(run, origin, name)
    kinds = {member["kind"] for member in members.values()}
    if contents.unopened:
        kinds.add("unreadable")
    kind = next((kind for kind in _WEIGHTIEST_FIRST if kind in kinds), "other")
    _set_version(file, hashlib.sha256(data).hexdigest(), kind)
    file.members = members


def documents_of(file: SiteFile) -> list[str]:
    """The SHA-256 of what was ingested from it."""
    return [member["sha256"] for member in _documents(file).values()]


def pass_over_old_version(run: PollRun, file: SiteFile, origin: Origin) -> None:
    """Leaves the correction standing, and asks a person once no cache can explain the old version."""
    lasted = note_old_version(file, run.context.clock())
    log.info("The site serves a version of %s that has since been corrected.", file_name(file.path))
    if lasted >= _LONGER_THAN_ANY_CACHE:
        concerns.taken_back(run, file, origin)


def _take_member(run: PollRun, file: SiteFile, origin: Origin, data: bytes, corrected: str | None) -> str:
    """Ingests one document of an archive, and gives its kind.

    The archive's checksum has shown that it was not damaged on its way, so there is no second try.
    """
    try:
        return _ingest(run, file, origin, data, corrected).kind
    except InputError as error:
        run.result.events += keep_unreadable(run.context, data, origin, str(error))
        return "unreadable"


def _ingest(run: PollRun, file: SiteFile, origin: Origin, data: bytes, corrected: str | None) -> Ingested:
    """Ingests a document as the correction of the one that its circular had before, if any."""
    is_edition = file.owner in EDITIONS  # A new edition follows the old one and does not correct it.
    document, other_circular = None, _other_circular_with(run, file, corrected, data)
    if other_circular:
        # Unless it is a true correction, one of the two circulars has carried the old file by mistake.
        document = run.context.reader(data, origin.name)
        with run.context.database.read() as session:
            if is_version_of(session, document, str(corrected)):
                other_circular = None
    replaces = None if is_edition or other_circular else corrected
    ingested = ingest(run.context, data, replace(origin, replaces=replaces), document)
    run.result.events += ingested.events
    if other_circular:
        concerns.still_attached(run, origin, str(corrected), other_circular)
    if ingested.kind != "other" and not ingested.known:
        log.info("Read %s: %s, %d rows.", origin.name, ingested.kind, ingested.rows)
    return ingested


def _other_circular_with(
    run: PollRun, file: SiteFile, sha256: str | None, data: bytes
) -> SiteCircular | None:
    """Another circular that has, under a file of its own, the amendment whose place `data` takes."""
    is_replaced = sha256 not in (None, hashlib.sha256(data).hexdigest())
    if not is_replaced or file.owner in (*EDITIONS, HISTORY):
        return None
    with run.context.database.read() as session:
        is_elsewhere = (SiteFile.owner != file.owner, SiteFile.blob != file.blob, ~col(SiteFile.superseded))
        for other in polling.files(session, SiteFile.kind == "amendment", *is_elsewhere):
            if sha256 in documents_of(other) and (circular := session.get(SiteCircular, other.owner)):
                return circular
    return None


def _set_version(file: SiteFile, sha256: str, kind: str) -> None:
    if file.sha256 and file.owner not in EDITIONS:
        file.replaced = [*(file.replaced or ()), file.sha256]
    file.sha256, file.kind, file.refused_sha256 = sha256, kind, None


def _documents(file: SiteFile) -> dict[str, dict[str, str]]:
    """By name, `sha256` and `kind` of each document that was ingested from the file."""
    if file.members is not None:
        return file.members
    return {file_name(file.path): {"sha256": file.sha256, "kind": str(file.kind)}} if file.sha256 else {}


def _corrected(file: SiteFile, hashes: dict[str, str]) -> dict[str, str]:
    """From the SHA-256 of each new document to that of the one which it corrects."""
    before = [Download(name, member["sha256"], name) for name, member in _documents(file).items()]
    if file.members is None and len(hashes) == len(before) == 1:
        return dict.fromkeys(hashes.values(), before[0].blob)
    now = [Download(name, sha256, name) for name, sha256 in hashes.items()]
    return {new: old.blob for new, old in corrected_by(before, now, same_place=True).items()}
