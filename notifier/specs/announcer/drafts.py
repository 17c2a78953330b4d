"""Steps as events."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from notifier.specs.announcer.difference import States
from notifier.specs.drafts import Draft
from notifier.specs.events import Change, severity_of
from notifier.specs.ledger.outcomes import Outcome
from notifier.specs.timeline import Step
from notifier.specs.values import same_value
from notifier.specs.wording import field_label

_UNDATED = "The date is unknown: the document names none, so the day it was found stands in."
_UNDIRECTED = "So is the direction: the text has lost its marks, and may be older than the stored spec."


def step_draft(outcome: Outcome, states: States, today: date) -> Draft:
    """The draft that tells an outcome."""
    step, type_, row = outcome.step, outcome.told_as, outcome.statement.row
    assert type_
    values = outcome.first or step.values
    is_first_sight = type_ == "product.observed"
    details: dict[str, Any] = {"values": values}
    if not is_first_sight:
        details["basis"] = outcome.basis
    if step.changes:
        details["changes"] = step.changes
    notes = [*outcome.notes, *_superseded(step, values, states, today)]
    if outcome.statement.source.dating == "none":
        details["undated"] = True
        if not is_first_sight:
            notes.append(_UNDATED)
        if row.marks_lost and step.changes:
            notes.append(_UNDIRECTED)
    severity = "high" if type_ == "product.removed" else severity_of(step.changes)
    about = (step.table, step.product_id, values.get("name"))
    return Draft(type_, row.place, *about, severity, notes, details, step.effective_date)


def _superseded(step: Step, values: dict[str, str], states: States, today: date) -> list[str]:
    """A note if a late event's new value is history already, so that it does not pass for today's."""
    if step.effective_date >= today:
        return []
    now = states.of(step.product, today)
    if step.action == "removed":
        return ["A later document lists this product again."] if now else []
    if now is None:
        return ["A later document no longer lists this product."]
    current = now.values | {"product_id": now.key}
    stated = {name: change.new for name, change in step.changes.items()} or values
    differing = (name for name, value in stated.items() if not same_value(name, value, current.get(name)))
    changed = ", ".join(f"{field_label(name)} {current.get(name, 'none')}" for name in differing)
    return [f"Since changed by a later document. Today: {changed}."] if changed else []


def in_safe_order(drafts: Sequence[Draft]) -> list[Draft]:
    """The drafts so that they can be applied in turn: one that frees an ID before the one that takes it."""
    freeing = {(draft.table, draft.day, freed): draft for draft in drafts if (freed := _freed(draft))}
    ordered: list[Draft] = []
    for draft in drafts:
        chain = [draft]
        while True:
            earlier = freeing.get((draft.table, draft.day, chain[0].product_id or ""))
            if earlier is None or earlier in chain:
                break
            chain.insert(0, earlier)
        ordered += chain
    return list(dict.fromkeys(ordered))


def _freed(draft: Draft) -> str | None:
    """The ID that a product leaves, by taking another or by its removal."""
    renamed: Change | None = draft.details.get("changes", {}).get("product_id")
    if renamed:
        return renamed.old
    return draft.product_id if draft.type == "product.removed" else None
