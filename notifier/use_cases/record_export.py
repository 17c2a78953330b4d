"""Records as a spreadsheet, with a row for each. `notifier check` reads it."""

from collections.abc import Iterator, Sequence

from notifier.reading.spreadsheet.writer import write_csv, write_workbook
from notifier.specs.product_list.table import ALL_FIELDS
from notifier.specs.record import words
from notifier.specs.record.model import Record


def as_csv(records: Sequence[Record]) -> str:
    return write_csv(_rows(records))


def as_workbook(records: Sequence[Record]) -> bytes:
    return write_workbook(list(_rows(records)), "Products")


def _rows(records: Sequence[Record]) -> Iterator[list[str]]:
    """The headings, with the fields that any record has, and then the records."""
    used = {field for record in records for field in record.terms}
    fields = [field for field in ALL_FIELDS if field in used and field != "name"]
    yield ["product_id", "name", "listed", "as_of", *fields, "doubts", "pending", "remarks"]
    for record in records:
        values = record.values
        yield [
            record.product_id or "",
            record.name or "",
            "yes" if record.listed else "no",
            record.as_of.isoformat(),
            *(values.get(field, "") for field in fields),
            " | ".join(_doubts(record)),
            " | ".join(map(words.pending_text, record.pending)),
            " | ".join(record.remarks),
        ]


def _doubts(record: Record) -> Iterator[str]:
    for field, term in words.doubted_terms(record).items():
        label, state = words.term_label(field), words.state_label(term.state)
        yield f"{label} {term.value} ({state}). {term.certainty.doubt}"
