"""Revisions, editions and wordings: reading them back, and appending a document's."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from sqlalchemy import ColumnElement, case, func, insert, inspect, null
from sqlalchemy import select as select_columns
from sqlalchemy.orm import aliased
from sqlmodel import Session, col, select

from notifier.clock import exchange_day
from notifier.specs.compare.findings import Findings
from notifier.specs.compare.situation import Edition, Wording
from notifier.specs.document import SpecKey
from notifier.specs.history import Revision
from notifier.store.models.specs import EditionRecord, Ingestion, RevisionRecord, WordingRecord

_correction = aliased(Ingestion)
CURRENT: ColumnElement[bool] = ~select(_correction.id).where(_correction.replaces == Ingestion.id).exists()
"""The ingestion has not been corrected by another."""
LINEAGE = func.coalesce(Ingestion.lineage, Ingestion.id)


def history(session: Session, *conditions: ColumnElement[bool]) -> dict[SpecKey, list[Revision]]:
    source = (col(Ingestion.ingested_at), col(Ingestion.kind))
    query = (
        select_columns(*inspect(RevisionRecord).columns, *source, LINEAGE.label("lineage"))
        .join_from(RevisionRecord, Ingestion)
        .where(CURRENT, *conditions)
        .order_by(col(RevisionRecord.id))
    )
    found: dict[SpecKey, list[Revision]] = {}
    for row in session.connection().execute(query).mappings():
        found.setdefault((row["table"], row["key"]), []).append(_revision(row))
    return found


def editions(session: Session, day: date, *conditions: ColumnElement[bool]) -> list[Edition]:
    """Oldest first, with the rows of those after `day`."""
    rows = case((col(Ingestion.effective_date) > day, col(EditionRecord.rows)), else_=null())
    columns = (col(EditionRecord.table), col(EditionRecord.complete), col(Ingestion.effective_date))
    query = (
        select_columns(*columns, col(Ingestion.kind), rows)
        .join_from(EditionRecord, Ingestion)
        .where(CURRENT, *conditions)
        .order_by(col(Ingestion.effective_date), LINEAGE)
    )
    return [
        Edition(table, effective, complete, kind != "consolidated", printed or {})
        for table, complete, effective, kind, printed in session.connection().execute(query)
    ]


def wordings(
    session: Session, day: date, sections: Iterable[str], *conditions: ColumnElement[bool]
) -> list[Wording]:
    query = (
        select(WordingRecord, Ingestion.kind)
        .join(Ingestion)
        .where(
            CURRENT,
            Ingestion.effective_date <= day,
            col(WordingRecord.section).in_(set(sections)),
            *conditions,
        )
        .order_by(col(Ingestion.effective_date), LINEAGE, col(WordingRecord.id))
    )
    return [
        Wording(record.section, record.text, record.reliable, record.outdated, kind == "consolidated")
        for record, kind in session.exec(query)
    ]


def append(session: Session, ingestion: int, findings: Findings) -> None:
    tables: dict[Any, list[dict[str, Any]]] = {
        RevisionRecord: [_revision_columns(revision) for revision in findings.revisions],
        EditionRecord: [
            {"table": e.table, "complete": e.complete, "rows": e.rows} for e in findings.editions
        ],
        WordingRecord: [
            {
                "section": w.section,
                "text": w.text.replace("\0", ""),
                "reliable": w.reliable,
                "outdated": w.outdated,
            }
            for w in findings.wordings
        ],
    }
    for table, rows in tables.items():
        if rows:
            session.connection().execute(insert(table), [row | {"ingestion": ingestion} for row in rows])


def _revision(row: Any) -> Revision:
    return Revision(
        key=(row["table"], row["key"]),
        product_id=row["product_id"],
        effective_date=row["effective_date"],
        listed=row["listed"],
        values=row["values"],
        decided=tuple(row["decided"]),
        announced=tuple(row["announced"]),
        renamed_from=row["renamed_from"],
        recorded=exchange_day(row["ingested_at"]),
        lineage=row["lineage"],
        ingestion=row["ingestion"],
        origin=row["kind"],
    )


def _revision_columns(revision: Revision) -> dict[str, Any]:
    return {
        "table": revision.key[0],
        "key": revision.key[1],
        "product_id": revision.product_id,
        "effective_date": revision.effective_date,
        "listed": revision.listed,
        "values": revision.values,
        "decided": revision.decided,
        "announced": revision.announced,
        "renamed_from": revision.renamed_from,
    }
