"""A page's characters as runs, apart for each direction in which text is set."""

import math
import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass
from functools import lru_cache
from itertools import compress, count, pairwise, repeat
from operator import gt, ne, sub

import pypdfium2

from notifier.reading.pdf import tolerances as tol
from notifier.reading.pdf.characters import UNKNOWN, Characters
from notifier.reading.pdf.library import on_paper
from notifier.reading.pdf.shapes import Edges, Frame, Run, is_pale

_WORDS = re.compile(r"[^ ]+(?: [^ ]+)*")
_SKEW = 0.1
"""Text that rises more steeply than this is a watermark or a stamp."""
_SMALLEST_SIZE = 2.0
_SAMPLE = 20


@dataclass(slots=True)
class Glyphs:
    runs: dict[int, list[Run]]
    """By the quarter turns of the page that make them upright."""
    invisible: bool
    """The text is the hidden layer of a scan."""


def read_glyphs(page: pypdfium2.PdfPage, frame: Frame) -> Glyphs:
    with closing(page.get_textpage()) as text_page:
        characters = Characters(text_page)
        spans = _text_objects(characters)
        sample = spans[:: len(spans) // _SAMPLE + 1]
        hidden = sum(characters.is_invisible(start) for start, _ in sample)
        return Glyphs(dict(_runs(characters, spans, frame)), 2 * hidden > len(sample))


def _text_objects(characters: Characters) -> list[tuple[int, int]]:
    """The first index of each, and the one after its last. Its characters share font, size and baseline."""
    owners = characters.owners
    cuts = [*compress(count(), map(ne, owners, [None, *owners])), len(owners)]
    return [(start, end) for start, end in pairwise(cuts) if owners[start]]


def _runs(characters: Characters, spans: list[tuple[int, int]], frame: Frame) -> dict[int, list[Run]]:
    starts = [start for start, _ in spans]
    text = _readable_text(characters, list(compress(spans, characters.unmapped(starts))))
    runs: dict[int, list[Run]] = defaultdict(list)
    directions: dict[int, _Direction] = {}
    styles = (
        characters.matrices(starts),
        characters.font_sizes(starts),
        map(on_paper, characters.fills(starts)),
    )
    for (start, end), (a, b, c, d, x, y), font_size, colour in zip(spans, *styles, strict=True):
        turn, size = _setting(a, b, c, d, font_size)
        if turn is None or (
            size >= tol.WATERMARK_SIZE and (is_pale(colour) or size >= 2 * tol.WATERMARK_SIZE)
        ):
            continue
        way = directions.get(turn) or directions.setdefault(turn, _Direction(characters, frame, turn))
        baseline = way.downwards * ((x if turn % 2 else y) - way.top)
        if size < _SMALLEST_SIZE:
            size = max(size, _height(characters, start, turn))
        if not (0 <= baseline <= way.height and size > 0):
            continue
        edges = way.edges
        for first, last in way.unbroken(text, start, end):
            left = edges.sign * (edges.near[first] - edges.origin)
            right = edges.sign * (edges.far[last - 1] - edges.origin)
            spaced = last < end and text[last] == " "
            runs[turn].append(
                Run(text[first:last], edges, left, right, baseline, size, colour, first, spaced)
            )
    return runs


def _readable_text(characters: Characters, doubtful: list[tuple[int, int]]) -> str:
    if not doubtful:
        return characters.text
    letters = list(characters.text)
    for start, end in doubtful:
        for index in compress(range(start, end), characters.unmapped(range(start, end))):
            letters[index] = UNKNOWN
    return "".join(letters)


@lru_cache(maxsize=256)
def _setting(a: float, b: float, c: float, d: float, size: float) -> tuple[int | None, float]:
    """The direction and printed size of text with this matrix. Slanted text has no direction."""
    if not math.isfinite(a + b + c + d + size):
        return None, 0.0
    if abs(b) < _SKEW * abs(a):
        return 0 if a * size > 0 else 2, abs(size * d)
    if abs(a) < _SKEW * abs(b):
        return 1 if b * size > 0 else 3, abs(size * c)
    return None, 0.0


def _height(characters: Characters, index: int, turn: int) -> float:
    """A Type 3 font can carry its scale in its own matrix, which PDFium does not tell."""
    left, top, right, bottom = characters.boxes[4 * index : 4 * index + 4]
    return right - left if turn % 2 else top - bottom


class _Direction:
    """The page, seen so that text of one direction is upright."""

    def __init__(self, characters: Characters, frame: Frame, turn: int) -> None:
        near, far, origin, self.top, self.downwards = (
            (0, 2, frame.left, frame.top, -1),
            (3, 1, frame.bottom, frame.left, 1),
            (2, 0, frame.right, frame.bottom, 1),
            (1, 3, frame.top, frame.right, -1),
        )[turn]
        self.height = frame.right - frame.left if turn % 2 else frame.top - frame.bottom
        self.edges = Edges(characters.boxes[near::4], characters.boxes[far::4], origin, 1 if turn < 2 else -1)
        starts, ends = self.edges.near[1:], self.edges.far
        gaps = map(sub, starts, ends) if turn < 2 else map(sub, ends, starts)
        self._after_gaps = [*compress(count(1), map(gt, gaps, repeat(tol.RUN_GAP))), len(characters.text)]

    def unbroken(self, text: str, start: int, end: int) -> Iterable[tuple[int, int]]:
        """Stretches without a gap, a double space or a space at an end. One object can fill several cells."""
        index = bisect_right(self._after_gaps, start)
        if self._after_gaps[index] >= end and " " not in text[start:end]:
            return ((start, end),)
        cuts = [start, *self._after_gaps[index : bisect_right(self._after_gaps, end - 1)], end]
        return [
            words.span() for left, right in pairwise(cuts) for words in _WORDS.finditer(text, left, right)
        ]
