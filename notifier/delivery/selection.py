"""Which events of one ingestion are meant for one subscriber."""

from collections.abc import Iterable, Mapping, Sequence

from sqlmodel import Session, col

from notifier.channels.registry import channel_named
from notifier.delivery.filters import Filter
from notifier.specs.announcer.corrections import gives_another_day
from notifier.specs.events import Event
from notifier.specs.releases import Program
from notifier.store import done_marks, reminders, told
from notifier.store.events import Logged, by_id
from notifier.store.models.delivery import Subscription
from notifier.store.models.specs import EventRecord
from notifier.store.programs import reaching


def taken_back(session: Session, entries: Iterable[Logged]) -> dict[str, Logged]:
    """By their IDs, the events that these retract or supersede."""
    return by_id(session, {earlier for entry in entries if (earlier := entry.event.takes_back)})


def chosen(
    session: Session, subscription: Subscription, entries: Sequence[Logged], earlier: Mapping[str, Logged]
) -> list[Logged]:
    """The events of one ingestion that the subscriber gets. `earlier` is what `taken_back` gives."""
    wanted = Filter(**subscription.filter)
    program = program_of(subscription, wanted)
    events = [entry.event for entry in entries]
    if program:
        events = reaching(session, program, events)
    elif "amendment.confirmed" not in wanted.types:  # People see it as the state of each change.
        events = [event for event in events if event.type != "amendment.confirmed"]
    if events and is_reminder(entries):
        changes = reminded_of(session, wanted, entries[0])
        # A program is not reminded of what it never got, unless it names reminders.
        if program and events[0].type not in wanted.types:
            changes = reaching(session, program, changes)
        return list(entries) if changes else []

    originals = {event.id: entry for event in events if (entry := earlier.get(event.takes_back or ""))}
    got = told.got(session, subscription.id, originals.values()) if originals else set()
    of_ingestion = {event.id: event for event in events}

    def passes(event: Event) -> bool:
        if event.id not in originals:
            return wanted.matches(event)
        original = originals[event.id].event
        if event.type != "event.retracted":
            return wanted.matches(event) or (original.id in got and wanted.wants_type(event))
        if original.type == "review.needed" and not program and _came_between(subscription, original, event):
            return original.id in got
        if original.id in got or wanted.matches(original):
            return True
        if not wanted.matches(event) or wanted.fails_to_name(original):
            return False
        return program is not None or _is_worth_a_line(event, wanted, of_ingestion)

    ids = {event.id for event in wanted.select(events, passes)}
    return [entry for entry in entries if entry.event.id in ids]


def is_reminder(entries: Sequence[Logged]) -> bool:
    """A reminder is the only event of its ingestion."""
    return bool(entries) and entries[0].event.type == "amendment.effective"


def reminded_of(session: Session, wanted: Filter, reminder: Logged) -> list[Event]:
    if not wanted.wants_type(reminder.event):
        return []
    changes = [entry.event for entry in reminders.changes_of(session, reminder.seq)]
    # A filter that names kinds of change is reminded of those. One that names none is reminded of any.
    by_type = not set(wanted.types).isdisjoint(reminders.DATED_TYPES)
    return list(filter(wanted.matches if by_type else wanted.in_scope, changes))


def handled(session: Session, events: Sequence[Event]) -> set[str]:
    """The IDs of those that someone has marked as handled."""
    days = {event.data.effective_date for event in events}
    marked = done_marks.by_event_id(session, col(EventRecord.effective_date).in_(days))
    return {event.id for event in events if event.id in marked}


def program_of(subscription: Subscription, wanted: Filter) -> Program | None:
    """None for a channel that people read."""
    if not channel_named(subscription.channel).is_for_programs:
        return None
    return Program(subscription.written_for, wanted.types, wanted.tables, is_webhook=True)


def _is_worth_a_line(retraction: Event, wanted: Filter, of_ingestion: Mapping[str, Event]) -> bool:
    """Whether a person hears of the retraction of an event that their filter has kept from them.

    They do of a new day, since the review that has proposed it passes any severity.
    """
    if retraction.type in wanted.types:
        return True
    replacement = of_ingestion.get(retraction.data.replaced_by or "")
    if replacement is None:
        return False
    return wanted.matches(replacement) or gives_another_day(replacement.data.correction or "")


def _came_between(subscription: Subscription, original: Event, retraction: Event) -> bool:
    """Whether the subscriber was added after an event, and before its retraction."""
    return original.timestamp < subscription.created_at.replace(microsecond=0) <= retraction.timestamp
