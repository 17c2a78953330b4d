"""The archive of documents, and uploads."""

import re
from datetime import date, datetime
from typing import Annotated, Self
from urllib.parse import quote

from fastapi import APIRouter, Form, Query, Response, UploadFile

from notifier.ingest import Ingested, ingest_given
from notifier.reading.formats import is_pdf
from notifier.reading.office import DOCX, office_format
from notifier.specs.events import Event
from notifier.specs.origin import Origin
from notifier.store import archive, documents
from notifier.use_cases import mirror
from notifier.use_cases.event_log import reaching_program
from notifier.web.api.paging import Answer, Paging, naming_the_cursor, split
from notifier.web.api.programs import TheProgram
from notifier.web.app_state import AppState, TheState
from notifier.web.envelope import too_large
from notifier.web.inputs import Day

router = APIRouter(prefix="/documents", tags=["documents"])
_LONGEST_NAME = 200


class Document(Answer):
    sha256: str
    name: str
    size: int
    kind: str
    """amendment, consolidated, list, other or unreadable."""
    url: str | None
    circular: str | None
    title: str | None
    effective_date: date
    ingested_at: datetime
    corrected: bool
    """Another document has taken its place."""

    @classmethod
    def of(cls, one: archive.Archived) -> Self:
        read = one.reading.model_dump(include=set(cls.model_fields))
        return cls(**read, sha256=str(one.reading.document), size=one.size, corrected=one.corrected)


class DocumentPage(Answer):
    documents: list[Document]
    next: str | None


class Upload(Answer):
    sha256: str
    name: str
    kind: str
    rows: int
    known: bool
    """The document had been ingested before, and nothing was changed."""
    events: list[Event]
    export_needed: bool = False
    """It has set a silent baseline, so a mirror of the records needs a new export."""


@router.get("")
def list_documents(state: TheState, query: Annotated[Paging, Query()]) -> DocumentPage:
    """Newest first. A document's ID is its SHA-256."""
    with state.context.database.read() as session, naming_the_cursor():
        found = archive.newest_first(session, query.limit + 1, query.after)
    page, cursor = split([Document.of(one) for one in found], query.limit, lambda one: one.sha256)
    return DocumentPage(documents=page, next=cursor)


@router.post("", status_code=201, response_model_exclude_unset=True, responses={200: {"model": Upload}})
def upload_document(
    state: TheState,
    program: TheProgram,
    response: Response,
    file: UploadFile,
    effective_date: Annotated[Day | None, Form()] = None,
) -> Upload:
    """Reads a document or the product list, stores it and alerts subscribers, as `notifier ingest` does."""
    before = mirror.last_ingestion(state.context)
    done = take_in(state, file, effective_date)
    response.status_code = 200 if done.known else 201
    upload = Upload.model_validate(done, from_attributes=True)
    upload.events = reaching_program(state.context, program, upload.events)
    if mirror.needs_export(state.context, before):
        upload.export_needed = True
    return upload


@router.get("/{sha256}")
def get_document(state: TheState, sha256: str) -> Document:
    with state.context.database.read() as session:
        return Document.of(archive.get(session, sha256))


@router.get("/{sha256}/content", response_class=Response, responses={200: {"content": {"*/*": {}}}})
def get_content(state: TheState, sha256: str) -> Response:
    """The very bytes that were read."""
    with state.context.database.read() as session:
        document = documents.get(session, sha256)
    # Whatever else was archived, it must never run as a page of this site.
    pdf = is_pdf(document.content)
    disposition = f"{'inline' if pdf else 'attachment'}; filename*=UTF-8''{quote(document.name, safe='')}"
    other = DOCX if office_format(document.content) == "docx" else "application/octet-stream"
    media_type = "application/pdf" if pdf else other
    return Response(document.content, media_type=media_type, headers={"Content-Disposition": disposition})


def uploaded(state: AppState, file: UploadFile) -> tuple[str, bytes]:
    """The file's name, without its folders, and its content."""
    megabytes = state.context.settings.web.max_upload_mb
    if (file.size or 0) > megabytes * 1024 * 1024:
        raise too_large(megabytes)
    name = "".join(filter(str.isprintable, re.split(r"[/\\]", file.filename or "")[-1]))
    return name[-_LONGEST_NAME:] or "upload", file.file.read()


def take_in(state: AppState, file: UploadFile, effective_date: date | None) -> Ingested:
    name, data = uploaded(state, file)
    done = ingest_given(state.context, data, Origin(name, effective_date=effective_date))
    state.wake()
    return done
