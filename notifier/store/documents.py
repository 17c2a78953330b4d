"""The archive of documents, and their readings."""

from collections.abc import Iterable
from datetime import datetime

from sqlalchemy import ColumnElement
from sqlalchemy.orm import aliased
from sqlmodel import Session, col, func, select

from notifier.errors import InputError, NotFoundError
from notifier.store.ingestion_details import details_of
from notifier.store.models.specs import ArchivedDocument, Ingestion

_correction = aliased(Ingestion)
CURRENT: ColumnElement[bool] = ~select(_correction.id).where(_correction.replaces == Ingestion.id).exists()
"""The ingestion has not been corrected by another, nor withdrawn."""
LINEAGE = func.coalesce(Ingestion.lineage, Ingestion.id)


def archive(session: Session, sha256: str, name: str, data: bytes, now: datetime) -> None:
    if not session.exec(select(ArchivedDocument.size).where(ArchivedDocument.sha256 == sha256)).first():
        session.add(ArchivedDocument(sha256=sha256, name=name, size=len(data), archived_at=now, content=data))
        session.flush()


def get(session: Session, sha256: str) -> ArchivedDocument:
    if document := session.get(ArchivedDocument, sha256):
        return document
    raise NotFoundError(f"There is no archived document {sha256}.")


def full_hash(session: Session, start: str) -> str:
    """The SHA-256 that begins so."""
    sha256 = col(ArchivedDocument.sha256)
    found = session.exec(
        select(sha256).where(sha256.startswith(start.lower(), autoescape=True)).limit(2)
    ).all()
    if len(found) > 1:
        raise InputError(f"Several documents begin with {start}. Give more of the SHA-256.")
    if not found:
        raise NotFoundError(f"There is no archived document {start}. `notifier documents` lists them.")
    return found[0]


def readings(session: Session, *conditions: ColumnElement[bool]) -> list[Ingestion]:
    """The current reading of each document, in the order of first ingestion."""
    query = select(Ingestion).where(CURRENT, col(Ingestion.document).is_not(None), *conditions)
    return list(session.exec(query.order_by(LINEAGE)))


def latest_reading(session: Session, sha256: str) -> Ingestion | None:
    """Of these very bytes, even if a corrected document has replaced them."""
    query = select(Ingestion).where(Ingestion.document == sha256).order_by(col(Ingestion.id).desc())
    return session.exec(query).first()


def arrivals(session: Session, hashes: Iterable[str | None]) -> dict[str | None, int]:
    """For each SHA-256, the first ingestion of these very bytes."""
    wanted = set(hashes)
    query = select(Ingestion.document, func.min(Ingestion.id)).where(col(Ingestion.document).in_(wanted))
    first = dict(session.exec(query.group_by(col(Ingestion.document))).all())
    return {sha256: first.get(sha256) or 0 for sha256 in wanted}


def current_reading(session: Session, sha256: str) -> Ingestion | None:
    """The one that stands for this document: its own, its correction's, its original's or its withdrawal."""
    reading = latest_reading(session, sha256)
    return standing_for(session, reading) if reading else None


def standing_for(session: Session, reading: Ingestion) -> Ingestion:
    """The same for one reading of a document."""
    return current_in_lineage(session, details_of(reading).same_as or lineage_of(reading))


def current_in_lineage(session: Session, lineage: int) -> Ingestion:
    return session.exec(select(Ingestion).where(lineage == LINEAGE, CURRENT)).one()


def lineage_of(ingestion: Ingestion) -> int:
    lineage = ingestion.lineage or ingestion.id
    assert lineage is not None
    return lineage
