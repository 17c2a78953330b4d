"""A page's characters, as runs, apart for each direction in which text is set."""

import ctypes
import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import compress, pairwise, repeat
from operator import ne

import pypdfium2
import pypdfium2.raw as pdfium

from notifier.reading.pdf import tolerances as tol
from notifier.reading.pdf.library import Paint, address, direct
from notifier.reading.pdf.shapes import Frame, Run, is_pale

UNKNOWN = "\ufffd"

_unicode = direct(pdfium.FPDFText_GetUnicode)
_owner = direct(pdfium.FPDFText_GetTextObject)
_char_box = direct(pdfium.FPDFText_GetLooseCharBox)
_matrix = direct(pdfium.FPDFText_GetMatrix)
_font_size = direct(pdfium.FPDFText_GetFontSize)
_unmapped = direct(pdfium.FPDFText_HasUnicodeMapError)
_render_mode = direct(pdfium.FPDFTextObj_GetTextRenderMode)

_SPACES = re.compile("[\t\r\n\u00a0\u2000-\u200d\u202f\u2060\ufeff]")
# PDFium reports a hyphen at the end of a line as U+0002.
_HYPHENS = re.compile("[\x02\u00ad\u2010\u2011\ufffe]")
_BULLETS = re.compile("[\uf0a7\uf0a8\uf0b7\uf0d8\uf0fc]")
_UNREADABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\uf8ff\uffff]")
_WORDS = re.compile(r"[^ ]+(?: [^ ]+)*")
_SKEW = 0.1
"""Text that rises more steeply than this is a watermark or a stamp."""
_SMALLEST_SIZE = 2.0


@dataclass(slots=True)
class Glyphs:
    runs: dict[int, list[Run]]
    """By the quarter turns of the page that make them upright."""
    invisible: bool
    """The text is the hidden layer of a scan."""


def read_glyphs(page: pypdfium2.PdfPage, frame: Frame) -> Glyphs:
    text_page = page.get_textpage()
    try:
        return _Characters(address(text_page.raw), text_page.count_chars(), frame).glyphs()
    finally:
        text_page.close()


class _Characters:
    """All characters are fetched in a few passes of `map`, which keeps Python out of the inner loop."""

    def __init__(self, handle: int, count: int, frame: Frame) -> None:
        self._handle, self._frame = handle, frame
        codes = map(min, map(_unicode, repeat(handle), range(count)), repeat(0xFFFF))
        self._text = _clean("".join(map(chr, codes)))
        self._owners = list(map(_owner, repeat(handle), range(count)))
        boxes = (ctypes.c_float * (4 * count))()
        first = ctypes.addressof(boxes)
        list(map(_char_box, repeat(handle), range(count), range(first, first + 16 * count, 16)))
        self._boxes = memoryview(boxes).cast("B").cast("f")
        self._edges: dict[int, tuple[list[float], list[float], list[float]]] = {}
        self._matrix = (ctypes.c_float * 6)()
        self._paint = Paint()

    def glyphs(self) -> Glyphs:
        runs: dict[int, list[Run]] = defaultdict(list)
        owners = self._owners
        starts = list(compress(range(len(owners)), map(ne, owners, [0, *owners])))
        spans = [
            (start, end)
            for start, end in zip(starts, [*starts[1:], len(owners)], strict=False)
            if owners[start] and not self._text[start:end].isspace()
        ]
        for start, end in spans:
            self._add(runs, start, end)
        sample = spans[:: len(spans) // 20 + 1]
        hidden = sum(
            _render_mode(owners[start]) == pdfium.FPDF_TEXTRENDERMODE_INVISIBLE for start, _ in sample
        )
        return Glyphs({turn: found for turn, found in runs.items() if found}, 2 * hidden > len(sample))

    def _add(self, runs: dict[int, list[Run]], start: int, end: int) -> None:
        """The runs of one text object."""
        if not (setting := self._setting(start)):
            return
        turn, baseline, size = setting
        colour = self._paint.colour(self._owners[start])
        if size >= tol.WATERMARK_SIZE and (is_pale(colour) or size >= 2 * tol.WATERMARK_SIZE):
            return
        lefts, rights, gaps = self._edges.get(turn) or self._measure(turn)
        text = self._text[start:end]
        if _unmapped(self._handle, start):
            text = "".join(UNKNOWN if _unmapped(self._handle, i) else c for i, c in enumerate(text, start))
        for first, last in _unbroken(text, start, gaps):
            where = (lefts[first], rights[last - 1], baseline, size)
            words = text[first - start : last - start]
            spaced = last < end and self._text[last] == " "
            runs[turn].append(
                Run(words, lefts[first:last], rights[first:last], *where, colour, first, spaced)
            )

    def _setting(self, index: int) -> tuple[int, float, float] | None:
        """The direction, baseline and size of a character; None if it is slanted or off the page."""
        _matrix(self._handle, index, self._matrix)
        a, b, c, d, x, y = self._matrix[:]
        size = _font_size(self._handle, index)
        if size < 0:
            a, b, c, d, size = -a, -b, -c, -d, -size
        frame = self._frame
        if abs(b) < _SKEW * abs(a):
            turn, baseline = (0, frame.top - y) if a > 0 else (2, y - frame.bottom)
            size, extent = size * abs(d), frame.top - frame.bottom
        elif abs(a) < _SKEW * abs(b):
            turn, baseline = (1, x - frame.left) if b > 0 else (3, frame.right - x)
            size, extent = size * abs(c), frame.right - frame.left
        else:
            return None
        if size < _SMALLEST_SIZE:
            # A Type 3 font can carry its scale in its own matrix, which PDFium does not tell.
            left, top, right, bottom = self._boxes[4 * index : 4 * index + 4]
            size = max(size, right - left if turn % 2 else top - bottom)
        return (turn, baseline, size) if 0 <= baseline <= extent and 0 < size < math.inf else None

    def _measure(self, turn: int) -> tuple[list[float], list[float], list[float]]:
        """Each character's left and right edge in that direction, and the gap before it."""
        frame = replace(self._frame, turn=turn)
        near, far, origin = (
            (0, 2, frame.left),
            (3, 1, frame.bottom),
            (2, 0, frame.right),
            (1, 3, frame.top),
        )[turn]
        sign = 1 if turn < 2 else -1
        lefts = [sign * (edge - origin) for edge in self._boxes[near::4].tolist()]
        rights = [sign * (edge - origin) for edge in self._boxes[far::4].tolist()]
        gaps = [left - right for left, right in zip(lefts, [0.0, *rights], strict=False)]
        self._edges[turn] = lefts, rights, gaps
        return lefts, rights, gaps


def _clean(text: str) -> str:
    """One character for each, so that positions still count."""
    text = _BULLETS.sub("•", _HYPHENS.sub("-", _SPACES.sub(" ", text)))
    return _UNREADABLE.sub(UNKNOWN, text)


def _unbroken(text: str, start: int, gaps: list[float]) -> Iterator[tuple[int, int]]:
    """Stretches without a gap, a double space or a space at either end. One object can fill several cells."""
    for words in _WORDS.finditer(text):
        first, last = start + words.start(), start + words.end()
        if max(gaps[first + 1 : last], default=0.0) <= tol.RUN_GAP:
            yield first, last
            continue
        cuts = [first, *(i for i in range(first + 1, last) if gaps[i] > tol.RUN_GAP), last]
        for left, right in pairwise(cuts):
            if piece := _WORDS.search(text, left - start, right - start):
                yield start + piece.start(), start + piece.end()
