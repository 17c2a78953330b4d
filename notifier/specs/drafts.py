"""What is to be said, before it is an event, and the one way in which it becomes one."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any

from notifier.specs.document import Place
from notifier.specs.events import EVENT_TYPES, SEVERITIES, Event, EventData, EventType, Severity, Source
from notifier.specs.overlaps import covered_clauses
from notifier.specs.values import shorten
from notifier.specs.wording import differing_parts

MAX_BYTES = 19_000
"""Webhook receivers expect a body under 20 kB."""
_CONTEXT_WORDS = 60


@dataclass(frozen=True)
class Asked:
    """A question as it is kept with the review that puts it. While it is kept, it is not put again."""

    table: str
    key: str
    topic: str
    day: date
    gist: str | None
    """A hash of the readings on offer. With other readings it is another question."""
    earlier: date | None
    """For a postponement, the day that was given first."""


@dataclass(eq=False)
class Draft:
    """An event that still lacks its ID and time. Two drafts are never the same, whatever they say."""

    type: EventType
    place: Place | None = None
    table: str | None = None
    product_id: str | None = None
    name: str | None = None
    severity: Severity = "medium"
    notes: list[str] = field(default_factory=list)
    details: dict[str, Any] = field(default_factory=dict)
    """Further fields of `EventData`."""
    day: date | None = None
    """Where it takes effect on another day than its document."""
    source: Source | None = None
    """Where it is printed in another document than the one that brings it to light."""
    cause: str | None = None
    """For a review, one of `specs.causes`. The review closes itself when that is gone."""
    questions: list[Asked] = field(default_factory=list)
    """For a review, the questions that it puts. The review closes itself when they are gone."""

    @property
    def is_review(self) -> bool:
        return self.type == "review.needed"


def review(reason: str, place: Place | None = None, table: str | None = None, **details: Any) -> Draft:
    """A review about something other than one row."""
    return Draft("review.needed", place, table, details={"reason": reason, **details})


def counts_by_type(events: Iterable[Event]) -> dict[str, int]:
    """For a draft that speaks of several events: how many there are of each type that occurs."""
    counts = Counter(event.type for event in events)
    return {type_: counts[type_] for type_ in EVENT_TYPES if counts[type_]}


def counted(events: Sequence[Event]) -> dict[str, Any]:
    """The details of a summary or reminder that count its events."""
    covered = len(list(covered_clauses(events)))
    return {"counts": counts_by_type(events)} | ({"covered_clauses": covered} if covered else {})


def highest_severity(events: Iterable[Event]) -> Severity:
    return max((event.data.severity for event in events), key=SEVERITIES.index)


def build_event(draft: Draft, source: Source, day: date, now: datetime) -> Event:
    """The draft as an event without an ID. `source` and `day` hold unless the draft has its own."""
    details = {**draft.details, "notes": draft.notes} if draft.notes else draft.details
    data = EventData(
        table=draft.table,
        product_id=draft.product_id,
        name=draft.name,
        effective_date=draft.day or day,
        severity=draft.severity,
        source=_at_place(draft.source or source, draft.place),
        **details,
    )
    return within_limit(Event(id="", type=draft.type, timestamp=now.replace(microsecond=0), data=data))


def _at_place(source: Source, place: Place | None) -> Source:
    if place is None:
        return source
    where = {"page": place.page, "box": place.box, "lines": place.lines}
    return source.model_copy(update={key: value for key, value in where.items() if value})


def with_data(event: Event, **changes: object) -> Event:
    """A copy of the event with these fields of its data set."""
    return event.model_copy(update={"data": event.data.model_copy(update=changes)})


def within_limit(event: Event) -> Event:
    """The event with its long texts and lists cut, as far as `MAX_BYTES` asks."""
    room = 8_000
    while room and len(event.to_text().encode()) > MAX_BYTES:
        event = _cut(event, room)
        room //= 2
    return event


def _cut(event: Event, room: int) -> Event:
    data = event.data
    texts = {
        "name": data.name,
        "heading": data.heading,
        "text": data.text,
        "before": data.before,
        "after": data.after,
    }
    if data.before and data.after:
        texts["before"], texts["after"] = differing_parts(data.before, data.after, _CONTEXT_WORDS)
    update: dict[str, object] = {key: shorten(text, room) for key, text in texts.items() if text}
    if len(data.product_ids) > room // 4:
        # A part of the list is no ground for removing products.
        update |= {"product_ids": data.product_ids[: room // 4], "absent": False}
    if data.figures:
        update["figures"] = data.figures[: room // 100]
    for key in (
        "isins",
        "told_by",
        "disputes",
        "confirms",
        "in_doubt",
        "adjustments",
        "reference_changes",
        "product_events",
    ):
        if len(getattr(data, key)) > room // 16:
            update[key] = getattr(data, key)[: room // 16]
    return with_data(event, **update, truncated=True)
