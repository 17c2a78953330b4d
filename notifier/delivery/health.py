"""What failures do to a subscriber, and when the operator hears of them."""

import logging
from datetime import datetime, timedelta

from sqlalchemy import func
from sqlmodel import Session, col, select

from notifier.channels.errors import SendError, ServerError
from notifier.channels.registry import channel_named
from notifier.context import Context
from notifier.delivery import alerts, retry, waits
from notifier.delivery.subscriptions.rows import alert_key, forget_failures, view
from notifier.store.models.delivery import Attempt, Subscription

log = logging.getLogger(__name__)

_LONGEST_DIGEST_WAIT = timedelta(hours=1)
_TOLD_AFTER = timedelta(hours=1)
_SERVER_FAILURES_TOLD = 3


def note_success(context: Context, session: Session, row: Subscription) -> None:
    forget_failures(row)
    message = f"Subscription {row.name or row.id} works again."
    alerts.note_good(context, session, alert_key(row), message, holds=True)


def note_refusal(session: Session, row: Subscription, error: SendError) -> None:
    """Of one message, which holds up no other."""
    row.last_error = str(error)
    alerts.note_relapse(session, alert_key(row))


def note_failure(context: Context, session: Session, row: Subscription, error: SendError) -> None:
    """Holds the subscriber until its next attempt, or disables it. Our own server is not its fault."""
    settings, now = context.settings.delivery, context.clock()
    row.failures += 1
    row.failing_since = retry.failing_since(row.failing_since, row.retry_at, now)
    row.last_error = str(error)
    ours = isinstance(error, ServerError)
    dead = not ours and retry.is_dead(settings, row.failures, row.failing_since, now)
    if error.permanent or (dead and not _server_refuses_all(session, row)):
        _disable(context, session, row, error)
        return
    wait = retry.delay(settings, row.failures, error.retry_after)
    daily = channel_named(row.channel).cadence == "day"
    waits.hold(row, now, min(wait, _LONGEST_DIGEST_WAIT) if daily else wait)
    label = view(row, context.settings).label
    log.warning("%s: %s. Next attempt at %s UTC.", label, error, f"{row.retry_at:%Y-%m-%d %H:%M:%S}")
    urgent = error.denied or now - row.failing_since >= _TOLD_AFTER
    cause = f"denied {error.status}" if error.denied else None
    if ours and (urgent or row.failures >= _SERVER_FAILURES_TOLD):
        alerts.note(session, server_key(row), "raised", f"Digests cannot be sent: {error}.", now, cause=cause)
    elif urgent:
        _tell(context, session, row, row.failing_since, cause)
    else:
        alerts.note_relapse(session, server_key(row) if ours else alert_key(row))


def _server_refuses_all(session: Session, row: Subscription) -> bool:
    """Whatever its words, a server that refuses several readers and takes no mail is itself at fault."""
    if channel_named(row.channel).server is None:
        return False
    readers = select(Subscription.id).where(Subscription.channel == row.channel)
    others = readers.where(
        Subscription.id != row.id, Subscription.status == "active", col(Subscription.failures) > 0
    )
    taken = select(Attempt.id).where(
        col(Attempt.subscription).in_(readers),
        col(Attempt.error).is_(None),
        col(Attempt.at) >= row.failing_since,
    )
    return bool(session.exec(others.limit(1)).first()) and not session.exec(taken.limit(1)).first()


def server_key(row: Subscription) -> str:
    server = channel_named(row.channel).server
    return server.section if server else row.channel


def report_lasting(context: Context) -> None:
    """Tells of those whose hour of failure ends while they wait for their next attempt."""
    failing = select(Subscription).where(
        Subscription.status == "active", col(Subscription.last_error).is_not(None)
    )
    with context.database.read() as session:
        rows = session.exec(failing).all()
        told = {alert.key for alert in alerts.active_in(session)} if rows else set()
        untold = [row for row in rows if told.isdisjoint((alert_key(row), server_key(row)))]
        lasting = {
            row.id: since for row in untold if (since := _lasting_since(session, row, context.clock()))
        }
    if lasting:
        with context.database.write() as session:
            still = failing.where(col(Subscription.id).in_(lasting)).order_by(col(Subscription.id))
            for row in session.exec(still.with_for_update(key_share=True)).all():
                _tell(context, session, row, lasting[row.id])


def _lasting_since(session: Session, row: Subscription, now: datetime) -> datetime | None:
    if row.failing_since and not waits.is_waiting(row, now):
        return None  # Its next attempt is due, and will tell.
    since = row.failing_since or _refusing_since(session, row)
    return since if since and now - since >= _TOLD_AFTER else None


def _refusing_since(session: Session, row: Subscription) -> datetime | None:
    """A receiver that objects to every event is never held, so only its attempts show how long that lasts."""
    own = col(Attempt.subscription) == row.id
    good = select(Attempt.id).where(own, col(Attempt.error).is_(None)).order_by(col(Attempt.id).desc())
    since_good = col(Attempt.id) > (session.exec(good.limit(1)).first() or 0)
    return session.exec(select(func.min(Attempt.at)).where(own, since_good)).one()


def _tell(
    context: Context, session: Session, row: Subscription, since: datetime, cause: str | None = None
) -> None:
    label = view(row, context.settings).label
    message = f"Subscription {label} has been failing since {since:%Y-%m-%d %H:%M} UTC: {row.last_error}."
    alerts.note(session, alert_key(row), "raised", f"{message} {_remedy(row)}", context.clock(), cause=cause)


def _disable(context: Context, session: Session, row: Subscription, error: SendError) -> None:
    row.status, row.retry_at = "disabled", None
    lasting = "" if error.permanent else f" after failing since {row.failing_since:%Y-%m-%d %H:%M} UTC"
    message = (
        f"Subscription {view(row, context.settings).label} is disabled{lasting}: {error}. {_remedy(row)}"
    )
    alerts.note(session, alert_key(row), "raised", message, context.clock(), cause="disabled")


def _remedy(row: Subscription) -> str:
    return f"Its events are kept. Mend the cause, then run: notifier subscriptions resume {row.id}"
