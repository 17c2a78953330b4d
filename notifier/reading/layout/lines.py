"""Runs gathered into lines."""

from collections.abc import Iterable
from operator import attrgetter

from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.shapes import Box, Run, around

Line = list[Run]
"""Runs on one baseline, from left to right."""

_BASELINE, _LEFT = attrgetter("baseline"), attrgetter("left")


def lines_of(runs: list[Run]) -> list[Line]:
    lines: list[Line] = []
    for run in sorted(runs, key=_BASELINE):
        if lines and is_level(lines[-1][0], run):
            lines[-1].append(run)
        else:
            lines.append([run])
    for line in lines:
        line.sort(key=_LEFT)
    return lines


def is_level(run: Run, other: Run) -> bool:
    return abs(run.baseline - other.baseline) <= tol.BASELINE_EM * max(run.size, other.size)


def chunks_of(line: Line, gap_em: float) -> list[Line]:
    """The line, cut at every gap wider than that."""
    chunks = [[line[0]]]
    for run in line[1:]:
        if run.left - chunks[-1][-1].right > gap_em * run.size:
            chunks.append([])
        chunks[-1].append(run)
    return chunks


def box_of(lines: Iterable[Line]) -> Box:
    return around(run.box for line in lines for run in line)


def pitch(upper: Line, lower: Line) -> float:
    """The distance between two baselines, as a share of the font size."""
    return (lower[0].baseline - upper[0].baseline) / max(upper[-1].size, lower[-1].size)


def first_word_width(line: Line) -> float:
    """The width of the line up to its first space.

    Old and new text touch, so one word can be several runs.
    """
    right = line[0].left
    for run in line:
        if run.left - right > tol.SPACE_EM * run.size:
            break
        if (space := run.text.find(" ")) >= 0:
            return run.lefts[space] - line[0].left
        right = run.right
    return right - line[0].left
