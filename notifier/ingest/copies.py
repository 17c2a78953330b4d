"""One change in several documents, such as two languages: what follows when one of them is taken back."""

from collections.abc import Iterator, Mapping, Sequence

from sqlmodel import Session, col, select

from notifier.ingest.publish import Publisher
from notifier.specs.announcer.clauses import again, told_for_another_day
from notifier.specs.drafts import Draft, review
from notifier.specs.events import Event
from notifier.specs.ledger import Timeline
from notifier.specs.ledger.statements import AHEAD
from notifier.specs.statement import statement_of
from notifier.store import documents, specs
from notifier.store.ledger import statements
from notifier.store.models.specs import Ingestion


def keep_repeated(reading: Ingestion, events: Sequence[Event]) -> None:
    """The clause edits that another document has told, so that they can be told from this one instead."""
    if events or "repeated" in reading.details:
        reading.details = reading.details | {"repeated": [event.to_json() for event in events]}


def repeated_in(reading: Ingestion) -> list[Event]:
    return [Event.model_validate(event) for event in reading.details.get("repeated", ())]


def repeated_near(session: Session, told: Sequence[Event]) -> list[tuple[Ingestion, Event]]:
    """Earliest first."""
    days = [event.data.effective_date for event in told]
    near = col(Ingestion.effective_date).between(min(days) - AHEAD, max(days) + AHEAD)
    readings = session.exec(select(Ingestion).where(Ingestion.kind == "amendment", near, specs.CURRENT)).all()
    found = [(reading, event) for reading in readings for event in repeated_in(reading)]
    return sorted(found, key=lambda pair: pair[1].data.effective_date)


def told_from_others(session: Session, retracted: Sequence[Event]) -> Iterator[Draft]:
    left = list(retracted)
    for _, event in repeated_near(session, left) if left else ():
        draft = again(event, event.data.effective_date)
        same = next((one for one in left if statement_of(one) == statement_of(event)), None)
        if same := same or told_for_another_day(draft, event.data.effective_date, left):
            left.remove(same)
            yield draft


def still_told_by_others(
    out: Publisher, replaced: Ingestion, timelines: Mapping[str, Timeline]
) -> Iterator[Draft]:
    """A correction drops a change that a copy of the old version still has. A person decides on the copy."""
    lineage, copies = documents.lineage_of(replaced), dict[int, list[str]]()
    kept = {(s.row.table, s.key) for s in statements.standing_in(out.session, lineage) if s.is_marked}
    dropped = {
        (s.row.table, s.key, s.day) for s in statements.of_ingestion(out.session, replaced.id) if s.is_marked
    }
    for outcome in (one for timeline in timelines.values() for one in timeline.outcomes):
        step = outcome.step
        was_dropped = (step.table, step.key, step.effective_date) in dropped and (
            step.table,
            step.key,
        ) not in kept
        if was_dropped and outcome.statement.is_marked and step.ingestion != out.number:
            copies.setdefault(step.ingestion, []).append(step.product_id or step.values.get("name", ""))
    for number, products in copies.items():
        copy = out.session.get_one(Ingestion, number)
        reason = (
            f"The corrected document no longer has these changes, but {copy.name} still does, so they stand. "
            f"If that is outdated too, correct it, or run `notifier withdraw {str(copy.document)[:12]}`."
        )
        draft = review(reason, text=", ".join(products), product_ids=products)
        draft.severity, draft.cause = "high", f"copy {copy.document}"
        yield draft
