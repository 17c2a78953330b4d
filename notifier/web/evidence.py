"""What an event looks like in its archived document: a picture from a PDF, the lines of a text."""

import threading
from dataclasses import dataclass
from functools import lru_cache

from notifier.context import Context
from notifier.errors import InputError, NotFoundError
from notifier.reading.decode import decode_text
from notifier.reading.formats import is_pdf
from notifier.reading.isolation import crop_isolated
from notifier.specs.document import Place
from notifier.specs.events import Source
from notifier.store import archive, documents

_PICTURES_KEPT = 100
_CROPS_AT_ONCE = 2
_LINES_AROUND = 2
_MOST_LINES = 60


@dataclass(frozen=True)
class ExcerptLine:
    number: int
    text: str
    marked: bool


@dataclass(frozen=True)
class Excerpt:
    has_picture: bool = False
    lines: tuple[ExcerptLine, ...] = ()
    lines_left_out: int = 0


class Pictures:
    """Each costs a child process, so they are kept, and only a few are made at once."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._turns = threading.BoundedSemaphore(_CROPS_AT_ONCE)
        self._kept = lru_cache(_PICTURES_KEPT)(self._crop)

    def of(self, source: Source) -> bytes:
        if not (source.document and source.page):
            raise NotFoundError("This event has no place in a document, and so no picture.")
        return self._kept(source.document, Place(source.page, source.box))

    def _crop(self, sha256: str, place: Place) -> bytes:
        with self._turns:
            with self._context.database.read() as session:
                data = documents.get(session, sha256).content
            if not is_pdf(data):
                raise NotFoundError("This event comes from a text file, and so has no picture.")
            return crop_isolated(data, place)


def evidence_for(context: Context, source: Source) -> Excerpt:
    if not (source.document and source.page):
        return Excerpt()
    with context.database.read() as session:
        if is_pdf(archive.first_bytes(session, source.document)):
            return Excerpt(has_picture=True)
        data = documents.get(session, source.document).content
    try:
        return _passage(decode_text(data, "The document"), *source.lines) if source.lines else Excerpt()
    except InputError:
        return Excerpt()


def _passage(text: str, first: int, last: int) -> Excerpt:
    start = max(first - _LINES_AROUND, 1)
    around = text.split("\n")[start - 1 : last + _LINES_AROUND]
    lines = tuple(
        ExcerptLine(number, line.replace("\f", ""), first <= number <= last)
        for number, line in enumerate(around[:_MOST_LINES], start)
    )
    return Excerpt(lines=lines, lines_left_out=max(last - start + 1 - _MOST_LINES, 0))
