"""Files enter here. Each is stored whole or not at all."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from sqlmodel import Session, col

from notifier.context import Context
from notifier.errors import InputError
from notifier.ingest import copies, reviews
from notifier.ingest.ingestion import ingestion, record_document
from notifier.ingest.publisher import new_ingestion
from notifier.ingest.withdrawals import WITHDRAWAL
from notifier.reading.read import is_daily_list
from notifier.specs.document import Document
from notifier.specs.drafts import review
from notifier.specs.events import Event
from notifier.specs.origin import Origin
from notifier.specs.wording import long_date
from notifier.store import documents
from notifier.store import events as log
from notifier.store.ingestion_details import IngestionDetails, add_details, details_of, origin_of
from notifier.store.models.specs import Ingestion
from notifier.store.product_list import LIST

_Read = Callable[[bytes, str], Document]
_LIST_OUTCOMES = {
    "first": "the first product list, with {products:,} products. It is the baseline",
    "compared": "the product list of {day}, with {products:,} products and nothing to report",
    "unchanged": "the product list of {day} is the same as the one before",
    "past": "the product list of {day} is older than the latest, and fills in the history",
    "stale": "not taken without --effective-date",
    "refused": "not taken",
}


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
        known = _earlier_result(session, sha256, origin)
    if known:
        return replace(known, events=_ask_if_come_again(context, sha256, origin))
    document = document or context.reader(data, origin.name)
    with context.database.write() as session:
        log.take_turn(session)
        if known := _earlier_result(session, sha256, origin):  # Another machine may have come first.
            return known
        replaced = _replaced_reading(session, sha256, origin, _as_found(document, origin))
        origin = _in_place_of(session, origin, replaced)
        document = _as_found(document, origin)
        documents.archive(session, sha256, origin.name, data, context.clock())
        work = record_document(context, session, sha256, document, origin, replaced)
    return Ingested(sha256, origin.name, document.kind, work.events, len(document.rows))


def ingest_given(context: Context, data: bytes, origin: Origin, document: Document | None = None) -> Ingested:
    """Ingests a file that a person gives, which may be a document or Eurex's product list."""
    if document or not is_daily_list(data, origin.name):
        return ingest(context, data, origin, document)
    from notifier.ingest.product_list import take_list  # Only here, so that a document is ingested sooner.

    if origin.replaces:
        raise InputError("A product list corrects nothing. Of two lists for one day, the second holds.")
    taken = take_list(context, data, origin)
    outcome = _LIST_OUTCOMES[taken.outcome].format(day=long_date(taken.day), products=taken.products)
    return Ingested(
        hashlib.sha256(data).hexdigest(),
        origin.name,
        LIST,
        taken.events,
        taken.products,
        known=taken.outcome == "unchanged",
        note=f"{outcome}. {taken.note}".rstrip(". "),
    )


def keep_unreadable(context: Context, data: bytes, origin: Origin, why: str) -> list[Event]:
    """Archives a document that cannot be read, for a person now and for `reread` later. Gives its review."""
    sha256 = hashlib.sha256(data).hexdigest()
    with context.database.write() as session:
        log.take_turn(session)
        if documents.latest_reading(session, sha256):
            return []
        documents.archive(session, sha256, origin.name, data, context.clock())
        reading = new_ingestion(context, "unreadable", origin, reviews.day_of(context, origin), sha256)
        add_details(reading, IngestionDetails(origin=origin, yields=True))
        with ingestion(context, session, reading) as work:
            reason = f"This document could not be read, and may hold changes. {why}"
            work.tell([review(reason, text=origin.name)])
        return work.events


def reread(
    context: Context,
    only: Sequence[str] = (),
    progress: Callable[[str], None] = lambda _: None,
    read: _Read | None = None,
) -> Iterator[Ingested]:
    """Reads archived documents again, oldest first: all, or those whose SHA-256 begins as in `only`."""
    with context.database.read() as session:
        conditions = [col(Ingestion.kind) != LIST]
        if only:
            hashes = [documents.full_hash(session, start) for start in only]
            conditions.append(col(Ingestion.document).in_(hashes))
        readings = documents.readings(session, *conditions)
        originals = [reading for reading in readings if not details_of(reading).same_as]
    for number, reading in enumerate(originals, 1):
        progress(f"Reading {reading.name} ({number} of {len(originals)})")
        yield _read_again(context, reading, read or context.reader)


