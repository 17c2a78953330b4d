"""The statements of amendments, imports and answers."""

from collections.abc import Collection, Iterable, Sequence
from itertools import permutations
from typing import Any

from sqlalchemy import ColumnElement, delete, insert, inspect, select, update
from sqlmodel import Session, col

from notifier.specs.ledger import linked
from notifier.specs.ledger.statements import Provenance, Statement
from notifier.store.ledger.columns import batches, place_text, read_row, row_text
from notifier.store.models.specs import KeyLink, StatementRecord

IS_ANSWER: ColumnElement[bool] = col(StatementRecord.kind) == "review"


def add(session: Session, lineage: int, statements: Sequence[Statement]) -> None:
    if statements:
        rows = [_columns(statement) | {"lineage": lineage} for statement in statements]
        session.connection().execute(insert(StatementRecord), rows)
    link(session, statements)


def link(session: Session, statements: Iterable[Statement]) -> None:
    """Notes which keys these statements tie together, such as the old and the new ID of a product."""
    pairs = {
        (s.row.table, *pair)
        for s in statements
        if s.former or s.in_doubt
        for pair in permutations(linked(s), 2)
    }
    if pairs and (new := pairs - {tuple(row) for row in session.connection().execute(select(KeyLink))}):
        rows = [{"table": table, "key": key, "other": other} for table, key, other in new]
        session.connection().execute(insert(KeyLink), rows)


def with_linked(session: Session, table: str, keys: Iterable[str]) -> set[str]:
    """The keys, and all that are linked to them directly or through others."""
    links: dict[str, list[str]] = {}
    query = select(col(KeyLink.key), col(KeyLink.other)).where(col(KeyLink.table) == table)
    for key, other in session.connection().execute(query):
        links.setdefault(key, []).append(other)
    reached = set(keys)
    waiting = list(reached & links.keys())
    while waiting:
        more = set(links.get(waiting.pop(), ())) - reached
        reached |= more
        waiting += more
    return reached


def about(session: Session, table: str, keys: Collection[str]) -> list[Statement]:
    of_table = col(StatementRecord.table) == table
    return [
        statement
        for some in batches(keys)
        for statement in _load(session, of_table, col(StatementRecord.key).in_(some))
    ]


def standing_in(session: Session, lineage: int, *conditions: ColumnElement[bool]) -> list[Statement]:
    return _load(session, *_standing(lineage), *conditions)


def of_ingestion(session: Session, ingestion: int | None) -> list[Statement]:
    return _load(session, col(StatementRecord.ingestion) == ingestion)


def withdraw(session: Session, lineage: int, *conditions: ColumnElement[bool]) -> None:
    """Marks a lineage's statements as withdrawn. They stay, to explain rows that were copied from them."""
    session.connection().execute(
        update(StatementRecord).where(*_standing(lineage), *conditions).values(withdrawn=True)
    )


def forget(session: Session, lineage: int, *conditions: ColumnElement[bool]) -> None:
    """Deletes a lineage's standing statements.

    For an earlier reading of the same bytes: Eurex never said what was misread.
    """
    session.connection().execute(delete(StatementRecord).where(*_standing(lineage), *conditions))


def forget_reading(session: Session, ingestion: int) -> None:
    """Deletes all statements of one ingestion, also those that a postponement has superseded."""
    session.connection().execute(delete(StatementRecord).where(col(StatementRecord.ingestion) == ingestion))


def _standing(lineage: int) -> tuple[ColumnElement[bool], ...]:
    return col(StatementRecord.lineage) == lineage, ~col(StatementRecord.withdrawn)


def _load(session: Session, *conditions: ColumnElement[bool]) -> list[Statement]:
    query = select(*inspect(StatementRecord).columns).where(*conditions).order_by(col(StatementRecord.id))
    return [
        Statement(
            read_row(record.table, record.row, record.place),
            record.day,
            Provenance(record.ingestion, record.kind, record.arrival, record.dating, record.silent),
            record.withdrawn,
        )
        for record in session.connection().execute(query)
    ]


def _columns(statement: Statement) -> dict[str, Any]:
    row, source = statement.row, statement.source
    return {
        "ingestion": source.ingestion,
        "table": row.table,
        "key": statement.key,
        "day": statement.day,
        "kind": source.kind,
        "arrival": source.arrival,
        "dating": source.dating,
        "silent": source.silent,
        "withdrawn": statement.withdrawn,
        "row": row_text(row),
        "place": place_text(row.place),
    }
