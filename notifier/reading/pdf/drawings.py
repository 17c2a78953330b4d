"""The rules and pictures of a page, also those inside form objects."""

import ctypes
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import compress, pairwise, repeat
from typing import NamedTuple

import pypdfium2
import pypdfium2.raw as pdfium

from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.shapes import Colour, brightness, is_pale
from notifier.reading.pdf.library import argument, direct, on_paper, unchecked
from notifier.reading.pdf.text_objects import Point, clipped

Rectangle = tuple[float, float, float, float]
"""Left, bottom, right and top in PDF user space."""
_Matrix = tuple[float, ...]

_IDENTITY = (1.0, 0.0, 0.0, 1.0, 0.0, 0.0)
_STRAIGHT = 0.6
_RECTANGLE_SEGMENTS = 5

_page_object = unchecked(pdfium.FPDFPage_GetObject)
_form_object = direct(pdfium.FPDFFormObj_GetObject)
_form_size = direct(pdfium.FPDFFormObj_CountObjects)
_type = direct(pdfium.FPDFPageObj_GetType)
_bounds = direct(pdfium.FPDFPageObj_GetBounds)
_matrix = direct(pdfium.FPDFPageObj_GetMatrix)
_stroke_width = direct(pdfium.FPDFPageObj_GetStrokeWidth)
_fill_colour = direct(pdfium.FPDFPageObj_GetFillColor)
_stroke_colour = direct(pdfium.FPDFPageObj_GetStrokeColor)
_draw_mode = direct(pdfium.FPDFPath_GetDrawMode)
_segment_count = direct(pdfium.FPDFPath_CountSegments)
_segment = direct(pdfium.FPDFPath_GetPathSegment)
_segment_type = direct(pdfium.FPDFPathSegment_GetType)
_segment_point = direct(pdfium.FPDFPathSegment_GetPoint)


class Fill(NamedTuple):
    """An area that can hide text."""

    item: int
    bounds: Rectangle
    colour: Colour | None
    """None for a picture."""


@dataclass(slots=True)
class Drawings:
    rules: list[tuple[Rectangle, Colour]] = field(default_factory=list)
    pictures: list[Rectangle] = field(default_factory=list)
    outlines: int = 0
    """Dark shapes other than rectangles. Text that was turned into curves has one for each letter."""
    cut_rules: list[tuple[Rectangle, Colour]] = field(default_factory=list)
    """Rules that are clipped away, with the text that they mark."""
    slants: list[tuple[Point, Point]] = field(default_factory=list)
    """Straight lines that are neither level nor upright, and the sides of arrowheads."""
    strays: list[Rectangle] = field(default_factory=list)
    """Whatever else has ink: curves, slants, bars, pictures."""
    fills: list[Fill] = field(default_factory=list)
    texts: list[int] = field(default_factory=list)
    windows: dict[int, Rectangle] = field(default_factory=dict)
    """For each clipped text object, the area in which it shows."""
    painted: dict[int, int] = field(default_factory=dict)
    """The place of each object in the order of painting."""

    def is_above(self, item: int, other: int) -> bool:
        return self.painted[item] > self.painted.get(other, 0)


def read_drawings(page: pypdfium2.PdfPage) -> Drawings:
    walker = _Walker()
    count = pdfium.FPDFPage_CountObjects(page.raw)
    walker.walk(list(map(_page_object, repeat(argument(page.raw)), range(count))), _IDENTITY)
    if walker.found.fills:
        walker.found.painted = dict(zip(walker.order, range(len(walker.order)), strict=True))
    return walker.found


