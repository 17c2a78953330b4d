"""From a document and what is stored to what must happen: a pure function."""

from collections.abc import Iterable, Sequence

from notifier.specs.compare.clauses import compare_amended_clauses, compare_edition_clauses
from notifier.specs.compare.editions import clean_values, compare_edition
from notifier.specs.compare.findings import Draft, Findings, review
from notifier.specs.compare.late import note_superseded, protect_later_editions
from notifier.specs.compare.prose import products_named
from notifier.specs.compare.rows import compare_table
from notifier.specs.compare.situation import Edition, Situation
from notifier.specs.document import Document, Row, Unread
from notifier.specs.wording import table_label

_MOST_UNREAD = 10


def compare(document: Document, situation: Situation, *, excerpt: bool = False) -> Findings:
    """`excerpt` says that the document may be only a part of the edition that it looks like."""
    findings = Findings(situation)
    if document.kind == "amendment":
        for rows in _by_table(document.rows):
            compare_table(findings, rows)
        compare_amended_clauses(findings, document.clauses)
    elif document.kind == "consolidated":
        _compare_consolidated(findings, document, excerpt)
    if document.kind != "other" or document.unread_pages:
        findings.drafts += _unread_reviews(document.unread, situation)
    protect_later_editions(findings)
    note_superseded(findings)
    return findings


def baseline(
    rows: Sequence[Row], situation: Situation, *, complete: bool, short_names: bool = False
) -> Findings:
    """Imported specs: taken as they are, in silence. Short names do not replace stored ones."""
    findings = Findings(situation)
    for table_rows in _by_table(rows):
        values = clean_values(table_rows)
        findings.editions.append(Edition(table_rows[0].table, situation.day, complete, True, values))
    for row in rows:
        named = short_names and (spec := situation.spec(row.key)) and spec.listed and "name" in spec.values
        findings.revise(
            row, {field: value for field, value in row.values.items() if not (named and field == "name")}
        )
    protect_later_editions(findings)
    return findings


def _compare_consolidated(findings: Findings, document: Document, excerpt: bool) -> None:
    partial = excerpt or bool(document.unread_pages)
    damaged = {unread.table for unread in document.unread}
    for rows in _by_table(document.rows):
        compare_edition(findings, rows, whole=not partial and not damaged & {None, rows[0].table})
    compare_edition_clauses(findings, document.clauses, whole=not partial and not damaged)


def vanished_tables(document: Document, situation: Situation) -> list[Draft]:
    """A table that the last edition had and this one lacks is more likely unrecognised than withdrawn."""
    present = {row.table for row in document.rows}
    earlier = [e for e in situation.editions if not e.imported and e.effective_date <= situation.day]
    last = max((edition.effective_date for edition in earlier if edition.table in present), default=None)
    lost = dict.fromkeys(e.table for e in earlier if e.effective_date == last and e.table not in present)
    reason = "The previous edition had the table “{}”. In this one it was not found, and stays as stored."
    return [review(reason.format(table_label(table)), table=table) for table in lost]


def _by_table(rows: Iterable[Row]) -> Iterable[list[Row]]:
    tables: dict[str, list[Row]] = {}
    for row in rows:
        tables.setdefault(row.table, []).append(row)
    return tables.values()


def _unread_reviews(unread: Sequence[Unread], situation: Situation) -> list[Draft]:
    """One for each line; but where a whole table fails, one for them all."""
    groups: dict[tuple[str | None, str], list[Unread]] = {}
    for line in unread:
        groups.setdefault((line.table, line.reason), []).append(line)
    known = {key[1] for key in situation.history}
    drafts = []
    for (table, reason), lines in groups.items():
        for part in [lines] if len(lines) > _MOST_UNREAD else [[line] for line in lines]:
            text = "\n".join(line.text for line in part)
            more = f" The same goes for {len(part) - 1} more." if len(part) > 1 else ""
            ids = products_named(text, known)
            drafts.append(review(reason + more, part[0].place, table, text=text, product_ids=ids))
    return drafts
