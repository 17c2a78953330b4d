"""An amendment as a whole, and its `amendment.published` event."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Self

from notifier.ingest.publish import Publisher
from notifier.specs.document import Document
from notifier.specs.document_date import Dated
from notifier.specs.drafts import Draft
from notifier.specs.events import EVENT_TYPES, SEVERITIES, Check, Event
from notifier.specs.ledger import Timeline
from notifier.specs.ledger.rows import single_rows


@dataclass
class Outline:
    tables: set[str] = field(default_factory=set)
    tally: dict[str, dict[str, list[str]]] = field(default_factory=dict)
    """By table, the products that the document adds and removes, whether that is news or not."""
    edited: set[tuple[str, str | None]] = field(default_factory=set)
    """The tables and IDs of the rows that the ledger has a change for, from this document or another."""
    repeats: int = 0
    """The number of its clauses and reviews that have been told before."""
    checks: list[Check] = field(default_factory=list)

    @classmethod
    def of(cls, document: Document, ingestion: int, timelines: Mapping[str, Timeline]) -> Self:
        if document.kind != "amendment":
            return cls()
        outline, rows = cls({row.table for row in document.rows}), single_rows(document.rows)
        outcomes = [one for timeline in timelines.values() for one in timeline.outcomes if one.told_as]
        told = {(one.step.table, one.step.key) for one in outcomes}
        added = {(o.step.table, o.step.key) for o in outcomes if o.step.action == "added"}
        inferred = {(o.step.table, o.step.key) for o in outcomes if o.step.ingestion == ingestion} & added
        for row in rows:
            action = "added" if not row.mark and row.marks_lost and row.key in inferred else row.mark
            if action in ("added", "removed"):
                outline.tally.setdefault(row.table, {}).setdefault(action, []).append(row.key[1])
            if row.key in told and (row.mark or row.fused):
                outline.edited.add((row.table, row.product_id))
        return outline

    def summary(
        self, out: Publisher, document: Document, dating: Dated, events: Sequence[Event]
    ) -> Event | None:
        """None for a document that only repeats what has been told."""
        reported = {(event.data.table, event.data.product_id) for event in events}
        reported |= {
            (table, one) for table in self.tables for event in events for one in event.data.product_ids
        }
        repeated = len(self.edited - reported)
        if document.kind != "amendment" or (
            not events and (out.ingestion.replaces or repeated or self.repeats)
        ):
            return None
        counts = Counter(event.type for event in events)
        details: dict[str, object] = {
            "counts": {type_: counts[type_] for type_ in EVENT_TYPES if counts[type_]},
            "link": out.source.url or out.source.circular_url,
            "checks": self.checks,
        }
        own = (
            e for e in events if e.type != "event.retracted" and e.data.source.document == out.source.document
        )
        days = sorted({event.data.effective_date for event in own})
        details |= {"dates": days} if len(days) > 1 else {}
        details |= {"undated": True} if dating.dating == "none" and not days[1:] else {}
        severity = SEVERITIES[max((SEVERITIES.index(event.data.severity) for event in events), default=1)]
        notes = list(_notes(out, document, dating, repeated))
        day = days[0] if days else None
        return out.event(
            Draft("amendment.published", severity=severity, notes=notes, details=details, day=day)
        )


def _notes(out: Publisher, document: Document, dating: Dated, repeated: int) -> Iterator[str]:
    if out.ingestion.replaces:
        yield "This corrects an earlier report. Only the differences are listed."
    elif repeated:
        yield f"Reported earlier from another document, and left out here: {repeated} of its rows."
    if document.marks_lost:
        yield "The underlines and strikes are lost in this document, so removals cannot be seen."
    if dating.dating == "none":
        yield "The document names no effective date. The day it was found stands in for it."
