"""A person's word that a document's changes, or some of them, take effect on another day."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date

from notifier.specs.ledger.statements import Statement
from notifier.specs.tables import LISTED


@dataclass(frozen=True)
class Redating:
    """Another day for all that a document gives one day, or for a row, cell or clause that is repeated.

    It is kept with the document, so that it outlasts a new reading. Its fields' names are stored.
    """

    since: date
    to: date
    table: str | None = None
    key: str | None = None
    field: str | None = None
    clause: str | None = None
    """The claim of a clause's event."""

    @property
    def is_whole(self) -> bool:
        """Whether it is about all that the document gives that day."""
        return self.key is None and self.clause is None


def moved_day(day: date, redatings: Iterable[Redating], clause: str | None = None) -> date:
    """What becomes of a document's day, or of that of the clause with that claim."""
    for redating in redatings:
        is_about_the_clause = clause and redating.clause == clause
        if redating.since == day and (redating.is_whole or is_about_the_clause):
            day = redating.to
    return day


def is_superseded(clause: str, redatings: Iterable[Redating]) -> bool:
    """Whether a later document is to tell the clause with that claim instead."""
    return any(redating.clause == clause for redating in redatings)


def moved(statements: Sequence[Statement], redatings: Iterable[Redating]) -> list[Statement]:
    """A document's statements on their new days. One that is only partly concerned becomes two."""
    result = list(statements)
    for redating in redatings:
        result = [part for statement in result for part in _parts(statement, redating)]
    return result


def _parts(statement: Statement, redating: Redating) -> list[Statement]:
    """What a redating makes of a statement: the part that gets the new day, then the part that stays."""
    if not _concerns(redating, statement):
        return [statement]
    row, field = statement.row, redating.field
    if field is None:
        return [_on_new_day(statement, redating)]

    edited = {*row.before, *row.fused, *row.unclear} - {"product_id"}
    is_inserted_or_struck = row.mark in ("added", "removed")
    if is_inserted_or_struck and field != LISTED and field not in edited:
        return [statement]  # Another document's edit of that cell is postponed, and not this row.
    other_edits = edited - {field}
    change_of_id_stays = statement.former and field != LISTED
    if not other_edits and not change_of_id_stays:
        return [_on_new_day(statement, redating)]
    if field == LISTED and statement.former:
        change_of_id, rest = _split_off_change_of_id(statement)
        return [_on_new_day(change_of_id, redating), rest]
    if field in edited:
        cell = _only(statement, {field, "name"} - other_edits)
        rest = _only(statement, {"product_id", *row.values, *edited} - {field})
        return [_on_new_day(cell, redating), rest]
    return [statement]


def _concerns(redating: Redating, statement: Statement) -> bool:
    if statement.withdrawn or statement.day != redating.since:
        return False
    return redating.is_whole or (statement.row.table, statement.key) == (redating.table, redating.key)


def _on_new_day(statement: Statement, redating: Redating) -> Statement:
    """The statement on the new day. It is withdrawn where a later document says the same instead."""
    source = replace(statement.source, dating="firm")
    return replace(statement, day=redating.to, source=source, withdrawn=not redating.is_whole)


def _split_off_change_of_id(statement: Statement) -> tuple[Statement, Statement]:
    """The change of ID alone, and the other edits under the old ID."""
    row = statement.row
    change_of_id = replace(row, values={}, before={"product_id": statement.former})
    other_edits = {field: old for field, old in row.before.items() if field != "product_id"}
    rest = replace(row, product_id=statement.former, before=other_edits)
    return replace(statement, row=change_of_id), replace(statement, row=rest)


def _only(statement: Statement, fields: set[str]) -> Statement:
    """The statement with no cells but those of the given fields."""
    row = statement.row
    narrowed = replace(
        row,
        values={field: value for field, value in row.values.items() if field in fields},
        before={field: value for field, value in row.before.items() if field in fields},
        fused={field: value for field, value in row.fused.items() if field in fields},
        unclear=[field for field in row.unclear if field in fields],
    )
    return replace(statement, row=narrowed)
