"""The stored specs that the gate holds a document against."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta

from sqlalchemy import ColumnElement, true
from sqlmodel import Session, col, select

from notifier.specs.document import Document, Row, by_table
from notifier.specs.document_date import Dated
from notifier.specs.gate.case import Known, old_key
from notifier.specs.ledger.statements import AHEAD
from notifier.specs.product_list.table import PRODUCT_LIST
from notifier.specs.timeline import Step
from notifier.store import product_list
from notifier.store.ledger import statements, steps
from notifier.store.models.specs import EditionRecord, Ingestion, StepRecord

_Specs = dict[str, dict[str, str]]
"""One table's values, by key."""
_FIRST_SIGHTS = ("baseline", "added")


def known_for(
    session: Session, document: Document, day: date, replaced: Ingestion | None, *, is_reread: bool
) -> Known:
    """The stored specs as the gate is to see them: on the eve of the day, and with what begins on the day.

    `replaced` is the reading that the document corrects or, if it `is_reread`, its own last one.
    """
    specs = _specs(session, document, day, _witnesses(replaced, is_reread=is_reread))
    if document.clauses and (listed := product_list.products(session)):
        listed = {
            **product_list.products(session, day),
            **listed,
        }  # A clause may name one that has gone since.
        specs[PRODUCT_LIST.key] = {key: dict(values) for key, values in listed.items()}
    return Known(specs, _tables_known_whole(session, day, since=date.min))


def recently_known(session: Session, dating: Dated, reading: Ingestion) -> Known:
    """As much of `known_for` as can take back a row that has passed in that reading.

    Products change, so a spec of a later day proves nothing, nor does one of over a year before. Nor does a
    past amendment that is loaded in silence, since those that follow it may be still to come.
    """
    since = max(dating.day, date.min + AHEAD) - AHEAD
    is_recent = col(StepRecord.day).between(since, dating.last_day)
    backfilled = select(Ingestion.id).where(Ingestion.kind == "amendment", Ingestion.audience != "live")
    is_witness = (
        _witnesses(reading, is_reread=True) & is_recent & col(StepRecord.ingestion).not_in(backfilled)
    )
    specs = _specs(session, dating.document, dating.day, is_witness)
    return Known(specs, _tables_known_whole(session, dating.day, since))


def _specs(
    session: Session, document: Document, day: date, is_witness: ColumnElement[bool]
) -> dict[str, _Specs]:
    specs: dict[str, _Specs] = {}
    for condition, when in ((col(StepRecord.day) == day, day), (col(StepRecord.day) < day, _eve(day))):
        for table, key, _, values in steps.listed(session, when, condition, is_witness):
            specs.setdefault(table, {})[key] = values
    for table, rows in by_table(row for row in document.rows if row.mark != "added").items():
        if table in specs or steps.keys_of(session, table):
            of_table = specs.setdefault(table, {})
            misfits = [row for row in rows if not repeats(row, of_table.get(old_key(row)[1]))]
            of_table |= _from_other_days(session, table, misfits, day, of_table, is_witness)
    return specs


def _witnesses(replaced: Ingestion | None, *, is_reread: bool) -> ColumnElement[bool]:
    """The steps that may vouch for a document. What it has stored itself may not.

    But a correction is held against the products that its first version made known, and an edition stays
    the baseline of its own.
    """
    if replaced is None or not (is_reread or replaced.kind == "amendment"):
        return true()
    is_anothers = col(StepRecord.ingestion) != replaced.id
    if is_reread and replaced.kind == "amendment":
        return is_anothers
    return is_anothers | col(StepRecord.action).in_(_FIRST_SIGHTS)


