"""One reading of a document: rows and figures pass the gate and enter the ledger, passages are told."""

from collections.abc import Iterator
from dataclasses import replace

from sqlmodel import col, select

from notifier.context import Context
from notifier.ingest import (
    announcing,
    copies,
    figures,
    passages,
    postponements,
    reviews,
    screening,
    statements,
)
from notifier.ingest.known import known_for
from notifier.ingest.publisher import audience, new_ingestion
from notifier.ingest.summary import Summary
from notifier.ingest.work import Work
from notifier.specs import causes
from notifier.specs.checks import mismatch
from notifier.specs.compare import Findings
from notifier.specs.document import Document
from notifier.specs.document_date import Dated, date_review
from notifier.specs.drafts import Draft, review
from notifier.specs.ledger.redatings import moved_day
from notifier.specs.ledger.rows import single_rows
from notifier.specs.ledger.statements import Edition, Provenance
from notifier.specs.origin import Origin
from notifier.specs.wording import table_label
from notifier.store import documents, specs
from notifier.store.ingestion_details import IngestionDetails, add_details, details_of
from notifier.store.models.specs import EditionRecord, Ingestion

_READ_AGAIN = "The document was read again, with another result."
_CORRECTED = "The document was corrected."
_VANISHED = "The previous edition had the table “{}”. In this one it was not found, and stays as stored."


def new_reading(
    context: Context, sha256: str, dating: Dated, origin: Origin, replaced: Ingestion | None
) -> Ingestion:
    """The ingestion of a document, not stored yet. It takes over what people have said of `replaced`."""
    document = dating.document
    redatings = details_of(replaced).moves if replaced else []
    reading = new_ingestion(context, document.kind, origin, moved_day(dating.day, redatings), sha256)
    reading.fingerprint = copies.fingerprint(document, None if dating.dating == "none" else dating.day)
    add_details(reading, IngestionDetails(origin=origin, rows=len(document.rows)))
    if redatings:
        add_details(reading, IngestionDetails(moves=redatings))
    if replaced:
        reading.replaces, reading.lineage = replaced.id, documents.lineage_of(replaced)

    reading.audience = audience(origin, max(dating.last_day, reading.effective_date), context.today())
    if reading.audience == "hidden" and replaced and replaced.audience == "live":
        reading.audience = "live"  # Whoever heard a claim must hear that it is withdrawn.
    if reading.audience == "hidden" and document.kind == "consolidated":
        reading.audience = "log"  # Nobody is alerted, but what could not be read must be seen.
    return reading


def enter_document(
    work: Work, as_read: Document, dating: Dated, origin: Origin, replaced: Ingestion | None
) -> None:
    """Does the work of a reading. `dating` has the document with the days of its changes."""
    reading = work.ingestion
    if not replaced and (earlier := copies.earlier_copy(work, as_read, origin)):
        original = documents.standing_for(work.session, earlier)
        add_details(reading, IngestionDetails(same_as=documents.lineage_of(original)))
        if copies.has_come_again(work.session, earlier, origin):
            work.tell([copies.review_of_return(work.session, earlier, origin)])
        return
    is_correction = replaced is not None and replaced.document != reading.document
    if replaced:
        work.reason = _CORRECTED if is_correction else _READ_AGAIN

    known = known_for(work.session, as_read, dating.day, replaced, is_reread=not is_correction)
    findings = figures.compared_clauses(work.session, dating, origin, known, reading)
    specs.add_wordings(work.session, work.ingestion_id, findings.wordings)
    document = screening.screen_and_keep(work, as_read, dating, known, findings, replaced)
    _enter_statements(work, document, findings, dating, origin, replaced)
    announcing.fold_and_announce(work)  # Now, since the summary and the passages build on the rows' events.

    summary = Summary(work, document, dating, origin)
    drafts = [
        *findings.drafts,
        *figures.reviews(work, findings),
        *_reviews_of_the_whole(work, dating, origin, summary),
    ]
    difference, summary.repeated_passages = passages.tell_passages(work, document, dating, drafts)
    figures.spare_what_clauses_told(work, findings)
    postponements.note_repeated_clauses(work, difference.given_later)
    _note_unsure_date(work, dating)
    if replaced and is_correction:
        reviews.close(work.context, work.session, causes.outdated_copy(replaced.document), _CORRECTED)
        work.tell(copies.outdated_copies(work, replaced))

    yields = bool(work.drafts or drafts) or any(row.mark for row in document.rows)
    add_details(reading, IngestionDetails(tally=summary.tally, yields=yields))
    work.summarise = summary.draft


def _enter_statements(
    work: Work,
    document: Document,
    findings: Findings,
    dating: Dated,
    origin: Origin,
    replaced: Ingestion | None,
) -> None:
    reading = work.ingestion
    baselines: dict[str, bool] = {}
    if replaced:
        baselines = statements.take_out(work, replaced, misread=replaced.document == reading.document)
        proposed = figures.proposed_rows(findings, dating.day)
        statements.carry_answers(work.session, replaced, reading, document.rows, proposed)
    arrival = documents.arrivals(work.session, [reading.document])[reading.document]
    source = Provenance(work.ingestion_id, document.kind, arrival)
    if document.kind == "amendment":
        source = replace(source, dating=dating.dating)
        statements.enter_rows(work, single_rows(document.rows), dating.day, source)
    elif document.kind == "consolidated":
        is_whole = not (origin.is_excerpt or document.unread_pages)
        statements.enter_edition(work, document, Edition(reading.effective_date, source, is_whole), baselines)
    figures.enter_figures(work, findings, dating.day, source)


def _reviews_of_the_whole(work: Work, dating: Dated, origin: Origin, summary: Summary) -> Iterator[Draft]:
    document = dating.document
    for check in summary.checks:
        if not check.agrees:
            yield mismatch(check, origin.circular)
    if document.kind == "amendment" and dating.others:
        yield date_review(dating)
    is_edition_from_the_site = document.kind == "consolidated" and origin.url and not origin.is_excerpt
    if is_edition_from_the_site:
        for table in _vanished_tables(work, {row.table for row in document.rows}):
            yield review(_VANISHED.format(table_label(table)), table=table)


def _vanished_tables(work: Work, present: set[str]) -> list[str]:
    """The tables that the last edition had and this one lacks: more likely unrecognised than withdrawn."""
    query = select(col(EditionRecord.day), col(EditionRecord.table)).where(
        EditionRecord.kind == "consolidated",
        EditionRecord.day <= work.ingestion.effective_date,
        EditionRecord.ingestion != work.ingestion_id,
    )
    earlier = work.session.exec(query).all()
    last_day = max((day for day, table in earlier if table in present), default=None)
    return sorted({table for day, table in earlier if day == last_day} - present)


def _note_unsure_date(work: Work, dating: Dated) -> None:
    """Where the document's day is only the earliest of several, each of its changes on that day says so."""
    if not dating.note:
        return
    for draft in work.drafts:
        is_from_this_document = draft.source in (None, work.publisher.source)
        if is_from_this_document and draft.day == dating.day and not draft.is_review:
            draft.notes = [*draft.notes, dating.note]
