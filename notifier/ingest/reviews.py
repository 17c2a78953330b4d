"""Opens reviews, and closes those that need no person any more.

A review closes itself in one of three ways:

- It has a cause from `specs.causes`, and that is gone: `close`.
- It puts questions of the ledger, and the ledger no longer has them: `reconcile`.
- Its document is corrected or withdrawn, and it is retracted: `close_retracted`.

A person's answer is in `answers`.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date

from sqlalchemy import ColumnElement
from sqlmodel import Session, col, select

from notifier.context import Context
from notifier.ingest.publisher import Publisher, audience, new_ingestion, source_for, source_of
from notifier.ingest.work import LATER_DOCUMENT, Work
from notifier.specs import causes
from notifier.specs.announcer.questions import as_asked, review_drafts
from notifier.specs.checks import checks, mismatch
from notifier.specs.drafts import Draft, build_event, review
from notifier.specs.events import Event
from notifier.specs.hashes import claim_hash
from notifier.specs.ledger.outcomes import Question
from notifier.specs.origin import Origin
from notifier.specs.wording import source_label
from notifier.store import documents
from notifier.store import events as log
from notifier.store import reviews as stored_reviews
from notifier.store.ingestion_details import IngestionDetails, details_of
from notifier.store.models.specs import EventRecord, Ingestion, QuestionRecord, Review

CLAUSES = ""
"""In place of a table, for a question about a clause. Its key is the ID of the clause's event."""

_NO_CHANGE_FOUND = "This circular says that it amends the Contract Specifications, but no change was found."


# Reviews with a cause


def ask(context: Context, session: Session, origin: Origin, drafts: Sequence[Draft]) -> list[Event]:
    """Publishes reviews that come from no document's pages. One that stands already is not asked again."""
    day, source = day_of(context, origin), source_for(origin)
    claims = {draft: claim_hash(build_event(draft, source, day, context.clock())) for draft in drafts}
    is_live = audience(origin, day, context.today()) == "live"
    same = col(EventRecord.statement).in_(set(claims.values()))
    standing = {claim_hash(entry.event) for entry in log.matching(session, same, *counts_as_told(is_live))}
    fresh = [draft for draft in drafts if claims[draft] not in standing]
    if not fresh:
        return []
    finding = new_ingestion(context, "finding", origin, day)
    return Publisher(context, session, finding, source).publish_drafts(fresh)


def counts_as_told(is_live: bool) -> list[ColumnElement[bool]]:
    """The conditions under which an event in the log makes another with its claim needless.

    A review that has closed itself is news again. So is one that was only logged, once people are to hear it.
    """
    conditions = [log.STANDING, ~stored_reviews.CLOSED_ITSELF]
    if is_live:
        was_queued = col(EventRecord.seq).in_(select(Review.event))
        conditions.append((col(EventRecord.type) != "review.needed") | was_queued)
    return conditions


def day_of(context: Context, origin: Origin) -> date:
    """The day of a review about something that could not be read."""
    named_day = origin.effective_date or origin.announced_date or origin.listed_date
    return named_day or context.today()


def close(context: Context, session: Session, cause: str, why: str) -> int:
    """Closes the open reviews that have this cause, and gives their number."""
    return close_where(context, session, stored_reviews.open_because(cause), why)


def close_where(context: Context, session: Session, chosen: ColumnElement[bool], why: str) -> int:
    """Closes the open reviews whose events meet a condition, and gives their number."""
    return stored_reviews.close_by_itself(session, chosen, context.clock(), why)


def report(
    context: Context, origin: Origin, reason: str, text: str = "", cause: str | None = None
) -> list[Event]:
    """`ask` for one review, in a transaction of its own."""
    draft = replace(review(reason, text=text or origin.url or origin.name), cause=cause)
    with context.database.write() as session:
        log.take_turn(session)
        return ask(context, session, origin, [draft])


def cause_gone(context: Context, cause: str, why: str) -> int:
    """`close` in a transaction of its own, which is only begun if there is something to close."""
    with context.database.read() as session:
        if cause not in stored_reviews.open_causes(session):
            return 0
    with context.database.write() as session:
        return close(context, session, cause, why)