def _from_other_days(
    session: Session,
    table: str,
    rows: Sequence[Row],
    day: date,
    specs: _Specs,
    is_witness: ColumnElement[bool],
) -> _Specs:
    """The specs for rows that do not fit those of their day.

    Documents are cut from copies that are behind or ahead, so whatever a key has had, or will have, fits.
    So do the values under a row's new ID. A key without a spec on the day takes the nearest one.
    """
    keys = {key for row in rows for key in (old_key(row)[1], row.key[1])}
    witnesses = _by_key(steps.about(session, table, keys, is_witness))
    if not witnesses:
        return {}
    own_steps = _by_key(steps.about(session, table, keys, ~is_witness))
    struck = _struck_by_witnesses(session, table, witnesses)
    fitted: _Specs = {}
    for row in rows:
        key = old_key(row)[1]
        if key not in witnesses:
            continue
        had = _values_had(witnesses[key], own_steps.get(key, ())) | struck.get(key, set())
        if (new_key := row.key[1]) != key:
            had |= _values_had(witnesses.get(new_key, ()), own_steps.get(new_key, ()))
        nearest = min(witnesses[key], key=lambda step: abs(step.effective_date - day))
        spec = fitted.get(key) or specs.get(key) or nearest.values
        fitted[key] = spec | {name: value for name, value in old_values(row).items() if (name, value) in had}
    return fitted


def _by_key(timeline: Sequence[Step]) -> dict[str, list[Step]]:
    """The steps by key. A change of ID is also under the old one, since it shows what that stood for."""
    by_key: dict[str, list[Step]] = {}
    for step in timeline:
        by_key.setdefault(step.key, []).append(step)
        if (new_id := step.changes.get("product_id")) and new_id.old:
            by_key.setdefault(new_id.old, []).append(step)
    return by_key


def _values_had(witnesses: Sequence[Step], own_steps: Sequence[Step]) -> set[tuple[str, str | None]]:
    """The fields and values of the witnesses, but for those that an own step has brought before them.

    A witness may only carry such a value on, or be misread in the same way.
    """
    had: set[tuple[str, str | None]] = set()
    for step in witnesses:
        earlier = (own for own in own_steps if own.effective_date <= step.effective_date)
        brought_before = {cell for own in earlier for cell in _brought(own)}
        had |= step.values.items() - brought_before
    return had


def _brought(step: Step) -> set[tuple[str, str | None]]:
    """The fields and values that begin with a step."""
    if step.action in _FIRST_SIGHTS:
        return set(step.values.items())
    return {(name, change.new) for name, change in step.changes.items()}


def _struck_by_witnesses(
    session: Session, table: str, witnesses: Mapping[str, Sequence[Step]]
) -> dict[str, set[tuple[str, str | None]]]:
    """By key, the fields and values that the witnesses' documents strike, which the product has had too."""
    ingestions = {step.ingestion for of_key in witnesses.values() for step in of_key if step.changes}
    struck: dict[str, set[tuple[str, str | None]]] = {}
    if ingestions:
        for statement in statements.about(session, table, witnesses.keys()):
            if statement.source.ingestion in ingestions and not statement.in_doubt:
                struck.setdefault(statement.key, set()).update(statement.row.before.items())
    return struck


def _tables_known_whole(session: Session, day: date, since: date) -> frozenset[str]:
    # An edition of the day itself already lacks what is removed on it.
    is_import_of_the_day = (col(EditionRecord.day) == day) & (col(EditionRecord.kind) != "consolidated")
    is_earlier = (col(EditionRecord.day) < day) | is_import_of_the_day
    query = select(EditionRecord.table).where(
        col(EditionRecord.whole), is_earlier, EditionRecord.day >= since
    )
    return frozenset(session.exec(query.distinct()))


def _eve(day: date) -> date:
    return max(day, date.min + timedelta(days=1)) - timedelta(days=1)


def repeats(row: Row, spec: Mapping[str, str] | None) -> bool:
    """Whether the row, before its edit, has only values of that spec."""
    return old_values(row).items() <= (spec or {}).items()


def old_values(row: Row) -> dict[str, str]:
    values = {**row.values, **row.before}
    return {name: value for name, value in values.items() if value and name != "product_id"}
