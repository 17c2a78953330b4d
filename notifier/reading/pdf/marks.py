"""Which horizontal rules strike or underline text, and which characters they mark."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from itertools import groupby, pairwise
from operator import attrgetter

from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.shapes import Box, Colour, Ink, Rule, Run, is_pale
from notifier.reading.pdf.strokes import same_extent

_ADDRESS = re.compile(r"(?:https?://|www\.)\S+|\S+@\S+\.\w+")
_REFERENCE = re.compile(
    r"(?:Section|Subsection|Number|Chapter|Annex|Appendix|Table|Figure|Ziffer|Anhang) [\dA-Z]+\b"
)
_LINK_COLOURS = {(5, 99, 193), (70, 120, 134), (17, 85, 204)}
"""Word and Google Docs give these to hyperlinks, and never to authors."""
_BLUES = {(0, 0, 255), (0, 0, 128)}


@dataclass(slots=True)
class _Stroke:
    """The stretch of a run's line that one mark covers."""

    start: float
    end: float
    ink: Ink


def apply_marks(
    runs: list[Run],
    horizontals: list[Rule],
    verticals: list[Rule],
    annotated: list[tuple[Box, Ink]],
    colour_at: Callable[[int], Colour],
) -> tuple[list[Run], list[Rule], list[Rule]]:
    """The runs, cut where their mark changes; the horizontal rules that are no marks; and those of them that
    touch text without being plainly borders.
    """
    lines = _Lines(runs, colour_at)
    strokes: dict[int, list[_Stroke]] = defaultdict(list)
    links = [box for box, ink in annotated if ink is Ink.LINK]
    judged = [(rule, *_judge(rule, lines, horizontals, verticals)) for rule in horizontals]
    authors = {rule.colour for rule, ink, marked in judged if _shows_author(rule, ink, marked, links)}
    for rule, ink, marked in judged:
        for run in marked:
            run.tracked |= _is_tracked(rule, [run])
            strokes[run.order].append(_Stroke(rule.start, rule.end, ink))
            # A hyperlink in the colour of the page's tracked changes is one of them.
            if ink is Ink.INSERTED and rule.colour not in authors:
                strokes[run.order] += _links(rule, run, links)
    for box, ink in annotated:
        if ink is not Ink.LINK:
            for run in lines.within(box):
                strokes[run.order].append(_Stroke(box.left, box.right, ink))
    if strokes:
        runs = [part for run in runs for part in _cut(run, strokes.get(run.order))]
    others = [(rule, ink) for rule, ink, marked in judged if not marked]
    return runs, [rule for rule, _ in others], [rule for rule, ink in others if ink is not Ink.PLAIN]


class _Lines:
    """Finds the runs at some height."""

    def __init__(self, runs: list[Run], colour_at: Callable[[int], Colour]) -> None:
        self.colour_at = colour_at
        self._runs = sorted(runs, key=attrgetter("baseline"))
        self._baselines = [run.baseline for run in self._runs]
        self._largest = max(run.size for run in runs)

    def near(self, y: float) -> list[Run]:
        first = bisect_left(self._baselines, y + tol.UNDERLINE_EM[0] * self._largest)
        return self._runs[first : bisect_right(self._baselines, y + self._largest)]

    def within(self, box: Box) -> list[Run]:
        first = bisect_left(self._baselines, box.top)
        below = self._runs[first : bisect_right(self._baselines, box.bottom + self._largest)]
        return [run for run in below if box.top <= run.baseline - 0.3 * run.size <= box.bottom]


