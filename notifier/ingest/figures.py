"""Loads for the gate for figures, and enters what passes it. `specs.figures.gate` decides."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date

from sqlmodel import Session, col

from notifier.errors import ConflictError
from notifier.ingest import passages, statements
from notifier.ingest.work import Work
from notifier.specs.announcer.clauses import again
from notifier.specs.announcer.figures import Answers, ToldEdits, take_answers
from notifier.specs.compare import Findings, StoredText, compare
from notifier.specs.document import Row
from notifier.specs.document_date import Dated
from notifier.specs.drafts import Draft, with_data
from notifier.specs.events import Change, Event
from notifier.specs.figures.gate import GatedFigure, Verdict
from notifier.specs.figures.outcomes import reviews_of, rows_of, with_verdict
from notifier.specs.gate.case import Known
from notifier.specs.hashes import claim_hash
from notifier.specs.ledger.redatings import is_superseded, moved
from notifier.specs.ledger.statements import Provenance, Statement
from notifier.specs.origin import Origin
from notifier.specs.overlaps import ProductEvents
from notifier.specs.record.course import Course
from notifier.specs.tables import CONTRACT_TERMS, names_of
from notifier.store import documents, records, specs
from notifier.store import events as log
from notifier.store.ingestion_details import IngestionDetails, add_details, details_of
from notifier.store.ledger import statements as stored_statements
from notifier.store.ledger.columns import batches
from notifier.store.models.specs import EventRecord, Ingestion


def compared_clauses(
    session: Session, dating: Dated, origin: Origin, known: Known, reading: Ingestion
) -> Findings:
    """What a document's clauses give against the stored wording and the records.

    Nothing that an earlier version of the document has stored counts, so a correction is compared with
    what its first version was.
    """
    document, lineage = dating.document, documents.lineage_of(reading)
    sections = (clause.section or "" for clause in document.clauses)
    wordings = specs.wordings(session, dating.day, sections, lineage > documents.LINEAGE)

    def courses(product_ids: Collection[str]) -> Sequence[Course]:
        own = {statement.source.ingestion for statement in stored_statements.standing_in(session, lineage)}
        return records.courses(session, product_ids, without=own)

    stored = StoredText(known.specs, wordings, courses)
    return compare(document, stored, dating.day, excerpt=origin.is_excerpt)


def enter_figures(work: Work, findings: Findings, day: date, source: Provenance) -> None:
    """Enters the decisions in the ledger, and keeps the proposals for a person's answer."""
    if not findings.has_figures:
        return
    decided = rows_of(_still_its_own(work, findings, Verdict.DECISION))
    statements.enter_rows(work, decided, day, source)
    add_details(work.ingestion, IngestionDetails(proposed=proposed_rows(findings, day)))


def proposed_rows(findings: Findings, day: date) -> list[Row]:
    """The proposals as rows, each with its printed day."""
    rows = rows_of(with_verdict(findings.verdicts, Verdict.PROPOSAL))
    return [replace(row, effective_date=row.effective_date or day) for row in rows]


def reviews(work: Work, findings: Findings) -> list[Draft]:
    """The reviews of the proposals, but for those that a person has accepted for an earlier reading."""
    proposed = _still_its_own(work, findings, Verdict.PROPOSAL)
    if not proposed:
        return []
    lineage = documents.lineage_of(work.ingestion)
    answers = stored_statements.standing_in(work.session, lineage, stored_statements.IS_ANSWER)
    accepted = {(answer.key, *cell) for answer in answers for cell in answer.row.values.items()}
    still_open = [
        gated for gated in proposed if (gated.product_id, gated.term.field, gated.figure.new) not in accepted
    ]
    return list(reviews_of(still_open))


def _still_its_own(work: Work, findings: Findings, verdict: Verdict) -> list[GatedFigure]:
    """The figures with that verdict, but for those whose clause a later document has taken over."""
    redatings = details_of(work.ingestion).moves
    given_up = set()
    for draft in findings.drafts:
        if redatings and is_superseded(claim_hash(work.publisher.preview(draft)), redatings):
            given_up.add((draft.details.get("section"), draft.details.get("after")))
    figures = with_verdict(findings.verdicts, verdict)
    return [gated for gated in figures if (gated.clause.section, gated.clause.after) not in given_up]


