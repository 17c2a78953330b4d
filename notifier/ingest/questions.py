"""Keeps the review queue equal to the ledger's questions: puts the new ones, and closes the answered."""

from collections.abc import Collection, Sequence

from sqlmodel import Session, col, select

from notifier.clock import exchange_day
from notifier.ingest.batch import ANSWERED, Batch, Postponed
from notifier.ingest.publish import source_of
from notifier.specs.announcer.questions import review_drafts
from notifier.specs.drafts import Draft
from notifier.specs.ledger.outcomes import ROW, Question
from notifier.specs.statement import digest
from notifier.specs.wording import source_label
from notifier.store import events as log
from notifier.store import reviews
from notifier.store.models.specs import EventRecord, Ingestion, QuestionRecord


def reconcile(batch: Batch, table: str, keys: Collection[str], questions: Sequence[Question]) -> None:
    session = batch.out.session
    open_ = {one.identity: one for one in questions if not _is_brought_forward(session, one)}
    gone = []
    for asked in session.exec(select(QuestionRecord).where(QuestionRecord.table == table)).all():
        question = open_.get((asked.key, asked.topic, asked.day))
        if question and asked.gist in (None, _gist(question)):
            del open_[question.identity]
        elif asked.key in keys:
            gone.append(asked)
    drop(batch, gone)
    for draft, put in review_drafts([one for one in open_.values() if not one.earlier]):
        draft.source = source_of(session.get_one(Ingestion, put[0].statement.source.ingestion))
        batch.ask(draft, [_record(table, one) for one in put])
    batch.postponed += (_postponed(session, table, one) for one in open_.values() if one.earlier)


def drop(batch: Batch, gone: Sequence[QuestionRecord]) -> None:
    """A review with no question left closes itself. If its own document has changed, it is retracted."""
    out, session = batch.out, batch.out.session
    for question in gone:
        session.delete(question)
    events = {question.event for question in gone}
    events -= set(session.exec(select(QuestionRecord.event).where(col(QuestionRecord.event).in_(events))))
    replaced = session.get(Ingestion, out.ingestion.replaces) if out.ingestion.replaces else None
    why = f"Answered by {source_label(out.source)}." if batch.reason == ANSWERED else batch.reason
    for entry in (
        list(log.matching(session, col(EventRecord.id).in_(events), reviews.IS_OPEN)) if events else ()
    ):
        if replaced and replaced.document == entry.event.data.source.document:
            batch.retract([entry.event])
        else:
            reviews.close_by_itself(session, [entry.seq], out.context.clock(), why)


def _gist(question: Question) -> str:
    row = question.statement.row
    candidates = {name: sorted(readings) for name, readings in question.candidates.items()}
    return digest(
        (
            candidates,
            question.earlier and str(question.earlier.day),
            question.topic == ROW and (row.mark, row.values, row.before),
        )
    )


def _record(table: str, question: Question) -> QuestionRecord:
    key, topic, day = question.identity
    earlier = question.earlier.day if question.earlier else None
    return QuestionRecord(
        event="", table=table, key=key, topic=topic, day=day, gist=_gist(question), earlier=earlier
    )


def _postponed(session: Session, table: str, question: Question) -> Postponed:
    row = question.statement.row
    source = source_of(session.get_one(Ingestion, question.statement.source.ingestion))
    subject = row.product_id or row.values.get("name", question.key)
    about = Draft("review.needed", row.place, source=source)
    return Postponed(_record(table, question), subject, [row.product_id] if row.product_id else [], about)


def _is_brought_forward(session: Session, question: Question) -> bool:
    """The earlier day was given last. Not so if it had passed by then, or its circular is the older."""
    earlier, later = question.earlier, question.statement
    if earlier is None or earlier.source.arrival < later.source.arrival:
        return False
    last, first = (session.get_one(Ingestion, one.source.arrival) for one in (earlier, later))
    if last.circular and first.circular:
        return _number(last.circular) >= _number(first.circular)
    return exchange_day(last.ingested_at) <= earlier.day


def _number(circular: str) -> list[str]:
    """105/26 comes before 003/27."""
    return [part.zfill(4) for part in reversed(circular.split("/"))]
