"""Proposes and applies another day for what a document has announced.

Nothing is postponed unasked. There are three ways to the review that proposes it:

- **By words.** A circular says that an earlier one is put off or cancelled. `eurex.postponement` reads the
  words, `sources.amendments.postponements` finds the circular meant, and `propose_postponement` asks.
- **By a repeated row.** The ledger finds one decision on two days: `note_repeated_rows`.
- **By a repeated clause.** The announcer finds one edit on two days: `note_repeated_clauses`.
  For both, `ask_about_repeats` asks once for the whole document.

A person who accepts comes through `answers` to `accepted_redatings` and `apply`. So does one who
chooses among the dates of an amendment.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from sqlmodel import Session, col, select

from notifier.clock import exchange_day
from notifier.context import Context
from notifier.ingest import passages, reviews
from notifier.ingest.publisher import source_of
from notifier.ingest.work import Repeat, Work
from notifier.specs import causes
from notifier.specs.announcer.clauses import again
from notifier.specs.announcer.questions import as_asked
from notifier.specs.document import Row
from notifier.specs.drafts import Asked, Draft, review, with_data
from notifier.specs.events import Event, Proposal
from notifier.specs.hashes import claim_hash
from notifier.specs.ledger.outcomes import POSTPONED, Question
from notifier.specs.ledger.redatings import Redating, is_superseded, moved, moved_day
from notifier.specs.ledger.statements import Statement
from notifier.specs.origin import Origin, circular_order
from notifier.specs.wording import long_date, subject
from notifier.store import documents, specs
from notifier.store import events as log
from notifier.store import reviews as stored_reviews
from notifier.store.ingestion_details import IngestionDetails, add_details, details_of
from notifier.store.ledger import statements as stored_statements
from notifier.store.models.specs import EventRecord, Ingestion, QuestionRecord, Review, StatementRecord

Redatings = dict[int, list[Redating]]
"""By the lineage of the document that they apply to."""


# By words


def propose_postponement(
    context: Context, origin: Origin, circular: str | None, day: date | None, *, cancelled: bool, text: str
) -> list[Event]:
    """The review of a circular that says in `text` that `circular` is put off until `day`, or cancelled."""
    with context.database.write() as session:
        log.take_turn(session)
        amendments = _amendments_of(session, circular)
        if not cancelled and _have_that_day(session, amendments, day):
            return []
        if origin.alert == "if_pending" and any(reading.audience == "live" for reading in amendments):
            origin = replace(origin, alert="always")  # Whoever heard of the changes must hear this too.
        draft = _review_of_words(origin, circular, day, amendments, cancelled=cancelled)
        if not amendments and session.exec(select(Review).where(Review.cause == draft.cause)).first():
            return []  # Its proposal has been accepted, and the amendment is gone.
        if circular:
            _close_those_without_day(context, session, circular, origin, but=draft.cause)
        if not cancelled and _asks_by_redline(session, origin, amendments):
            return []
        # So that those who watch a product hear that its change is in question.
        product_ids = [product for event in _events_of(session, amendments) for product in event.product_ids]
        draft.details.update(text=text, product_ids=list(dict.fromkeys(product_ids)))
        return reviews.ask(context, session, origin, [draft])


def _amendments_of(session: Session, circular: str | None) -> list[Ingestion]:
    if circular is None:
        return []
    return documents.readings(
        session, col(Ingestion.circular) == circular, col(Ingestion.kind) == "amendment"
    )


def _events_of(session: Session, readings: Sequence[Ingestion]) -> list[Event]:
    of_them = col(EventRecord.ingestion).in_([reading.id for reading in readings])
    return [entry.event for entry in log.matching(session, of_them)]


def _days_of(session: Session, reading: Ingestion) -> set[date]:
    """The days of a document and of all its rows and clauses."""
    lineage = documents.lineage_of(reading)
    passages_told = passages.standing_events(session, lineage)
    clauses = [
        event for event in (*passages_told, *details_of(reading).repeated) if event.type == "clause.changed"
    ]
    return {
        reading.effective_date,
        *(statement.day for statement in stored_statements.standing_in(session, lineage)),
        *(event.data.effective_date for event in clauses),
    }


def _have_that_day(session: Session, amendments: Sequence[Ingestion], day: date | None) -> bool:
    """Whether there is nothing left to put off until that day."""
    if not amendments or day is None:
        return False
    return all(min(_days_of(session, reading)) >= day for reading in amendments)


def _asks_by_redline(session: Session, origin: Origin, amendments: Sequence[Ingestion]) -> bool:
    """Whether the circular attaches these amendments' changes with a later date, which is a review already.

    Where it is unknown which amendments are meant, any such review counts.
    """
    lineages = {documents.lineage_of(reading) for reading in amendments}
    redated_to = {redating.to for reading in amendments for redating in details_of(reading).moves}
    for event in _events_of(session, _amendments_of(session, origin.circular)):
        proposal = event.data.proposal
        if proposal is None or proposal.kind != "postponement":
            continue
        is_accepted = proposal.effective_date in redated_to
        if not amendments or is_accepted or not lineages.isdisjoint(_of_repeats(session, event)):
            return True
    return False


def _review_of_words(
    origin: Origin,
    circular: str | None,
    day: date | None,
    amendments: Sequence[Ingestion],
    *,
    cancelled: bool,
) -> Draft:
    words = causes.postponement_words(circular, day, cancelled=cancelled)
    draft = review(f"This circular {words}")
    draft.severity, draft.day, draft.cause = "high", day, causes.postponed_in_words(origin.url, words)
    hashes = [str(reading.document) for reading in amendments]
    if not hashes:
        draft.details["reason"] += " No amendment of it is stored, so check which changes are meant."
    elif day and not cancelled:
        draft.details["proposal"] = Proposal(
            kind="postponement", text=_postpone_to(day), effective_date=day, documents=hashes
        )
    else:
        text = f"Withdraw circular {circular}"
        draft.details["proposal"] = Proposal(kind="withdrawal", text=text, documents=hashes)
    return draft


def _close_those_without_day(
    context: Context, session: Session, circular: str, origin: Origin, but: str | None
) -> None:
    """A circular that was put off with no new day now has a later word."""
    for cause in stored_reviews.open_causes(session):
        if cause != but and causes.is_postponement_without_day(cause, circular):
            reviews.close(context, session, cause, f"Answered by circular {origin.circular}.")


def _postpone_to(day: date) -> str:
    return f"Postpone to {long_date(day)}"


# By a repeated row or clause


def is_brought_forward(session: Session, question: Question) -> bool:
    """Whether the earlier of a decision's two days was given last, so that there is nothing to ask.

    Not so if that day had passed by then, or if its circular is the older.
    """
    earlier, later = question.earlier, question.statement
    if earlier is None or earlier.source.arrival < later.source.arrival:
        return False
    came_last = session.get_one(Ingestion, earlier.source.arrival)
    came_first = session.get_one(Ingestion, later.source.arrival)
    if came_last.circular and came_first.circular:
        return circular_order(came_last.circular) >= circular_order(came_first.circular)
    return exchange_day(came_last.ingested_at) <= earlier.day


def note_repeated_rows(work: Work, questions: Sequence[Question]) -> None:
    """Adds the ledger's questions about a later day to the work's repeats."""
    for question in questions:
        row = question.statement.row
        source = source_of(work.session.get_one(Ingestion, question.statement.source.ingestion))
        label = row.product_id or row.values.get("name", question.key)
        product_ids = [row.product_id] if row.product_id else []
        work.repeats.append(Repeat(as_asked(question), label, product_ids, row.place, source))


def note_repeated_clauses(work: Work, given_later: Sequence[tuple[Draft, Event]]) -> None:
    """Adds each draft that gives a later day than an event did to the work's repeats, unless it was asked."""
    for draft, told in given_later:
        assert draft.day
        asked = select(QuestionRecord.id).where(
            QuestionRecord.key == told.id, QuestionRecord.day == draft.day
        )
        if work.session.exec(asked).first():
            continue
        question = Asked(reviews.CLAUSES, told.id, POSTPONED, draft.day, None, told.data.effective_date)
        source = work.publisher.source
        work.repeats.append(Repeat(question, subject(told), told.data.product_ids, draft.place, source))


