"""What kind of file some bytes are, whatever the file is called."""

import re

ZIP = b"PK\x03\x04"
OLD_OR_ENCRYPTED_OFFICE = b"\xd0\xcf\x11\xe0"

_PDF_HEAD = 1024
"""PDF viewers accept so many bytes of junk before the signature."""
_PDF = re.compile(rb"%PDF-\d\.\d")
_HTML_HEAD = 8192
_HTML = re.compile(
    rb"\s*(?:<\?xml[^>]*>\s*)?<(?:!--|(?:!doctype\s+html|html|head|body|title|meta|script|div|h1)\b)",
    re.IGNORECASE,
)
_BYTE_ORDER_MARKS = b"\xef\xbb\xbf\xff\xfe"
_DOCUMENTS = {
    b"%PDF-": "a PDF",
    ZIP: "a ZIP archive or an Office file (.docx, .xlsx)",
    OLD_OR_ENCRYPTED_OFFICE: "an Office file (.doc, .xls)",
}
_NEVER_READ = {
    b"{\\rtf": "an RTF file",
    b"%!PS": "a PostScript file",
    b"\x1f\x8b": "a gzip archive",
    b"\x89PNG": "a PNG image",
    b"\xff\xd8\xff": "a JPEG image",
    b"GIF87a": "a GIF image",
    b"GIF89a": "a GIF image",
    b"II*\x00": "a TIFF image",
    b"MM\x00*": "a TIFF image",
}


def is_office_container(data: bytes) -> bool:
    """Whether it is built as Word and Excel files are, new or old. Any ZIP archive is."""
    return data.startswith((ZIP, OLD_OR_ENCRYPTED_OFFICE))


def is_pdf(data: bytes) -> bool:
    return not is_office_container(data) and _PDF.search(data, 0, _PDF_HEAD) is not None


def is_start_of_pdf(data: bytes) -> bool:
    """Whether it is a PDF that ends within its signature."""
    return b"%PDF-1.".startswith(data[:7])


def is_html(data: bytes) -> bool:
    """Whether it is a web page, in any of the encodings of a text."""
    head = data[:_HTML_HEAD].replace(b"\0", b"").lstrip(_BYTE_ORDER_MARKS)
    return _HTML.match(head) is not None


def unreadable_format(data: bytes) -> str | None:
    """The name of its format, such as "an RTF file", if that is one which no reader takes."""
    return _named_by_signature(data, _NEVER_READ)


def binary_format(data: bytes) -> str | None:
    """The name of its format, if its signature shows that it is no plain text."""
    return _named_by_signature(data, _DOCUMENTS | _NEVER_READ)


def _named_by_signature(data: bytes, formats: dict[bytes, str]) -> str | None:
    return next((name for signature, name in formats.items() if data.startswith(signature)), None)
