"""The steps from a text to a Document."""

from notifier.reading.dating import dated
from notifier.reading.kind import classify
from notifier.reading.other_books import find_other_books, report_doubtful
from notifier.reading.other_books.lines import PrintedLine
from notifier.reading.text.assemble import assemble, has_unkept_edit
from notifier.reading.text.cells import CellReader
from notifier.reading.text.damage import looks_scanned, mend_furniture, without_doubt
from notifier.reading.text.leftovers import (
    absorb_loose_hours,
    absorb_weekly_pieces,
    doubt_wrapped_cells,
    find_swallowed,
    find_unread,
)
from notifier.reading.text.lines import Role, TextLine, place_of, split_lines
from notifier.reading.text.naming import name_rows
from notifier.reading.text.outline import read_outline
from notifier.reading.text.prose import read_clauses
from notifier.reading.text.seasons import gather_summer_hours
from notifier.reading.text.stacked import is_stacked, name_stacked_rows, restack
from notifier.specs.document import Clause, Document, Passage, Place, Row, Unread


def read_text(text: str, *, scanned: bool = False) -> Document:
    """The document in extracted or OCR text, in which a form feed is a page break.

    OCR is noticed by its damage, even without `scanned`.
    """
    lines = split_lines(text)
    is_scanned = scanned or looks_scanned(lines)
    if is_scanned:
        mend_furniture(lines)
    lines, doubtful = _without_other_books(lines)
    printed = _as_pages(lines)
    if stacked := is_stacked(lines):
        lines = restack(lines)
    # Whether cells can be glued must be known before any is read.
    reader = CellReader(classify(printed, has_rows=True, has_marks=False)[0] == "amendment", is_scanned)

    gather_summer_hours(lines)
    outline = read_outline(lines, reader)
    absorb_loose_hours(lines, outline.rows)
    absorb_weekly_pieces(lines, outline.rows)
    unread = find_unread(lines, outline)
    if stacked:
        name_stacked_rows(lines, outline.rows)
    else:
        name_rows(lines, outline.rows, is_scanned=is_scanned)
    unread += find_swallowed(lines, outline.rows, is_scanned=is_scanned)
    if reader.is_amendment:
        doubt_wrapped_cells(lines, outline.rows)
    rows = assemble(lines, outline.rows, reader)

    # Any document can have an "Annex C", but only this one has these column headings.
    has_rows = bool(rows) or (bool(unread) and any(context.heading for context in outline.contexts))
    kind, titled = classify(printed, has_rows=has_rows, has_marks=False)
    clauses = read_clauses(lines, outline.contexts, is_scanned=is_scanned, marks_lost=reader.is_amendment)
    for found_row, row in zip(outline.rows, rows, strict=True):
        if has_unkept_edit(found_row):
            context = outline.contexts[found_row.last]
            clauses.append(
                Clause("row", context.section, context.title, row.text, row.text, row.place, row.marks_lost)
            )
    document = Document(
        kind,
        pages=text.count("\f") + bool(text.rpartition("\f")[2].strip()),
        titled=titled,
        rows=rows,
        clauses=clauses,
        unread=unread,
        passages=[Passage(place_of([line]), without_doubt(line.words)) for line in lines],
    )
    document = _with_numbers_in_file(dated(document), lines)
    for stretch in doubtful:
        place = Place(stretch[0].page, lines=(stretch[0].number_in_file, stretch[-1].number_in_file))
        report_doubtful(document, place, [without_doubt(line.words) for line in stretch])
    return document


def _without_other_books(lines: list[TextLine]) -> tuple[list[TextLine], list[list[TextLine]]]:
    """The lines that are no other rule book's, and the stretches that were taken out in doubt."""
    books = find_other_books([PrintedLine(line.page, without_doubt(line.words)) for line in lines])
    kept = [line for index, line in enumerate(lines) if index not in books.lines]
    return kept, [lines[stretch.start : stretch.stop] for stretch in books.doubtful]


def _with_numbers_in_file(document: Document, lines: list[TextLine]) -> Document:
    in_file = {line.number: line.number_in_file for line in lines if line.number != line.number_in_file}
    if not in_file:
        return document
    placed: list[Row | Clause | Unread] = [*document.rows, *document.clauses, *document.unread]
    for each in placed:
        if each.place.lines:
            first, last = (in_file.get(number, number) for number in each.place.lines)
            each.place = Place(each.place.page, lines=(first, last))
    return document


def _as_pages(lines: list[TextLine]) -> str:
    parts = []
    for above, line in zip([None, *lines], lines, strict=False):
        words = "[…]" if line.role is Role.ELLIPSIS else without_doubt(line.words)
        parts.append("\f" + words if above and above.page != line.page else words)
    return "\n".join(parts)
