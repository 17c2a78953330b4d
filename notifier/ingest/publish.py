"""Writes one ingestion's events and their deliveries, in the caller's transaction."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import count
from typing import Any, Self

from sqlalchemy import bindparam, update
from sqlmodel import Session, col, select

from notifier.context import Context
from notifier.delivery.outbox import enqueue
from notifier.ingest.listed import marked
from notifier.specs.drafts import Draft, within_limit
from notifier.specs.events import Event, EventData, Source
from notifier.specs.origin import Origin
from notifier.specs.statement import digest, statement_of
from notifier.store import events as log
from notifier.store.models.specs import EventRecord, Ingestion, Review

_LOGGED = select(EventRecord.seq).where(EventRecord.id == bindparam("id"))


@dataclass(frozen=True)
class Publisher:
    context: Context
    session: Session
    ingestion: Ingestion
    source: Source
    _causes: dict[str, str | None] = field(default_factory=dict)
    """Of each event made, by its ID."""

    @property
    def number(self) -> int:
        """The ingestion's ID. Asking for it stores the ingestion."""
        if self.ingestion.id is None:
            self.session.add(self.ingestion)
            self.session.flush()
        assert self.ingestion.id is not None
        return self.ingestion.id

    def about(self, document: str | None) -> Self:
        """For events that point to a document, though this ingestion is no reading of it."""
        return replace(self, source=self.source.model_copy(update={"document": document}))

    def event(self, draft: Draft, effective_date: date | None = None) -> Event:
        event = self.preview(draft, effective_date)
        event_id, data = self._new_id(event), event.data
        self._causes[event_id] = draft.cause
        if url := self.context.settings.web.public_url:
            data = data.model_copy(update={"evidence_url": f"{url}/events/{event_id}"})
        return event.model_copy(update={"id": event_id, "data": data})

    def preview(self, draft: Draft, effective_date: date | None = None) -> Event:
        """Without an ID."""
        extras: dict[str, Any] = {"notes": draft.notes, "backfilled": self.ingestion.audience == "log"}
        place = draft.place
        where = {"page": place.page, "box": place.box, "lines": place.lines} if place else {}
        source = draft.source or self.source
        data = EventData(
            table=draft.table,
            product_id=draft.product_id,
            name=draft.name,
            effective_date=effective_date or draft.day or self.ingestion.effective_date,
            severity=draft.severity,
            source=source.model_copy(update={key: value for key, value in where.items() if value}),
            **draft.details,
            **{key: value for key, value in extras.items() if value},
        )
        now = self.context.clock().replace(microsecond=0)
        return within_limit(Event(id="", type=draft.type, timestamp=now, data=data))

    def publish(self, events: Sequence[Event]) -> list[Event]:
        """Returns the events that anyone gets to see."""
        session, ingestion = self.session, self.ingestion
        if ingestion.audience == "live":  # Of the past, today's list knows nothing.
            events = marked(session, events, self.context.today())
        logged = log.append(session, self.number, events, ingestion.audience)
        if logged and ingestion.audience == "live":
            enqueue(session, logged, self.context.clock())
        if ingestion.audience == "log" and ingestion.kind == "consolidated":
            log.open_reviews(session, logged)  # A hole in the baseline is no matter of the past.
        for entry in logged:
            if cause := self._causes.get(entry.event.id):
                session.exec(update(Review).where(col(Review.event) == entry.seq).values(cause=cause))
        return [] if ingestion.audience == "hidden" else [entry.event for entry in logged]

    def _new_id(self, event: Event) -> str:
        """The same finding gets the same ID, so that receivers can drop what is found again after a restore.

        What is told anew after its retraction is another event, and takes the next ID of its finding.
        """
        data = event.data
        source = data.source.document or data.source.circular_url or data.source.url or data.source.name
        # Where the day is only that of finding it, it would be another after a restore.
        day = (
            None
            if data.undated or (event.type == "review.needed" and not data.source.document)
            else str(data.effective_date)
        )
        finding = (
            statement_of(event),
            day,
            source,
            data.retracts,
            data.counts,
            data.confirms,
        )
        ids = (f"evt_{digest((finding, turn))[:24]}" for turn in count())
        connection = self.session.connection()
        return next(i for i in ids if i not in self._causes and not connection.scalar(_LOGGED, {"id": i}))


def publisher(
    context: Context, session: Session, kind: str, origin: Origin, day: date, sha256: str | None = None
) -> Publisher:
    ingestion = Ingestion(
        kind=kind,
        document=sha256,
        name=origin.name,
        url=origin.url,
        circular=origin.circular,
        title=origin.title,
        effective_date=day,
        ingested_at=context.clock(),
        audience=audience(origin, day, context.today()),
    )
    return Publisher(context, session, ingestion, _source(ingestion, origin.circular_url))


def source_of(ingestion: Ingestion) -> Source:
    """An answer has the source of its review."""
    if source := ingestion.details.get("source"):
        return Source.model_validate(source)
    return _source(ingestion, ingestion.details.get("origin", {}).get("circular_url"))


def audience(origin: Origin, day: date, today: date) -> str:
    if origin.alert == "never":
        return "log"
    # The rules page may know of a later day than a stale page header.
    latest = max(day, origin.listed_date or day) if origin.history_entry else day
    return "hidden" if origin.alert == "if_pending" and latest < today else "live"


def _source(ingestion: Ingestion, circular_url: str | None) -> Source:
    known = {"name": ingestion.name, "title": ingestion.title, "circular_url": circular_url}
    return Source.model_validate(
        {"document": ingestion.document, "url": ingestion.url, "circular": ingestion.circular, "page": None}
        | {key: value for key, value in known.items() if value}
    )
