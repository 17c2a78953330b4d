"""A page's characters as runs, apart for each direction in which text is set."""

import math
import re
from bisect import bisect_right
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from itertools import compress, count, pairwise, repeat
from operator import gt, ne, sub
from statistics import median
from typing import NamedTuple

import pypdfium2

from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.shapes import UNKNOWN, Colour, Edges, Frame, Run
from notifier.reading.pdf.characters import Characters

_WORDS = re.compile(r"[^ \0]+(?: [^ \0]+)*")
"""NUL stands for a space that PDFium took letter spacing for."""
_is_unbroken = _WORDS.fullmatch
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
    colour_at: Callable[[int], Colour]
    """The colour of the character with that index, as long as the page is open."""
    is_invisible: Callable[[int], bool]
    owners: list[int | None]
    pale: set[int | None]
    """The text objects that are pale or transparent."""

    def owner(self, run: Run) -> int:
        """Its text object."""
        return self.owners[run.order] or 0


def read_glyphs(page: pypdfium2.PdfPage, frame: Frame) -> Glyphs:
    with closing(page.get_textpage()) as text_page:
        characters = Characters(text_page)
        spans = _text_objects(characters)
        sample = spans[:: len(spans) // _SAMPLE + 1]
        hidden = sum(characters.is_invisible(start) for start, _ in sample)
        runs = _runs(characters, spans, frame)
        pale = {characters.owners[index] for index in characters.faint([start for start, _ in spans])}
        return Glyphs(
            runs,
            2 * hidden > len(sample),
            characters.colour,
            characters.is_invisible,
            characters.owners,
            pale,
        )


def _text_objects(characters: Characters) -> list[tuple[int, int]]:
    """The first index of each, and the one after its last. Its characters share font, size and baseline."""
    owners = characters.owners
    cuts = [*compress(count(), map(ne, owners, [None, *owners])), len(owners)]
    return [(start, end) for start, end in pairwise(cuts) if owners[start]]


def _runs(characters: Characters, spans: list[tuple[int, int]], frame: Frame) -> dict[int, list[Run]]:
    starts = [start for start, _ in spans]
    text = _readable_text(characters, list(compress(spans, characters.unmapped(starts))))
    directions: dict[int, _Direction] = {}
    setting, printed_size = None, 0.0
    way: _Direction | None = None
    settings = zip(spans, characters.matrices(starts), characters.font_sizes(starts), strict=True)
    for (start, end), (a, b, c, d, x, y), font_size in settings:
        # Neighbours are mostly set alike.
        if setting != (a, b, c, d, font_size):
            setting = a, b, c, d, font_size
            turn, printed_size = _setting(*setting)
            if turn is not None and turn not in directions:
                directions[turn] = _Direction(characters, text, frame, turn)
            way = None if turn is None else directions[turn]
        if not way or (
            printed_size >= tol.WATERMARK_SIZE and _is_watermark(printed_size, characters.colour(start))
        ):
            continue
        size = printed_size if printed_size >= _SMALLEST_SIZE else _height(characters, start, way.turn)
        baseline = way.downwards * ((x if way.turn % 2 else y) - way.top)
        if 0 <= baseline <= way.height and size >= _SMALLEST_SIZE:
            way.add(start, end, baseline, size)
    return {turn: way.runs for turn, way in directions.items() if way.runs}


def _is_watermark(size: float, colour: Colour) -> bool:
    return min(colour) >= tol.WATERMARK_GREY or size >= 2 * tol.WATERMARK_SIZE


def _readable_text(characters: Characters, doubtful: list[tuple[int, int]]) -> str:
    if not doubtful:
        return characters.text
    letters = list(characters.text)
    for start, end in doubtful:
        for index in compress(range(start, end), characters.unmapped(range(start, end))):
            letters[index] = UNKNOWN
    return "".join(letters)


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


class _Gap(NamedTuple):
    """Between two characters that have no printed space between them."""

    before: int
    after: int
    width: float


class _Direction:
    """The page, seen so that text of one direction is upright."""

    def __init__(self, characters: Characters, text: str, frame: Frame, turn: int) -> None:
        near, far, origin, self.top, self.downwards = (
            (0, 2, frame.left, frame.top, -1),
            (3, 1, frame.bottom, frame.left, 1),
            (2, 0, frame.right, frame.bottom, 1),
            (1, 3, frame.top, frame.right, -1),
        )[turn]
        self.turn = turn
        self.runs: list[Run] = []
        self.height = frame.right - frame.left if turn % 2 else frame.top - frame.bottom
        self.edges = Edges(characters.boxes[near::4], characters.boxes[far::4], origin, 1 if turn < 2 else -1)
        starts, ends = self.edges.near[1:], self.edges.far
        gaps = map(sub, starts, ends) if turn < 2 else map(sub, ends, starts)
        after_gaps = list(compress(count(1), map(gt, gaps, repeat(tol.RUN_GAP))))
        narrow = [i for i in after_gaps if abs(starts[i - 1] - ends[i - 1]) < tol.WIDEST_LETTER_SPACING]
        self._text, self._after_gaps = text, [*after_gaps, len(text)]
        if spaced := _letter_gaps(text, self.edges, narrow, characters.is_added):
            self._close(spaced)

    def _close(self, gaps: list[_Gap]) -> None:
        """Each spaced letter is taken to reach the next."""
        letters, far = list(self._text), list(self.edges.far)
        for before, after, _ in gaps:
            far[before] = self.edges.near[after]
            letters[before + 1 : after] = "\0" * (after - before - 1)
        closed = {gap.after for gap in gaps}
        self._text, self.edges.far = "".join(letters), far
        self._after_gaps = [index for index in self._after_gaps if index not in closed]

    def add(self, start: int, end: int, baseline: float, size: float) -> None:
        """The runs of one text object."""
        edges, text = self.edges, self._text
        word, sign, origin = text[start:end], edges.sign, edges.origin
        if self._after_gaps[bisect_right(self._after_gaps, start)] >= end and _is_unbroken(word):
            left, right = sign * (edges.near[start] - origin), sign * (edges.far[end - 1] - origin)
            self.runs.append(Run(word, edges, left, right, baseline, size, start))
            return
        for first, last in self._unbroken(text, start, end):
            left, right = sign * (edges.near[first] - origin), sign * (edges.far[last - 1] - origin)
            spaced = last < end and text[last] == " "
            self.runs.append(Run(text[first:last], edges, left, right, baseline, size, first, spaced))

    def _unbroken(self, text: str, start: int, end: int) -> list[tuple[int, int]]:
        """Stretches without a gap, a double space or a space at an end. One object can fill many cells."""
        inner = self._after_gaps[
            bisect_right(self._after_gaps, start) : bisect_right(self._after_gaps, end - 1)
        ]
        pieces = pairwise([start, *inner, end])
        return [words.span() for left, right in pieces for words in _WORDS.finditer(text, left, right)]


def _letter_gaps(
    text: str, edges: Edges, after_gaps: list[int], is_added: Callable[[int], bool]
) -> list[_Gap]:
    """The gaps that are expanded letter spacing, and must not be taken for spaces.

    `is_added` tells PDFium's guessed spaces from printed ones.
    """
    gaps = list(_narrow_gaps(text, edges, after_gaps, is_added))
    spacings = {round(spacing, 1) for chain in _chains(gaps) if (spacing := _spacing(chain))}
    # A short word shows too little, and follows the page's other words. Kerning narrows some gaps.
    return [gap for gap in gaps if any(-1.5 < gap.width - spacing < tol.KERNING for spacing in spacings)]


def _narrow_gaps(
    text: str, edges: Edges, after_gaps: list[int], is_added: Callable[[int], bool]
) -> Iterator[_Gap]:
    near, far, sign = edges.near, edges.far, edges.sign
    for index in after_gaps:
        after = index + (text[index] == " ")
        before = index - 1 - (text[index - 1] == " ")
        if before < 0 or after >= len(text) or after - before > 2:
            continue
        width = sign * (near[after] - far[before])
        is_narrow = 0 < width < tol.WIDEST_LETTER_SPACING and " " not in (text[before], text[after])
        if is_narrow and (after - before == 1 or is_added(before + 1)):
            yield _Gap(before, after, width)


def _chains(gaps: list[_Gap]) -> Iterator[list[_Gap]]:
    """Gaps that follow each other letter by letter."""
    chain: list[_Gap] = []
    for gap in dict.fromkeys(gaps):
        if chain and gap.before != chain[-1].after:
            yield chain
            chain = []
        chain.append(gap)
    if chain:
        yield chain


def _spacing(chain: list[_Gap]) -> float | None:
    """Three digits with wide gaps may as well be three narrow columns."""
    spacing = median(gap.width for gap in chain)
    alike = sum(abs(gap.width - spacing) < tol.KERNING for gap in chain)
    return spacing if alike >= (2 if spacing < tol.WIDEST_LETTER_SPACING / 3 else 3) else None
