"""How the event of a clause and the product events of its figures refer to one another."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

from notifier.specs.announcer.clauses import decided_figures, same_edit
from notifier.specs.drafts import Draft
from notifier.specs.events import Event
from notifier.specs.figures.known_terms import names_of
from notifier.specs.product_list.table import PRODUCT_LIST


class _NewValue(NamedTuple):
    day: date | None
    product_id: str | None
    field: str
    value: str | None


def name_product_events(clauses: Sequence[Draft], events: Iterable[Event]) -> None:
    """Sets each clause's `product_events` to those of the events that tell one of its figures."""
    telling: dict[_NewValue, str] = {}
    for event in events:
        data = event.data
        if event.type == "product.changed" and data.table != PRODUCT_LIST.key:
            for field, change in data.changes.items():
                telling[_NewValue(data.effective_date, data.product_id, field, change.new)] = event.id
    for clause in clauses:
        event_ids = []
        for figure in decided_figures(clause.details["figures"], clause.details["product_ids"]):
            values = (
                _NewValue(clause.day, figure.product_id, name, figure.new) for name in names_of(figure.field)
            )
            event_ids += [telling[value] for value in values if value in telling]
        clause.details["product_events"] = list(dict.fromkeys(event_ids))


class ToldEdits:
    """A document's figures that an earlier release has told as clauses, before figures had product events."""

    def __init__(self, drafts: Sequence[Draft], standing_clauses: Sequence[Event]) -> None:
        earlier = [event for event in standing_clauses if "product_events" not in event.data.model_fields_set]
        self._tellers: dict[tuple[date | None, str, str | None], str] = {}
        """By day, product and new value."""
        for draft in drafts:
            if draft.type != "clause.changed":
                continue
            of_its_day = (event for event in earlier if event.data.effective_date == draft.day)
            if teller := next((event for event in of_its_day if same_edit(draft, event)), None):
                for figure in draft.details["figures"]:
                    for product_id in figure.products_among(draft.details["product_ids"]):
                        self._tellers[draft.day, product_id, figure.new] = teller.id

    def tellers_of(self, draft: Draft) -> list[str]:
        """The clause events that have told all of a product's change, or of a review's figures."""
        said: list[tuple[str, str | None]] = []
        if draft.type == "product.changed" and draft.product_id:
            said = [(draft.product_id, change.new) for change in draft.details["changes"].values()]
        elif draft.is_review:
            for figure in draft.details.get("figures", ()):
                said += [(product_id, figure.new) for product_id in figure.product_ids]
        keys = [(draft.day, product_id, new) for product_id, new in said]
        if not all(key in self._tellers for key in keys):
            return []
        return list(dict.fromkeys(self._tellers[key] for key in keys))
