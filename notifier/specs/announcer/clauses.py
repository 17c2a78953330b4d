"""A clause's edit that has been told before, for another day."""

from collections.abc import Sequence
from datetime import date

from notifier.specs.compare.sections import wording_key
from notifier.specs.drafts import Draft
from notifier.specs.events import Event

_CLAUSE_KEYS = {
    "basis",
    "section",
    "heading",
    "before",
    "after",
    "product_ids",
    "groups",
    "figures",
    "candidates",
}


def told_for_another_day(draft: Draft, day: date, told: Sequence[Event]) -> Event | None:
    """`told` are standing clause events. An edit that was undone in between is news again."""
    own = [event for event in told if event.data.section == draft.details.get("section")]
    for event in sorted(own, key=lambda one: abs(one.data.effective_date - day)):
        first, last = sorted((day, event.data.effective_date))
        between = (one for one in own if first <= one.data.effective_date <= last)
        if first != last and _same_edit(draft, event):
            return None if any(_undoes(draft, one) for one in between) else event
    return None


def again(event: Event, day: date) -> Draft:
    """The same event, for that day."""
    data = event.data
    details = {key: getattr(data, key) for key in data.model_fields_set & _CLAUSE_KEYS}
    about = (data.table, data.product_id, data.name, data.severity)
    return Draft(event.type, None, *about, list(data.notes), details, day, data.source)


def _same_edit(draft: Draft, event: Event) -> bool:
    """An edition prints the whole paragraph, and a translation other words, but the figures are the same."""
    details, data = draft.details, event.data
    if _texts(draft) == (wording_key(data.before or ""), wording_key(data.after or "")):
        return True
    figures = [(one.field, one.old, one.new) for one in details.get("figures", ())]
    named = bool(figures and data.product_ids) and details.get("product_ids") == data.product_ids
    return named and figures == [(one.field, one.old, one.new) for one in data.figures]


def _undoes(draft: Draft, event: Event) -> bool:
    return _texts(draft) == (wording_key(event.data.after or ""), wording_key(event.data.before or ""))


def _texts(draft: Draft) -> tuple[str, str]:
    return wording_key(draft.details.get("before", "")), wording_key(draft.details.get("after", ""))
