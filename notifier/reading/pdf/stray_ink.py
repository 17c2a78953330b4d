"""The check against a rendering: ink through or under text that was not read as a mark puts it in doubt.

A mark can be drawn in ways that no reader foresees: as a wave, a picture, a pen stroke. The page is rendered
without its text, and only where some drawing that was not understood comes near the text.
"""

import re
from collections.abc import Iterator
from itertools import pairwise
from statistics import median_low

import pypdfium2

from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.blocks import Sheet
from notifier.reading.layout.lines import Line, box_of, chunks_of, lines_of
from notifier.reading.layout.shapes import Box, Ink, Run, around
from notifier.reading.pdf.rendering import Rendering

_THROUGH = "The page shows a line through “{}”, which was not read as a strike."
_UNDER = "The page shows a line under “{}”, which was not read as an underline."
_OVERPRINTED = "Other text is printed over “{}”."
_SMALL = "The small “{}” may be part of the value or the sign of a footnote."
_INK = re.compile(b"\1+")
_ABOVE_EM, _BELOW_EM, _BESIDE_EM = 1.0, 0.7, 1.5
"""How much is looked at around a stretch of text."""


def doubt_stray_ink(
    page: pypdfium2.PdfPage,
    sheet: Sheet,
    runs: list[Run],
    strays: list[Box],
    texts: list[int],
    pointers: list[Box],
) -> None:
    """Puts in doubt the runs through or under which a rendering shows a line that was not read.

    `strays` are the places of drawings that were not understood, and `texts` the page's text objects.
    `pointers` are lines that are known to be no marks.
    """
    lines = lines_of([run for run in runs if not run.hidden and not run.window]) if strays else []
    chunks = [
        chunk
        for line in lines
        if (
            level := [box for box in strays if box.top < line[0].box.bottom and box.bottom > line[0].core.top]
        )
        for chunk in chunks_of(line, tol.COLUMN_GAP_EM)
        if any(box.overlap(box_of([chunk])) > 0 for box in level)
    ]
    if chunks:
        rendering = Rendering(page, sheet, around(map(_surroundings, chunks)), texts)
        for box in pointers:
            rendering.erase(box)
        for chunk in chunks:
            _check(chunk, rendering)


def doubt_odd_type(line: Line) -> None:
    """Puts in doubt the runs of a line whose type is odd.

    A text box lies over a cell, dashes are typed over a word to strike it, or a sign is not raised.
    """
    last = line[-1]
    if (
        len(line) > 1
        and last.text.isdecimal()
        and last.size < tol.SIGN_SIZE * min(run.size for run in line[:-1])
    ):
        last.doubt = _SMALL.format(last.text)
    for left, right in pairwise(line):
        if min(left.right, right.right) - right.left > tol.SHORTEST_MARK_EM * right.size:
            left.doubt = _OVERPRINTED.format(left.text)


def _surroundings(chunk: Line) -> Box:
    size, baseline, box = chunk[0].size, chunk[0].baseline, box_of([chunk])
    beside = _BESIDE_EM * size
    return Box(
        box.left - beside, baseline - _ABOVE_EM * size, box.right + beside, baseline + _BELOW_EM * size
    )


def _check(chunk: Line, rendering: Rendering) -> None:
    area, em = _surroundings(chunk), chunk[0].size * rendering.scale
    heights = list(_thin_ink(area, rendering, em))

    def streaks(low: float, high: float) -> list[tuple[float, float]]:
        inked = bytes(any(low <= height <= high for height in column) for column in heights)
        matches = re.finditer(b"\1(?:\0{0,%d}\1)*" % round(tol.DASH_GAP_EM * em), inked)
        return [
            (area.left + m.start() / rendering.scale, area.left + m.end() / rendering.scale) for m in matches
        ]

    # A border goes on beyond the text.
    reach = (_BESIDE_EM - 1) * chunk[0].size
    under = [
        (a, b) for a, b in streaks(*tol.UNDERLINE_EM) if a > area.left + reach and b < area.right - reach
    ]
    through = streaks(tol.STRIKE_EM[0] + 0.05, tol.STRIKE_EM[1])
    for run in chunk:
        if run.ink not in (Ink.DELETED, Ink.BOTH) and _covers(through, run):
            run.doubt = _THROUGH.format(run.text)
        elif run.ink is Ink.PLAIN and _covers(under, run):
            run.doubt = _UNDER.format(run.text)


def _thin_ink(area: Box, rendering: Rendering, em: float) -> Iterator[list[float]]:
    """For each column of pixels, the heights above the baseline of ink with paper above and below it.

    Shading, highlighting and the letters of a watermark are thicker.
    """
    image = rendering.darkest(area)
    pixels, width = image.tobytes(), image.width
    for x in range(width):
        column = pixels[x::width]
        paper = median_low(column)
        inked = column.translate(bytes(paper - shade > tol.FAINTEST_INK for shade in range(256)))
        yield [
            _ABOVE_EM - (ink.start() + ink.end()) / 2 / em
            for ink in _INK.finditer(inked)
            if ink.start() > 0 and ink.end() < len(inked) and len(ink[0]) < tol.THICKEST_INK_EM * em
        ]


def _covers(streaks: list[tuple[float, float]], run: Run) -> bool:
    least = tol.SHORTEST_MARK_EM * run.size
    return not run.lift and any(min(end, run.right) - max(start, run.left) > least for start, end in streaks)
