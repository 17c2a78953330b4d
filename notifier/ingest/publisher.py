"""Turns one ingestion's drafts into events, and writes them in the caller's transaction."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from datetime import date

from sqlalchemy import bindparam, update
from sqlmodel import Session, col, select

from notifier.context import Context
from notifier.delivery.publishing import append_and_queue, finding_ids, with_id
from notifier.specs.drafts import Draft, build_event
from notifier.specs.events import Event, Source
from notifier.specs.origin import Origin
from notifier.store import events as log
from notifier.store.ingestion_details import details_of
from notifier.store.models.specs import EventRecord, Ingestion, QuestionRecord, Review

_LOGGED = select(EventRecord.seq).where(EventRecord.id == bindparam("id"))


class Publisher:
    """Making one stores the ingestion. `source` is where its events point, unless a draft has its own."""

    def __init__(self, context: Context, session: Session, ingestion: Ingestion, source: Source) -> None:
        session.add(ingestion)
        session.flush()
        assert ingestion.id is not None
        self.context, self.session, self.ingestion, self.source = context, session, ingestion, source
        self.ingestion_id: int = ingestion.id
        self._drafts: dict[str, Draft] = {}
        """Of each event made, by its ID."""

    def preview(self, draft: Draft) -> Event:
        """The event that the draft would be, without an ID."""
        was_heard_as_a_clause = "told_by" in draft.details
        if self.ingestion.audience == "log" and not was_heard_as_a_clause:
            draft = replace(draft, details=draft.details | {"backfilled": True})
        return build_event(draft, self.source, self.ingestion.effective_date, self.context.clock())

    def event(self, draft: Draft) -> Event:
        """The event, with the first ID of its finding that is still free."""
        event = self.preview(draft)
        event_id = next(event_id for event_id in finding_ids(event) if self._is_free(event_id))
        self._drafts[event_id] = draft
        return with_id(self.context, event, event_id)

    def publish(self, events: Sequence[Event], *, opens_reviews: bool = False) -> list[Event]:
        """Logs and queues events that `event` has made. Gives those that anyone gets to see.

        With `opens_reviews`, a review awaits an answer though it only goes to the log.
        """
        ingestion = self.ingestion
        logged = append_and_queue(self.context, self.session, ingestion, events)
        is_baseline = ingestion.kind == "consolidated"  # A hole in that is no matter of the past.
        if ingestion.audience == "log" and (opens_reviews or is_baseline):
            log.open_reviews(self.session, logged)
        for entry in logged:
            self._keep_what_closes(entry)
        return [] if ingestion.audience == "hidden" else [entry.event for entry in logged]

    def publish_drafts(self, drafts: Sequence[Draft], *, opens_reviews: bool = False) -> list[Event]:
        return self.publish([self.event(draft) for draft in drafts], opens_reviews=opens_reviews)

    def _is_free(self, event_id: str) -> bool:
        if event_id in self._drafts:
            return False
        return self.session.connection().scalar(_LOGGED, {"id": event_id}) is None

    def _keep_what_closes(self, entry: log.Logged) -> None:
        """Stores a review's cause and questions."""
        draft = self._drafts[entry.event.id]
        if draft.cause:
            self.session.exec(update(Review).where(col(Review.event) == entry.seq).values(cause=draft.cause))
        for question in draft.questions:
            self.session.add(QuestionRecord(event=entry.event.id, **asdict(question)))


def new_ingestion(
    context: Context, kind: str, origin: Origin, day: date, document: str | None = None
) -> Ingestion:
    """An ingestion that is not stored yet. `document` is the SHA-256 of the file that it reads."""
    return Ingestion(
        kind=kind,
        document=document,
        name=origin.name,
        url=origin.url,
        circular=origin.circular,
        title=origin.title,
        effective_date=day,
        ingested_at=context.clock(),
        audience=audience(origin, day, context.today()),
    )


def audience(origin: Origin, day: date, today: date) -> str:
    """Who hears of what takes effect on `day`: `live`, `log` or `hidden`."""
    if origin.alert == "never":
        return "log"
    if origin.history_entry and origin.listed_date:
        day = max(day, origin.listed_date)  # The rules page may know of a later day than a stale page header.
    is_past = day < today
    return "hidden" if origin.alert == "if_pending" and is_past else "live"


def source_for(origin: Origin, document: str | None = None) -> Source:
    """The source of events about what came from there."""
    optional = {"name": origin.name, "title": origin.title, "circular_url": origin.circular_url}
    given = {key: value for key, value in optional.items() if value}
    return Source.model_validate(
        {"document": document, "url": origin.url, "circular": origin.circular, "page": None, **given}
    )


def source_of(ingestion: Ingestion) -> Source:
    """The source of what an ingestion has stated. An answer has that of its review."""
    details = details_of(ingestion)
    if details.source:
        return details.source
    circular_url = details.origin.circular_url if details.origin else None
    origin = Origin(ingestion.name, ingestion.url, ingestion.circular, circular_url, title=ingestion.title)
    return source_for(origin, ingestion.document)
