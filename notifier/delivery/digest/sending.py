"""Sends digests. Each reader has a cursor in the event log, which moves only once the server has the mail."""

import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import datetime

from sqlmodel import col, select

from notifier.channels.email import smtp
from notifier.channels.email.digest import compose, render_html
from notifier.channels.errors import SendError
from notifier.context import Context
from notifier.delivery import alerts, health
from notifier.delivery.digest.content import Draft, anyone, draft
from notifier.delivery.digest.schedule import last_slot
from notifier.delivery.outcome import Outcome, as_send_error
from notifier.delivery.subscriptions.rows import find, forget_failures
from notifier.errors import ConflictError, InputError
from notifier.store.models.delivery import Attempt, Subscription

_CONNECTIONS = 3
_FAILURES_TO_ALERT = 3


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
    if round_.readers():
        try:
            smtp.require_settings(context.settings)
        except SendError as error:
            raise InputError(f"There are email subscribers, but {error}.") from None
    return round_.run()


def preview(context: Context, key: str | None = None) -> str:
    """The HTML of a reader's next digest, or without one, of an unfiltered digest of the last seven days."""
    with context.database.read() as session:
        reader = find(session, key) if key else anyone(session, context.clock())
    if reader.channel != "email":
        raise ConflictError(f"Subscription {key} is not an email subscription.")
    reader.unsubscribe_token = "preview" if key else None  # A preview gets passed around.
    return render_html(draft(context, reader).digest)


class _Round:
    def __init__(self, context: Context, *, on_schedule: bool) -> None:
        self._context = context
        self._on_schedule = on_schedule
        self._server_error: SendError | None = None

    def readers(self) -> list[Subscription]:
        query = select(Subscription).where(Subscription.channel == "email", Subscription.status == "active")
        with self._context.database.read() as session:
            rows = session.exec(
                query.order_by(col(Subscription.failures), col(Subscription.created_at))
            ).all()
        return [row for row in rows if not self._on_schedule or _is_due(row, self._context.clock())]

    def run(self) -> list[Sent]:
        if not self.readers():
            return []
        with self._context.database.try_lock("digest") as mine, ThreadPoolExecutor(_CONNECTIONS) as pool:
            # Read again under the lock: another machine may just have finished.
            sent = [one for one in pool.map(self._serve, self.readers() if mine else []) if one]
        alerts.send_pending(self._context)
        return sent

    def _serve(self, reader: Subscription) -> Sent | None:
        now = self._context.clock()
        made = draft(self._context, reader)
        outcome = self._send(reader, made, now) if made.has_news else None
        self._record(reader, made, outcome, now)
        return Sent(reader.id, reader.target, made.digest.headline, outcome.error) if outcome else None

    def _send(self, reader: Subscription, made: Draft, now: datetime) -> Outcome:
        if self._server_error:  # Waiting out a dead server once is enough.
            return Outcome(now, 0, self._server_error)
        started = time.monotonic()
        mail_id = f"digest.{reader.id}.{reader.digest_cursor}.{made.cursor}.{made.horizon}"
        try:
            smtp.send(self._context.settings, reader.target, compose(made.digest), mail_id, now)
        except Exception as failure:
            if isinstance(error := as_send_error(failure), smtp.ServerError):
                self._server_error = error
            return Outcome(now, time.monotonic() - started, error)
        return Outcome(now, time.monotonic() - started, None, 250)

    def _record(self, reader: Subscription, made: Draft, outcome: Outcome | None, now: datetime) -> None:
        with self._context.database.write() as session:
            if (row := session.get(Subscription, reader.id, with_for_update=True)) is None:
                return
            if outcome:
                session.add(Attempt(**outcome.attempt(row.id)))
            if outcome is None or outcome.error is None:
                row.digest_cursor, row.digest_horizon = max(made.cursor, row.digest_cursor), made.horizon
                row.digest_done_at = now
                forget_failures(row)
                if outcome:
                    alerts.note(session, "smtp", "cleared", "Digests are being sent again.", now)
            elif row.version == reader.version:
                health.note_failure(session, self._context.settings, row, outcome.error, now)
                if isinstance(outcome.error, smtp.ServerError) and row.failures >= _FAILURES_TO_ALERT:
                    alerts.note(session, "smtp", "raised", f"Digests cannot be sent: {outcome.error}.", now)


def _is_due(reader: Subscription, now: datetime) -> bool:
    if reader.retry_at:
        return reader.retry_at <= now
    slot = last_slot(str(reader.digest_at), str(reader.timezone), now)
    return slot > (reader.digest_done_at or reader.created_at)
