"""Events as people see them: on the terminal, in chats, in the digest and on the pages. JSON has them all."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from notifier.specs import wording
from notifier.specs.announcer.corrections import gives_another_day
from notifier.specs.events import Event
from notifier.specs.values import shorten

DATE_UNKNOWN = "date unknown"
_NAMED = 8
_NAME_LENGTH = 40
_DATES_NAMED = 4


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
    """Announced, or what the product list has said of it since."""

    @property
    def event(self) -> Event:
        return self.events[0]

    @property
    def is_folded(self) -> bool:
        return len(self.events) > 1

    @property
    def correction(self) -> str | None:
        """How it differs from what people were told before."""
        told = "; ".join(one.data.text for one in self.replaces if one.data.text)
        return self.event.data.correction or (f"in place of: {told}" if told else None)

    @property
    def subject(self) -> str:
        return f"{len(self.events)} products" if self.is_folded else wording.subject(self.event)

    @property
    def detail(self) -> str:
        said = f"first seen, perhaps new: {self.names}" if self.is_folded else wording.detail(self.event)
        redated = gives_another_day(self.correction or "")
        asides = "; ".join(filter(None, (self.correction, None if redated else self.when, self.state)))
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
        return [note for note in first if all(note in one.data.notes for one in self.events[1:])]


def lines(events: Sequence[Event], summary: Event | None = None) -> list[Line]:
    """The lines for the events that are shown under one heading, in their order. A summary makes none."""
    summary = summary or _summary(events)
    changes = [event for event in events if event.type != "amendment.published"]
    shown = {event.id for event in changes}
    replaced: dict[str, list[Event]] = {}
    folded: dict[object, list[Event]] = {}
    for event in changes:
        if (successor := event.data.replaced_by) and successor in shown:
            replaced.setdefault(successor, []).append(event)
    for event in changes:
        if event.data.replaced_by not in replaced:
            foldable = event.type == "product.observed" and event.id not in replaced
            folded.setdefault((event.data.table, _day(event)) if foldable else event.id, []).append(event)
    common = None if summary and len(summary.data.dates) > 1 else heading_date(changes, summary)
    return [
        Line(group, replaced.get(group[0].id, ()), None if (own := when(group[0])) == common else own)
        for group in folded.values()
    ]


def with_states(shown: Iterable[Line], states: Mapping[str, str]) -> list[Line]:
    return [replace(line, state=states.get(line.event.id)) for line in shown]


def when(event: Event) -> str:
    return _in_words([_day(event)])


def heading_date(events: Sequence[Event], summary: Event | None = None) -> str:
    """When these events take effect, such as "effective 11 January 2031 and 3 February 2031"."""
    return _in_words(days_of(events, summary))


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
