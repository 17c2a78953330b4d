"""The days on which Eurex trades."""

from datetime import date, timedelta
from functools import lru_cache

from dateutil.easter import easter  # type: ignore[import-untyped, unused-ignore]

_CLOSED = ((1, 1), (5, 1), (12, 24), (12, 25), (12, 26), (12, 31))
_GOOD_FRIDAY, _EASTER_MONDAY = -2, 1


def is_trading_day(day: date) -> bool:
    is_easter = (day - easter(day.year)).days in (_GOOD_FRIDAY, _EASTER_MONDAY)
    return day.weekday() < 5 and (day.month, day.day) not in _CLOSED and not is_easter


@lru_cache(maxsize=4096)
def trading_days_on(day: date, count: int) -> date:
    """The day that lies `count` trading days later, or earlier for a negative count."""
    step, left = timedelta(days=1 if count > 0 else -1), abs(count)
    while left and date.min < day < date.max:
        day += step
        if is_trading_day(day):
            left -= 1
    return day
