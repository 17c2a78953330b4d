"""The one way into the ledger.

with ingestion(context, session, new_ingestion(...)) as work:
    work.enter(lineage, statements)
    work.tell(drafts)
return work.events
"""

from collections.abc import Iterator
from contextlib import contextmanager

from sqlmodel import Session

from notifier.context import Context
from notifier.ingest import announcing, readings, screening
from notifier.ingest.publisher import Publisher, source_of
from notifier.ingest.work import OutdatedVerdict, Work
from notifier.specs.document import Document
from notifier.specs.document_date import dated
from notifier.specs.events import Event, Source
from notifier.specs.origin import Origin
from notifier.store import events as log
from notifier.store import product_list
from notifier.store.ingestion_details import origin_of
from notifier.store.models.specs import Ingestion


@contextmanager
def ingestion(
    context: Context, session: Session, row: Ingestion, source: Source | None = None
) -> Iterator[Work]:
    """Stores the ingestion, and gives its work. At the end that is folded, announced and published.

    Earlier documents that the gate now judges otherwise are then ingested again. Last, the product list is
    held against what now stands. The events point to `source`, or else to the ingestion's own.
    """
    last_seq = log.last_seq(session)
    with _ledger_work(context, session, row, source) as work:
        yield work
    work.events += _hold_against_the_list(context, session, last_seq)


def _hold_against_the_list(context: Context, session: Session, last_seq: int) -> list[Event]:
    """Gives the list's events that follow from what has been logged after `last_seq`."""
    if not product_list.last_day(session):
        return []
    # Only here, so that a document is ingested sooner.
    from notifier.ingest.product_list.announcing import announce_after_decisions

    return announce_after_decisions(context, session, last_seq)


@contextmanager
def _ledger_work(
    context: Context, session: Session, row: Ingestion, source: Source | None = None
) -> Iterator[Work]:
    work = Work(Publisher(context, session, row, source or source_of(row)))
    yield work
    announcing.fold_and_announce(work)
    work.events = announcing.publish(work)
    work.events += _ingest_outdated(work)


def screen_after_list(context: Context, session: Session, new_list: Ingestion) -> list[Event]:
    """Gives the events of the documents whose figures the gate judges otherwise with this list."""
    work = Work(Publisher(context, session, new_list, source_of(new_list)))
    work.outdated += screening.outdated_verdicts(work, also_changed=[screening.ANY_LIST])
    if not work.outdated:
        return []
    last_seq = log.last_seq(session)
    events = _ingest_outdated(work)
    return [*events, *_hold_against_the_list(context, session, last_seq)]


def record_document(
    context: Context,
    session: Session,
    sha256: str,
    document: Document,
    origin: Origin,
    replaced: Ingestion | None,
) -> Work:
    """Ingests a document that has been read. `replaced` is the reading that it corrects or repeats."""
    dating = dated(document, origin, replaced.effective_date if replaced else context.today())
    reading = readings.new_reading(context, sha256, dating, origin, replaced)
    with ingestion(context, session, reading) as work:
        readings.enter_document(work, document, dating, origin, replaced)
    return work


def _ingest_outdated(work: Work) -> list[Event]:
    """Gives the events of the documents that have a new verdict because of this work."""
    events = []
    while work.outdated:
        # The earliest first, since later ones are held against it.
        work.outdated.sort(key=lambda outdated: outdated.reading.effective_date)
        events += _ingest_again(work, work.outdated.pop(0))
    return events


def _ingest_again(trigger: Work, outdated: OutdatedVerdict) -> list[Event]:
    """Gives the events of a document's new verdict, with those that `trigger` has held back for it."""
    context, replaced, origin = trigger.context, outdated.reading, origin_of(outdated.reading)
    dating = dated(outdated.document, origin, replaced.effective_date)
    reading = readings.new_reading(context, str(replaced.document), dating, origin, replaced)
    if outdated.newly_doubted and outdated.is_found_live:
        reading.audience = "live"  # What was held back may be news.
    with _ledger_work(context, trigger.session, reading) as work:
        work.outdated, work.screened_again = trigger.outdated, trigger.screened_again
        readings.enter_document(work, outdated.document, dating, origin, replaced)
    trigger.specs_changed |= work.specs_changed
    return work.events
