"""What takes effect when, by amendment. The database counts, and only the events to be shown are loaded."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from typing import Any

from sqlalchemy import ColumnElement, and_, case, or_
from sqlalchemy import select as select_columns
from sqlmodel import Session, col, func, select

from notifier.specs import wording
from notifier.store import clause_links, search
from notifier.store import events as log
from notifier.store.done_marks import IS_CHANGE
from notifier.store.models.specs import EventRecord, Review
from notifier.store.search import Conditions, EventMatch, Shown
from notifier.web.feeds.contents import MOST_LINES, FeedRequest, doubts_by_part
from notifier.web.feeds.versions import Edits, Part, later_edits, made_by

_LOOK_BACK = timedelta(days=90)
_LINES_IN_ALL = 1000
"""They go to the entries that are nearest. The others give their counts and their link."""

_SEQ, _TYPE = col(EventRecord.seq), col(EventRecord.type)
_DAY = col(EventRecord.effective_date)
_PART = (col(EventRecord.ingestion), _DAY)
_IS_REVIEW = _TYPE == "review.needed"
_CLOSED = select(Review.event).where(Review.event == EventRecord.seq, Review.status != "open").exists()
_HOLDS = and_(log.STANDING, log.GOES_AHEAD, or_(~_IS_REVIEW, ~_CLOSED))


@dataclass
class CalendarEntry:
    day: date
    label: str
    ingestion: int = 0
    """The first of which something still holds."""
    parts: list[Part] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)
    events: list[Shown] = field(default_factory=list)
    edits: list[Edits] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


def effective_dates(feed: FeedRequest) -> list[CalendarEntry]:
    today = feed.context.today()
    narrowed = feed.narrowed
    of_days = _DAY.between(narrowed.effective_from or today - _LOOK_BACK, narrowed.effective_to or date.max)
    # A search is made for paging, and would walk the log. A calendar needs all that its days have.
    where = search.conditions(
        feed.context.database, replace(narrowed, effective_from=None, effective_to=None)
    )
    where.append(log.on_days(of_days))
    where += [feed.in_scope(), ~log.IS_UNDATED, or_(_IS_REVIEW, _wanted_change(feed))]
    with feed.context.database.read() as session:
        where.append(_has_a_line(session, where, of_days))
        entries = [entry for entry in _counted(session, where) if entry.counts]
        doubted = doubts_by_part(session, feed, where)
        for entry in entries:
            entry.doubts = [doubt for part in entry.parts for doubt in doubted.get(part, ())]
        nearest_first = sorted(entries, key=lambda entry: (entry.day < today, abs(entry.day - today)))
        _fill(session, feed, where, _within_budget(nearest_first))
    return sorted((entry for entry in entries if entry.counts), key=lambda entry: (entry.day, entry.label))


def _wanted_change(feed: FeedRequest) -> ColumnElement[bool]:
    return and_(IS_CHANGE, *([_TYPE.in_(feed.wanted.types)] if feed.wanted.types else []))


def _has_a_line(session: Session, where: Conditions, of_days: ColumnElement[bool]) -> ColumnElement[bool]:
    """Not so a clause that says no more than a product event which the calendar has too."""
    links = clause_links.links(session, of_days)
    linked = {seq for link in links for seq in (link.clause, *link.products)}
    wanted = {match.seq for match in search.matching(session, [_SEQ.in_(linked), *where])} if links else set()
    return _SEQ.not_in([link.clause for link in clause_links.repeats(links, wanted)])


def _counted(session: Session, where: Conditions) -> list[CalendarEntry]:
    """What no longer holds is not counted, but has been an edit of its entry."""
    figures = (func.sum(case((_HOLDS, 1), else_=0)), func.min(_SEQ), func.max(col(EventRecord.timestamp)))
    query = select_columns(*_PART, _TYPE, *figures).where(*where).group_by(*_PART, _TYPE)
    rows: Sequence[Any] = session.connection().execute(query.order_by(func.min(_SEQ))).all()
    if not rows:
        return []
    firsts = {(row[0], row[1]): row[4] for row in reversed(rows)}
    sources = {one.seq: one.event.data.source for one in log.matching(session, _SEQ.in_(firsts.values()))}
    later = later_edits(session, where, min(firsts.values()))
    entries: dict[tuple[date, str], CalendarEntry] = {}
    for ingestion, day, type_, holding, _, at in rows:
        label = wording.source_label(sources[firsts[ingestion, day]])
        entry = entries.setdefault((day, label), CalendarEntry(day, label))
        entry.edits += [made_by(ingestion, at), later[ingestion, day]]
        if holding:
            entry.ingestion = entry.ingestion or ingestion
            entry.parts.append((ingestion, day))
            entry.counts[type_] += holding
    return list(entries.values())


def _within_budget(entries: list[CalendarEntry]) -> list[CalendarEntry]:
    room = _LINES_IN_ALL
    return [entry for entry in entries if (room := room - min(entry.counts.total(), MOST_LINES)) >= 0]


def _fill(session: Session, feed: FeedRequest, where: Conditions, entries: list[CalendarEntry]) -> None:
    """The link's filter has the last word on each event that is loaded."""
    theirs = _PART[0].in_({ingestion for entry in entries for ingestion, _ in entry.parts})
    matches: defaultdict[Part, list[EventMatch]] = defaultdict(list)
    for match in search.matching(session, [theirs, _HOLDS, *where]):
        matches[match.ingestion, match.day].append(match)
    chosen = [
        search.most_severe_first([one for part in set(entry.parts) for one in matches[part]])[:MOST_LINES]
        for entry in entries
    ]
    loaded = search.shown_at(session, (seq for seqs in chosen for seq in seqs))
    for entry, seqs in zip(entries, chosen, strict=True):
        for one in map(loaded.__getitem__, seqs):
            if feed.wanted.matches(one.event):
                entry.events.append(one)
            else:
                entry.counts -= Counter([one.event.type])
