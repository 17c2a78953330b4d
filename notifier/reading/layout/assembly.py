"""From the layouts of the pages to the document's content."""

from notifier.reading.furniture import is_legend
from notifier.reading.layout.blocks import PageLayout
from notifier.reading.layout.content import Content
from notifier.reading.layout.cover import cover_pages, text_of, without_letters
from notifier.reading.layout.deleted_in_margin import add_deletions
from notifier.reading.layout.footnotes import drop_typed_signs
from notifier.reading.layout.formatting import drop_formatting
from notifier.reading.layout.margins import drop_running_lines
from notifier.reading.layout.page_breaks import Flow
from notifier.reading.layout.passages import passages_of
from notifier.reading.layout.redline import spelled
from notifier.reading.layout.seasons import join_seasons
from notifier.reading.layout.tables import read_blocks
from notifier.specs.tables import HOURS


def assemble(pages: list[PageLayout]) -> Content:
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
