"""Found cells and names as the Rows of a Document."""

import re
from collections import defaultdict

from notifier.reading.layout.glued import CellReading
from notifier.reading.text.cells import CellReader
from notifier.reading.text.damage import DOUBT
from notifier.reading.text.layouts import EXERCISE
from notifier.reading.text.lines import TextLine, join_wrapped, place_of
from notifier.reading.text.rows import FoundRow
from notifier.specs.document import Row
from notifier.specs.tables import TABLES
from notifier.specs.values import text_key
from notifier.specs.vocabulary.companies import ends_with_legal_form, is_legal_form

_LEADING_ELLIPSIS = re.compile(r"^\[(?:…|\.\.\.)\] ?")
_OPEN_BRACKET = re.compile(r"(\[\w+)$")
_SPECK = re.compile(r"[_~{}]|^\W+ ")


def assemble(lines: list[TextLine], found_rows: list[FoundRow], reader: CellReader) -> list[Row]:
    """One Row for each row that was found in the lines, in the same order."""
    rows = [_row(lines, row, reader) for row in found_rows]
    if reader.is_scanned:
        _borrow_ids(rows)
    return rows


def has_unkept_edit(row: FoundRow) -> bool:
    """Whether the row may be edited in a column that is no field of a spec."""
    return EXERCISE.field in (*row.reading.fused, *row.reading.unclear)


def _row(lines: list[TextLine], row: FoundRow, reader: CellReader) -> Row:
    printed = [lines[at] for at in sorted({*range(row.first, row.last + 1), *row.name_lines})]
    reading = _read_name(row, reader) | row.reading
    product_id = reading.values.get("product_id")
    if product_id is None and row.table.has_ids:
        # Which of two glued IDs is the new one cannot be told.
        readings = reading.fused.get("product_id") or reading.candidates.get("product_id") or []
        product_id = "".join(readings[:2]) or row.printed_id
        reading |= CellReading(unclear=["product_id"], candidates={"product_id": list(readings)})
    elif product_id and is_legal_form(product_id) and not ends_with_legal_form(join_wrapped(row.name)):
        # With its ID missing, a row seems to have the end of its name for one.
        reading |= CellReading(unclear=["product_id"])
    elif reader.is_scanned and DOUBT in lines[row.first].words and len(reading.unclear) > 2:
        # What garbled so many cells, a strike for one, will not have spared the ID.
        reading = reading.doubted()
    fields = row.table.fields
    return Row(
        row.table.key,
        product_id,
        place_of(printed),
        " ".join(line.words for line in printed).replace(DOUBT, ""),
        {name: value for name, value in reading.values.items() if name in fields},
        marks_lost=reader.is_amendment,
        doubts=row.doubts,
        fused={name: pair for name, pair in reading.fused.items() if name in fields},
        unclear=[name for name in reading.unclear if name != EXERCISE.field],
        candidates={
            name: list(values)
            for name, values in reading.candidates.items()
            if values and name != EXERCISE.field
        },
    )


def _read_name(row: FoundRow, reader: CellReader) -> CellReading:
    if "name" in (*row.reading.values, *row.reading.fused):
        return CellReading()
    name = _LEADING_ELLIPSIS.sub("", join_wrapped(row.name))
    tidy = _OPEN_BRACKET.sub(r"\1]", _SPECK.sub(" ", name)) if reader.is_scanned else name
    reading = reader.read(row.table, row.table.columns[0], tidy)
    if not reading.values and not reading.fused:
        return CellReading(unclear=["name"])
    is_damaged = reader.is_scanned and (tidy != name or name.count("[") != name.count("]"))
    return reading.doubted() if is_damaged else reading


def _borrow_ids(rows: list[Row]) -> None:
    """An option stands in two tables of Annex B. Where OCR garbled its ID in one, the other suggests it."""
    sound = defaultdict(list)
    for row in rows:
        if "product_id" not in row.unclear and "name" in row.values:
            sound[TABLES[row.table].annex, text_key(row.values["name"])].append(row)
    for row in rows:
        if "product_id" in row.unclear and "name" in row.values:
            group = row.values.get("group_id")
            namesakes = sound[TABLES[row.table].annex, text_key(row.values["name"])][:20]
            ids = {
                other.product_id
                for other in namesakes
                if other.table != row.table and group in (None, other.values.get("group_id"))
            }
            if len(ids) == 1 and (product_id := ids.pop()):
                readings = [product_id, *row.candidates.get("product_id", [row.product_id or product_id])]
                row.product_id, row.candidates["product_id"] = product_id, list(dict.fromkeys(readings))
