"""A text as numbered lines, each with the part that it plays on its page."""

import re
import unicodedata
from dataclasses import dataclass
from enum import Enum, auto

from notifier.reading.furniture import is_ellipsis, is_legend, is_page_furniture
from notifier.reading.text.line_breaks import restore_breaks
from notifier.specs.document import Place

# PDFium gives U+0002 or U+FFFE for a hyphen at the end of a line.
_PLAIN = str.maketrans({"\t": "  ", "\x02": "-", "\ufffe": "-", "\u2011": "-", "\u200b": "", "\ufeff": ""})
_ODD_SPACE = re.compile(r"[^\S\n\f ]|[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff]")
_CELL = re.compile(r"[^ |]+(?: [^ |]+)*")
# The struck row between two `[…]` can leave one of its cells behind.
_ELLIPSIS_AND_CRUMB = re.compile(r"(\[[.…]+\]) [\d.,]+")


class Role(Enum):
    TEXT = auto()
    """Not yet known, and in the end prose."""
    FURNITURE = auto()
    ELLIPSIS = auto()
    TITLE = auto()
    HEADING = auto()
    ROW = auto()
    UNREAD = auto()


@dataclass(slots=True)
class TextLine:
    number: int
    page: int
    text: str
    """With its indent and the gaps between its columns."""
    words: str
    is_spaced: bool
    """A blank line or a page break stands above it."""
    is_cut: bool
    """It ends in the middle of a word, as far as the extraction shows that."""
    role: Role = Role.TEXT
    is_restored: bool = False
    """It was cut out of a text that had lost its line breaks."""
    number_in_file: int = 0
    """Restored lines have numbers of their own, which keep them in order, and share this one."""

    @property
    def cells(self) -> list[tuple[int, str]]:
        """The stretches between wide gaps or bars, each with its offset."""
        return [(cell.start(), cell[0]) for cell in _CELL.finditer(self.text)]

    @property
    def is_ruled(self) -> bool:
        """Whether it has bars at both ends, which promise a bar between all its cells."""
        return self.words.startswith("| ") and self.words.endswith(" |")

    @property
    def has_columns(self) -> bool:
        """Whether its cells stand at their printed positions, as `pdftotext -layout` leaves them."""
        return "|" not in self.text and "  " in self.text.strip() and len(self.cells) > 2


def split_lines(text: str) -> list[TextLine]:
    """The lines that are not blank."""
    plain = text.replace("\r\n", "\n").replace("\r", "\n").replace("\u00ad\n", "-\n").replace("\u00ad", "")
    plain = _ODD_SPACE.sub(" ", unicodedata.normalize("NFC", plain).translate(_PLAIN))
    # Some extractors end a line with a space unless it breaks inside a word.
    shows_cuts = plain.count(" \n") * 3 > len(re.findall(r"[^\n]\n", plain)) * 2
    lines = []
    page, is_spaced, restored = 1, True, 0
    is_whole_page = len(re.findall(r"\S[^\n\f]*", plain)) <= plain.count("\f") + 1
    for number, printed in enumerate(plain.split("\n"), 1):
        for breaks, whole in enumerate(printed.split("\f")):
            page += bool(breaks)
            parts = restore_breaks(whole, is_whole_page=is_whole_page)
            for at, part in enumerate(parts):
                restored += at > 0
                if words := " ".join(part.split()):
                    is_cut = shows_cuts and len(parts) == 1 and not part.endswith(" ")
                    is_apart = is_spaced or breaks > 0 or len(parts) > 1
                    lines.append(
                        TextLine(
                            number + restored,
                            page,
                            part,
                            words,
                            is_apart,
                            is_cut,
                            _role(words),
                            len(parts) > 1,
                            number,
                        )
                    )
                is_spaced = not words
    return lines


def place_of(lines: list[TextLine]) -> Place:
    numbers = [line.number for line in lines]
    return Place(lines[0].page, lines=(min(numbers), max(numbers)))


def join_wrapped(parts: list[str]) -> str:
    """Wrapped lines as one. A hyphen stays unless it only divides a word."""
    joined: list[str] = []
    for part in filter(None, parts):
        if (
            joined
            and re.search(r"\w-$", joined[-1][-2:])
            and not re.match(r"(?:und|oder|and|or|bzw)\b", part)
        ):
            if part[0].islower() and joined[-1][-2].islower():
                joined[-1] = joined[-1][:-1]
        elif joined:
            joined.append(" ")
        joined.append(part)
    return "".join(joined)


def _role(words: str) -> Role:
    bare = words.strip("| ")
    crumb = _ELLIPSIS_AND_CRUMB.fullmatch(bare)
    if is_ellipsis(crumb[1] if crumb else bare.replace("|", "")):
        return Role.ELLIPSIS
    if bare == "/":
        return Role.TEXT
    if not bare or is_page_furniture(bare) or is_legend(bare):
        return Role.FURNITURE
    return Role.TEXT
