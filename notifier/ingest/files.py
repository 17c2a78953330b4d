"""Documents enter here. Each is stored whole or not at all."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from sqlmodel import Session, col

from notifier.context import Context
from notifier.errors import InputError
from notifier.ingest.known import known_for
from notifier.ingest.record import Recorded, as_found, origin_of, record, screen_again
from notifier.ingest.withdrawals import WITHDRAWAL
from notifier.specs.document import Document
from notifier.specs.document_date import dated
from notifier.specs.events import Event
from notifier.specs.ledger.statements import BEHIND
from notifier.specs.origin import Origin
from notifier.store import documents
from notifier.store import events as log
from notifier.store.ledger import unscreened
from notifier.store.models.specs import Ingestion
from notifier.store.product_list import LIST

_Read = Callable[[bytes, str], Document]


@dataclass(frozen=True)
class Ingested:
    sha256: str
    name: str
    kind: str
    events: list[Event] = field(default_factory=list)
    rows: int = 0
    known: bool = False
    """The same document had been ingested before."""
    withdrawn: bool = False
    """It had been withdrawn, and stays so."""
    failure: str | None = None
    """Why `reread` could not read it."""
    specs_changed: bool = False
    note: str = ""
    """For a product list, what came of it."""


def ingest(context: Context, data: bytes, origin: Origin, document: Document | None = None) -> Ingested:
    """Reads, compares, stores and queues. Give `document` if the bytes have been read already."""
    sha256 = hashlib.sha256(data).hexdigest()
    with context.database.read() as session:
        if known := _known(session, sha256, origin):
            return known
    document = as_found(document or context.reader(data, origin.name), origin)
    with context.database.write() as session:
        log.take_turn(session)
        if known := _known(session, sha256, origin):
            return known
        replaced = _replaced(session, sha256, origin, document)
        documents.archive(session, sha256, origin.name, data, context.clock())
        recorded = record(context, session, sha256, document, origin, replaced)
        events = [*recorded.events, *_cleared(context, session, recorded, sha256)]
    return Ingested(sha256, origin.name, document.kind, events, len(document.rows))


def reread(
    context: Context,
    only: Sequence[str] = (),
    progress: Callable[[str], None] = lambda _: None,
    read: _Read | None = None,
) -> Iterator[Ingested]:
    """Reads archived documents again, oldest first: all, or those whose SHA-256 begins as in `only`."""
    with context.database.read() as session:
        chosen = [
            col(Ingestion.document).in_([documents.full_hash(session, start) for start in only])
        ] * bool(only)
        found = documents.readings(session, col(Ingestion.kind) != LIST, *chosen)
        readings = [reading for reading in found if "same_as" not in reading.details]
    for number, reading in enumerate(readings, 1):
        progress(f"Reading {reading.name} ({number} of {len(readings)})")
        yield _read_again(context, reading, read or context.reader)


def _read_again(context: Context, reading: Ingestion, read: _Read) -> Ingested:
    sha256, origin = str(reading.document), origin_of(reading)
    with context.database.read() as session:
        data = documents.get(session, sha256).content
    try:
        document = as_found(read(data, origin.name), origin)
    except InputError as error:
        return Ingested(sha256, origin.name, reading.kind, failure=str(error))
    with context.database.write() as session:
        log.take_turn(session)
        current = documents.current_in_lineage(session, documents.lineage_of(reading))
        if current.document != sha256:
            return Ingested(sha256, origin.name, reading.kind, known=True)
        recorded = record(context, session, sha256, document, origin, current)
    rows = len(document.rows)
    return Ingested(
        sha256, origin.name, document.kind, recorded.events, rows, specs_changed=recorded.specs_changed
    )


def _cleared(context: Context, session: Session, recorded: Recorded, sha256: str) -> Iterator[Event]:
    """The gate doubts a row that does not fit the store. A late document can make it fit."""
    for number in unscreened.about(session, set().union(*recorded.touched.keys.values())):
        reading = session.get_one(Ingestion, number)
        # A misprint comes again with every edition. Looking at them all would cost more each year.
        old = recorded.reading.effective_date - reading.effective_date > BEHIND
        if reading.document == sha256 or (old and reading.kind == recorded.reading.kind == "consolidated"):
            continue
        if kept := unscreened.get(session, number):
            (document, verdict), origin = kept, origin_of(reading)
            dating = dated(document, origin, reading.effective_date)
            screened = screen_again(
                dating.document, known_for(session, document, dating.day, reading), reading
            )
            if unscreened.verdict(screened) != verdict:
                yield from record(context, session, str(reading.document), document, origin, reading).events


def _known(session: Session, sha256: str, origin: Origin) -> Ingested | None:
    """The earlier result, unless these bytes now correct another document or are given another date."""
    reading, current = documents.latest_reading(session, sha256), documents.current_reading(session, sha256)
    if reading is None or current is None or reading.kind == "unreadable":
        return None
    withdrawn = current.kind == WITHDRAWAL
    if origin.effective_date and (withdrawn or origin.effective_date != reading.effective_date):
        return None
    corrected = documents.current_reading(session, origin.replaces) if origin.replaces else None
    # A cache can serve the old file in turn with its correction. Only a person takes a correction back.
    superseded = origin.url is not None and corrected is not None and corrected.id == current.id
    if corrected and corrected.document != sha256 and corrected.kind != "consolidated" and not superseded:
        return None
    return Ingested(
        sha256, origin.name, reading.kind, rows=reading.details["rows"], known=True, withdrawn=withdrawn
    )


def _replaced(session: Session, sha256: str, origin: Origin, document: Document) -> Ingestion | None:
    corrected = documents.current_reading(session, origin.replaces) if origin.replaces else None
    # Editions follow one another under one address. The old one stays true for its time.
    if corrected and not (corrected.kind == "consolidated" and document.kind == "consolidated"):
        return corrected
    return documents.current_reading(session, sha256)
