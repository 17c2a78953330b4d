"""The append-only event log."""

import json
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import ColumnElement, Integer, case, insert
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.orm import aliased
from sqlalchemy.sql.compiler import SQLCompiler
from sqlalchemy.sql.functions import FunctionElement
from sqlmodel import Session, col, func, select

from notifier.errors import NotFoundError
from notifier.specs.events import Event
from notifier.specs.hashes import claim_hash
from notifier.specs.vocabulary.ids import is_isin
from notifier.store import terms
from notifier.store.database import hold
from notifier.store.isins import bearing
from notifier.store.ledger.columns import batches
from notifier.store.models.product_list import ListEntry
from notifier.store.models.specs import EventProduct, EventRecord, Review

SHOWN: ColumnElement[bool] = col(EventRecord.audience) != "hidden"
_retraction = aliased(EventRecord)
# Within an OR, PostgreSQL reads all that the inner query could give. This keeps it to the few in the index.
_RETRACTS_ANY = col(_retraction.retracts) > ""
STANDING: ColumnElement[bool] = (
    ~select(_retraction.seq).where(_retraction.retracts == EventRecord.id, _RETRACTS_ANY).exists()
)
"""The event has not been retracted, nor superseded by the update of its corporate action."""
RETRACTIONS = select(_retraction.seq).where(_RETRACTS_ANY).correlate(None)
"""The places of all retractions and updates. With IN, SQLite begins with these few."""


def _body_has(json_text: str, record: type[EventRecord] = EventRecord) -> ColumnElement[bool]:
    """For what has no column. The body is compact JSON, whose texts have their quotation marks escaped."""
    return col(record.body).contains(json_text, autoescape=True)


_CHANGES = '"changes":'
_read_json_at = json.JSONDecoder().raw_decode

GOES_AHEAD = ~_body_has('"called_off":true')
_UNDATED = '"undated":true'
IS_UNDATED = _body_has(_UNDATED)
IS_TRUNCATED = _body_has('"truncated":true')
HAS_FIGURES = _body_has('"figures":[{')
HAS_ISINS = _body_has('"isins":')
IS_REPLACEMENT = col(EventRecord.ingestion).in_(
    select(_retraction.ingestion).where(_retraction.type == "event.retracted")
) & _body_has('"correction":"')
"""It takes a retracted event's place. Few ingestions have a retraction, so few bodies are searched."""


def is_undated(record: type[EventRecord]) -> ColumnElement[bool]:
    """`IS_UNDATED` for an alias of the table."""
    return _body_has(_UNDATED, record)


def has_basis(basis: str, record: type[EventRecord] = EventRecord) -> ColumnElement[bool]:
    """`record` can be an alias of the table."""
    return _body_has(f'"basis":"{basis}"', record)


def changes_first(field: str) -> ColumnElement[bool]:
    """The field is the first of the event's `changes`."""
    return _body_has(f'"changes":{{"{field}":')


def has_proposal(kind: str, record: type[EventRecord] = EventRecord) -> ColumnElement[bool]:
    return _body_has(f'"proposal":{{"kind":"{kind}"', record)


def from_document(sha256: str) -> ColumnElement[bool]:
    """The event's source is this document, whichever ingestion logged it."""
    return _body_has(f'"document":"{sha256}"')


class _Position(FunctionElement[int]):
    """Where the second text begins in the first, counted from 1. 0 if it is not there."""

    type = Integer()
    inherit_cache = True


@compiles(_Position)
def _position_in_sql(element: _Position, compiler: SQLCompiler, **options: Any) -> str:
    function = "instr" if compiler.dialect.name == "sqlite" else "strpos"
    return f"{function}({compiler.process(element.clauses, **options)})"


def text_of(key: str, record: type[EventRecord] = EventRecord) -> ColumnElement[str]:
    """The text under a key that has no column, up to its first quotation mark. Null without that key."""
    opening = f'"{key}":"'
    start = _Position(col(record.body), opening)
    rest = func.substr(col(record.body), start + len(opening))
    return case((start > 0, func.substr(rest, 1, _Position(rest, '"') - 1)))


# Records ask these of every product event. Reading whole bodies would take several times as long.


def new_values_in(body: str) -> dict[str, str | None]:
    """The new value of each field that a product event changes."""
    start = body.find(_CHANGES)
    changes = _read_json_at(body, start + len(_CHANGES))[0] if start > 0 else {}
    return {field: change["new"] for field, change in changes.items()}


def says_undated(body: str) -> bool:
    return _UNDATED in body


