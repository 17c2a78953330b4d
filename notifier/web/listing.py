"""Events as the rows of a page's table. What people take as one change is one row, and is counted once."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import islice

from sqlalchemy import ColumnElement
from sqlmodel import Session, col, select

from notifier.specs.events import Event
from notifier.specs.lines import Line, Redating, days_of, lines, with_certainties
from notifier.specs.record.model import Certainty
from notifier.store import done_marks, doubts, search
from notifier.store import events as log
from notifier.store.corrections import Correction
from notifier.store.done_marks import Progress
from notifier.store.models.specs import EventRecord, Ingestion
from notifier.store.search import Conditions, EventMatch, Shown
from notifier.web.companions import Companions, companions, without_retold

_SEQ, _TYPE = col(EventRecord.seq), col(EventRecord.type)
_MOST_FIRST_SEEN = 5000
_NAMED = 8


@dataclass(frozen=True)
class EventRow:
    line: Line
    shown: Shown
    """Of its first event."""


@dataclass(frozen=True)
class RedatedRow:
    """Several changes that have got another day, and are otherwise as they were."""

    redating: Redating
    ingestion: int
    """That which tells them for the new day."""
    count: int
    examples: list[Event]
    """The most severe first."""
    doubts: list[Certainty]
    progress: Progress


@dataclass(frozen=True)
class Dates:
    """The days in an ingestion's heading."""

    days: list[date | None]
    """None for an unknown one."""
    verb: str = "Effective"


@dataclass(frozen=True)
class EventListing:
    """One ingestion with a page of its matching events."""

    ingestion: Ingestion
    summary: Event | None
    dates: Dates
    shown: list[Shown]
    redated: list[RedatedRow]
    folds_first_seen: bool
    paged: int
    """The rows that are paged through. Folded ones come whole, and apart from the paging."""
    total: int
    """The rows that there would be if none were folded."""

    @property
    def is_in_doubt(self) -> bool:
        """Whether a change is in doubt for another reason than its unknown date, which the heading says."""
        states = {one.certainty.state for one in self.shown if one.certainty and one.doubt}
        return bool(states - {"undated"}) or any(row.doubts for row in self.redated)


def rows(shown: Sequence[Shown], *, fold: bool = True) -> list[EventRow]:
    """The rows of these events, in their order. `fold` gives first-seen products one for each table.

    What is retracted and what stands never share a row.
    """
    by_id = {one.event.id: one for one in shown}
    groups: dict[object, list[Event]] = {}
    for one in shown:
        leading = by_id.get(one.event.data.replaced_by or "", one)
        stands_apart = leading.event.type == "product.observed" and not fold
        groups.setdefault(leading.event.id if stands_apart else bool(leading.retraction), []).append(
            one.event
        )
    certainties = {one.event.id: one.certainty for one in shown if one.certainty and one.doubt}
    made = with_certainties((line for group in groups.values() for line in lines(group)), certainties)
    place = {event_id: number for number, event_id in enumerate(by_id)}
    return [
        EventRow(line, by_id[line.event.id]) for line in sorted(made, key=lambda line: place[line.event.id])
    ]


def overview(
    session: Session, where: Conditions, before: int | None, count: int, size: int
) -> tuple[list[EventListing], bool]:
    """Up to `count` ingestions with `size` rows each, newest first, and whether older ones follow."""
    found = without_retold(session, search.by_ingestion(session, where, before), where)
    groups = list(islice(found, count + 1))
    listings = _listings(session, dict(groups[:count]), slice(size), fold_redated=True, fold_first_seen=True)
    return listings, len(groups) > count


def of_ingestion(
    session: Session, ingestion: int, where: Conditions, part: slice, *, fold_first_seen: bool
) -> EventListing:
    """That part of one ingestion's rows. Each postponed change has its own."""
    matches = search.matching(session, [search.of_ingestion(session, ingestion), *where])
    return _listings(
        session, {ingestion: matches}, part, fold_redated=False, fold_first_seen=fold_first_seen
    )[0]


@dataclass(frozen=True)
class _Layout:
    """Which events of an ingestion go where, by their places in the log."""

    paged: list[int]
    first_seen: list[int]
    redated: dict[tuple[Redating, int], list[int]]
    """By the two days, and the ingestion that has given the new one."""
    beside: Companions

    def on_page(self, part: slice) -> list[int]:
        first_seen = [] if part.start else self.first_seen[:_MOST_FIRST_SEEN]
        return self.beside.added_to([*self.paged[part], *first_seen])


