"""Stores the list's verdicts on announced changes, tells what is new in them, and closes settled reviews.

The record gives the verdicts. They are stored so that each is told once, and so that pages need no record.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from sqlmodel import Session, col, select

from notifier.context import Context
from notifier.ingest import reviews
from notifier.ingest.product_list import legacy
from notifier.ingest.publisher import Publisher, new_ingestion, source_for
from notifier.specs import causes
from notifier.specs.drafts import Draft
from notifier.specs.events import Event
from notifier.specs.origin import Origin
from notifier.specs.product_list.change_verdicts import IN_DISPUTE, ChangeVerdict
from notifier.specs.product_list.questions import confirmation, questions
from notifier.specs.record.course import claims_by_event
from notifier.specs.record.verdicts import ANNOUNCED, GRACE_DAYS, earliest_due, eve
from notifier.specs.trading_days import trading_days_on
from notifier.specs.wording import long_date
from notifier.store import documents, product_list, records, verdicts
from notifier.store import events as log
from notifier.store.ledger.columns import batches
from notifier.store.models.product_list import ListVerdict
from notifier.store.models.specs import EventRecord, Review

_DUE = col(EventRecord.effective_date)


def judge_first_list(context: Context, session: Session, day: date) -> None:
    """Stores what the first list confirms. It is a silent baseline."""
    due = verdicts.decisions(session, _DUE.between(earliest_due(day), trading_days_on(day, 1)))
    judge_silently(context, session, due, day)


def judge_silently(context: Context, session: Session, events: Sequence[Event], day: date) -> None:
    """Stores the verdicts on the amendments of these events, and tells nobody."""
    _Judgement(context, session, since=date.max, day=day).of_amendments_with(events)


def judge_after_list(
    context: Context, session: Session, just_judged: Collection[str], since: date, day: date
) -> list[Event]:
    """The reviews and confirmations that the list of `day` brings.

    `just_judged` are the events whose claims its moves have decided. `since` is the first day that
    it is news of.
    """
    legacy.settle_clauses(session, day)
    waiting_from = trading_days_on(since, -GRACE_DAYS - 1)
    first_day = product_list.first_day(session) or day
    if first_day >= waiting_from:  # What was due before the first list has its days of grace from then on.
        waiting_from = earliest_due(first_day)
    concerned = verdicts.decisions(session, _DUE.between(waiting_from, trading_days_on(day, 1)))
    concerned += verdicts.decisions(session, verdicts.IS_DISPUTED)
    for some in batches(just_judged):
        concerned += verdicts.decisions(session, col(EventRecord.id).in_(some))
    events = _Judgement(context, session, since, day, waiting_from).of_amendments_with(concerned)
    close_settled_reviews(context, session, f"Eurex's product list of {long_date(day)} answers it.")
    return events


def judge_after_decisions(
    context: Context, session: Session, decided: Sequence[Event], day: date
) -> list[Event]:
    """The reviews and confirmations that follow from events which are told or retracted after their eve."""
    since = eve(min(event.data.effective_date for event in decided))
    disputed = verdicts.decisions(session, verdicts.IS_DISPUTED)
    events = _Judgement(context, session, since, day, since).of_amendments_with([*decided, *disputed])
    close_settled_reviews(context, session, "A later decision answers it.")
    return events


def close_settled_reviews(context: Context, session: Session, why: str) -> None:
    """Closes each review of a dispute whose changes are no longer contradicted, overdue or standing."""
    for state in IN_DISPUTE:
        if not (open_reviews := _open_reviews(session, state)):
            continue
        standing = select(ListVerdict).join(EventRecord, col(EventRecord.id) == ListVerdict.event)
        rows = session.exec(standing.where(col(ListVerdict.state).in_(IN_DISPUTE), log.STANDING))
        still = {row.event: row.cause for row in rows if state in row.claims.values()}
        for review, cause in open_reviews:
            if cause not in still.values() and still.keys().isdisjoint(review.data.disputes):
                reviews.close_where(context, session, col(EventRecord.id) == review.id, why)


@dataclass(frozen=True)
class _Judgement:
    """One look at the verdicts of some amendments."""

    context: Context
    session: Session
    since: date
    """What lists before this day have confirmed is stored, and not told."""
    day: date
    """That of the latest list."""
    waiting_from: date = date.max
    """A change that was due on this day or later may have been waiting for the list until now.

    An older dispute that nobody was asked about is history.
    """

    def of_amendments_with(self, events: Sequence[Event]) -> list[Event]:
        """Judges the whole amendment of each event."""
        amendments = list(self._amendments(events))
        changes = [change for amendment in amendments for change in amendment]
        if not changes:
            return []
        product_ids = {product_id for change in changes for product_id in change.product_ids}
        claims = claims_by_event(records.each_course(self.session, product_ids))
        legacy.hand_over_to(self.session, changes, claims)
        rows = verdicts.rows_of(self.session, [change.id for change in changes])
        told = []
        for amendment in amendments:
            judged = [
                ChangeVerdict(
                    change, claims.get(change.id, ()), rows[change.id].claims if change.id in rows else {}
                )
                for change in amendment
            ]
            for verdict in judged:
                self._keep(verdict, rows)
            drafts = [*self._questions(judged, rows), *self._confirmation(judged, rows)]
            told += self._publisher(amendment[-1]).publish_drafts(drafts) if drafts else []
        return told

    def _amendments(self, events: Sequence[Event]) -> Iterator[list[Event]]:
        """The standing product events of each one's amendment. A corrected document is the same amendment."""
        if not events:
            return
        days = {event.data.effective_date for event in events}
        of_their_days = select(EventRecord.ingestion).where(_DUE.in_(days)).distinct()
        ingestions = self.session.exec(of_their_days).all()
        candidates = verdicts.decisions(self.session, col(EventRecord.ingestion).in_(ingestions))
        sources = {event.data.source.document for event in (*events, *candidates)}
        lineages = {sha256: self._lineage(sha256) for sha256 in sources}
        wanted = {lineages[event.data.source.document] for event in events}
        by_lineage: dict[int | None, list[Event]] = {}
        for candidate in candidates:
            by_lineage.setdefault(lineages[candidate.data.source.document], []).append(candidate)
        yield from (changes for lineage, changes in by_lineage.items() if lineage in wanted)

    def _lineage(self, sha256: str | None) -> int | None:
        reading = documents.latest_reading(self.session, sha256) if sha256 else None
        return documents.lineage_of(reading) if reading else None

    def _keep(self, verdict: ChangeVerdict, rows: dict[str, ListVerdict]) -> None:
        """Stores a verdict. An event of which nothing was ever decided needs no row."""
        event_id, state, day = verdict.event.id, verdict.state or ANNOUNCED, verdict.judged_on or self.day
        if event_id not in rows:
            if not verdict.to_remember:
                return
            rows[event_id] = ListVerdict(event=event_id, state=state, day=day, claims={})
            self.session.add(rows[event_id])
        row = rows[event_id]
        if row.state != state:
            row.state, row.day = state, day
        row.claims = verdict.to_remember
        if state not in IN_DISPUTE:
            row.cause = None

    def _questions(self, judged: Sequence[ChangeVerdict], rows: dict[str, ListVerdict]) -> Iterator[Draft]:
        for state in IN_DISPUTE:
            drafts = questions(judged, state, self.waiting_from, self.day)
            for draft in drafts:
                for event_id in draft.details["disputes"]:
                    rows[event_id].cause = draft.cause
            if drafts:
                self._close_outdated(state, {one for draft in drafts for one in draft.details["disputes"]})
            yield from drafts

    def _close_outdated(self, state: str, asked_anew: Collection[str]) -> None:
        """Closes the reviews whose place new ones take, since the list has moved on."""
        why = f"Eurex's product list of {long_date(self.day)} has raised another review in its place."
        for review, _ in _open_reviews(self.session, state):
            if all(event_id in asked_anew for event_id in review.data.disputes):
                reviews.close_where(self.context, self.session, col(EventRecord.id) == review.id, why)

    def _confirmation(self, judged: Sequence[ChangeVerdict], rows: dict[str, ListVerdict]) -> list[Draft]:
        """The amendment's confirmation, if it has just become whole."""
        own_rows = [rows[verdict.event.id] for verdict in judged if verdict.event.id in rows]
        if any(row.reported for row in own_rows) or not (draft := confirmation(judged)):
            return []
        for row in own_rows:
            row.reported = True
        reading = documents.latest_reading(self.session, judged[-1].event.data.source.document or "")
        is_an_amendment = reading is not None and reading.kind == "amendment"
        return [draft] if is_an_amendment and any(map(self._is_current, judged)) else []

    def _is_current(self, verdict: ChangeVerdict) -> bool:
        if verdict.judged_on and verdict.judged_on >= self.since:
            return True
        return verdict.state is None and verdict.event.data.effective_date >= self.waiting_from

    def _publisher(self, event: Event) -> Publisher:
        """Its events point to the amendment, though they are no reading of it."""
        source = event.data.source
        origin = Origin(
            source.name or "amendment", source.url, source.circular, source.circular_url, title=source.title
        )
        finding = new_ingestion(self.context, "finding", origin, event.data.effective_date)
        return Publisher(self.context, self.session, finding, source_for(origin, source.document))


def _open_reviews(session: Session, state: str) -> list[tuple[Event, str | None]]:
    """The open reviews of changes in that state, each with its cause."""
    is_of_that_state = col(Review.cause).startswith(causes.list_disputes(state))
    query = select(EventRecord, Review.cause).join(Review).where(Review.status == "open", is_of_that_state)
    return [(log.load(record).event, cause) for record, cause in session.exec(query)]
