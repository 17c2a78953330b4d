"""A person's answer to a review: values, a removal, or the review's own proposal."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import assert_never

from sqlmodel import Session, col

from notifier.context import Context
from notifier.errors import ConflictError, InputError
from notifier.ingest import announcing, figures, postponements
from notifier.ingest.answered_rows import accepted_rows, answered_row, removed_rows
from notifier.ingest.ingestion import ingestion
from notifier.ingest.publisher import new_ingestion
from notifier.ingest.withdrawals import WITHDRAWAL, withdraw_reading
from notifier.specs.document import Row
from notifier.specs.events import Event, Proposal
from notifier.specs.ledger.redatings import Redating
from notifier.specs.ledger.statements import Provenance, Statement
from notifier.specs.origin import Origin
from notifier.specs.wording import long_date
from notifier.store import documents
from notifier.store.ingestion_details import IngestionDetails, add_details
from notifier.store.ledger import steps
from notifier.store.models.specs import Ingestion, StepRecord


def answer(
    context: Context, session: Session, review: Event, values: Mapping[str, str], *, remove: bool
) -> list[Event]:
    """The events that follow from a person's values for a review, or from the product's removal."""
    data = review.data
    if "effective_date" in data.candidates:
        return _redate(context, session, review, _chosen_day(values))
    stored = _stored(session, review)
    rows = removed_rows(data, values, stored) if remove else [answered_row(data, values, stored)]
    return _decide(context, session, review, rows)


def accept(context: Context, session: Session, review: Event) -> list[Event]:
    """The events that follow from a review's own proposal."""
    proposal = review.data.proposal
    if proposal is None:
        raise InputError("This review has no proposal to accept. Give the true values, or dismiss it.")
    match proposal.kind:
        case "reading" if review.proposes_figures:
            return _decide(context, session, review, figures.accepted_rows(session, review))
        case "reading":
            return _decide(context, session, review, accepted_rows(review.data, _stored(session, review)))
        case "withdrawal":
            return _withdraw(context, session, review, _readings(session, proposal))
        case "date":
            assert proposal.effective_date
            return _redate(context, session, review, proposal.effective_date)
        case "postponement":
            assert proposal.effective_date
            return _postpone(context, session, review, _readings(session, proposal), proposal.effective_date)
    assert_never(proposal.kind)


def _withdraw(context: Context, session: Session, review: Event, named: list[Ingestion]) -> list[Event]:
    why = f"See circular {review.data.source.circular}." if review.data.source.circular else None
    events = []
    for reading in named:
        events += withdraw_reading(context, session, reading, why)
    return events


def _postpone(
    context: Context, session: Session, review: Event, named: list[Ingestion], day: date
) -> list[Event]:
    redatings = postponements.accepted_redatings(session, review, named, day)
    return _move(context, session, review, redatings, f"It is postponed to {long_date(day)}.")


def _readings(session: Session, proposal: Proposal) -> list[Ingestion]:
    """The readings that stand for the documents which a proposal names."""
    readings = (documents.current_reading(session, sha256) for sha256 in proposal.documents)
    standing = {reading.id: reading for reading in readings if reading and reading.kind != WITHDRAWAL}
    return list(standing.values())


def _chosen_day(values: Mapping[str, str]) -> date:
    try:
        return date.fromisoformat(values["effective_date"].strip())
    except (KeyError, ValueError):
        raise InputError("Give the true day as effective_date=YYYY-MM-DD, or accept the proposal.") from None


def _redate(context: Context, session: Session, review: Event, day: date) -> list[Event]:
    reading = documents.current_reading(session, str(review.data.source.document))
    if reading is None or reading.kind == WITHDRAWAL:
        raise ConflictError("The document of this review is withdrawn.")
    redatings = {documents.lineage_of(reading): [Redating(review.data.effective_date, day)]}
    return _move(context, session, review, redatings, f"It takes effect on {long_date(day)}.")


def _move(
    context: Context, session: Session, review: Event, redatings: postponements.Redatings, why: str
) -> list[Event]:
    with ingestion(context, session, _new_answer(context, review)) as work:
        work.reason = why
        postponements.apply(work, redatings)
        announcing.fold_and_announce(work)  # Now, so that all that follows can name the review.
        for draft in work.drafts:
            draft.details["resolves"] = review.id
    return work.events


def _decide(context: Context, session: Session, review: Event, rows: list[Row]) -> list[Event]:
    """Enters the rows as decisions, which stand and fall with the review's document."""
    reading = documents.current_reading(session, str(review.data.source.document))
    with ingestion(context, session, _new_answer(context, review)) as work:
        work.reason = "A person has answered otherwise."
        source = Provenance(work.ingestion_id, "review", arrival=work.ingestion_id)
        if review.proposes_figures and review.data.undated:
            source = replace(source, dating="none")
        lineage = documents.lineage_of(reading or work.ingestion)
        work.enter(lineage, [Statement(row, review.data.effective_date, source) for row in rows])
        announcing.fold_and_announce(work)  # Now, so that the clauses follow their product events.
        figures.restate_clauses(work, review, rows)
    return work.events


def _new_answer(context: Context, review: Event) -> Ingestion:
    """The ingestion of an answer. Its events have the review's source."""
    source = review.data.source
    origin = Origin(source.name or "review", source.url, source.circular, title=source.title)
    answer = new_ingestion(context, "review", origin, review.data.effective_date)
    add_details(answer, IngestionDetails(resolves=review.id, source=source))
    return answer


def _stored(session: Session, review: Event) -> dict[str, dict[str, str]]:
    """The specs of the review's table on its day, by key."""
    listed = steps.listed(session, review.data.effective_date, col(StepRecord.table) == review.data.table)
    return {key: values for _, key, _, values in listed}
