"""The next days on which something takes effect, may take effect, or has to be taken back."""

from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta

from sqlalchemy import and_, or_
from sqlmodel import Session, col, select

from notifier.specs import wording
from notifier.specs.events import Event
from notifier.specs.record.model import Certainty
from notifier.specs.values import shorten
from notifier.store import clause_links, done_marks, doubts, search
from notifier.store import events as log
from notifier.store.done_marks import Progress
from notifier.store.models.specs import EventRecord
from notifier.store.reviews import IS_OPEN

_DAYS_AFTER_TODAY = 3
_MOST_LOADED = 200
_MOST_DOUBTS = 3

_SEQ, _DAY = col(EventRecord.seq), col(EventRecord.effective_date)
_IS_DATED = and_(log.SHOWN, ~log.IS_UNDATED)
_HOLDS = and_(done_marks.IS_CHANGE, log.STANDING, log.GOES_AHEAD)


@dataclass(frozen=True)
class Tile:
    day: date
    counts: Counter[str]
    """The changes by type."""
    events: list[Event]
    """One for each product or section, the most severe first."""
    is_cut: bool
    """The day has more subjects, perhaps, than `events`."""
    progress: Progress
    reviews: int
    """The open ones about what may take effect on this day."""
    doubts: list[Certainty]
    """About its changes, each once."""

    @property
    def is_settled(self) -> bool:
        return not (self.progress.waiting or self.reviews or self.doubts)


def tiles(session: Session, today: date) -> list[Tile]:
    """Today's, if there is anything for today, and those of the next days that have something."""
    has_something = or_(_HOLDS, IS_OPEN, done_marks.TO_TAKE_BACK)
    days: list[date] = []
    since = today
    while len(days) - days.count(today) < _DAYS_AFTER_TODAY:
        query = select(_DAY).where(since <= _DAY, _IS_DATED, has_something).order_by(_DAY).limit(1)
        if (day := session.exec(query).first()) is None:
            break
        days.append(day)
        if day == date.max:
            break
        since = day + timedelta(days=1)
    return [_tile(session, day) for day in days]


def _tile(session: Session, day: date) -> Tile:
    of_day = and_(col(EventRecord.effective_date) == day, _IS_DATED)
    matches = search.matching(session, [of_day, _HOLDS])
    repeats = clause_links.repeats(clause_links.links_on(session, [day]), {match.seq for match in matches})
    repeated = {link.clause for link in repeats}
    changes = [match for match in matches if match.seq not in repeated]
    reviews = search.matching(session, [of_day, IS_OPEN])
    seqs = [*search.most_severe_first(changes), *search.most_severe_first(reviews)]
    loaded = {entry.seq: entry.event for entry in log.matching(session, _SEQ.in_(seqs[:_MOST_LOADED]))}
    subjects: dict[str, Event] = {}
    for seq in seqs[:_MOST_LOADED]:
        subjects.setdefault(label(loaded[seq]), loaded[seq])
    return Tile(
        day,
        Counter(match.type for match in changes),
        list(subjects.values()),
        is_cut=len(seqs) > _MOST_LOADED,
        progress=done_marks.progress(session, of_day),
        reviews=len(reviews),
        doubts=doubts.about(session, of_day)[:_MOST_DOUBTS],
    )


def label(event: Event) -> str:
    """What an event is about, short enough for a chip."""
    data = event.data
    section = None if data.figures else data.section
    return data.product_id or section or shorten(wording.subject(event), 30)