class _Walker:
    def __init__(self) -> None:
        self.found = Drawings()
        self.order: list[int] = []
        self._floats = (ctypes.c_float * 6)()
        self._ints = (ctypes.c_int * 4)()
        self._float_at = [ctypes.addressof(self._floats) + 4 * i for i in range(4)]
        self._int_at = [ctypes.addressof(self._ints) + 4 * i for i in range(4)]

    def walk(self, items: list[int], outer: _Matrix) -> None:
        kinds = list(map(_type, items))
        texts = list(compress(items, map(pdfium.FPDF_PAGEOBJ_TEXT.__eq__, kinds)))
        others = list(compress(range(len(items)), map(pdfium.FPDF_PAGEOBJ_TEXT.__ne__, kinds)))
        windows = _windows(texts, outer)
        self.found.texts += texts
        self.found.windows |= windows
        cuts = _windows([items[index] for index in others], outer) if windows else {}
        done = 0
        for index in others:
            item, kind = items[index], kinds[index]
            if kind == pdfium.FPDF_PAGEOBJ_FORM:
                self.order += items[done:index]
                done = index
                inner = list(map(_form_object, repeat(item), range(_form_size(item))))
                self.walk(inner, self._matrix(item, outer))
            elif kind != pdfium.FPDF_PAGEOBJ_PATH:
                self._image(item, self._bounds(item, outer), kind == pdfium.FPDF_PAGEOBJ_IMAGE)
            elif item in cuts and _is_outside(bounds := self._bounds(item, outer), cuts[item]):
                self._cut_rule(item, bounds)
            else:
                self._path(item, outer)
        self.order += items[done:]

    def _image(self, item: int, bounds: Rectangle, is_picture: bool) -> None:
        """A picture or a colour gradient. Some printer drivers draw a rule as a stretched image."""
        if is_picture and _is_thin(bounds):
            self.found.rules.append((bounds, (0, 0, 0)))
            return
        if is_picture:
            self.found.pictures.append(bounds)
        self.found.fills.append(Fill(item, bounds, None))
        self.found.strays.append(bounds)

    def _cut_rule(self, item: int, bounds: Rectangle) -> None:
        _draw_mode(item, *self._int_at[:2])
        colour = self._colour(item, _stroke_colour if self._ints[1] else _fill_colour)
        if _is_thin(bounds):
            self.found.cut_rules.append((bounds, colour))

    def _path(self, item: int, outer: _Matrix) -> None:
        _draw_mode(item, *self._int_at[:2])
        filled, stroked = self._ints[:2]
        count = _segment_count(item)
        if not stroked and count <= _RECTANGLE_SEGMENTS:
            if filled:
                self._area(item, self._bounds(item, outer), self._colour(item, _fill_colour))
            return
        matrix = self._matrix(item, outer)
        colour = self._colour(item, _stroke_colour if stroked else _fill_colour)
        _stroke_width(item, self._floats)
        width = self._floats[0] * math.sqrt(abs(matrix[0] * matrix[3] - matrix[1] * matrix[2]))
        for points in self._subpaths(item, count, matrix):
            is_filled_rule = False
            if filled and len(points) > 2:
                bounds = _enclosing(points)
                is_filled_rule = _is_thin(bounds)
                fill_colour = colour if is_filled_rule else self._colour(item, _fill_colour)
                self._area(item, bounds, fill_colour, len(points))
            if stroked and not is_filled_rule:
                self._line(points, width, colour)
            if len(points) > _RECTANGLE_SEGMENTS and not is_pale(colour):
                self.found.outlines += 1

    def _area(self, item: int, bounds: Rectangle, colour: Colour, corners: int = 4) -> None:
        if _is_thin(bounds):
            self.found.rules.append((bounds, colour))
            return
        self.found.fills.append(Fill(item, bounds, colour))
        if (
            corners > _RECTANGLE_SEGMENTS
            or bounds[3] - bounds[1] < 2 * tol.THICKEST_RULE
            or brightness(colour) < tol.DARK
        ):
            self._stray(bounds, colour)

    def _line(self, points: list[Point], width: float, colour: Colour) -> None:
        for start, end in pairwise(points):
            if side := _straight_side(start, end, width):
                self.found.rules.append((side, colour))
            elif start != end:
                x0, y0, x1, y1 = _enclosing([start, end])
                self.found.slants.append((start, end))
                self._stray((x0, y0 - width / 2, x1, y1 + width / 2), colour)

    def _stray(self, bounds: Rectangle, colour: Colour) -> None:
        if 255 - min(colour) > tol.FAINTEST_INK:
            self.found.strays.append(bounds)

    def _colour(self, item: int, fetch: Callable[..., int]) -> Colour:
        return on_paper(tuple(self._ints[:])) if fetch(item, *self._int_at) else (0, 0, 0)

    def _subpaths(self, item: int, count: int, matrix: _Matrix) -> list[list[Point]]:
        a, b, c, d, e, f = matrix
        subpaths: list[list[Point]] = []
        for segment in map(_segment, repeat(item), range(count)):
            if not subpaths or _segment_type(segment) == pdfium.FPDF_SEGMENT_MOVETO:
                subpaths.append([])
            _segment_point(segment, *self._float_at[:2])
            x, y = self._floats[:2]
            subpaths[-1].append((a * x + c * y + e, b * x + d * y + f))
        return subpaths

    def _bounds(self, item: int, outer: _Matrix) -> Rectangle:
        _bounds(item, *self._float_at)
        x0, y0, x1, y1 = self._floats[:4]
        if outer is _IDENTITY:
            return x0, y0, x1, y1
        a, b, c, d, e, f = outer
        return _enclosing([(a * x + c * y + e, b * x + d * y + f) for x in (x0, x1) for y in (y0, y1)])

    def _matrix(self, item: int, outer: _Matrix) -> _Matrix:
        _matrix(item, self._floats)
        a, b, c, d, e, f = self._floats[:]
        p, q, r, s, t, u = outer
        return (
            a * p + b * r,
            a * q + b * s,
            c * p + d * r,
            c * q + d * s,
            e * p + f * r + t,
            e * q + f * s + u,
        )


def _windows(items: list[int], outer: _Matrix) -> dict[int, Rectangle]:
    a, b, c, d, e, f = outer
    windows = {}
    for item, outlines in clipped(items):
        placed = [
            _enclosing([(a * x + c * y + e, b * x + d * y + f) for x, y in points]) for points in outlines
        ]
        lefts, bottoms, rights, tops = zip(*placed, strict=True)
        windows[item] = max(lefts), max(bottoms), min(rights), min(tops)
    return windows


def _is_outside(bounds: Rectangle, window: Rectangle) -> bool:
    is_above_or_below = bounds[3] < window[1] or bounds[1] > window[3]
    return is_above_or_below or bounds[2] < window[0] or bounds[0] > window[2]


def _enclosing(points: list[Point]) -> Rectangle:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _is_thin(bounds: Rectangle) -> bool:
    x0, y0, x1, y1 = bounds
    return min(x1 - x0, y1 - y0) <= tol.THICKEST_RULE and math.isfinite(x0 + y0 + x1 + y1)


def _straight_side(start: Point, end: Point, width: float) -> Rectangle | None:
    (x0, y0), (x1, y1) = start, end
    if abs(y1 - y0) < min(_STRAIGHT, abs(x1 - x0)):
        side = min(x0, x1), (y0 + y1 - width) / 2, max(x0, x1), (y0 + y1 + width) / 2
    elif abs(x1 - x0) < min(_STRAIGHT, abs(y1 - y0)):
        side = (x0 + x1 - width) / 2, min(y0, y1), (x0 + x1 + width) / 2, max(y0, y1)
    else:
        return None
    return side if _is_thin(side) else None
