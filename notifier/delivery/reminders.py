"""`amendment.effective`: once for an amendment and a date, on that morning or as soon as we run again."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta

from sqlmodel import Session, col, select

from notifier.channels.content import ReminderBulletin
from notifier.clock import FRANKFURT
from notifier.context import Context
from notifier.delivery import selection
from notifier.delivery.due_doubts import certainties_of_due
from notifier.delivery.list_facts import with_list_facts
from notifier.delivery.publishing import append_and_queue, reminder_id, with_id
from notifier.specs.drafts import Draft, build_event, counted, highest_severity
from notifier.specs.events import Event, Source
from notifier.specs.wording import source_label
from notifier.store import events as log
from notifier.store import reminders
from notifier.store.events import Logged
from notifier.store.models.specs import EventRecord, Ingestion

_MOST_NOTES = 10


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
    """The changes that are due, by the ID of their reminder."""
    hashes = {entry.event.data.source.document for entry in due}
    firsts = {sha256: _first_version(session, sha256) for sha256 in hashes}
    groups: dict[str, list[Logged]] = {}
    for entry in sorted(due, key=lambda entry: entry.event.data.effective_date):
        data = entry.event.data
        amendment = firsts[data.source.document] or source_label(data.source)
        groups.setdefault(reminder_id(data.effective_date, amendment), []).append(entry)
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
    [logged] = append_and_queue(context, session, ingestion, [event], recalls=changes)
    return logged.event


def _event(context: Context, session: Session, event_id: str, changes: list[Event]) -> Event:
    handled = selection.handled(session, changes)
    open_first = sorted(changes, key=lambda change: change.id in handled)
    product_ids = [product_id for change in open_first for product_id in _printed_ids(change)]
    certain = certainties_of_due(session, changes)
    shown = ReminderBulletin(changes, handled=handled, certainties=certain)
    source = _whole(changes[-1].data.source)
    details = {
        **counted(changes),
        "product_ids": list(dict.fromkeys(product_ids)),
        "link": source.url or source.circular_url,
        "notes": shown.first_remarks(_MOST_NOTES),  # A reminder has this key even without any.
    }
    if in_doubt := [event_id for event_id, certainty in certain.items() if certainty.doubt]:
        details["in_doubt"] = in_doubt
    # A change that was announced before the list had its product takes today's ISINs.
    with_isins = with_list_facts(session, changes, context.today())
    if isins := [isin for change in with_isins for isin in change.data.isins]:
        details["isins"] = list(dict.fromkeys(isins))
    draft = Draft("amendment.effective", severity=highest_severity(changes), details=details)
    event = build_event(draft, source, changes[0].data.effective_date, context.clock())
    return with_id(context, event, event_id)


def _whole(source: Source) -> Source:
    """The document, and no place in it."""
    return Source(**source.model_dump(exclude_unset=True, exclude={"box", "lines"}) | {"page": None})


def _printed_ids(change: Event) -> list[str]:
    return [change.data.product_id] if change.data.product_id else change.data.product_ids
