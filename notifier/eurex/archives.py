"""The documents in a ZIP archive. Nothing is written to disk, and no stated size is believed."""

import io
import zlib
from dataclasses import dataclass, field
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from notifier.errors import InputError
from notifier.eurex.formats import is_archive, is_document, may_hold_changes
from notifier.eurex.markup import tidy

MOST_FILES = 50
_MOST_ENTRIES = 5000
_DEEPEST = 2
_ENTRY = b"PK\x01\x02"
_DAMAGE = (BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError, OSError, OverflowError)
_LITTER = ("__MACOSX/", ".DS_Store", "Thumbs.db")


@dataclass
class Contents:
    bytes_left: int
    files_left: int = MOST_FILES
    documents: dict[str, bytes] = field(default_factory=dict)
    """By their paths in the archive."""
    unopened: dict[str, str] = field(default_factory=dict)
    """What may hold changes and was left out, with the reason."""

    def unopened_text(self, shown: int = 10) -> str:
        """The first files that were left out, each with its reason."""
        named = [f"{name} ({why})" for name, why in self.unopened.items()]
        text = ", ".join(named[:shown])
        return f"{text} and {len(named) - shown} more" if len(named) > shown else text


def unpack(data: bytes, max_bytes: int) -> Contents:
    """The documents of an archive, up to `max_bytes` in all. `InputError` if it cannot be opened."""
    contents = Contents(max_bytes)
    _unpack(data, "", 1, contents)
    return contents


def _unpack(data: bytes, folder: str, depth: int, into: Contents) -> None:
    if data.count(_ENTRY) > _MOST_ENTRIES:
        raise InputError(f"the archive has over {_MOST_ENTRIES:,} entries")
    try:
        archive = ZipFile(io.BytesIO(data))
    except _DAMAGE:
        raise InputError("the archive is damaged") from None
    for entry in sorted(filter(_matters, archive.infolist()), key=lambda entry: entry.filename):
        name = folder + tidy(entry.filename)
        while name in into.documents:  # An archive may hold one name twice.
            name = f"again/{name}"
        try:
            _take(name, _read(archive, entry, into), depth, into)
        except InputError as error:
            into.unopened[name] = str(error)


def _matters(entry: ZipInfo) -> bool:
    name = entry.filename
    return not name.endswith("/") and may_hold_changes(name) and not any(part in name for part in _LITTER)


def _take(name: str, data: bytes, depth: int, into: Contents) -> None:
    if is_archive(name, data):
        if depth == _DEEPEST:
            raise InputError("archives are nested too deeply")
        _unpack(data, f"{name}/", depth + 1, into)
    elif is_document(name, data):
        into.documents[name] = data
    else:
        raise InputError("files of this kind are not read")


def _read(archive: ZipFile, entry: ZipInfo, into: Contents) -> bytes:
    if entry.flag_bits & 1:
        raise InputError("it needs a password")
    if entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED):  # The others cannot be unpacked bit by bit.
        raise InputError("it is compressed in an unusual way")
    if not into.files_left:
        raise InputError(f"only {MOST_FILES} files of an archive are read")
    if entry.file_size > into.bytes_left:
        raise InputError("unpacked, the archive is over eurex.download_megabytes")
    into.files_left -= 1
    into.bytes_left -= entry.file_size
    try:
        with archive.open(entry) as member:
            return member.read(entry.file_size + 1)  # Where there is more, the checksum fails.
    except _DAMAGE:
        raise InputError("it is damaged") from None
