"""What kind of file a download is."""

import re

from notifier.eurex.errors import SiteError

_OTHER_FORMAT = re.compile(r"\.(?!pdf$|docx$|txt$)(?:[a-z][a-z\d]{1,3}|7z)$", re.IGNORECASE)
_NEVER_AN_AMENDMENT = re.compile(
    r"\.(?:xl[st][xmb]?|ods|csv|xml|xsd|json|ics|ppt[xm]?|png|jpe?g|gif|svg|mp[34])$", re.IGNORECASE
)
_MARKUP = re.compile(rb"(?:\xef\xbb\xbf)?\s*<")
_SHORTEST = 200
_HEAD = 1024
"""PDF viewers accept so many bytes of junk before the signature."""


def may_hold_changes(name: str) -> bool:
    """Whether a file of this name can be an amendment. Spreadsheets, slides and pictures never are."""
    return not _NEVER_AN_AMENDMENT.search(name)


def is_markup(data: bytes) -> bool:
    return _MARKUP.match(data) is not None


def is_archive(name: str, data: bytes) -> bool:
    """Whether it is a ZIP archive of documents. An Office file is built the same way, and is none."""
    if not data.startswith(b"PK") or not may_hold_changes(name):
        return False
    is_office = name.lower().endswith(".docx") or b"[Content_Types].xml" in data or b"mimetype" in data[:40]
    return _is_called_zip(name) or not is_office


def is_document(name: str, data: bytes) -> bool:
    """Whether the readers know its format."""
    return data.startswith(b"%PDF-") or not _OTHER_FORMAT.search(name)


def refuse_error_page(name: str, data: bytes) -> None:
    """Raises `SiteError` for what came in place of the file, and would be read as changing nothing."""
    if not may_hold_changes(name) or b"%PDF-" in data[:_HEAD]:
        return
    if not data.strip():
        raise SiteError("the site sent an empty file")
    if "." not in name and len(data) < _SHORTEST:
        raise SiteError("the site sent a short message in its place")
    if is_markup(data):
        raise SiteError("the site sent a web page in its place")
    if name.lower().endswith(".pdf"):
        raise SiteError("what the site sent is not a PDF")
    if name.lower().endswith(".docx") and not data.startswith((b"PK", b"\xd0\xcf")):
        raise SiteError("what the site sent is not a Word file")
    if _is_called_zip(name) and not data.startswith(b"PK"):
        raise SiteError("what the site sent is not a ZIP archive")


def _is_called_zip(name: str) -> bool:
    return name.lower().endswith(".zip")
