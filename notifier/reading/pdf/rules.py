"""Thin rectangles as whole horizontal and vertical lines. Word draws each line in many pieces."""

from collections.abc import Iterator
from operator import attrgetter

from notifier.reading.pdf import tolerances as tol
from notifier.reading.pdf.drawings import Rectangle
from notifier.reading.pdf.shapes import Colour, Frame, Rule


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
    horizontals = [rule for alike in across.values() for rule in join(alike, tol.SAME_LINE, tol.PIECE_GAP)]
    verticals = [
        rule for rule in join(down, tol.TOUCH, tol.TOUCH) if rule.end - rule.start > tol.THICKEST_RULE
    ]
    return sorted(horizontals, key=attrgetter("at")), verticals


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


def _aligned(rules: list[Rule], apart: float) -> Iterator[list[Rule]]:
    group: list[Rule] = []
    for rule in sorted(rules, key=attrgetter("at")):
        if group and rule.at - group[0].at > apart:
            yield group
            group = []
        group.append(rule)
    if group:
        yield group
