"""A PDF's bytes as a Document."""

from dataclasses import replace

from notifier.errors import InputError
from notifier.reading.dates import closing_date, header_date
from notifier.reading.kind import classify
from notifier.reading.pdf.content import Content
from notifier.reading.pdf.library import open_pdf
from notifier.reading.pdf.margins import drop_running_lines
from notifier.reading.pdf.page_breaks import Flow
from notifier.reading.pdf.pages import Pages, read_pages
from notifier.reading.pdf.products import read_marked, read_unmarked
from notifier.reading.pdf.redline import spelled
from notifier.reading.pdf.tables import read_blocks
from notifier.specs.document import Document, Place, Unread


def read_pdf(data: bytes, name: str, *, max_pages: int) -> Document:
    with open_pdf(data, name) as pdf:
        if (count := len(pdf)) > max_pages:
            raise InputError(f"{name}: {count:,} pages are more than the limit of {max_pages:,}")
        pages = read_pages(pdf)
    if len(pages.damaged) == count:
        raise InputError(f"{name}: the PDF is damaged; none of its pages can be opened")
    content = _content(pages)
    document = Document("other", count)
    if pages.scans:
        from notifier.reading.pdf.scans import read_scans

        scanned, texts = read_scans(data, name, pages.scans)
        document = replace(scanned, pages=count)
        content.lines.update({number: [text] for number, text in texts.items()})
    _describe(document, content)
    marked = bool(content.edits) or any(line.marked for page in pages.layouts for line in page.furniture)
    _add_content(document, content, marks_lost=document.kind == "amendment" and not marked)
    _add_gaps(document, pages)
    for found in (document.rows, document.clauses, document.unread):
        found.sort(key=lambda each: each.place.page)
    return document


def _content(pages: Pages) -> Content:
    content, flow = Content(), Flow()
    drop_running_lines(pages.layouts)
    for page in pages.layouts:
        content.lines[page.number] = [spelled(line.after or line.before) for line in page.furniture]
        flow.add_page(page.blocks)
    read_blocks(flow.blocks, content)
    return content


def _describe(document: Document, content: Content) -> None:
    """Its kind and dates. Underlining alone makes no amendment, unless it is in a product's row."""
    text = "\f".join("\n".join(content.lines.get(number, ())) for number in range(1, document.pages + 1))
    has_marks = content.has_deletions or (
        bool(content.edits)
        and any(row.key.marked or any(cell.marked for _, cell in row.cells) for row in content.rows)
    )
    has_rows = bool(content.rows or document.rows)
    document.kind, document.titled = classify(text, has_rows=has_rows, has_marks=has_marks)
    document.closing_date, document.header_date = closing_date(text), header_date(text)


def _add_content(document: Document, content: Content, *, marks_lost: bool) -> None:
    for printed in content.rows:
        rows = read_unmarked(printed) if marks_lost else read_marked(printed)
        document.rows += rows
        if not rows:
            document.unread.append(Unread(printed.place, printed.text, printed.table.key))
    for clause in content.clauses:
        clause.marks_lost = marks_lost
        # What is underlined from end to end in a consolidated edition is a heading.
        if document.kind == "consolidated" and not clause.before:
            clause.before = clause.after
    document.clauses += content.clauses
    document.edits = [edit for edit in content.edits if edit.before or document.kind != "consolidated"]
    document.unread += content.unread


def _add_gaps(document: Document, pages: Pages) -> None:
    if document.kind == "amendment":
        document.unread += pages.inserts
    if pages.damaged:
        document.unread_pages = sorted(document.unread_pages + pages.damaged)
        text = f"Pages: {', '.join(map(str, pages.damaged))}"
        document.unread.append(Unread(Place(pages.damaged[0]), text, None, "These pages are damaged."))
