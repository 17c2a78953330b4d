"""The one way into the event log: an event gets its ID, and is appended and queued in one transaction.

IDs are derived and never random, so that receivers can drop what is found again after a restore.
The three recipes are stored data.
"""

import hashlib
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import count

from sqlmodel import Session

from notifier.context import Context
from notifier.delivery.list_facts import with_list_facts
from notifier.delivery.outbox import enqueue
from notifier.specs.drafts import with_data
from notifier.specs.events import Event
from notifier.specs.hashes import claim_hash, digest
from notifier.store import done_marks, reminders
from notifier.store import events as log
from notifier.store.events import Logged
from notifier.store.models.specs import Ingestion

_ID_LENGTH = 24


def finding_ids(event: Event) -> Iterator[str]:
    """The IDs of what this event finds. Told anew after its retraction, it takes the next one."""
    data = event.data
    address = data.source.circular_url or data.source.url
    source = data.source.document or address or data.source.name
    is_about_the_site = event.type == "review.needed" and not data.source.document
    # Where the day is only that of finding it, it would be another after a restore.
    day = None if data.undated or is_about_the_site else str(data.effective_date)
    finding = (claim_hash(event), day, source, data.retracts, data.counts, data.confirms)
    for turn in count():
        yield _event_id(digest((finding, turn)))


def reminder_id(day: date, amendment: str) -> str:
    """The ID of an amendment's reminder for that day. `amendment` is the SHA-256 of its first version."""
    return _event_id(hashlib.sha256(f"effective {day} {amendment}".encode()).hexdigest())


def notice_id(key: str, last_event: str | None, version: str, differences: Sequence[str]) -> str:
    """The ID of the event about this version of a corporate action's notice."""
    return _event_id(digest([key, last_event, version, differences]))


def _event_id(hexadecimal: str) -> str:
    return f"evt_{hexadecimal[:_ID_LENGTH]}"


def with_id(context: Context, event: Event, event_id: str) -> Event:
    """The event under that ID, with the address of its page if the service has a public one."""
    if public_url := context.settings.web.public_url:
        event = with_data(event, evidence_url=f"{public_url}/events/{event_id}")
    return event.model_copy(update={"id": event_id})


def append_and_queue(
    context: Context,
    session: Session,
    ingestion: Ingestion,
    events: Sequence[Event],
    recalls: Sequence[Logged] = (),
) -> list[Logged]:
    """Stores the ingestion with its events and, if subscribers hear of it, queues their deliveries.

    A reminder comes with the changes that it `recalls`, since they decide who gets it.
    """
    session.add(ingestion)
    session.flush()
    assert ingestion.id is not None
    if ingestion.audience != "live":
        logged = log.append(session, ingestion.id, events, ingestion.audience)
        done_marks.inherit(session, logged)
        return logged
    # Only here: of the past, today's product list knows nothing.
    logged = log.append(session, ingestion.id, with_list_facts(session, events, context.today()))
    if recalls:
        reminders.mark_sent(session, recalls, logged[0].seq)
    enqueue(session, logged, context.clock())
    return logged
