"""A product's record on one day: the one answer that every command, page and check gives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Literal, NamedTuple

State = Literal["baseline", "announced", "confirmed", "overdue", "disputed", "in_review", "undated", "notice"]
DOUBTFUL: tuple[State, ...] = ("disputed", "overdue", "in_review", "undated")
"""A value or change in one of these states is never shown without its `doubt`."""


class Evidence(NamedTuple):
    """Where a value or a change comes from."""

    table: str | None
    """None for a notice or a review."""
    ingestion: int
    circular: str | None = None
    event: str | None = None
    """None where no event tells of it, as for a baseline."""


class Certainty(NamedTuple):
    """How far a value or a change can be relied on."""

    state: State
    doubt: str | None = None
    """A sentence for people, in every doubtful state."""
    review: str | None = None
    """The open review that has raised the doubt."""

    def to_json(self) -> dict[str, str]:
        """The doubt and its review, where there are any."""
        keys = {"doubt": self.doubt, "review": self.review}
        return {key: value for key, value in keys.items() if value}


class Term(NamedTuple):
    """The value of one field."""

    value: str
    since: date | None
    """The first day of the value's unbroken run. None where the change has no known date."""
    certainty: Certainty
    evidence: Evidence
    also: tuple[str, ...] = ()
    """Values that are no mistake in a team's table either: the list's form, an adjusted or standard size."""

    @property
    def state(self) -> State:
        return self.certainty.state

    def to_json(self) -> dict[str, object]:
        evidence, certainty = self.evidence, self.certainty
        keys: dict[str, object] = {
            "value": self.value,
            "since": self.since.isoformat() if self.since else None,
            "state": certainty.state,
            "circular": evidence.circular,
            "event": evidence.event,
            "table": evidence.table,
        }
        return keys | certainty.to_json() if certainty.doubt else keys


class Pending(NamedTuple):
    """A change that is announced and does not hold yet. `field` can also be `listed` or `product_id`."""

    field: str
    old: str | None
    new: str | None
    """None where the value is deleted, or where a review has yet to settle it."""
    effective_date: date | None
    """None where it is unknown. A notice's may have passed."""
    certainty: Certainty
    evidence: Evidence

    @property
    def state(self) -> State:
        return self.certainty.state

    def to_json(self) -> dict[str, object]:
        keys: dict[str, object] = {
            "field": self.field,
            "old": self.old,
            "new": self.new,
            "effective_date": self.effective_date.isoformat() if self.effective_date else None,
            "state": self.state,
            "circular": self.evidence.circular,
            "event": self.evidence.event,
            "table": self.evidence.table,
        }
        return keys | self.certainty.to_json()


@dataclass(frozen=True)
class Record:
    """All that is known of a product on one day, from the rule book, the list, notices and reviews."""

    product_id: str | None
    """On that day. Else the last that it had, or the first that it will have. None for a row of Annex E."""
    name: str | None
    listed: bool
    as_of: date
    terms: Mapping[str, Term]
    """By field, in the order of the tables. A delisted product keeps its last ones."""
    pending: Sequence[Pending] = ()
    """Soonest first."""
    remarks: Sequence[str] = ()
    listing: Term | None = None
    """`yes` or `no`, with its day and source. None before the product is first known."""
    naming: Term | None = None
    """The product ID, with its day and source."""
    former_ids: Sequence[str] = ()
    former_names: Sequence[str] = ()
    former_isins: Mapping[str, str] = field(default_factory=dict)
    """Of the product itself and of its underlying, each with the field that held it."""
    open_reviews: Sequence[Certainty] = ()
    """Those about the product that name no field. They are among the remarks too."""
    tables: Sequence[str] = ()
    """Those that have the product on that day. For one that is gone or still to come, all that ever do."""
    list_row: Mapping[str, str] = field(default_factory=dict)
    """As Eurex's product list printed it on that day."""

    @property
    def values(self) -> dict[str, str]:
        """The value of each term."""
        return {name: term.value for name, term in self.terms.items()}

    def to_json(self) -> dict[str, object]:
        return {
            "product_id": self.product_id,
            "name": self.name,
            "listed": self.listed,
            "as_of": self.as_of.isoformat(),
            "terms": {name: term.to_json() for name, term in self.terms.items()},
            "pending": [change.to_json() for change in self.pending],
            "remarks": list(self.remarks),
            "listing": self.listing.to_json() if self.listing else None,
            "tables": list(self.tables),
        }
