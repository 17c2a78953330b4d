"""What one subscriber gets of one ingestion."""

from collections.abc import Sequence
from datetime import date

from sqlmodel import Session, col

from notifier.channels.content import Bulletin, ReminderBulletin
from notifier.channels.registry import channel_named
from notifier.delivery.filters import Filter
from notifier.specs.events import Event
from notifier.specs.releases import Program
from notifier.specs.wording import abbreviated_list
from notifier.store import done_marks, reminders, verdicts
from notifier.store.events import Logged, matching
from notifier.store.models.delivery import Subscription
from notifier.store.models.specs import EventRecord
from notifier.store.programs import reaching


def chosen(session: Session, subscription: Subscription, entries: Sequence[Logged]) -> list[Logged]:
    """The events of one ingestion that the subscriber gets."""
    wanted = Filter(**subscription.filter)
    program = _program(subscription, wanted)
    events = [entry.event for entry in entries]
    if program:
        events = reaching(session, program, events)
    if events and is_reminder(entries):
        changes = reminded_of(session, wanted, entries[0])
        # A program is not reminded of what it never got, unless it names reminders.
        if program and events[0].type not in wanted.types:
            changes = reaching(session, program, changes)
        return list(entries) if changes else []
    ids = {event.id for event in _untold(session, subscription, wanted.select(events))}
    return [entry for entry in entries if entry.event.id in ids]


def bulletin(
    session: Session, subscription: Subscription, own: Sequence[Logged], among: Sequence[Logged], today: date
) -> Bulletin:
    """For people. A reminder shows its changes, as they stand when it is sent."""
    if is_reminder(own):
        reminder, changes = own[0].event, reminded_of(session, Filter(**subscription.filter), own[0])
        is_today = reminder.data.effective_date == today
        return ReminderBulletin(
            changes, reminder, handled(session, changes), is_today, doubts(session, changes)
        )
    return Bulletin.of([entry.event for entry in own], [entry.event for entry in among])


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


def doubts(session: Session, events: Sequence[Event]) -> list[str]:
    """A note for a reminder, which otherwise says that all of them are in effect."""
    products = verdicts.disputed(session, events)
    return (
        [f"Eurex's product list does not show it as announced for {abbreviated_list(products)}."]
        if products
        else []
    )


def _program(subscription: Subscription, wanted: Filter) -> Program | None:
    """None for a channel that people read."""
    if not channel_named(subscription.channel).is_for_programs:
        return None
    return Program(subscription.written_for, wanted.types, wanted.tables, is_webhook=True)


def _untold(session: Session, subscription: Subscription, events: list[Event]) -> list[Event]:
    """Without what this subscriber has had from the product list. A summary of only that goes too."""
    told_by = {one for event in events for one in event.data.told_by}
    if not told_by:
        return events
    since = col(EventRecord.timestamp) >= subscription.created_at.replace(microsecond=0)
    earlier = list(matching(session, col(EventRecord.id).in_(told_by), since))
    had = {entry.event.id for entry in chosen(session, subscription, earlier)}
    left = [event for event in events if not (event.data.told_by and had.issuperset(event.data.told_by))]
    return left if any(event.type != "amendment.published" for event in left) else []
