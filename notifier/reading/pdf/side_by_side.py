"""Prose in two columns, as where German and English stand side by side without borders."""

from collections import Counter
from itertools import groupby, pairwise

from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.blocks import Paragraph, Sheet
from notifier.reading.layout.lines import Line, lines_of
from notifier.reading.layout.paragraphs import paragraphs_of
from notifier.reading.layout.redline import printed

_FEWEST_WORDS = 4
"""On both sides of one line. A label and its text, or a signature, have fewer."""


def paragraphs_in_columns(lines: list[Line], sheet: Sheet) -> list[Paragraph]:
    gutter = _gutter(lines, sheet.frame.size[0])
    if gutter is None:
        return paragraphs_of(lines, sheet)
    paragraphs = []
    for crossed, group in groupby(lines, lambda line: _crosses(line, gutter)):
        runs = [run for line in group for run in line]
        left, right = [run for run in runs if run.left < gutter], [run for run in runs if run.left >= gutter]
        if crossed or not right:
            paragraphs += paragraphs_of(lines_of(runs), sheet)
        else:
            edge = max([gutter - tol.WIDEST_GUTTER, *(run.right for run in left)])
            paragraphs += paragraphs_of(lines_of(left), sheet, edge)
            paragraphs += paragraphs_of(lines_of(right), sheet)
    return paragraphs


def _gutter(lines: list[Line], width: float) -> float | None:
    """Just before the place, about the middle of the page, at which several lines start again."""
    starts: Counter[int] = Counter()
    wordy = set()
    for line in lines:
        for index, (left, right) in enumerate(pairwise(line), 1):
            if right.left - left.right > tol.TAB_EM * right.size and 0.35 < right.left / width < 0.65:
                starts[round(right.left)] += 1
                if all(len(printed(side).split()) >= _FEWEST_WORDS for side in (line[:index], line[index:])):
                    wordy.add(round(right.left))
    start = max(wordy, key=starts.__getitem__, default=None)
    return None if start is None or starts[start] < 2 else start - tol.TOUCH


def _crosses(line: Line, gutter: float) -> bool:
    reach = [run for run in line if run.left < gutter]
    return bool(reach) and reach[-1].right > gutter - tol.SPACE_EM * reach[-1].size
