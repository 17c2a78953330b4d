"""Which of a page's objects are unpainted or clipped, asked in bulk."""

import ctypes
from collections.abc import Iterator
from itertools import compress, repeat

import pypdfium2.raw as pdfium

from notifier.reading.pdf.library import direct

Point = tuple[float, float]

_render_mode = direct(pdfium.FPDFTextObj_GetTextRenderMode)
_clip = direct(pdfium.FPDFPageObj_GetClipPath)
_path_count = direct(pdfium.FPDFClipPath_CountPaths)
_segment_count = direct(pdfium.FPDFClipPath_CountPathSegments)
_segment = direct(pdfium.FPDFClipPath_GetPathSegment)
_segment_point = direct(pdfium.FPDFPathSegment_GetPoint)
_UNPAINTED = (pdfium.FPDF_TEXTRENDERMODE_INVISIBLE, pdfium.FPDF_TEXTRENDERMODE_CLIP)


def unpainted(texts: list[int]) -> Iterator[int]:
    return compress(texts, map(_UNPAINTED.__contains__, map(_render_mode, texts)))


def clipped(items: list[int]) -> Iterator[tuple[int, list[list[Point]]]]:
    """The clipped objects, each with its outlines. PDFium has dropped the rectangles that cut nothing off."""
    clips = list(map(_clip, items))
    counts = list(map(_path_count, clips))
    if max(counts, default=0) > 0:
        for item, clip, count in zip(items, clips, counts, strict=True):
            if outlines := list(filter(None, (_outline(clip, index) for index in range(count)))):
                yield item, outlines


def _outline(clip: int, index: int) -> list[Point]:
    point = (ctypes.c_float * 2)()
    points = []
    for segment in map(_segment, repeat(clip), repeat(index), range(_segment_count(clip, index))):
        _segment_point(segment, ctypes.addressof(point), ctypes.addressof(point) + 4)
        points.append((point[0], point[1]))
    return points
