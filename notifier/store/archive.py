"""Browsing the archived documents without loading their bytes."""

from dataclasses import dataclass

from sqlalchemy import LargeBinary
from sqlalchemy.orm import aliased
from sqlmodel import Session, col, func, select

from notifier.errors import NotFoundError
from notifier.store import documents
from notifier.store.documents import CURRENT
from notifier.store.models.specs import ArchivedDocument, EventRecord, Ingestion

_HEAD = 1024
_later = aliased(Ingestion)
_LAST_READING = (
    ~select(_later.id).where(_later.document == Ingestion.document, col(_later.id) > Ingestion.id).exists()
)


@dataclass(frozen=True)
class Archived:
    reading: Ingestion
    """The latest one of these bytes."""
    size: int
    corrected: bool
    """Another document has taken its place."""
    events: int


def newest_first(session: Session, limit: int, after: str | None = None) -> list[Archived]:
    """`after` is the SHA-256 of the last one seen."""
    query = select(Ingestion).where(col(Ingestion.document).is_not(None), _LAST_READING)
    if after:
        query = query.where(col(Ingestion.id) < get(session, after).reading.id)
    return _described(session, list(session.exec(query.order_by(col(Ingestion.id).desc()).limit(limit))))


def get(session: Session, sha256: str) -> Archived:
    if reading := documents.latest_reading(session, sha256):
        return _described(session, [reading])[0]
    raise NotFoundError(f"There is no archived document {sha256}.")


def first_bytes(session: Session, sha256: str) -> bytes:
    head = func.substr(ArchivedDocument.content, 1, _HEAD, type_=LargeBinary)
    return session.exec(select(head).where(ArchivedDocument.sha256 == sha256)).first() or b""


def _described(session: Session, readings: list[Ingestion]) -> list[Archived]:
    ids, sha256 = [reading.id for reading in readings], col(ArchivedDocument.sha256)
    sized = select(sha256, ArchivedDocument.size).where(sha256.in_([r.document for r in readings]))
    sizes = dict(session.exec(sized).all())
    current = set(session.exec(select(Ingestion.id).where(col(Ingestion.id).in_(ids), CURRENT)))
    shown = [reading.id for reading in readings if reading.audience != "hidden"]
    own = col(EventRecord.ingestion)
    counts = dict(session.exec(select(own, func.count()).where(own.in_(shown)).group_by(own)).all())
    return [
        Archived(r, sizes[str(r.document)], r.id not in current, counts.get(r.id or 0, 0)) for r in readings
    ]
