"""What was recognised in a picture is held to more than what a file spells out.

An unmarked or struck value that differs from the store may show a missed amendment. In a scan it is more
likely misread, or its mark was not seen. And where the store agrees with a scan, that settles a doubt.
"""

from collections.abc import Iterator
from dataclasses import replace

from notifier.specs.document import Document, Row
from notifier.specs.gate.case import Doubt, GateContext, GatedRow, Known, Values, grade, old_key, old_values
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
    context, pages = GateContext(document, known), set(document.recognised_pages)
    rows = [
        _confirmed(row, context.stored(old_key(row))) if row.place.page in pages else row
        for row in document.rows
    ]
    return replace(document, rows=rows)


def _confirmed(row: Row, stored: Values | None) -> Row:
    """A scanned row with its stored name, and without the reader's doubt if its old values are stored."""
    if row.mark == "added" or not stored:
        return row
    old = old_values(row)
    if "name" in stored and "name" in old:
        if not can_be_misread(old.pop("name"), stored["name"]):
            return row
        if row.mark == "removed":
            # A strike garbles cells, but ID and name have said which product goes.
            return replace(row, values=dict(stored), unclear=[], doubts=_without_unconfirmed(row))
        row = _with_name(row, stored["name"])
    agrees = all(same_value(field, value, stored.get(field)) for field, value in old.items())
    return replace(row, doubts=_without_unconfirmed(row)) if agrees else row


def _with_name(row: Row, stored: str) -> Row:
    if "name" in row.before:
        return replace(row, before=row.before | {"name": stored})
    return replace(row, values=row.values | {"name": stored})


def _without_unconfirmed(row: Row) -> list[str]:
    return [doubt for doubt in row.doubts if doubt != UNCONFIRMED]


def unconfirmed_values(gated: GatedRow) -> Iterator[Doubt]:
    """Doubts a scanned row's unusual new values, its unknown product, and what differs from the store."""
    row, context = gated.row, gated.context
    if row.place.page not in context.document.recognised_pages:
        return

    news = dict(gated.news)
    if row.product_id and (row.mark == "added" or "product_id" in row.before):
        news["product_id"] = row.product_id
    for field, value in news.items():
        if field not in gated.mismatches and grade(gated.kind(field), value) > Rarity.USUAL:
            yield Doubt(f"{_seems(field, value)}, which is unusual.")

    should_be_stored = row.table in context.known.whole and row.mark != "added" and not row.marks_lost
    if should_be_stored and not gated.stored:
        product = row.product_id or "a product"
        yield Doubt(f"The scan seems to show {product}, which is neither stored nor underlined.")

    for field, value in gated.mismatches.items():
        reason = f"{_seems(field, value)}, where {gated.stored[field]} is stored."
        if field in row.before or row.mark == "removed":
            yield Doubt(reason)
        elif not row.marks_lost:
            yield Doubt(reason, field, (value, gated.stored[field]))


def _seems(field: str, value: str) -> str:
    return f"The scan seems to show the {field_label(field)} as {value}"
