"""The cells of a CSV file or a worksheet, from its row of headings down."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from notifier.specs.vocabulary.numbers import decimal_mark_of

IsHeading = Callable[[list[str]], bool]
"""Whether these cells are the row of headings."""

ROWS_ABOVE = 50
"""So many rows of titles and notes may stand above the headings."""
_FRACTION = re.compile(r"0?[.,]\d+")


@dataclass(frozen=True)
class Grid:
    name: str
    """For messages: the file and, in a workbook of several, the sheet."""
    header: list[str]
    header_line: int
    rows: list[tuple[tuple[int, int], list[str]]]
    """Those that are not empty, each with its first and last line."""
    decimal_mark: str
    unit: str = "line"
    """What the user's program calls a line."""
    ends_in_line_break: bool | None = None
    """None for a worksheet."""


def mark_of_cells(cells: Iterable[str], otherwise: str) -> str:
    """The decimal mark of the cells that are less than one, if they agree."""
    return decimal_mark_of(set(filter(_FRACTION.fullmatch, cells))) or otherwise
