"""Laid-out pages as a Document."""

from collections.abc import Callable
from dataclasses import replace

from notifier.reading.dating import dated
from notifier.reading.furniture import is_legend
from notifier.reading.kind import classify
from notifier.reading.layout.blocks import PageLayout, Pages
from notifier.reading.layout.content import Content
from notifier.reading.layout.cover import cover_pages, text_of, without_letters
from notifier.reading.layout.deleted_in_margin import add_deletions, take_overflow
from notifier.reading.layout.footnotes import drop_typed_signs
from notifier.reading.layout.formatting import drop_formatting
from notifier.reading.layout.margins import drop_running_lines
from notifier.reading.layout.page_breaks import Flow
from notifier.reading.layout.passages import passages_of, split_off_other_books
from notifier.reading.layout.products import mark_of_ticks, read_marked, read_unmarked, settle_sizes
from notifier.reading.layout.redline import spelled
from notifier.reading.layout.seasons import join_seasons
from notifier.reading.layout.tables import read_blocks
from notifier.reading.other_books import report_doubtful
from notifier.reading.sections import read_section
from notifier.specs.document import Clause, Document, Edit, Place, Row, Unread
from notifier.specs.tables import HOURS


def read_layouts(pages: Pages, read_rest: Callable[[bool], Document] | None = None) -> Document:
    """The document on these pages. From their blocks on, a PDF, a scan and a Word file are read alike.

    `read_rest` reads the pages that have no layout, and is told whether the others are an amendment's.
    """
    take_overflow(pages.layouts)
    layouts, other_books, doubtful = split_off_other_books(pages.layouts)
    if other_books:
        pages = _only(layouts, pages, other_books)
    content = _assemble(layouts)
    document = _described(content, pages.count)
    scanned = Document("other")
    if read_rest:
        scanned = read_rest(document.kind == "amendment")
        _describe_further(document, scanned)
    _add_content(
        document, content, marks_lost=document.kind == "amendment" and not _has_marks(content, pages)
    )
    document = dated(document)
    _add_scanned(document, scanned)
    for stretch in doubtful:
        report_doubtful(document, stretch[0].place, [passage.text for passage in stretch])
    _add_gaps(document, pages)
    if other_books:
        # A document lists every marked cell and paragraph, whatever it changes.
        edits = document.edits + _assemble(other_books).edits
        document.edits = sorted(edits, key=lambda edit: edit.place.page)
    return document


def _only(layouts: list[PageLayout], pages: Pages, other_books: list[PageLayout]) -> Pages:
    """The pages with these layouts alone, and without the pictures on the pages of other books."""
    foreign = _page_numbers(other_books) - _page_numbers(layouts)
    inserts = [insert for insert in pages.inserts if insert.place.page not in foreign]
    return replace(pages, layouts=layouts, inserts=inserts)


def _page_numbers(layouts: list[PageLayout]) -> set[int]:
    return {block.sheet.number for layout in layouts for block in layout.blocks}


def _described(content: Content, pages: int) -> Document:
    text = "\f".join("\n".join(content.lines.get(number, ())) for number in range(1, pages + 1))
    kind, titled = classify(text, has_rows=bool(content.rows), has_marks=content.has_changes)
    return Document(kind, pages, titled=titled, passages=content.passages)


def _describe_further(document: Document, scanned: Document) -> None:
    if document.kind == "other" or scanned.kind == "amendment":
        document.kind = scanned.kind
    document.titled |= scanned.titled


def _has_marks(content: Content, pages: Pages) -> bool:
    """Whether marks have survived in this file. An underlined heading does not show that."""
    furniture = (line for page in pages.layouts for line in page.furniture if line.marked)
    return (
        content.has_changes
        or any(line.has_deletions or is_legend(line.printed) for line in furniture)
        or any(edit.before or not read_section(edit.after) for edit in content.edits)
    )


def _add_content(document: Document, content: Content, *, marks_lost: bool) -> None:
    mark = mark_of_ticks(content.rows)
    for printed in content.rows:
        rows = read_unmarked(printed) if marks_lost else read_marked(printed)
        settle_sizes(rows, printed, mark)
        document.rows += rows
        if not rows:
            document.unread.append(Unread(printed.place, printed.text, printed.table.key))
    document.clauses, document.edits = content.clauses, content.edits
    document.rows += content.without_id
    document.unread += content.unread + (content.doubted if document.kind == "amendment" else [])
    for clause in document.clauses:
        clause.marks_lost = marks_lost
    if marks_lost or document.kind == "consolidated":
        document.edits = [edit for edit in content.edits if not _is_underlined_heading(edit)]
        for clause in filter(_is_underlined_heading, document.clauses):
            clause.before = clause.after


def _is_underlined_heading(text: Clause | Edit) -> bool:
    return not text.before and not text.after.endswith(".")


def _add_scanned(document: Document, scanned: Document) -> None:
    def page(part: Row | Clause | Unread) -> int:
        return part.place.page

    document.rows = sorted(document.rows + scanned.rows, key=page)
    document.clauses = sorted(document.clauses + scanned.clauses, key=page)
    document.unread = sorted(document.unread + scanned.unread, key=page)
    document.unread_pages = scanned.unread_pages
    document.closing_date = document.closing_date or scanned.closing_date
    document.header_date = document.header_date or scanned.header_date
    document.other_dates = sorted({*document.other_dates, *scanned.other_dates})


def _add_gaps(document: Document, pages: Pages) -> None:
    if document.kind == "amendment":
        document.unread += pages.inserts
    if pages.damaged:
        document.unread_pages = sorted(document.unread_pages + pages.damaged)
        text = f"Pages: {', '.join(map(str, pages.damaged))}"
        document.unread.append(Unread(Place(pages.damaged[0]), text, None, "These pages are damaged."))


def _assemble(pages: list[PageLayout]) -> Content:
    """The rows, clauses and edits on these pages."""
    content, flow = Content(), Flow()
    # Dated headings of parts differ only in their digits, as running lines do.
    content.passages = passages_of(pages)
    drop_running_lines(pages)
    cover = len(cover_pages(pages))
    for index, page in enumerate(pages):
        content.lines[page.number] = [spelled(line.after or line.before) for line in page.furniture]
        if index < cover:
            content.lines[page.number] += [spelled(text_of(block)) for block in page.blocks]
        else:
            flow.add_page(page.blocks)
    blocks = without_letters(flow.blocks)
    drop_formatting(
        blocks, has_legend=any(is_legend(line.printed) for page in pages for line in page.furniture)
    )
    read_blocks(blocks, content)
    add_deletions(pages, content)
    drop_typed_signs(content.rows, content.footnotes)
    hours_notes = {sign: text for (table, sign), text in content.footnotes.items() if table == HOURS.key}
    content.rows = join_seasons(content.rows, hours_notes)
    return content