def accepted_rows(session: Session, review: Event) -> list[Row]:
    """The rows that a review proposes. They are taken from its document, since a long event is cut."""
    reading = documents.current_reading(session, str(review.data.source.document))
    proposed = details_of(reading).proposed if reading else None
    if reading is None or not proposed:
        raise ConflictError("The document of this review no longer has these figures.")
    source = Provenance(documents.lineage_of(reading), reading.kind, arrival=0)
    printed = [Statement(row, row.effective_date or reading.effective_date, source) for row in proposed]
    return [
        statement.row
        for statement in moved(printed, details_of(reading).moves)
        if statement.day == review.data.effective_date and not statement.withdrawn
    ]


def spare_what_clauses_told(work: Work, findings: Findings) -> None:
    """Keeps from subscribers what an earlier release has told them as a clause. It goes to the log only."""
    days = {draft.day for draft in findings.drafts if draft.day and draft.details.get("figures")}
    if not days or not findings.verdicts:
        return
    of_those_days = col(EventRecord.effective_date).in_(days)
    is_heard_clause = (col(EventRecord.type) == "clause.changed") & (col(EventRecord.audience) == "live")
    standing = log.matching(work.session, is_heard_clause, of_those_days, log.STANDING)
    events = [entry.event for entry in standing if entry.event.id not in work.retracted]
    told = ToldEdits(findings.drafts, events)
    for draft in work.drafts:
        if told_by := told.tellers_of(draft):
            draft.details["told_by"] = told_by
            work.for_the_log.add(draft)


def spare_what_clauses_asked(work: Work) -> None:
    """Does the same for a postponement of figures that an earlier release has asked about as clauses."""
    replaced = work.session.get(Ingestion, work.ingestion.replaces) if work.ingestion.replaces else None
    if replaced is None or replaced.document != work.ingestion.document:
        return
    if details_of(replaced).proposed is not None:  # Its figures have been through the gate before.
        return
    for draft in work.drafts:
        if draft.questions and all(question.table == CONTRACT_TERMS.key for question in draft.questions):
            work.for_the_log.add(draft)


def restate_clauses(work: Work, review: Event, rows: Sequence[Row]) -> None:
    """Replaces each clause of the review's document whose figures a person's rows settle."""
    day = review.data.effective_date
    answers = {
        (row.product_id, field): Change(old=old, new=row.values.get(field))
        for row in rows
        for field, old in row.before.items()
    }
    reading = documents.current_reading(work.session, str(review.data.source.document))
    if reading is None or not answers:
        return
    for event in passages.standing_events(work.session, documents.lineage_of(reading)):
        if event.type == "clause.changed" and event.data.figures and event.data.effective_date == day:
            clause = again(event, day)
            if take_answers(clause, answers):
                clause.details |= event.data.model_dump(include={"undated"}, exclude_unset=True)
                clause.details["resolves"] = review.id
                work.retract([event])
                work.tell([clause])


def link_clauses(work: Work, drafts: Sequence[Draft], made: Sequence[Event]) -> None:
    """Gives each clause the events that tell its figures: those just `made`, or standing ones.

    A proposal that was accepted for an earlier version of the document counts as such a figure.
    """
    clauses = [draft for draft in drafts if "product_events" in draft.details]
    product_ids = {product_id for draft in clauses for product_id in draft.details["product_ids"]}
    of_their_days = col(EventRecord.effective_date).in_({draft.day for draft in clauses})
    conditions = (col(EventRecord.type) == "product.changed", of_their_days, log.STANDING)
    standing = [
        entry.event
        for some in batches(product_ids)
        for entry in log.matching(work.session, log.about(some), *conditions)
        if entry.event.id not in work.retracted
    ]
    events = [*standing, *made]
    found = ProductEvents(events)
    for clause in clauses:
        take_answers(clause, _accepted(clause, events))
        whole = with_data(work.publisher.preview(clause), **clause.details)  # A preview may be cut.
        clause.details["product_events"] = [event.id for event in found.of(whole)]


def _accepted(clause: Draft, events: Sequence[Event]) -> Answers:
    """The answers among the events that confirm a value which the clause only has as a candidate."""
    candidates = clause.details.get("candidates", {})
    proposed = {(name, new) for field in candidates for name in names_of(field) for new in candidates[field]}
    return {
        (event.data.product_id, field): change
        for event in events
        if event.data.basis == "review" and event.data.effective_date == clause.day
        for field, change in event.data.changes.items()
        if (field, change.new) in proposed
    }
