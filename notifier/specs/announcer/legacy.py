"""What only a database of format 0004 needs: events for the specs that it had wrong.

That format could change a spec wrongly and without an event, so that there is none to retract.
"""

from collections.abc import Iterator, Sequence
from datetime import date

from notifier.specs.announcer.difference import States, key_of
from notifier.specs.drafts import Draft
from notifier.specs.events import Change, Event, severity_of
from notifier.specs.ledger.outcomes import Outcome
from notifier.specs.timeline import Step
from notifier.specs.values import same_value

_MENDED = "No document changed this. An earlier version of this program had it wrong from this day on."
_LISTING = ""
"""In place of a field, for an event that adds or removes a product."""


def mending_drafts(
    inherited: Sequence[Step], told: Sequence[Event], untold: Sequence[Outcome], states: States
) -> Iterator[tuple[Step, Draft]]:
    """A draft for each `inherited` step that the ledger's `states` contradict and that no event speaks of."""
    if not inherited:
        return
    spoken_of = _fields_spoken_of(told, untold)
    for step in inherited:
        now = states.under(step.key, step.effective_date)
        draft = _mending(step, now, spoken_of.get((step.effective_date, step.key), set()))
        if draft is None:
            continue
        values = (now or step).values
        draft.table, draft.product_id, draft.name = step.table, step.product_id, values.get("name")
        draft.details |= {"basis": "stored", "values": values, "mends": True}
        draft.notes, draft.day = [_MENDED], step.effective_date
        yield step, draft


def _fields_spoken_of(told: Sequence[Event], untold: Sequence[Outcome]) -> dict[tuple[date, str], set[str]]:
    """By day and key, the fields that an event has, or is about to have."""
    fields: dict[tuple[date, str], set[str]] = {}
    for event in told:
        fields.setdefault((event.data.effective_date, key_of(event)), set()).update(
            event.data.changes or [_LISTING]
        )
    for outcome in untold:
        step = outcome.step
        fields.setdefault((step.effective_date, step.key), set()).update(step.changes or [_LISTING])
    return fields


def _mending(step: Step, now: Step | None, spoken_of: set[str]) -> Draft | None:
    if now and (wrong := _wrong_values(step, now, spoken_of)):
        return Draft("product.changed", severity=severity_of(wrong), details={"changes": wrong})
    if _LISTING in spoken_of:
        return None
    if step.action == "removed" and now:
        return Draft("product.added")
    if step.action == "added" and not now:
        return Draft("product.removed", severity="high")
    return None


def _wrong_values(step: Step, now: Step, spoken_of: set[str]) -> dict[str, Change]:
    wrong = {}
    for name, change in step.changes.items():
        is_right = same_value(name, change.new, now.values.get(name))
        if name != "product_id" and name not in spoken_of and not is_right:
            wrong[name] = Change(old=change.new, new=now.values.get(name))
    return wrong
