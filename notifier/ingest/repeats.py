"""One change makes one event: drops what the log holds already."""

from collections import Counter
from collections.abc import Collection, Sequence

from sqlmodel import col, select

from notifier.ingest.publish import Publisher
from notifier.specs.compare.sections import figures
from notifier.specs.document import Document
from notifier.specs.drafts import Draft
from notifier.specs.events import Event
from notifier.specs.figures.language import language
from notifier.specs.statement import digest, statement_of
from notifier.store import events as log
from notifier.store import reviews
from notifier.store.models.specs import EventRecord, Review


def fingerprint(document: Document, day: object) -> str:
    """Equal for two files that say the same, such as one PDF exported twice."""
    rows = [(r.table, r.product_id, r.values, r.mark, r.before, r.fused, r.unclear) for r in document.rows]
    clauses = [(clause.section, clause.before, clause.after) for clause in document.clauses]
    said = (document.kind, str(day), rows, clauses, [unread.text for unread in document.unread])
    parts = [
        *((r.effective_date, r.doubts) for r in document.rows),
        *((c.effective_date, []) for c in document.clauses),
    ]
    # Without these, it is the fingerprint that format 0004 has stored.
    return digest((*said, str(parts)) if any(map(any, parts)) else said)


def unreported(
    out: Publisher, drafts: Sequence[Draft], ignored: Collection[str] = (), *, any_date: bool = False
) -> list[Draft]:
    """Without the drafts that a standing event states too. `ignored` are IDs of events that do not count."""
    if not drafts:
        return []
    events = [out.preview(draft) for draft in drafts]
    alike = col(EventRecord.statement).in_(set(map(statement_of, events)))
    day = col(EventRecord.effective_date).in_({event.data.effective_date for event in events})
    clauses = day & (col(EventRecord.type) == "clause.changed")
    conditions = [(alike if any_date else alike & day) | clauses, log.STANDING, ~reviews.CLOSED_ITSELF]
    if out.ingestion.audience == "live":
        conditions.append(
            (col(EventRecord.type) != "review.needed") | col(EventRecord.seq).in_(select(Review.event))
        )
    earlier = [
        entry.event for entry in log.matching(out.session, *conditions) if entry.event.id not in ignored
    ]
    stated = {(statement_of(event), any_date or event.data.effective_date) for event in earlier}
    translations = Counter(
        key for event in earlier if (key := _translation_key(event, _other_language(event)))
    )
    fresh = []
    for draft, event in zip(drafts, events, strict=True):
        key = _translation_key(event, _language(event))
        if key and translations[key]:
            translations[key] -= 1
        elif (statement_of(event), any_date or event.data.effective_date) not in stated:
            fresh.append(draft)
    return fresh


def _translation_key(event: Event, language_: str | None) -> tuple[object, ...] | None:
    """What a clause's edit and its translation share: the section and every figure before and after."""
    data = event.data
    if event.type != "clause.changed" or data.section is None or language_ is None:
        return None
    sides = ((bool(text), *figures(text or "")) for text in (data.before, data.after))
    return language_, data.section, data.effective_date, *sides


def _language(event: Event) -> str | None:
    data = event.data
    return language(f"{data.before} {data.after}") or language(data.heading or "")


def _other_language(event: Event) -> str | None:
    return {"de": "en", "en": "de"}.get(_language(event) or "")
