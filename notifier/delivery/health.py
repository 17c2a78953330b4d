"""What a failure does to its subscriber."""

import logging
from datetime import datetime

from sqlmodel import Session

from notifier.channels.errors import SendError
from notifier.delivery import alerts, retry
from notifier.delivery.subscriptions.rows import disabled_key
from notifier.delivery.subscriptions.view import view
from notifier.settings import Settings
from notifier.store.models.delivery import Subscription

log = logging.getLogger(__name__)


def note_failure(
    session: Session, settings: Settings, row: Subscription, error: SendError, now: datetime
) -> None:
    """Holds the subscriber until its next attempt, or disables it."""
    row.failures += 1
    row.failing_since = row.failing_since or now
    row.last_error = str(error)
    label = view(row, settings).label
    if error.permanent or retry.is_dead(settings.delivery, row.failures, row.failing_since, now):
        row.status, row.retry_at = "disabled", None
        lasting = "" if error.permanent else f" after failing since {row.failing_since:%Y-%m-%d %H:%M} UTC"
        remedy = f"Its events are kept. Mend the cause, then run: notifier subscriptions resume {row.id}"
        message = f"Subscription {label} is disabled{lasting}: {error}. {remedy}"
        alerts.note(session, disabled_key(row), "raised", message, now)
    else:
        row.retry_at = now + retry.delay(settings.delivery, row.failures, error.retry_after)
        log.warning("%s: %s. Next attempt at %s UTC.", label, error, f"{row.retry_at:%Y-%m-%d %H:%M:%S}")
