"""Word and Excel files are ZIP archives. One is looked over here before any library unpacks it."""

import io
from typing import TYPE_CHECKING, Literal

from notifier.errors import InputError
from notifier.reading.formats import OLD_OR_ENCRYPTED_OFFICE, ZIP

if TYPE_CHECKING:
    from zipfile import ZipInfo

DOCX = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
MAX_UNPACKED = 100 * 1024 * 1024
_MOST_PARTS = 5000
_STORED_OR_DEFLATED = (0, 8)
_FOLDERS: dict[str, Literal["docx", "xlsx"]] = {"word/document": "docx", "xl/workbook": "xlsx"}


def office_format(data: bytes) -> Literal["docx", "xlsx"] | None:
    """The kind of Office file, by its content. None for any other file, and for a damaged one."""
    names = [part.filename for part in _parts(data) or () if part.filename.endswith(".xml")]
    return next((kind for start, kind in _FOLDERS.items() if any(n.startswith(start) for n in names)), None)


def check_archive(data: bytes, name: str) -> None:
    """Refuses what cannot be unpacked, or would be too large. No part unpacks to more than it declares."""
    if data.startswith(OLD_OR_ENCRYPTED_OFFICE):
        raise InputError(
            f"{name}: this is an Office file with a password, or in the old format (.doc, .xls); "
            "save it as .docx or .xlsx, without a password"
        )
    parts = _parts(data)
    if parts is None:
        raise InputError(f"{name}: this ZIP archive or Office file is truncated or damaged")
    if len(parts) > _MOST_PARTS:
        raise InputError(f"{name}: its {len(parts):,} parts are more than the limit of {_MOST_PARTS:,}")
    if sum(part.file_size for part in parts) > MAX_UNPACKED:
        raise InputError(f"{name}: unpacked, it is larger than the limit of {MAX_UNPACKED // 1024**2} MB")
    # Other methods unpack in one piece, whatever size is declared. Office does not use them.
    if any(part.flag_bits & 1 or part.compress_type not in _STORED_OR_DEFLATED for part in parts):
        raise InputError(
            f"{name}: this ZIP archive is encrypted, or packed in a way that Office files are not"
        )


def _parts(data: bytes) -> "list[ZipInfo] | None":
    if not data.startswith(ZIP):
        return None
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return archive.infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        return None
