"""A spec on any day, folded from its dated revisions."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from notifier.specs.document import SpecKey
from notifier.specs.tables import TABLES
from notifier.specs.values import same_value

LISTED = "listed"
"""Whether a product is in its table. It has a history like any field."""


@dataclass(frozen=True, slots=True)
class Revision:
    """What one source says about one spec, from one day on."""

    key: SpecKey
    product_id: str | None
    effective_date: date
    listed: bool
    values: Mapping[str, str | None]
    """None says that the field has no value. An absent field is unknown."""
    decided: tuple[str, ...] = ()
    """The fields that the source changes. The others it merely prints."""
    announced: tuple[str, ...] = ()
    """The fields whose change has had its event."""
    renamed_from: str | None = None
    recorded: date = date.max
    """The day of ingestion."""
    lineage: int = 0
    """The order of ingestion."""
    ingestion: int = 0
    origin: str = "amendment"
    """The kind of its ingestion."""

    @property
    def order(self) -> tuple[date, int]:
        return self.effective_date, self.lineage


@dataclass(frozen=True, slots=True)
class Fact:
    """A field's value, the one before it, and the revision that brought it."""

    field: str
    value: str | None
    previous: str | None
    since: Revision

    @property
    def decided(self) -> bool:
        return self.field in self.since.decided

    @property
    def announced(self) -> bool:
        return self.field in self.since.announced


@dataclass(frozen=True, slots=True)
class Spec:
    facts: Mapping[str, Fact]

    @property
    def listing(self) -> Fact:
        return self.facts[LISTED]

    @property
    def listed(self) -> bool:
        return self.listing.value is not None

    @property
    def table(self) -> str:
        return self.listing.since.key[0]

    @property
    def product_id(self) -> str | None:
        return self.listing.since.product_id

    @property
    def values(self) -> dict[str, str]:
        known = (self.facts[field] for field in TABLES[self.table].fields if field in self.facts)
        return {fact.field: fact.value for fact in known if fact.value is not None}

    def to_json(self) -> dict[str, object]:
        return {"table": self.table, "product_id": self.product_id, "values": self.values}


History = Mapping[SpecKey, Sequence[Revision]]


def spec_at(revisions: Iterable[Revision], day: date) -> Spec | None:
    """None if nothing is known yet on that day. A removed spec is returned, as not listed."""
    facts: dict[str, Fact] = {}
    for revision in in_order(revisions):
        if revision.effective_date <= day:
            facts = applied(facts, revision)
    return Spec(facts) if facts else None


def in_order(revisions: Iterable[Revision]) -> list[Revision]:
    return sorted(revisions, key=lambda revision: revision.order)


def applied(facts: Mapping[str, Fact], revision: Revision) -> dict[str, Fact]:
    listing, listed = facts.get(LISTED), "yes" if revision.listed else None
    result = dict(facts)
    if listing and listing.value != listed:
        if not _replaces(revision, listing, listed):
            return result
        if listed:
            result = {LISTED: listing}  # A product that returns inherits nothing.
    for field, value in ((LISTED, listed), *revision.values.items()):
        current = result.get(field)
        if current is None or _replaces(revision, current, value):
            result[field] = Fact(field, value, current.value if current else None, revision)
    return result


def _replaces(revision: Revision, current: Fact, value: str | None) -> bool:
    if current.field in revision.decided:
        return True
    if same_value(current.field, current.value, value):
        return False
    # Eurex publishes weeks ahead. What such a document merely prints cannot know of a change that
    # was published after it, yet takes effect before it.
    overtaken = current.since.lineage > revision.lineage and current.since.recorded < revision.effective_date
    return not (overtaken and current.decided)
