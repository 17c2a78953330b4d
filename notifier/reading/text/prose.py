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
    if (
        block.kind == "paragraph"
        and _is_cell(line.words)
        and len(block.lines) < 8
        and _is_cell_run(block, line)
    ):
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
    has_ended = _SENTENCE_END.search(last[-8:]) is not None
    is_full = len(last) >= max(_FULL_LINE, 0.8 * len(block.lines[0].words))
    if looks_like_row(words) and (
        has_ended or not is_full or block.lines[-1].has_columns or _is_heading(last)
    ):
        return False
    if _ITEM.match(words) and (has_ended or line.is_spaced or not is_full):
        return False
    if line.is_spaced:
        return not has_ended and (is_full or words[0].islower() or (_is_heading(last) and _is_heading(words)))
    return not has_ended or is_full or words[0].islower()


def _is_cell(words: str) -> bool:
    return _CELL.fullmatch(words) is not None and not words.endswith(".")


def _is_cell_run(block: _ProseBlock, line: TextLine) -> bool:
    """With one cell to a line, a row is a short name and the codes and numbers after it."""
    last = block.lines[-1].words
    return (
        len(block.lines) < 20 and len(last) < _FULL_LINE and not _SENTENCE_END.search(last) and line.is_spaced
    )


def _is_rest_of_row(line: TextLine, row: _ProseBlock) -> bool:
    if row.context.table is HOURS and re.match(r"\d\d:", line.words):
        return True
    return (
        row.lines[0].has_columns
        and len(line.words) < 40
        and not looks_like_row(line.words)
        and not line.words.endswith(".")
    )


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
        first = block.lines[0].words
        is_signature = (
            block.follows_text and all(len(line.words) < 90 for line in block.lines) and block.kind != "row"
        )
        is_closed = is_closing(first) or (
            is_closed and is_signature and not _SENTENCE_END.search(block.text[-8:])
        )
        if not is_closed:
            yield block


def _is_crumb(text: str, is_scanned: bool) -> bool:
    if is_scanned:
        return (
            not re.search(r"[^\W\d]{4}|\d[.,:]?\d", text)
            or re.fullmatch(r"(?:[KkRrxXEeH*]{3,} ?)+", text[:200]) is not None
        )
    return not any(map(str.isalnum, text))
