"""Annotations that bear on marks: links, and the strikes and underlines of a PDF editor."""

import ctypes
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

from notifier.reading.layout.shapes import Ink
from notifier.reading.pdf.drawings import Rectangle

_INKS = {
    pdfium.FPDF_ANNOT_LINK: Ink.LINK,
    pdfium.FPDF_ANNOT_STRIKEOUT: Ink.DELETED,
    pdfium.FPDF_ANNOT_UNDERLINE: Ink.INSERTED,
}
# They put words on the page that are not part of its text.
_TYPED = (pdfium.FPDF_ANNOT_CARET, pdfium.FPDF_ANNOT_FREETEXT)
_UNPRINTED = (pdfium.FPDF_ANNOT_POPUP, pdfium.FPDF_ANNOT_TEXT, pdfium.FPDF_ANNOT_HIGHLIGHT)
_DRAWN = (pdfium.FPDF_ANNOT_LINE, pdfium.FPDF_ANNOT_INK)


@dataclass(slots=True)
class Annotations:
    areas: list[tuple[Rectangle, Ink]] = field(default_factory=list)
    notes: list[tuple[Rectangle, str]] = field(default_factory=list)
    strays: list[Rectangle] = field(default_factory=list)
    """Others that put ink on the page."""


def read_annotations(page: pypdfium2.PdfPage) -> Annotations:
    annotations = Annotations()
    for index in range(pdfium.FPDFPage_GetAnnotCount(page.raw)):
        annotation = pdfium.FPDFPage_GetAnnot(page.raw, index)
        subtype = pdfium.FPDFAnnot_GetSubtype(annotation)
        if not pdfium.FPDFAnnot_GetFlags(annotation) & pdfium.FPDF_ANNOT_FLAG_HIDDEN:
            if subtype in _INKS:
                areas = list(_quads(annotation)) or [_rectangle(annotation)]
                annotations.areas += [(area, _INKS[subtype]) for area in areas]
            elif subtype in _DRAWN or (subtype in _TYPED and _contents(annotation)):
                annotations.notes.append((_rectangle(annotation), _contents(annotation)))
            if subtype not in _INKS and subtype not in _UNPRINTED:
                annotations.strays.append(_rectangle(annotation))
        pdfium.FPDFPage_CloseAnnot(annotation)
    return annotations


def _quads(annotation: Any) -> Iterator[Rectangle]:
    quad = pdfium.FS_QUADPOINTSF()
    for index in range(pdfium.FPDFAnnot_CountAttachmentPoints(annotation)):
        if pdfium.FPDFAnnot_GetAttachmentPoints(annotation, index, quad):
            xs, ys = (quad.x1, quad.x2, quad.x3, quad.x4), (quad.y1, quad.y2, quad.y3, quad.y4)
            yield min(xs), min(ys), max(xs), max(ys)


def _rectangle(annotation: Any) -> Rectangle:
    rect = pdfium.FS_RECTF()
    pdfium.FPDFAnnot_GetRect(annotation, rect)
    (x0, x1), (y0, y1) = sorted((rect.left, rect.right)), sorted((rect.bottom, rect.top))
    return x0, y0, x1, y1


def _contents(annotation: Any) -> str:
    size = pdfium.FPDFAnnot_GetStringValue(annotation, b"Contents", None, 0)
    buffer = (ctypes.c_ushort * (size // 2))()
    pdfium.FPDFAnnot_GetStringValue(annotation, b"Contents", buffer, size)
    return " ".join(bytes(buffer).decode("utf-16-le", "replace").rstrip("\0").split())
