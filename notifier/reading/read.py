"""The one way in: a file's bytes to a Document, whatever the file is.

Each reader is imported when a file needs it, which keeps the start short.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from notifier.errors import InputError
from notifier.reading.formats import is_html, is_office_container, is_pdf, is_start_of_pdf, unreadable_format
from notifier.reading.office import check_archive, office_format
from notifier.specs.document import Document

MAX_BYTES = 100 * 1024 * 1024
MAX_PAGES = 2000

_TOO_LARGE = f"the file is larger than the limit of {MAX_BYTES // 1024**2} MB"
_NOT_READ = "not a PDF, a Word file (.docx) or a text"


def read_bytes(path: Path) -> bytes:
    """The file's content. One past the size limit is refused before it is read."""
    try:
        if path.is_dir():
            raise InputError(f"{path}: this is a folder, not a file")
        if path.stat().st_size > MAX_BYTES:
            raise InputError(f"{path}: {_TOO_LARGE}")
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file") from None
    except OSError as error:
        raise InputError(f"{path}: the file cannot be read ({error.strerror})") from None
    # A pipe or a device has no size to ask for.
    if len(data) > MAX_BYTES:
        raise InputError(f"{path}: {_TOO_LARGE}")
    return data


def is_daily_list(data: bytes, name: str) -> bool:
    """Whether it is Eurex's product list, and so no document."""
    if is_pdf(data):
        return False
    from notifier.reading.spreadsheet.recognition import is_product_list

    return is_product_list(data, name)


def read_document(data: bytes, name: str) -> Document:
    """The document in a PDF, a Word file or a text.

    The content decides which; `name` is for error messages.
    """
    if cause := _refusal(data):
        raise InputError(f"{name}: {cause}")
    if is_office_container(data):
        return _read_archive(data, name)
    if is_pdf(data):
        with _garbage_collection_paused():
            return _read_pdf(data, name)

    from notifier.reading.decode import decode_text
    from notifier.reading.spreadsheet.recognition import holds_specs
    from notifier.reading.text.reader import read_text

    if holds_specs(data):
        raise InputError(f"{name}: this is a table of specs, which `import-specs` reads, {_NOT_READ}")
    text = decode_text(data, name)
    if (pages := text.rstrip().count("\f") + 1) > MAX_PAGES:
        raise InputError(f"{name}: {pages:,} pages are more than the limit of {MAX_PAGES:,}")
    return read_text(text)


def _read_pdf(data: bytes, name: str) -> Document:
    from notifier.reading.layout.reader import read_layouts
    from notifier.reading.pdf.pages import read_pdf

    pages = read_pdf(data, name, max_pages=MAX_PAGES)
    if not pages.scans:
        return read_layouts(pages)
    from notifier.reading.scan.reader import read_with_scans

    return read_with_scans(pages, data, name)


@contextmanager
def _garbage_collection_paused() -> Iterator[None]:
    """A PDF gives objects by the hundred thousand and no cycles. The search costs a fifth of the time."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.enable()


def _read_archive(data: bytes, name: str) -> Document:
    check_archive(data, name)
    if (kind := office_format(data)) != "docx":
        what = "an Excel workbook, which `import-specs` reads" if kind else "a ZIP archive or an Office file"
        raise InputError(f"{name}: this is {what}, {_NOT_READ}")
    from notifier.reading.word.reader import read_word

    return read_word(data, name, max_pages=MAX_PAGES)


def _refusal(data: bytes) -> str | None:
    if len(data) > MAX_BYTES:
        return _TOO_LARGE
    if not data or data.isspace():
        return "the file is empty"
    if what := unreadable_format(data):
        return f"this is {what}, {_NOT_READ}"
    if is_pdf(data):
        return None
    if is_html(data):
        return "this is an HTML page, not a PDF; the download probably gave an error or log-in page"
    if is_start_of_pdf(data):
        return "the PDF is truncated; download it again"
    return None
