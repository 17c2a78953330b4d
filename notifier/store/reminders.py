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
    """For events that subscribers hear of. One that comes after its day says so itself."""
    of_amendment = any(entry.event.type == "amendment.published" for entry in logged)
    rows = [
        {"event": entry.seq, "day": day}
        for entry in logged
        if takes_effect(entry.event)
        and ((day := entry.event.data.effective_date) > today or (day == today and of_amendment))
    ]
    if rows:
        session.connection().execute(insert(Reminder), rows)


def takes_effect(event: Event) -> bool:
    """Eurex's product list shows what is in effect already."""
    data = event.data
    has_a_day = not (data.undated or data.called_off)
    return event.type in DATED_TYPES and has_a_day and data.basis != "list" and not data.told_by


def any_due(session: Session, day: date) -> bool:
    return (
        session.exec(select(Reminder.event).where(_UNSENT, Reminder.day <= day).limit(1)).first() is not None
    )


def due(session: Session, day: date) -> list[Logged]:
    """Those that still stand."""
    planned = select(Reminder.event).where(_UNSENT, Reminder.day <= day)
    return list(matching(session, col(EventRecord.seq).in_(planned), STANDING))


def mark_sent(session: Session, changes: Sequence[Logged], reminder: int) -> None:
    for start in range(0, len(changes), _CHUNK):
        own = col(Reminder.event).in_([entry.seq for entry in changes[start : start + _CHUNK]])
        session.connection().execute(update(Reminder).where(own).values(sent_as=reminder))


def drop_due(session: Session, day: date) -> None:
    session.connection().execute(delete(Reminder).where(_UNSENT, col(Reminder.day) <= day))


def changes_of(session: Session, reminder: int) -> list[Logged]:
    own = select(Reminder.event).where(Reminder.sent_as == reminder)
    return list(matching(session, col(EventRecord.seq).in_(own), STANDING))
