"""Table rows that no vertical borders set off.

Producers write a table cell by cell and row by row. So the order of the text tells where a cell and a row
end, however the cells are aligned and however their lines interleave.
"""

import re
from dataclasses import dataclass
from itertools import pairwise
from operator import attrgetter
from statistics import median

from notifier.reading.furniture import is_ellipsis, is_footnote
from notifier.reading.headings import identify, names_a_column
from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.blocks import Cell, Sheet, TableRow, looks_like_value
from notifier.reading.layout.lines import Line, box_of, first_word_width, is_level, pitch
from notifier.reading.layout.redline import printed
from notifier.reading.layout.shapes import Box, Rule, Run, around
from notifier.reading.sections import read_section

_LABEL = re.compile(r"\(?\w{1,3}[.)]|\d+(?:\.\d+)+\.?|[•–-]")
_FEWEST_CELLS = 3
_ROW_GAP_EM = 2.5


@dataclass(slots=True)
class _Stack:
    """Lines above one another: a cell, or a paragraph."""

    lines: list[Line]
    box: Box

    @classmethod
    def of(cls, lines: list[Line]) -> "_Stack":
        return cls(lines, box_of(lines))

    @property
    def text(self) -> str:
        return " ".join(map(printed, self.lines))

    def add(self, line: Line) -> None:
        self.lines.append(line)
        self.box = around((self.box, box_of([line])))


_Strip = list[_Stack]
"""Stacks beside one another: perhaps a row."""


def borderless_rows(
    runs: list[Run], horizontals: list[Rule], verticals: list[Rule], sheet: Sheet
) -> tuple[list[TableRow], list[Run]]:
    """The rows among these runs, and the runs that are left."""
    if not runs:
        return [], []
    tabular: list[_Strip] = []
    rest: list[Run] = []
    for strip in _side_by_side(_strips(_chunks(runs, verticals), horizontals)):
        if tabular and _wraps(tabular[-1], strip, horizontals):
            for stack in strip:
                above = max(tabular[-1], key=lambda other: other.box.overlap(stack.box))
                for line in stack.lines:
                    above.add(line)
        elif _is_row(strip) or (tabular and _lines_up(tabular[-1], strip)):
            tabular.append(strip)
        else:
            rest += [run for stack in strip for line in stack.lines for run in line]
    rows: list[TableRow] = []
    for strip in tabular:
        box = around(stack.box for stack in strip)
        opens = not rows or box.top - rows[-1].box.bottom > _ROW_GAP_EM * strip[0].lines[0][0].size
        rows.append(TableRow(sheet, box, [Cell.of(stack.box, stack.lines) for stack in strip], False, opens))
    return rows, rest


def _chunks(runs: list[Run], verticals: list[Rule]) -> list[Line]:
    """Pieces of lines without a gap that could part two cells, in the order they were written."""
    chunks: list[Line] = []
    widest_space = _widest_space(runs)
    for run in sorted(runs, key=attrgetter("order")):
        last = chunks[-1][-1] if chunks else None
        if last and is_level(last, run) and -run.size < run.left - last.right <= widest_space * run.size:
            walls = (rule for rule in verticals if last.right < rule.at < run.left)
            if not any(wall.spans(run.baseline) for wall in walls):
                chunks[-1].append(run)
                continue
        chunks.append([run])
    return chunks


