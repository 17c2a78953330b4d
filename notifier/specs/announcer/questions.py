"""The ledger's questions as reviews."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from notifier.specs.document import Row
from notifier.specs.drafts import Asked, Draft, review
from notifier.specs.events import Change, Proposal, severity_of
from notifier.specs.hashes import digest
from notifier.specs.ledger.outcomes import ABSENT, CONTRADICTED, ROW, Question
from notifier.specs.ledger.statements import Statement
from notifier.specs.tables import LISTED
from notifier.specs.wording import change_text, field_label, table_label, values_text

_MOST_IN_EDITION = 10


def review_drafts(questions: Sequence[Question]) -> Iterator[tuple[Draft, list[Question]]]:
    """The reviews, each with the questions that it puts.

    There is one for each row; but one for all that an edition lacks, or for its table with many doubts.
    """
    by_source: dict[tuple[int, str], list[Question]] = {}
    for question in questions:
        statement = question.statement
        by_source.setdefault((statement.source.ingestion, statement.row.table), []).append(question)
    for (_, table), of_source in by_source.items():
        if absent := [question for question in of_source if question.topic == ABSENT]:
            yield _absence(table, absent), absent
        by_row: dict[Statement, list[Question]] = {}
        for question in of_source:
            if question.topic != ABSENT:
                by_row.setdefault(question.statement, []).append(question)
        rows = list(by_row.values())
        if len(rows) > _MOST_IN_EDITION and of_source[0].statement.source.is_edition:
            yield _many(table, rows), [question for of_row in rows for question in of_row]
        else:
            yield from ((_of_row(of_row), of_row) for of_row in rows)


def as_asked(question: Question) -> Asked:
    """The question as it is kept with its review."""
    key, topic, day = question.identity
    row, earlier = question.statement.row, question.earlier.day if question.earlier else None
    candidates = {name: sorted(readings) for name, readings in question.candidates.items()}
    as_read = (row.mark, row.values, row.before) if topic == ROW else False
    gist = digest((candidates, str(earlier) if earlier else None, as_read))
    return Asked(row.table, key, topic, day, gist, earlier)


def _of_row(questions: list[Question]) -> Draft:
    """The review that puts all questions about one row."""
    first, statement = questions[0], questions[0].statement
    row = statement.row
    candidates = {name: values for question in questions for name, values in question.candidates.items()}
    values = {name: value for name, value in first.values.items() if name not in candidates}
    reason = " ".join(dict.fromkeys(question.reason for question in questions))
    details: dict[str, Any] = {"reason": reason, "candidates": candidates, "values": values}
    if row.text:
        details["text"] = row.text
    severity = "high" if row.mark == "removed" else severity_of({*candidates, *row.before})
    if first.topic == CONTRADICTED + ABSENT:
        severity = "high"
        if row.product_id:
            details |= {"absent": True, "product_ids": [first.key]}
    elif proposal := _proposal(questions, candidates):
        details["proposal"] = proposal
    product_id = first.key if row.product_id else None
    name = row.values.get("name") or values.get("name")
    if statement.source.dating == "none":
        details["undated"] = True
    return Draft(
        "review.needed", row.place, row.table, product_id, name, severity, [], details, statement.day
    )


def _proposal(questions: list[Question], candidates: dict[str, list[str]]) -> Proposal | None:
    """The best reading, where there is one."""
    first = questions[0]
    row = first.statement.row
    only = {name: values[0] for name, values in candidates.items() if len(values) == 1}
    # Of a cell that may be glued, the printed text is no better a reading than its halves.
    printed = {} if row.marks_lost and first.topic in candidates else row.values
    best = only | printed
    if candidates.keys() - {"product_id"} - best.keys():
        return None
    if first.topic == ROW:
        return _whole_row(replace(row, values=best), candidates)
    if first.topic == CONTRADICTED + LISTED:
        return _whole_row(replace(row, mark="added"), {}) if first.values else None
    values = {name: best[name] for name in candidates}
    text = ", ".join(f"{field_label(name)} {value}" for name, value in values.items())
    changes = {name: Change(old=None, new=value) for name, value in values.items()}
    return Proposal(kind="reading", text=f"Use {text}", action="changed", changes=changes, values=values)


def _whole_row(row: Row, candidates: dict[str, list[str]]) -> Proposal | None:
    """The proposal to take a doubted row as it was read. None if it is unclear which product it is."""
    has_no_id = "product_id" in candidates and not row.product_id
    if has_no_id or "product_id" in row.fused:
        return None
    after = row.values | ({"product_id": row.product_id} if row.product_id else {})
    edited = [name for name in (*row.before, *candidates) if name != "product_id" or name in row.before]
    changes = {name: Change(old=row.before.get(name), new=after.get(name)) for name in edited}
    product = row.product_id or row.values.get("name", "the product")
    if row.mark == "removed":
        return Proposal(kind="reading", text=f"Remove {product}", action="removed", values=row.values)
    if row.before:
        text = "; ".join(change_text(name, changes[name]) for name in row.before)
        return Proposal(
            kind="reading", text=f"{product}: {text}", action="changed", changes=changes, values=row.values
        )
    text = f"{'Add' if row.mark else 'Store'} {product} with {values_text(row.values)}"
    return Proposal(kind="reading", text=text, action="added" if row.mark else "changed", values=row.values)


def _absence(table: str, questions: list[Question]) -> Draft:
    """The review of all products that an edition lacks."""
    rows = [question.statement.row for question in questions]
    reason = (
        f"This edition lacks {len(rows)} of the stored products of “{table_label(table)}”, "
        "which is over a tenth. None has been removed."
    )
    ids = [row.product_id for row in rows if row.product_id]
    draft = review(
        reason, None, table, text=", ".join(row.text for row in rows), product_ids=ids, absent=bool(ids)
    )
    return replace(draft, severity="high", day=questions[0].statement.day)


def _many(table: str, rows: list[list[Question]]) -> Draft:
    """The review of all doubted rows of an edition's table. `rows` has the questions of each."""
    first = rows[0][0].statement
    reason = f"{len(rows)} rows of “{table_label(table)}” are in doubt, and their cells are not stored."
    text = "\n".join(f"{row[0].key}: {row[0].reason}" for row in rows)
    ids = [row[0].key for row in rows if row[0].statement.row.product_id]
    return replace(review(reason, first.row.place, table, text=text, product_ids=ids), day=first.day)
