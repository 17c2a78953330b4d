"""One product through all its days: each field's values, the list's verdicts, and the list's news."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import NamedTuple

from notifier.specs.events import Change
from notifier.specs.product_list.moves import Move
from notifier.specs.product_list.table import ALL_TABLES, PRODUCT_LIST, Values
from notifier.specs.record.history import History
from notifier.specs.record.identity import Track
from notifier.specs.record.verdicts import Claim
from notifier.specs.timeline import Step

_TABLE_ORDER = {table: place for place, table in enumerate(ALL_TABLES)}


class News(NamedTuple):
    """A move of the list that no decision explains, and that no standing event tells."""

    day: date
    ingestion: int
    """That of the list."""
    move: Move
    changes: Mapping[str, Change]
    """What it does to the record, for the event: under the rule book's names too."""
    row: Values
    """The list's whole row after the move. For a removal, the last one."""
    is_return: bool = False
    """The product is back after a removal that an event has told."""


@dataclass
class Course:
    """All that the ledger and the list say of one product."""

    tracks: Sequence[Track]
    history: History = field(default_factory=History)
    claims: list[Claim] = field(default_factory=list)
    """Each change that subscribers were told, with the list's verdict on it."""
    news: list[News] = field(default_factory=list)
    taken_up: dict[tuple[int, str], Claim] = field(default_factory=dict)
    """By a list's ingestion and column, the claim that its move confirms or contradicts."""
    missing_since: date | None = None
    """The latest list lacks the product, and the next one has yet to bear that out."""

    @property
    def steps(self) -> list[Step]:
        """Its steps in all tables and in the list, oldest first, without those that only fill in a field."""
        steps = [step for track in self.tracks for step in track.steps if not step.only_fills_in]
        return sorted(steps, key=lambda step: (step.effective_date, _TABLE_ORDER[step.table]))

    @property
    def ids(self) -> set[str]:
        """All that it ever has in any table. For a row of Annex E, the key of its name."""
        return {key for track in self.tracks for key in track.keys}

    @property
    def has_ids(self) -> bool:
        return ALL_TABLES[self.tracks[0].table].has_ids

    def id_on(self, day: date) -> str:
        """Its ID on that day. Else the last that it had, or the first that it will have."""
        ids = self.history["product_id"]
        earliest = ids[0].old or ids[0].value
        return next((held.value for held in reversed(ids) if held.day <= day), earliest) or ""

    def ids_around(self, day: date) -> set[str]:
        """The IDs under which a document for that day may speak of it: its family's too."""
        of_rows = (row.product_id or row.key for row in self.rows_on(day))
        return {self.id_on(day - timedelta(days=1)), self.id_on(day), *of_rows}

    def rows_on(self, day: date) -> Iterator[Step]:
        """The last step up to that day in each table that has the product then."""
        return filter(None, (track.on(day) for track in self.tracks))

    def list_row(self, day: date) -> Values:
        rows = [row for row in self.rows_on(day) if row.table == PRODUCT_LIST.key]
        return max(rows, key=lambda row: row.effective_date).values if rows else {}


def claims_by_event(courses: Iterable[Course]) -> dict[str, list[Claim]]:
    """The claims of these products by the ID of their event, which can speak of a weekly family."""
    claims: dict[str, dict[tuple[str, str], Claim]] = {}
    for course in courses:
        for claim in course.claims:
            claims.setdefault(claim.event, {})[claim.product_id, claim.field] = claim
    return {event: [own[key] for key in sorted(own)] for event, own in claims.items()}
