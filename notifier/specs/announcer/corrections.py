"""Retractions, and the events that take the place of retracted ones."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from notifier.specs.compare.sections import wording_key
from notifier.specs.drafts import Draft
from notifier.specs.events import Change, Event
from notifier.specs.values import same_value, text_key
from notifier.specs.wording import change_text, detail, field_label, long_date

_NOW_ON = "now on "


def retraction(event: Event, reason: str, replaced_by: str | None = None) -> Draft:
    data = event.data
    details = {"retracts": event.id, "reason": reason, "text": detail(event)}
    details |= {"replaced_by": replaced_by} if replaced_by else {}
    # The same filters must match the retraction as matched the event.
    found_by = data.model_dump(include={"section", "heading", "product_ids", "groups"}, exclude_unset=True)
    if (renamed := data.changes.get("product_id")) and renamed.old:
        found_by["product_ids"] = [renamed.old]
    if "group_id" in data.values:
        found_by["values"] = {"group_id": data.values["group_id"]}
    about = (data.table, data.product_id, data.name, data.severity)
    return Draft("event.retracted", None, *about, details=details | found_by, day=data.effective_date)


def replacements(retracted: Sequence[Event], drafts: Sequence[Draft], day: date) -> dict[str, Draft]:
    """By the ID of a retracted event, the draft that puts it right. That draft gets its `correction`."""
    free: dict[tuple[object, ...], list[Draft]] = {}
    for draft in drafts if retracted else ():
        for subject in _subjects(draft.type, draft.table, draft.product_id, draft.name, draft.details):
            free.setdefault(subject, []).append(draft)
    found: dict[str, Draft] = {}
    for event in retracted:
        data = event.data
        subjects = _subjects(event.type, data.table, data.product_id, data.name, dict(data))
        fitting = [d for one in subjects for d in free.get(one, ()) if _may_replace(d, event)]
        if fitting:
            draft = min(
                fitting,
                key=lambda d: (not says_the_same(d, event), abs((d.day or day) - data.effective_date)),
            )
            draft.details["correction"] = _how_it_differs(draft, event, draft.day or day)
            found[event.id] = draft
    return found


def says_the_same(draft: Draft, event: Event) -> bool:
    """Whatever the day."""
    return draft.product_id == event.data.product_id and not _differences(draft, event)


def _subjects(
    type_: str, table: str | None, product_id: str | None, name: str | None, details: dict[str, Any]
) -> list[tuple[object, ...]]:
    if type_ == "clause.changed":
        return [
            (type_, details.get("section"), text_key(details.get("before") or details.get("after") or ""))
        ]
    if not type_.startswith("product."):
        return []
    kind = "product.added" if type_ == "product.observed" else type_
    return [(kind, table, one) for one in (product_id, name and text_key(name)) if one]


def _may_replace(draft: Draft, event: Event) -> bool:
    changes = draft.details.get("changes", {})
    return "correction" not in draft.details and (
        not changes or not changes.keys().isdisjoint(event.data.changes)
    )


def gives_another_day(correction: str) -> bool:
    """Whether an event's `correction` begins with its new day, which then need not be said again."""
    return correction.startswith(_NOW_ON)


def _another_day(day: date, told: date) -> str:
    """As in "now on 3 February, not 13 January". The years are named where they differ."""
    if day.year == told.year:
        return f"{_NOW_ON}{day.day} {day:%B}, not {told.day} {told:%B}"
    return f"{_NOW_ON}{long_date(day)}, not {long_date(told)}"


def _how_it_differs(draft: Draft, event: Event, day: date) -> str:
    data, parts = event.data, []
    if day != data.effective_date:
        parts.append(_another_day(day, data.effective_date))
    if draft.product_id != data.product_id and "product_id" not in data.changes:
        parts.append(f"now under {draft.product_id}, not {data.product_id}")
    return "; ".join([*parts, *_differences(draft, event)]) or "corrects an earlier report"


def _differences(draft: Draft, event: Event) -> list[str]:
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
