"""Tells a document's passages: its edits of clauses, and its reviews that are about no row.

What is news is decided in `specs.announcer.clauses`. This module loads for it and stores.
"""

from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy import ColumnElement
from sqlmodel import Session, col, select

from notifier.ingest import reviews
from notifier.ingest.work import Work
from notifier.specs import causes
from notifier.specs.announcer.clauses import (
    ClauseDifference,
    DraftedPassage,
    Told,
    clause_difference,
    told_from_others,
)
from notifier.specs.compare.sections import most_alike
from notifier.specs.document import Document
from notifier.specs.document_date import Dated
from notifier.specs.drafts import Draft
from notifier.specs.events import Event
from notifier.specs.hashes import claim_hash
from notifier.specs.ledger.redatings import is_superseded, moved_day
from notifier.specs.ledger.statements import AHEAD
from notifier.store import documents, specs
from notifier.store import events as log
from notifier.store import reviews as stored_reviews
from notifier.store.ingestion_details import IngestionDetails, add_details, details_of
from notifier.store.models.specs import EventRecord, Ingestion, QuestionRecord, Review

_IS_CLAUSE = col(EventRecord.type) == "clause.changed"
_PROPOSES_FIGURES = log.has_proposal("reading") & log.HAS_FIGURES


def tell_passages(
    work: Work, document: Document, dating: Dated, drafts: Sequence[Draft]
) -> tuple[ClauseDifference, int]:
    """Adds those of the drafts that are news to the work. Gives the difference, and how many were none."""
    claims = {draft: claim_hash(work.publisher.preview(draft)) for draft in drafts}
    drafts = _without_first_lags(work, _with_their_days(work, claims, dating), claims)
    for draft in drafts:
        draft.cause = _cause(document, draft)
    passages = [DraftedPassage(draft, work.publisher.preview(draft)) for draft in drafts]
    is_edition = document.kind == "consolidated"
    difference = clause_difference(passages, _told(work, passages), dating.dating, is_edition=is_edition)

    retract(work, difference.no_longer_said)
    _close_answered(work, document, set(claims.values()))
    work.retract(difference.misdated)
    _keep_as_repeated(work.session, difference.misdated)
    work.tell(difference.untold)
    if document.kind == "amendment":
        keep_repeated(work.ingestion, difference.repeated)
    return difference, len(drafts) - len(difference.untold)


def _with_their_days(work: Work, claims: dict[Draft, str], dating: Dated) -> list[Draft]:
    """The drafts with their days, but for those that a person has said a later document replaces."""
    redatings = details_of(work.ingestion).moves
    for draft, claim in claims.items():
        printed_day = draft.day or dating.day
        draft.day = moved_day(printed_day, redatings, claim)
        if draft.day != printed_day:
            texts = (draft.details.get(side) for side in ("before", "after"))
            specs.move_wordings(work.session, work.ingestion_id, filter(None, texts), draft.day)
        elif dating.dating == "none" and printed_day == dating.day:
            draft.details["undated"] = True
    return [draft for draft, claim in claims.items() if not is_superseded(claim, redatings)]


def _without_first_lags(work: Work, drafts: list[Draft], claims: dict[Draft, str]) -> list[Draft]:
    """One edition may still print the wording that an amendment has replaced. Only a second is a review."""
    lagging = {draft: claims[draft] for draft in drafts if draft.cause == causes.LAGGING_WORDING}
    if not lagging:
        return drafts
    add_details(work.ingestion, IngestionDetails(lags=list(lagging.values())))
    day = work.ingestion.effective_date
    in_the_year_before = col(Ingestion.effective_date).between(day - AHEAD, day - timedelta(days=1))
    editions = documents.readings(work.session, col(Ingestion.kind) == "consolidated", in_the_year_before)
    lagged_before = {claim for edition in editions for claim in details_of(edition).lags}
    return [draft for draft in drafts if draft not in lagging or lagging[draft] in lagged_before]


def _cause(document: Document, draft: Draft) -> str | None:
    if not draft.is_review or draft.cause not in (None, causes.LAGGING_WORDING):
        return draft.cause
    if document.kind == "consolidated":
        return causes.IN_EDITION
    return causes.MARKS_LOST if document.marks_lost and "section" in draft.details else None


def _told(work: Work, passages: Sequence[DraftedPassage]) -> Told:
    """All of the log that bears on these passages."""
    session, reading = work.session, work.ingestion
    by_earlier_versions = standing_events(session, documents.lineage_of(reading)) if reading.replaces else []
    if not passages:
        return Told(by_earlier_versions, [], {})
    bears_on_them: ColumnElement[bool] = col(EventRecord.statement).in_(
        {claim_hash(passage.event) for passage in passages}
    )
    clauses = [passage.event for passage in passages if passage.event.type == "clause.changed"]
    if days := [event.data.effective_date for event in clauses]:
        bears_on_them |= _IS_CLAUSE & col(EventRecord.effective_date).between(
            min(days) - AHEAD, max(days) + AHEAD
        )
    conditions = reviews.counts_as_told(is_live=reading.audience == "live")
    near = [entry.event for entry in log.matching(session, bears_on_them, *conditions)]
    hashes = {reading.document, *(event.data.source.document for event in near)}
    return Told(by_earlier_versions, near, documents.arrivals(session, hashes), work.retracted)


