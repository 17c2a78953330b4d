"""Gives the steps of `contract_terms` to their products.

That table knows a product only by the ID that a clause prints. It does not learn of a delisting or of a new
ID, so each of its steps belongs to the product that the other tables have under that ID.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import groupby

from notifier.specs.product_list.table import PRODUCT_LIST
from notifier.specs.record.identity import Holding, Track, holdings
from notifier.specs.tables import CONTRACT_TERMS
from notifier.specs.timeline import Step

_LONG_GONE = timedelta(days=365)
"""A figure does not mean a product that gave up its ID so long ago."""

_Product = list[Track]
_Holders = dict[str, list[tuple[Holding, _Product]]]


def has_only_figures(track: Track) -> bool:
    """Whether a track says nothing of where its product comes from: it neither introduces nor renames it."""
    if track.table != CONTRACT_TERMS.key:
        return False
    return not any(step.action == "added" or "product_id" in step.changes for step in track.steps)


def attach(figure_tracks: Sequence[Track], products: list[_Product]) -> None:
    """Adds the tracks' steps to the products. Those of a product that nothing else knows make a new one."""
    if not figure_tracks:
        return
    holders: _Holders = {}
    for product in products:
        for track in product:
            for key, holding in holdings(track):
                holders.setdefault(key, []).append((holding, product))
    for track in figure_tracks:
        owned = [(_owner(step, holders), step) for step in track.steps]
        earlier: Step | None = None
        for _, of_one_owner in groupby(owned, lambda pair: id(pair[0])):
            pairs = list(of_one_owner)
            owner, steps = pairs[0][0], [step for _, step in pairs]
            part = Track(track.table, _without_values_of(earlier, steps))
            if owner is None:
                products.append([part])
            else:
                owner.append(part)
            earlier = steps[-1]


def _owner(step: Step, holders: _Holders) -> _Product | None:
    """The product that had the step's ID when the gate held the figure against it, by the rule book first.

    Without one, it is the product that has the ID on the step's day, or else nearest to that.
    """
    day = step.effective_date

    def distance(holder: tuple[Holding, _Product]) -> tuple[bool, timedelta, bool]:
        holding = holder[0]
        was_meant = step.ingestion in holding.known_during and holding.start <= day
        return not was_meant, _time_apart(holding, day), holding.track.table == PRODUCT_LIST.key

    candidates = [holder for holder in holders.get(step.key, ()) if day - holder[0].end <= _LONG_GONE]
    return min(candidates, key=distance)[1] if candidates else None


def _time_apart(holding: Holding, day: date) -> timedelta:
    if day < holding.start:
        return holding.start - day
    return max(day - holding.end + timedelta(days=1), timedelta(0))


def _without_values_of(earlier: Step | None, steps: list[Step]) -> list[Step]:
    """The steps without the values that they only carry along from another product with their ID."""
    if earlier is None:
        return steps
    own_fields: set[str] = set()
    own_steps = []
    for step in steps:
        own_fields |= step.changes.keys() | (step.values.keys() - earlier.values.keys())
        values = {field: value for field, value in step.values.items() if field in own_fields}
        own_steps.append(replace(step, values=values))
    return own_steps
