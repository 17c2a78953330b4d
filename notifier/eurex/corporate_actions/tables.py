"""Tables of old and new ISINs, and of sizes. Their headings vary, and are partly German."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from bs4 import Tag

from notifier.eurex.markup import tidy
from notifier.specs.events import ReferenceChange
from notifier.specs.vocabulary.ids import ids_in_notice, isins_in_text

_FIELDS = (
    ("underlying_isin", r"(?=.*isin)(?=.*(?:underlying|basiswert|share|aktie))"),
    ("product_isin", r"(?=.*isin)(?=.*(?:produ[ck]t|contract|kontrakt))"),
    ("name", r"(?!.*isin).*(?:name|bezeichnung)"),
    ("product_id", r"(?!.*isin).*(?:produ[ck]t|code|kürzel|symbol|contract$|\bid\b)"),
)
_SIDES = (
    ("old", r"\b(?:old|alte?r?|current|previous|before|bisher)\b"),
    ("new", r"\b(?:new|neue?r?|after)\b"),
)
_SIZES = ("old", "new")
_WIDEST_SPAN = 50
_Column = tuple[str | None, str | None]
"""A field, and "old" or "new" where the heading says which."""


@dataclass
class References:
    changes: list[ReferenceChange] = field(default_factory=list)
    product_ids: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)


def read_table(table: Tag, into: References) -> bool:
    """False if it holds no ISIN, and so is of another kind."""
    grid = _grid(table)
    first = next((place for place, row in enumerate(grid) if isins_in_text(" ".join(row))), None)
    if first is None:
        return False
    headings = (" ".join(row[x] for row in grid[:first] if x < len(row)) for x in range(len(grid[first])))
    columns = [_column(heading) for heading in headings]
    for row in filter(any, grid[first:]):
        _read_row(row, columns, into)
    return True


def rewrite_as_lines(table: Tag) -> None:
    """One with columns for the old and the new size becomes the lines in which sizes are usually typed."""
    headings, *rows = _grid(table) or [[]]
    columns = [_size_column(heading) for heading in headings]
    if all(columns.count(one) == 1 for one in _SIZES) and all(len(row) == len(columns) for row in rows):
        table.clear()
        for row in rows:
            cells = dict(reversed(list(zip(columns, row, strict=True))))
            version = f"Version {cells['version']}" if cells.get("version") else ""
            table.append(line := Tag(name="p"))
            line.string = f"{cells.get('id', '')} {version} size {cells['old']} → {cells['new']}"


def _size_column(heading: str) -> str | None:
    name, side = _column(heading)
    if re.search(r"\bsize\b", heading, re.IGNORECASE):
        return side or ("new" if "adjusted" in heading.lower() else None)
    if "version" in heading.lower():
        return "version" if side != "new" else None
    return "id" if name == "product_id" and side != "new" else None


def _read_row(row: Sequence[str], columns: Sequence[_Column], into: References) -> None:
    cells = dict(zip(columns, row, strict=False)) if len(row) == len(columns) else {}
    codes = [cells.get(("product_id", side), "") for side in ("old", None, "new")]
    ids = list(dict.fromkeys(ids_in_notice(", ".join(codes))))
    into.product_ids += ids
    for name, _ in _FIELDS:
        old, new = cells.get((name, "old"), ""), cells.get((name, "new"), "")
        if _is_value(name, old) and _is_value(name, new) and old != new:
            owners = [old] if name == "product_id" else ids_in_notice(codes[0]) or ids
            into.changes += (ReferenceChange(product_id=one, field=name, old=old, new=new) for one in owners)
    placed = {cell for (name, side), cell in cells.items() if name}
    isins = set(isins_in_text(" ".join(row)))
    if len(isins) > 1 and (not ids or not isins <= placed):
        into.unread.append(" | ".join(row))


def _is_value(name: str, cell: str) -> bool:
    if name == "name":
        return len(cell) > 1 and cell.lower() not in ("n/a", "unchanged", "tba", "tbd")
    return (ids_in_notice if name == "product_id" else isins_in_text)(cell) == [cell]


def _column(heading: str) -> _Column:
    text = heading.lower()
    sides = [side for side, words in _SIDES if re.search(words, text)]
    name = next((name for name, words in _FIELDS if re.match(words, text)), None)
    return name, sides[0] if len(sides) == 1 else None


def _grid(table: Tag) -> list[list[str]]:
    """A merged cell is repeated in each place that it covers."""
    rows = table.find_all("tr")
    grid: list[dict[int, str]] = [{} for _ in rows]
    for y, row in enumerate(rows):
        for cell in row.find_all(("td", "th"), recursive=False):
            start = next(x for x in range(len(grid[y]) + 1) if x not in grid[y])
            for covered in grid[y : y + _span(cell, "rowspan")]:
                covered.update(_across(cell, start))
    return [[row.get(x, "") for x in range(max(row, default=-1) + 1)] for row in grid]


def _across(cell: Tag, start: int) -> Iterator[tuple[int, str]]:
    return ((start + x, tidy(cell.get_text())) for x in range(_span(cell, "colspan")))


def _span(cell: Tag, name: str) -> int:
    given = str(cell.get(name, ""))
    return max(1, min(int(given), _WIDEST_SPAN)) if re.fullmatch(r"[0-9]{1,4}", given) else 1
