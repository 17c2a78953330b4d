"""Passes a document's rows through the gate, and again when the specs that they were held against change.

The gate's verdict depends on what is stored, and documents come in any order. So a document is kept as it
was read, and a late one can lift a doubt about it or raise one.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date, timedelta

from sqlalchemy import ColumnElement, true
from sqlmodel import Session, col, select

from notifier.ingest.work import OutdatedVerdict, Work
from notifier.specs.document import Document, Row, by_table
from notifier.specs.document_date import Dated, dated
from notifier.specs.gate import screen
from notifier.specs.gate.case import Known
from notifier.specs.ledger.statements import BEHIND
from notifier.specs.product_list.table import PRODUCT_LIST
from notifier.specs.timeline import Step
from notifier.specs.values import text_key
from notifier.store import documents, product_list
from notifier.store.ingestion_details import IngestionDetails, add_details, details_of, origin_of
from notifier.store.ledger import statements, steps, unscreened
from notifier.store.models.specs import EditionRecord, Ingestion, StepRecord

_Specs = dict[str, dict[str, str]]
"""One table's values, by key."""
_FIRST_SIGHTS = ("baseline", "added")


def screen_and_keep(work: Work, as_read: Document, dating: Dated, known: Known) -> Document:
    """The document with the gate's doubts. It is kept as read if another verdict may be due one day."""
    screened = screen(dating.document, known)
    doubted = [row for row in screened.rows if row.doubts]
    add_details(work.ingestion, IngestionDetails(doubted=[str(row.place) for row in doubted]))
    if screened.kind == "consolidated":
        # An edition is large, and nearly all of them only repeat what is stored.
        is_kept = bool(doubted) or any(not _repeats(row, _spec_of(row, known)) for row in screened.rows)
    else:
        is_kept = screened.kind == "amendment" and bool(screened.rows)
    if is_kept:
        verdict = unscreened.verdict(screened)
        unscreened.keep(work.session, work.ingestion_id, as_read, _to_watch(screened, known), verdict)
    return screened


def _to_watch(screened: Document, known: Known) -> set[str]:
    """The keys of the doubted rows, and the keys and names of an amendment's rows that have no spec.

    The name is for a misread ID, whose spec comes under another key.
    """
    watched = set()
    for row in screened.rows:
        lacks_spec = screened.kind == "amendment" and row.mark != "added" and not _spec_of(row, known)
        if row.doubts or lacks_spec:
            watched |= _keys_of(row)
        if lacks_spec and (name := _old_values(row).get("name")):
            watched.add(text_key(name))
    return watched


def outdated_verdicts(work: Work, unsettled: Collection[int]) -> Iterator[OutdatedVerdict]:
    """The kept documents that the gate judges otherwise, now that the work is folded.

    It looks at those that watch one of the work's products, and at the `unsettled` ingestions, whose changes
    are new or now follow on other values.
    """
    session = work.session
    kept = unscreened.watched_keys(session)
    kept.pop(work.ingestion_id, None)
    changed = _keys_and_names(work) if any(kept.values()) else set()
    for ingestion_id, watched in kept.items():
        is_unsettled = ingestion_id in unsettled
        if not is_unsettled and changed.isdisjoint(watched):
            continue
        reading = session.get_one(Ingestion, ingestion_id)
        if documents.lineage_of(reading) in work.screened_again:
            continue
        if _is_old_edition(reading, work.ingestion) and not is_unsettled:
            continue
        document, verdict = unscreened.get(session, ingestion_id)
        dating = dated(document, origin_of(reading), reading.effective_date)
        known = known_for(session, document, dating.day, reading, is_reread=True)
        screened = screen(dating.document, known)
        if unscreened.verdict(screened) == verdict:
            unscreened.watch(session, ingestion_id, _to_watch(screened, known))
            continue
        work.screened_again.add(documents.lineage_of(reading))
        is_live = work.ingestion.audience == "live"
        yield OutdatedVerdict(reading, document, _newly_doubted(reading, screened), is_live)


def _keys_and_names(work: Work) -> set[str]:
    """The keys that the work has folded, and the names that it gives them."""
    changed: set[str] = set()
    for timeline in work.timelines.values():
        stated = (
            outcome.step for outcome in timeline.outcomes if outcome.step.ingestion == work.ingestion_id
        )
        changed |= timeline.keys | {text_key(step.values.get("name", "")) for step in stated}
    return changed


def _is_old_edition(reading: Ingestion, latest: Ingestion) -> bool:
    """A misprint comes again with every edition. Looking at them all would cost more each year."""
    are_editions = reading.kind == latest.kind == "consolidated"
    return are_editions and latest.effective_date - reading.effective_date > BEHIND


def _newly_doubted(reading: Ingestion, screened: Document) -> dict[str, set[str]]:
    """By table, the keys of the rows that had passed and now do not."""
    doubted_before = set(details_of(reading).doubted or ())
    rows = (row for row in screened.rows if row.doubts and str(row.place) not in doubted_before)
    return {
        table: {key for row in of_table for key in _keys_of(row)}
        for table, of_table in by_table(rows).items()
    }


