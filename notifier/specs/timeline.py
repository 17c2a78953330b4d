"""A product's specs over time, as the ledger gives them."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from notifier.specs.events import Change

Action = Literal["baseline", "added", "changed", "removed"]


@dataclass(frozen=True, slots=True)
class Spec:
    """A product's row in one table, on one day."""

    table: str
    product_id: str | None
    values: dict[str, str]

    @property
    def listed(self) -> bool:
        """Look-ups give no spec for a product that is removed or still to come."""
        return True

    def to_json(self) -> dict[str, object]:
        return {"table": self.table, "product_id": self.product_id, "values": self.values}


@dataclass(slots=True)
class Step:
    """What one source does to one product on one day."""

    effective_date: date
    table: str
    product_id: str | None
    action: Action
    """`baseline` is the first that is known of a product, which may be much older."""
    changes: dict[str, Change]
    values: dict[str, str]
    """At the end of the day. For a removal, the last ones."""
    ingestion: int
    key: str = ""
    """The product's key at the end of the day."""
    product: str = ""
    """The same in all steps of one product in its table, whatever becomes of its ID."""

    @property
    def only_fills_in(self) -> bool:
        """Whether a field was merely unknown and is now known, which is no change."""
        return self.action == "changed" and not self.changes
