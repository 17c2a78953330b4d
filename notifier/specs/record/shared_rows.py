"""The rows that several products share: that of a weekly family, and a group's hours in Annex C."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

from notifier.specs.events import Change
from notifier.specs.product_list.table import PRODUCT_LIST
from notifier.specs.record.identity import Track
from notifier.specs.tables import HOURS
from notifier.specs.timeline import Action, Step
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


def group_track(product: Sequence[Track], hours: Mapping[str, Track]) -> Track | None:
    """The hours of a product's group, for the days on which Annex C has no row for the product itself.

    `hours` are the tracks of Annex C by their IDs.
    """
    grouped = [track for track in product if any("group_id" in step.values for step in track.steps)]
    grouped.sort(key=lambda track: track.table == PRODUCT_LIST.key)
    groups = {step.values.get("group_id", "") for track in grouped for step in track.steps} & hours.keys()
    if not groups:
        return None
    own_hours = [track for track in product if track.table == HOURS.key]
    deciding = [*grouped, *own_hours, *(hours[group] for group in groups)]
    steps: list[Step] = []
    for day in sorted({step.effective_date for track in deciding for step in track.steps}):
        group = _group_on(grouped, day)
        has_own_row = any(track.on(day) for track in own_hours)
        if group in groups and not has_own_row:
            steps += _group_steps(hours[group], day, steps[-1] if steps else None)
    return Track(HOURS.key, steps, is_shared=True) if steps else None


def _group_on(tracks: Sequence[Track], day: date) -> str:
    rows = (track.on(day) for track in tracks)
    return next((row.values["group_id"] for row in rows if row and "group_id" in row.values), "")


def _group_steps(group: Track, day: date, last: Step | None) -> Iterator[Step]:
    """What the group's row brings on a day. They have the group as their product ID, and no key."""
    row = group.on(day)
    if row is None:
        return
    hours = {field: value for field, value in row.values.items() if field != "name"}
    if last and last.product_id == row.product_id and last.values == hours:
        return
    action: Action = "changed" if last else "baseline"
    before = last.values if last else hours
    if last and last.product_id == row.product_id and row.action == "changed":
        changed = {field for step in group.steps if step.effective_date == day for field in step.changes}
    else:
        changed = {*before, *hours}
    changes = {
        field: Change(old=before.get(field), new=hours.get(field))
        for field in HOURS.fields
        if field in changed and before.get(field) != hours.get(field)
    }
    yield replace(row, effective_date=day, key="", action=action, changes=changes, values=hours)
