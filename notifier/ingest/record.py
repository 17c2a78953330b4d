"""Compares a document that has been read, and records it with all that follows from it."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from pydantic import TypeAdapter
from sqlmodel import Session, col, select

from notifier.context import Context
from notifier.ingest.corrections import difference, in_lineage
from notifier.ingest.publish import Publisher, publisher, situation_for
from notifier.ingest.repeats import fingerprint, unreported
from notifier.ingest.summary import summary
from notifier.specs.checks import checks, mismatch
from notifier.specs.compare import compare, vanished_tables
from notifier.specs.compare.findings import Findings
from notifier.specs.document import Document
from notifier.specs.events import Check, Event
from notifier.specs.origin import Origin
from notifier.store import documents, specs
from notifier.store.models.specs import EventRecord, Ingestion, Review

_ORIGIN = TypeAdapter(Origin)


@dataclass(frozen=True)
class _Dating:
    day: date
    dated: bool
    firm: bool


def record(
    context: Context,
    session: Session,
    sha256: str,
    document: Document,
    origin: Origin,
    replaced: Ingestion | None,
) -> list[Event]:
    dating = _dating(document, origin, replaced, context.today())
    out = publisher(context, session, document.kind, origin, dating.day, sha256)
    ingestion = out.ingestion
    ingestion.fingerprint = fingerprint(document, dating.dated and dating.day)
    ingestion.details = {"origin": origin_json(origin), "rows": len(document.rows)}
    if replaced:
        ingestion.replaces, ingestion.lineage = replaced.id, documents.lineage_of(replaced)
        if replaced.audience == "live" and ingestion.audience == "hidden":
            ingestion.audience = "live"  # Whoever heard a claim must hear that it is withdrawn.
    elif twin := _twin(session, ingestion, document):
        ingestion.details |= {"same_as": documents.lineage_of(twin)}
        return out.publish([])

    findings = _findings(out, document, origin, dating)
    agreement = _agreement(document, origin, findings)
    findings.drafts += [mismatch(check, origin.circular) for check in agreement if not check.agrees]
    ingestion.details |= _details(document, findings)
    if ingestion.audience == "hidden" and document.kind == "consolidated":
        ingestion.audience = "log"  # Nobody is alerted, but what could not be read must be seen.
    drafted = [out.event(draft) for draft in sorted(findings.drafts, key=lambda d: d.type == "review.needed")]
    events = _news(out, drafted, replaced)
    repeated = replaced or findings.repeats or findings.repeated_clauses or len(events) < len(drafted)
    if document.kind == "amendment" and (events or not repeated):
        events.append(summary(out, document, findings, events, agreement))
    return out.publish(events, findings)


def origin_json(origin: Origin) -> Any:
    return _ORIGIN.dump_python(origin, mode="json")


def origin_of(ingestion: Ingestion) -> Origin:
    return _ORIGIN.validate_python(ingestion.details["origin"])


def as_found(document: Document, origin: Origin) -> Document:
    """Circulars carry product overviews and holiday hours, which look like specs and are none."""
    if origin.is_excerpt and document.kind == "consolidated" and not document.titled:
        return replace(document, kind="other")
    return document


def _dating(document: Document, origin: Origin, replaced: Ingestion | None, today: date) -> _Dating:
    if firm := origin.effective_date or document.closing_date or origin.announced_date:
        return _Dating(firm, dated=True, firm=True)
    if document.header_date:
        return _Dating(document.header_date, dated=True, firm=False)
    # The rules page lists effective dates; beside an attachment stands only the day of release.
    listed = origin.listed_date is not None and origin.circular_url is None
    stand_in = origin.listed_date or (replaced.effective_date if replaced else today)
    return _Dating(stand_in, dated=listed, firm=False)


def _twin(session: Session, ingestion: Ingestion, document: Document) -> Ingestion | None:
    if document.kind == "other" or document.unread_pages:
        return None
    query = (
        select(Ingestion).where(Ingestion.fingerprint == ingestion.fingerprint).order_by(col(Ingestion.id))
    )
    return session.exec(query).first()


def _findings(out: Publisher, document: Document, origin: Origin, dating: _Dating) -> Findings:
    situation = situation_for(out.context, out.session, dating.day, out.ingestion.lineage)
    sections = (clause.section or "" for clause in document.clauses)
    wordings = specs.wordings(out.session, dating.day, sections, situation.lineage > specs.LINEAGE)
    situation = replace(situation, dated=dating.dated, firm=dating.firm, wordings=wordings)
    findings = compare(document, situation, excerpt=origin.is_excerpt)
    if document.kind == "consolidated" and origin.url and not origin.is_excerpt:
        findings.drafts += vanished_tables(document, situation)
    return findings


def _agreement(document: Document, origin: Origin, findings: Findings) -> list[Check]:
    """Only for the tables in this document: the circular's other attachments may hold the rest."""
    tables = {row.table for row in document.rows} if document.kind == "amendment" else set()
    return checks((one for one in origin.announcements if one.table in tables), [findings.tally])


def _details(document: Document, findings: Findings) -> dict[str, Any]:
    repeats = dict.fromkeys((*key, first) for key, first in findings.repeats)
    changed = [revision.key for revision in findings.revisions if revision.decided]
    return {
        "tally": findings.tally,
        "repeats": list(repeats),
        "marked": list(dict.fromkeys([*changed, *(key for key, _ in findings.repeats)])),
        "yields": bool(findings.drafts or repeats or findings.repeated_clauses),
    }


def _news(out: Publisher, events: list[Event], replaced: Ingestion | None) -> list[Event]:
    """The revisions tell whether a product's change is news. For clauses and reviews, the log does."""
    earlier = []
    if replaced:
        lineage = documents.lineage_of(replaced)
        earlier = [~in_lineage(lineage), col(EventRecord.ingestion) < lineage]
    queued = col(EventRecord.seq).in_(select(Review.event))
    heard = [queued] if out.ingestion.audience == "live" else []
    clauses = unreported(out.session, [e for e in events if e.type == "clause.changed"], *earlier)
    # A line that cannot be read comes again with every edition, and is reported once.
    edition = out.ingestion.kind == "consolidated"
    reviews = [event for event in events if event.type == "review.needed"]
    reviews = unreported(out.session, reviews, *earlier, *heard, any_date=edition)
    kept = {event.id for event in (*clauses, *reviews)}
    events = [event for event in events if event.type.startswith("product.") or event.id in kept]
    return difference(out, replaced, events) if replaced else events
