"""The row of a weekly family, as it holds for each of its weeklies."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from notifier.specs.product_list.table import PRODUCT_LIST
from notifier.specs.record.identity import Track
from notifier.specs.timeline import Step
from notifier.specs.values import family_members


def weekly_tracks(family: Track) -> Iterator[Track]:
    """A family's track as it holds for each of its weeklies. Nothing, if the track is no family's."""
    if family.table == PRODUCT_LIST.key or not any("/" in (step.product_id or "") for step in family.steps):
        return
    weeks = {member[-1] for step in family.steps for member in family_members(step.key)}
    for week in sorted(weeks):
        yield Track(family.table, list(_steps_of_week(family.steps, week)), is_shared=True)


def _steps_of_week(steps: Sequence[Step], week: str) -> Iterator[Step]:
    """Each has the weekly's ID as its key, and still the family's as its product ID."""
    last_key: str | None = None
    for step in steps:
        key = next((member for member in family_members(step.key) if member.endswith(week)), None)
        if key and not last_key and step.action == "changed":
            yield replace(step, key=key, action="added")
        elif key:
            yield replace(step, key=key)
        elif last_key:
            yield replace(step, key=last_key, action="removed")
        last_key = key
