"""What a Word file shows, in reading order, before it is decided which underlines are insertions."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from notifier.reading.layout.shapes import Ink


@dataclass(slots=True)
class Stretch:
    """Characters that are formatted and tracked alike."""

    text: str
    tracked: Ink = Ink.PLAIN
    underlined: bool = False
    struck: bool = False
    white: bool = False


@dataclass(slots=True)
class WordParagraph:
    """A paragraph."""

    page: int
    stretches: list[Stretch] = field(default_factory=list)
    ending: Ink = Ink.PLAIN
    """How the paragraph's end is tracked."""
    ends_section: bool = False

    @property
    def text(self) -> str:
        return "".join(stretch.text for stretch in self.stretches)


@dataclass(slots=True, eq=False)
class TableCell:
    left: float
    right: float
    """In points."""
    passages: list[WordParagraph]


@dataclass(slots=True)
class WordTable:
    rows: list[tuple[int, list[TableCell]]]
    """Each with its page. A cell that is merged downwards is the same object in each of its rows."""


Story = list[WordParagraph | WordTable]


def passages_of(story: Story) -> Iterator[WordParagraph]:
    for part in story:
        if isinstance(part, WordParagraph):
            yield part
        else:
            yield from (passage for _, cells in part.rows for cell in cells for passage in cell.passages)


def tracked_within(outer: Ink, inner: Ink) -> Ink:
    """The ink of a tracked change that lies within another.

    BOTH is what one author inserted and another deleted. It is in neither version.
    """
    return outer if inner in (Ink.PLAIN, outer) else inner if outer is Ink.PLAIN else Ink.BOTH
