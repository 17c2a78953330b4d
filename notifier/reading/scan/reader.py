"""The scanned pages of a PDF: recognised with their marks or, failing that, read from their hidden text."""

from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass, field, replace

from PIL import Image

from notifier.reading.kind import may_hold_specifications
from notifier.reading.layout.blocks import PageLayout, Pages
from notifier.reading.layout.cover import text_of
from notifier.reading.layout.reader import read_layouts
from notifier.reading.pdf.library import open_pdf
from notifier.reading.scan.page import recognise
from notifier.reading.scan.tesseract import OcrUnavailable
from notifier.reading.text.reader import read_text
from notifier.specs.document import Document, Place, Unread
from notifier.specs.gate.scans import UNCONFIRMED

_SCALE = 300 / 72
_MOST_PIXELS = 25e6
_DARK = 160
_SPECKS = 0.0002
"""The share of dark pixels that dust leaves on a blank page."""
_TELLING_WORDS = 300
"""So much text shows what a document is about."""


def read_with_scans(pages: Pages, data: bytes, name: str) -> Document:
    """The document in a PDF of which some pages, or all, are scans."""
    scans = _Scans(pages)
    scans.recognise(data, name)
    return scans.without_unsure_clauses(read_layouts(pages, scans.read_rest))


@dataclass
class _Scans:
    pages: Pages
    _recognised: list[int] = field(default_factory=list)
    _hidden: dict[int, str] = field(default_factory=dict)
    _failed: dict[str, list[int]] = field(default_factory=dict)

    def recognise(self, data: bytes, name: str) -> None:
        """Gives each scanned page its layout, unless the document turns out to be about something else."""
        for number, hidden in self.pages.scans.items():
            if self._is_foreign():
                return
            try:
                picture = _picture(data, name, number)
                layout, figures = recognise(picture[0], number, picture[1]) if picture else (None, [])
                if layout is not None and (layout.blocks or not hidden):
                    self._add(layout, figures)
                elif hidden:
                    self._hidden[number] = hidden
            except OcrUnavailable as error:
                if hidden:
                    self._hidden[number] = hidden
                else:
                    self._failed.setdefault(str(error), []).append(number)

    def read_rest(self, amends: bool) -> Document:
        """The pages that were not recognised. `amends` says that the others are those of an amendment."""
        document = Document("other")
        if self._hidden:
            whole = "\f".join(
                self._hidden.get(number, "") + "\n" for number in range(1, max(self._hidden) + 1)
            )
            # Only in an amendment does the text reader look for two values in a cell.
            if amends:
                whole += "[…]\n"
            document = _without_line_numbers(read_text(whole, scanned=True))
        for reason, numbers in self._failed.items():
            document.unread_pages += numbers
            document.unread.append(Unread(Place(numbers[0]), _describe(numbers), None, reason))
        return document

    def without_unsure_clauses(self, document: Document) -> Document:
        """The document without the clauses that were not read for sure.

        A marked one is left to its review. An unmarked one is only context, and needs none.
        """
        unsure = {each.place for each in document.unread if each.place.page in self._recognised and each.text}
        marked = {
            clause.place for clause in document.clauses if clause.before != clause.after or clause.marks_lost
        }
        clauses = [clause for clause in document.clauses if clause.place not in unsure]
        unread = [each for each in document.unread if each.reason != UNCONFIRMED or each.place in marked]
        return replace(document, clauses=clauses, unread=unread, recognised_pages=self._recognised)

    def _add(self, layout: PageLayout, figures: list[Unread]) -> None:
        others = (page for page in self.pages.layouts if page.number != layout.number)
        self.pages.layouts = sorted([*others, layout], key=lambda page: page.number)
        self.pages.inserts += figures
        self._recognised.append(layout.number)

    def _is_foreign(self) -> bool:
        lines = [line for page in self.pages.layouts for line in _lines(page)]
        text = "\n".join([*lines, *filter(None, self.pages.scans.values())])
        return len(text.split()) > _TELLING_WORDS and not may_hold_specifications(text)


def _lines(page: PageLayout) -> Iterable[str]:
    return [*(wording.printed for wording in page.furniture), *map(text_of, page.blocks)]


def _picture(data: bytes, name: str, number: int) -> tuple[Image.Image, tuple[float, float]] | None:
    """The page, and its size in points. None if it is blank."""
    with open_pdf(data, name) as document, closing(document[number - 1]) as page:
        width, height = page.get_size()
        with closing(
            page.render(scale=min(_SCALE, (_MOST_PIXELS / max(width * height, 1)) ** 0.5))
        ) as bitmap:
            picture: Image.Image = bitmap.to_pil().convert("RGB")
    grey = picture.convert("L")
    if sum(grey.histogram()[:_DARK]) <= _SPECKS * grey.width * grey.height:
        return None
    return grey if picture.getchannel("R") == picture.getchannel("B") else picture, (width, height)


def _without_line_numbers(document: Document) -> Document:
    """They would point into a text that nobody has."""
    for row in document.rows:
        row.place = Place(row.place.page)
    document.clauses = [replace(clause, place=Place(clause.place.page)) for clause in document.clauses]
    document.unread = [replace(unread, place=Place(unread.place.page)) for unread in document.unread]
    return document


def _describe(numbers: list[int]) -> str:
    if len(numbers) == 1:
        return f"Page {numbers[0]} is a scan."
    return f"{len(numbers)} pages are scans, from page {numbers[0]} to page {numbers[-1]}."
