"""What a check finds."""

from collections import Counter
from dataclasses import asdict, dataclass
from datetime import date
from typing import Any, Literal

from notifier.specs.product_list.table import ALL_LABELS, ALL_TABLES
from notifier.specs.tables import LISTED

Status = Literal["wrong", "will_be_wrong", "gone", "going"]

STATUS_LABELS: dict[Status, str] = {
    "wrong": "Wrong",
    "will_be_wrong": "Will be wrong",
    "gone": "Gone",
    "going": "Going",
}


@dataclass(frozen=True)
class Evidence:
    label: str
    """The circular, or the name of the document or import."""
    document: str | None = None
    """SHA-256 in the archive."""
    url: str | None = None
    page: int | None = None
    event: str | None = None

    @property
    def text(self) -> str:
        return self.label + (f", page {self.page}" if self.page else "")


@dataclass(frozen=True)
class Difference:
    product_id: str | None
    table: str | None
    """Null for a figure from a clause."""
    field: str
    yours: str
    eurex: str | None
    effective_date: date
    """Since when Eurex has its value, as far as is known, or from when it will."""
    status: Status
    name: str | None
    place: str
    """In the team's file."""
    evidence: Evidence
    remark: str | None = None

    @property
    def field_label(self) -> str:
        return "listing" if self.field == LISTED else ALL_LABELS.get(self.field, self.field)

    @property
    def table_label(self) -> str:
        return ALL_TABLES[self.table].label if self.table else "Clause"

    def to_json(self) -> dict[str, Any]:
        return asdict(self) | {"effective_date": self.effective_date.isoformat()}


@dataclass(frozen=True)
class Report:
    as_of: date
    checked: int
    """The rows whose product is known."""
    differences: list[Difference]
    columns: dict[str, str]
    """The headings that were understood, and as what."""
    unknown_columns: list[str]
    unknown_products: list[str]
    notes: list[str]

    @property
    def summary(self) -> str:
        counts = Counter(difference.status for difference in self.differences)
        tally = ", ".join(
            f"{counts[key]} {label.lower()}" for key, label in STATUS_LABELS.items() if counts[key]
        )
        rows = "row" if self.checked == 1 else "rows"
        return f"{self.checked} {rows} checked: {tally or 'no differences'}."

    @property
    def caveats(self) -> list[str]:
        """All that was not checked, in sentences."""
        lists = {"Columns not understood": self.unknown_columns, "Products not known": self.unknown_products}
        return [*(f"{title}: {', '.join(names)}." for title, names in lists.items() if names), *self.notes]

    def with_status(self, status: Status) -> list[Difference]:
        return [difference for difference in self.differences if difference.status == status]
