"""Steps as events."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from notifier.specs.announcer.difference import States, key_of
from notifier.specs.drafts import Draft
from notifier.specs.events import Change, Event, severity_of
from notifier.specs.ledger.outcomes import Outcome
from notifier.specs.timeline import Step
from notifier.specs.values import same_value
from notifier.specs.wording import field_label

_UNDATED = "The date is unknown: the document names none, so the day it was found stands in."
_UNDIRECTED = "So is the direction: the text has lost its marks, and may be older than the stored spec."
_MENDED = "No document changed this. An earlier version of this program had it wrong from this day on."


def step_draft(outcome: Outcome, states: States, today: date) -> Draft:
    step, type_, row = outcome.step, outcome.told_as, outcome.statement.row
    assert type_
    values = outcome.first or step.values
    details: dict[str, Any] = {"basis": outcome.basis} if type_ != "product.observed" else {}
    details |= {"changes": step.changes} if step.changes else {}
    notes = [*outcome.notes, *_superseded(step, values, states, today)]
    if outcome.statement.source.dating == "none":
        details["undated"] = True
        if type_ != "product.observed":
            notes += [_UNDATED, _UNDIRECTED] if row.marks_lost and step.changes else [_UNDATED]
    severity = "high" if type_ == "product.removed" else severity_of(step.changes)
    about = (step.table, step.product_id, values.get("name"))
    return Draft(type_, row.place, *about, severity, notes, details | {"values": values}, step.effective_date)


def _superseded(step: Step, values: dict[str, str], states: States, today: date) -> list[str]:
    """A late event's new value may be history already, and must not pass for today's."""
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


def mending_drafts(
    inherited: Sequence[Step], told: Sequence[Event], untold: Sequence[Outcome], states: States
) -> Iterator[tuple[Step, Draft]]:
    """Format 0004 could change a spec wrongly and without an event. There is then none to retract.

    `inherited` are its steps, which the ledger's are about to replace.
    """
    spoken = {(e.data.effective_date, key_of(e), name) for e in told for name in e.data.changes or [""]}
    spoken |= {(o.step.effective_date, o.step.key, name) for o in untold for name in o.step.changes or [""]}
    for step in inherited:
        day = step.effective_date
        now, silent = states.under(step.key, day), (day, step.key, "") not in spoken
        wrong = {
            name: Change(old=change.new, new=now.values.get(name))
            for name, change in step.changes.items()
            if now and name != "product_id" and (day, step.key, name) not in spoken
            if not same_value(name, change.new, now.values.get(name))
        }
        if now and wrong:
            draft = Draft("product.changed", severity=severity_of(wrong), details={"changes": wrong})
        elif silent and step.action == "removed" and now:
            draft = Draft("product.added")
        elif silent and step.action == "added" and not now:
            draft = Draft("product.removed", severity="high")
        else:
            continue
        values = (now or step).values
        draft.table, draft.product_id, draft.name = step.table, step.product_id, values.get("name")
        draft.details |= {"basis": "stored", "values": values, "mends": True}
        draft.notes, draft.day = [_MENDED], day
        yield step, draft


def in_safe_order(drafts: Sequence[Draft]) -> list[Draft]:
    """An event that frees an ID comes before the one that takes it, so that they can be applied in turn."""
    freeing = {(d.table, d.day, freed): d for d in drafts if (freed := _freed(d))}
    ordered: dict[int, Draft] = {}
    for draft in drafts:
        chain = [draft]
        while (first := freeing.get((draft.table, draft.day, chain[-1].product_id or ""))) and not any(
            first is one for one in chain
        ):
            chain.append(first)
        ordered |= {id(one): one for one in reversed(chain)}
    return list(ordered.values())


def _freed(draft: Draft) -> str | None:
    renamed: Change | None = draft.details.get("changes", {}).get("product_id")
    return renamed.old if renamed else draft.product_id if draft.type == "product.removed" else None