def ask_about_repeats(work: Work) -> None:
    """Adds one review for each document and day to the work, however many rows and clauses it repeats."""
    grouped: dict[tuple[str | None, date], list[Repeat]] = {}
    for repeat in work.repeats:
        grouped.setdefault((repeat.source.document, repeat.question.day), []).append(repeat)
    work.tell(_review_of_repeats(repeats) for repeats in grouped.values())


def _review_of_repeats(repeats: Sequence[Repeat]) -> Draft:
    first, questions = repeats[0], [repeat.question for repeat in repeats]
    subjects = list(dict.fromkeys(repeat.subject for repeat in repeats))
    product_ids = list(dict.fromkeys(product for repeat in repeats for product in repeat.product_ids))
    earlier_days = sorted({question.earlier for question in questions if question.earlier})
    earlier, later = " and ".join(map(long_date, earlier_days)), first.question.day
    what = "This change was" if len(subjects) == 1 else "These changes were"
    reason = (
        f"{what} announced for {earlier}. This document gives {long_date(later)}: perhaps a postponement."
    )
    proposal = Proposal(kind="postponement", text=_postpone_to(later), effective_date=later)
    draft = review(reason, first.place, text=", ".join(subjects), product_ids=product_ids, proposal=proposal)
    return replace(draft, severity="high", day=later, source=first.source, questions=questions)


