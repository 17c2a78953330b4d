"""Which readings stand, and the wording of the clauses that they print."""

from collections.abc import Iterable, Sequence
from datetime import date

from sqlalchemy import ColumnElement, func, insert, update
from sqlmodel import Session, col, select

from notifier.specs.compare.sections import Wording
from notifier.store.documents import CURRENT, LINEAGE
from notifier.store.models.specs import Ingestion, WordingRecord

_DAY = func.coalesce(WordingRecord.day, Ingestion.effective_date)


def wordings(
    session: Session, day: date, sections: Iterable[str], *conditions: ColumnElement[bool]
) -> list[Wording]:
    columns = (WordingRecord.section, WordingRecord.text, WordingRecord.reliable, WordingRecord.outdated)
    query = (
        select(*columns)
        .add_columns(col(Ingestion.kind) == "consolidated")
        .join_from(WordingRecord, Ingestion)
        .where(CURRENT, day >= _DAY, col(WordingRecord.section).in_(set(sections)), *conditions)
        .order_by(_DAY, LINEAGE, col(WordingRecord.id))
    )
    return [Wording(*row) for row in session.connection().execute(query)]


def add_wordings(session: Session, ingestion: int, new: Sequence[Wording]) -> None:
    rows = [
        {
            "section": w.section,
            "text": w.text.replace("\0", ""),
            "reliable": w.reliable,
            "outdated": w.outdated,
        }
        | {"day": w.day, "ingestion": ingestion}
        for w in new
    ]
    if rows:
        session.connection().execute(insert(WordingRecord), rows)


def move_wordings(session: Session, ingestion: int, texts: Iterable[str], day: date) -> None:
    own = (col(WordingRecord.ingestion) == ingestion, col(WordingRecord.text).in_(list(texts)))
    session.connection().execute(update(WordingRecord).where(*own).values(day=day))
