"""The rules and pictures of a page, also those inside form objects."""

import ctypes
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise, repeat

import pypdfium2
import pypdfium2.raw as pdfium

from notifier.reading.pdf import tolerances as tol
from notifier.reading.pdf.library import argument, direct, on_paper, unchecked
from notifier.reading.pdf.shapes import Colour, is_pale

Rectangle = tuple[float, float, float, float]
"""Left, bottom, right and top in PDF user space."""
_Point = tuple[float, float]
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


@dataclass(slots=True)
class Drawings:
    rules: list[tuple[Rectangle, Colour]] = field(default_factory=list)
    pictures: list[Rectangle] = field(default_factory=list)
    outlines: int = 0
    """Dark shapes other than rectangles. Text that was turned into curves has one for each letter."""


def read_drawings(page: pypdfium2.PdfPage) -> Drawings:
    walker = _Walker()
    count = pdfium.FPDFPage_CountObjects(page.raw)
    walker.walk(list(map(_page_object, repeat(argument(page.raw)), range(count))), _IDENTITY)
    return walker.found


class _Walker:
    def __init__(self) -> None:
        self.found = Drawings()
        self._floats = (ctypes.c_float * 6)()
        self._ints = (ctypes.c_int * 4)()
        self._float_at = [ctypes.addressof(self._floats) + 4 * i for i in range(4)]
        self._int_at = [ctypes.addressof(self._ints) + 4 * i for i in range(4)]

    def walk(self, items: list[int], outer: _Matrix) -> None:
        for item, kind in zip(items, map(_type, items), strict=True):
            if kind == pdfium.FPDF_PAGEOBJ_PATH:
                self._path(item, outer)
            elif kind == pdfium.FPDF_PAGEOBJ_IMAGE:
                self._image(self._bounds(item, outer))
            elif kind == pdfium.FPDF_PAGEOBJ_FORM:
                inner = list(map(_form_object, repeat(item), range(_form_size(item))))
                self.walk(inner, self._matrix(item, outer))

    def _image(self, bounds: Rectangle) -> None:
        """Some printer drivers draw a rule as a stretched image."""
        if _is_thin(bounds):
            self.found.rules.append((bounds, (0, 0, 0)))
        else:
            self.found.pictures.append(bounds)

    def _path(self, item: int, outer: _Matrix) -> None:
        _draw_mode(item, *self._int_at[:2])
        filled, stroked = self._ints[:2]
        count = _segment_count(item)
        if not stroked and count <= _RECTANGLE_SEGMENTS:
            if filled and _is_thin(bounds := self._bounds(item, outer)):
                self.found.rules.append((bounds, self._colour(item, _fill_colour)))
            return
        matrix = self._matrix(item, outer)
        colour = self._colour(item, _stroke_colour if stroked else _fill_colour)
        _stroke_width(item, self._floats)
        width = self._floats[0] * math.sqrt(abs(matrix[0] * matrix[3] - matrix[1] * matrix[2]))
        for points in self._subpaths(item, count, matrix):
            bounds = _enclosing(points)
            if filled and len(points) > 2 and _is_thin(bounds):
                self.found.rules.append((bounds, colour))
            elif stroked:
                self.found.rules += [(side, colour) for side in _straight_sides(points, width)]
            if len(points) > _RECTANGLE_SEGMENTS and not is_pale(colour):
                self.found.outlines += 1

    def _colour(self, item: int, fetch: Callable[..., int]) -> Colour:
        return on_paper(tuple(self._ints[:])) if fetch(item, *self._int_at) else (0, 0, 0)

    def _subpaths(self, item: int, count: int, matrix: _Matrix) -> list[list[_Point]]:
        a, b, c, d, e, f = matrix
        subpaths: list[list[_Point]] = []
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


def _enclosing(points: list[_Point]) -> Rectangle:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _is_thin(bounds: Rectangle) -> bool:
    x0, y0, x1, y1 = bounds
    return min(x1 - x0, y1 - y0) <= tol.THICKEST_RULE and math.isfinite(x0 + y0 + x1 + y1)


def _straight_sides(points: list[_Point], width: float) -> Iterator[Rectangle]:
    for (x0, y0), (x1, y1) in pairwise(points):
        if abs(y1 - y0) < min(_STRAIGHT, abs(x1 - x0)):
            side = min(x0, x1), (y0 + y1 - width) / 2, max(x0, x1), (y0 + y1 + width) / 2
        elif abs(x1 - x0) < min(_STRAIGHT, abs(y1 - y0)):
            side = (x0 + x1 - width) / 2, min(y0, y1), (x0 + x1 + width) / 2, max(y0, y1)
        else:
            continue
        if _is_thin(side):
            yield side
