"""What open reviews put in doubt."""

from dataclasses import dataclass, field
from datetime import date

from notifier.specs.record.model import Certainty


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

    @property
    def certainty(self) -> Certainty:
        return Certainty("in_review", self.text, self.review)
