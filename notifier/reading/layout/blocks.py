"""A page's layout: paragraphs and table rows, in reading order."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from operator import attrgetter

from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.lines import Line
from notifier.reading.layout.redline import MarkedWording, spelled, unwrapped, wording_of
from notifier.reading.layout.shapes import Box, Frame
from notifier.reading.layout.superscripts import without_references
from notifier.specs.document import Place, Unread

_VALUE = re.compile(r"(?:[A-Z0-9]{2,5}(?:/\d)*|[A-Z0-9/]*\d[A-Z0-9/]*|[\d(][\d.,:()–-]*)\*{0,4}")
_MARKED = attrgetter("wording.marked")
_HEADING_WORDS = ("ID", "TES", "CET", "MEZ")


@dataclass(frozen=True, slots=True)
class Sheet:
    """A page in the direction in which some of its text is read."""

    number: int
    frame: Frame
    shown: int
    """The quarter turns with which a viewer shows it."""

    def place(self, box: Box) -> Place:
        left, top, right, bottom = (
            box if self.shown == self.frame.turn else self.frame.turned(box, self.shown)
        )
        return Place(self.number, (round(left, 1), round(top, 1), round(right, 1), round(bottom, 1)))


@dataclass(slots=True, eq=False)
class Cell:
    box: Box
    lines: list[Line]
    """Dropped once the page is laid out, unless a page break may have cut the row."""
    wording: MarkedWording
    place: Place | None = None
    """Where its marks are, if that is not on the page of its row."""

    @classmethod
    def of(cls, box: Box, lines: list[Line]) -> "Cell":
        if len(lines) < 2:
            return cls(box, lines, wording_of(lines))
        padding = min(max(lines[0][0].left - box.left, 0.0), tol.CELL_PADDING)
        return cls(box, lines, wording_of(lines, box.right - box.left - 2 * padding - tol.PIECE_GAP))

    @property
    def text(self) -> str:
        return spelled(self.wording.printed)


@dataclass(slots=True)
class TableRow:
    sheet: Sheet
    box: Box
    cells: list[Cell]
    """From left to right. A cell that is merged downwards is the same object in each of its rows."""
    ruled: bool
    opens: bool
    """It is the first row of its table on this page."""
    filled: list[Cell] = field(init=False)
    text: str = field(init=False)
    values: int = field(init=False)
    """How many cells hold a number, a time or a code."""

    def __post_init__(self) -> None:
        self.filled = [cell for cell in self.cells if cell.wording.printed]
        wordings = [cell.wording for cell in self.filled]
        self.text = spelled(" ".join([wording.printed for wording in wordings]))
        self.values = sum([looks_like_value(wording.after or wording.before) for wording in wordings])

    @property
    def marked(self) -> bool:
        return any(map(_MARKED, self.filled))

    @property
    def place(self) -> Place:
        return self.sheet.place(self.box)


@dataclass(slots=True)
class Paragraph:
    sheet: Sheet
    box: Box
    lines: list[Line]
    wording: MarkedWording
    runs_on: bool = False
    """Its last line is full, as if it went on."""


Block = Paragraph | TableRow


@dataclass(slots=True)
class MarginDeletion:
    """The text of a balloon that could not be put back in its place."""

    place: Place
    text: str
    cut_short: bool
    number: str | None
    """Under it, the whole text is listed at the end of the document."""


@dataclass(slots=True)
class PageLayout:
    number: int
    blocks: list[Block] = field(default_factory=list)
    furniture: list[MarkedWording] = field(default_factory=list)
    furniture_at: dict[int, int] = field(default_factory=dict)
    """For each line of furniture that does not head the layout, how many blocks stand above it."""
    deletions: list[MarginDeletion] = field(default_factory=list)


@dataclass(slots=True)
class Pages:
    """A file's pages, as far as they are laid out."""

    count: int
    layouts: list[PageLayout] = field(default_factory=list)
    scans: dict[int, str | None] = field(default_factory=dict)
    """By page number: the scan's hidden text, or None if it has to be recognised."""
    damaged: list[int] = field(default_factory=list)
    inserts: list[Unread] = field(default_factory=list)
    """Pictures and typed notes on pages of text."""


@lru_cache(maxsize=4096)
def looks_like_value(text: str) -> bool:
    """Whether it is a number, a time or a code, as opposed to the words of a name or a heading."""
    word = "".join(unwrapped(without_references(text)).split())
    return len(word) < 40 and _VALUE.fullmatch(word) is not None and word.rstrip("*") not in _HEADING_WORDS
