"""Tells a document's clauses, and its reviews that are not about a row. The log knows which are news."""

from collections.abc import Sequence
from datetime import timedelta

from sqlmodel import col, select

from notifier.ingest import copies, questions
from notifier.ingest.batch import Batch, Postponed
from notifier.ingest.publish import Publisher
from notifier.ingest.repeats import unreported
from notifier.ingest.statements import moves_of
from notifier.specs import causes
from notifier.specs.announcer.clauses import told_for_another_day
from notifier.specs.compare.sections import most_alike
from notifier.specs.document import Document
from notifier.specs.document_date import Dated
from notifier.specs.drafts import Draft
from notifier.specs.events import Event
from notifier.specs.ledger.moves import is_superseded, moved_day
from notifier.specs.ledger.outcomes import POSTPONED
from notifier.specs.ledger.statements import AHEAD
from notifier.specs.statement import statement_of
from notifier.specs.wording import source_label, subject
from notifier.store import documents, reviews, specs
from notifier.store import events as log
from notifier.store.models.specs import EventRecord, Ingestion, QuestionRecord, Review

CLAUSES = ""
"""In place of a table, for a question about a clause. Its key is the ID of the clause's event."""

_IS_CLAUSE = col(EventRecord.type) == "clause.changed"


def tell_passages(
    batch: Batch, document: Document, dating: Dated, drafts: list[Draft], replaced: Ingestion | None
) -> int:
    """Returns how many of the drafts have been told before."""
    out, reading = batch.out, batch.out.ingestion
    claims = {statement_of(out.preview(draft)) for draft in drafts}
    drafts = [
        draft for draft in drafts if _dated(out, draft, dating) and not _lags_for_the_first_time(out, draft)
    ]
    for draft in drafts:
        draft.cause = _cause(document, draft)
    own = own_events(batch, documents.lineage_of(reading)) if replaced else []
    said = {_gist(out.preview(draft)) for draft in drafts}
    retract(batch, [event for event in own if _gist(event) not in said])
    _close_answered(batch, document, claims)

    told = set(map(_gist, own))
    new = [draft for draft in drafts if _gist(out.preview(draft)) not in told]
    # A line that cannot be read comes again with every edition, and is reported once.
    fresh = unreported(out, new, [event.id for event in own], any_date=document.kind == "consolidated")
    fresh = [draft for draft in fresh if not _told_for_another_day(batch, draft, dating)]
    repeated = (draft for draft in new if draft.type == "clause.changed" and draft not in fresh)
    copies.keep_repeated(reading, list(map(out.preview, repeated)) if document.kind == "amendment" else [])
    batch.drafts += fresh
    for draft in batch.drafts if dating.note else ():
        if draft.day == dating.day and draft.type != "review.needed" and draft.source in (None, out.source):
            draft.notes = [*draft.notes, str(dating.note)]
    return len(drafts) - len(fresh)


def own_events(batch: Batch, lineage: int) -> list[Event]:
    """The standing clause events and reviews of a document, its readings and its corrections."""
    session = batch.out.session
    readings = select(Ingestion.id, Ingestion.document).where(lineage == specs.LINEAGE)
    numbers, hashes = zip(*session.exec(readings).all(), strict=True)
    asked = col(EventRecord.id).in_(select(QuestionRecord.event))
    told = col(EventRecord.ingestion).in_(numbers) & (col(EventRecord.type) == "review.needed") & ~asked
    for sha256 in set(filter(None, hashes)):
        told |= _IS_CLAUSE & log.from_document(sha256)
    found = (entry.event for entry in log.matching(session, told, log.STANDING))
    return [event for event in found if event.data.source.document in hashes]


def retract(batch: Batch, events: Sequence[Event]) -> None:
    """A review that is closed stays so. A clause that another document has too is told from that."""
    session, ids = batch.out.session, [event.id for event in events]
    if not events:
        return
    closed = select(EventRecord.id).join(Review).where(col(EventRecord.id).in_(ids), Review.status != "open")
    left = set(session.exec(closed))
    batch.retract([event for event in events if event.id not in left])
    asked = select(QuestionRecord).where(QuestionRecord.table == CLAUSES, col(QuestionRecord.key).in_(ids))
    questions.drop(batch, session.exec(asked).all())
    batch.drafts += copies.told_from_others(session, [e for e in events if e.type == "clause.changed"])


