"""Events as people see them: on the terminal, in chats, in the digest and on the pages. JSON has them all."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from notifier.specs import wording
from notifier.specs.announcer.corrections import gives_another_day, gives_only_another_day
from notifier.specs.events import Event
from notifier.specs.overlaps import covered_clauses
from notifier.specs.passing_notes import is_passing
from notifier.specs.record.model import DOUBTFUL, Certainty
from notifier.specs.values import shorten

DATE_UNKNOWN = "date unknown"
_NAMED = 8
_NAME_LENGTH = 40
_DATES_NAMED = 4


class Redating(NamedTuple):
    """The day that people were told, and the day that holds."""

    told: date
    day: date

    @property
    def text(self) -> str:
        verb = "postponed" if self.day > self.told else "brought forward"
        return f"{verb} to {wording.long_date(self.day)}, from {wording.long_date(self.told)}"


@dataclass(frozen=True)
class Line:
    events: Sequence[Event]
    """One event, or all that are first seen in one table."""
    replaces: Sequence[Event] = ()
    """The retractions that it stands in for."""
    when: str | None = None
    """Such as "effective 3 February 2031", where the heading does not say that for all."""
    handled: bool = False
    """Someone has marked it so."""
    state: str | None = None
    """Announced, or what has become of it since."""
    doubt: str | None = None
    """Why it cannot be relied on, in a sentence."""
    caveat: str | None = None
    """What has replaced its values since, in a sentence."""
    is_restated: bool = False
    """It is from an earlier report, and is told now because the reader has no other word for it any more."""
    is_recalled: bool = False
    """It reminds of an earlier report, and so lacks the notes that may have become false."""
    clauses: Sequence[Event] = ()
    """Those that say no more than it does, and have no line of their own."""
    has_wording: bool = True
    """False where an earlier line shows the wording of those clauses."""
    is_under_redating: bool = False
    """The heading gives its new day, and the one before."""

    @property
    def event(self) -> Event:
        return self.events[0]

    @property
    def all_events(self) -> list[Event]:
        """All that it stands for, with retractions and clauses."""
        return [*self.events, *self.replaces, *self.clauses]

    @property
    def is_folded(self) -> bool:
        return len(self.events) > 1

    @property
    def correction(self) -> str | None:
        """How it differs from what people were told before."""
        told = "; ".join(one.data.text for one in self.replaces if one.data.text)
        return self.event.data.correction or (f"in place of: {told}" if told else None)

    @property
    def redating(self) -> Redating | None:
        """Its two days, if nothing else is corrected."""
        if not self.replaces or not gives_only_another_day(self.correction or ""):
            return None
        return Redating(self.replaces[0].data.effective_date, self.event.data.effective_date)

    @property
    def subject(self) -> str:
        return f"{len(self.events)} products" if self.is_folded else wording.subject(self.event)

    @property
    def detail(self) -> str:
        said = f"first seen, perhaps new: {self.names}" if self.is_folded else wording.detail(self.event)
        redated = gives_another_day(self.correction or "")
        correction = None if self.is_under_redating else self.correction
        asides = "; ".join(filter(None, (correction, None if redated else self.when, self.state)))
        return f"{said} ({asides})" if asides else said

    @property
    def text(self) -> str:
        return f"{self.subject}: {self.detail}"

    @property
    def names(self) -> str:
        first = (one.data.product_id or one.data.name or "?" for one in self.events[:_NAMED])
        named = ", ".join(shorten(name, _NAME_LENGTH) for name in first)
        return f"{named} and {len(self.events) - _NAMED} more" if len(self.events) > _NAMED else named

    @property
    def notes(self) -> list[str]:
        """What goes beneath. Of folded events, only what holds for all."""
        first = wording.beneath(self.event)
        notes = [note for note in first if all(note in one.data.notes for one in self.events[1:])]
        if self.is_restated:
            notes.append(f"From {wording.source_label(self.event.data.source)}.")
        for clause in self.clauses:
            place = wording.section_label(clause.data) or "the clause"
            notes.append(wording.clause_wording(clause) if self.has_wording else f"Worded in {place}.")
            notes += clause.data.notes
        if self.is_recalled or self.is_restated:
            notes = [note for note in notes if not is_passing(note)]
        return list(dict.fromkeys(filter(None, (self.caveat, self.doubt, *notes))))


def lines(events: Sequence[Event], summary: Event | None = None, *, headed: bool = False) -> list[Line]:
    """The lines for the events that are shown together, in their order. A summary makes none.

    `headed` says that `heading_date` stands above them, so that they need not repeat a postponement.
    """
    summary = summary or _summary(events)
    changes = [event for event in events if event.type != "amendment.published"]
    replaced = _retractions_by_replacement(changes)
    clauses = _clauses_by_product_event(changes)
    without_line = {event.id for group in (*replaced.values(), *clauses.values()) for event in group}
    without_line |= _retractions_of_covered_clauses(changes)

    groups: dict[object, list[Event]] = {}
    for event in changes:
        if event.id not in without_line:
            foldable = event.type == "product.observed" and event.id not in replaced
            groups.setdefault((event.data.table, _day(event)) if foldable else event.id, []).append(event)

    has_several_days = summary is not None and len(summary.data.dates) > 1
    common = None if has_several_days else _in_words(days_of(changes, summary))
    made = []
    worded: set[str] = set()
    for group in groups.values():
        first = group[0]
        its_clauses = clauses.get(first.id, [])
        clause_ids = {clause.id for clause in its_clauses}
        day = None if when(first) == common else when(first)
        has_wording = not clause_ids <= worded
        made.append(
            Line(group, replaced.get(first.id, ()), day, clauses=its_clauses, has_wording=has_wording)
        )
        worded |= clause_ids
    if headed and _common_redating(made):
        return [replace(line, is_under_redating=line.redating is not None) for line in made]
    return made


def _retractions_by_replacement(events: Sequence[Event]) -> dict[str, list[Event]]:
    """By the ID of one of these events, the retractions that it stands in for."""
    shown = {event.id for event in events}
    replaced: dict[str, list[Event]] = {}
    for event in events:
        if (successor := event.data.replaced_by) and successor in shown:
            replaced.setdefault(successor, []).append(event)
    return replaced


def _clauses_by_product_event(events: Sequence[Event]) -> dict[str, list[Event]]:
    """By the ID of one of these events, the clauses that say no more than their product events."""
    clauses: dict[str, list[Event]] = {}
    for clause, product_events in covered_clauses(events):
        for event in product_events:
            clauses.setdefault(event.id, []).append(clause)
    return clauses


def _retractions_of_covered_clauses(events: Sequence[Event]) -> set[str]:
    """The IDs of clauses' retractions that say no more than those of their product events."""
    retracted = {event.data.retracts for event in events}
    return {
        event.id
        for event in events
        if event.type == "event.retracted" and not retracted.isdisjoint(event.data.product_events)
    }


