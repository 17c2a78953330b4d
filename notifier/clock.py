"""Time is passed in, so that tests can move it."""

from collections.abc import Callable
from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

Clock = Callable[[], datetime]


def system_clock() -> datetime:
    return datetime.now(UTC)


def exchange_day(moment: datetime) -> date:
    """The date in Frankfurt, by which amendments take effect."""
    return moment.astimezone(ZoneInfo("Europe/Berlin")).date()
