"""What must be stored and said because of a document."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from notifier.specs.compare.situation import Edition, Situation, Wording
from notifier.specs.document import Place, Row, SpecKey
from notifier.specs.events import EventType, Severity
from notifier.specs.history import LISTED, Revision


@dataclass
class Draft:
    """An event that still lacks its ID, time and source."""

    type: EventType
    place: Place | None = None
    table: str | None = None
    product_id: str | None = None
    name: str | None = None
    severity: Severity = "medium"
    notes: list[str] = field(default_factory=list)
    details: dict[str, Any] = field(default_factory=dict)
    """Further fields of `EventData`."""


@dataclass
class Findings:
    situation: Situation
    drafts: list[Draft] = field(default_factory=list)
    revisions: list[Revision] = field(default_factory=list)
    editions: list[Edition] = field(default_factory=list)
    wordings: list[Wording] = field(default_factory=list)
    repeats: list[tuple[SpecKey, int]] = field(default_factory=list)
    """Specs whose change another ingestion has announced already, and that ingestion."""
    repeated_clauses: int = 0
    tally: dict[str, dict[str, list[str]]] = field(default_factory=dict)
    """By table, the products that the document adds and removes, whether that is news or not."""

    def say(
        self, type_: EventType, row: Row, severity: Severity, notes: list[str] | None = None, **details: Any
    ) -> None:
        name = details.get("values", {}).get("name") or row.values.get("name")
        if not name and (stored := self.situation.spec(row.key)):
            name = stored.values.get("name")
        draft = Draft(type_, row.place, row.table, row.product_id, name, severity, notes or [], details)
        self.drafts.append(draft)

    def revise(
        self,
        row: Row,
        values: Mapping[str, str | None],
        *,
        listed: bool = True,
        decided: tuple[str, ...] = (),
        announced: tuple[str, ...] = (),
        renamed_from: str | None = None,
    ) -> None:
        situation = self.situation
        dated = (row.key, row.product_id, situation.day, listed, values)
        self.revisions.append(
            Revision(*dated, decided, announced, renamed_from, situation.today, situation.lineage)
        )

    def delist(self, row: Row) -> None:
        self.revise(row, {}, listed=False, decided=(LISTED,), announced=(LISTED,))

    def repeat(self, row: Row, first: Revision) -> None:
        self.repeats.append((row.key, first.ingestion))

    def count(self, row: Row, action: str) -> None:
        self.tally.setdefault(row.table, {}).setdefault(action, []).append(row.key[1])


def review(reason: str, place: Place | None = None, table: str | None = None, **details: Any) -> Draft:
    """A review item about something other than one row."""
    return Draft("review.needed", place, table, details={"reason": reason, **details})
