"""Writes one ingestion: its revisions, its events and their deliveries, in the caller's transaction."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from sqlmodel import Session, func, select

from notifier.context import Context
from notifier.delivery.outbox import enqueue
from notifier.specs.compare.findings import Draft, Findings
from notifier.specs.compare.situation import Situation
from notifier.specs.events import Event, EventData, Source
from notifier.specs.origin import Origin
from notifier.specs.size import within_limit
from notifier.store import events as log
from notifier.store import specs
from notifier.store.models.specs import Ingestion


@dataclass(frozen=True)
class Publisher:
    context: Context
    session: Session
    ingestion: Ingestion
    source: Source

    def event(self, draft: Draft, effective_date: date | None = None) -> Event:
        event_id = f"evt_{secrets.token_hex(12)}"
        extras: dict[str, Any] = {
            "notes": draft.notes,
            "backfilled": self.ingestion.audience == "log",
            "evidence_url": (url := self.context.settings.web.public_url) and f"{url}/events/{event_id}",
        }
        place = draft.place
        where = {"page": place.page, "box": place.box, "lines": place.lines} if place else {}
        data = EventData(
            table=draft.table,
            product_id=draft.product_id,
            name=draft.name,
            effective_date=effective_date or self.ingestion.effective_date,
            severity=draft.severity,
            source=self.source.model_copy(update={key: value for key, value in where.items() if value}),
            **draft.details,
            **{key: value for key, value in extras.items() if value},
        )
        now = self.context.clock().replace(microsecond=0)
        return within_limit(Event(id=event_id, type=draft.type, timestamp=now, data=data))

    def publish(self, events: Sequence[Event], findings: Findings | None = None) -> list[Event]:
        """Returns the events that anyone gets to see."""
        session, ingestion = self.session, self.ingestion
        session.add(ingestion)
        session.flush()
        assert ingestion.id is not None
        if findings:
            specs.append(session, ingestion.id, findings)
        logged = log.append(session, ingestion.id, events, ingestion.audience)
        if logged and ingestion.audience == "live":
            enqueue(session, logged, self.context.clock())
        if ingestion.audience == "log" and ingestion.kind == "consolidated":
            log.open_reviews(session, logged)  # A hole in the baseline is no matter of the past.
        return [] if ingestion.audience == "hidden" else list(events)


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
        audience=_audience(origin, day, context.today()),
    )
    known = {"name": origin.name, "title": origin.title, "circular_url": origin.circular_url}
    source = Source.model_validate(
        {"document": sha256, "url": origin.url, "circular": origin.circular, "page": None}
        | {key: value for key, value in known.items() if value}
    )
    return Publisher(context, session, ingestion, source)


def situation_for(context: Context, session: Session, day: date, lineage: int | None = None) -> Situation:
    """For a correction, give its lineage: it is compared with what was known when the first version came."""
    if lineage is None:
        lineage = (session.exec(select(func.max(Ingestion.id))).one() or 0) + 1
    earlier = lineage > specs.LINEAGE
    history, editions = specs.history(session, earlier), specs.editions(session, day, earlier)
    return Situation(day, context.today(), history=history, editions=editions, lineage=lineage)


def _audience(origin: Origin, day: date, today: date) -> str:
    if origin.alert == "never":
        return "log"
    # The rules page may know of a later day than a stale page header.
    latest = max(day, origin.listed_date or day) if origin.history_entry else day
    return "hidden" if origin.alert == "if_pending" and latest < today else "live"