def _judge(
    rule: Rule, lines: _Lines, horizontals: list[Rule], verticals: list[Rule]
) -> tuple[Ink, list[Run]]:
    """What the rule says of which runs. A border says nothing of any; a rule in doubt marks none."""
    struck, underlined, touched = [], [], False
    for run in lines.near(rule.at):
        height = (run.baseline - rule.at) / run.size
        if height < tol.UNDERLINE_EM[0] or (height > tol.STRIKE_EM[1] and not run.lift):
            continue
        if rule.end <= run.left or rule.start >= run.right:
            continue
        run.colour = lines.colour_at(run.order)
        if not _can_mark(rule, run):
            touched = True
            continue
        if run.lift and rule.end - rule.start < run.right - run.left + run.size / 2 and height > 0:
            # A rule for the superscript alone is drawn from the raised baseline.
            height -= run.lift / run.size
        if tol.UNDERLINE_EM[0] <= height < tol.UNDERLINE_EM[1]:
            underlined.append(run)
        elif tol.STRIKE_EM[0] <= height <= tol.STRIKE_EM[1]:
            struck.append(run)
    if struck and not _is_border_through_text(rule, struck, verticals):
        return Ink.DELETED, struck
    if underlined and _is_underline(rule, underlined, horizontals, verticals):
        return Ink.INSERTED, underlined
    return Ink.DELETED if struck or touched else Ink.PLAIN, []


def _can_mark(rule: Rule, run: Run) -> bool:
    if rule.thickness > tol.THICKEST_MARK_EM * run.size:
        return False
    # Slivers of cell shading are as thin as marks.
    if is_pale(rule.colour) and rule.colour != run.colour:
        return False
    # One dash of a dashed border is shorter than a character.
    return any(
        min(right, rule.end) - max(left, rule.start) >= 0.6 * (right - left) > 0
        for left, right in zip(run.lefts, run.rights, strict=True)
    )


def _is_border_through_text(rule: Rule, runs: list[Run], verticals: list[Rule]) -> bool:
    """The border of one cell is level with the text of a taller neighbour, or text overflows its row."""
    ends = [v for v in verticals if rule.spans(v.at, tol.TOUCH) and _ends_at(v, rule.at)]
    return len(ends) > 1 and _overhang(rule, runs) > tol.OVERHANG_EM * runs[0].size


def _ends_at(vertical: Rule, y: float) -> bool:
    return min(abs(vertical.start - y), abs(vertical.end - y)) < tol.PIECE_GAP


def _is_underline(rule: Rule, runs: list[Run], horizontals: list[Rule], verticals: list[Rule]) -> bool:
    """A mark ends with its text. A border meets other borders, or is repeated from row to row."""
    ordered = sorted(runs, key=attrgetter("left"))
    gaps = sum(right.left - left.right > tol.TAB_EM * left.size for left, right in pairwise(ordered))
    beside = [vertical.at for vertical in verticals if vertical.spans(rule.at, tol.PIECE_GAP)]
    ends = ((rule.start, ordered[0].left), (rule.end, ordered[-1].right))
    free = [end for end, text_end in ends if abs(end - text_end) > tol.EXACT_FIT]
    meets = sum(any(abs(x - end) <= tol.TOUCH for x in beside) for end in free)
    overhang = _overhang(rule, runs)
    if _is_tracked(rule, runs):
        stands_free = not meets or (meets == 1 and not _has_twin(rule, horizontals))
        if stands_free:
            return True
    if _is_foot_of_frame(rule, runs[0].size, verticals):
        return False
    if overhang <= tol.EXACT_FIT:
        return gaps < 2 or not _has_twin(rule, horizontals)
    trailing_space = (
        ordered[-1].ends_word and rule.start not in free and overhang <= tol.TAB_EM * runs[0].size
    )
    if trailing_space or overhang <= tol.OVERHANG_EM * runs[0].size:
        return not ((meets == 2 or gaps > 1) and _has_twin(rule, horizontals))
    # A paragraph's border inside a cell stops at the cell's padding.
    if meets or any(0 < x - rule.end <= tol.CELL_PADDING for x in beside):
        return False
    # What is left passes its text by tabs or trailing spaces.
    covered = sum(min(run.right, rule.end) - max(run.left, rule.start) for run in runs)
    return gaps < 2 and 2 * covered > rule.end - rule.start and not _has_twin(rule, horizontals)


