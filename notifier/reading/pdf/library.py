"""Opening a PDF with PDFium, which only one thread at a time may call."""

import ctypes
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from itertools import repeat
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

from notifier.errors import InputError
from notifier.reading.layout.shapes import Colour

_LOCK = threading.RLock()
_CAUSES = {
    pdfium.FPDF_ERR_PASSWORD: "the PDF is encrypted and needs a password; save a copy without one",
    pdfium.FPDF_ERR_SECURITY: "the PDF is encrypted by an unknown method; save a plain copy",
}


@contextmanager
def open_pdf(data: bytes, name: str) -> Iterator[pypdfium2.PdfDocument]:
    """The open document. No other thread gets to PDFium until it is closed."""
    # PDFium opens what is left of some cut-off files, and the missing pages would go unnoticed.
    if (end := data.rfind(b"%%EOF")) < 0 or data.find(b" obj", end) >= 0:
        raise InputError(f"{name}: the PDF is truncated; download it again")
    with _LOCK:
        try:
            document = pypdfium2.PdfDocument(data)
        except pypdfium2.PdfiumError as error:
            cause = _CAUSES.get(error.err_code, "the PDF is damaged or has no pages, and cannot be opened")
            raise InputError(f"{name}: {cause}") from None
        try:
            yield document
        finally:
            document.close()


def direct(function: Any) -> Callable[..., Any]:
    """A PDFium function that takes and returns plain addresses.

    The wrapped functions check and build a pointer object for each handle, which costs more than the
    call itself, and some are called for every character.
    """
    signature = ctypes.PYFUNCTYPE(_plain(function.restype), *map(_plain, function.argtypes))
    return signature(address(function))


def unchecked(function: Any) -> Callable[..., Any]:
    """Like `direct` and twice as fast, for a function given only small integers, `argument`s and `byref`s."""
    return ctypes.PYFUNCTYPE(_plain(function.restype))(address(function))


def _plain(kind: Any) -> Any:
    return ctypes.c_void_p if hasattr(kind, "contents") else kind


def argument(handle: Any) -> Any:
    return ctypes.c_void_p.from_param(address(handle))


class Slots:
    """Memory for PDFium's answers about many items. The pointers into it are made once, for all pages."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._memory = bytearray()
        self._pointers: list[Any] = []

    def pointers(self, count: int) -> list[Any]:
        """One for each slot, and at least that many."""
        if count > len(self._pointers):
            self._memory = bytearray(self._size * (count + count // 4))
            view = (ctypes.c_char * len(self._memory)).from_buffer(self._memory)
            self._pointers = list(map(ctypes.byref, repeat(view), range(0, len(self._memory), self._size)))
        return self._pointers

    def taken(self, count: int) -> bytearray:
        """The first slots, which are left empty."""
        end = self._size * count
        filled, self._memory[:end] = self._memory[:end], bytes(end)
        return filled


def address(handle: Any) -> int:
    return ctypes.cast(handle, ctypes.c_void_p).value or 0


@lru_cache(maxsize=256)
def on_paper(rgba: tuple[int, ...]) -> Colour:
    """A translucent colour as it looks on white."""
    red, green, blue, alpha = rgba
    paper = 255 - alpha
    return paper + red * alpha // 255, paper + green * alpha // 255, paper + blue * alpha // 255
