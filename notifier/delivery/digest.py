"""Sends digests. Each reader has a cursor in the event log, which moves only once the server has the mail.

A digest is claimed before it is sent, so that none goes out while nothing can be recorded.
"""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import UTC, datetime, time, timedelta
from time import monotonic
from zoneinfo import ZoneInfo

from sqlmodel import Session, col, select

from notifier.channels.channel import Recipient
from notifier.channels.errors import SendError, ServerError
from notifier.channels.registry import channel_named, names_with
from notifier.channels.senders import Senders
from notifier.context import Context
from notifier.delivery import alerts, health, waits
from notifier.delivery.digest_content import PreparedDigest, anyone, draft
from notifier.delivery.outcome import SendOutcome, as_send_error
from notifier.delivery.subscriptions.rows import find
from notifier.errors import ConflictError, InputError
from notifier.store import told
from notifier.store.models.delivery import Attempt, Subscription
from notifier.store.told import Fate

_CONNECTIONS = 3
_MOST_CLAIMS = 2
"""A digest that may have arrived, though that is not on record, is repeated once."""
_AFTER_A_CRASH = timedelta(minutes=1)
_AFTER_THE_REPEAT = timedelta(days=1)


@dataclass(frozen=True)
class Sent:
    subscription: str
    recipient: str
    headline: str
    error: SendError | None


def send_due(context: Context) -> list[Sent]:
    """To each reader whose time has come since their last digest, however long ago that was."""
    return _Round(context, on_schedule=True).run()


def send_now(context: Context) -> list[Sent]:
    """To every reader, whatever the time: what they have not had yet."""
    round_ = _Round(context, on_schedule=False)
    for reader in round_.readers():
        if missing := channel_named(reader.channel).missing_setting(context.settings, reader.target):
            raise InputError(f"There are {reader.channel} subscribers. {missing}")
    sent = round_.run()
    alerts.note_quiet_run(context)
    alerts.send_pending(context)
    return sent


def preview(context: Context, key: str | None = None) -> str:
    """The HTML of a reader's next digest, or without one, of an unfiltered digest of the last seven days."""
    with context.database.read() as session:
        reader = find(session, key) if key else anyone(session, context.clock())
    if channel_named(reader.channel).cadence != "day":
        raise ConflictError(f"Subscription {key} is not an {' or '.join(names_with('day'))} subscription.")
    reader.unsubscribe_token = "preview" if key else None  # A preview gets passed around.
    with Senders(context.settings, context.clock) as senders:
        return senders.of(reader.channel).preview(draft(context, reader).digest)


class _Round:
    def __init__(self, context: Context, *, on_schedule: bool) -> None:
        self._context = context
        self._on_schedule = on_schedule
        self._server_errors: dict[str, SendError] = {}

    def readers(self) -> list[Subscription]:
        daily = col(Subscription.channel).in_(names_with("day"))
        query = select(Subscription).where(daily, Subscription.status == "active")
        with self._context.database.read() as session:
            rows = session.exec(
                query.order_by(col(Subscription.failures), col(Subscription.created_at))
            ).all()
        now = self._context.clock()
        return [r for r in rows if (_is_due(r, now) if self._on_schedule else not _is_held(r, now))]

    def run(self) -> list[Sent]:
        if not self.readers():
            return []
        context = self._context
        with (
            context.database.try_lock("digest") as mine,
            Senders(context.settings, context.clock) as senders,
            ThreadPoolExecutor(_CONNECTIONS) as pool,
        ):
            # Read again under the lock: another machine may just have finished.
            served = pool.map(lambda reader: self._serve(senders, reader), self.readers() if mine else [])
            sent = [one for one in served if one]
        health.report_lasting(context)
        alerts.send_pending(context)
        return sent

    def _serve(self, senders: Senders, reader: Subscription) -> Sent | None:
        made = draft(self._context, reader)
        if not made.has_news:
            _record(self._context, reader, made, None)
            return None
        if not _claim(self._context, reader):
            return None
        outcome = self._send(senders, reader, made)
        _record(self._context, reader, made, outcome)
        return Sent(reader.id, reader.target, made.digest.headline, outcome.error)

    def _send(self, senders: Senders, reader: Subscription, made: PreparedDigest) -> SendOutcome:
        now, started = self._context.clock(), monotonic()
        if known := self._server_errors.get(reader.channel):  # Waiting out a dead server once is enough.
            return SendOutcome(now, 0, known)
        try:
            receipt = senders.of(reader.channel).send(Recipient(reader.target), made.digest)
        except Exception as failure:
            if isinstance(error := as_send_error(failure), ServerError) and not error.refused:
                self._server_errors[reader.channel] = error
            return SendOutcome(now, monotonic() - started, error)
        return SendOutcome(now, monotonic() - started, None, receipt.status, receipt.doubt)


