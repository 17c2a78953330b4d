"""What is printed on a page, in points from its top left corner as it is read."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from notifier.reading.layout import tolerances as tol

UNKNOWN = "\ufffd"
"""Stands for a glyph whose character is not known."""

Colour = tuple[int, int, int]


class Ink(Enum):
    """How a character is marked."""

    PLAIN = auto()
    INSERTED = auto()
    DELETED = auto()
    BOTH = auto()
    """Struck and underlined: inserted by one author and deleted by the next, or deleted emphasis."""
    LINK = auto()
    """Underlined as a hyperlink, which hides whether it was inserted."""
    UNDERLINED = auto()
    """In a wording: inserted, but not in the colour of a tracked change, so perhaps mere formatting."""


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def area(self) -> float:
        return (self.right - self.left) * (self.bottom - self.top)

    def holds(self, x: float, y: float) -> bool:
        return self.left <= x <= self.right and self.top <= y <= self.bottom

    def meets(self, other: "Box") -> bool:
        return self.overlap(other) > 0 and self.top < other.bottom and other.top < self.bottom

    def overlap(self, other: "Box") -> float:
        """The width that both share; negative if they stand apart."""
        return min(self.right, other.right) - max(self.left, other.left)


def around(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


def brightness(colour: Colour) -> float:
    red, green, blue = colour
    return 0.3 * red + 0.59 * green + 0.11 * blue


def is_pale(colour: Colour) -> bool:
    return min(colour) >= tol.PALE


@dataclass(slots=True)
class Edges:
    """Where each character of a page begins and ends, along one direction of reading."""

    near: Sequence[float]
    far: Sequence[float]
    origin: float
    sign: int
    """User space runs with the reading (1) or against it (-1)."""

    def placed(self, edges: Sequence[float]) -> list[float]:
        return [self.sign * (edge - self.origin) for edge in edges]


@dataclass(slots=True)
class Run:
    """Neighbouring characters of one size, baseline and mark."""

    text: str
    edges: Edges
    left: float
    right: float
    baseline: float
    size: float
    order: int
    """The index of its first character on the page, in the order of writing."""
    ends_word: bool = False
    """A space is printed after it."""
    lift: float = 0.0
    """For a superscript, its height above `baseline`. Baseline and size are those of the text beside it."""
    ink: Ink = Ink.PLAIN
    colour: Colour | None = None
    """Looked up only where a rule may mark the run."""
    marks_space_before: bool = False
    marks_space_after: bool = False
    tracked: bool = False
    """It has the colour of its mark, as tracked changes do."""
    window: Box | None = None
    """What clips it, where that cuts off much of it."""
    hidden: bool = False
    """It is clipped altogether, or off the page."""
    doubt: str = ""
    """Why a person may see something else than was read."""

    @property
    def core(self) -> Box:
        """The height of its small letters."""
        return Box(self.left, self.baseline - 0.55 * self.size, self.right, self.baseline)

    @property
    def box(self) -> Box:
        top = self.baseline - tol.ASCENT_EM * self.size
        return Box(self.left, top, self.right, self.baseline + tol.DESCENT_EM * self.size)

    @property
    def lefts(self) -> list[float]:
        return self.edges.placed(self.edges.near[self.order : self.order + len(self.text)])

    @property
    def rights(self) -> list[float]:
        return self.edges.placed(self.edges.far[self.order : self.order + len(self.text)])

    def part(self, start: int, end: int) -> "Run":
        where = (self.lefts[start], self.rights[end - 1], self.baseline, self.size)
        ends_word = self.ends_word and end == len(self.text)
        part = Run(
            self.text[start:end], self.edges, *where, self.order + start, ends_word, self.lift, self.ink
        )
        part.tracked, part.window, part.hidden, part.doubt = (
            self.tracked,
            self.window,
            self.hidden,
            self.doubt,
        )
        return part


@dataclass(slots=True)
class Rule:
    """A thin horizontal or vertical line: a border, a mark or an ornament."""

    at: float
    """Its y if horizontal, its x if vertical."""
    start: float
    end: float
    thickness: float
    colour: Colour

    @property
    def box(self) -> Box:
        """Of a horizontal rule."""
        return Box(self.start, self.at - self.thickness / 2, self.end, self.at + self.thickness / 2)

    def spans(self, point: float, slack: float = 0.0) -> bool:
        return self.start - slack <= point <= self.end + slack


@dataclass(frozen=True, slots=True)
class Frame:
    """The visible part of a page, turned clockwise by some quarters."""

    left: float
    bottom: float
    right: float
    top: float
    turn: int

    @property
    def size(self) -> tuple[float, float]:
        width, height = self.right - self.left, self.top - self.bottom
        return (height, width) if self.turn % 2 else (width, height)

    def place(self, x0: float, y0: float, x1: float, y1: float) -> Box:
        """A rectangle of PDF user space, given by its lower left and upper right corners."""
        box = Box(x0 - self.left, self.top - y1, x1 - self.left, self.top - y0)
        return _turned(box, self.right - self.left, self.top - self.bottom, self.turn)

    def point(self, x: float, y: float) -> tuple[float, float]:
        return self.place(x, y, x, y)[:2]

    def turned(self, box: Box, turn: int) -> Box:
        """Where a box of this frame lies when the page is turned by `turn` instead."""
        return _turned(box, *self.size, (turn - self.turn) % 4)


def _turned(box: Box, width: float, height: float, quarters: int) -> Box:
    for _ in range(quarters):
        box = Box(height - box.bottom, box.left, height - box.top, box.right)
        width, height = height, width
    return box
