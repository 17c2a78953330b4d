"""Questions about the stored specs, as the command line and the web ask them."""

from dataclasses import dataclass
from datetime import date

from sqlalchemy import ColumnElement
from sqlmodel import Session, col, select

from notifier.context import Context
from notifier.specs.document import SpecKey
from notifier.specs.events import Event
from notifier.specs.history import Revision, Spec, spec_at
from notifier.specs.tables import TABLES
from notifier.specs.timeline import Step, steps
from notifier.specs.values import family_members, text_key
from notifier.store import events as log
from notifier.store import specs as stored
from notifier.store.models.specs import EventRecord, Ingestion, RevisionRecord

_TABLE_ORDER = {key: position for position, key in enumerate(TABLES)}
_NO_CHANGES = ("review.needed", "event.retracted", "amendment.published")


@dataclass(frozen=True)
class Entry:
    """A step in a product's history, and where it comes from."""

    step: Step
    source: Ingestion

    def to_json(self) -> dict[str, object]:
        step, source = self.step, self.source
        return {
            "table": step.table,
            "product_id": step.product_id,
            "effective_date": step.effective_date.isoformat(),
            "action": step.action,
            "changes": {field: change.model_dump() for field, change in step.changes.items()},
            "values": step.values,
            "source": source.model_dump(include={"kind", "name", "document", "url", "circular"}),
        }

    @property
    def source_label(self) -> str:
        source = self.source
        if self.step.effective_date != source.effective_date:
            return "the edition of that day"
        if source.kind == "review":
            return "settled in review"
        return f"Circular {source.circular}" if source.circular else source.name


def specs(
    context: Context, product: str | None = None, as_of: date | None = None, table: str | None = None
) -> list[Spec]:
    """The listed specs on a day, today by default. `product` is an ID, a weekly ID or a product class."""
    day = as_of or context.today()
    conditions = [
        col(RevisionRecord.effective_date) <= day,
        *([col(RevisionRecord.table) == table] if table else []),
    ]
    with context.database.read() as session:
        history = stored.history(session, *conditions, *([_named(session, product)] if product else []))
    keys = sorted(history, key=lambda key: (_TABLE_ORDER[key[0]], key[1]))
    return [spec for key in keys if (spec := spec_at(history[key], day)) and spec.listed]


def history(context: Context, product: str) -> list[Entry]:
    """Oldest first, pending changes included, under every ID that the product has had."""
    with context.database.read() as session:
        revisions = _with_other_ids(session, stored.history(session, _named(session, product)))
        by_table: dict[str, list[Revision]] = {}
        for (table, _), own in revisions.items():
            by_table.setdefault(table, []).extend(own)
        found = [step for own in by_table.values() for step in steps(own)]
        found.sort(key=lambda step: (step.effective_date, _TABLE_ORDER[step.table]))
        query = select(Ingestion).where(col(Ingestion.id).in_({step.ingestion for step in found}))
        sources = {source.id: source for source in session.exec(query)}
    return [Entry(step, sources[step.ingestion]) for step in found]


def upcoming(
    context: Context, *conditions: ColumnElement[bool], until: date | None = None, limit: int | None = None
) -> list[Event]:
    """The changes that take effect after today and have not been retracted, soonest first."""
    day = col(EventRecord.effective_date)
    # With NOT IN, SQLite takes the index on the date and not that on the type.
    changes = col(EventRecord.type).not_in(_NO_CHANGES)
    query = select(EventRecord).where(day > context.today(), changes, *conditions)
    query = query.where(log.SHOWN, log.STANDING, *([day <= until] if until else []))
    with context.database.read() as session:
        records = session.exec(query.order_by(day, col(EventRecord.seq)).limit(limit))
        return [log.load(record).event for record in records]


def _named(session: Session, product: str) -> ColumnElement[bool]:
    wanted, key = product.strip().upper(), col(RevisionRecord.key)
    stem = wanted[:-1]
    # A range, unlike LIKE, can use the index.
    near = session.exec(select(key).where(key.between(f"{stem}0", f"{stem}A")).distinct())
    families = [found for found in near if wanted in family_members(found)]
    return key.in_([wanted, text_key(product), *families])


def _with_other_ids(session: Session, found: dict[SpecKey, list[Revision]]) -> dict[SpecKey, list[Revision]]:
    while True:
        earlier = {(key[0], r.renamed_from) for key, own in found.items() for r in own if r.renamed_from}
        renamed = col(RevisionRecord.renamed_from).in_([key for _, key in found])
        later = stored.history(session, renamed).items()
        linked = earlier | {key for key, own in later if any((key[0], r.renamed_from) in found for r in own)}
        wanted = col(RevisionRecord.key).in_([key for _, key in linked - found.keys()])
        more = {
            key: own for key, own in stored.history(session, wanted).items() if key in linked - found.keys()
        }
        if not more:
            return found
        found |= more