def _is_due(reader: Subscription, now: datetime) -> bool:
    if reader.retry_at:
        return not waits.is_waiting(reader, now)
    done = reader.digest_done_at or reader.created_at
    return last_slot(str(reader.digest_at), str(reader.timezone), now) > done or waits.is_ahead(done, now)


def last_slot(at: str, zone: str, now: datetime) -> datetime:
    """The latest moment, up to now, at which the reader's clock showed `at`.

    A time that the clocks repeat counts the first time. One that they skip comes an hour later.
    """
    local = ZoneInfo(zone)
    days = (now.astimezone(local).date() - timedelta(days=back) for back in range(3))
    slots = (datetime.combine(day, time.fromisoformat(at), local).astimezone(UTC) for day in days)
    return next(slot for slot in slots if slot <= now)


def _is_held(reader: Subscription, now: datetime) -> bool:
    return reader.claims >= _MOST_CLAIMS and waits.is_waiting(reader, now)


def _claim(context: Context, reader: Subscription) -> bool:
    """False if the reader has changed since the digest was drafted."""
    with context.database.write() as session:
        row = session.get(Subscription, reader.id, with_for_update=True)
        if row is None or _state(row) != _state(reader):
            return False
        row.claims += 1
        waits.hold(row, context.clock(), _AFTER_A_CRASH if row.claims < _MOST_CLAIMS else _AFTER_THE_REPEAT)
        return True


def _record(
    context: Context, reader: Subscription, made: PreparedDigest, outcome: SendOutcome | None
) -> None:
    """Without an outcome there was nothing to say."""
    with context.database.write() as session:
        if (row := session.get(Subscription, reader.id, with_for_update=True)) is None:
            return
        error = outcome.error if outcome else None
        if outcome:
            session.add(Attempt(**outcome.attempt(row.id)))
        if error is None or (error.unconfirmed and row.claims >= _MOST_CLAIMS):
            row.digest_cursor, row.digest_horizon = max(made.cursor, row.digest_cursor), made.horizon
            row.digest_done_at = context.clock()
            told.note(session, row.id, _fates(made, is_sure=error is None))
            if outcome:
                _judge_server(context, session, row, str(error) if error else outcome.doubt)
            health.note_success(context, session, row)
        elif row.version == reader.version:
            row.claims, row.retry_at = reader.claims + error.unconfirmed, reader.retry_at
            health.note_failure(context, session, row, error)


def _fates(made: PreparedDigest, *, is_sure: bool) -> dict[str, Fate]:
    if is_sure:
        return made.fates
    return {event_id: "unsure" if fate == "shown" else fate for event_id, fate in made.fates.items()}


def _state(reader: Subscription) -> tuple[object, ...]:
    return reader.version, reader.claims, reader.digest_cursor, reader.digest_done_at


def _judge_server(context: Context, session: Session, row: Subscription, doubt: str | None) -> None:
    key = health.server_key(row)
    if doubt:
        message = (
            f"The digest to {row.target} may not have arrived: {doubt}. It is not sent again, so that nobody "
            "gets copies. `notifier digest --preview` shows the last seven days."
        )
        alerts.note(session, f"{key} unconfirmed", "raised", message, context.clock())
        return
    alerts.note_good(context, session, f"{key} unconfirmed", "Digests are confirmed again.", holds=True)
    # A server can send to the company's own readers and refuse all others.
    failing = (
        Subscription.channel == row.channel,
        Subscription.status == "active",
        col(Subscription.failures) > 0,
    )
    if (
        not session.exec(select(Subscription.id).where(*failing, Subscription.id != row.id)).first()
        or row.failures
    ):
        alerts.note_good(context, session, key, "Digests are being sent again.", holds=True)
