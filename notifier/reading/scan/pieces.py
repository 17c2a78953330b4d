"""A segment cut where its marks begin and end, with the marks taken out of the picture."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from notifier.reading.layout.shapes import Ink
from notifier.reading.scan.marks import (
    ScannedMark,
    bars_of_e,
    find_baseline,
    find_strikes,
    find_underlines,
    lifted,
)
from notifier.reading.scan.pixels import Area, Grey, Mask, inked_columns, inked_rows, stretches

_SAME_SIZE = (0.88, 1.35)
"""Brackets and accents rise above the capitals."""
_SMALLEST_DOT = 4
"""In pixels."""
_SMALLEST = 0.62
"""What is lower is signs, not smaller type."""


@dataclass(eq=False)
class Piece:
    """Characters that are marked alike."""

    area: Area
    picture: Grey
    original: Grey
    """With its marks."""
    shape: Mask
    baseline: int
    """From the top of its area."""
    cap: int
    """The height of a capital letter."""
    ink: Ink
    is_sure: bool
    """Of its mark, and of where that ends."""
    under: NDArray[np.int64]
    """For each column, how much ink lies below the baseline: an underline, and the tails of letters."""

    @cached_property
    def glyphs(self) -> list[Area]:
        """What white columns set apart, within its area: a character, or several that touch."""
        glyphs = []
        for left, right in stretches(inked_columns(self.shape)):
            rows = np.flatnonzero(inked_rows(self.shape[:, left:right]))
            if self.shape[:, left:right].sum() > _SMALLEST_DOT:
                glyphs.append(Area(left, int(rows[0]), right, int(rows[-1]) + 1))
        return glyphs

    def part(self, left: int, right: int) -> "Piece":
        area = self.area._replace(left=self.area.left + left, right=self.area.left + right)
        columns = slice(left, right)
        return replace(
            self,
            area=area,
            picture=self.picture[:, columns],
            original=self.original[:, columns],
            shape=self.shape[:, columns],
            under=self.under[columns],
        )


def cap_height(ink: Mask, segments: list[Area]) -> int:
    """The height of a capital letter in the page's usual type."""
    lines = (ink[area.slices()] for area in segments if 14 < area.height < 70)
    heights = [_letter_height(line, find_baseline(line)) for line in lines]
    counts = np.bincount(heights, minlength=3)
    # Underlined lines and round letters measure a little more.
    return int(np.convolve(counts, (1, 2, 1), "same").argmax()) or 28


def cut_pieces(darkness: Grey, ink: Mask, area: Area, usual_cap: int) -> list[Piece]:
    picture, shape = darkness[area.slices()].copy(), ink[area.slices()].copy()
    marks = find_underlines(shape, usual_cap)
    original = picture.copy()
    for mark in marks:
        _erase(picture, shape, _underline_pixels(shape, mark.line))
    baseline = find_baseline(shape)
    height = _letter_height(shape, baseline)
    size = height / usual_cap
    cap = usual_cap if _SAME_SIZE[0] < size < _SAME_SIZE[1] or size < _SMALLEST else height
    under = ink[area.slices()][baseline:].sum(axis=0)
    strikes = find_strikes(shape, baseline, cap)
    for mark in strikes:
        strike_pixels = lifted(shape, mark.line)
        for bar in bars_of_e(shape, mark.line, baseline, cap):
            strike_pixels[:, bar] = False
        _erase(picture, shape, strike_pixels)
    whole = Piece(area, picture, original, shape, baseline, cap, Ink.PLAIN, True, under)
    return [
        replace(whole.part(left, right), ink=marked, is_sure=is_sure)
        for left, right, marked, is_sure in _spans(shape, marks + strikes, cap)
    ]


def _letter_height(shape: Mask, baseline: int) -> int:
    """Of what stands on the baseline. A footnote's sign rises higher."""
    glyphs = (inked_rows(shape[:baseline, left:right]) for left, right in stretches(inked_columns(shape)))
    return max((baseline - int(rows.argmax()) for rows in glyphs if rows[-4:].any()), default=baseline)


def _underline_pixels(shape: Mask, line: Area) -> Mask:
    """A letter only stands on an underline, unless its tail goes through."""
    pixels = np.zeros_like(shape)
    rows, columns = line.slices(1)
    pixels[rows, columns] = ~inked_columns(shape[line.bottom + 1 : line.bottom + 2, columns])
    return pixels


def _erase(picture: Grey, shape: Mask, pixels: Mask) -> None:
    picture[pixels], shape[pixels] = 0, False


def _spans(shape: Mask, marks: list[ScannedMark], cap: int) -> list[tuple[int, int, Ink, bool]]:
    """From left to right. A mark ends between two characters, or is not sure."""
    counts: list[int] = shape.sum(axis=0).tolist()
    ends = {end: _gap_near(counts, end, cap) for mark in marks for end in (mark.line.left, mark.line.right)}
    spans: list[tuple[int, int, Ink, bool]] = []
    for left, right in pairwise(sorted({0, len(counts), *ends.values()})):
        if not any(counts[left:right]):
            continue
        over = [mark for mark in marks if ends[mark.line.left] <= left and right <= ends[mark.line.right]]
        inks = {mark.ink for mark in over}
        ink = Ink.BOTH if len(inks) > 1 else inks.pop() if inks else Ink.PLAIN
        cuts_through = any(0 < end < len(counts) and counts[end] > 0.2 * cap for end in (left, right))
        is_sure = all(mark.is_sure for mark in over) and not cuts_through
        if spans and spans[-1][2] is ink:
            spans[-1] = (spans[-1][0], right, ink, spans[-1][3] and is_sure)
        else:
            spans.append((left, right, ink, is_sure))
    return spans


def _gap_near(counts: list[int], end: int, cap: int) -> int:
    reach = cap // 4 + 1
    near = range(max(end - reach, 0), min(end + reach, len(counts)) + 1)
    return min(near, key=lambda x: (counts[x] if 0 < x < len(counts) else 0, abs(x - end)))
