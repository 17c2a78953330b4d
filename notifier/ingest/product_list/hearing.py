"""Holds the announced changes in the log against a day's list, and records what comes of it."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from sqlalchemy import ColumnElement
from sqlmodel import Session, col, or_, select

from notifier.context import Context
from notifier.ingest.publisher import Publisher, new_ingestion, source_for
from notifier.specs import causes
from notifier.specs.events import Event
from notifier.specs.origin import Origin
from notifier.specs.product_list.claims import CHANGE_TYPES, claims_of
from notifier.specs.product_list.questions import confirmation, questions
from notifier.specs.product_list.showing import showing
from notifier.specs.product_list.table import PRODUCT_LIST, Products
from notifier.specs.product_list.verdicts import ANNOUNCED, CONTRADICTED, OVERDUE, Case, Verdict, eve, judge
from notifier.store import documents, product_list
from notifier.store import events as log
from notifier.store.models.product_list import ListIssue, ListVerdict
from notifier.store.models.specs import EventRecord

_HEARD_FOR = timedelta(days=60)
"""After its date, so long is a change looked for. One that is in dispute is looked for until it shows."""
_IN_DISPUTE = (CONTRADICTED, OVERDUE)


@dataclass(frozen=True)
class Hearing:
    """The announced changes that one day's list should show, with what earlier lists made of them.

    `verdicts` judges them and stores nothing, so it can be asked again. `record` stores and tells the result.
    """

    context: Context
    session: Session
    day: date
    first: ListIssue | None
    """None while the first list itself is heard."""
    cases: Sequence[Case]
    rows: dict[str, ListVerdict]

    def verdicts(self, distrusted: Collection[str] = ()) -> list[Verdict]:
        return judge(self.cases, self.day, self.first.day if self.first else self.day, distrusted)

    def record(self, verdicts: Sequence[Verdict]) -> tuple[list[Event], set[str]]:
        """Stores the verdicts. Gives the new events, and the causes of the reviews that are answered."""
        asked = _causes(self.session)
        for verdict in verdicts:
            self._keep(verdict)
        events = [
            event for of_amendment in self._by_amendment(verdicts) for event in self._tell(of_amendment)
        ]
        answered = asked - _causes(self.session, col(ListVerdict.state).in_(_IN_DISPUTE), log.STANDING)
        for row in self.session.exec(select(ListVerdict).where(col(ListVerdict.cause).in_(answered))).all():
            row.cause = None
        return events, answered

    def _keep(self, verdict: Verdict) -> None:
        event, state = verdict.case.event.id, verdict.state or ANNOUNCED
        row = self.rows.get(event)
        has_changed = (row.claims, row.state) != (verdict.settled, state) if row else bool(verdict.settled)
        if has_changed:
            row = self.rows.setdefault(event, ListVerdict(event=event, state=state, day=self.day, claims={}))
            row.day = row.day if row.state == state else self.day
            row.state, row.claims = state, verdict.settled
            self.session.add(row)

    def _by_amendment(self, verdicts: Sequence[Verdict]) -> Iterator[list[Verdict]]:
        """A corrected document is the same amendment."""
        by_document: dict[str | None, list[Verdict]] = defaultdict(list)
        for verdict in verdicts:
            by_document[verdict.case.event.data.source.document].append(verdict)
        by_lineage: dict[int | None, list[Verdict]] = defaultdict(list)
        for sha256, of_document in by_document.items():
            reading = documents.latest_reading(self.session, sha256) if sha256 else None
            by_lineage[documents.lineage_of(reading) if reading else None] += of_document
        yield from by_lineage.values()

    def _tell(self, verdicts: Sequence[Verdict]) -> list[Event]:
        last_change, drafts = verdicts[-1].case.event, []
        for state in _IN_DISPUTE:
            for draft, about in questions(verdicts, state, self.day):
                disputed = about[0].case.event
                draft.cause = causes.list_dispute(state, disputed.id, self.day)
                draft.day = disputed.data.effective_date
                drafts.append(draft)
                for verdict in about:
                    self.rows[verdict.case.event.id].cause = draft.cause
        rows = [
            self.rows[verdict.case.event.id] for verdict in verdicts if verdict.case.event.id in self.rows
        ]
        if not any(row.reported for row in rows) and (confirmed := confirmation(verdicts)):
            for row in rows:
                row.reported = True
            if self.first and self._is_from_amendment(last_change):
                confirmed.day = max(
                    verdict.case.event.data.effective_date for verdict in verdicts if verdict.state
                )
                drafts.append(confirmed)
        return self._publisher(last_change).publish_drafts(drafts) if drafts else []

    def _publisher(self, event: Event) -> Publisher:
        """Its events point to the amendment, though they are no reading of it."""
        source = event.data.source
        origin = Origin(
            source.name or "amendment", source.url, source.circular, source.circular_url, title=source.title
        )
        finding = new_ingestion(self.context, "finding", origin, event.data.effective_date)
        return Publisher(self.context, self.session, finding, source_for(origin, source.document))

    def _is_from_amendment(self, event: Event) -> bool:
        reading = documents.latest_reading(self.session, event.data.source.document or "")
        return reading is not None and reading.kind == "amendment"


def hearing(context: Context, session: Session, day: date, first: ListIssue | None, now: Products) -> Hearing:
    """Loads the changes that are looked for on `day`, each beside what the list had and what it has `now`."""
    events = _announced(session, day)
    kept = select(ListVerdict).where(col(ListVerdict.event).in_([event.id for event in events]))
    rows = {row.event: row for row in session.exec(kept)}
    by_date: dict[date, list[Event]] = defaultdict(list)
    for event in events:
        by_date[event.data.effective_date].append(event)
    cases = []
    for due, due_events in by_date.items():
        claims = {event.id: claims_of(event, now) for event in due_events}
        ids = {i for some in claims.values() for c in some for i in (c.product_id, c.former_id) if i}
        before = _before(session, min(eve(due), day), first, ids) if first else now
        for event in due_events:
            showings = [showing(claim, before, now) for claim in claims[event.id]]
            cases.append(Case(event, showings, rows[event.id].claims if event.id in rows else {}))
    return Hearing(context, session, day, first, cases, rows)


def _before(session: Session, day: date, first: ListIssue, ids: set[str]) -> Products:
    if day < first.day:
        return product_list.products_in(session, first, ids)
    return product_list.products(session, day, ids)


def _announced(session: Session, day: date) -> list[Event]:
    """The standing changes that subscribers were told, with the others of the same ingestion."""
    is_change = (
        col(EventRecord.type).in_(CHANGE_TYPES),
        col(EventRecord.audience) == "live",
        col(EventRecord.table).is_distinct_from(PRODUCT_LIST.key),
    )
    in_dispute = select(ListVerdict.event).where(col(ListVerdict.state).in_(_IN_DISPUTE))
    since = max(day, date.min + _HEARD_FOR) - _HEARD_FOR
    current = or_(col(EventRecord.effective_date) >= since, col(EventRecord.id).in_(in_dispute))
    ingestions = session.exec(select(EventRecord.ingestion).where(current, *is_change).distinct()).all()
    logged = log.matching(session, col(EventRecord.ingestion).in_(ingestions), *is_change, log.STANDING)
    return [entry.event for entry in logged]


def _causes(session: Session, *conditions: ColumnElement[bool]) -> set[str]:
    query = select(ListVerdict.cause).join(EventRecord, col(EventRecord.id) == ListVerdict.event)
    return set(filter(None, session.exec(query.where(col(ListVerdict.cause).is_not(None), *conditions))))
