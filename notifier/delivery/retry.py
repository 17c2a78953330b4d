"""When to try again, and when to stop. No I/O.

A failure normally holds the subscriber's whole queue, which keeps it in order. An event that the receiver
objects to is set aside instead, and tried again on its own while later ones pass.
"""

import random
from datetime import datetime, timedelta

from notifier.channels.errors import SendError
from notifier.settings.delivery import DeliverySettings

_JITTER = 0.1
_OVERLOADED = {429, 502, 503, 504}
_SUSPECT_AFTER = timedelta(minutes=30)
_FEWEST_FAILURES = 5
_LONG_GAP = timedelta(days=4)


def delay(settings: DeliverySettings, failures: int, retry_after: float | None = None) -> timedelta:
    """The wait after so many failures in a row. Past the schedule's end, its last step repeats."""
    step = settings.retry_seconds[min(failures, len(settings.retry_seconds)) - 1]
    if retry_after is None:
        # Jitter only shortens, so the schedule is the latest that an attempt comes.
        return timedelta(seconds=step * (1 - _JITTER * random.random()))
    # A receiver that asks for one second for ever is not tried every second for ever.
    backoff = min(2 ** min(failures - 1, 20), step)
    return timedelta(seconds=max(retry_after, backoff))


def is_about_event(error: SendError, *, suspected: bool) -> bool:
    """An overloaded receiver wants less of everything, which says nothing against the event."""
    overloaded = error.retry_after is not None or error.status in _OVERLOADED
    if error.permanent or overloaded:
        return False
    return error.refused or suspected


def is_suspect(error: SendError, failing_since: datetime | None, now: datetime) -> bool:
    """Whether it is time to find out if the event itself is what the receiver fails on."""
    lasting = failing_since is not None and now - failing_since >= _SUSPECT_AFTER
    return is_about_event(error, suspected=lasting)


def is_exhausted(settings: DeliverySettings, failures: int) -> bool:
    return failures > len(settings.retry_seconds)


def failing_since(since: datetime | None, due: datetime | None, now: datetime) -> datetime:
    """A long gap before an attempt is our own downtime, or a step of the clock, and shows nothing."""
    unwatched = due is not None and now - due >= _LONG_GAP
    return now if since is None or unwatched else min(since, now)


def is_dead(settings: DeliverySettings, failures: int, failing_since: datetime, now: datetime) -> bool:
    """Two failures with our own downtime between them are not five days of failure."""
    return failures >= _FEWEST_FAILURES and now - failing_since >= timedelta(days=settings.disable_after_days)
