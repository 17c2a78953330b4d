"""Thin rectangles as whole horizontal and vertical lines. Word draws each line in many pieces."""

from collections.abc import Iterator
from operator import attrgetter
from typing import NamedTuple

from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.shapes import Box, Colour, Frame, Rule
from notifier.reading.pdf.drawings import Rectangle
from notifier.reading.pdf.text_objects import Point


class Leader(NamedTuple):
    """A line from a place in the text to a balloon."""

    start: Point
    end: Point


def whole_rules(pieces: list[tuple[Rectangle, Colour]], frame: Frame) -> tuple[list[Rule], list[Rule]]:
    """The horizontal rules from top to bottom, and the vertical ones from left to right."""
    across: dict[Colour, list[Rule]] = {}
    down: list[Rule] = []
    for rectangle, colour in pieces:
        left, top, right, bottom = frame.place(*rectangle)
        if right - left > bottom - top:
            across.setdefault(colour, []).append(Rule((top + bottom) / 2, left, right, bottom - top, colour))
        else:
            down.append(Rule((left + right) / 2, top, bottom, right - left, colour))
    horizontals = [rule for alike in across.values() for rule in _chains(alike)]
    verticals = [
        rule for rule in join(down, tol.TOUCH, tol.TOUCH) if rule.end - rule.start > tol.THICKEST_RULE
    ]
    return sorted(horizontals, key=attrgetter("at")), verticals


def without_pointers(
    horizontals: list[Rule], slants: list[tuple[Point, Point]], heads: list[Box], margin: float | None
) -> tuple[list[Rule], list[Leader]]:
    """The rules that are no arrows and lead to no balloon, and the lines that do lead to one.

    Such a line bends at an end, has an arrowhead there, or runs on into the margin.
    """
    bends = [(near, far) for ends in slants for near, far in (ends, ends[::-1])]
    kept, leaders = [], []
    for rule in horizontals:
        onward = [far for near, far in bends if _is_at(near, rule.end, rule) and _leads_away(near, far)]
        backward = [far for near, far in bends if _is_at(near, rule.start, rule) and _leads_away(far, near)]
        end = max(onward, default=(rule.end, rule.at))
        if margin is not None and end[0] > margin - tol.CELL_PADDING:
            if rule.start < margin - 2 * tol.CELL_PADDING:
                leaders.append(Leader((rule.start, rule.at), end))
        elif not (onward or backward or _has_head(rule, heads, bends)):
            kept.append(rule)
    return kept, leaders


def _is_at(point: Point, x: float, rule: Rule) -> bool:
    return abs(point[0] - x) <= tol.PIECE_GAP and abs(point[1] - rule.at) <= tol.PIECE_GAP


def _leads_away(left: Point, right: Point) -> bool:
    """Unlike a rounded corner, or the diagonal of a cell."""
    return right[0] - left[0] > 2 * tol.TOUCH


def _has_head(rule: Rule, heads: list[Box], bends: list[tuple[Point, Point]]) -> bool:
    for x in (rule.start, rule.end):
        barbs = {
            far[1] > rule.at
            for near, far in bends
            if _is_at(near, x, rule) and tol.TOUCH < abs(far[0] - x) < tol.CELL_PADDING
        }
        level = (head for head in heads if abs((head.top + head.bottom) / 2 - rule.at) < tol.SAME_LINE * 2)
        if len(barbs) == 2 or any(
            head.left - tol.PIECE_GAP <= x <= head.right + tol.PIECE_GAP for head in level
        ):
            return True
    return False


def join(rules: list[Rule], apart: float, gap: float) -> list[Rule]:
    """Rules at most `apart` from one line, and with at most `gap` between their ends, become one."""
    joined: list[Rule] = []
    for aligned in _aligned(rules, apart):
        last = None
        for rule in sorted(aligned, key=attrgetter("start")):
            if last and rule.start <= last.end + gap:
                last.end = max(last.end, rule.end)
            else:
                last = Rule(rule.at, rule.start, rule.end, rule.thickness, rule.colour)
                joined.append(last)
    return sorted(joined, key=attrgetter("at"))


def same_extent(rule: Rule, other: Rule, slack: float) -> bool:
    return abs(rule.start - other.start) + abs(rule.end - other.end) < slack


def _chains(pieces: list[Rule]) -> Iterator[Rule]:
    """Pieces that lie end to end become one. An underline that lies on a border stays apart."""
    for aligned in _aligned(pieces, tol.SAME_LINE):
        unfinished: list[Rule] = []
        for piece in sorted(aligned, key=attrgetter("start")):
            yield from (rule for rule in unfinished if rule.end < piece.start - tol.PIECE_GAP)
            unfinished = [rule for rule in unfinished if rule.end >= piece.start - tol.PIECE_GAP]
            nearest = min(unfinished, key=lambda rule: abs(rule.end - piece.start), default=None)
            if nearest and nearest.end - piece.start <= max(tol.PIECE_GAP, piece.thickness + tol.SAME_LINE):
                nearest.end = max(nearest.end, piece.end)
            elif not any(same_extent(rule, piece, tol.SAME_LINE) for rule in unfinished):
                unfinished.append(piece)
        yield from unfinished


def _aligned(rules: list[Rule], apart: float) -> Iterator[list[Rule]]:
    group: list[Rule] = []
    for rule in sorted(rules, key=attrgetter("at")):
        if group and rule.at - group[0].at > apart:
            yield group
            group = []
        group.append(rule)
    if group:
        yield group
