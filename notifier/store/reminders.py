"""Which changes are still to be recalled on their day, and which reminder recalled the others."""

from collections.abc import Sequence
from datetime import date

from sqlalchemy import delete, insert, update
from sqlmodel import Session, col, select

from notifier.specs.events import Event
from notifier.store.events import STANDING, Logged, matching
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

    An event that comes after its day says so itself.
    """
    of_amendment = any(entry.event.type == "amendment.published" for entry in logged)
    rows = []
    for entry in logged:
        day = entry.event.data.effective_date
        is_to_come = day > today or (day == today and of_amendment)
        if takes_effect(entry.event) and is_to_come:
            rows.append({"event": entry.seq, "day": day})
    if rows:
        session.connection().execute(insert(Reminder), rows)


def takes_effect(event: Event) -> bool:
    """Whether an event tells of something that takes effect on a known day.

    Eurex's product list shows what is in effect already.
    """
    data = event.data
    has_a_day = not (data.undated or data.called_off)
    is_in_effect_already = data.basis == "list" or bool(data.told_by)
    return event.type in DATED_TYPES and has_a_day and not is_in_effect_already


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
