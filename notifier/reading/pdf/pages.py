"""Each page of a PDF as a layout or, where it has no usable text, as a scan."""

from collections.abc import Iterable
from contextlib import closing

import pypdfium2

from notifier.errors import InputError
from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.blocks import PageLayout, Pages, Paragraph, Sheet
from notifier.reading.layout.lines import lines_of
from notifier.reading.layout.redline import printed
from notifier.reading.layout.shapes import UNKNOWN, Box, Frame, Run
from notifier.reading.layout.superscripts import lower_superscripts
from notifier.reading.pdf.annotations import read_annotations
from notifier.reading.pdf.drawings import Drawings, read_drawings
from notifier.reading.pdf.glyphs import Glyphs, read_glyphs
from notifier.reading.pdf.layout import lay_out
from notifier.reading.pdf.library import open_pdf
from notifier.reading.pdf.unseen import drop_invisible
from notifier.specs.document import Place, Unread

_FEW_CHARACTERS = 200
"""A stamp or a footer on a scan has no more."""
_UNMAPPED_SHARE = 0.2
_OUTLINED_WORDS, _OUTLINED_TEXT = 10, 150
"""So many outlines may be words on a page without text, and are more than a logo on any page."""


def read_pdf(data: bytes, name: str, *, max_pages: int) -> Pages:
    """All pages of a PDF. One that is too long, or has no page that opens, is refused."""
    with open_pdf(data, name) as document:
        if (count := len(document)) > max_pages:
            raise InputError(f"{name}: {count:,} pages are more than the limit of {max_pages:,}")
        pages = read_pages(document)
    if len(pages.damaged) == count:
        raise InputError(f"{name}: the PDF is damaged; none of its pages can be opened")
    return pages


def read_pages(document: pypdfium2.PdfDocument, numbers: Iterable[int] = ()) -> Pages:
    """The pages with these numbers, or else all."""
    pages = Pages(len(document))
    for number in numbers or range(1, len(document) + 1):
        try:
            with closing(document[number - 1]) as page:
                _read_page(page, number, pages)
        except pypdfium2.PdfiumError:
            pages.damaged.append(number)
    return pages


def _read_page(page: pypdfium2.PdfPage, number: int, pages: Pages) -> None:
    left, bottom, right, top = page.get_bbox()
    shown = page.get_rotation() // 90
    sheet = Sheet(number, Frame(left, bottom, right, top, shown), shown)
    glyphs, drawings = read_glyphs(page, sheet.frame), read_drawings(page)
    pictures = [sheet.frame.place(*picture) for picture in drawings.pictures]
    annotations = read_annotations(page)
    runs = [run for alike in glyphs.runs.values() for run in alike]
    if _is_unreadable(runs) or (glyphs.invisible and pictures):
        pages.scans[number] = _hidden_text(glyphs) if glyphs.invisible else None
        return
    if not glyphs.invisible:
        drop_invisible(page, sheet, glyphs, drawings)
    layout = lay_out(page, sheet, glyphs, drawings, annotations)
    if _is_scan(layout, drawings, pictures, sheet):
        pages.scans[number] = None
        # Its few words still tell the document's kind and date if Tesseract is missing.
        layout.furniture += [block.wording for block in layout.blocks if isinstance(block, Paragraph)]
        pages.layouts.append(PageLayout(number, [], layout.furniture))
        return
    pages.layouts.append(layout)
    for area, text in annotations.notes:
        reason = "This was typed or drawn onto the page as a comment."
        pages.inserts.append(Unread(sheet.place(sheet.frame.place(*area)), text, None, reason))
    for picture in pictures:
        if _is_figure(picture, glyphs.runs.get(shown, []), sheet):
            reason = "A picture stands among the text. What it shows was not read."
            pages.inserts.append(Unread(Place(number, picture), "", None, reason))


def _is_unreadable(runs: list[Run]) -> bool:
    """Its fonts do not say which characters their glyphs are."""
    text = "".join([run.text for run in runs])
    return text.count(UNKNOWN) > _UNMAPPED_SHARE * len(text)


def _is_scan(layout: PageLayout, drawings: Drawings, pictures: list[Box], sheet: Sheet) -> bool:
    """Pictures or outlined letters, with no more text than a header or a stamp."""
    width, height = sheet.frame.size
    covered = sum(picture.area for picture in pictures) / max(width * height, 1)
    if not layout.blocks and not layout.furniture:
        return covered > tol.PICTURE_SHARE or drawings.outlines > _OUTLINED_WORDS
    if covered < tol.SCAN_SHARE and drawings.outlines < _OUTLINED_TEXT:
        return False
    plain = [block for block in layout.blocks if isinstance(block, Paragraph) and not block.wording.marked]
    return (
        len(plain) == len(layout.blocks)
        and sum(len(each.wording.printed) for each in plain) < _FEW_CHARACTERS
    )


def _hidden_text(glyphs: Glyphs) -> str | None:
    runs = max(glyphs.runs.values(), key=len, default=[])
    if not runs or any(UNKNOWN in run.text for run in runs):
        return None
    lower_superscripts(runs)
    return "\n".join(map(printed, lines_of(runs)))


def _is_figure(picture: Box, runs: list[Run], sheet: Sheet) -> bool:
    """Logos are small or stand in the margin, and a watermark lies behind the text."""
    width, height = sheet.frame.size
    in_margin = picture.bottom < tol.LOGO_SHARE * height or picture.top > (1 - tol.MARGIN_SHARE) * height
    if in_margin or picture.area < tol.PICTURE_SHARE * width * height:
        return False
    return not any(picture.holds((run.left + run.right) / 2, run.baseline) for run in runs)
