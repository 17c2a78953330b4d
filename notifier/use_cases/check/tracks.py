"""Each product's way through each table, seen from the day of the check."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise

from notifier.specs.values import family_members, text_key
from notifier.use_cases.catalogue import HistoryEntry


@dataclass
class Track:
    table: str
    past: list[HistoryEntry] = field(default_factory=list)
    future: list[HistoryEntry] = field(default_factory=list)

    @property
    def product_id(self) -> str | None:
        """Its ID on the day. Else the last that it had, or the first that it will have."""
        return (self.past[-1] if self.past else self.future[0]).step.product_id

    @property
    def values(self) -> Mapping[str, str]:
        """Its values on the day. Empty if it is gone, or not yet there."""
        return self.past[-1].step.values if self.past and not self.is_gone else {}

    @property
    def removal(self) -> HistoryEntry | None:
        return next((one for one in (*self.past[-1:], *self.future) if one.step.action == "removed"), None)

    @property
    def is_gone(self) -> bool:
        return bool(self.past) and self.past[-1].step.action == "removed"

    def holds(self, name: str) -> bool:
        return name in self.values or any(name in one.step.values for one in self.future)

    def since(self, name: str) -> HistoryEntry:
        """The step that brought the field's value, or first made it known."""
        for earlier, entry in reversed(list(pairwise(self.past))):
            is_filled_in = name in entry.step.values and name not in earlier.step.values
            if name in entry.step.changes or entry.step.action != "changed" or is_filled_in:
                return entry
        return self.past[0]


class Tracks:
    def __init__(self, entries: Iterable[HistoryEntry], day: date) -> None:
        """`entries` are oldest first for each product."""
        tracks: dict[tuple[str, str], Track] = {}
        self._holders: dict[str, dict[str, list[tuple[date, Track]]]] = {}
        for entry in entries:
            step = entry.step
            track = tracks.setdefault((step.table, step.product), Track(step.table))
            (track.past if step.effective_date <= day else track.future).append(entry)
            members = family_members(step.key) if step.product_id else []
            for key in {step.key, *members}:
                self._holders.setdefault(key, {}).setdefault(step.table, []).append(
                    (step.effective_date, track)
                )
        self._day = day

    def __contains__(self, product_id: object) -> bool:
        return product_id in self._holders

    def of(self, wanted: str) -> list[Track]:
        """One for each table that knows this ID, or this name of a product class."""
        tables = self._holders.get(wanted) or self._holders.get(text_key(wanted), {})
        return [self._meant(holders, wanted) for holders in tables.values()]

    def _meant(self, holders: list[tuple[date, Track]], wanted: str) -> Track:
        """IDs are reused. It is the product that has the ID, else the last that had it, else the next."""
        holders = sorted(holders, key=lambda holder: holder[0])
        had = [track for day, track in reversed(holders) if day <= self._day]
        has = (track for track in had if track.values and answers_to(track.product_id, wanted))
        return next(has, had[0] if had else holders[0][1])


def answers_to(product_id: str | None, wanted: str) -> bool:
    return product_id is None or product_id == wanted or wanted in family_members(product_id)
