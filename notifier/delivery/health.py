"""What a failure does to its subscriber."""

import logging
from datetime import datetime, timedelta

from sqlmodel import Session

from notifier.channels.email.smtp import ServerError
from notifier.channels.errors import SendError
from notifier.delivery import alerts, retry
from notifier.delivery.subscriptions.rows import disabled_key
from notifier.delivery.subscriptions.view import view
from notifier.settings import Settings
from notifier.store.models.delivery import Subscription

log = logging.getLogger(__name__)

_LONGEST_DIGEST_WAIT = timedelta(hours=1)


def note_failure(
    session: Session, settings: Settings, row: Subscription, error: SendError, now: datetime
) -> None:
    """Holds the subscriber until its next attempt, or disables it. Our own mail server is not its fault."""
    row.failures += 1
    row.failing_since = row.failing_since or now
    row.last_error = str(error)
    label = view(row, settings).label
    dead = retry.is_dead(settings.delivery, row.failures, row.failing_since, now)
    if error.permanent or (dead and not isinstance(error, ServerError)):
        row.status, row.retry_at = "disabled", None
        lasting = "" if error.permanent else f" after failing since {row.failing_since:%Y-%m-%d %H:%M} UTC"
        remedy = f"Its events are kept. Mend the cause, then run: notifier subscriptions resume {row.id}"
        message = f"Subscription {label} is disabled{lasting}: {error}. {remedy}"
        alerts.note(session, disabled_key(row), "raised", message, now)
    else:
        wait = retry.delay(settings.delivery, row.failures, error.retry_after)
        row.retry_at = now + (min(wait, _LONGEST_DIGEST_WAIT) if row.channel == "email" else wait)
        log.warning("%s: %s. Next attempt at %s UTC.", label, error, f"{row.retry_at:%Y-%m-%d %H:%M:%S}")
