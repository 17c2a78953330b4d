"""A circular that is bound in front of the amendment. Its tables and underlined headings change nothing."""

import re

from notifier.reading.furniture import is_closing, is_legend
from notifier.reading.layout.blocks import Block, Cell, PageLayout, Paragraph, TableRow, looks_like_value
from notifier.reading.layout.redline import without_underlines
from notifier.reading.sections import read_section
from notifier.specs.vocabulary.books import COVER_LETTER, OWN_HEADER

_LONGEST_TITLE = 100
_OPENING = re.compile(
    r"(?:(?:Attachment|Anhang|Anlage) .{0,20})?(?:Eurex[ -])?(?:Circular|Rundschreiben) (?:No\. )?\d+/\d+",
    re.IGNORECASE,
)


def cover_pages(pages: list[PageLayout]) -> list[PageLayout]:
    """The pages before the first with the rule book's header or the legend, if they are a letter."""
    start = next((index for index, page in enumerate(pages) if _is_rule_book(page)), 0)
    blocks = [block for page in pages[:start] for block in page.blocks]
    if any(map(_shows_changes, blocks)) or any(page.deletions for page in pages[:start]):
        return []
    return pages[:start] if any(map(_speaks_as_letter, blocks)) else []


def _speaks_as_letter(block: Block) -> bool:
    """Amendments name the German board too, so that counts only here, on pages known to have no marks."""
    text = text_of(block)
    return COVER_LETTER.search(text) is not None or "geschäftsführung" in text.lower()


def without_letters(blocks: list[Block]) -> list[Block]:
    """The blocks, without the plain product rows and underlined titles outside the rule book's sections.

    That is after a circular's number, and after the closing formula, up to the next section's heading.
    """
    if not any(isinstance(block, TableRow) and block.values > 2 and block.marked for block in blocks):
        return blocks
    kept, in_letter, closed = [], False, False
    for block in blocks:
        if isinstance(block, Paragraph):
            text = block.wording.printed
            in_letter = bool(_OPENING.match(text)) or (in_letter and not read_section(text))
            closed = is_closing(text) or (closed and not read_section(text))
            is_title = block.wording.is_inserted and len(text) < _LONGEST_TITLE and not text.endswith(".")
            is_outside_sections = in_letter or closed
            if is_closing(text) or (is_outside_sections and is_title):
                block.wording = without_underlines(block.wording, lambda *_: True)
        elif in_letter and _is_plain_product_row(block):
            continue
        kept.append(block)
    return kept


def _is_plain_product_row(row: TableRow) -> bool:
    return row.values > 0 and not row.marked and any(map(_is_id, row.filled[:2]))


def _is_id(cell: Cell) -> bool:
    return looks_like_value(cell.text) and not cell.text.isdecimal()


def text_of(block: Block) -> str:
    return block.wording.printed if isinstance(block, Paragraph) else block.text


def _is_rule_book(page: PageLayout) -> bool:
    return any(is_legend(line.printed) or OWN_HEADER.search(line.printed) for line in page.furniture)


def _shows_changes(block: Block) -> bool:
    if isinstance(block, Paragraph):
        return block.wording.has_deletions
    return any(
        cell.wording.has_deletions or (cell.wording.marked and block.values > 2) for cell in block.filled
    )
