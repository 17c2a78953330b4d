"""`amendment.effective`: once for an amendment and a date, on that morning or as soon as we run again."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta

from sqlmodel import Session, col, select

from notifier.clock import FRANKFURT
from notifier.context import Context
from notifier.delivery import selection
from notifier.delivery.outbox import enqueue
from notifier.specs.drafts import within_limit
from notifier.specs.events import EVENT_TYPES, SEVERITIES, Event, EventData, Source
from notifier.specs.wording import source_label
from notifier.store import events as log
from notifier.store import reminders
from notifier.store.events import Logged
from notifier.store.models.specs import EventRecord, Ingestion


def log_due(context: Context) -> list[Event]:
    """Logs and queues the reminders whose time has come, and returns them."""
    day = _last_morning(context.clock(), context.settings.delivery.reminder_at)
    with context.database.read() as session:
        if not reminders.any_due(session, day):
            return []
    with context.database.write() as session:
        log.take_turn(session)  # Another machine may have come first.
        amendments = _by_amendment(session, reminders.due(session, day))
        made = [_remind(context, session, event_id, changes) for event_id, changes in amendments.items()]
        reminders.drop_due(session, day)
    return [event for event in made if event]


def _last_morning(now: datetime, at: str) -> date:
    local = now.astimezone(FRANKFURT)
    return local.date() - timedelta(days=local.time() < time.fromisoformat(at))


def _by_amendment(session: Session, due: Sequence[Logged]) -> dict[str, list[Logged]]:
    """By the reminder's ID. It is derived, so that it stays the same after a restore."""
    firsts = {
        one: _first_version(session, one) for one in {entry.event.data.source.document for entry in due}
    }
    groups: dict[str, list[Logged]] = {}
    for entry in sorted(due, key=lambda entry: entry.event.data.effective_date):
        data = entry.event.data
        key = f"effective {data.effective_date} {firsts[data.source.document] or source_label(data.source)}"
        groups.setdefault(f"evt_{hashlib.sha256(key.encode()).hexdigest()[:24]}", []).append(entry)
    return groups


def _first_version(session: Session, document: str | None) -> str | None:
    """A correction is the same amendment."""
    readings = select(Ingestion).where(Ingestion.document == document).order_by(col(Ingestion.id))
    reading = session.exec(readings.limit(1)).first() if document else None
    while reading and reading.replaces:
        reading = session.get(Ingestion, reading.replaces)
    return reading.document if reading else document


def _remind(context: Context, session: Session, event_id: str, changes: list[Logged]) -> Event | None:
    if earlier := session.exec(select(EventRecord.seq).where(EventRecord.id == event_id)).first():
        reminders.mark_sent(session, changes, earlier)  # They came after it, and were news themselves.
        return None
    event = _event(context, session, event_id, [entry.event for entry in changes])
    source = event.data.source
    ingestion = Ingestion(
        kind="reminder",
        document=None,
        name=source.name or source_label(source),
        url=source.url,
        circular=source.circular,
        title=source.title,
        effective_date=event.data.effective_date,
        ingested_at=event.timestamp,
        audience="live",
    )
    session.add(ingestion)
    session.flush()
    logged = log.append(session, ingestion.id or 0, [event])
    reminders.mark_sent(session, changes, logged[0].seq)
    enqueue(session, logged, context.clock())
    return event


def _event(context: Context, session: Session, event_id: str, changes: list[Event]) -> Event:
    handled = selection.handled(session, changes)
    open_first = sorted(changes, key=lambda change: change.id in handled)
    progress = [f"Marked as handled: {len(handled)} of {len(changes)}."] if handled else []
    counts, source = Counter(change.type for change in changes), _whole(changes[-1].data.source)
    data = EventData(
        table=None,
        product_id=None,
        name=None,
        effective_date=changes[0].data.effective_date,
        severity=max((change.data.severity for change in changes), key=SEVERITIES.index),
        source=source,
        counts={type_: counts[type_] for type_ in EVENT_TYPES if counts[type_]},
        product_ids=list(dict.fromkeys(i for change in open_first for i in _printed_ids(change))),
        link=source.url or source.circular_url,
        notes=[*selection.doubts(session, changes), *progress],
    )
    if public_url := context.settings.web.public_url:
        data = data.model_copy(update={"evidence_url": f"{public_url}/events/{event_id}"})
    now = context.clock().replace(microsecond=0)
    return within_limit(Event(id=event_id, type="amendment.effective", timestamp=now, data=data))


def _whole(source: Source) -> Source:
    """The document, and no place in it."""
    return Source(**source.model_dump(exclude_unset=True, exclude={"box", "lines"}) | {"page": None})


def _printed_ids(change: Event) -> list[str]:
    return [change.data.product_id] if change.data.product_id else change.data.product_ids
