"""Which rows of the tables and of the list are one product.

Each table follows a product through changes of ID on its own, and not on the same day as the others. So two
rows are one product if they have one ID when they first stand side by side.
"""

import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date
from itertools import combinations
from typing import NamedTuple

from notifier.specs.product_list.table import PRODUCT_LIST
from notifier.specs.record.verdicts import earliest_due
from notifier.specs.tables import OWN_TABLES
from notifier.specs.timeline import Step


@dataclass(eq=False, slots=True)
class Track:
    """One product's way through one table."""

    table: str
    steps: list[Step] = field(default_factory=list)
    is_shared: bool = False
    """The row is that of a weekly family, as it holds for this product."""

    def on(self, day: date) -> Step | None:
        """The last step up to that day. None unless the table has the product then."""
        for step in reversed(self.steps):
            if step.effective_date <= day:
                return None if step.action == "removed" else step
        return None

    @property
    def keys(self) -> set[str]:
        """All that the product ever has here, with one that its first step takes away."""
        former_id = _id_before(self.steps[0]) if self.steps else None
        return {step.key for step in self.steps} | ({former_id} if former_id else set())

    def keys_until(self, day: date) -> set[str]:
        return {step.key for step in self.steps if step.effective_date <= day}


class Holding(NamedTuple):
    """A track has an ID from `start` until the day before `end`."""

    track: Track
    start: date
    end: date
    known_during: range
    """The ingestions after the one that gave it the ID, up to the one that takes it away."""


def tracks_of(steps: Iterable[Step]) -> list[Track]:
    """The steps, product by product and table by table."""
    tracks: dict[tuple[str, str], Track] = {}
    for step in steps:
        place = step.table, step.product
        if place not in tracks:
            tracks[place] = Track(step.table)
        tracks[place].steps.append(step)
    return list(tracks.values())


def products_of(tracks: Iterable[Track]) -> list[list[Track]]:
    """The tracks, grouped by product."""
    product_of = {track: [track] for track in tracks}
    for day, first, second in sorted(_meetings(product_of), key=lambda meeting: meeting[0]):
        product, other = product_of[first], product_of[second]
        if product is other or _are_two_products(product, other, day, (first, second)):
            continue
        product += other
        product_of.update(dict.fromkeys(other, product))
    return [product for track, product in product_of.items() if product[0] is track]


def _meetings(tracks: Iterable[Track]) -> Iterator[tuple[date, Track, Track]]:
    """Each two tracks that have one ID at the same time, with the first day of that."""
    by_id: dict[str, list[Holding]] = {}
    for track in tracks:
        for key, holding in holdings(track):
            by_id.setdefault(key, []).append(holding)
    for of_one_id in by_id.values():
        for first, second in combinations(of_one_id, 2):
            start = max(first.start, second.start)
            if start < min(first.end, second.end):
                yield start, first.track, second.track


def holdings(track: Track) -> Iterator[tuple[str, Holding]]:
    """Each ID that a track has, with its time."""
    # A table that first knows a product by its removal or its new ID has had it for some time.
    first = track.steps[0] if track.steps else None
    key = _id_before(first) if first else None
    start = earliest_due(first.effective_date) if first else date.min
    given_by = 0
    for step in track.steps:
        next_key = None if step.action == "removed" else step.key
        if next_key != key:
            if key:
                yield key, Holding(track, start, step.effective_date, range(given_by + 1, step.ingestion + 1))
            key, start, given_by = next_key, step.effective_date, step.ingestion
    if key:
        yield key, Holding(track, start, date.max, range(given_by + 1, sys.maxsize))


def _id_before(step: Step) -> str | None:
    """The ID that a step takes away, if any."""
    if step.action == "removed":
        return step.key
    return step.changes["product_id"].old if "product_id" in step.changes else None


def _are_two_products(
    product: list[Track], other: list[Track], day: date, meeting: tuple[Track, Track]
) -> bool:
    """Whether both have a row of one kind on that day. Then an ID is only passing between them."""
    for track in product:
        for rival in other:
            if _kind(track) != _kind(rival):
                continue
            row, rival_row = track.on(day), rival.on(day)
            if row and rival_row and not _is_relisted(row, rival_row, day, meeting):
                return True
    return False


def _is_relisted(row: Step, rival: Step, day: date, meeting: tuple[Track, Track]) -> bool:
    """Whether the list has a product under its old and its new ID, as it may if the ISIN changes too."""
    if row.table != PRODUCT_LIST.key:
        return False
    return any(
        track.table != row.table and {row.key, rival.key} <= track.keys_until(day) for track in meeting
    )


def _kind(track: Track) -> str:
    return "own" if track.table in OWN_TABLES else track.table