# What an accepted proposal moves


def accepted_redatings(session: Session, accepted: Event, named: Sequence[Ingestion], day: date) -> Redatings:
    """What a postponement to `day` moves: what its document repeats, and the `named` documents."""
    redatings = _of_repeats(session, accepted)
    for reading in named:
        earlier_days = sorted(since for since in _days_of(session, reading) if since < day)
        redatings[documents.lineage_of(reading)] = [Redating(since, day) for since in earlier_days]
    return redatings


def _of_repeats(session: Session, accepted: Event) -> Redatings:
    """For every document that gives an earlier day to a change that the review's document repeats."""
    redatings: Redatings = {}
    for question in session.exec(select(QuestionRecord).where(QuestionRecord.event == accepted.id)).all():
        finder = _of_clause if question.table == reviews.CLAUSES else _of_row
        for lineage, redating in finder(session, question):
            redatings.setdefault(lineage, []).append(redating)
    later_reading = documents.current_reading(session, str(accepted.data.source.document))
    if redatings and later_reading:
        later = stored_statements.standing_in(session, documents.lineage_of(later_reading))
        for lineage, of_document in redatings.items():
            days = {(redating.since, redating.to) for redating in of_document}
            of_document += _restated(stored_statements.standing_in(session, lineage), later, days)
    return {lineage: list(dict.fromkeys(of_document)) for lineage, of_document in redatings.items()}


def _of_row(session: Session, question: QuestionRecord) -> Iterator[tuple[int, Redating]]:
    """The lineage and the redating of each document that has the row for an earlier day."""
    assert question.earlier
    query = select(col(StatementRecord.lineage), col(StatementRecord.day)).where(
        StatementRecord.table == question.table,
        StatementRecord.key == question.key,
        StatementRecord.day >= question.earlier,
        StatementRecord.day < question.day,
        col(StatementRecord.kind).in_(("amendment", "review")),
        ~col(StatementRecord.withdrawn),
    )
    field = question.topic.removeprefix(POSTPONED)
    for lineage, since in session.exec(query.distinct()):
        yield lineage, Redating(since, question.day, question.table, question.key, field)


def _of_clause(session: Session, question: QuestionRecord) -> Iterator[tuple[int, Redating]]:
    """The same for a clause: of the document that told it, and of those that have repeated it."""
    told = log.get(session, question.key).event
    teller = documents.current_reading(session, str(told.data.source.document))
    for reading, event in [(teller, told), *passages.repeated_near(session, [told])]:
        day = event.data.effective_date
        is_in_between = told.data.effective_date <= day < question.day
        if reading and is_in_between and event.data.section == told.data.section:
            yield documents.lineage_of(reading), Redating(day, question.day, clause=claim_hash(event))


