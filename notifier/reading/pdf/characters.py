"""What PDFium knows of a page's characters, fetched in bulk: `map` keeps Python out of the inner loops."""

import ctypes
import re
import struct
from collections.abc import Callable, Iterator, Sequence
from itertools import compress, repeat
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.shapes import UNKNOWN, Colour, brightness
from notifier.reading.pdf.library import Slots, argument, direct, on_paper, unchecked

_unicode = unchecked(pdfium.FPDFText_GetUnicode)
_owner = unchecked(pdfium.FPDFText_GetTextObject)
_char_box = unchecked(pdfium.FPDFText_GetLooseCharBox)
_matrix = unchecked(pdfium.FPDFText_GetMatrix)
_font_size = unchecked(pdfium.FPDFText_GetFontSize)
_unmapped = unchecked(pdfium.FPDFText_HasUnicodeMapError)
_generated = unchecked(pdfium.FPDFText_IsGenerated)
_fill = direct(pdfium.FPDFPageObj_GetFillColor)
_render_mode = direct(pdfium.FPDFTextObj_GetTextRenderMode)

_char_fill = unchecked(pdfium.FPDFText_GetFillColor)
_BOXES, _MATRICES, _CHANNELS = Slots(16), Slots(24), [Slots(4) for _ in "RGBA"]

_UNUSUAL = re.compile("[^ -~¡-¬®-ÿ]")
_STAND_INS = {
    **dict.fromkeys("\u200b\u200c\u200d\u2060\ufeff", " "),
    # PDFium reports a hyphen at the end of a line as U+0002 or U+FFFE.
    **dict.fromkeys("\x02\ufffe\u00ad\u2010\u2011", "-"),
    # The bullets of Word's symbol fonts.
    **dict.fromkeys("\uf0a7\uf0a8\uf0b7\uf0d8\uf0fc", "•"),
}


class Characters:
    """Valid while the text page is open. `colour` needs only the page, and `text` and `boxes` neither."""

    def __init__(self, page: pypdfium2.PdfTextPage) -> None:
        self._handle, count = argument(page.raw), page.count_chars()
        self.text = _UNUSUAL.sub(_stand_in, self._read(page, count).replace("\r\n", "  "))
        self.owners: list[int | None] = list(map(_owner, repeat(self._handle), range(count)))
        """The text object of each character. Most spaces and line ends that PDFium adds have none."""
        self.boxes: Sequence[float] = memoryview(self._filled(_char_box, range(count), _BOXES)).cast("f")
        """Left, top, right and bottom of each character, one after the other."""

    def matrices(self, indices: list[int]) -> Iterator[tuple[float, ...]]:
        return struct.iter_unpack("6f", self._filled(_matrix, indices, _MATRICES))

    def font_sizes(self, indices: list[int]) -> Iterator[float]:
        return map(_font_size, repeat(self._handle), indices)

    def unmapped(self, indices: Sequence[int]) -> Iterator[int]:
        """For each, whether its font fails to say which character it is."""
        return map(_unmapped, repeat(self._handle), indices)

    def is_added(self, index: int) -> bool:
        """Whether the character is a space that PDFium has added, as it does where it finds a gap."""
        return bool(_generated(self._handle, index))

    def colour(self, index: int) -> Colour:
        rgba = (ctypes.c_uint * 4)(0, 0, 0, 255)
        _fill(self.owners[index], *range(ctypes.addressof(rgba), ctypes.addressof(rgba) + 16, 4))
        return on_paper(tuple(rgba))

    def is_invisible(self, index: int) -> bool:
        return bool(_render_mode(self.owners[index]) == pdfium.FPDF_TEXTRENDERMODE_INVISIBLE)

    def _filled(self, fetch: Callable[..., Any], indices: Sequence[int], slots: Slots) -> bytearray:
        list(map(fetch, repeat(self._handle), indices, slots.pointers(len(indices))))
        return slots.taken(len(indices))

    def faint(self, indices: list[int]) -> Iterator[int]:
        """The indices of those characters that are pale or transparent."""
        pointers = (channel.pointers(len(indices)) for channel in _CHANNELS)
        list(map(_char_fill, repeat(self._handle), indices, *pointers))
        red, green, blue, alpha = (memoryview(channel.taken(len(indices))).cast("I") for channel in _CHANNELS)
        if max(green, default=0) < tol.DARK and min(alpha, default=255) == 255:
            return iter(())
        colours = map(on_paper, zip(red, green, blue, alpha, strict=True))
        return compress(indices, (brightness(colour) >= tol.PALE for colour in colours))

    def _read(self, page: pypdfium2.PdfTextPage, count: int) -> str:
        """One character for each index."""
        buffer = (ctypes.c_ushort * (count + 1))()
        if pdfium.FPDFText_GetText(page.raw, 0, count, buffer) == count + 1:
            text = bytes(buffer)[:-2].decode("utf-16-le", "replace")
            if len(text) == count and "\ufffe" not in text:
                return text
        # The text as a whole leaves out control characters, and has one sign for hyphens and unknown glyphs.
        codes = map(_unicode, repeat(self._handle), range(count))
        return "".join(map(chr, map(min, codes, repeat(0xFFFF))))


def _stand_in(match: re.Match[str]) -> str:
    character = match[0]
    if character in _STAND_INS:
        return _STAND_INS[character]
    return " " if character.isspace() else character if character.isprintable() else UNKNOWN
