"""The `amendment.published` event."""

from collections import Counter
from collections.abc import Sequence

from notifier.ingest.publish import Publisher
from notifier.specs.compare.findings import Draft, Findings
from notifier.specs.document import Document
from notifier.specs.events import EVENT_TYPES, SEVERITIES, Check, Event


def summary(
    publisher: Publisher, document: Document, findings: Findings, events: Sequence[Event], checks: list[Check]
) -> Event:
    counts = Counter(event.type for event in events)
    details = {
        "counts": {type_: counts[type_] for type_ in EVENT_TYPES if counts[type_]},
        "link": publisher.source.url or publisher.source.circular_url,
        "checks": checks,
    }
    severity = SEVERITIES[max((SEVERITIES.index(event.data.severity) for event in events), default=1)]
    notes = _notes(publisher, document, findings)
    return publisher.event(Draft("amendment.published", severity=severity, notes=notes, details=details))


def _notes(publisher: Publisher, document: Document, findings: Findings) -> list[str]:
    notes = []
    if publisher.ingestion.replaces:
        notes.append("This corrects an earlier report. Only the differences are listed.")
    if document.marks_lost:
        notes.append("The underlines and strikes are lost in this document, so removals cannot be seen.")
    if not findings.situation.dated:
        notes.append("The document names no effective date. The day it was found stands in for it.")
    if repeats := len({key for key, _ in findings.repeats}):
        notes.append(f"Reported earlier from another document, and left out here: {repeats} of its rows.")
    return notes