def known_for(
    session: Session, document: Document, day: date, replaced: Ingestion | None, *, is_reread: bool
) -> Known:
    """The stored specs as the gate is to see them: on the eve of the day, and with what begins on the day.

    `replaced` is the reading that the document corrects or, if it `is_reread`, its own last one.
    """
    is_witness = _witnesses(replaced, is_reread=is_reread)
    doubted_before = details_of(replaced).doubted if replaced and is_reread else None
    specs: dict[str, _Specs] = {}
    for condition, when in ((col(StepRecord.day) == day, day), (col(StepRecord.day) < day, _eve(day))):
        for table, key, _, values in steps.listed(session, when, condition, is_witness):
            specs.setdefault(table, {})[key] = values
    for table, rows in by_table(row for row in document.rows if row.mark != "added").items():
        if table in specs or steps.keys_of(session, table):
            of_table = specs.setdefault(table, {})
            misfits = [row for row in rows if not _repeats(row, of_table.get(_old_key(row)))]
            of_table |= _from_other_days(session, table, misfits, day, of_table, is_witness, doubted_before)
    if document.clauses and (listed := product_list.products(session)):
        specs[PRODUCT_LIST.key] = {key: dict(values) for key, values in listed.items()}
    return Known(specs, _tables_known_whole(session, day))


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
    doubted_before: Collection[str] | None,
) -> _Specs:
    """The specs for rows that do not fit those of their day.

    Documents are cut from copies that are behind or ahead, so whatever a key has had, or will have, fits.
    A key without a spec on the day takes the nearest one. But products change, so a later spec does not
    take back a row that has passed: one whose place was not `doubted_before`, if it was read before.
    """
    keys = {_old_key(row) for row in rows}
    witnesses = _by_key(steps.about(session, table, keys, is_witness))
    if not witnesses:
        return {}
    own_steps = _by_key(steps.about(session, table, keys, ~is_witness))
    marked = _marked_by_witnesses(session, table, witnesses)
    fitted: _Specs = {}
    for row in rows:
        key = _old_key(row)
        if key not in witnesses:
            continue
        had = _values_had(witnesses[key], own_steps.get(key, ())) | marked.get(key, set())
        has_passed = doubted_before is not None and str(row.place) not in doubted_before
        usable = [step for step in witnesses[key] if step.effective_date <= day or not has_passed]
        nearest = min(usable, key=lambda step: abs(step.effective_date - day), default=None)
        spec = fitted.get(key) or specs.get(key) or (nearest.values if nearest else None)
        if spec is None:
            continue
        fitted[key] = spec | {name: value for name, value in _old_values(row).items() if (name, value) in had}
    return fitted


def _by_key(timeline: Sequence[Step]) -> dict[str, list[Step]]:
    by_key: dict[str, list[Step]] = {}
    for step in timeline:
        by_key.setdefault(step.key, []).append(step)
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


def _marked_by_witnesses(
    session: Session, table: str, witnesses: Mapping[str, Sequence[Step]]
) -> dict[str, set[tuple[str, str | None]]]:
    """By key, the fields and values that the witnesses' documents strike or insert."""
    ingestions = {step.ingestion for of_key in witnesses.values() for step in of_key if step.changes}
    marked: dict[str, set[tuple[str, str | None]]] = {}
    if ingestions:
        for statement in statements.about(session, table, witnesses.keys()):
            if statement.source.ingestion in ingestions and not statement.in_doubt:
                row = statement.row
                inserted = ((name, row.values.get(name)) for name in row.before)
                marked.setdefault(statement.key, set()).update(row.before.items(), inserted)
    return marked


def _tables_known_whole(session: Session, day: date) -> frozenset[str]:
    # An edition of the day itself already lacks what is removed on it.
    is_import_of_the_day = (col(EditionRecord.day) == day) & (col(EditionRecord.kind) != "consolidated")
    is_earlier = (col(EditionRecord.day) < day) | is_import_of_the_day
    query = select(EditionRecord.table).where(col(EditionRecord.whole), is_earlier)
    return frozenset(session.exec(query.distinct()))


def _eve(day: date) -> date:
    return max(day, date.min + timedelta(days=1)) - timedelta(days=1)


def _spec_of(row: Row, known: Known) -> Mapping[str, str] | None:
    return known.specs.get(row.table, {}).get(_old_key(row))


def _repeats(row: Row, spec: Mapping[str, str] | None) -> bool:
    """Whether the row, before its edit, has only values of that spec."""
    return _old_values(row).items() <= (spec or {}).items()


def _old_key(row: Row) -> str:
    return row.before.get("product_id") or row.key[1]


def _old_values(row: Row) -> dict[str, str]:
    values = {**row.values, **row.before}
    return {name: value for name, value in values.items() if value and name != "product_id"}


def _keys_of(row: Row) -> set[str]:
    """The keys of the products that a row is, was or may be about."""
    return {row.key[1], _old_key(row), *row.candidates.get("product_id", ())}
