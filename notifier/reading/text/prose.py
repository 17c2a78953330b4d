"""What is left when tables and furniture are taken out: paragraphs, footnotes and rows of other tables."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile
from typing import Literal

from notifier.reading.furniture import is_closing, is_footnote
from notifier.reading.text.damage import without_doubt
from notifier.reading.text.heading import heading_share
from notifier.reading.text.leftovers import looks_like_row
from notifier.reading.text.lines import Role, TextLine, join_wrapped, place_of
from notifier.reading.text.outline import Surroundings
from notifier.specs.document import Clause
from notifier.specs.tables import HOURS

_FULL_LINE = 60
_SENTENCE_END = re.compile(r"[.:;!?][\"”“)\]]*$|…\]$")
_ITEM = re.compile(r"\(\d{1,2}[a-z]?\) |\(?[a-z]{1,2}\) |[-–•▪■§\uf0a7\uf0b7] ")
_CELL = re.compile(r"\d[\d.,:%–-]*\**|[A-Z][A-Z0-9]{2,4}\**")


@dataclass
class _ProseBlock:
    kind: Literal["paragraph", "footnote", "row"]
    context: Surroundings
    lines: list[TextLine]
    follows_text: bool
    """Nothing but page furniture stands between it and the block before."""

    @property
    def text(self) -> str:
        if self.kind == "row":
            return " | ".join(cell for line in self.lines for cell in _cells(line))
        return join_wrapped([line.words for line in self.lines])


def read_clauses(
    lines: list[TextLine], contexts: list[Surroundings], *, is_scanned: bool, marks_lost: bool
) -> list[Clause]:
    """The paragraphs, footnotes and rows in the lines that have no other role, without the signatures."""
    blocks = list(_without_closing(_blocks(lines, contexts)))
    clauses = []
    columns = None
    for block, following in zip(blocks, [*blocks[1:], None], strict=False):
        if block.kind != "row":
            columns = block.text if _heads_rows(block, following) else None
        text = without_doubt(block.text)
        if (block.kind != "row" and columns) or _is_crumb(text, is_scanned):
            continue
        heading = ": ".join(filter(None, (block.context.title, columns))) or None
        clauses.append(
            Clause(block.kind, block.context.section, heading, text, text, place_of(block.lines), marks_lost)
        )
    return clauses


def _cells(line: TextLine) -> list[str]:
    """Where only spaces part the cells, the codes and numbers at the end are one each."""
    if len(line.cells) > 1:
        return [cell for _, cell in line.cells]
    words = line.words.split()
    count = len(words) - len(list(takewhile(_is_cell, reversed(words))))
    return [" ".join(words[:count]), *words[count:]] if count else words


def _blocks(lines: list[TextLine], contexts: list[Surroundings]) -> list[_ProseBlock]:
    blocks: list[_ProseBlock] = []
    is_open = False
    for line, context in zip(lines, contexts, strict=True):
        if line.role is not Role.TEXT:
            is_open = is_open and line.role is Role.FURNITURE and not line.words.startswith("***")
        elif is_open and _continues(blocks[-1], line):
            _extend(blocks[-1], line)
        else:
            blocks.append(_ProseBlock(_kind(line, blocks[-1] if is_open else None), context, [line], is_open))
            is_open = True
    return blocks


def _extend(block: _ProseBlock, line: TextLine) -> None:
    block.lines.append(line)
    is_short_paragraph = block.kind == "paragraph" and len(block.lines) < 8
    if is_short_paragraph and _is_cell(line.words) and _is_cell_run(block, line):
        block.kind = "row"


def _kind(line: TextLine, before: _ProseBlock | None) -> Literal["paragraph", "footnote", "row"]:
    if is_footnote(line.words) or not line.words.strip("*"):
        return "footnote"
    if looks_like_row(line.words) and not is_closing(line.words):
        return "row"
    # In a bilingual edition the translation follows without a sign of its own.
    is_translation = before and before.kind == "footnote" and is_footnote(before.lines[0].words)
    return "footnote" if is_translation and not is_closing(line.words) else "paragraph"


def _continues(block: _ProseBlock, line: TextLine) -> bool:
    last, words = block.lines[-1].words, line.words
    if is_footnote(words) or is_closing(words):
        return False
    if not last.strip("*") or (_is_cell(words) and _is_cell_run(block, line)):
        return True
    if block.kind == "row":
        return not line.is_spaced and len(block.lines) < 4 and _is_rest_of_row(line, block)
    return _continues_prose(block, line)


def _continues_prose(block: _ProseBlock, line: TextLine) -> bool:
    last, words = block.lines[-1].words, line.words
    has_ended = _SENTENCE_END.search(last[-8:]) is not None
    is_full = len(last) >= max(_FULL_LINE, 0.8 * len(block.lines[0].words))
    wraps_in_sentence = is_full and not has_ended
    if looks_like_row(words):
        may_head_table = block.lines[-1].has_columns or _is_heading(last)
        if may_head_table or not wraps_in_sentence:
            return False
    if _ITEM.match(words) and (line.is_spaced or not wraps_in_sentence):
        return False
    reads_on = is_full or words[0].islower()
    if not line.is_spaced:
        return reads_on or not has_ended
    if has_ended:
        return False
    return reads_on or (_is_heading(last) and _is_heading(words))


def _is_cell(words: str) -> bool:
    return _CELL.fullmatch(words) is not None and not words.endswith(".")


def _is_cell_run(block: _ProseBlock, line: TextLine) -> bool:
    """With one cell to a line, a row is a short name and the codes and numbers after it."""
    last = block.lines[-1].words
    is_name_or_cell = len(last) < _FULL_LINE and not _SENTENCE_END.search(last)
    return is_name_or_cell and line.is_spaced and len(block.lines) < 20


def _is_rest_of_row(line: TextLine, row: _ProseBlock) -> bool:
    if row.context.table is HOURS and re.match(r"\d\d:", line.words):
        return True
    is_fragment = len(line.words) < 40 and not line.words.endswith(".")
    return is_fragment and row.lines[0].has_columns and not looks_like_row(line.words)


def _is_heading(words: str) -> bool:
    share = heading_share(words)
    return share is None or share >= 0.6


def _heads_rows(block: _ProseBlock, following: _ProseBlock | None) -> bool:
    if block.kind != "paragraph" or following is None or following.kind != "row":
        return False
    return not _SENTENCE_END.search(block.text[-8:]) and (heading_share(block.text) or 0) >= 0.6


def _without_closing(blocks: list[_ProseBlock]) -> Iterator[_ProseBlock]:
    """After the closing formula, short lines are place, date and signatures."""
    is_closed = False
    for block in blocks:
        is_closed = is_closing(block.lines[0].words) or (is_closed and _may_be_signature(block))
        if not is_closed:
            yield block


def _may_be_signature(block: _ProseBlock) -> bool:
    if block.kind == "row" or not block.follows_text:
        return False
    return all(len(line.words) < 90 for line in block.lines) and not _SENTENCE_END.search(block.text[-8:])


def _is_crumb(text: str, is_scanned: bool) -> bool:
    if is_scanned:
        return (
            not re.search(r"[^\W\d]{4}|\d[.,:]?\d", text)
            or re.fullmatch(r"(?:[KkRrxXEeH*]{3,} ?)+", text[:200]) is not None
        )
    return not any(map(str.isalnum, text))
