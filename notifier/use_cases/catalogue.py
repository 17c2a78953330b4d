"""Questions about the stored specs, as the command line and the web ask them."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from sqlalchemy import ColumnElement
from sqlmodel import Session, col, select

from notifier.context import Context
from notifier.specs.events import Event
from notifier.specs.product_list.table import ALL_TABLES, PRODUCT_LIST
from notifier.specs.timeline import Spec, Step
from notifier.specs.values import family_members, text_key
from notifier.specs.vocabulary.ids import is_isin
from notifier.store import events as log
from notifier.store import list_history, product_list, verdicts
from notifier.store.isins import products_with
from notifier.store.ledger import steps
from notifier.store.models.specs import EventRecord, Ingestion, StepRecord

_TABLE_ORDER = {key: position for position, key in enumerate(ALL_TABLES)}
_NO_CHANGES = ("review.needed", "event.retracted", "amendment.published", "amendment.confirmed")


@dataclass(frozen=True)
class HistoryEntry:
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
        if source.kind == "review":
            return "settled in review"
        return f"Circular {source.circular}" if source.circular else source.name


@dataclass(frozen=True)
class Holder:
    """A product that has an ID for a time."""

    table: str
    product: str
    name: str | None
    since: date


def specs(
    context: Context, product: str | None = None, as_of: date | None = None, table: str | None = None
) -> list[Spec]:
    """The listed specs on a day, today by default. `product` is an ID, an ISIN or a product class."""
    day = as_of or context.today()
    conditions = [col(StepRecord.table) == table] if table else []
    with context.database.read() as session:
        ids = _meant(session, product, day) if product else None
        rows = list(
            steps.listed(session, day, *conditions, *([] if ids is None else [_named(session, *ids)]))
        )
        if table in (None, PRODUCT_LIST.key):
            listed = product_list.products(session, day, None if ids is None else _members(ids))
            rows += (
                (PRODUCT_LIST.key, listed_id, listed_id, dict(values)) for listed_id, values in listed.items()
            )
    rows.sort(key=lambda row: (_TABLE_ORDER[row[0]], row[1]))
    return [Spec(table, product_id, values) for table, _, product_id, values in rows]


def history(context: Context, product: str, as_of: date | None = None) -> list[HistoryEntry]:
    """The steps of a product, oldest first and pending ones included, under every ID that it has had.

    An ID can stand for several products in turn. It means the one that has it on `as_of`, today by default.
    """
    with context.database.read() as session:
        day, its_steps = as_of or context.today(), []
        ids = _meant(session, product, day)
        chosen = [_on(day, session, holders, key) for (_, key), holders in _holders(session, *ids).items()]
        for table, identity in dict.fromkeys((holder.table, holder.product) for holder in chosen):
            its_steps += steps.matching(
                session, col(StepRecord.table) == table, col(StepRecord.product) == identity
            )
        its_steps += list_history.history(session, _members(ids), day)
        its_steps = [step for step in its_steps if not step.only_fills_in]
        its_steps.sort(key=lambda step: (step.effective_date, _TABLE_ORDER[step.table]))
        return _entries(session, its_steps)


def all_history(context: Context) -> list[HistoryEntry]:
    """The steps of every product, oldest first for each, with those that only fill in a field."""
    with context.database.read() as session:
        return _entries(session, [*steps.matching(session), *list_history.of_all(session)])


def other_holders(context: Context, product: str, as_of: date | None = None) -> list[Holder]:
    """The products that have had the ID or will, besides those that `history` gives."""
    with context.database.read() as session:
        day = as_of or context.today()
        everyone = _holders(session, product).items()
        return [one for (_, key), own in everyone for one in own if one != _on(day, session, own, key)]


def upcoming(
    context: Context, *conditions: ColumnElement[bool], until: date | None = None, limit: int | None = None
) -> list[Event]:
    """The changes that take effect after today and have not been retracted, soonest first."""
    day = col(EventRecord.effective_date)
    # With NOT IN, SQLite takes the index on the date and not that on the type.
    changes = col(EventRecord.type).not_in(_NO_CHANGES)
    query = select(EventRecord).where(day > context.today(), changes, *conditions)
    query = query.where(col(EventRecord.table).is_distinct_from(PRODUCT_LIST.key))
    query = query.where(log.SHOWN, log.STANDING, log.GOES_AHEAD, *([day <= until] if until else []))
    with context.database.read() as session:
        records = session.exec(query.order_by(day, col(EventRecord.seq)).limit(limit))
        return [log.load(record).event for record in records]


def overdue(context: Context) -> list[Event]:
    """The changes whose date has passed without the product list showing them."""
    with context.database.read() as session:
        return [entry.event for entry in log.matching(session, verdicts.IS_OVERDUE, log.STANDING)]


def states(context: Context, events: Iterable[Event]) -> dict[str, str]:
    """By event ID, whether a change is announced, confirmed, contradicted or overdue."""
    with context.database.read() as session:
        return verdicts.states(session, events)


def _entries(session: Session, its_steps: list[Step]) -> list[HistoryEntry]:
    query = select(Ingestion).where(col(Ingestion.id).in_({step.ingestion for step in its_steps}))
    sources = {source.id: source for source in session.exec(query)}
    return [HistoryEntry(step, sources[step.ingestion]) for step in its_steps]


def _meant(session: Session, product: str, day: date) -> list[str]:
    """The IDs that an ISIN stands for. Anything else stands for itself."""
    wanted = product.strip().upper()
    return products_with(session, wanted, day) if is_isin(wanted) else [product]


def _members(products: Iterable[str]) -> list[str]:
    """The list has a row for each weekly of a family."""
    return [one for product in products for one in family_members(product.strip().upper())]


def _named(session: Session, *products: str) -> ColumnElement[bool]:
    key, keys = col(StepRecord.key), []
    for product in products:
        wanted = product.strip().upper()
        stem = wanted[:-1]
        # A range, unlike LIKE, can use the index.
        near = session.exec(select(key).where(key.between(f"{stem}0", f"{stem}A")).distinct())
        keys += [wanted, text_key(product), *(found for found in near if wanted in family_members(found))]
    return key.in_(keys)


def _holders(session: Session, *products: str) -> dict[tuple[str, str], list[Holder]]:
    """By table and key, the products that have had it or will, in the order of their coming."""
    columns = (StepRecord.table, StepRecord.key, StepRecord.product)
    query = select(*columns).add_columns(col(StepRecord.day), col(StepRecord.values))
    by_key: dict[tuple[str, str], dict[str, Holder]] = {}
    for table, key, identity, day, values in session.connection().execute(
        query.where(_named(session, *products)).order_by(col(StepRecord.day), col(StepRecord.id))
    ):
        holders = by_key.setdefault((table, key), {})
        since = holders[identity].since if identity in holders else day
        holders[identity] = Holder(table, identity, json.loads(values).get("name"), since)
    return {place: list(holders.values()) for place, holders in by_key.items()}


def _on(day: date, session: Session, holders: list[Holder], key: str) -> Holder:
    """The one that has the key on that day. Else the next one, else the last."""
    has_the_key = (col(StepRecord.table) == holders[0].table, col(StepRecord.key) == key, *steps.holding(day))
    listed = session.exec(select(StepRecord.product).where(*has_the_key)).first() if holders[1:] else None
    coming = (holder for holder in holders if holder.product == listed or (not listed and holder.since > day))
    return next(coming, holders[-1])
