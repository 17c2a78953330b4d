"""Editions, which are stored as their differences from the one before.

Ten years hold 500 editions, nearly all alike for any one product. Only those that can alter its timeline
are turned into statements: the first ones after something has happened to it.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from notifier.specs.document import Place, Row
from notifier.specs.ledger.statements import BEHIND, Edition, Provenance, Statement

Differences = Mapping[str, Mapping[int, Row | None]]
"""By key and the edition's ingestion, the row from that edition on. None where it is missing."""
_History = Sequence[tuple[int, Row | None]]
"""The differences of one key, each after its edition's place in the series, in that order."""

NO_PLACE = Place(0)


@dataclass(slots=True)
class PrintedEdition:
    """An edition with the rows that it prints under the keys being folded."""

    edition: Edition
    rows: list[Statement]

    @property
    def day(self) -> date:
        return self.edition.day

    @property
    def source(self) -> Provenance:
        return self.edition.source


class Series:
    """The editions and imports of one table."""

    def __init__(self, baselines: Iterable[Edition]) -> None:
        everything = sorted(baselines, key=lambda edition: edition.order)
        self.editions = [edition for edition in everything if edition.source.is_edition]
        self.whole_since = next((edition.day for edition in everything if edition.whole), date.max)
        """From this day on, every product of the table is known."""
        self.first_arrival = min((edition.source.arrival for edition in everything), default=0)
        self._days = [edition.day for edition in self.editions]
        self._places = {edition.source.ingestion: place for place, edition in enumerate(self.editions)}

    def never_changed(self, changes: Mapping[int, Row | None]) -> Statement | None:
        """A key's row in the first edition, if that is a baseline and all print it clearly and alike."""
        first = self.editions[0]
        if len(changes) != 1 or not first.source.silent:
            return None
        row = changes.get(first.source.ingestion)
        if row is None:
            return None
        is_in_question = row.fused or row.unclear or row.doubts
        return None if is_in_question else Statement(row, first.day, first.source)

    def sightings(self, differences: Differences, days: Iterable[date]) -> Iterator[PrintedEdition]:
        """The editions that matter for some keys, oldest first. `days` are those of the other statements."""
        histories = [self._history(changes) for changes in differences.values()]
        eventful_days = set(days)
        for history in histories:
            eventful_days.update(self._days[place] for place, _ in history)

        places: set[int] = set()
        for day in eventful_days:
            places.update(self._places_after(day))

        for place in sorted(places):
            edition = self.editions[place]
            rows = [_row_in(edition, place, history) for history in histories]
            yield PrintedEdition(edition, [row for row in rows if row])

    def _history(self, changes: Mapping[int, Row | None]) -> _History:
        return sorted((self._places[ingestion], row) for ingestion, row in changes.items())

    def _places_after(self, day: date) -> Iterator[int]:
        """The places of the editions that matter after something has happened on a day.

        Those of the next two days with editions can contradict a decision. The first after `BEHIND` can no
        longer be excused as lagging.
        """
        first = bisect_left(self._days, day)
        if first == len(self._days):
            return
        second = bisect_right(self._days, self._days[first])
        beyond_excuse = bisect_right(self._days, day + BEHIND)
        for start in (first, second, beyond_excuse):
            yield from self._up_to_a_whole_one(start)

    def _up_to_a_whole_one(self, start: int) -> Iterator[int]:
        """The places from `start` up to an edition that can remove products, and the rest of its day."""
        has_whole_one = False
        for place in range(start, len(self.editions)):
            if has_whole_one and self._days[place] != self._days[place - 1]:
                return
            yield place
            has_whole_one = has_whole_one or self.editions[place].removes


def _row_in(edition: Edition, place: int, history: _History) -> Statement | None:
    """What the edition at a place prints under one key, if anything."""
    changes_so_far = bisect_right(history, place, key=lambda change: change[0])
    if changes_so_far == 0:
        return None
    since, row = history[changes_so_far - 1]
    if row is None:
        return None
    if since == place:
        return Statement(row, edition.day, edition.source)
    return Statement(replace(row, place=NO_PLACE), edition.day, edition.source, carried=True)
