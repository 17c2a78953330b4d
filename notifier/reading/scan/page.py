"""One scanned page as the layout that a page of text has: paragraphs and table rows, with their marks."""

from dataclasses import dataclass

import numpy as np
from PIL import Image

from notifier.reading.layout.blocks import PageLayout, Sheet
from notifier.reading.layout.shapes import Box, Frame, Rule
from notifier.reading.pdf.layout import lay_out_marked
from notifier.reading.scan.borders import Borders, find_borders
from notifier.reading.scan.cleaning import darkness_of, full_contrast, ink_of, straighten
from notifier.reading.scan.fixed_phrases import mend_phrases
from notifier.reading.scan.pieces import Piece, cap_height, cut_pieces
from notifier.reading.scan.pixels import Area, Grey
from notifier.reading.scan.recognition import ScannedWord, legibility, read_words
from notifier.reading.scan.runs import runs_of
from notifier.reading.scan.segments import change_bars, cut_segments, part_lines
from notifier.reading.scan.tesseract import OcrUnavailable, languages_to_read
from notifier.specs.document import Unread

_LEGIBLE = 60
_TALLEST_LINE = 2.6
"""In heights of a capital letter. What is taller is a logo, a signature, a stamp or a figure."""
_FIGURE_SHARE = 0.04
_BLACK = (0, 0, 0)


@dataclass
class Cut:
    pieces: list[Piece]
    borders: Borders
    figures: list[Area]


def recognise(scan: Image.Image, number: int, size: tuple[float, float]) -> tuple[PageLayout, list[Unread]]:
    """The layout of a scanned page, and what stands on it and is no text. `size` is the page's, in points."""
    languages = languages_to_read()
    darkness = darkness_of(scan)
    # A table in landscape is often scanned on its side.
    for turn in (0, 1, 3, 2):
        cut = cut_page(straighten(np.ascontiguousarray(np.rot90(darkness, -turn))))
        if not (cut.pieces or cut.figures) or legibility(cut.pieces, languages) >= _LEGIBLE:
            sheet = Sheet(number, Frame(0, 0, *size, turn), 0)
            return _laid_out(cut, read_words(cut.pieces, languages), sheet, size[0] / scan.width)
    raise OcrUnavailable(
        "This scan is too poor for Tesseract. Read the page yourself, or ingest a better copy."
    )


def cut_page(page: Grey) -> Cut:
    darkness = full_contrast(page)
    ink = ink_of(darkness)
    borders = find_borders(ink)
    for line in (*borders.level, *borders.upright):
        darkness[line.slices(2)], ink[line.slices(2)] = 0, False
    segments = cut_segments(ink, borders.upright)
    cap = cap_height(ink, segments)
    if bars := list(change_bars(ink, segments, cap)):
        for bar in bars:
            darkness[bar.slices(1)], ink[bar.slices(1)] = 0, False
        segments = cut_segments(ink, borders.upright)
    lines = [line for segment in segments for line in part_lines(ink, segment, cap)]
    # What is narrower is dust.
    printed = [line for line in lines if line.width > 0.3 * cap]
    text = sorted(
        (line for line in printed if line.height < _TALLEST_LINE * cap),
        key=lambda line: (line.bottom // cap, line.left),
    )
    figures = [
        area
        for area in printed
        if area.height >= _TALLEST_LINE * cap
        and (area.width * area.height > _FIGURE_SHARE * ink.size or any(map(area.touches, borders.level)))
    ]
    return Cut([piece for line in text for piece in cut_pieces(darkness, ink, line, cap)], borders, figures)


def _laid_out(
    cut: Cut, words: list[ScannedWord], sheet: Sheet, scale: float
) -> tuple[PageLayout, list[Unread]]:
    level = [_rule(line.top, line.bottom, line.left, line.right, scale) for line in cut.borders.level]
    upright = [_rule(line.left, line.right, line.top, line.bottom, scale) for line in cut.borders.upright]
    layout = lay_out_marked(sheet, runs_of(words, scale), sorted(level, key=lambda rule: rule.at), upright)
    mend_phrases(layout)
    reason = "A picture, a stamp or handwriting stands on this scan. What it shows or covers was not read."
    places = (sheet.place(Box(*(scale * edge for edge in area))) for area in cut.figures)
    return layout, [Unread(place, "", None, reason) for place in places]


def _rule(near: int, far: int, start: int, end: int, scale: float) -> Rule:
    return Rule(scale * (near + far) / 2, scale * start, scale * end, scale * (far - near), _BLACK)
