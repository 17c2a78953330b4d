"""Review items that do not come from a document's pages."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from sqlalchemy import update
from sqlmodel import Session, col, select

from notifier.context import Context
from notifier.ingest.publish import publisher
from notifier.ingest.record import origin_json
from notifier.ingest.repeats import unreported
from notifier.specs import causes
from notifier.specs.checks import checks, mismatch
from notifier.specs.drafts import Draft, review
from notifier.specs.events import Event, Proposal
from notifier.specs.origin import Origin
from notifier.specs.statement import statement_of
from notifier.specs.wording import long_date
from notifier.store import documents, reviews
from notifier.store import events as log
from notifier.store.models.specs import EventRecord, Ingestion, Review

_NO_DATE = "postponed, with no new date"


def report(
    context: Context, origin: Origin, reason: str, text: str = "", cause: str | None = None
) -> list[Event]:
    """One review item. Saying the same again gives nothing. `cause_gone` closes it by its `cause`."""
    with context.database.write() as session:
        log.take_turn(session)
        draft = replace(review(reason, text=text or origin.url or origin.name), cause=cause)
        return _publish(context, session, origin, [draft])


def cause_gone(context: Context, cause: str, why: str) -> int:
    """Closes the open reviews that have this cause, with the reason. Returns their number."""
    with context.database.read() as session:
        if not any(log.matching(session, reviews.open_because(col(Review.cause) == cause), limit=1)):
            return 0
    with context.database.write() as session:
        return reviews.close_because(session, cause, context.clock(), why)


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
        for check in (check for check in found if check.agrees):
            why = "The attachments now hold as many as the circular announces."
            reviews.close_because(session, causes.wrong_count(check, origin.circular), context.clock(), why)
        nothing = f"no change in {origin.circular or origin.circular_url}"
        if any(reading.details.get("yields") for reading in readings):
            reviews.close_because(session, nothing, context.clock(), "Its amendment has been found.")
        elif says_it_amends and not drafts:
            reason = "This circular says that it amends the Contract Specifications, but no change was found."
            text = " ".join(filter(None, (origin.circular, origin.title))) or origin.name
            drafts.append(replace(review(reason, text=text), cause=nothing))
        return _publish(context, session, origin, drafts)


def propose_postponement(
    context: Context, origin: Origin, circular: str | None, day: date | None, *, cancelled: bool, text: str
) -> list[Event]:
    """For a circular that says in words that an earlier one is put off or cancelled."""
    with context.database.write() as session:
        log.take_turn(session)
        own = (col(Ingestion.circular) == circular, col(Ingestion.kind) == "amendment")
        readings = documents.readings(session, *own) if circular else []
        hashes = [str(reading.document) for reading in readings]
        if hashes and day and not cancelled and all(reading.effective_date >= day for reading in readings):
            return []
        if not cancelled and _asks_by_redline(session, origin):
            return []
        if origin.alert == "if_pending" and any(reading.audience == "live" for reading in readings):
            origin = replace(origin, alert="always")  # Whoever heard of the changes must hear this too.
        draft = _postponement(origin, circular, day, hashes, cancelled=cancelled)
        if not hashes and session.exec(select(Review).where(Review.cause == draft.cause)).first():
            return []  # Its proposal has been accepted, and the amendment is gone.
        undated = col(Review.cause).endswith(f"circular {circular} is {_NO_DATE}.") & (
            col(Review.cause) != draft.cause
        )
        answered = [entry.seq for entry in log.matching(session, reviews.open_because(undated))]
        reviews.close_by_itself(
            session, answered, context.clock(), f"Answered by circular {origin.circular}."
        )
        draft.details.update(text=text, product_ids=_products(session, readings))
        return _publish(context, session, origin, [draft])


def _postponement(
    origin: Origin, circular: str | None, day: date | None, hashes: list[str], *, cancelled: bool
) -> Draft:
    earlier = f"circular {circular}" if circular else "an earlier circular"
    postponed = f"postponed to {long_date(day)}" if day else _NO_DATE
    said = f"says that {earlier} is {'cancelled' if cancelled else postponed}."
    draft = replace(review(f"This circular {said}"), severity="high", day=day, cause=f"{origin.url} {said}")
    if not hashes:
        draft.details["reason"] += " No amendment of it is stored, so check which changes are meant."
    elif day and not cancelled:
        words = f"Postpone to {long_date(day)}"
        draft.details["proposal"] = Proposal(
            kind="postponement", text=words, effective_date=day, documents=hashes
        )
    else:
        draft.details["proposal"] = Proposal(kind="withdrawal", text=f"Withdraw {earlier}", documents=hashes)
    return draft


def _asks_by_redline(session: Session, origin: Origin) -> bool:
    """Whether the circular attaches the same redline with a later date, which is a review of its own."""
    own = documents.readings(session, col(Ingestion.circular) == origin.circular) if origin.circular else []
    attached = col(EventRecord.ingestion).in_([reading.id for reading in own if reading.kind == "amendment"])
    proposals = (entry.event.data.proposal for entry in log.matching(session, attached))
    return any(proposal and proposal.kind == "postponement" for proposal in proposals)


def _products(session: Session, readings: Sequence[Ingestion]) -> list[str]:
    """So that those who watch a product hear that its change is in question."""
    own = col(EventRecord.ingestion).in_([reading.id for reading in readings])
    return list(dict.fromkeys(one for entry in log.matching(session, own) for one in entry.event.product_ids))


def _reading(session: Session, sha256: str) -> Ingestion | None:
    reading = documents.latest_reading(session, sha256)
    if reading and (original := reading.details.get("same_as")):
        return documents.current_in_lineage(session, original)
    return reading


def _publish(context: Context, session: Session, origin: Origin, drafts: list[Draft]) -> list[Event]:
    out = publisher(context, session, "finding", origin, _day(context, origin))
    fresh = unreported(out, drafts, any_date=True)
    for draft in drafts:
        if draft.cause and draft not in fresh:  # Format 0004 kept no causes.
            same = log.matching(session, col(EventRecord.statement) == statement_of(out.preview(draft)))
            session.exec(
                update(Review).where(col(Review.event).in_([e.seq for e in same])).values(cause=draft.cause)
            )
    return out.publish([out.event(draft) for draft in fresh]) if fresh else []


def _day(context: Context, origin: Origin) -> date:
    return origin.effective_date or origin.announced_date or origin.listed_date or context.today()