def _listings(
    session: Session,
    groups: Mapping[int, list[EventMatch]],
    part: slice,
    *,
    fold_redated: bool,
    fold_first_seen: bool,
) -> list[EventListing]:
    beside = companions(session, groups)
    redatings = _redatings(beside.corrections) if fold_redated else {}
    layouts = {
        number: _layout(matches, beside, redatings, fold_first_seen) for number, matches in groups.items()
    }
    loaded = search.shown_at(session, (seq for layout in layouts.values() for seq in layout.on_page(part)))
    of_these = col(EventRecord.ingestion).in_(groups)
    # With LIKE, SQLite takes the index on the ingestion and not that on the type.
    last = log.matching(session, of_these, _TYPE.like("%amendment.published"))
    summaries = {entry.ingestion: entry.event for entry in last}
    dates = _dates(session, of_these)
    records = {one.id: one for one in session.exec(select(Ingestion).where(col(Ingestion.id).in_(groups)))}
    listings = []
    for number, layout in layouts.items():
        record, summary = records[number], summaries.get(number)
        without_events = Dates(days_of([], summary) or [record.effective_date])
        listings.append(
            EventListing(
                record,
                summary,
                dates.get(number, without_events),
                [loaded[seq] for seq in layout.on_page(part)],
                [_redated_row(session, *key, seqs, layout) for key, seqs in layout.redated.items()],
                folds_first_seen=bool(layout.first_seen),
                paged=len(layout.paged),
                total=sum(map(len, (layout.paged, layout.first_seen, *layout.redated.values()))),
            )
        )
    return listings


def _redatings(corrected: Sequence[Correction]) -> dict[int, tuple[Redating, int]]:
    """By each event that has a part in one, its last redating with the ingestion that has made it."""
    redatings = {}
    for correction in corrected:
        if correction.redating and correction.replacement:
            for seq in (correction.retraction.seq, correction.replacement.seq):
                redatings[seq] = correction.redating, correction.ingestion
    for correction in corrected:
        redatings.pop(correction.retracted, None)
        if correction.redating:
            redatings[correction.retracted] = correction.redating, correction.ingestion
    return redatings


def _layout(
    matches: Sequence[EventMatch],
    beside: Companions,
    redatings: Mapping[int, tuple[Redating, int]],
    fold_first_seen: bool,
) -> _Layout:
    heads = search.most_severe_first(beside.heads(matches))
    alike: dict[tuple[Redating, int], list[int]] = {}
    for seq in heads:
        if seq in redatings:
            alike.setdefault(redatings[seq], []).append(seq)
    redated = {key: seqs for key, seqs in alike.items() if len(seqs) > 1}
    heads = [seq for seq in heads if redatings.get(seq) not in redated]
    observed = {match.seq for match in matches if match.type == "product.observed" and fold_first_seen}
    paged = [seq for seq in heads if seq not in observed]
    return _Layout(paged, [seq for seq in heads if seq in observed], redated, beside)


def _redated_row(
    session: Session, redating: Redating, ingestion: int, seqs: list[int], layout: _Layout
) -> RedatedRow:
    among = _SEQ.in_(layout.beside.added_to(seqs))
    named = {entry.seq: entry.event for entry in log.matching(session, _SEQ.in_(seqs[:_NAMED]))}
    examples = [named[seq] for seq in seqs[:_NAMED]]
    progress = done_marks.progress(session, among)
    return RedatedRow(redating, ingestion, len(seqs), examples, doubts.about(session, among), progress)


def _dates(session: Session, of_these: ColumnElement[bool]) -> dict[int, Dates]:
    """By ingestion. A day is called effective only while something stands for it."""
    holds = log.STANDING & log.GOES_AHEAD & (_TYPE != "event.retracted")
    columns = (_TYPE == "review.needed", holds, log.IS_UNDATED, col(EventRecord.effective_date))
    query = (
        select(EventRecord.ingestion).add_columns(*columns).where(of_these, _TYPE != "amendment.published")
    )
    days: dict[int, dict[str, set[date | None]]] = {}
    for ingestion, is_review, is_holding, is_undated, day in session.connection().execute(query.distinct()):
        verb = "Effective" if is_holding else "Was announced for"
        by_verb = days.setdefault(ingestion, {})
        by_verb.setdefault("Concerns" if is_review else verb, set()).add(None if is_undated else day)
    dates = {}
    for ingestion, by_verb in days.items():
        verb = next(verb for verb in ("Effective", "Was announced for", "Concerns") if verb in by_verb)
        dates[ingestion] = Dates(sorted(by_verb[verb], key=lambda day: day or date.max), verb)
    return dates
