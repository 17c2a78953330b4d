"""Specs as CSV that is safe to open in a spreadsheet and can be imported again."""

import csv
import io
from collections.abc import Iterable, Mapping

from notifier.reading.spreadsheet.cells import NEEDS_QUOTE
from notifier.specs.tables import FIELDS


def write_specs(specs: Iterable[tuple[str, str | None, Mapping[str, str]]]) -> str:
    """One line for each table, product ID and values, under the fields that any of them has."""
    listed = list(specs)
    used = {"name", *(field for _, _, values in listed for field in values)}
    fields = [field for field in FIELDS if field in used]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["table", "product_id", *fields])
    for table, product_id, values in listed:
        cells = [table, product_id or "", *(values.get(field, "") for field in fields)]
        writer.writerow(map(_inert, cells))
    return text.getvalue()


def _inert(cell: str) -> str:
    cell = " ".join(cell.split())
    return f"'{cell}" if NEEDS_QUOTE.match(cell) else cell
