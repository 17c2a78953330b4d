"""Text with one cell to a line, as plain `pdftotext` writes it.

That program gives neighbouring rows column by column, and moves names and parts of the heading elsewhere.
"""

import re
from dataclasses import replace
from itertools import groupby, pairwise

from notifier.reading.text.heading import heading_share
from notifier.reading.text.lines import Role, TextLine
from notifier.reading.text.naming import may_be_name
from notifier.reading.text.rows import FoundRow
from notifier.reading.text.tokens import is_stray_number

_GROUP = re.compile(r"[A-Z]{2}\d\d[A-Z\d]{0,4}")
_PERIOD = re.compile(r"\d\d:\d\d ?[-–] ?\d\d:[\d:]+")
_CELL = re.compile(r"[A-Z\d][A-Z\d.,:/*–-]*(?: ?\(.*)?")
_MOST_COLUMNS = 10


def is_stacked(lines: list[TextLine]) -> bool:
    """Whether most group IDs and periods stand alone on their lines."""
    alone = sum(map(_is_anchor, lines))
    return alone > sum(
        not _is_anchor(line) and re.search(r" [A-Z]{2}\d\d ", line.words) is not None for line in lines
    ) and any(_is_anchor(line) and line.is_spaced for line in lines)


def restack(lines: list[TextLine]) -> list[TextLine]:
    """The same lines, with each heading in one piece and each row's cells one after the other."""
    blocks = _blocks(_reunite_headings(lines))
    ordered: list[list[TextLine]] = []
    at = 0
    while at < len(blocks):
        height = len(blocks[at])
        is_anchor_column = height > 1 and all(map(_is_anchor, blocks[at]))
        if not (is_anchor_column and ordered and _are_cells(ordered[-1], height)):
            ordered.append(blocks[at])
            at += 1
            continue
        columns = [ordered.pop()]
        while at < len(blocks) and len(columns) < _MOST_COLUMNS and _are_cells(blocks[at], height):
            if len(columns) > 2 and at + 1 < len(blocks) and _starts_row(blocks[at], blocks[at + 1]):
                break
            columns.append(blocks[at])
            at += 1
        if ordered and len(ordered[-1]) == height and all(may_be_name(line, False) for line in ordered[-1]):
            columns.insert(0, ordered.pop())
        ordered += [[replace(line, is_spaced=True)] for row in zip(*columns, strict=True) for line in row]
    return [line for block in ordered for line in block]


def name_stacked_rows(lines: list[TextLine], rows: list[FoundRow]) -> None:
    """Gives each row its name, which stands right before it.

    Names that were moved away are still in the order of their rows.
    """
    parts, count = [], 0
    for above, line in pairwise([*lines[:1], *lines]):
        count += line.role is Role.TITLE or line.page != above.page
        parts.append(count)
    loose = {
        part: [at for at in indexes if may_be_name(lines[at], False)]
        for part, indexes in groupby(range(len(lines)), parts.__getitem__)
    }
    for part, group in groupby(rows, lambda row: parts[row.first]):
        nameless = [row for row in group if not any(row.name) and "name" not in row.reading.values]
        for row, indexes in zip(nameless, _share(lines, nameless, loose[part]), strict=True):
            row.name, row.name_lines = [lines[at].words for at in indexes], indexes
            for at in indexes:
                lines[at].role = Role.ROW


def _share(lines: list[TextLine], rows: list[FoundRow], loose: list[int]) -> list[list[int]]:
    """For each row the lines of its name; none where that cannot be told."""
    names: list[list[int]] = []
    for at in loose:
        if names and names[-1][-1] == at - 1 and not lines[at].is_spaced:
            names[-1].append(at)
        else:
            names.append([at])
    # A stack of codes is the IDs of rows that could not be put together.
    names = [
        name
        for name in names
        if len(name) < 2 or any(not lines[at].words.isalnum() or not lines[at].words.isupper() for at in name)
    ]
    ending_at = {name[-1] + 1: name for name in names}
    adjacent = [ending_at.get(row.first, []) for row in rows]
    if all(adjacent):
        return adjacent
    # The first row may follow the names of them all.
    for kept in (adjacent, [[], *adjacent[1:]]):
        taken = {at for name in kept for at in name}
        spare = [name for name in names if name[0] not in taken]
        for pool in (spare, [[at] for name in spare for at in name]):
            if len(pool) == kept.count([]):
                rest = iter(pool)
                return [name or next(rest) for name in kept]
    return [[] if len(adjacent[0]) > 1 else adjacent[0], *adjacent[1:]]


def _is_anchor(line: TextLine) -> bool:
    return bool(_GROUP.fullmatch(line.words) or _PERIOD.fullmatch(line.words))


def _are_cells(block: list[TextLine], height: int) -> bool:
    return len(block) == height and all(_CELL.fullmatch(line.words) for line in block)


def _starts_row(block: list[TextLine], following: list[TextLine]) -> bool:
    return _is_anchor(following[0]) and any(map(str.isalpha, block[0].words))


def _blocks(lines: list[TextLine]) -> list[list[TextLine]]:
    blocks: list[list[TextLine]] = []
    for line in lines:
        follows_text = blocks and blocks[-1][-1].role is Role.TEXT
        if line.is_spaced or line.role is not Role.TEXT or not follows_text:
            blocks.append([])
        blocks[-1].append(line)
    return blocks


def _reunite_headings(lines: list[TextLine]) -> list[TextLine]:
    """A column's heading can come only just before that column's first number, in the middle of a row."""
    ordered: list[list[TextLine]] = []
    heading: list[TextLine] | None = None
    for block in _blocks(lines):
        words = [line for line in block if not is_stray_number(line.words)]
        is_heading = (heading_share(" ".join(line.words for line in words)) or 0) > 0.8
        is_late = is_heading and len(words) < len(block) and block[: len(words)] == words
        if is_late and heading is not None and heading[-1].page == block[0].page:
            heading += words
            ordered.append([replace(block[len(words)], is_spaced=True), *block[len(words) + 1 :]])
        else:
            ordered.append(block)
            heading = block if is_heading and len(words) == len(block) else heading
    return [line for block in ordered for line in block]
