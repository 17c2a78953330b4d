"""Takes back what a document says."""

from sqlmodel import Session

from notifier.context import Context
from notifier.errors import ConflictError
from notifier.ingest import announcing, passages, reviews, statements
from notifier.ingest.ingestion import ingestion
from notifier.ingest.publisher import new_ingestion, source_of
from notifier.specs import causes
from notifier.specs.events import Event
from notifier.specs.origin import Origin
from notifier.store import documents
from notifier.store import events as log
from notifier.store.ingestion_details import IngestionDetails, add_details, details_of
from notifier.store.ledger import statements as stored_statements
from notifier.store.models.specs import Ingestion
from notifier.store.product_list import LIST

WITHDRAWAL = "withdrawal"


def withdraw(context: Context, sha256: str, reason: str | None = None) -> list[Event]:
    """Takes back what a document says, and gives the events. `sha256` may be only the start of it."""
    with context.database.write() as session:
        log.take_turn(session)
        sha256 = documents.full_hash(session, sha256)
        reading = documents.current_reading(session, sha256)
        if reading is None or reading.kind == WITHDRAWAL:
            raise ConflictError(f"Document {sha256[:12]} is withdrawn already.")
        if reading.kind == LIST:
            raise ConflictError("A product list cannot be withdrawn. Ingest the right one for its day.")
        latest = documents.latest_reading(session, sha256)
        is_copy = latest is not None and details_of(latest).same_as is not None
        if reading.document != sha256 and not is_copy:
            raise ConflictError(
                f"Document {sha256[:12]} was corrected by {str(reading.document)[:12]}. Withdraw that one."
            )
        return withdraw_reading(context, session, reading, reason)


def withdraw_reading(
    context: Context, session: Session, reading: Ingestion, reason: str | None
) -> list[Event]:
    """The same for a current reading, in the caller's transaction. People's answers about it go too."""
    lineage = documents.lineage_of(reading)
    origin = Origin(reading.name, reading.url, reading.circular, title=reading.title)
    withdrawal = new_ingestion(context, WITHDRAWAL, origin, reading.effective_date)
    withdrawal.replaces, withdrawal.lineage = reading.id, lineage
    add_details(withdrawal, IngestionDetails(withdraws=reading.document, rows=0))
    with ingestion(context, session, withdrawal, source_of(reading)) as work:
        work.reason = " ".join(filter(None, ("The document was withdrawn.", reason)))
        statements.take_out(work, reading, misread=False)
        stored_statements.withdraw(session, lineage)
        announcing.fold_and_announce(work)  # So that its rows are retracted before its passages.
        passages.retract(work, passages.standing_events(session, lineage))
        reviews.close(context, session, causes.outdated_copy(reading.document), work.reason)
    return work.events
