"""Filtered, paged queries on the event log. A page costs about the same however long the log is."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import groupby
from typing import NamedTuple

from sqlalchemy import ColumnElement, bindparam
from sqlmodel import Session, col, func, select

from notifier.errors import NotFoundError
from notifier.specs.events import SEVERITIES, Event, Severity
from notifier.specs.record.model import Certainty
from notifier.specs.vocabulary.ids import is_isin
from notifier.store import corrections, done_marks, legacy, terms
from notifier.store import events as log
from notifier.store.corrections import Correction
from notifier.store.database import Database
from notifier.store.done_marks import Mark
from notifier.store.doubts import certainties
from notifier.store.events import Logged
from notifier.store.models.specs import EventRecord, Ingestion, Review
from notifier.store.models.web import DoneMark, EventTerm

Conditions = Sequence[ColumnElement[bool]]

_SEQ = col(EventRecord.seq)
_MATCHES = select(_SEQ, EventRecord.ingestion, EventRecord.severity, EventRecord.type).add_columns(
    col(EventRecord.effective_date)
)
_FIRST_STEP = 40
_FEW = 500
_MANY = 5000
_MOST_WORDS = 8


@dataclass(frozen=True)
class Search:
    """An event must meet every criterion that is given, and of a list any one entry."""

    text: str = ""
    products: list[str] = field(default_factory=list)
    groups: list[str] = field(default_factory=list)
    tables: list[str] = field(default_factory=list)
    fields: list[str] = field(default_factory=list)
    types: list[str] = field(default_factory=list)
    min_severity: Severity = "low"
    effective_from: date | None = None
    effective_to: date | None = None
    circular: str | None = None
    document: str | None = None
    resolves: str | None = None
    standing_only: bool = False
    handled: bool | None = None
    to_take_back: bool = False


class TakeBack(NamedTuple):
    """The task of undoing a handled change."""

    event: str
    """The retraction, which bears the mark."""
    mark: Mark | None


@dataclass(frozen=True)
class Shown:
    """An event, and what has become of it."""

    event: Event
    ingestion: int
    review_status: str | None
    mark: Mark | None
    awaits_handling: bool
    certainty: Certainty | None
    """Of a change that stands."""
    retraction: Correction | None
    """By which it no longer stands."""
    correction: Correction | None
    """In which it is the retraction or the replacement."""
    take_back: TakeBack | None
    """Of the change that it is, retracts or replaces."""

    @property
    def retracted_by(self) -> str | None:
        return self.retraction.retraction.id if self.retraction else None

    @property
    def only_leaves_taking_back(self) -> bool:
        """Whether it is a handled change that no longer holds, or its retraction."""
        if self.take_back is None:
            return False
        return self.retraction is not None or self.take_back.event == self.event.id

    @property
    def awaits_taking_back(self) -> bool:
        """Whether it is itself the task of undoing a handled change."""
        return self.take_back == TakeBack(self.event.id, None)

    @property
    def doubt(self) -> str | None:
        return self.certainty.doubt if self.certainty else None


class EventMatch(NamedTuple):
    seq: int
    ingestion: int
    severity: str
    type: str
    day: date


Group = tuple[int, list[EventMatch]]
"""An ingestion and its matching events."""


def conditions(database: Database, search: Search) -> list[ColumnElement[bool]]:
    day = col(EventRecord.effective_date)
    found = [log.SHOWN, *_indexed(database, search)]
    if search.products:
        found.append(log.about(product.upper() for product in search.products))
    found += (log.about([word.upper()]) for word in _words(search) if is_isin(word.upper()))
    if search.tables:
        found.append(col(EventRecord.table).in_(search.tables))
    if search.types:
        found.append(col(EventRecord.type).in_(search.types))
    if search.min_severity != "low":
        found.append(col(EventRecord.severity).in_(SEVERITIES[SEVERITIES.index(search.min_severity) :]))
    if search.effective_from or search.effective_to:
        dated = day.between(search.effective_from or date.min, search.effective_to or date.max)
        with database.read() as session:
            found.append(_spanning(session, dated))
    if search.standing_only:
        found.append(log.STANDING)
    if search.handled is not None:
        found.append(_SEQ.in_(select(DoneMark.event)) if search.handled else done_marks.NOT_HANDLED)
    if search.to_take_back:
        found += [_SEQ.in_(log.RETRACTIONS), done_marks.TO_TAKE_BACK]
    return found


def oldest_first(session: Session, where: Conditions, limit: int, after: str | None = None) -> list[Shown]:
    """`after` is the ID of the last event seen."""
    later = [log.get(session, after).seq < _SEQ] if after else []
    return shown(session, log.matching(session, *where, *later, limit=limit))


def newest_first(session: Session, where: Conditions, limit: int) -> list[Shown]:
    records = session.exec(select(EventRecord).where(*where).order_by(_SEQ.desc()).limit(limit))
    return shown(session, map(log.load, records))


def shown(session: Session, logged: Iterable[Logged]) -> list[Shown]:
    """The events with their marks, corrections and doubts."""
    entries = list(logged)
    if not entries:
        return []
    seqs = {entry.seq for entry in entries}
    retracted, correcting = corrections.retracting(session, entries), corrections.made_by(session, entries)
    retractions = {correction.retraction.seq for correction in (*retracted.values(), *correcting.values())}
    marks = done_marks.handled(session, seqs | retractions)
    waiting = done_marks.waiting(session, seqs | retractions)
    asked = [entry.seq for entry in entries if entry.event.type == "review.needed"]
    statuses = select(Review.event, Review.status).where(col(Review.event).in_(asked))
    reviews = dict(session.exec(statuses).all()) if asked else {}
    certain = certainties(session, (entry.event for entry in entries if entry.seq not in retracted))

    def take_back(entry: Logged) -> TakeBack | None:
        correction = retracted.get(entry.seq) or correcting.get(entry.seq)
        is_update = entry.event.is_corporate_action and not entry.event.data.called_off
        if correction is None or is_update:
            return None
        seq, event_id = correction.retraction
        return TakeBack(event_id, marks.get(seq)) if seq in waiting or seq in marks else None

    return [
        Shown(
            entry.event,
            entry.ingestion,
            review_status=reviews.get(entry.seq),
            mark=marks.get(entry.seq),
            awaits_handling=entry.seq in waiting,
            certainty=certain.get(entry.event.id),
            retraction=retracted.get(entry.seq),
            correction=correcting.get(entry.seq),
            take_back=take_back(entry),
        )
        for entry in entries
    ]


def shown_at(session: Session, seqs: Iterable[int]) -> dict[int, Shown]:
    """`shown` by place in the log."""
    logged = list(log.matching(session, _SEQ.in_(set(seqs))))
    return dict(zip((entry.seq for entry in logged), shown(session, logged), strict=True))


def retractions(session: Session, event_ids: list[str]) -> dict[str | None, str]:
    """Those that have been retracted, each with the ID of its retraction."""
    retracts = col(EventRecord.retracts)
    return dict(session.exec(select(retracts, EventRecord.id).where(retracts.in_(event_ids))).all())


def matching(session: Session, where: Conditions) -> list[EventMatch]:
    return [EventMatch._make(row) for row in session.connection().execute(_MATCHES.where(*where))]


def by_ingestion(session: Session, where: Conditions, before: int | None = None) -> Iterator[Group]:
    """Those with a matching event, newest first. Backfilled history, though stored later, comes last."""
    audiences, bound = ["live", "log"], []
    if before is not None:
        audiences = ["log"] if _ingestion(session, before).audience == "log" else audiences
        bound = [_first_seq(session, before) > _SEQ]
    for audience in audiences:
        walk = _backwards(session, [*where, col(EventRecord.audience) == audience], bound)
        yield from (
            (ingestion, list(group)) for ingestion, group in groupby(walk, lambda match: match.ingestion)
        )
        bound = []


def of_ingestion(session: Session, ingestion: int) -> ColumnElement[bool]:
    _ingestion(session, ingestion)
    return _spanning(session, col(EventRecord.ingestion) == ingestion)


def _backwards(session: Session, where: Conditions, bound: Conditions) -> Iterator[EventMatch]:
    """In growing steps, so that the log is not walked much further than the page needs."""
    step = _FIRST_STEP
    while True:
        query = _MATCHES.where(*where, *bound).order_by(_SEQ.desc()).limit(step)
        rows = session.connection().execute(query).all()
        yield from (EventMatch._make(row) for row in rows)
        if len(rows) < step:
            return
        bound, step = [rows[-1][0] > _SEQ], step * 2


def most_severe_first(matches: Iterable[EventMatch]) -> list[int]:
    """Within a severity, in the printed order. The summary heads a block and is not one of its events."""
    changes = (match for match in matches if match.type != "amendment.published")
    return [
        match.seq
        for match in sorted(changes, key=lambda match: (-SEVERITIES.index(match.severity), match.seq))
    ]


def _ingestion(session: Session, ingestion: int) -> Ingestion:
    if (found := session.get(Ingestion, ingestion)) and found.audience != "hidden":
        return found
    raise NotFoundError(f"There is no amendment {ingestion}.")


def _first_seq(session: Session, ingestion: int) -> int:
    return session.exec(select(func.min(_SEQ)).where(EventRecord.ingestion == ingestion)).one() or 0


def _spanning(session: Session, condition: ColumnElement[bool]) -> ColumnElement[bool]:
    """For events that lie close together in the log. The range narrows whichever index is used."""
    some = select(_SEQ).where(condition).limit(_MANY).subquery()
    first, last, count = session.exec(select(func.min(some.c.seq), func.max(some.c.seq), func.count())).one()
    if count == _MANY:  # Finding the ends of so many takes longer than walking the log.
        first, last = 0, session.exec(select(func.max(_SEQ))).one()
    return _SEQ.between(first or 0, last or 0) & condition


def _words(search: Search) -> list[str]:
    return terms.words(search.text)[:_MOST_WORDS]


def _indexed(database: Database, search: Search) -> list[ColumnElement[bool]]:
    tags = {
        "field": search.fields,
        "group": search.groups,
        "circular": [search.circular] if search.circular else [],
        "document": [search.document] if search.document else [],
        "resolves": [search.resolves] if search.resolves else [],
    }
    wanted = [terms.starting_with(word) for word in _words(search) if not is_isin(word.upper())]
    wanted += [terms.tagged(kind, values) for kind, values in tags.items() if values]
    if not wanted:
        return []
    legacy.complete_index(database)
    with database.read() as session:
        return [_having(session, term) for term in wanted]


def _having(session: Session, term: ColumnElement[bool]) -> ColumnElement[bool]:
    """A rare term is looked up. For a common one, walking the log fills a page sooner."""
    # Without the order, PostgreSQL scans the table for a common term.
    first = select(EventTerm.event).where(term).order_by(col(EventTerm.term)).limit(_FEW)
    seqs = session.connection().execute(first).scalars().all()
    if len(seqs) < _FEW:
        return _SEQ.in_(bindparam(None, seqs, expanding=True, literal_execute=True))
    return select(EventTerm.event).where(EventTerm.event == EventRecord.seq, term).exists()
