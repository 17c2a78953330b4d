"""How the event of a clause and the product events of its figures refer to one another."""

from collections.abc import Mapping, Sequence
from datetime import date

from notifier.specs.announcer.clauses import same_edit
from notifier.specs.drafts import Draft
from notifier.specs.events import Change, Event, Figure
from notifier.specs.tables import names_of

Answers = Mapping[tuple[str | None, str], Change]
"""What people have decided for one day, by product and field."""


def take_answers(clause: Draft, answers: Answers) -> bool:
    """Gives a clause the fields and values that people have decided, and says whether it had others.

    A program that reads only clauses learns of an answer in this way.
    """
    details, figures = clause.details, []
    for figure in details["figures"]:
        by_outcome: dict[tuple[str | None, str | None, str | None], list[str]] = {}
        product_ids = figure.products_among(details["product_ids"])
        for product_id in product_ids:
            by_outcome.setdefault(_as_answered(figure, product_id, clause, answers), []).append(product_id)
        for (field, old, new), its_ids in by_outcome.items():
            own_ids = {} if len(by_outcome) == 1 else {"product_ids": its_ids}
            figures.append(figure.model_copy(update={"field": field, "old": old, "new": new, **own_ids}))
        if not product_ids:
            figures.append(figure)
    if figures == details["figures"]:
        return False
    details.update(figures=figures, basis="review", product_events=[])
    if all(figure.field for figure in figures):
        details.pop("candidates", None)
    return True


def _as_answered(
    figure: Figure, product_id: str, clause: Draft, answers: Answers
) -> tuple[str | None, str | None, str | None]:
    """The figure's field, old and new value. One that a person has said is no change loses its field."""
    for field in [figure.field] if figure.field else _fields_read(figure, product_id, clause):
        for answer in filter(None, (answers.get((product_id, name)) for name in names_of(field))):
            if figure.field and answer.new == figure.old:
                return None, figure.old, figure.new
            if answer.new == figure.new and answer.old != answer.new:
                return field, answer.old, answer.new
            if figure.field:
                return field, figure.old, answer.new
    return figure.field, figure.old, figure.new


def _fields_read(figure: Figure, product_id: str, clause: Draft) -> list[str]:
    """The fields that a figure without support was read with. Empty if they may be another figure's."""
    details = clause.details
    alike = [
        other
        for other in details["figures"]
        if not other.field and other.new == figure.new
        if product_id in other.products_among(details["product_ids"])
    ]
    candidates = details.get("candidates", {}) if len(alike) == 1 else {}
    return [field for field, values in candidates.items() if figure.new in values]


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
