"""A page's bytes as UTF-8, whatever it declares."""

import codecs
from email.message import Message

from bs4.dammit import EncodingDetector

_READ_AS_WINDOWS = ("ascii", "iso8859-1")
"""As browsers do: pages that declare these are full of Windows' dashes and quotes."""


def as_utf8(body: bytes, content_type: str) -> bytes:
    """The page in UTF-8. A byte-order mark counts most, then the header, then its own meta tag."""
    body, marked = EncodingDetector.strip_byte_order_mark(body)
    if marked:
        return body.decode(marked, "replace").encode()
    header = Message()
    header["Content-Type"] = content_type
    declared = header.get_content_charset()
    # A server's default header often belies the page, and other encodings are never valid UTF-8 by chance.
    if not (declared or "").startswith("utf-16") and _is_utf8(body):
        return body
    names = (declared, EncodingDetector.find_declared_encoding(body, is_html=True), "utf-8")
    return next(text for name in names if (text := _decoded(body, name)) is not None).encode(errors="replace")


def _is_utf8(body: bytes) -> bool:
    try:
        body.decode()
    except UnicodeDecodeError:
        return False
    return True


def _decoded(body: bytes, name: str | None) -> str | None:
    try:
        codec = codecs.lookup(name or "").name
        return body.decode("cp1252" if codec in _READ_AS_WINDOWS else codec, "replace")
    except (LookupError, ValueError):
        return None