def _restated(
    earlier: Sequence[Statement], later: Sequence[Statement], days: set[tuple[date, date]]
) -> Iterator[Redating]:
    """The redatings of the further cells that both documents speak of, on one of these pairs of days."""
    later_by_key = {(statement.row.table, statement.key): statement for statement in later}
    for statement in earlier:
        row = statement.row
        other = later_by_key.get((row.table, statement.key))
        if other is None or (statement.day, other.day) not in days:
            continue
        whole_row = Redating(statement.day, other.day, row.table, statement.key)
        if row.doubts and (other.is_marked or other.in_doubt):
            yield whole_row
        else:
            yield from (replace(whole_row, field=name) for name in _restated_fields(row, other.row))


def _restated_fields(earlier: Row, later: Row) -> list[str]:
    """Those that the later row edits from the same old value, and the unsure ones that it speaks of."""
    edited = [name for name, old in earlier.before.items() if (name, old) in later.before.items()]
    spoken_of = {*later.fused, *later.unclear, *later.before}
    unsure = [name for name in (*earlier.fused, *earlier.unclear) if name in spoken_of]
    return [name for name in (*edited, *unsure) if name != "product_id"]


# Applying


def apply(work: Work, redatings: Redatings) -> None:
    """Moves what each document has said. The redatings are kept with it, to outlast a new reading."""
    session = work.session
    superseded: list[Event] = []
    for lineage, added in redatings.items():
        reading = documents.current_in_lineage(session, lineage)
        if kept := [*details_of(reading).moves, *added]:
            add_details(reading, IngestionDetails(moves=kept))
        reading.effective_date = moved_day(reading.effective_date, added)
        # Its statements are entered anew, since a redating can split one in two.
        statements = stored_statements.standing_in(session, lineage)
        stored_statements.forget(session, lineage)
        work.touch_keys_of(statements)
        work.enter(lineage, moved(statements, added))
        given_up = _move_told_clauses(work, reading, added)
        _move_proposed_figures(work, reading, added, given_up)
        superseded += given_up
        _move_repeated_clauses(session, reading, added)
    passages.retract(work, superseded)


def _move_told_clauses(work: Work, reading: Ingestion, redatings: list[Redating]) -> list[Event]:
    """Tells them again for their new day. Gives the events that another document's take the place of."""
    superseded = []
    for event in passages.standing_events(work.session, documents.lineage_of(reading)):
        if event.type != "clause.changed":
            continue
        day = _move_wording(work.session, reading, event, redatings)
        if is_superseded(claim_hash(event), redatings):
            superseded.append(event)
        elif day != event.data.effective_date:
            work.retract([event])
            work.tell([again(event, day)])
    return superseded


def _move_proposed_figures(
    work: Work, reading: Ingestion, redatings: list[Redating], given_up: Sequence[Event]
) -> None:
    """Asks about them again for their new day; or no longer, if their clauses are all `given_up`."""
    lost = {
        (clause.data.effective_date, product) for clause in given_up for product in clause.data.product_ids
    }
    standing = passages.standing_events(work.session, documents.lineage_of(reading))
    proposing = col(EventRecord.id).in_([event.id for event in standing if event.proposes_figures])
    for entry in list(log.matching(work.session, proposing, stored_reviews.IS_OPEN)):
        asked, since = entry.event, entry.event.data.effective_date
        if (day := moved_day(since, redatings)) != since:
            work.retract([asked])
            work.tell([again(asked, day)])
        elif all((since, product) in lost for product in asked.data.product_ids):
            work.retract([asked])


def _move_repeated_clauses(session: Session, reading: Ingestion, redatings: list[Redating]) -> None:
    """Those that another document has told, and that are only kept with this one."""
    kept = []
    for event in details_of(reading).repeated:
        day = _move_wording(session, reading, event, redatings)
        if not is_superseded(claim_hash(event), redatings):
            kept.append(with_data(event, effective_date=day))
    passages.keep_repeated(reading, kept)


def _move_wording(session: Session, reading: Ingestion, event: Event, redatings: list[Redating]) -> date:
    """Gives a clause's day after the redatings, and has its stored wording hold from then."""
    assert reading.id
    data = event.data
    day = moved_day(data.effective_date, redatings, claim_hash(event))
    if day != data.effective_date:
        specs.move_wordings(session, reading.id, filter(None, (data.before, data.after)), day)
    return day