def _is_foot_of_frame(rule: Rule, size: float, verticals: list[Rule]) -> bool:
    """Of a frame that is drawn around a word."""
    sides = [
        v.at
        for v in verticals
        if abs(v.end - rule.at) < tol.PIECE_GAP and v.end - v.start < tol.LINE_PITCH_EM * size
    ]
    return all(any(abs(x - end) < tol.PIECE_GAP for x in sides) for end in (rule.start, rule.end))


def _overhang(rule: Rule, runs: list[Run]) -> float:
    return max(min(run.left for run in runs) - rule.start, rule.end - max(run.right for run in runs))


def _has_twin(rule: Rule, horizontals: list[Rule]) -> bool:
    return any(
        same_extent(rule, other, tol.PIECE_GAP) and abs(other.at - rule.at) > tol.TOUCH
        for other in horizontals
    )


def _is_tracked(rule: Rule, runs: list[Run]) -> bool:
    """Tracked changes give the text and its mark one colour."""
    return max(rule.colour) - min(rule.colour) > 40 and all(run.colour == rule.colour for run in runs)


def _shows_author(rule: Rule, ink: Ink, runs: list[Run], links: list[Box]) -> bool:
    if not runs or _is_blue(rule.colour) or not _is_tracked(rule, runs):
        return False
    return ink is Ink.DELETED or not any(_links(rule, run, links) for run in runs)


def _underlines_link(rule: Rule, run: Run, link: Box) -> bool:
    """Whether the link is on the run's line, and the rule is blue or as long as the link."""
    if not link.top <= run.baseline - 0.3 * run.size <= link.bottom:
        return False
    slack = 0.7 * run.size
    return _is_blue(rule.colour) or (rule.start <= link.left + slack and rule.end >= link.right - slack)


def _links(rule: Rule, run: Run, links: list[Box]) -> list[_Stroke]:
    """The parts of an underline that are hyperlinks. An edit inside a link underlines only part of it."""
    strokes = [
        _Stroke(link.left, link.right, Ink.LINK) for link in links if _underlines_link(rule, run, link)
    ]
    # Printing to PDF drops the annotation and leaves a blue address or cross-reference.
    is_reference = rule.colour in _LINK_COLOURS or (rule.colour in _BLUES and _REFERENCE.match(run.text))
    if is_reference or (_is_blue(rule.colour) and _ADDRESS.fullmatch(run.text)):
        strokes.append(_Stroke(run.left, run.right, Ink.LINK))
    return strokes


def _is_blue(colour: Colour) -> bool:
    red, green, blue = colour
    return blue > red + 80 and blue > green


def _cut(run: Run, strokes: list[_Stroke] | None) -> list[Run]:
    if not strokes:
        return [run]
    inks = [_ink_at((left + right) / 2, strokes) for left, right in zip(run.lefts, run.rights, strict=True)]
    parts, start = [], 0
    for ink, alike in groupby(inks):
        end = start + len(list(alike))
        part = run.part(start, end)
        part.ink, part.tracked = ink, run.tracked and ink is not Ink.PLAIN
        if ink is not Ink.PLAIN:
            part.marks_space_before = _ink_at(part.left - tol.SPACE_EM * run.size, strokes) is ink
            part.marks_space_after = _ink_at(part.right + tol.SPACE_EM * run.size, strokes) is ink
        parts.append(part)
        start = end
    return parts


def _ink_at(x: float, strokes: list[_Stroke]) -> Ink:
    inks = {stroke.ink for stroke in strokes if stroke.start <= x <= stroke.end}
    if Ink.INSERTED not in inks:
        return Ink.DELETED if Ink.DELETED in inks else Ink.PLAIN
    if Ink.DELETED in inks:
        return Ink.DELETED if Ink.LINK in inks else Ink.BOTH
    return Ink.LINK if Ink.LINK in inks else Ink.INSERTED