def standing_events(session: Session, lineage: int) -> list[Event]:
    """The standing passages of a document, its readings and its corrections."""
    readings = select(Ingestion.id, Ingestion.document).where(lineage == documents.LINEAGE)
    ingestion_ids, hashes = zip(*session.exec(readings).all(), strict=True)
    puts_questions = col(EventRecord.id).in_(select(QuestionRecord.event))
    is_review = col(EventRecord.type) == "review.needed"
    is_its_passage = col(EventRecord.ingestion).in_(ingestion_ids) & is_review & ~puts_questions
    for sha256 in set(filter(None, hashes)) - _brought_anew(session, lineage, hashes):
        is_its_passage |= (_IS_CLAUSE | _PROPOSES_FIGURES) & log.from_document(sha256)
    events = (entry.event for entry in log.matching(session, is_its_passage, log.STANDING))
    return [event for event in events if event.data.source.document in hashes]


def _brought_anew(session: Session, lineage: int, hashes: Sequence[str | None]) -> set[str | None]:
    """Those of a lineage's former files that another circular has brought since. Their events are its."""
    former = set(hashes) - {documents.current_in_lineage(session, lineage).document}
    return {reading.document for reading in documents.readings(session, col(Ingestion.document).in_(former))}


def retract(work: Work, events: Sequence[Event]) -> None:
    """Retracts passages. A review that is closed stays so. An edit that another document has is told anew."""
    if not events:
        return
    among_them = col(EventRecord.id).in_([event.id for event in events])
    closed = set(
        work.session.exec(select(EventRecord.id).join(Review).where(among_them, Review.status != "open"))
    )
    work.retract(event for event in events if event.id not in closed)
    if clauses := [event for event in events if event.type == "clause.changed"]:
        reviews.drop_questions_about(work, clauses)
        repeated = [event for _, event in repeated_near(work.session, clauses)]
        work.tell(told_from_others(clauses, repeated))


def keep_repeated(reading: Ingestion, events: list[Event]) -> None:
    if events or details_of(reading).repeated:
        add_details(reading, IngestionDetails(repeated=events))


def _keep_as_repeated(session: Session, misdated: Sequence[Event]) -> None:
    """Keeps each edit with its amendment, which tells it again if the better dated one is taken back."""
    for event in misdated:
        reading = documents.current_reading(session, event.data.source.document or "")
        if reading and reading.kind == "amendment":
            keep_repeated(reading, [*details_of(reading).repeated, event])


def repeated_near(session: Session, told: Sequence[Event]) -> list[tuple[Ingestion, Event]]:
    """The edits that amendments within a year of these events have repeated, earliest first."""
    days = [event.data.effective_date for event in told]
    near = col(Ingestion.effective_date).between(min(days) - AHEAD, max(days) + AHEAD)
    readings = session.exec(
        select(Ingestion).where(Ingestion.kind == "amendment", near, documents.CURRENT)
    ).all()
    repeated = [(reading, event) for reading in readings for event in details_of(reading).repeated]
    return sorted(repeated, key=lambda pair: pair[1].data.effective_date)


def _close_answered(work: Work, document: Document, claims: set[str]) -> None:
    """Closes the reviews of passages that this document prints clearly. `claims` are what it still asks."""
    day, effective_date = work.ingestion.effective_date, col(EventRecord.effective_date)
    if document.kind == "consolidated":
        conditions = (stored_reviews.open_because(causes.IN_EDITION), effective_date <= day)
        answers = _is_printed_anew
    elif document.kind == "amendment" and not document.marks_lost:
        conditions = (stored_reviews.open_because(causes.MARKS_LOST), effective_date == day)
        answers = _has_its_marks
    else:
        return
    answered = []
    for entry in log.matching(work.session, *conditions):
        is_asked_again = claim_hash(entry.event) in claims
        if not is_asked_again and entry.event.id not in work.retracted and answers(entry.event, document):
            answered.append(entry.seq)
    if answered:
        why = reviews.answered_by(work)
        reviews.close_where(work.context, work.session, col(EventRecord.seq).in_(answered), why)


def _is_printed_anew(review: Event, document: Document) -> bool:
    """Whether an edition has the review's table without a fault, or else its section."""
    data = review.data
    if data.table:
        is_whole = not any(unread.table == data.table for unread in document.unread)
        return is_whole and any(row.table == data.table for row in document.rows)
    return data.section is not None and any(clause.section == data.section for clause in document.clauses)


def _has_its_marks(review: Event, document: Document) -> bool:
    """Whether an amendment with marks has every line that the review quotes."""
    texts = [text for clause in document.clauses for text in (clause.before, clause.after)]
    return all(most_alike(line, texts) for line in (review.data.text or "").split("\n"))
