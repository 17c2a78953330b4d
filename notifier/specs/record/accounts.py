"""What records are made of: steps, the events that told them, and the days on which a list came."""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from notifier.specs.timeline import Step


class Told(NamedTuple):
    """A standing product event, as far as a record needs it."""

    id: str
    seq: int
    """Its place in the log. Of two changes on one day, the one that was told last holds."""
    type: str
    is_shown: bool
    is_expected_in_list: bool
    """Subscribers have heard of it, so the list need not tell them again."""
    is_undated: bool
    changes: Mapping[str, str | None]
    """The new value of each field."""


ToldByRow = Mapping[tuple[str, str, date], Sequence[Told]]
"""By table, key and effective date, oldest first."""


class ListDays:
    """The days on which a good product list came."""

    def __init__(self, spans: Iterable[tuple[date, date]]) -> None:
        """Each span is the first and the last day on which one file came."""
        self._starts: list[date] = []
        self._ends: list[date] = []
        for start, end in sorted(spans):
            self._starts.append(start)
            self._ends.append(max(end, self._ends[-1]) if self._ends else end)

    def __bool__(self) -> bool:
        return bool(self._starts)

    @property
    def first(self) -> date:
        return self._starts[0]

    @property
    def last(self) -> date:
        return self._ends[-1]

    def first_from(self, day: date) -> date | None:
        """The first day, from this one on, of which the list is known."""
        place = bisect_left(self._ends, day)
        return max(day, self._starts[place]) if place < len(self._ends) else None

    def any_between(self, start: date, before: date) -> bool:
        """Whether a file that first came before `before` was still the list on `start`, or later."""
        place = bisect_left(self._starts, before)
        return place > 0 and self._ends[place - 1] >= start


@dataclass(frozen=True)
class Accounts:
    """All that is stored about some products, and about those that have shared an ID or a row with them."""

    steps: Sequence[Step]
    """Of the ledger and of the list, oldest first for each product of a table."""
    told: ToldByRow
    circulars: Mapping[int, str]
    """By ingestion, where it has one."""
    list_days: ListDays
    floods: Mapping[int, Collection[str]]
    """By the ingestion of a list, the columns that it changed for too many products at once."""
