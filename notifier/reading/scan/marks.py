"""The underlines and strikes in one line of a scan. Measures are shares of the height of a capital letter."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from notifier.reading.layout.shapes import Ink
from notifier.reading.scan.pixels import Area, Mask, inked_columns, inked_rows, level_lines, stretches

_SHORTEST_UNDERLINE = 0.6
_SHORTEST_STRIKE = 0.68
"""A digit with the space around it is 0.77 wide, and the bar of a 4 or an e is 0.69."""
_ONE_CHARACTER = 1.15
_LONG = 2.0
_LOWEST_BOWL = 0.41
"""Above the baseline. The bowls of P and R end just higher."""
_LONG_STRIKE_HEIGHT = (0.14, 0.62)
_STRIKE_HEIGHT = (0.2, 0.47)
"""Above the baseline. The bars of E and H lie higher."""


@dataclass(frozen=True)
class ScannedMark:
    line: Area
    ink: Ink
    is_sure: bool = True


def find_underlines(ink: Mask, cap: int) -> list[ScannedMark]:
    """The underlines in a line of text.

    They stand clear of the text above, unlike the foot of a 2 or an E.
    """
    lower = round(0.8 * cap)
    marks = []
    for rough in level_lines(ink[lower:], _SHORTEST_UNDERLINE * cap):
        line = _core(ink, rough._replace(top=rough.top + lower, bottom=rough.bottom + lower))
        attached = min(_inked(ink, line, line.top - step) for step in (1, 2))
        hanging = _inked(ink, line, line.bottom + 2)
        is_clear = attached < (0.25 if line.width > _LONG * cap else 0.08)
        is_under_text = hanging < 0.25 and _has_text_above(ink, line, cap)
        if is_under_text and (is_clear or _is_too_low(ink, line, cap)):
            marks.append(ScannedMark(line, Ink.INSERTED))
    return marks


def find_baseline(ink: Mask) -> int:
    """The first row below the letters, in a line without its underlines: where most of its ink ends."""
    counts = np.concatenate([ink.sum(axis=1), np.zeros(8, dtype=int)])
    last = int(np.flatnonzero(counts).max(initial=0)) + 1

    def drop(y: int) -> float:
        # Below a strike or a crossbar, the letters go on.
        goes_on = counts[y + 2 : y + 5].mean() > 0.4 * np.median(counts[max(y - 18, 0) : y])
        return 0.0 if goes_on else float(counts[max(y - 3, 0) : y].max() - counts[y : y + 2].max())

    return max(range(last // 2 + 1, last + 1), key=drop)


def find_strikes(ink: Mask, baseline: int, cap: int) -> list[ScannedMark]:
    top, bottom = (
        max(baseline - round(share * cap), 0) for share in (_LONG_STRIKE_HEIGHT[1], _LONG_STRIKE_HEIGHT[0])
    )
    marks = []
    for rough in level_lines(ink[top:bottom], _SHORTEST_STRIKE * cap):
        line = _longest(ink, rough._replace(top=rough.top + top, bottom=rough.bottom + top))
        low, high = _LONG_STRIKE_HEIGHT if line.width > _LONG * cap else _STRIKE_HEIGHT
        is_level = low <= (baseline - (line.top + line.bottom) / 2) / cap <= high
        if is_level and (mark := _strike(ink, line, baseline, cap)):
            marks.append(mark)
    return marks


def lifted(ink: Mask, line: Area) -> Mask:
    """The line's own pixels: those where no stroke crosses it or runs along it."""
    pixels = np.zeros_like(ink)
    padded = np.pad(ink, ((3, 3), (0, 0)))
    top, bottom = line.top + 3, line.bottom + 3
    above, below = (padded[top - 2] & padded[top - 1]), (padded[bottom + 1] & padded[bottom])
    # A stroke that only touches the line keeps the half of it on its own side.
    middle = (line.top + line.bottom + 1) // 2
    columns = slice(max(line.left - 1, 0), line.right + 1)
    near = _widened(above) & _widened(below) & (above | below)
    pixels[max(line.top - 1, 0) : middle, columns] = ~(above | near)[columns]
    pixels[middle : line.bottom + 1, columns] = ~(below | near)[columns]
    return pixels


def _strike(ink: Mask, line: Area, baseline: int, cap: int) -> ScannedMark | None:
    """A strike begins before its first character. The bar of a letter begins at the letter's edge."""
    if line.width > _LONG * cap:
        runs_through = all(side.mean() > 0.35 for side in _beside(ink, line, baseline))
        return ScannedMark(line, Ink.DELETED) if runs_through else None
    reach = max(round(0.13 * cap), 3)
    above, below = (_row(ink, line, y) for y in (line.top - reach, line.bottom + reach - 1))
    crossings = min(len(stretches(above)), len(stretches(below)))
    is_tall = bool(ink[: max(baseline - round(0.88 * cap), 0), line.left + 2 : line.right - 2].any())
    is_single = line.width <= _ONE_CHARACTER * cap
    if _is_dash(ink, line, baseline, cap):
        return None
    is_bar_of_character = is_single and (not is_tall or _is_four(ink, line, baseline))
    if is_bar_of_character:
        return None
    if _begins_at_stem(ink, line, baseline, cap):
        is_low = baseline - (line.top + line.bottom) / 2 < _LOWEST_BOWL * cap
        return ScannedMark(line, Ink.DELETED) if is_low and not is_single and crossings >= 3 else None
    if not (above[0] or below[0]) and crossings >= 2 - is_single:
        return ScannedMark(line, Ink.DELETED)
    if _has_legs(ink, line, cap):
        return None
    if is_single:
        return ScannedMark(line, Ink.DELETED, is_sure=len(stretches(above)) == len(stretches(below)) == 2)
    return ScannedMark(line, Ink.DELETED) if crossings >= 3 or (is_tall and crossings == 2) else None


