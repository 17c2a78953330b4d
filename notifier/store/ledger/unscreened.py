"""Documents as they were read, kept so that the gate can look at them again."""

import zlib
from collections.abc import Collection
from dataclasses import replace
from functools import cache

from pydantic import TypeAdapter
from sqlalchemy import delete
from sqlmodel import Session, col, select

from notifier.specs.document import Document
from notifier.specs.hashes import digest
from notifier.store.models.specs import UnscreenedRecord

_ANY_VALUE = TypeAdapter(object)
"""It writes a document without the wait for its schema."""


def verdict(screened: Document, on_figures: str) -> str:
    """A hash of the gate's doubts about rows, and of its verdicts on figures if it has any."""
    on_rows = digest([(row.key, row.doubts) for row in screened.rows if row.doubts])
    return digest([on_rows, on_figures]) if on_figures else on_rows


def keep(session: Session, ingestion: int, document: Document, keys: Collection[str], verdict: str) -> None:
    """Stores a document as it was read, for the gate's next look.

    `keys` are those of which any change is a reason to look again.
    """
    content = _ANY_VALUE.dump_json(replace(document, edits=[], passages=[]))
    compressed = zlib.compress(content, zlib.Z_BEST_SPEED)
    session.add(UnscreenedRecord(ingestion=ingestion, keys=sorted(keys), doubts=verdict, document=compressed))


def watch(session: Session, ingestion: int, keys: Collection[str]) -> None:
    """Gives a kept document other `keys`."""
    session.get_one(UnscreenedRecord, ingestion).keys = sorted(keys)


def drop(session: Session, ingestion: int) -> None:
    session.exec(delete(UnscreenedRecord).where(col(UnscreenedRecord.ingestion) == ingestion))


def watched_keys(session: Session) -> dict[int, list[str]]:
    """For each kept document, by its ingestion and oldest first, the `keys` that it was kept with."""
    query = select(UnscreenedRecord.ingestion, col(UnscreenedRecord.keys))
    return dict(session.exec(query.order_by(col(UnscreenedRecord.ingestion))).all())


def get(session: Session, ingestion: int) -> tuple[Document, str]:
    """The document, and the verdict on it."""
    kept = session.get_one(UnscreenedRecord, ingestion)
    return _document_reader().validate_json(zlib.decompress(kept.document)), kept.doubts


@cache
def _document_reader() -> TypeAdapter[Document]:
    return TypeAdapter(Document)
