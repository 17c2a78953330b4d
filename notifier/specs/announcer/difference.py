"""Which told events no longer hold, and which steps are untold."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from notifier.specs.document import spec_key
from notifier.specs.events import Change, Event
from notifier.specs.ledger.outcomes import Outcome
from notifier.specs.timeline import Step
from notifier.specs.values import same_value


@dataclass
class Difference:
    retracted: list[Event] = field(default_factory=list)
    untold: list[Outcome] = field(default_factory=list)
    """With only the changes that no standing event has."""


class States:
    """The values under a key on any day."""

    def __init__(self, steps: Iterable[Step]) -> None:
        self._products: dict[str, list[Step]] = {}
        self._holders: dict[str, set[str]] = {}
        for step in steps:
            self._products.setdefault(step.product, []).append(step)
            self._holders.setdefault(step.key, set()).add(step.product)

    def of(self, product: str, day: date) -> Step | None:
        """The product's last step up to that day. None unless it is listed then."""
        last = next((step for step in reversed(self._products[product]) if step.effective_date <= day), None)
        return last if last and last.action != "removed" else None

    def under(self, key: str, day: date) -> Step | None:
        """The same for whichever product has that key on the day."""
        steps = (self.of(product, day) for product in self._holders.get(key, ()))
        return next((step for step in steps if step and step.key == key), None)


def key_of(event: Event) -> str:
    return spec_key("", event.data.product_id, event.data.name or "")[1]


def difference(outcomes: Sequence[Outcome], told: Sequence[Event], states: States) -> Difference:
    """The events to retract and the outcomes to tell. `told` are the standing product events, oldest first.

    Each event ticks off what it tells. One that holds only in part ticks off nothing, and is retracted.
    """
    open_outcomes: dict[tuple[date, str], list[Outcome]] = {}
    for outcome in outcomes:
        if told or outcome.told_as:  # A first edition has thousands that are neither.
            step = replace(outcome.step, changes=dict(outcome.step.changes))
            open_outcomes.setdefault((step.effective_date, step.key), []).append(replace(outcome, step=step))
    retracted = []
    for event in told:
        of_its_day = open_outcomes.get((event.data.effective_date, key_of(event)), [])
        if not _tick_off(event, of_its_day) and not _is_still_true(event, states):
            retracted.append(event)
    left = (outcome for of_day in open_outcomes.values() for outcome in of_day)
    return Difference(
        retracted, [outcome for outcome in left if outcome.told_as and not outcome.step.only_fills_in]
    )


def _tick_off(event: Event, outcomes: list[Outcome]) -> bool:
    """Takes what the event tells out of the day's outcomes. False unless they have all of it."""
    if event.type == "product.changed":
        return _tick_off_changes(event.data.changes, outcomes)
    replaced = {name: value for outcome in outcomes for name, value in outcome.stored.items()}
    for outcome in outcomes:
        if event.type == "product.removed":
            is_told = outcome.step.action == "removed"
        else:
            is_told = _tells_entry(event, outcome, replaced)
        if is_told:
            outcomes.remove(outcome)
            return True
    return False


def _tick_off_changes(changes: Mapping[str, Change], outcomes: list[Outcome]) -> bool:
    holders = {}
    for name, change in changes.items():
        holder = next((outcome for outcome in outcomes if _has_change(outcome, name, change)), None)
        if holder is None:
            return False
        holders[name] = holder
    for name, holder in holders.items():
        del holder.step.changes[name]
    return True


def _has_change(outcome: Outcome, name: str, told: Change) -> bool:
    """Whether the outcome makes that change, which may be told from the struck, the stored or no value."""
    change = outcome.step.changes.get(name)
    if change is None or not same_value(name, change.new, told.new):
        return False
    return any(same_value(name, told.old, old) for old in (change.old, outcome.stored.get(name), None))


def _tells_entry(event: Event, outcome: Outcome, replaced: Mapping[str, str | None]) -> bool:
    """Whether an event that adds or observes a product tells the outcome with which it enters.

    `replaced` are the values that changes of the same day replace, such as a person's answer. The event
    may have those, since each such change has an event of its own.
    """
    action, told = outcome.step.action, event.data.values
    if action not in ("added", "baseline"):
        return False
    if event.type == "product.observed" and action == "added":
        return False  # That it is new is news.
    if not outcome.first:
        return _agree(told, outcome.step.values)
    # A first sight is true though more is known by now. An introduction is to give all terms.
    names = told.keys() if event.type == "product.observed" else told.keys() | outcome.first.keys()
    for name in names:
        is_as_entered = same_value(name, told.get(name), outcome.first.get(name))
        is_as_replaced = name in replaced and same_value(name, told.get(name), replaced[name])
        if not is_as_entered and not is_as_replaced:
            return False
    return True


def _is_still_true(event: Event, states: States) -> bool:
    """Whether a first sight or a mended value holds. These tell how things stand, not what happened."""
    data = event.data
    if event.type != "product.observed" and not data.mends:
        return False
    step = states.under(key_of(event), data.effective_date)
    if event.type == "product.removed":
        return step is None
    if step is None:
        return False
    if event.type == "product.changed":
        return _agree({name: change.new for name, change in data.changes.items()}, step.values)
    return _agree(data.values, step.values)


def _agree(some: Mapping[str, str | None], values: Mapping[str, str]) -> bool:
    """Whether `values` has all of `some`."""
    return all(same_value(name, value, values.get(name)) for name, value in some.items())
