"""A date for each change: one step after all readers.

A change has the date of its footnote, else that of its part or annex, else the document's. Where it is
unclear which of several applies, the document takes the earliest and keeps the others for a review.
"""

from dataclasses import replace
from datetime import date

from notifier.reading.dating.blocks import PROSE
from notifier.reading.dating.cells import claim_by_cells, claim_by_columns
from notifier.reading.dating.claims import claim_by_cover, claim_by_sentences, claim_by_strays
from notifier.reading.dating.notes import claim_by_notes, read_notes
from notifier.reading.dating.outline import DatingOutline, Rank
from notifier.reading.dating.sentences import read_date_sentences
from notifier.specs.dates.changes import DatableChange, with_dates
from notifier.specs.document import Document


def dated(document: Document) -> Document:
    """Sets the dates of the document, its rows and its clauses from its passages, which it uses up."""
    outline = DatingOutline(document if document.kind == "amendment" else _without_rows(document))
    document = replace(document, passages=[], header_date=outline.header_date)
    blocks = [block for block in outline.blocks if not outline.page_at(block.at).is_cover]
    notes = read_notes(outline, blocks)
    noted = {block for note in notes for block in note.blocks}
    prose = [block for block in blocks if block.role in PROSE and block not in noted]
    headings = claim_by_columns(outline, prose, outline.first_header)
    prose = [block for block in prose if block not in headings]
    sentences = read_date_sentences(outline, prose)
    if document.kind != "amendment":
        days = {
            day
            for sentence in sentences
            if sentence.is_general and not sentence.is_label
            for day in sentence.days
        }
        return replace(document, closing_date=days.pop() if len(days) == 1 else None)
    outline.drop_clauses(
        sentence.block
        for sentence in sentences
        if sentence.scope.is_bare and not sentence.is_rule and sentence.days
    )
    outline.claim_by_headers()
    claim_by_cover(outline)
    general = claim_by_sentences(outline, sentences)
    day = min(general, default=outline.first_header)
    claim_by_notes(outline, notes, day)
    claim_by_cells(outline, day)
    claim_by_strays(outline, prose, sentences, day)
    document.unread = outline.unread
    return _settled(document, outline, general)


def _without_rows(document: Document) -> Document:
    """An edition's thousands of rows all have its date, and placing them would slow the reading."""
    return replace(document, rows=[], passages=[passage for passage in document.passages if passage.text])


def _settled(document: Document, outline: DatingOutline, general: set[date]) -> Document:
    body = [change for change in outline.changes if not outline.page_at(outline.at[change]).is_cover]
    edited = [change for change in body if change.is_edited] or body
    if unclear := sorted({day for c in edited if _is_unclear(c) for day in c.claimed | c.rivals}):
        first, *document.other_dates = unclear
        document.header_date = document.header_date or outline.first_header
        document.closing_date = None if first == document.header_date and first not in general else first
    else:
        document.header_date = document.header_date or outline.first_header
        document.closing_date = min(general) if general else _first_of_parts(edited)
    own_dates = {c: min(c.claimed) for c in outline.changes if not _is_unclear(c) and _has_own(c, document)}
    return with_dates(document, outline.changes, own_dates)


def _is_unclear(change: DatableChange) -> bool:
    return len(change.claimed | change.rivals) > 1 or bool(change.rivals and not change.claimed)


def _first_of_parts(edited: list[DatableChange]) -> date | None:
    """Where parts or annexes date every change, the page header is not needed."""
    stated = [
        [day for c in change.claims if c.sure and Rank.HEADER < c.rank[0] < Rank.NOTE for day in c.days]
        for change in edited
        if not change.is_note
    ]
    return min(map(min, stated)) if stated and all(stated) else None


def _has_own(change: DatableChange, document: Document) -> bool:
    """A date from the page header alone stays the document's, so that its circular can overrule it."""
    if not change.claimed:
        return False
    stated = any(claim.sure and claim.rank[0] > Rank.HEADER for claim in change.claims)
    if change.claimed != {document.effective_date}:
        return True
    return bool(document.other_dates) or (stated and document.closing_date is None)
