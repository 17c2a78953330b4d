"""Part of a page as a person sees it, with chosen text left out."""

from collections.abc import Collection
from contextlib import closing
from functools import reduce
from typing import TYPE_CHECKING

import pypdfium2
import pypdfium2.raw as pdfium

from notifier.reading.layout.blocks import Sheet
from notifier.reading.layout.shapes import Box
from notifier.reading.pdf.library import direct

if TYPE_CHECKING:
    from PIL.Image import Image

_SCALE = 3.0
"""Pixels to the point. The thinnest marks are a third of a point."""
_MOST_PIXELS = 12e6
_set_active = direct(pdfium.FPDFPageObj_SetIsActive)


class Rendering:
    def __init__(
        self, page: pypdfium2.PdfPage, sheet: Sheet, area: Box, without: Collection[int] = ()
    ) -> None:
        """`area` is in the sheet's frame, and `without` holds text objects."""
        width, height = sheet.frame.size
        left, top = min(max(area.left, 0), width - 2), min(max(area.top, 0), height - 2)
        self._area = Box(
            left, top, min(max(area.right, left + 2), width), min(max(area.bottom, top + 2), height)
        )
        self.scale: float = min(_SCALE, (_MOST_PIXELS / self._area.area) ** 0.5)
        crop = (left, height - self._area.bottom, width - self._area.right, top)
        turn = 90 * ((sheet.frame.turn - sheet.shown) % 4)
        for item in without:
            _set_active(item, False)
        try:
            with closing(page.render(self.scale, turn, crop)) as bitmap:
                self._image: Image = bitmap.to_pil().convert("RGB")
        finally:
            for item in without:
                _set_active(item, True)

    def crop(self, box: Box) -> "Image":
        """The picture of this part of the page, at least one pixel large.

        What lies outside the page is black.
        """
        return self._image.crop(self._pixels(box))

    def darkest(self, box: Box) -> "Image":
        """Of each pixel the darkest channel, in which a yellow line shows as well as a black one."""
        from PIL.ImageChops import darker

        return reduce(darker, self.crop(box).split())

    def erase(self, box: Box) -> None:
        left, top, right, bottom = self._pixels(box)
        self._image.paste("white", (left - 2, top - 2, right + 2, bottom + 2))

    def _pixels(self, box: Box) -> tuple[int, int, int, int]:
        left, right = (round((x - self._area.left) * self.scale) for x in (box.left, box.right))
        top, bottom = (round((y - self._area.top) * self.scale) for y in (box.top, box.bottom))
        return left, top, max(right, left + 1), max(bottom, top + 1)
