"""The timeline as the ledger last gave it. All look-ups read this."""

import json
from collections.abc import Collection, Iterator, Sequence
from datetime import date, timedelta
from operator import itemgetter
from typing import Any

from pydantic_core import from_json
from sqlalchemy import ColumnElement, delete, insert, select
from sqlmodel import Session, col

from notifier.specs.events import Change
from notifier.specs.timeline import Step
from notifier.store.ledger.columns import batches, to_text
from notifier.store.models.specs import StepRecord

INHERITED: ColumnElement[bool] = col(StepRecord.inherited).is_(True)
_STEPS = select(
    *(col(StepRecord.id), col(StepRecord.day), col(StepRecord.table), col(StepRecord.product_id)),
    *(col(StepRecord.action), col(StepRecord.changes), col(StepRecord.values), col(StepRecord.ingestion)),
    *(col(StepRecord.key), col(StepRecord.product)),
)


def holding(day: date) -> tuple[ColumnElement[bool], ...]:
    """The last step of each product that is listed on that day."""
    return col(StepRecord.day) <= day, col(StepRecord.until) > min(day, date.max - timedelta(days=1))


def listed(
    session: Session, day: date, *conditions: ColumnElement[bool]
) -> Iterator[tuple[str, str, str | None, dict[str, str]]]:
    """The table, key, product ID and values of each product that is listed on that day."""
    columns = (col(StepRecord.table), col(StepRecord.key), col(StepRecord.product_id), col(StepRecord.values))
    for table, key, product_id, values in session.connection().execute(
        select(*columns).where(*holding(day), *conditions)
    ):
        yield table, key, product_id, json.loads(values)


def matching(session: Session, *conditions: ColumnElement[bool]) -> list[Step]:
    """The steps that meet the conditions, oldest first for each product."""
    query = _STEPS.where(*conditions).order_by(col(StepRecord.id))
    return [_step(row) for row in session.connection().execute(query)]


def about(
    session: Session, table: str, keys: Collection[str], *conditions: ColumnElement[bool]
) -> list[Step]:
    return [step for own in _under(table, keys) for step in matching(session, *own, *conditions)]


def under_keys(session: Session, keys: Collection[str]) -> list[Step]:
    """The steps with these keys in any table, oldest first for each product."""
    rows: list[Sequence[Any]] = []
    for some in batches(keys):
        rows += session.connection().execute(_STEPS.where(col(StepRecord.key).in_(some))).all()
    return [_step(row) for row in sorted(rows, key=itemgetter(0))]


def keys_of(session: Session, table: str) -> set[str]:
    query = select(col(StepRecord.key)).where(col(StepRecord.table) == table).distinct()
    return set(session.connection().scalars(query))


def replace(session: Session, table: str, keys: Collection[str], steps: Sequence[Step]) -> None:
    """Stores the steps in place of those under the keys.

    `steps` come product by product, and oldest first for each.
    """
    for of_keys in _under(table, keys):
        session.connection().execute(delete(StepRecord).where(*of_keys))
    if rows := [_columns(step, after) for step, after in zip(steps, [*steps[1:], None], strict=False)]:
        session.connection().execute(insert(StepRecord), rows)


def _under(table: str, keys: Collection[str]) -> Iterator[tuple[ColumnElement[bool], ...]]:
    return ((col(StepRecord.table) == table, col(StepRecord.key).in_(some)) for some in batches(keys))


def _columns(step: Step, after: Step | None) -> dict[str, Any]:
    until = after.effective_date if after and after.product == step.product else date.max
    return {
        "ingestion": step.ingestion,
        "table": step.table,
        "product": step.product,
        "key": step.key,
        "product_id": step.product_id,
        "day": step.effective_date,
        "until": step.effective_date if step.action == "removed" else until,
        "action": step.action,
        "changes": to_text({name: [c.old, c.new] for name, c in step.changes.items()})
        if step.changes
        else "{}",
        "values": to_text(step.values),
        "inherited": False,
    }


def _step(row: Sequence[Any]) -> Step:
    _, day, table, product_id, action, changes, values, ingestion, key, product = row
    by_field = {name: Change(old=old, new=new) for name, (old, new) in from_json(changes).items()}
    return Step(day, table, product_id, action, by_field, from_json(values), ingestion, key, product)
