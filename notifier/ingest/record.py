"""Records a document that has been read, with all that follows from it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from pydantic import TypeAdapter
from sqlmodel import Session, col, select

from notifier.context import Context
from notifier.ingest import statements
from notifier.ingest.batch import Batch
from notifier.ingest.copies import still_told_by_others
from notifier.ingest.known import known_for
from notifier.ingest.passages import tell_passages
from notifier.ingest.publish import Publisher, audience, publisher
from notifier.ingest.refold import Touched, refold
from notifier.ingest.repeats import fingerprint
from notifier.ingest.summary import Outline
from notifier.specs.checks import checks, mismatch
from notifier.specs.compare import StoredText, compare
from notifier.specs.document import Document
from notifier.specs.document_date import Dated, date_review, dated
from notifier.specs.drafts import Draft, review
from notifier.specs.events import Event
from notifier.specs.gate import screen
from notifier.specs.known import Known
from notifier.specs.ledger.moves import moved_day
from notifier.specs.ledger.statements import Edition, Provenance
from notifier.specs.origin import Origin
from notifier.specs.wording import table_label
from notifier.store import documents, specs
from notifier.store.ledger import unscreened
from notifier.store.models.specs import EditionRecord, Ingestion

_ORIGIN = TypeAdapter(Origin)


@dataclass(frozen=True)
class Recorded:
    reading: Ingestion
    events: list[Event]
    touched: Touched
    specs_changed: bool = False


def record(
    context: Context,
    session: Session,
    sha256: str,
    document: Document,
    origin: Origin,
    replaced: Ingestion | None,
) -> Recorded:
    dating = dated(document, origin, replaced.effective_date if replaced else context.today())
    out = _open(context, session, sha256, dating, origin, replaced)
    if not replaced and (original := _original(session, out.ingestion, document)):
        out.ingestion.details |= {"same_as": documents.lineage_of(original)}
        return Recorded(out.ingestion, out.publish([]), Touched())

    known = known_for(session, document, dating.day, replaced)
    alike = replaced and (replaced.document, replaced.fingerprint) == (sha256, out.ingestion.fingerprint)
    screened = screen_again(dating.document, known, replaced if alike else None)
    out.ingestion.details |= {"doubted": [str(row.place) for row in screened.rows if row.doubts]}
    batch, touched = Batch(out), Touched()
    if replaced:
        same = replaced.document == sha256
        batch.reason = (
            "The document was read again, with another result." if same else "The document was corrected."
        )
    _enter(out, screened, dating, origin, replaced, touched)
    timelines = refold(batch, touched)
    outline = Outline.of(screened, out.number, timelines)
    # Only for the tables in this document: the circular's other attachments may hold the rest.
    outline.checks = checks(
        (one for one in origin.announcements if one.table in outline.tables), [outline.tally]
    )
    drafts = [
        *_passages(out, screened, dating, origin, known),
        *_about_the_whole(out, dating, origin, outline),
    ]
    outline.repeats += tell_passages(batch, screened, dating, drafts, replaced)
    if replaced and replaced.document != sha256:
        batch.drafts += still_told_by_others(out, replaced, timelines)
    yields = bool(batch.drafts or drafts or outline.repeats or any(row.mark for row in screened.rows))
    out.ingestion.details = out.ingestion.details | {"tally": outline.tally, "yields": yields}
    unscreened.keep(session, out.number, document, screened)
    events = batch.publish(lambda events: outline.summary(out, screened, dating, events))
    return Recorded(out.ingestion, events, touched, batch.specs_changed)


def screen_again(document: Document, known: Known, earlier: Ingestion | None) -> Document:
    """`earlier` is a reading with the same result, if there is one."""
    doubted = earlier.details.get("doubted") if earlier else None
    return screen(document, known, lambda row: doubted is not None and str(row.place) not in doubted)


def origin_json(origin: Origin) -> Any:
    return _ORIGIN.dump_python(origin, mode="json")


def origin_of(ingestion: Ingestion) -> Origin:
    return _ORIGIN.validate_python(ingestion.details["origin"])


def as_found(document: Document, origin: Origin) -> Document:
    """Circulars carry product overviews and holiday hours, which look like specs and are none."""
    if origin.is_excerpt and document.kind == "consolidated" and not document.titled:
        return replace(document, kind="other")
    return document


def _open(
    context: Context, session: Session, sha256: str, dating: Dated, origin: Origin, replaced: Ingestion | None
) -> Publisher:
    document = dating.document
    moves = statements.moves_of(replaced) if replaced else []
    out = publisher(context, session, document.kind, origin, moved_day(dating.day, moves), sha256)
    ingestion = out.ingestion
    ingestion.audience = audience(origin, max(dating.last_day, ingestion.effective_date), context.today())
    ingestion.fingerprint = fingerprint(document, dating.dating != "none" and dating.day)
    ingestion.details = {"origin": origin_json(origin), "rows": len(document.rows)}
    statements.keep_moves(ingestion, moves)
    if replaced:
        ingestion.replaces, ingestion.lineage = replaced.id, documents.lineage_of(replaced)
        if replaced.audience == "live" and ingestion.audience == "hidden":
            ingestion.audience = "live"  # Whoever heard a claim must hear that it is withdrawn.
    if ingestion.audience == "hidden" and document.kind == "consolidated":
        ingestion.audience = "log"  # Nobody is alerted, but what could not be read must be seen.
    return out


def _original(session: Session, ingestion: Ingestion, document: Document) -> Ingestion | None:
    """Another file that says the same, such as the same PDF exported again."""
    if document.kind == "other" or document.unread_pages:
        return None
    query = select(Ingestion).where(Ingestion.fingerprint == ingestion.fingerprint)
    return session.exec(query.order_by(col(Ingestion.id))).first()


def _enter(
    out: Publisher,
    document: Document,
    dating: Dated,
    origin: Origin,
    replaced: Ingestion | None,
    touched: Touched,
) -> None:
    session, reading, number = out.session, out.ingestion, out.number
    baselines: dict[str, bool] = {}
    if replaced:
        baselines = statements.take_out(
            session, replaced, touched, misread=replaced.document == reading.document
        )
        statements.carry_answers(session, replaced, reading, document.rows)
    source = Provenance(number, document.kind, documents.arrival(session, str(reading.document)))
    if document.kind == "amendment":
        source = replace(source, dating=dating.dating)
        statements.enter_amendment(session, reading, document.rows, dating.day, source, touched)
    elif document.kind == "consolidated":
        edition = Edition(
            reading.effective_date, source, whole=not (origin.is_excerpt or document.unread_pages)
        )
        statements.enter_edition(session, document, edition, baselines, touched)


def _passages(out: Publisher, document: Document, dating: Dated, origin: Origin, known: Known) -> list[Draft]:
    """A correction is compared with the wording that was known when its first version came."""
    sections = (clause.section or "" for clause in document.clauses)
    earlier = documents.lineage_of(out.ingestion) > specs.LINEAGE
    stored = StoredText(known, specs.wordings(out.session, dating.day, sections, earlier))
    findings = compare(document, stored, excerpt=origin.is_excerpt)
    specs.add_wordings(out.session, out.number, findings.wordings)
    return findings.drafts


def _about_the_whole(out: Publisher, dating: Dated, origin: Origin, outline: Outline) -> Iterator[Draft]:
    yield from (mismatch(check, origin.circular) for check in outline.checks if not check.agrees)
    if dating.others and dating.document.kind == "amendment":
        yield date_review(dating)
    if dating.document.kind == "consolidated" and origin.url and not origin.is_excerpt:
        yield from _vanished_tables(out, {row.table for row in dating.document.rows})


def _vanished_tables(out: Publisher, present: set[str]) -> Iterator[Draft]:
    """A table that the last edition had and this one lacks is more likely unrecognised than withdrawn."""
    earlier = select(col(EditionRecord.day), col(EditionRecord.table)).where(
        EditionRecord.kind == "consolidated",
        EditionRecord.day <= out.ingestion.effective_date,
        EditionRecord.ingestion != out.number,
    )
    found = out.session.exec(earlier).all()
    last = max((day for day, table in found if table in present), default=None)
    reason = "The previous edition had the table “{}”. In this one it was not found, and stays as stored."
    for table in sorted({table for day, table in found if day == last} - present):
        yield review(reason.format(table_label(table)), table=table)
