"""Time is passed in, so that tests can move it."""

from collections.abc import Callable
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

Clock = Callable[[], datetime]
FRANKFURT = ZoneInfo("Europe/Berlin")


def system_clock() -> datetime:
    return datetime.now(UTC)


def exchange_day(moment: datetime) -> date:
    """The date in Frankfurt, by which amendments take effect."""
    return moment.astimezone(FRANKFURT).date()


def has_passed(span: timedelta, since: datetime | None, now: datetime) -> bool:
    """A start in the future was noted before the clock was set back. It is not waited for."""
    return since is None or not timedelta(0) <= now - since < span