def _begins_at_stem(ink: Mask, line: Area, baseline: int, cap: int) -> bool:
    """As the bars of F, P and R do. A ragged stem is a pixel out."""
    stem = inked_rows(ink[max(baseline - cap + 3, 0) : max(baseline - 2, 1), line.left : line.left + 2])
    return bool(stem.mean() > 0.9)


def _is_dash(ink: Mask, line: Area, baseline: int, cap: int) -> bool:
    """In a blurred scan it runs into its neighbours. Over its own length it has nothing above or below."""
    above, below = _beside(ink, line, baseline)
    crossed = above | below
    if all(end - start <= 0.36 * cap for start, end in stretches(~crossed)):
        return False
    # Two struck ones stand as far apart, but leave the ends of the line bare.
    return bool(crossed[:2].any() or crossed[-2:].any() or not crossed.any())


def _beside(ink: Mask, line: Area, baseline: int) -> tuple[Mask, Mask]:
    """Which of the line's columns have a letter above it, and which below."""
    columns = ink[:, line.left : line.right]
    return inked_columns(columns[: max(line.top - 1, 0)]), inked_columns(columns[line.bottom + 1 : baseline])


def _is_four(ink: Mask, line: Area, baseline: int) -> bool:
    """A slope comes down to the left end of the bar, and only a stem, right of the middle, goes on below."""
    third = line.width // 3
    below = inked_columns(ink[line.bottom + 2 : baseline, line.left : line.right])
    return bool(not below[: third + 1].any() and _row(ink, line, line.top - 3)[:third].any())


def _has_legs(ink: Mask, line: Area, cap: int) -> bool:
    """The bar of an A ends in a stroke that leans inwards above it and goes outwards below."""
    step = round(0.2 * cap)
    wider = line._replace(left=max(line.left - 1, 0), right=min(line.right + 1, ink.shape[1]))
    above, below = (_row(ink, wider, y) for y in (line.top - step, line.bottom + step - 1))
    has_left_leg = below[0] and not above[:3].any()
    has_right_leg = below[-1] and not above[-3:].any()
    return bool(has_left_leg or has_right_leg)


def bars_of_e(ink: Mask, line: Area, baseline: int, cap: int) -> list[slice]:
    """Where the strike lies on the bar of an e, which would be left as a c."""
    above, below = stretches(_row(ink, line, line.top - 2)), _row(ink, line, line.bottom + 1)
    roof, sky = (
        ink[: max(baseline - round(share * cap), 0), line.left : line.right] for share in (0.6, 0.86)
    )
    bars = []
    for left, right in pairwise(above):
        if not 0.45 * cap < right[1] - left[0] < 0.8 * cap:
            continue
        opens_at_lower_right = below[left[0] : left[1]].any() and not below[left[1] + 2 : right[1]].any()
        has_low_roof = roof[:, left[1] : right[0]].any(axis=0).all() and not sky[:, left[0] : right[1]].any()
        if opens_at_lower_right and has_low_roof:
            bars.append(slice(line.left + left[0], line.left + right[1]))
    return bars


def _core(ink: Mask, rough: Area) -> Area:
    """The rows in which the line is whole. Beside them it has run into letters."""
    filled = ink[rough.slices()].mean(axis=1)
    best = int(filled.argmax())
    top, bottom = next(run for run in stretches(filled >= 0.85 * filled[best]) if run[0] <= best < run[1])
    return rough._replace(top=rough.top + top, bottom=rough.top + bottom)


def _longest(ink: Mask, rough: Area) -> Area:
    """The same, as far as the line itself goes. Letters' bars above and below it can reach further."""
    line = _core(ink, rough)
    runs = stretches(inked_columns(ink[line.slices()]))
    left, right = max(runs, key=lambda run: run[1] - run[0])
    return line._replace(left=line.left + left, right=line.left + right)


def _has_text_above(ink: Mask, line: Area, cap: int) -> bool:
    return bool(ink[max(line.top - cap // 2, 0) : line.top - 1, line.left : line.right].any())


def _is_too_low(ink: Mask, line: Area, cap: int) -> bool:
    """Blur can close the gap. The line still lies lower than a digit is high, and nothing ends beside it."""
    top = int(np.flatnonzero(inked_rows(ink[:, line.left : line.right]))[0])
    beside = inked_columns(ink[line.top : line.bottom]).sum() - line.width
    is_lowest = line.bottom >= ink.shape[0] - 1
    return bool(is_lowest and cap <= line.top - top <= 1.25 * cap and beside < 0.3 * cap)


def _row(ink: Mask, line: Area, y: int) -> Mask:
    return ink[y, line.left : line.right] if 0 <= y < ink.shape[0] else np.zeros(line.width, dtype=bool)


def _inked(ink: Mask, line: Area, y: int) -> float:
    return float(_row(ink, line, y).mean())


def _widened(row: Mask) -> Mask:
    return np.asarray(np.convolve(row, np.ones(min(5, len(row))), "same") > 0)
