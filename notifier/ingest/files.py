"""Documents and CSV files enter here. Each is stored whole or not at all."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING

from sqlmodel import Session, col

from notifier.context import Context
from notifier.errors import InputError
from notifier.ingest.publish import publisher, situation_for
from notifier.ingest.record import as_found, origin_of, record
from notifier.reading.isolation import read_isolated
from notifier.specs.compare import baseline
from notifier.specs.document import Document
from notifier.specs.events import Event
from notifier.specs.origin import Origin
from notifier.store import documents
from notifier.store import events as log
from notifier.store.models.specs import Ingestion

if TYPE_CHECKING:
    from notifier.reading.spreadsheet import SpecFile


@dataclass(frozen=True)
class Ingested:
    sha256: str
    name: str
    kind: str
    events: list[Event] = field(default_factory=list)
    rows: int = 0
    known: bool = False
    """The same document had been ingested before."""
    failure: str | None = None
    """Why `reread` could not read it."""


def ingest(context: Context, data: bytes, origin: Origin, document: Document | None = None) -> Ingested:
    """Reads, compares, stores and queues. Give `document` if the bytes have been read already."""
    sha256 = hashlib.sha256(data).hexdigest()
    with context.database.read() as session:
        if known := _known(session, sha256, origin):
            return known
    document = as_found(document or read_isolated(data, origin.name), origin)
    with context.database.write() as session:
        log.take_turn(session)
        if known := _known(session, sha256, origin):
            return known
        replaced = _replaced(session, sha256, origin, document)
        documents.archive(session, sha256, origin.name, data, context.clock())
        events = record(context, session, sha256, document, origin, replaced)
    return Ingested(sha256, origin.name, document.kind, events, len(document.rows))


def reread(
    context: Context, only: Sequence[str] = (), progress: Callable[[str], None] = lambda _: None
) -> Iterator[Ingested]:
    """Reads archived documents again, oldest first: all, or those whose SHA-256 begins as in `only`."""
    with context.database.read() as session:
        chosen = [
            col(Ingestion.document).in_([documents.full_hash(session, start) for start in only])
        ] * bool(only)
        readings = [
            reading for reading in documents.readings(session, *chosen) if "same_as" not in reading.details
        ]
    for number, reading in enumerate(readings, 1):
        progress(f"Reading {reading.name} ({number} of {len(readings)})")
        yield _read_again(context, reading)


def import_specs(
    context: Context, name: str, file: "SpecFile", day: date | None = None, *, complete: bool = False
) -> None:
    """Sets a silent baseline. `complete` says that each of its tables lists every product."""
    day, kind = day or context.today(), "product_list" if file.is_product_list else "import"
    with context.database.write() as session:
        log.take_turn(session)
        situation = situation_for(context, session, day)
        findings = baseline(file.rows, situation, complete=complete, short_names=file.is_product_list)
        publisher(context, session, kind, Origin(name), day).publish([], findings)


def _read_again(context: Context, reading: Ingestion) -> Ingested:
    sha256, origin = str(reading.document), origin_of(reading)
    with context.database.read() as session:
        data = documents.get(session, sha256).content
    try:
        document = as_found(read_isolated(data, origin.name), origin)
    except InputError as error:
        return Ingested(sha256, origin.name, reading.kind, failure=str(error))
    with context.database.write() as session:
        log.take_turn(session)
        current = documents.current_in_lineage(session, documents.lineage_of(reading))
        if current.document != sha256:
            return Ingested(sha256, origin.name, reading.kind, known=True)
        events = record(context, session, sha256, document, origin, current)
    return Ingested(sha256, origin.name, document.kind, events, len(document.rows))


def _known(session: Session, sha256: str, origin: Origin) -> Ingested | None:
    """The earlier result, unless these bytes now correct another document or are given another date."""
    reading = documents.latest_reading(session, sha256)
    if reading is None or reading.kind == "unreadable":
        return None
    if origin.effective_date not in (None, reading.effective_date):
        return None
    corrected = _current(session, origin.replaces) if origin.replaces else None
    if corrected and corrected.document != sha256 and corrected.kind != "consolidated":
        return None
    return Ingested(sha256, origin.name, reading.kind, rows=reading.details["rows"], known=True)


def _replaced(session: Session, sha256: str, origin: Origin, document: Document) -> Ingestion | None:
    corrected = _current(session, origin.replaces) if origin.replaces else None
    # Editions follow one another under one address. The old one stays true for its time.
    if corrected and not (corrected.kind == "consolidated" and document.kind == "consolidated"):
        return corrected
    return _current(session, sha256)


def _current(session: Session, sha256: str) -> Ingestion | None:
    """The reading that now stands for this document: its own, its correction's or its twin's."""
    reading = documents.latest_reading(session, sha256)
    if reading is None:
        return None
    return documents.current_in_lineage(
        session, reading.details.get("same_as") or documents.lineage_of(reading)
    )
