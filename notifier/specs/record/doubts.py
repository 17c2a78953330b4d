"""What open reviews put in doubt, and how far an announced change can be relied on."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from notifier.specs.record.model import DOUBTFUL, Certainty, State

UNDATED = Certainty("undated", "Its date is unknown: the document names none.")
BY_THE_LIST = {
    "contradicted": Certainty("disputed", "Eurex's product list shows another value."),
    "overdue": Certainty("overdue", "Eurex's product list does not show it yet. It may be postponed."),
}
_WORST_FIRST: tuple[State, ...] = (*DOUBTFUL, "notice", "announced", "confirmed", "baseline")


@dataclass(frozen=True)
class Doubt:
    """One open review, as it bears on values and announced changes."""

    review: str
    """Its event's ID."""
    ingestion: int
    circular: str | None
    day: date
    """On which what it asks about would take effect."""
    text: str
    """A sentence that stands beside the value or the change, such as "It may be postponed to …"."""
    events: frozenset[str] = frozenset()
    """The announced changes that it may move, withdraw or correct."""
    product_ids: frozenset[str] = frozenset()
    fields: dict[str, str | None] = field(default_factory=dict)
    """The fields of those products that may change on `day`, each with the proposed value if there is one.

    `listed` is among them, with `yes` or `no`, where a product may come or go.
    """
    name: str | None = None
    """In place of `product_ids`, for a row of a table that has no IDs."""
    is_undated: bool = False
    """`day` is only the day on which its document was found."""

    @property
    def certainty(self) -> Certainty:
        return Certainty("in_review", self.text, self.review)


def by_event(doubts: Iterable[Doubt]) -> dict[str, list[Doubt]]:
    """The doubts about each announced change, by its event's ID."""
    about: dict[str, list[Doubt]] = {}
    for doubt in doubts:
        for event_id in doubt.events:
            about.setdefault(event_id, []).append(doubt)
    return about


def certainty_of(
    event_id: str | None, list_state: str | None, is_undated: bool, doubts: Mapping[str, Sequence[Doubt]]
) -> Certainty:
    """The state of an announced change, with a sentence for each doubt about it.

    `list_state` is the product list's verdict, if it has given one. `doubts` come from `by_event`.
    A change that the list shows is in force, so that an unknown date is no doubt about it any more.
    """
    reasons = [doubt.certainty for doubt in doubts.get(event_id or "", ())]
    if list_state in BY_THE_LIST:
        reasons.append(BY_THE_LIST[list_state])
    if list_state == "confirmed":
        reasons.append(Certainty("confirmed"))
    elif is_undated:
        reasons.append(UNDATED)
    return worst(reasons)


def worst(certainties: Iterable[Certainty]) -> Certainty:
    """The least reliable of the states, with the sentences of all. Of none, `announced`."""
    ranked = sorted(certainties, key=lambda certainty: _WORST_FIRST.index(certainty.state))
    if not ranked:
        return Certainty("announced")
    sentences = dict.fromkeys(certainty.doubt for certainty in ranked if certainty.doubt)
    reviews = (certainty.review for certainty in ranked if certainty.review)
    return Certainty(ranked[0].state, " ".join(sentences) or None, next(reviews, None))