def with_certainties(shown: Iterable[Line], certainties: Mapping[str, Certainty]) -> list[Line]:
    """The lines with their state and doubt. Of several events in a line, a doubtful one decides."""
    made = []
    for line in shown:
        known = [certainties[event.id] for event in (*line.events, *line.clauses) if event.id in certainties]
        if not known:
            made.append(line)
            continue
        certainty = next((certainty for certainty in known if certainty.state in DOUBTFUL), known[0])
        state = None if certainty.state == "undated" else certainty.state.replace("_", " ")
        made.append(replace(line, state=state, doubt=certainty.doubt))
    return made


def with_caveats(shown: Iterable[Line], caveats: Mapping[str, str]) -> list[Line]:
    return [replace(line, caveat=caveats.get(line.event.id)) for line in shown]


def postponement(events: Sequence[Event]) -> str | None:
    """Such as "postponed to 3 February 2031, from 13 January 2031", if all these changes are only that."""
    if not any(event.data.replaced_by for event in events):
        return None
    redating = _common_redating(lines(events))
    return redating.text if redating else None


def _common_redating(shown: Sequence[Line]) -> Redating | None:
    """The redating that all changes among the lines have, if there is one."""
    changes = [line for line in shown if line.event.type not in ("review.needed", "event.retracted")]
    redatings = {line.redating for line in changes}
    return redatings.pop() if len(redatings) == 1 else None


def when(event: Event) -> str:
    return _in_words([_day(event)])


def heading_date(events: Sequence[Event], summary: Event | None = None) -> str:
    """When these events take effect, such as "effective 11 January 2031 and 3 February 2031"."""
    return postponement(events) or _in_words(days_of(events, summary))


def days_of(events: Sequence[Event], summary: Event | None = None) -> list[date | None]:
    """The days on which the events take effect, the earliest first.

    None for an unknown day. A retraction has the day of what no longer holds, which heads nothing.
    """
    summary = summary or _summary(events)
    standing = [event for event in events if event.type not in ("amendment.published", "event.retracted")]
    if not standing and summary:
        return [*summary.data.dates] or [_day(summary)]
    return sorted({_day(event) for event in standing or events}, key=lambda day: day or date.max)


def _summary(events: Iterable[Event]) -> Event | None:
    return next((event for event in events if event.type == "amendment.published"), None)


def _day(event: Event) -> date | None:
    return None if event.data.undated else event.data.effective_date


def _in_words(days: Sequence[date | None]) -> str:
    known = [wording.long_date(day) for day in days if day]
    if not known:
        return DATE_UNKNOWN
    if len(known) > _DATES_NAMED:
        listed = f"on {len(known)} days from {known[0]} to {known[-1]}"
    else:
        listed = " and ".join(filter(None, (", ".join(known[:-1]), known[-1])))
    return f"effective {listed}" + (f", in part {DATE_UNKNOWN}" if None in days else "")