def _read_again(context: Context, reading: Ingestion, read: _Read) -> Ingested:
    sha256, origin = str(reading.document), origin_of(reading)
    with context.database.read() as session:
        data = documents.get(session, sha256).content
        origin = _in_place_of(session, origin, reading)
    try:
        document = _as_found(read(data, origin.name), origin)
    except InputError as error:
        return Ingested(sha256, origin.name, reading.kind, failure=str(error))
    with context.database.write() as session:
        log.take_turn(session)
        current = documents.current_in_lineage(session, documents.lineage_of(reading))
        if current.document != sha256:  # It was corrected or withdrawn meanwhile.
            return Ingested(sha256, origin.name, reading.kind, known=True)
        work = record_document(context, session, sha256, document, origin, current)
    rows = len(document.rows)
    return Ingested(sha256, origin.name, document.kind, work.events, rows, specs_changed=work.specs_changed)


def _in_place_of(session: Session, origin: Origin, replaced: Ingestion | None) -> Origin:
    """The origin, with the circular, title and address of what it replaces if it has none of its own.

    No date is taken over, since a correction may give another.
    """
    reading = replaced
    while reading and not (origin.url or origin.circular):
        if earlier := details_of(reading).origin:
            origin = replace(
                origin,
                url=earlier.url,
                circular=earlier.circular,
                circular_url=origin.circular_url or earlier.circular_url,
                title=origin.title or earlier.title,
            )
        reading = session.get(Ingestion, reading.replaces) if reading.replaces else None
    return origin


def _as_found(document: Document, origin: Origin) -> Document:
    """The document, as kind `other` if it only looks like an edition, as a circular's holiday hours do."""
    if origin.is_excerpt and document.kind == "consolidated" and not document.titled:
        return replace(document, kind="other")
    return document


def _earlier_result(session: Session, sha256: str, origin: Origin) -> Ingested | None:
    """What these bytes gave before. None if they are new, or now come in a way that calls for a reading."""
    reading, current = documents.latest_reading(session, sha256), documents.current_reading(session, sha256)
    if reading is None or current is None or reading.kind == "unreadable":
        return None
    is_withdrawn = current.kind == WITHDRAWAL
    if origin.effective_date and (is_withdrawn or origin.effective_date != reading.effective_date):
        return None  # A person gives it a date.
    if _corrects_another(session, sha256, origin, current):
        return None
    if copies.is_brought_anew(session, reading, origin):
        return None
    rows = details_of(reading).rows
    return Ingested(sha256, origin.name, reading.kind, rows=rows, known=True, withdrawn=is_withdrawn)


def _ask_if_come_again(context: Context, sha256: str, origin: Origin) -> list[Event]:
    """A review, if known bytes that no longer stand come with a later circular or entry."""
    with context.database.read() as session:
        earlier = documents.latest_reading(session, sha256)
        if earlier is None or not copies.has_come_again(session, earlier, origin):
            return []
        draft = copies.review_of_return(session, earlier, origin)
    with context.database.write() as session:
        log.take_turn(session)
        return reviews.ask(context, session, origin, [draft])


def _corrects_another(session: Session, sha256: str, origin: Origin, current: Ingestion) -> bool:
    """Whether known bytes come as another document's correction. `current` is what stands for them."""
    corrected = documents.current_reading(session, origin.replaces) if origin.replaces else None
    if corrected is None or corrected.document == sha256 or corrected.kind == "consolidated":
        return False
    # A cache can serve the old file in turn with its correction. Only a person takes a correction back.
    is_from_a_cache = origin.url is not None and corrected.id == current.id
    return not is_from_a_cache


def _replaced_reading(session: Session, sha256: str, origin: Origin, document: Document) -> Ingestion | None:
    """The reading whose place this one takes: of the document that it corrects, or of the same bytes."""
    corrected = documents.current_reading(session, origin.replaces) if origin.replaces else None
    # Editions follow one another under one address. The old one stays true for its time.
    if corrected and not corrected.kind == document.kind == "consolidated":
        return corrected
    earlier = documents.latest_reading(session, sha256)
    if earlier is None or copies.is_brought_anew(session, earlier, origin):
        return None
    return documents.standing_for(session, earlier)
