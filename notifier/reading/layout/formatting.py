"""Underlines that are formatting: of headings, of cross-references, and plain ones among tracked changes."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import takewhile

from notifier.reading.furniture import is_ellipsis
from notifier.reading.headings import is_title_of, names_a_column
from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.blocks import Block, Cell, Paragraph, TableRow
from notifier.reading.layout.redline import MarkedWording, spelled, without_underlines
from notifier.reading.sections import read_section
from notifier.specs.tables import TABLES

_PART = (
    r"(?:(?:Sub)?section|(?:Sub)?part|Number|No\.|Paragraph|Chapter|Annex|Appendix|Table|Figure"
    r"|Ziffer|Abschnitt|Absatz|Kapitel|Anhang|§)"
)
_NUMBER = r"(?:\d+(?:[.-]\d+)*|[A-Z]|[IVX]+)(?: ?\(\w\))?\b"
_REFERENCE = re.compile(rf"(?i:{_PART})s? {_NUMBER}[^\d.]{{0,60}}\.?")
_LEADS_TO_REFERENCE = re.compile(
    r"\b(?:see|in|to|of|under|per|with|siehe|gemäß|nach|vgl\.) *$", re.IGNORECASE
)
_LEADS_TO_NUMBER = re.compile(rf"{_PART} *$", re.IGNORECASE)
_LONGEST_EMPHASIS = 8
"""In words."""


def drop_formatting(blocks: list[Block], *, has_legend: bool) -> None:
    """Takes the underlines that are formatting out of the blocks' wordings.

    In doubt an underline stays an insertion, since a missed change is worse than a needless alert.
    """
    marked = [index for index, block in enumerate(blocks) if _is_marked(block)]
    tracked = any(_shows_tracking(blocks[index]) for index in marked)
    headings = (
        [block for block in blocks if isinstance(block, Paragraph) and _is_numbered(block)] if marked else []
    )
    all_underlined = all(block.wording.marked for block in headings)
    for index in marked:
        block, old_follows = blocks[index], _is_old(blocks[index + 1 : index + 6])
        if isinstance(block, TableRow):
            _drop_in_row(block, tracked, has_legend, old_follows, blocks[index + 1 : index + 6])
        elif block.wording.is_inserted:
            heads_old_text = old_follows or (tracked and _is_annex(block))
            if heads_old_text and _is_title(block, tracked, tracked or all_underlined):
                block.wording = without_underlines(block.wording, _always)
        else:
            block.wording = _without_emphasis(block.wording, tracked, has_legend)


def _wordings(block: Block) -> Iterator[MarkedWording]:
    return iter([block.wording]) if isinstance(block, Paragraph) else (cell.wording for cell in block.filled)


def _is_marked(block: Block) -> bool:
    return block.wording.marked if isinstance(block, Paragraph) else block.marked


def _shows_tracking(block: Block) -> bool:
    """A coloured underline in prose may be a hyperlink."""
    return any(
        each.tracked and (each.has_deletions or isinstance(block, TableRow)) for each in _wordings(block)
    )


def _is_old(blocks: list[Block]) -> bool:
    """Whether the text under a heading was there before. A new heading has new text under it."""
    for block in blocks:
        if isinstance(block, TableRow) and not block.values and not is_ellipsis(block.text):
            continue
        if isinstance(block, Paragraph) and block.wording.is_inserted and _is_numbered(block):
            continue
        if not all(each.is_inserted for each in _wordings(block)):
            return True
        if isinstance(block, Paragraph):
            return False
    return False


def _is_numbered(paragraph: Paragraph) -> bool:
    return read_section(spelled(paragraph.wording.printed)) is not None


def _is_title(paragraph: Paragraph, tracked: bool, numbered_too: bool) -> bool:
    text = spelled(paragraph.wording.printed)
    if section := read_section(text):
        return numbered_too or section[0].startswith("Annex")
    if len(text) > 120 or text.endswith((".", ",", ";")):
        return False
    return any(is_title_of(table, text) for table in TABLES.values()) or (
        tracked and not re.search(r"^\W|\d", text)
    )


def _is_annex(paragraph: Paragraph) -> bool:
    return paragraph.wording.printed.startswith(("Annex", "Anhang"))


def _drop_in_row(
    row: TableRow, tracked: bool, has_legend: bool, old_follows: bool, below: list[Block]
) -> None:
    whole = all(cell.wording.is_inserted for cell in row.filled)
    heads = not row.values and (row.opens or names_a_column(row.text))
    if whole:
        is_lone_phrase = len(row.filled) == 1 and not re.search(r"\d", row.text)
        is_subheading = tracked and old_follows and is_lone_phrase
        heads_old_table = heads and (old_follows or tracked)
        is_formatted = is_subheading or heads_old_table
    else:
        # A product's values are held against the stored ones, so no change is missed there.
        is_formatted = tracked and (heads or row.values > 2)
    for cell in row.filled:
        if not cell.wording.is_inserted:
            cell.wording = _without_emphasis(cell.wording, tracked, has_legend)
        elif is_formatted or (heads and _heads_old_column(cell, below)):
            cell.wording = without_underlines(cell.wording, _always)


def _heads_old_column(heading: Cell, below: list[Block]) -> bool:
    rows = (
        row
        for row in takewhile(lambda block: isinstance(block, TableRow), below)
        if isinstance(row, TableRow) and row.values
    )
    cells = (cell for row in rows for cell in row.filled if cell.box.overlap(heading.box) > tol.TOUCH)
    return any(not cell.wording.marked and not is_ellipsis(cell.text) for cell in cells)


def _without_emphasis(wording: MarkedWording, tracked: bool, has_legend: bool) -> MarkedWording:
    """Under a legend, even an author who tracks changes may underline an insertion by hand."""
    return without_underlines(wording, partial(_is_emphasis, tracked, wording.tracked or not has_legend))


def _always(_lead: str, _text: str) -> bool:
    return True


def _is_emphasis(tracked: bool, any_words: bool, lead: str, text: str) -> bool:
    """`lead` is the unmarked text before the underlined one. Without the reference it would make no sense."""
    if _REFERENCE.fullmatch(text):
        return tracked or _LEADS_TO_REFERENCE.search(lead) is not None
    if _LEADS_TO_NUMBER.search(lead) and re.fullmatch(_NUMBER, text):
        return True
    if not tracked:
        return False
    is_label = not lead and text.endswith(":")
    is_short_phrase = len(text.split()) <= _LONGEST_EMPHASIS and not any(map(str.isdigit, text))
    return is_short_phrase and (any_words or is_label)