def _dated(out: Publisher, draft: Draft, dating: Dated) -> bool:
    """Gives it its day. False if a person has said that a later document takes its place."""
    day, moves = draft.day or dating.day, moves_of(out.ingestion)
    claim = statement_of(out.preview(draft)) if moves else ""
    draft.day = moved_day(day, moves, claim)
    if draft.day != day:
        texts = (draft.details.get(side) for side in ("before", "after"))
        specs.move_wordings(out.session, out.number, filter(None, texts), draft.day)
    elif dating.dating == "none" and day == dating.day:
        draft.details = {**draft.details, "undated": True}
    return not is_superseded(claim, moves)


def _lags_for_the_first_time(out: Publisher, draft: Draft) -> bool:
    """One edition may still print the wording that an amendment has replaced. A second is a review."""
    if draft.cause != causes.LAGGING_WORDING:
        return False
    reading, claim = out.ingestion, statement_of(out.preview(draft))
    reading.details = reading.details | {"lags": [*reading.details.get("lags", ()), claim]}
    near = col(Ingestion.effective_date).between(
        reading.effective_date - AHEAD, reading.effective_date - timedelta(1)
    )
    earlier = out.session.exec(select(Ingestion).where(Ingestion.kind == "consolidated", near, specs.CURRENT))
    return not any(claim in edition.details.get("lags", ()) for edition in earlier)


def _gist(event: Event) -> tuple[str, object]:
    return statement_of(event), event.type == "clause.changed" and event.data.effective_date


def _told_for_another_day(batch: Batch, draft: Draft, dating: Dated) -> bool:
    """Whether the draft is to be left out. Where it gives the truer day, the other event is retracted."""
    out, day = batch.out, draft.day or dating.day
    if draft.type != "clause.changed":
        return False
    near = col(EventRecord.effective_date).between(day - AHEAD, day + AHEAD)
    others = log.matching(out.session, _IS_CLAUSE, log.STANDING, near)
    told = told_for_another_day(
        draft, day, [one.event for one in others if one.event.id not in batch.retracted]
    )
    if told is None:
        return False
    marked, was_marked = draft.details["basis"] == "redline", told.data.basis == "redline"
    arrivals = [documents.arrival(out.session, str(one.document)) for one in (out.source, told.data.source)]
    # Read again, the first of two documents does not answer the second.
    if not marked or dating.dating == "none" or (was_marked and arrivals[0] < arrivals[1]):
        return True
    earlier = told.data.effective_date
    if not was_marked or (day < earlier and dating.dating == "firm"):
        batch.retract([told])
        return False
    asked = select(QuestionRecord.id).where(QuestionRecord.key == told.id, QuestionRecord.day == day)
    if day > earlier and not out.session.exec(asked).first():
        question = QuestionRecord(
            event="", table=CLAUSES, key=told.id, topic=POSTPONED, day=day, gist=None, earlier=earlier
        )
        batch.postponed.append(Postponed(question, subject(told), told.data.product_ids, draft))
    return True


def _cause(document: Document, draft: Draft) -> str | None:
    if draft.type != "review.needed" or draft.cause not in (None, causes.LAGGING_WORDING):
        return draft.cause
    if document.kind == "consolidated":
        return causes.IN_EDITION
    return causes.MARKS_LOST if document.marks_lost and "section" in draft.details else None


def _close_answered(batch: Batch, document: Document, claims: set[str]) -> None:
    """By an edition that no longer has what was asked about, or by the same passages with their marks."""
    out, day = batch.out, batch.out.ingestion.effective_date
    edition, when = document.kind == "consolidated", col(EventRecord.effective_date)
    if not edition and (document.kind != "amendment" or document.marks_lost):
        return
    cause = reviews.open_because(col(Review.cause) == (causes.IN_EDITION if edition else causes.MARKS_LOST))
    answered = [
        entry.seq
        for entry in log.matching(out.session, cause, when <= day if edition else when == day)
        if entry.event.id not in batch.retracted and statement_of(entry.event) not in claims
        if (_is_printed_anew if edition else _has_its_marks)(entry.event, document)
    ]
    reviews.close_by_itself(
        out.session, answered, out.context.clock(), f"Answered by {source_label(out.source)}."
    )


def _is_printed_anew(review: Event, edition: Document) -> bool:
    data = review.data
    if data.table:
        whole = not any(unread.table == data.table for unread in edition.unread)
        return whole and any(row.table == data.table for row in edition.rows)
    return data.section is not None and any(clause.section == data.section for clause in edition.clauses)


def _has_its_marks(review: Event, amendment: Document) -> bool:
    texts = [text for clause in amendment.clauses for text in (clause.before, clause.after)]
    return all(most_alike(line, texts) for line in (review.data.text or "").split("\n"))
