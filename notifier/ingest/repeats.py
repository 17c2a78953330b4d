"""One change makes one event: drops what the log holds already."""

from collections import Counter
from collections.abc import Sequence

from sqlalchemy import ColumnElement
from sqlmodel import Session, col

from notifier.specs.compare.prose import figures, language
from notifier.specs.document import Document
from notifier.specs.events import Event
from notifier.specs.statement import digest, statement_of
from notifier.store import events as log
from notifier.store.models.specs import EventRecord


def fingerprint(document: Document, day: object) -> str:
    """Equal for two files that say the same, such as one PDF exported twice."""
    rows = [(r.table, r.product_id, r.values, r.mark, r.before, r.fused, r.unclear) for r in document.rows]
    clauses = [(clause.section, clause.before, clause.after) for clause in document.clauses]
    return digest((document.kind, str(day), rows, clauses, [unread.text for unread in document.unread]))


def unreported(
    session: Session, events: Sequence[Event], *conditions: ColumnElement[bool], any_date: bool = False
) -> list[Event]:
    """Without the events that a standing one states too. `conditions` choose those to look at."""
    if not events:
        return []
    dates = (
        () if any_date else (col(EventRecord.effective_date).in_({e.data.effective_date for e in events}),)
    )
    types = col(EventRecord.type).in_({event.type for event in events})
    earlier = [logged.event for logged in log.matching(session, log.STANDING, types, *dates, *conditions)]
    stated = set(map(statement_of, earlier))
    translations = Counter(
        key for event in earlier if (key := _translation_key(event, _other_language(event)))
    )
    fresh = []
    for event in events:
        key = _translation_key(event, _language(event))
        if key and translations[key]:
            translations[key] -= 1
        elif statement_of(event) not in stated:
            fresh.append(event)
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
