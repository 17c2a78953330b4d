"""What was recognised in a picture is held to more than what a file spells out.

An unmarked or struck value that differs from the store may show a missed amendment. In a scan it is more
likely misread, or its mark was not seen. And where the store agrees with a scan, that settles a doubt.
"""

from collections.abc import Iterator
from dataclasses import replace

from notifier.specs.document import Document, Row
from notifier.specs.gate.doubt import Doubt
from notifier.specs.gate.likeness import grade
from notifier.specs.gate.setting import Case, Setting, Values, old_key
from notifier.specs.known import Known
from notifier.specs.plausible import Rarity
from notifier.specs.values import same_value
from notifier.specs.vocabulary.companies import can_be_misread
from notifier.specs.wording import field_label

UNCONFIRMED = "Some characters on this scan cannot be read with certainty."
"""A reader's doubt about unmarked or struck text, which should be as it is stored."""


def confirmed(document: Document, known: Known) -> Document:
    """The document without the slips and doubts that the stored specs settle."""
    if not document.recognised_pages:
        return document
    setting, pages = Setting(document, known), set(document.recognised_pages)
    rows = [
        _confirmed(row, setting.stored(old_key(row))) if row.place.page in pages else row
        for row in document.rows
    ]
    return replace(document, rows=rows)


def _confirmed(row: Row, stored: Values | None) -> Row:
    old = {
        field: value for field, value in (row.values | row.before).items() if value and field != "product_id"
    }
    if row.mark == "added" or not stored:
        return row
    if "name" in stored and "name" in old:
        if not can_be_misread(old.pop("name"), stored["name"]):
            return row
        if row.mark == "removed":
            # A strike garbles cells, but ID and name have said which product goes.
            return replace(row, values=dict(stored), unclear=[], doubts=_without_unconfirmed(row))
        row = _with_name(row, stored["name"])
    agrees = all(same_value(field, value, stored.get(field)) for field, value in old.items())
    return replace(row, doubts=_without_unconfirmed(row)) if agrees else row


def unconfirmed_values(case: Case) -> Iterator[Doubt]:
    row = case.row
    if row.place.page not in case.setting.document.recognised_pages:
        return
    is_new_id = row.product_id and (row.mark == "added" or "product_id" in row.before)
    for field, value in (case.news | ({"product_id": row.key[1]} if is_new_id else {})).items():
        if field not in case.mismatches and grade(case.kind(field), value) > Rarity.USUAL:
            yield Doubt(f"{_seems(field, value)}, which is unusual.")
    if (
        not case.stored
        and row.mark != "added"
        and row.table in case.setting.known.whole
        and not row.marks_lost
    ):
        yield Doubt(
            f"The scan seems to show {row.product_id or 'a product'}, which is neither stored nor underlined."
        )
    for field, value in case.mismatches.items():
        reason = f"{_seems(field, value)}, where {case.stored[field]} is stored."
        if field in row.before or row.mark == "removed":
            yield Doubt(reason)
        elif not row.marks_lost:
            yield Doubt(reason, field, (value, case.stored[field]))


def _seems(field: str, value: str) -> str:
    return f"The scan seems to show the {field_label(field)} as {value}"


def _with_name(row: Row, stored: str) -> Row:
    if "name" in row.before:
        return replace(row, before=row.before | {"name": stored})
    return replace(row, values=row.values | {"name": stored})


def _without_unconfirmed(row: Row) -> list[str]:
    return [doubt for doubt in row.doubts if doubt != UNCONFIRMED]
