"""The table that a row belongs to: its headings, and the rows above.

Without borders, a reader cannot see empty cells. A row then lacks its first cell, and a line of headings that
starts in a later column comes as a paragraph.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from notifier.specs.document import Clause
from notifier.specs.figures.products import ProductFinder

_SUBHEADING = re.compile(
    r"(?:(?:calendar|kalender)[ -]?)?spreads?|outrights?|strateg\w+|order ?book|orderbuch|off-book"
    r"|(?:via )?(?:eurex )?enlight|(?:via )?tes|(?:index )?points|\w*punkte|percent|prozent|value|wert",
    re.IGNORECASE,
)
_KIND = re.compile(r"\b(?:futures?|option(?:s|en)?)\b\W*")
_PRODUCTS = re.compile(r"(?:produ[ck]t|contract|kontrakt|index)?\W*(?:id|kennung|code|name)?\W*")


@dataclass(frozen=True)
class Head:
    headings: list[str]
    rows: list[list[str]]
    """From the top down."""
    clauses: int
    """How many of the clauses above are part of the table."""
    missing: int
    """How many cells the row lacks at its start."""

    def cells(self, text: str) -> list[str]:
        return [""] * self.missing + _cells(text) if text else []

    def parts(self, width: int) -> list[slice]:
        """The columns of each of the tables that stand side by side: the products' heading comes again."""
        if width != len(self.headings):
            return [slice(0, None)] if width else []
        keys = [_KIND.sub("", heading.lower()).strip() for heading in self.headings]
        is_key = [bool(key and _PRODUCTS.fullmatch(key)) for key in keys]
        cuts = [at for at, key in enumerate(keys) if is_key[at] and key in keys[:at] and not is_key[at - 1]]
        return [slice(*span) for span in pairwise([0, *cuts, width])] if width else []


def split_heading(clause: Clause) -> tuple[str, list[str]]:
    """The section's title, and for a row the column headings that follow it."""
    first, bar, rest = (clause.heading or "").partition("|")
    if clause.kind != "row" or not bar:
        return clause.heading or "", []
    title, _, heading = first.rpartition(": ")
    return title, _cells(f"{heading}|{rest}")


def head_of(clause: Clause, above: Sequence[Clause], products: ProductFinder) -> Head:
    """`above` is nearest first."""
    its_headings = headings = split_heading(clause)[1]
    rows: list[list[str]] = []
    for other in above:
        theirs = split_heading(other)[1]
        shorter, longer = sorted((theirs, headings), key=len)
        ends_alike = bool(shorter) and longer[-len(shorter) :] == shorter
        if other.kind != "row":
            break
        if theirs == headings or ends_alike:
            headings = longer
        elif not _spans_the_table(other, clause):
            break
        rows.insert(0, _cells(other.after or other.before))
    rows = [_aligned_right(cells, len(headings)) for cells in rows]
    line = above[len(rows)] if len(above) > len(rows) else None
    width = len(_cells(clause.after or clause.before))
    mended = line and line.kind == "paragraph" and _with_line(headings, line.after, width, products)
    return Head(mended or headings, rows, len(rows) + bool(mended), len(headings) - len(its_headings))


def _spans_the_table(row: Clause, other: Clause) -> bool:
    """Whether a row is one cell across the other's table. It then has all the headings as one."""
    return bool(row.heading) and row.heading == (other.heading or "").replace(" | ", " / ")


def _with_line(headings: list[str], line: str, width: int, products: ProductFinder) -> list[str] | None:
    """The headings, if the line is nothing but one for each of the last columns."""
    spans = [(name.start, name.end) for name in products.find(line)]
    spans = spans or [match.span() for match in _SUBHEADING.finditer(line)]
    parts = [line[start:end] for start, end in spans]
    if len(parts) < 2 or re.sub(r"\W", "", "".join(parts)) != re.sub(r"\W", "", line):
        return None
    if not headings:
        return ["", *parts] if len(parts) == width - 1 else None
    spanning = set(filter(None, headings[-len(parts) :]))
    if len(spanning) != 1 or len(parts) >= len(headings):
        return None
    return [*headings[: -len(parts)], *(f"{min(spanning)} {part}" for part in parts)]


def _cells(text: str) -> list[str]:
    return [cell.strip() for cell in text.split("|")] if text else []


def _aligned_right(cells: list[str], width: int) -> list[str]:
    """The cells with empty ones in front, up to that width. A single cell stays as it is."""
    if len(cells) <= 1:
        return cells
    return [""] * (width - len(cells)) + cells
