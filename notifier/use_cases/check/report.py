"""What a check finds."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from datetime import date
from typing import Any, Literal, NamedTuple

from notifier.specs.product_list.table import ALL_LABELS, ALL_TABLES
from notifier.specs.record.model import State
from notifier.specs.tables import LISTED
from notifier.specs.wording import abbreviated_list

Status = Literal["wrong", "will_be_wrong", "gone", "going"]

STATUS_LABELS: dict[Status, str] = {
    "wrong": "Wrong",
    "will_be_wrong": "Will be wrong",
    "gone": "Gone",
    "going": "Going",
}
_IN_DOUBT: dict[Status, str] = {
    "wrong": "May be wrong",
    "will_be_wrong": "May become wrong",
    "gone": "May be gone",
    "going": "May be going",
}
_MOST_NAMED = 12
_FEW_DIFFERENCES = 20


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
    """Null for what a corporate action has announced."""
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
    state: State = "baseline"
    """That of Eurex's value or change in the product's record."""
    doubt: str | None = None
    """Why Eurex's value or its date cannot be relied on."""
    review: str | None = None
    """The open review that has raised the doubt."""
    undated: bool = False
    """The date is unknown, and `effective_date` is only the day on which the change was found."""

    @property
    def label(self) -> str:
        """Its status for people, which a doubt softens."""
        return (_IN_DOUBT if self.doubt else STATUS_LABELS)[self.status]

    @property
    def may_be_older(self) -> bool:
        """Whether `effective_date` is only the day from which the value is known."""
        return self.state == "baseline" and self.status == "wrong"

    @property
    def rank(self) -> tuple[int, bool]:
        return list(STATUS_LABELS).index(self.status), self.doubt is not None

    @property
    def field_label(self) -> str:
        return "listing" if self.field == LISTED else ALL_LABELS.get(self.field, self.field)

    @property
    def table_label(self) -> str:
        return ALL_TABLES[self.table].label if self.table else "Corporate action"

    def to_json(self) -> dict[str, Any]:
        return asdict(self) | {"effective_date": self.effective_date.isoformat()}


class UnknownRow(NamedTuple):
    """A row of the team's file whose product is not known."""

    key: str
    name: str | None
    kind: str | None
    place: str


class Section(NamedTuple):
    """The differences that have one label."""

    label: str
    status: Status
    is_in_doubt: bool
    differences: list[Difference]

    @property
    def is_now(self) -> bool:
        return self.status in ("wrong", "gone")

    @property
    def has_values(self) -> bool:
        return self.status in ("wrong", "will_be_wrong")


@dataclass(frozen=True)
class Report:
    as_of: date
    checked: int
    """The rows whose product is known."""
    differences: list[Difference]
    columns: dict[str, str]
    """The headings that were understood, and as what."""
    unknown_columns: list[str]
    unknown_rows: list[UnknownRow]
    notes: list[str]

    @property
    def unknown_products(self) -> list[str]:
        return list(dict.fromkeys(row.key for row in self.unknown_rows))

    @property
    def sections(self) -> list[Section]:
        sections: dict[str, Section] = {}
        for difference in self.differences:
            empty = Section(difference.label, difference.status, difference.doubt is not None, [])
            sections.setdefault(difference.label, empty).differences.append(difference)
        return list(sections.values())

    @property
    def summary(self) -> str:
        """Such as "3 of 4 rows checked: 1 wrong, 1 will be wrong."."""
        tally = ", ".join(f"{len(section.differences)} {section.label.lower()}" for section in self.sections)
        total = self.checked + len(self.unknown_rows)
        count = f"{self.checked} of {total}" if self.unknown_rows else total
        return f"{count} {'row' if total == 1 else 'rows'} checked: {tally or 'no differences'}."

    @property
    def by_field(self) -> str | None:
        """Where the differences lie, if they are too many to see that."""
        if len(self.differences) <= _FEW_DIFFERENCES:
            return None
        return f"By field: {_tally(difference.field_label for difference in self.differences)}."

    @property
    def caveats(self) -> list[str]:
        """All that was not checked, in sentences."""
        caveats = []
        if self.unknown_columns:
            caveats.append(f"Columns not understood: {', '.join(self.unknown_columns)}.")
        if self.unknown_rows:
            caveats.append(f"Products not known: {abbreviated_list(self.unknown_products, _MOST_NAMED)}.")
        kinds = [row.kind for row in self.unknown_rows if row.kind]
        if kinds and self.has_unnamed_products:
            caveats.append(f"Those by kind: {_tally(kinds)}.")
        return [*caveats, *self.notes]

    @property
    def has_unnamed_products(self) -> bool:
        """Whether more products are unknown than the caveats name."""
        return len(self.unknown_products) > _MOST_NAMED


def _tally(names: Iterable[str]) -> str:
    """Such as "tick size (12), currency (3)", commonest first."""
    return abbreviated_list([f"{name} ({count})" for name, count in Counter(names).most_common()])
