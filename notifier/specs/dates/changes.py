"""The things in a document that get a date, the claims on them, and the document once those are settled."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import groupby

from notifier.specs.document import Clause, Document, Row
from notifier.specs.tables import TABLES


@dataclass(frozen=True)
class DateClaim:
    """Words that date a change. Those of the highest rank count."""

    days: tuple[date, ...]
    rank: tuple[int, ...]
    sure: bool = True
    """If not, it is unclear whether the words mean this change."""


@dataclass(eq=False)
class DatableChange:
    """An edited cell, a row without one, or a clause."""

    item: Row | Clause
    column: str | None = None
    section: str | None = None
    """The heading that it stands under, such as "Annex B"."""
    parts: frozenset[str] = frozenset()
    """Such as "part b" or "article 2"."""
    claims: list[DateClaim] = field(default_factory=list)

    @property
    def is_edited(self) -> bool:
        """Whether the document edits it.

        Else it is only printed beside the changes. Where marks are lost, any row or rule may be one.
        """
        item = self.item
        if isinstance(item, Row):
            return item.marks_lost or item.mark is not None
        is_rule = item.kind == "row" or (item.section or "")[:1].isdecimal()
        return item.before != item.after or (item.marks_lost and is_rule)

    @property
    def is_note(self) -> bool:
        return isinstance(self.item, Clause) and self.item.kind == "footnote"

    @property
    def claimed(self) -> set[date]:
        """The days of the best claims that surely mean it."""
        best = self._best
        return {day for claim in self.claims if claim.sure and claim.rank == best for day in claim.days}

    @property
    def rivals(self) -> set[date]:
        """The days of unclear claims that would count if they did mean it."""
        best = self._best
        return {day for claim in self.claims if not claim.sure and claim.rank >= best for day in claim.days}

    @property
    def _best(self) -> tuple[int, ...]:
        return max((claim.rank for claim in self.claims if claim.sure), default=())


def changes_of(document: Document) -> list[DatableChange]:
    """All that can get a date of its own: the edited cells or whole rows, then the clauses."""
    cells = [DatableChange(row, column) for row in document.rows for column in _edited_columns(row) or [None]]
    return [*cells, *map(DatableChange, document.clauses)]


def doubt_rows(changes: Iterable[DatableChange], doubt: str) -> None:
    """Adds the doubt to the edited rows among the changes. A change without a day is no fact."""
    for row in (change.item for change in changes if change.is_edited):
        if isinstance(row, Row) and doubt not in row.doubts:
            row.doubts = [*row.doubts, doubt]


def with_dates(
    document: Document, changes: Sequence[DatableChange], days: Mapping[DatableChange, date | None]
) -> Document:
    """The document with each change on its day.

    `changes` are in the order of `changes_of`. A row whose cells differ in date becomes one for each.
    """
    rows: list[Row] = []
    clauses: list[Clause] = []
    for _, group in groupby(changes, lambda change: id(change.item)):
        cells = list(group)
        if isinstance(item := cells[0].item, Row):
            rows += _dated_rows(item, {cell.column: days.get(cell) for cell in cells})
        else:
            clauses.append(replace(item, effective_date=days.get(cells[0]) or item.effective_date))
    return replace(document, rows=rows, clauses=clauses)


def _edited_columns(row: Row) -> list[str | None]:
    """A row with an edited ID changes as a whole, since its two halves could not both name it."""
    edited = {*row.before, *row.fused}
    has_edited_key = "product_id" in edited or (row.product_id is None and "name" in edited)
    if has_edited_key or row.table not in TABLES:
        return []
    return [column.field for column in TABLES[row.table].columns if edited & {column.field, column.companion}]


def _dated_rows(row: Row, days: Mapping[str | None, date | None]) -> Iterator[Row]:
    for day in sorted(set(days.values()), key=lambda day: day or date.min):
        others = [column for column, its_day in days.items() if its_day != day]
        yield replace(_without(row, others), effective_date=day or row.effective_date)


def _without(row: Row, columns: Iterable[str | None]) -> Row:
    gone = {f for c in TABLES[row.table].columns if c.field in columns for f in (c.field, c.companion)}
    if not gone:
        return row
    return replace(
        row,
        values={name: value for name, value in row.values.items() if name not in gone},
        before={name: value for name, value in row.before.items() if name not in gone},
        fused={name: value for name, value in row.fused.items() if name not in gone},
        candidates={name: value for name, value in row.candidates.items() if name not in gone},
        unclear=[name for name in row.unclear if name not in gone],
    )