def says_told_by_others(body: str) -> bool:
    """Whether subscribers have heard the event's change from another event, and it is no backfill."""
    return '"told_by":["' in body and '"backfilled":true' not in body


@dataclass(frozen=True)
class Logged:
    """An event with its place in the log."""

    seq: int
    ingestion: int
    event: Event


def take_turn(session: Session) -> None:
    """Wait until no other transaction can append.

    So `seq` is the order of commits, and a reader that pages by it never skips an event committed late.
    """
    hold(session, "events")


def last_seq(session: Session) -> int:
    return session.exec(select(func.max(EventRecord.seq))).one() or 0


def append(session: Session, ingestion: int, events: Sequence[Event], audience: str = "live") -> list[Logged]:
    if not events:
        return []
    take_turn(session)
    connection = session.connection()
    before = last_seq(session)
    rows = [_columns(event) | {"ingestion": ingestion, "audience": audience} for event in events]
    connection.execute(insert(EventRecord), rows)
    # SQLite before 3.35 has no RETURNING. It is our turn, so all later rows are ours.
    appended = select(EventRecord.id, EventRecord.seq).where(col(EventRecord.seq) > before)
    seqs: dict[str, int] = {row.id: row.seq for row in connection.execute(appended)}
    logged = [Logged(seqs[event.id], ingestion, event) for event in events]
    if products := [{"event": e.seq, "product_id": i} for e in logged for i in _keys(e.event)]:
        connection.execute(insert(EventProduct), products)
    if terms.last_indexed(session) == before:
        terms.add(session, ((one.seq, one.event) for one in logged))
    if audience == "live":
        open_reviews(session, logged)
    return logged


def open_reviews(session: Session, logged: Iterable[Logged]) -> None:
    session.add_all(Review(event=entry.seq) for entry in logged if entry.event.type == "review.needed")


def load(record: EventRecord) -> Logged:
    assert record.seq is not None
    return Logged(record.seq, record.ingestion, Event.model_validate_json(record.body))


def get(session: Session, event_id: str) -> Logged:
    record = session.exec(select(EventRecord).where(EventRecord.id == event_id, SHOWN)).first()
    if record is None:
        raise NotFoundError(f"There is no event {event_id}.")
    return load(record)


def matching(
    session: Session, *conditions: ColumnElement[bool], limit: int | None = None
) -> Iterator[Logged]:
    """Oldest first."""
    query = select(EventRecord).where(*conditions).order_by(col(EventRecord.seq)).limit(limit)
    return map(load, session.exec(query.execution_options(yield_per=1000)))


def by_id(session: Session, event_ids: Collection[str]) -> dict[str, Logged]:
    found = (matching(session, col(EventRecord.id).in_(batch)) for batch in batches(event_ids))
    return {entry.event.id: entry for entries in found for entry in entries}


def standing_ids(session: Session, event_ids: Collection[str]) -> set[str]:
    """Those of them that are neither retracted nor superseded."""
    standing: set[str] = set()
    for batch in batches(event_ids):
        standing.update(session.exec(select(EventRecord.id).where(col(EventRecord.id).in_(batch), STANDING)))
    return standing


def about(product_ids: Iterable[str]) -> ColumnElement[bool]:
    """An ISIN also finds its products' events from before it was known."""
    wanted, key = list(product_ids), col(EventProduct.product_id)
    found = col(EventRecord.seq).in_(select(EventProduct.event).where(key.in_(wanted)))
    if not (isins := list(filter(is_isin, wanted))):
        return found
    bearers = select(ListEntry.product_id).where(bearing(isins))
    older = col(EventRecord.seq).in_(select(EventProduct.event).where(key.in_(bearers)))
    return found | (older & ~HAS_ISINS)


def on_days(of_days: ColumnElement[bool]) -> ColumnElement[bool]:
    """A condition on the effective date, for which both databases take its index in any query."""
    return of_days & col(EventRecord.seq).in_(select(EventRecord.seq).where(of_days).correlate(None))


def _keys(event: Event) -> set[str]:
    return {*event.product_ids, *event.data.isins}


def _columns(event: Event) -> dict[str, object]:
    data = event.data
    return {
        "id": event.id,
        "type": event.type,
        "timestamp": event.timestamp,
        "table": data.table,
        "product_id": data.product_id,
        "name": data.name and data.name.replace("\0", ""),
        "severity": data.severity,
        "effective_date": data.effective_date,
        "statement": claim_hash(event),
        "retracts": event.takes_back,
        "body": event.to_text(),
    }
