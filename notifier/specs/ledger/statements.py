"""What the ledger is made of: rows with their days and sources."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Literal

from notifier.specs.document import Row, spec_key

BEHIND = timedelta(days=60)
"""For so long after a decision, unmarked text may still show what it replaced."""
AHEAD = timedelta(days=366)
"""For so long before a decision, unmarked text may already show what it brings."""

Dating = Literal["firm", "header", "none"]
"""A date is firm if a person, a closing formula or a circular gives it. A page header's can be stale."""


@dataclass(frozen=True, slots=True)
class Provenance:
    """Where a statement comes from."""

    ingestion: int
    kind: str
    """amendment, consolidated, import, product_list or review."""
    arrival: int
    """The place in the order of arrival. Reading the same bytes again does not alter it."""
    dating: Dating = "firm"
    silent: bool = False
    """A baseline: what it brings is not announced."""

    @property
    def is_edition(self) -> bool:
        return self.kind == "consolidated"

    @property
    def is_import(self) -> bool:
        return self.kind in ("import", "product_list")

    @property
    def is_product_list(self) -> bool:
        return self.kind == "product_list"

    @property
    def is_answer(self) -> bool:
        return self.kind == "review"


@dataclass(slots=True, eq=False)
class Statement:
    """One row. Its marked cells are decisions, and the others are sightings."""

    row: Row
    day: date
    source: Provenance
    withdrawn: bool = False
    """Its document was corrected or withdrawn. It still explains what others have copied from it."""
    carried: bool = False
    """An edition prints the row as the one before it did."""
    key: str = field(init=False)
    former: str | None = field(init=False)
    """The key before the edit, if that is another."""

    def __post_init__(self) -> None:
        self.key = self.row.key[1]
        former = _key_before_the_edit(self.row)
        self.former = former if former and former != self.key else None

    @property
    def old_key(self) -> str:
        """The key before the edit."""
        return self.former or self.key

    @property
    def frees_a_key(self) -> bool:
        """Whether it removes its product or gives it another key."""
        return self.former is not None or self.row.mark == "removed"

    @property
    def candidate_ids(self) -> Sequence[str]:
        """The possible readings of its ID, if that is unclear."""
        return self.row.candidates.get("product_id", ())

    @property
    def is_undated(self) -> bool:
        """Whether its day is only that on which its document was found."""
        return self.source.dating == "none"

    @property
    def in_doubt(self) -> bool:
        return bool(self.row.doubts)

    @property
    def is_marked(self) -> bool:
        return self.row.mark is not None

    @property
    def is_inferred(self) -> bool:
        """Whether its old values come from a clause's stored wording, for want of marks."""
        return bool(self.row.before) and (self.source.is_edition or self.row.marks_lost)

    @property
    def names(self) -> list[str]:
        """Its company's name before the edit, then after it."""
        return [name for name in (self.row.before.get("name"), self.row.values.get("name")) if name]

    def has_the_keys_of(self, other: "Statement") -> bool:
        """Whether both have one key before the edit, and one after it."""
        return self.key == other.key and self.former == other.former

    def gives_way_to(self, later: "Statement") -> bool:
        """Whether its day is too unsure to bring forward the same change of a later day."""
        if self.is_undated:
            return not later.is_undated
        if self.is_inferred:
            return not later.is_inferred and not later.is_undated
        later_came_first = later.source.arrival < self.source.arrival
        return self.source.dating == "header" and later.source.dating == "firm" and later_came_first

    def may_postpone(self, earlier: "Statement") -> bool:
        """Whether its day is sure enough to ask if the same change of an earlier day is postponed."""
        if self.source.kind != "amendment" or self.is_inferred:
            return False
        if earlier.is_undated or self.day <= earlier.day:
            return False
        return self.source.dating == "firm" or self.source.dating == earlier.source.dating == "header"


@dataclass(frozen=True, slots=True)
class Edition:
    """One table as a consolidated edition or an import gave it."""

    day: date
    source: Provenance
    whole: bool
    """It lists every product."""
    size: int = 0
    """The number of its rows."""
    lacks: frozenset[str] = frozenset()
    """The keys of the listed products that are missing from it, with no decision to explain that."""

    @property
    def removes(self) -> bool:
        """Whether what it lacks is removed. Lacking over a tenth, it is more likely misread or cut short."""
        return self.whole and len(self.lacks) * 10 <= self.size + len(self.lacks)

    @property
    def order(self) -> tuple[date, int]:
        return self.day, self.source.arrival


def _key_before_the_edit(row: Row) -> str | None:
    """The struck ID, or the key of the struck name where a row has no ID. None if neither is struck."""
    if row.product_id:
        return row.before.get("product_id")
    old_name = row.before.get("name")
    return spec_key(row.table, None, old_name)[1] if old_name else None
