"""The stored specs as the gate and the clauses are to see them."""

from datetime import date, timedelta

from sqlalchemy import ColumnElement
from sqlmodel import Session, col, select

from notifier.specs.document import Document, Row, by_table
from notifier.specs.gate import screen
from notifier.specs.known import Known
from notifier.specs.product_list.table import PRODUCT_LIST
from notifier.specs.timeline import Step
from notifier.store import product_list
from notifier.store.ingestion_details import details_of
from notifier.store.ledger import steps
from notifier.store.models.specs import EditionRecord, Ingestion, StepRecord


def screen_again(document: Document, known: Known, earlier: Ingestion | None) -> Document:
    """`earlier` is a reading with the same result, if there is one."""
    doubted = details_of(earlier).doubted if earlier else None
    return screen(document, known, lambda row: doubted is not None and str(row.place) not in doubted)


def known_for(session: Session, document: Document, day: date, replaced: Ingestion | None) -> Known:
    """On the eve of the day, and with what begins on the day itself."""
    # The changes of an earlier reading are no witness for the same document.
    own_id = replaced.id if replaced and replaced.kind == "amendment" else 0
    others = (col(StepRecord.ingestion) != own_id) | col(StepRecord.action).in_(("baseline", "added"))
    specs: dict[str, dict[str, dict[str, str]]] = {}
    for condition, when in ((col(StepRecord.day) == day, day), (col(StepRecord.day) < day, _eve(day))):
        for table, key, _, values in steps.listed(session, when, condition, others):
            specs.setdefault(table, {})[key] = values
    for table, rows in by_table(row for row in document.rows if row.mark != "added").items():
        if table not in specs and not steps.keys_of(session, table):
            continue
        own = specs.setdefault(table, {})
        _as_printed(
            session,
            table,
            [row for row in rows if not _old_values(row).items() <= own.get(_old_key(row), {}).items()],
            day,
            own,
            others,
        )
    if document.clauses and (listed := product_list.products(session)):
        specs[PRODUCT_LIST.key] = {key: dict(values) for key, values in listed.items()}
    # An edition of the day itself already lacks what is removed on it.
    earlier = (col(EditionRecord.day) < day) | (
        (col(EditionRecord.day) == day) & (col(EditionRecord.kind) != "consolidated")
    )
    whole = select(EditionRecord.table).where(col(EditionRecord.whole), earlier)
    return Known(specs, frozenset(session.exec(whole.distinct())))


def _eve(day: date) -> date:
    return max(day, date.min + timedelta(days=1)) - timedelta(days=1)


def _old_key(row: Row) -> str:
    return row.before.get("product_id") or row.key[1]


def _old_values(row: Row) -> dict[str, str]:
    return {
        name: value for name, value in {**row.values, **row.before}.items() if value and name != "product_id"
    }


def _as_printed(
    session: Session,
    table: str,
    rows: list[Row],
    day: date,
    specs: dict[str, dict[str, str]],
    others: ColumnElement[bool],
) -> None:
    """Documents are cut from copies that are behind or ahead. So whatever a key has had, or will, fits."""
    history: dict[str, list[Step]] = {}
    for step in steps.about(
        session, table, {key for row in rows for key in (_old_key(row), row.key[1])}, others
    ):
        history.setdefault(step.key, []).append(step)
    for row in rows:
        key, printed = _old_key(row), _old_values(row)
        if own := sorted(history.get(key, ()), key=lambda step: abs(step.effective_date - day)):
            had = {
                name: value
                for name, value in printed.items()
                if any(s.values.get(name) == value for s in own)
            }
            specs[key] = (specs.get(key) or own[0].values) | had
