"""A corrected document, or a better reading of the same one, gives only the difference."""

from collections.abc import Sequence

from sqlalchemy import ColumnElement, update
from sqlmodel import Session, col, select

from notifier.ingest.publish import Publisher
from notifier.ingest.repeats import unreported
from notifier.specs.compare.findings import Draft
from notifier.specs.document import spec_key
from notifier.specs.events import Event
from notifier.specs.statement import statement_of
from notifier.specs.wording import detail
from notifier.store import documents
from notifier.store import events as log
from notifier.store.events import Logged
from notifier.store.models.specs import EventRecord, Ingestion, Review
from notifier.store.specs import LINEAGE

_CLAIMS = col(EventRecord.type).not_in(("amendment.published", "event.retracted"))


def difference(publisher: Publisher, replaced: Ingestion, events: Sequence[Event]) -> list[Event]:
    """Retractions of what no longer holds, then what is new."""
    session, own = publisher.session, in_lineage(documents.lineage_of(replaced))
    earlier = list(log.matching(session, own, log.STANDING, _CLAIMS))
    now, before = set(map(_claim, events)), {_claim(logged.event) for logged in earlier}
    withdrawn = [logged for logged in earlier if _claim(logged.event) not in now]
    same_bytes = replaced.document == publisher.ingestion.document
    reason = (
        "The document was read again, with another result." if same_bytes else "The document was corrected."
    )
    retractions = [_retraction(publisher, logged.event, reason) for logged in withdrawn]
    _close_reviews(publisher, withdrawn)
    new = unreported(session, [event for event in events if _claim(event) not in before], ~own)
    return [*retractions, *_no_longer_repeated(publisher, replaced), *new]


def in_lineage(lineage: int) -> ColumnElement[bool]:
    return col(EventRecord.ingestion).in_(select(Ingestion.id).where(lineage == LINEAGE))


def _claim(event: Event) -> tuple[str, object]:
    return statement_of(event), event.data.effective_date


def _retraction(publisher: Publisher, event: Event, reason: str) -> Event:
    data = event.data
    details = {"retracts": event.id, "reason": reason, "text": detail(event)}
    # The same filters must match the retraction as matched the event.
    found_by = data.model_dump(include={"section", "heading", "product_ids"}, exclude_unset=True)
    if (renamed := data.changes.get("product_id")) and renamed.old:
        found_by["product_ids"] = [renamed.old]
    if "group_id" in data.values:
        found_by["values"] = {"group_id": data.values["group_id"]}
    draft = Draft("event.retracted", None, data.table, data.product_id, data.name, data.severity)
    draft.details = details | found_by
    return publisher.event(draft, data.effective_date)


def _close_reviews(publisher: Publisher, withdrawn: Sequence[Logged]) -> None:
    publisher.session.connection().execute(
        update(Review)
        .where(col(Review.event).in_([logged.seq for logged in withdrawn]), col(Review.status) == "open")
        .values(status="retracted", closed_at=publisher.context.clock())
    )


def _no_longer_repeated(publisher: Publisher, replaced: Ingestion) -> list[Event]:
    """Changes that the old version shared with a document that still stands: a person decides."""
    stated = {tuple(key) for key in publisher.ingestion.details["marked"]}
    events = []
    for table, key, first in replaced.details.get("repeats", ()):
        if (table, key) not in stated:
            for event in _product_events(publisher.session, first, (table, key)):
                reason = "A corrected document no longer has this change, which was reported from another."
                data = event.data
                details = {"reason": reason, "text": detail(event)}
                draft = Draft(
                    "review.needed", None, table, data.product_id, data.name, "high", details=details
                )
                events.append(publisher.event(draft))
    return events


def _product_events(session: Session, ingestion: int, key: tuple[str, str]) -> list[Event]:
    lineage = documents.lineage_of(session.get_one(Ingestion, ingestion))
    conditions = (in_lineage(lineage), log.STANDING, col(EventRecord.type).startswith("product."))
    events = (logged.event for logged in log.matching(session, *conditions, col(EventRecord.table) == key[0]))
    return [e for e in events if spec_key(key[0], e.data.product_id, e.data.name or "") == key]
