"""Editions. Each stores only the rows in which it differs from the one before it."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

from sqlalchemy import ColumnElement, delete, insert, inspect, select, update
from sqlmodel import Session, col

from notifier.specs.document import Row
from notifier.specs.ledger.statements import Edition, Provenance
from notifier.store.ledger.columns import batches, place_text, read_row, row_text
from notifier.store.models.specs import EditionRecord, EditionRow

Printed = dict[str, tuple[str, str | None]]
"""By key, a row and its place as they are stored."""


def series(session: Session, table: str) -> list[Edition]:
    """The table's editions and imports, oldest first."""
    query = select(*inspect(EditionRecord).columns).where(col(EditionRecord.table) == table)
    rows = (
        session.connection().execute(query.order_by(col(EditionRecord.day), col(EditionRecord.arrival))).all()
    )
    return [
        Edition(
            r.day,
            Provenance(r.ingestion, r.kind, r.arrival, silent=r.silent),
            r.whole,
            r.size,
            frozenset(r.lacks),
        )
        for r in rows
    ]


def of_ingestion(session: Session, ingestion: int) -> dict[str, bool]:
    """Its tables, and whether each was a silent baseline."""
    query = select(col(EditionRecord.table), col(EditionRecord.silent))
    rows = session.connection().execute(query.where(col(EditionRecord.ingestion) == ingestion))
    return {row.table: row.silent for row in rows}


def differences(session: Session, table: str, keys: Collection[str]) -> dict[str, dict[int, Row | None]]:
    """By key and ingestion, the row where an edition differs from the one before, or None if it has none."""
    by_key: dict[str, dict[int, Row | None]] = {}
    for some in batches(keys):
        for key, ingestion, row, place in _rows(session, table, col(EditionRow.key).in_(some)):
            by_key.setdefault(key, {})[ingestion] = read_row(table, row, place) if row else None
    return by_key


def add(session: Session, table: str, edition: Edition, rows: Sequence[Row]) -> set[str]:
    """Stores an edition, and returns the keys in which it differs from its neighbours.

    An import's rows are statements instead.
    """
    source = edition.source
    columns = {"ingestion": source.ingestion, "table": table, "day": edition.day, "kind": source.kind}
    columns |= {"arrival": source.arrival, "silent": source.silent, "whole": edition.whole, "lacks": []}
    session.connection().execute(insert(EditionRecord), [columns | {"size": len(rows)}])
    if not source.is_edition:
        return set()
    printed: Printed = {row.key[1]: (row_text(row), place_text(row.place)) for row in rows}
    before, after = _neighbours(session, table, source.ingestion)
    changed = _keep(session, table, source.ingestion, before, printed)
    return changed | (_keep(session, table, after[0], printed, after[1]) if after else set())


def remove(session: Session, table: str, ingestion: int) -> set[str]:
    """Deletes an edition. Returns the keys in which it differed from its neighbours, and those it lacked."""
    its_rows = (col(EditionRow.table) == table, col(EditionRow.ingestion) == ingestion)
    changed = set(session.connection().scalars(select(col(EditionRow.key)).where(*its_rows)))
    changed.update(
        *session.connection().scalars(select(col(EditionRecord.lacks)).where(*_record(table, ingestion)))
    )
    before, after = _neighbours(session, table, ingestion)
    session.connection().execute(delete(EditionRow).where(*its_rows))
    session.connection().execute(delete(EditionRecord).where(*_record(table, ingestion)))
    return changed | (_keep(session, table, after[0], before, after[1]) if after else set())


def note_lacks(session: Session, table: str, edition: Edition) -> None:
    its_record = _record(table, edition.source.ingestion)
    session.connection().execute(update(EditionRecord).where(*its_record).values(lacks=sorted(edition.lacks)))


def _record(table: str, ingestion: int) -> tuple[ColumnElement[bool], ...]:
    return col(EditionRecord.table) == table, col(EditionRecord.ingestion) == ingestion


def _rows(session: Session, table: str, *conditions: ColumnElement[bool]) -> Iterable[Any]:
    columns = (col(EditionRow.key), col(EditionRow.ingestion), col(EditionRow.row), col(EditionRow.place))
    return session.connection().execute(select(*columns).where(col(EditionRow.table) == table, *conditions))


def _neighbours(session: Session, table: str, ingestion: int) -> tuple[Printed, tuple[int, Printed] | None]:
    """The rows of the edition before this one, and the ingestion and rows of the one after it."""
    order = [edition.source.ingestion for edition in series(session, table) if edition.source.is_edition]
    its_position = order.index(ingestion)
    stored: dict[int, list[tuple[str, str | None, str | None]]] = {}
    for key, edition, row, place in _rows(session, table):
        stored.setdefault(edition, []).append((key, row, place))
    rows: Printed = {}
    before: Printed = {}
    for position, edition in enumerate(order[: its_position + 2]):
        if position == its_position:
            before = dict(rows)
        for key, row, place in stored.get(edition, ()):
            if row is None:
                rows.pop(key, None)
            else:
                rows[key] = (row, place if position > its_position else None)
    return before, (order[its_position + 1], rows) if its_position + 1 < len(order) else None


def _keep(session: Session, table: str, ingestion: int, before: Printed, printed: Printed) -> set[str]:
    """In place of what the edition had. Returns the keys of both."""
    its_rows = (col(EditionRow.table) == table, col(EditionRow.ingestion) == ingestion)
    had = set(session.connection().scalars(select(col(EditionRow.key)).where(*its_rows)))
    session.connection().execute(delete(EditionRow).where(*its_rows))
    new: dict[str, tuple[str | None, str | None]] = dict.fromkeys(
        before.keys() - printed.keys(), (None, None)
    )
    new |= {key: row for key, row in printed.items() if key not in before or before[key][0] != row[0]}
    if new:
        common = {"table": table, "ingestion": ingestion}
        rows = [common | {"key": key, "row": row, "place": place} for key, (row, place) in new.items()]
        session.connection().execute(insert(EditionRow), rows)
    return had | new.keys()
