"""Retractions, and the events that take the place of retracted ones."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any

from notifier.specs.compare.sections import wording_key
from notifier.specs.drafts import Draft
from notifier.specs.events import Change, Event
from notifier.specs.values import same_value, text_key
from notifier.specs.wording import change_text, detail, field_label, long_date

_NOW_ON = "now on "


def retraction(
    event: Event, reason: str, replaced_by: str | None = None, covering: Sequence[Event] = ()
) -> Draft:
    """The draft that retracts an event. `replaced_by` is the ID of the one that takes its place.

    `covering` are the product events that are retracted with a clause, and have said all that it has.
    """
    data = event.data
    details: dict[str, Any] = {"retracts": event.id, "reason": reason, "text": detail(event)}
    if data.undated:
        details["undated"] = True
    if replaced_by:
        details["replaced_by"] = replaced_by
    # The same filters must match the retraction as matched the event.
    found_by = data.model_dump(include={"section", "heading", "product_ids", "groups"}, exclude_unset=True)
    if (renamed := data.changes.get("product_id")) and renamed.old:
        found_by["product_ids"] = [renamed.old]
    if covering:
        details["product_events"] = [product_event.id for product_event in covering]
    if "group_id" in data.values:
        found_by["values"] = {"group_id": data.values["group_id"]}
    about = (data.table, data.product_id, data.name, data.severity)
    return Draft("event.retracted", None, *about, details=details | found_by, day=data.effective_date)


def replacements(retracted: Sequence[Event], drafts: Sequence[Draft], day: date) -> dict[str, Draft]:
    """By the ID of a retracted event, the draft that puts it right. That draft gets its `correction`."""
    if not retracted:
        return {}
    by_subject: dict[tuple[object, ...], list[Draft]] = {}
    for draft in drafts:
        for subject in _subjects(draft.type, draft.table, draft.product_id, draft.name, draft.details):
            by_subject.setdefault(subject, []).append(draft)
    replacing: dict[str, Draft] = {}
    for event in retracted:
        data = event.data
        subjects = _subjects(event.type, data.table, data.product_id, data.name, dict(data))
        alike = [draft for subject in subjects for draft in by_subject.get(subject, ())]
        if best := _best_replacement(event, alike, day):
            best.details["correction"] = _how_it_differs(best, event, best.day or day)
            replacing[event.id] = best
    return replacing


def _best_replacement(event: Event, drafts: Sequence[Draft], day: date) -> Draft | None:
    """Of the drafts that may replace the event, one that says the same, and then the nearest in time."""

    def distance(draft: Draft) -> tuple[bool, timedelta]:
        return not says_the_same(draft, event), abs((draft.day or day) - event.data.effective_date)

    return min((draft for draft in drafts if _may_replace(draft, event)), key=distance, default=None)


def says_the_same(draft: Draft, event: Event) -> bool:
    """Whether the draft differs from the event in nothing but its day."""
    return draft.product_id == event.data.product_id and not _differences(draft, event)


def _subjects(
    type_: str, table: str | None, product_id: str | None, name: str | None, details: dict[str, Any]
) -> list[tuple[object, ...]]:
    """What an event or draft is about: a passage, or a product by its ID and by its name."""
    if type_ == "clause.changed":
        passage = details.get("before") or details.get("after") or ""
        return [(type_, details.get("section"), text_key(passage))]
    if not type_.startswith("product."):
        return []
    kind = "product.added" if type_ == "product.observed" else type_
    return [(kind, table, key) for key in (product_id, text_key(name or "")) if key]


def _may_replace(draft: Draft, event: Event) -> bool:
    """A draft replaces one event at most, and a change only one of the same field."""
    if "correction" in draft.details:
        return False
    changes = draft.details.get("changes", {})
    return not changes or not changes.keys().isdisjoint(event.data.changes)


def gives_another_day(correction: str) -> bool:
    """Whether an event's `correction` begins with its new day, which then need not be said again."""
    return correction.startswith(_NOW_ON)


def gives_only_another_day(correction: str) -> bool:
    """Whether a `correction` says that the day differs, and nothing else."""
    return gives_another_day(correction) and ";" not in correction


def _another_day(day: date, told: date) -> str:
    """As in "now on 3 February, not 13 January". The years are named where they differ."""
    if day.year == told.year:
        return f"{_NOW_ON}{day.day} {day:%B}, not {told.day} {told:%B}"
    return f"{_NOW_ON}{long_date(day)}, not {long_date(told)}"


def _how_it_differs(draft: Draft, event: Event, day: date) -> str:
    """The words of the draft's `correction`."""
    data, parts = event.data, []
    if day != data.effective_date:
        parts.append(_another_day(day, data.effective_date))
    if draft.product_id != data.product_id and "product_id" not in data.changes:
        parts.append(f"now under {draft.product_id}, not {data.product_id}")
    return "; ".join([*parts, *_differences(draft, event)]) or "corrects an earlier report"


def _differences(draft: Draft, event: Event) -> list[str]:
    """In words, each thing that the event said and the draft does not."""
    data = event.data
    if event.type == "clause.changed":
        same = wording_key(draft.details.get("after", "")) == wording_key(data.after or "")
        return [] if same else [f"not as reported before: {detail(event)}"]
    if event.type == "product.changed":
        changes: dict[str, Change] = draft.details["changes"]
        return [
            f"not {change_text(name, told)}"
            for name, told in data.changes.items()
            if name not in changes or not same_value(name, told.new, changes[name].new)
        ]
    values = draft.details["values"] if event.type != "product.removed" else data.values
    return [
        f"{field_label(name)} now {values.get(name, 'unknown')}, not {told}"
        for name, told in data.values.items()
        if not same_value(name, told, values.get(name))
    ]
