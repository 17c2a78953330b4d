"""Folds the products that an ingestion touches, stores their steps, and gathers what is to be told."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date

from sqlmodel import Session, col

from notifier.ingest.batch import Batch
from notifier.ingest.publish import source_of
from notifier.ingest.questions import reconcile
from notifier.specs.announcer.difference import States, difference, key_of
from notifier.specs.announcer.drafts import in_safe_order, mending_drafts, step_draft
from notifier.specs.drafts import Draft
from notifier.specs.events import Event
from notifier.specs.ledger import Timeline, fold, linked
from notifier.specs.ledger.statements import Statement
from notifier.specs.timeline import Step
from notifier.store import events as log
from notifier.store import ledger
from notifier.store.ledger import editions, steps
from notifier.store.ledger.columns import batches
from notifier.store.models.specs import EventRecord, Ingestion


@dataclass
class Touched:
    """The keys whose statements have changed, by table."""

    keys: dict[str, set[str]] = field(default_factory=dict)

    def add(self, table: str, keys: Iterable[str]) -> None:
        self.keys.setdefault(table, set()).update(keys)

    def by(self, said: Iterable[Statement]) -> None:
        for one in said:
            self.add(one.row.table, linked(one))


def refold(batch: Batch, touched: Touched) -> dict[str, Timeline]:
    """Returns what the ledger gives for the touched keys of each table."""
    return {table: _refold(batch, table, touched) for table in touched.keys}


def _refold(batch: Batch, table: str, touched: Touched) -> Timeline:
    session = batch.out.session
    timeline = _folded(session, table, touched.keys[table])
    keys = touched.keys[table] = timeline.keys
    new = [outcome.step for outcome in timeline.outcomes]
    old = steps.about(session, table, keys)
    inherited = steps.about(session, table, keys, steps.INHERITED) if old else []
    batch.specs_changed |= _states(old) != _states(new) if old else bool(new)
    steps.replace(session, table, keys, new)

    told, states, today = _told(session, table, keys), States(new), batch.out.context.today()
    found = difference(timeline.outcomes, told, states)
    drafts = [(outcome.step, step_draft(outcome, states, today)) for outcome in found.untold]
    drafts += mending_drafts(inherited, told, found.untold, states)
    own = [_with_source(batch, draft, step.ingestion) for step, draft in drafts]
    batch.retract(found.retracted)
    batch.drafts += in_safe_order(sorted(own, key=_as_printed))
    reconcile(batch, table, keys, timeline.questions)
    return timeline


def _folded(session: Session, table: str, keys: set[str]) -> Timeline:
    stored = editions.series(session, table)
    timeline = fold(keys, stored, lambda wanted: ledger.book(session, table, wanted))
    for edition in set(timeline.editions) - set(stored):
        editions.note_lacks(session, table, edition)
    return timeline


def _states(timeline: Sequence[Step]) -> dict[tuple[str, date], object]:
    """What look-ups give."""
    return {(step.key, step.effective_date): step.action != "removed" and step.values for step in timeline}


def _told(session: Session, table: str, keys: set[str]) -> list[Event]:
    own = (col(EventRecord.table) == table, col(EventRecord.type).startswith("product."), log.STANDING)
    # Rows of this table have names and no IDs, and there are few of them.
    parts = [()] if table == "allocation_scheme" else [(log.about(some),) for some in batches(keys)]
    found = {entry.seq: entry.event for part in parts for entry in log.matching(session, *own, *part)}
    return [event for _, event in sorted(found.items()) if key_of(event) in keys]


def _with_source(batch: Batch, draft: Draft, ingestion: int) -> Draft:
    reading = batch.out.session.get_one(Ingestion, ingestion)
    draft.source = source_of(reading)
    if review := reading.details.get("resolves"):
        draft.details["resolves"] = review
    return draft


def _as_printed(draft: Draft) -> tuple[object, ...]:
    place = draft.place
    if place is None or not place.page:
        return draft.day, True, 0, 0, draft.product_id or ""
    return draft.day, False, place.page, place.box[1] if place.box else (place.lines or (0,))[0], ""
