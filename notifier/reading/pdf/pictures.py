"""A part of a page as an image, for evidence."""

import io
from collections.abc import Iterator
from contextlib import closing
from itertools import takewhile

import pypdfium2
from PIL import Image, ImageDraw

from notifier.errors import InputError
from notifier.reading.furniture import is_ellipsis
from notifier.reading.headings import names_a_column
from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.blocks import Block, Paragraph, TableRow
from notifier.reading.layout.shapes import Box, around
from notifier.reading.pdf.library import open_pdf
from notifier.reading.pdf.pages import read_pages
from notifier.reading.sections import read_section
from notifier.specs.document import Place

_EVIDENCE_SCALE = 2.5
_MOST_PIXELS = 25e6
_CONTEXT = 40.0
_SIDE = 14.0
_OUTSET = 2.5
_NARROWEST = 380.0
_GAP = 20
"""In pixels."""
_POINTER = (0, 94, 184)
_MOST_PAGES_BACK = 100


def evidence_png(data: bytes, place: Place) -> bytes:
    """The place in a frame, with some lines around it and its column headings. Without a box, the page."""
    with open_pdf(data, "The document") as document:
        if not 1 <= place.page <= len(document):
            raise InputError(f"The document has no page {place.page}")
        with closing(document[place.page - 1]) as page:
            size = page.get_size()
            if not place.box:
                return _png(_render(page, Box(0, 0, *size), _EVIDENCE_SCALE / 1.5))
        box = Box(*place.box)
        view = _view(box, *size)
        if view.right - view.left < 1 or view.bottom - view.top < 1:
            raise InputError(f"The place lies outside page {place.page}")
        if headings := _headings_above(document, place.page, box):
            return _png(_under_headings(document, place.page, box, size, *headings))
        return _png(_framed(document, place.page, view, box))


def _under_headings(
    document: pypdfium2.PdfDocument,
    number: int,
    box: Box,
    size: tuple[float, float],
    heading_page: int,
    heading: Box,
) -> Image.Image:
    """The rows between the headings and the place are left out, and a dashed line shows it."""
    view = _view(box._replace(left=min(box.left, heading.left), right=max(box.right, heading.right)), *size)
    is_near = heading_page == number and heading.bottom > view.top - _CONTEXT / 2
    if is_near:
        view = view._replace(top=min(heading.bottom + 1, box.top - _OUTSET))
    strip = view._replace(
        top=max(heading.top - _OUTSET, 0), bottom=view.top if is_near else heading.bottom + 1
    )
    with closing(document[heading_page - 1]) as page:
        upper = _render(page, strip._replace(right=min(strip.right, page.get_width())), _EVIDENCE_SCALE)
    lower, gap = _framed(document, number, view, box), 0 if is_near else _GAP
    image = Image.new("RGB", (lower.width, upper.height + gap + lower.height), "white")
    image.paste(upper)
    image.paste(lower, (0, upper.height + gap))
    if not gap:
        return image
    for x in range(0, image.width, gap):
        y = upper.height + gap // 2
        ImageDraw.Draw(image).line((x, y, x + gap // 2, y), "grey", 2)
    return image


def _framed(document: pypdfium2.PdfDocument, number: int, view: Box, box: Box) -> Image.Image:
    with closing(document[number - 1]) as page:
        image = _render(page, view, _EVIDENCE_SCALE)
    _point_out(image, view, box)
    return image


def _view(box: Box, width: float, height: float) -> Box:
    side = max(_SIDE, (_NARROWEST - box.right + box.left) / 2)
    left, top = max(box.left - side, 0), max(box.top - _CONTEXT, 0)
    return Box(left, top, min(box.right + side, width), min(box.bottom + _CONTEXT, height))


def _render(page: pypdfium2.PdfPage, view: Box, scale: float) -> Image.Image:
    width, height = page.get_size()
    crop = (view.left, height - view.bottom, width - view.right, view.top)
    scale = min(scale, (_MOST_PIXELS / max(view.area, 1)) ** 0.5)
    with closing(page.render(scale=scale, crop=crop)) as bitmap:
        image: Image.Image = bitmap.to_pil().convert("RGB")
    return image


def _point_out(image: Image.Image, view: Box, box: Box) -> None:
    """The context is faded. The frame keeps clear of the place, so that it is not taken for a mark."""
    scale = image.width / (view.right - view.left)
    frame = (
        round((box.left - _OUTSET - view.left) * scale),
        round((box.top - _OUTSET - view.top) * scale),
        round((box.right + _OUTSET - view.left) * scale),
        round((box.bottom + _OUTSET - view.top) * scale),
    )
    sharp = image.crop(frame)
    image.paste(Image.blend(image, Image.new("RGB", image.size, "white"), 0.45))
    image.paste(sharp, frame[:2])
    ImageDraw.Draw(image).rounded_rectangle(frame, radius=5, outline=_POINTER, width=3)


def _png(image: Image.Image) -> bytes:
    buffer = io.BytesIO()
    image.save(buffer, "PNG", compress_level=3)
    return buffer.getvalue()


def _headings_above(document: pypdfium2.PdfDocument, number: int, box: Box) -> tuple[int, Box] | None:
    """The page and box of a row's column headings, which may be many pages before it.

    None unless `box` is a row, or a cell, of an upright table with headings.
    """
    middle = (box.left + box.right) / 2, (box.top + box.bottom) / 2
    blocks = takewhile(_is_same_section, _backwards(document, number, box))
    rows = (block for block in blocks if isinstance(block, TableRow))
    pictured = next(rows, None)
    if not pictured or pictured.sheet.number != number:
        return None
    if not pictured.box.holds(*middle) or _heads(pictured):
        return None
    last = next(filter(_heads, rows), None)
    if not last or (pictured.ruled and abs(_width(last) - _width(pictured)) > tol.CELL_PADDING):
        return None
    heading = [last]
    while not heading[-1].opens:
        upper = next(rows, None)
        if not upper or upper.values or is_ellipsis(upper.text):
            break
        heading.append(upper)
    return last.sheet.number, around(row.box for row in heading)


def _backwards(document: pypdfium2.PdfDocument, number: int, box: Box) -> Iterator[Block]:
    for page in range(number, max(number - _MOST_PAGES_BACK, 0), -1):
        for layout in read_pages(document, [page]).layouts:
            upright = [block for block in layout.blocks if block.sheet.frame.turn == block.sheet.shown]
            yield from (
                b for b in reversed(upright) if page < number or b.box.top < (box.top + box.bottom) / 2
            )


def _is_same_section(block: Block) -> bool:
    return not (isinstance(block, Paragraph) and read_section(block.wording.printed))


def _heads(row: TableRow) -> bool:
    has_only_words = not row.values and len(row.filled) > 1
    return has_only_words and (row.opens or names_a_column(row.text))


def _width(row: TableRow) -> float:
    return row.box.right - row.box.left
