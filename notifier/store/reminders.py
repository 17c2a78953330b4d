"""Which changes are still to be recalled on their day, and which reminder recalled the others."""

from collections.abc import Sequence
from datetime import date

from sqlalchemy import delete, insert, update
from sqlmodel import Session, col, select

from notifier.specs.events import Event
from notifier.store.events import STANDING, Logged, matching
from notifier.store.ledger.columns import batches
from notifier.store.models.delivery import Reminder
from notifier.store.models.specs import EventRecord

DATED_TYPES = (
    *("product.added", "product.removed", "product.changed", "product.observed", "clause.changed"),
    *("corporate_action.published", "corporate_action.updated"),
)
"""The events that tell of something which takes effect on a day."""
_UNSENT = col(Reminder.sent_as).is_(None)
_CHUNK = 5000


def plan(session: Session, logged: Sequence[Logged], today: date) -> None:
    """Plans a reminder for each of these events whose day is to come. Subscribers must have heard of them.

    An event that comes after its day says so itself. One that takes another's place for the same day takes
    its place in the reminder too, whether that is still to be made or waits in a queue.
    """
    of_amendment = any(entry.event.type == "amendment.published" for entry in logged)
    inherited = _of_predecessors(session, [entry.event for entry in logged])
    rows = []
    for entry in logged:
        if not takes_effect(entry.event):
            continue
        day, earlier = entry.event.data.effective_date, inherited.get(entry.event.id)
        if earlier and earlier.day == day:
            rows.append({"event": entry.seq, "day": day, "sent_as": earlier.sent_as})
        elif day > today or (day == today and of_amendment):
            rows.append({"event": entry.seq, "day": day, "sent_as": None})
    if rows:
        session.connection().execute(insert(Reminder), rows)


def _of_predecessors(session: Session, events: Sequence[Event]) -> dict[str, Reminder]:
    """By the ID of an update or a replacement, the reminder of the event before it."""
    successors = {
        earlier: event.data.replaced_by or event.id for event in events if (earlier := event.takes_back)
    }
    planned = select(EventRecord.id, Reminder).join(Reminder, col(Reminder.event) == EventRecord.seq)
    return {
        successors[earlier]: reminder
        for batch in batches(successors)
        for earlier, reminder in session.exec(planned.where(col(EventRecord.id).in_(batch)))
    }


def takes_effect(event: Event) -> bool:
    """Whether an event tells of something that takes effect on a known day.

    Eurex's product list shows what is in effect already.
    """
    data = event.data
    has_a_day = not (data.undated or data.called_off)
    return event.type in DATED_TYPES and has_a_day and data.basis != "list"


def any_due(session: Session, day: date) -> bool:
    return (
        session.exec(select(Reminder.event).where(_UNSENT, Reminder.day <= day).limit(1)).first() is not None
    )


def due(session: Session, day: date) -> list[Logged]:
    """The standing changes up to that day of which no reminder has been sent."""
    planned = select(Reminder.event).where(_UNSENT, Reminder.day <= day)
    return list(matching(session, col(EventRecord.seq).in_(planned), STANDING))


def mark_sent(session: Session, changes: Sequence[Logged], reminder: int) -> None:
    for start in range(0, len(changes), _CHUNK):
        in_chunk = col(Reminder.event).in_([entry.seq for entry in changes[start : start + _CHUNK]])
        session.connection().execute(update(Reminder).where(in_chunk).values(sent_as=reminder))


def drop_due(session: Session, day: date) -> None:
    session.connection().execute(delete(Reminder).where(_UNSENT, col(Reminder.day) <= day))


def changes_of(session: Session, reminder: int) -> list[Logged]:
    """The standing changes that a reminder recalled."""
    recalled = select(Reminder.event).where(Reminder.sent_as == reminder)
    return list(matching(session, col(EventRecord.seq).in_(recalled), STANDING))
