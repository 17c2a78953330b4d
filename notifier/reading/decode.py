"""The bytes of a text file as text, however it was saved."""

import codecs
import re

from notifier.errors import InputError
from notifier.reading.formats import binary_format, is_html

_SAMPLE = 8192
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_OTHER_SCRIPT = re.compile(rb"[\xa1-\xb6\xb8-\xff]{4}")
"""No Western word has four accented letters in a row."""
_UTF8_LETTER = re.compile(rb"[\xc3\xc5][\x80-\xbf]|\xe2\x80[\x80-\xbf]")


def decode_text(data: bytes, name: str) -> str:
    """The text in UTF-8, UTF-16, UTF-32 or Windows-1252, with every line ending as a line feed."""
    if what := binary_format(data):
        raise InputError(f"{name} is {what}, not plain text.")
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding == "cp1252":
            raise InputError(f"{name} is a binary file, not text.") from None
        expected = encoding.removesuffix("-sig")
        raise InputError(f"{name} is truncated or damaged: byte {error.start} is not {expected}.") from None
    # Joined files keep a byte-order mark each, and DOS ends a file with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a\x00").replace("\r\n", "\n").replace("\r", "\n")
    if not text.strip():
        raise InputError(f"{name} is empty.")
    sample = text[:_SAMPLE]
    if len(_CONTROL.findall(sample)) > len(sample) // 50:
        raise InputError(f"{name} is a binary file, not text.")
    if encoding == "cp1252" and _OTHER_SCRIPT.search(data):
        raise InputError(f"{name} is neither UTF-8 nor Windows-1252. Save it as UTF-8.")
    if is_html(data):
        raise InputError(f"{name} is an HTML page. Save the document itself, not the page about it.")
    return text


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:_SAMPLE]
    # Without a mark, UTF-16 shows by the zero half of each Latin letter.
    for zeros, encoding in ((sample[1::2], "utf-16-le"), (sample[::2], "utf-16-be")):
        if zeros.count(0) > len(zeros) * 0.7 and sample.count(0) < len(sample) * 0.6:
            return encoding
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        # Read as Windows-1252, the sound part of a damaged UTF-8 file would be garbled without a word.
        is_cut = error.reason == "unexpected end of data" and error.end - error.start > 1
        return "utf-8" if is_cut or _UTF8_LETTER.search(data) else "cp1252"
    return "utf-8"
