"""Word's margin balloons, which hold deleted text, comments and notes on formatting."""

import re
from dataclasses import dataclass
from itertools import pairwise

from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.deleted_in_margin import DELETION, REMARK
from notifier.reading.layout.lines import Line, box_of, lines_of, pitch
from notifier.reading.layout.redline import printed
from notifier.reading.layout.shapes import Box, Edges, Ink, Run
from notifier.reading.pdf.strokes import Leader

_LABEL = re.compile(rf"(?:({DELETION}):|(?:{REMARK})(?::|$| *(?:\.\.\.|…))) *")
_FIRST_WORD = re.compile(
    r"Delet|Format|Comment|Komment|Gelöscht|hat\b|Moved|\[\d|F\w+ld|Inserted|Merged|Split|Style"
)
_CUT_SHORT = re.compile(r" *(?:\.\.\.|…) *(?:\[(\d+)\])?$")
_NEAR = 60.0
"""Balloons that crowd each other are pushed this far from their text."""
_UNPLACED = "A balloon near this text holds a deletion, and where it was deleted is not shown."


@dataclass(slots=True)
class Deletion:
    """Text that is deleted and stands in the margin."""

    text: str
    box: Box
    baseline: float
    cut_short: bool = False
    number: str | None = None
    """Under it, the whole text is listed at the end of the document."""
    crowded: bool = False
    """The balloon above may have pushed it from the level of its text."""
    origin: tuple[float, float] | None = None
    """Where its leader line starts."""


def margin_of(runs: list[Run], width: float, height: float) -> float | None:
    """Where the column of balloons begins, if there is one. Only a header or footer reaches into it."""
    right = [run for run in runs if run.left > tol.BALLOON_SHARE * width]
    for run in sorted((run for run in right if _FIRST_WORD.match(run.text)), key=lambda run: run.left):
        margin = run.left - run.size
        line = [other for other in right if other.left >= run.left and abs(other.baseline - run.baseline) < 1]
        crossing = (other.baseline / height for other in runs if other.left < margin < other.right)
        in_body = any(tol.LOGO_SHARE < share < 1 - tol.MARGIN_SHARE for share in crossing)
        if _LABEL.match(printed(lines_of(line)[0])) and not in_body:
            return margin
    return None


def balloons_in(runs: list[Run]) -> list[list[Line]]:
    """The lines of each, among the runs in the margin."""
    balloons: list[list[Line]] = []
    for line in lines_of(runs):
        if _LABEL.match(printed(line)):
            balloons.append([line])
        elif balloons and pitch(balloons[-1][-1], line) < tol.BALLOON_PITCH_EM:
            balloons[-1].append(line)
    return balloons


def read_deletions(balloons: list[list[Line]], leaders: list[Leader]) -> list[Deletion]:
    deletions, above = [], None
    for lines in balloons:
        text, box = " ".join(map(printed, lines)), box_of(lines)
        if (
            (label := _LABEL.match(text))
            and label[1]
            and (words := " ".join(text[label.end() :].replace("¶", " ").split()))
        ):
            cut = _CUT_SHORT.search(words)
            deletion = Deletion(
                words[: cut.start()] if cut else words,
                box,
                lines[0][0].baseline,
                bool(cut),
                cut[1] if cut else None,
            )
            deletion.crowded = above is not None and box.top - above.bottom < lines[0][0].size
            deletion.origin = _origin(box, leaders)
            deletions.append(deletion)
        above = box
    return deletions


def _origin(box: Box, leaders: list[Leader]) -> tuple[float, float] | None:
    ending = [each for each in leaders if box.top - tol.TOUCH <= each.end[1] <= box.bottom + tol.TOUCH]
    nearest = min(ending, key=lambda each: abs(each.end[1] - (box.top + box.bottom) / 2), default=None)
    return nearest.start if nearest else None


def put_back(deletions: list[Deletion], runs: list[Run]) -> tuple[list[Run], list[Deletion]]:
    """The runs with the deleted text struck in its place, and the deletions whose place is not known."""
    lines, left_over = lines_of(runs), []
    for deletion in deletions:
        spot = None if deletion.cut_short or is_whole_row(deletion.text) else _spot(deletion, lines)
        if spot:
            _insert(deletion.text, *spot)
        else:
            left_over.append(deletion)
    lost = [each for each in left_over if not each.cut_short and not is_whole_row(each.text)]
    for line in lines:
        if any(abs(each.baseline - line[0].baseline) < _NEAR for each in lost):
            for run in _bare_insertions(line):
                run.doubt = _UNPLACED
    return [run for line in lines for run in line], left_over


def is_whole_row(text: str) -> bool:
    return re.search(r"\b[A-Z0-9]{2,5}(?:/\d)* (?:[A-Z]{2}\d\d\b|\d\d:\d\d).* \d", text) is not None


def _spot(deletion: Deletion, lines: list[Line]) -> tuple[Line, float] | None:
    """A leader runs just below its line. Without one, only a lone insertion beside the balloon will do."""
    if deletion.origin:
        x, y = deletion.origin
        near = [
            (abs(y - run.baseline - 0.2 * run.size), max(run.left - x, x - run.right), index)
            for index, line in enumerate(lines)
            for run in line
            if -0.3 * run.size < y - run.baseline < 0.7 * run.size
            and run.left - run.size / 2 < x < run.right + run.size / 2
        ]
        return (lines[min(near)[2]], x) if near else None
    level = [line for line in lines if abs(line[0].baseline - deletion.baseline) < 0.6 * line[0].size]
    if deletion.crowded or len(level) != 1 or len(inserted := _bare_insertions(level[0])) != 1:
        return None
    return level[0], inserted[0].left


def _bare_insertions(line: Line) -> list[Run]:
    """The first run of each inserted stretch that has nothing struck beside it."""
    touching = [(a, b) for a, b in pairwise(line) if b.left - a.right < tol.COLUMN_GAP_EM * b.size]
    settled = {id(b) for a, b in touching if a.ink in (Ink.INSERTED, Ink.DELETED)}
    settled |= {id(a) for a, b in touching if b.ink is Ink.DELETED}
    return [run for run in line if run.ink is Ink.INSERTED and id(run) not in settled]


def _insert(text: str, line: Line, x: float) -> None:
    """As a run without width, between the two characters nearest to `x`."""
    index = min(range(len(line)), key=lambda i: max(line[i].left - x, x - line[i].right))
    host = line[index]
    cut = sum((left + right) / 2 < x for left, right in zip(host.lefts, host.rights, strict=True))
    head, tail = host.text[:cut], host.text[cut:]
    before = [host.part(0, len(head.rstrip()))] if head else []
    after = [host.part(len(host.text) - len(tail.lstrip()), len(host.text))] if tail else []
    at = after[0].left if after and not tail.startswith(" ") else before[0].right
    neighbours = [*line[max(index - 1, 0) : index], *before, *after, *line[index + 1 : index + 2]]
    touched = [
        run for run in neighbours if min(abs(run.left - at), abs(run.right - at)) < tol.SPACE_EM * run.size
    ]
    # A balloon does not show the space that went with a whole word.
    if len(touched) == 1 and touched[0].ink is Ink.PLAIN and sum(map(str.isalpha, text)) > 2:
        text = f"{text} " if touched[0].left >= at - tol.SAME_LINE else f" {text}"
    ends = [at] * (host.order + cut + len(text))
    struck = Run(
        text, Edges(ends, ends, 0.0, 1), at, at, host.baseline, host.size, host.order + max(cut - 1, 0)
    )
    struck.ink, struck.tracked = Ink.DELETED, True
    line[index : index + 1] = [*before, struck, *after]
