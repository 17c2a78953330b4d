"""Enters a document's rows in the ledger, and takes them out again."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from sqlmodel import Session, col, select

from notifier.ingest.work import Work
from notifier.specs.document import Document, Row, by_table
from notifier.specs.ledger import linked
from notifier.specs.ledger.redatings import Redating, moved
from notifier.specs.ledger.rows import single_rows
from notifier.specs.ledger.statements import Edition, Provenance, Statement
from notifier.specs.tables import LEDGER_TABLES
from notifier.store import documents
from notifier.store.ingestion_details import details_of
from notifier.store.ledger import editions, statements, steps, unscreened
from notifier.store.models.specs import Ingestion, QuestionRecord, StepRecord


def enter_rows(work: Work, rows: Sequence[Row], day: date, source: Provenance) -> None:
    """Enters an amendment's rows, or any document's figures. One with a day of its own is firm for that."""
    firm = replace(source, dating="firm")
    printed = [
        Statement(row, row.effective_date or day, firm if row.effective_date else source) for row in rows
    ]
    work.touch_keys_of(printed)
    work.enter(documents.lineage_of(work.ingestion), moved(printed, details_of(work.ingestion).moves))


def enter_edition(work: Work, document: Document, edition: Edition, baselines: dict[str, bool]) -> None:
    """Enters each table. `baselines` says by table whether an earlier reading of the document was silent."""
    session = work.session
    damaged = {unread.table for unread in document.unread}
    for table, printed in by_table(single_rows(document.rows)).items():
        series = editions.series(session, table)
        is_first = not any(other.source.is_edition and other.day <= edition.day for other in series)
        has_unread_lines = table in damaged or None in damaged
        has_unclear_ids = any("product_id" in row.unclear for row in printed)
        of_table = Edition(
            edition.day,
            replace(edition.source, silent=baselines.get(table, is_first)),
            whole=edition.whole and not has_unread_lines and not has_unclear_ids,
        )
        rows = list({row.key: _unmarked(row) for row in printed if row.mark != "removed"}.values())
        work.touch(table, editions.add(session, table, of_table, rows))
        if _is_first_whole(of_table, series):
            work.touch(table, steps.keys_of(session, table))
        else:
            work.touch(table, _differing_keys(session, table, of_table, rows) | _asked_keys(session, table))
        statements.link(
            session, (Statement(row, of_table.day, of_table.source) for row in rows if row.doubts)
        )


def enter_import(work: Work, rows: Sequence[Row], edition: Edition) -> None:
    session = work.session
    for table, of_table in by_table(rows).items():
        imported = edition if LEDGER_TABLES[table].can_be_whole else replace(edition, whole=False)
        if _is_first_whole(imported, editions.series(session, table)):
            work.touch(table, steps.keys_of(session, table))
        editions.add(session, table, imported, of_table)
    work.enter(work.ingestion_id, [Statement(row, edition.day, edition.source) for row in rows])


def take_out(work: Work, reading: Ingestion, *, misread: bool) -> dict[str, bool]:
    """Takes out all but people's answers. Gives, for an edition's tables, whether each was a silent baseline.

    What was `misread` is forgotten. What Eurex did print stays as withdrawn, to explain copies of it.
    """
    assert reading.id is not None
    session, lineage = work.session, documents.lineage_of(reading)
    work.touch_keys_of(statements.standing_in(session, lineage))
    if misread:
        statements.forget(session, lineage, ~statements.IS_ANSWER)
        statements.forget_reading(session, reading.id)
    else:
        statements.withdraw(session, lineage, ~statements.IS_ANSWER)
    unscreened.drop(session, reading.id)
    baselines = editions.of_ingestion(session, reading.id)
    for table in baselines:
        work.touch(table, editions.remove(session, table, reading.id))
        its_steps = steps.matching(
            session, col(StepRecord.table) == table, col(StepRecord.ingestion) == reading.id
        )
        work.touch(table, (step.key for step in its_steps))
        work.touch(table, _asked_keys(session, table))
    return baselines


def carry_answers(
    session: Session, old: Ingestion, new: Ingestion, rows: Sequence[Row], proposed: Sequence[Row]
) -> None:
    """Moves people's answers to their document's new day, and drops those that a correction settles.

    `rows` and `proposed` are the new reading's printed rows and the figures that it proposes.
    """
    lineage = documents.lineage_of(new)
    answers = statements.standing_in(session, lineage, statements.IS_ANSWER)
    is_corrected_amendment = old.document != new.document and new.kind == "amendment"
    if answers and is_corrected_amendment:
        unsure = _unsure_keys(rows)
        answers = [answer for answer in answers if _is_still_needed(answer, unsure, proposed)]
    statements.forget(session, lineage, statements.IS_ANSWER)
    statements.add(session, lineage, moved(answers, [Redating(old.effective_date, new.effective_date)]))


def _is_still_needed(answer: Statement, unsure: set[tuple[str, str]], proposed: Sequence[Row]) -> bool:
    """Whether a corrected document still has the row in doubt, or still proposes all of these figures."""
    row = answer.row
    if any((row.table, key) in unsure for key in linked(answer)):
        return True
    return any(other.key == row.key and row.values.items() <= other.values.items() for other in proposed)


def _unsure_keys(rows: Sequence[Row]) -> set[tuple[str, str]]:
    """The tables and keys of the rows that may still need an answer."""
    keys = set()
    for row in rows:
        has_unsure_cells = row.fused or row.unclear
        if has_unsure_cells or row.doubts or row.marks_lost:
            keys |= {(row.table, key) for key in (row.key[1], *row.candidates.get("product_id", ()))}
    return keys


def _unmarked(row: Row) -> Row:
    return replace(row, mark=None, before={}) if row.mark or row.before else row


def _is_first_whole(edition: Edition, series: Sequence[Edition]) -> bool:
    """Whether the table is first known whole on this day, from which an unknown product is a new one."""
    return edition.whole and not any(other.whole and other.day < edition.day for other in series)


def _differing_keys(session: Session, table: str, edition: Edition, rows: Sequence[Row]) -> set[str]:
    """The keys in which an edition differs from the specs of its day."""
    listed = steps.listed(session, edition.day, col(StepRecord.table) == table)
    stored = {key: values for _, key, _, values in listed}
    printed = {row.key[1]: row for row in rows}
    differing = {key for key, row in printed.items() if _differs(row, stored.get(key))}
    missing = stored.keys() - printed.keys() if edition.whole else set()
    return differing | missing


def _differs(row: Row, stored: dict[str, str] | None) -> bool:
    if stored is None:
        return True
    has_other_values = not row.values.items() <= stored.items()
    return has_other_values or not stored.keys().isdisjoint(row.blank)


def _asked_keys(session: Session, table: str) -> set[str]:
    """The keys with an open question, which an edition may answer."""
    return set(session.exec(select(QuestionRecord.key).where(QuestionRecord.table == table)))
