"""The values that each field of one product is given, one after the other."""

from datetime import date
from enum import Enum, auto
from typing import NamedTuple

from notifier.specs.product_list.table import PRODUCT_LIST
from notifier.specs.record.model import Evidence
from notifier.specs.record.verdicts import Claim
from notifier.specs.tables import CONTRACT_TERMS, OWN_TABLES


class Cause(Enum):
    BASELINE = auto()
    """The field is first known."""
    STEP = auto()
    """The rule book changes it."""
    MOVE = auto()
    """The list changes it."""


class Assignment(NamedTuple):
    """A field has this value from that day on."""

    day: date
    value: str | None
    evidence: Evidence
    cause: Cause
    old: str | None = None
    """As the change states it."""
    claim: Claim | None = None
    is_undated: bool = False

    @property
    def is_from_the_list(self) -> bool:
        return self.evidence.table == PRODUCT_LIST.key


class History(dict[str, list[Assignment]]):
    """By field, its assignments, oldest first. `listed` and `product_id` are among the fields."""

    def last(self, field: str) -> Assignment | None:
        return self[field][-1] if field in self else None

    def value(self, field: str) -> str | None:
        return self[field][-1].value if field in self else None

    def assign(self, field: str, assignment: Assignment) -> None:
        self.setdefault(field, []).append(assignment)

    def take_back(self, field: str) -> None:
        """Forgets the last assignment."""
        self[field].pop()
        if not self[field]:
            del self[field]

    def fill_in(self, field: str, baseline: Assignment) -> None:
        """Assigns a first value. It gives way to any change, and the list's to the rule book's."""
        last = self.last(field)
        if last is None:
            self[field] = [baseline]
        elif last.cause is Cause.BASELINE and _rank(baseline) > _rank(last):
            self[field].append(baseline)


def _rank(baseline: Assignment) -> int:
    table = baseline.evidence.table
    if table in OWN_TABLES:
        return 3
    if table == CONTRACT_TERMS.key:
        return 2
    return 0 if baseline.is_from_the_list else 1