def _widest_space(runs: list[Run]) -> float:
    """In a typewriter font, a space is as wide as any letter."""
    widths = sorted((b - a) / run.size for run in runs for a, b in zip(run.lefts, run.rights, strict=True))
    narrow, wide = widths[len(widths) // 20], widths[len(widths) * 3 // 4]
    return max(tol.COLUMN_GAP_EM, 1.3 * wide if narrow > 0.85 * wide else 0.0)


def _strips(chunks: list[Line], horizontals: list[Rule]) -> list[_Strip]:
    strips: list[_Strip] = []
    for chunk in chunks:
        stack = _Stack.of([chunk])
        strip = strips[-1] if strips else []
        if strip and _is_below(strip[-1], stack, horizontals) and not _reaches_back(strip, stack):
            strip[-1].add(chunk)
        elif strip and _is_beside(strip, stack):
            strip.append(stack)
        elif len(strip) == 1 and (cell := _peel(strip[0], stack)):
            strips.append([cell, stack])
        else:
            strips.append([stack])
    return strips


def _is_below(upper: _Stack, lower: _Stack, horizontals: list[Rule]) -> bool:
    last, first = upper.lines[-1], lower.lines[0]
    if upper.box.overlap(lower.box) <= 0 or not 0.5 < pitch(last, first) <= tol.CELL_PITCH_EM:
        return False
    if abs(last[-1].size - first[-1].size) > 0.1 * first[-1].size:
        return False
    middle = (lower.box.left + lower.box.right) / 2
    if any(last[0].baseline < rule.at < first[0].baseline and rule.spans(middle) for rule in horizontals):
        return False
    return not any(is_ellipsis(printed(line)) for line in (last, first))


def _reaches_back(strip: _Strip, stack: _Stack) -> bool:
    return len(strip) > 1 and stack.box.left < strip[-2].box.right


def _is_beside(strip: _Strip, stack: _Stack) -> bool:
    box = around(other.box for other in strip)
    # The first line of a tall cell, centred or at the bottom, lies above all of its short neighbours.
    return (
        stack.box.left >= box.right
        and box.top - 12 * (stack.box.bottom - stack.box.top) < stack.box.top < box.bottom
    )


def _peel(stack: _Stack, right: _Stack) -> _Stack | None:
    """Takes a row's first cell off the paragraph that stands close above it."""
    wide = [i for i, line in enumerate(stack.lines) if line[-1].right > right.box.left]
    if not wide or wide[-1] == len(stack.lines) - 1:
        return None
    cell = _Stack.of(stack.lines[wide[-1] + 1 :])
    if not _is_beside([cell], right):
        return None
    stack.lines = stack.lines[: wide[-1] + 1]
    stack.box = box_of(stack.lines)
    return cell


def _side_by_side(strips: list[_Strip]) -> list[_Strip]:
    """From top to bottom, with the parts of a row that were written apart put together."""
    joined: list[_Strip] = []
    for strip in sorted(strips, key=lambda strip: min(stack.box.top for stack in strip)):
        last = joined[-1] if joined else []
        level = last and is_level(last[0].lines[0][0], strip[0].lines[0][0])
        if level and all(a.box.overlap(b.box) < 0 for a in last for b in strip):
            joined[-1] = sorted(last + strip, key=attrgetter("box.left"))
        else:
            joined.append(strip)
    return joined


def _is_row(strip: _Strip) -> bool:
    if len(strip) < _FEWEST_CELLS:
        return False
    texts = [stack.text for stack in strip]
    if _is_numbered_prose(texts):
        return False
    gaps = [right.box.left - left.box.right for left, right in pairwise(strip)]
    if median(gaps[1:]) >= tol.WIDE_GAP_EM * strip[0].lines[0][0].size:
        return True
    values = sum(map(looks_like_value, texts))
    is_mostly_values = values >= _FEWEST_CELLS and 2 * values > len(texts)
    if is_mostly_values:
        return True
    return any(map(names_a_column, texts)) and identify(texts) is not None


def _is_numbered_prose(texts: list[str]) -> bool:
    """A numbered paragraph in two languages, side by side."""
    words = [text for text in texts if not _LABEL.fullmatch(text)]
    if len(texts) > 4 or len(words) != 2 or texts[-2] in words:
        return False
    return texts[0] == texts[-2] or all(len(text.split()) > 5 for text in words)


def _lines_up(row: _Strip, strip: _Strip) -> bool:
    """A row with few cells, or narrow gaps, directly under one that is certain."""
    gap = min(stack.box.top for stack in strip) - max(stack.box.bottom for stack in row)
    if len(strip) < 2 or gap > _ROW_GAP_EM * strip[0].lines[0][0].size or _is_prose(strip):
        return False
    return all(sum(stack.box.overlap(above.box) > 0 for above in row) == 1 for stack in strip)


def _wraps(row: _Strip, strip: _Strip, horizontals: list[Rule]) -> bool:
    """The further lines of a row's cells, where a table was written line by line."""
    if 2 * len(strip) > len(row) or _is_prose(strip):
        return False
    for stack in strip:
        above = [i for i, other in enumerate(row) if other.box.overlap(stack.box) > 0]
        if len(above) != 1 or not _is_below(row[above[0]], stack, horizontals):
            return False
        limit = row[above[0] + 1].box.left - 2 * tol.CELL_PADDING if above[0] + 1 < len(row) else 0.0
        if row[above[0]].lines[-1][-1].right + first_word_width(stack.lines[0]) < limit:
            return False
    return True


def _is_prose(strip: _Strip) -> bool:
    text = " ".join(stack.text for stack in strip)
    return is_footnote(text) or read_section(text) is not None