def check_circular(
    context: Context, origin: Origin, attachments: Sequence[str], *, says_it_amends: bool
) -> list[Event]:
    """Holds a circular's words against all its attachments, given by their SHA-256. Gives the new reviews."""
    with context.database.write() as session:
        log.take_turn(session)
        attached = [_what_it_gave(session, sha256) for sha256 in attachments]
        drafts = []
        for check in checks(origin.announcements, [details.tally for details in attached]):
            if check.agrees:
                why = "The attachments now hold as many as the circular announces."
                close(context, session, causes.wrong_count(check, origin.circular), why)
            else:
                drafts.append(mismatch(check, origin.circular))
        no_change = causes.no_change_found(origin.circular or origin.circular_url)
        if any(details.yields for details in attached):
            close(context, session, no_change, "Its amendment has been found.")
        elif says_it_amends and not drafts:
            text = " ".join(filter(None, (origin.circular, origin.title))) or origin.name
            drafts.append(replace(review(_NO_CHANGE_FOUND, text=text), cause=no_change))
        return ask(context, session, origin, drafts)


def _what_it_gave(session: Session, sha256: str) -> IngestionDetails:
    """The details of a file's reading, or of its original's. Empty ones if it was not read."""
    reading = documents.latest_reading(session, sha256)
    if reading is None:
        return IngestionDetails()
    details = details_of(reading)
    return details_of(documents.current_in_lineage(session, details.same_as)) if details.same_as else details


# Reviews that put questions


def reconcile(work: Work, table: str, keys: Collection[str], questions: Sequence[Question]) -> list[Question]:
    """Drops what was asked about these keys and is not among `questions`. Gives those that are unasked."""
    unasked = {question.identity: question for question in questions}
    answered = []
    for asked in work.session.exec(select(QuestionRecord).where(QuestionRecord.table == table)).all():
        question = unasked.get((asked.key, asked.topic, asked.day))
        if question and asked.gist in (None, as_asked(question).gist):
            del unasked[question.identity]
        elif asked.key in keys:
            answered.append(asked)
    _drop(work, answered)
    return list(unasked.values())


def ask_about_rows(work: Work, questions: Sequence[Question]) -> None:
    """Adds the reviews that put these questions to the work."""
    for draft, put in review_drafts(questions):
        draft.source = source_of(work.session.get_one(Ingestion, put[0].statement.source.ingestion))
        draft.questions = [as_asked(question) for question in put]
        work.tell([draft])


def drop_questions_about(work: Work, clauses: Sequence[Event]) -> None:
    """For clause events that are retracted."""
    about_them = col(QuestionRecord.key).in_([event.id for event in clauses])
    _drop(
        work,
        work.session.exec(select(QuestionRecord).where(QuestionRecord.table == CLAUSES, about_them)).all(),
    )


def _drop(work: Work, answered: Sequence[QuestionRecord]) -> None:
    """A review with no question left closes itself. If its own document has changed, it is retracted."""
    if not answered:
        return
    session = work.session
    for question in answered:
        session.delete(question)
    review_ids = {question.event for question in answered}
    still_asking = select(QuestionRecord.event).where(col(QuestionRecord.event).in_(review_ids))
    review_ids -= set(session.exec(still_asking))
    replaced = session.get(Ingestion, work.ingestion.replaces) if work.ingestion.replaces else None
    why = answered_by(work) if work.reason == LATER_DOCUMENT else work.reason
    for entry in list(log.matching(session, col(EventRecord.id).in_(review_ids), stored_reviews.IS_OPEN)):
        if replaced and replaced.document == entry.event.data.source.document:
            work.retract([entry.event])
        else:
            close_where(work.context, session, col(EventRecord.seq) == entry.seq, why)


def answered_by(work: Work) -> str:
    """The comment on a review that this ingestion answers."""
    return f"Answered by {source_label(work.publisher.source)}."


def close_retracted(work: Work) -> None:
    stored_reviews.close_retracted(work.session, work.retracted, work.context.clock(), work.reason)
