"""Review items that do not come from a document's pages."""

import hashlib
from collections.abc import Sequence
from datetime import date

from sqlmodel import Session

from notifier.context import Context
from notifier.ingest.publish import publisher
from notifier.ingest.record import origin_json
from notifier.ingest.repeats import unreported
from notifier.specs.checks import checks, mismatch
from notifier.specs.compare.findings import Draft, review
from notifier.specs.events import Event
from notifier.specs.origin import Origin
from notifier.store import documents
from notifier.store import events as log
from notifier.store.models.specs import Ingestion


def report(context: Context, origin: Origin, reason: str, text: str = "") -> list[Event]:
    """One review item. Saying the same again gives nothing."""
    with context.database.write() as session:
        log.take_turn(session)
        return _publish(context, session, origin, [review(reason, text=text or origin.url or origin.name)])


def keep_unreadable(context: Context, data: bytes, origin: Origin, cause: str) -> list[Event]:
    """Archives a document that cannot be read, for a person now and for `reread` later."""
    sha256 = hashlib.sha256(data).hexdigest()
    with context.database.write() as session:
        log.take_turn(session)
        if documents.latest_reading(session, sha256):
            return []
        documents.archive(session, sha256, origin.name, data, context.clock())
        out = publisher(context, session, "unreadable", origin, _day(context, origin), sha256)
        out.ingestion.details = {"origin": origin_json(origin), "yields": True}
        reason = f"This document could not be read, and may hold changes. {cause}"
        return out.publish([out.event(review(reason, text=origin.name))])


def check_circular(
    context: Context, origin: Origin, attachments: Sequence[str], *, says_it_amends: bool
) -> list[Event]:
    """Holds a circular's words against all its attachments, given by their SHA-256."""
    with context.database.write() as session:
        log.take_turn(session)
        readings = [reading for sha256 in attachments if (reading := _reading(session, sha256))]
        found = checks(origin.announcements, [reading.details.get("tally", {}) for reading in readings])
        drafts = [mismatch(check, origin.circular) for check in found if not check.agrees]
        if says_it_amends and not drafts and not any(reading.details.get("yields") for reading in readings):
            reason = "This circular says that it amends the Contract Specifications, but no change was found."
            drafts.append(
                review(reason, text=" ".join(filter(None, (origin.circular, origin.title))) or origin.name)
            )
        return _publish(context, session, origin, drafts)


def _reading(session: Session, sha256: str) -> Ingestion | None:
    reading = documents.latest_reading(session, sha256)
    if reading and (twin := reading.details.get("same_as")):
        return documents.current_in_lineage(session, twin)
    return reading


def _publish(context: Context, session: Session, origin: Origin, drafts: list[Draft]) -> list[Event]:
    out = publisher(context, session, "finding", origin, _day(context, origin))
    events = unreported(session, [out.event(draft) for draft in drafts], any_date=True)
    return out.publish(events) if events else []


def _day(context: Context, origin: Origin) -> date:
    return origin.effective_date or origin.announced_date or origin.listed_date or context.today()
