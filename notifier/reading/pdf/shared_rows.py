"""Products that share one bordered row, each as a paragraph of every cell."""

from notifier.reading.furniture import is_ellipsis
from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.blocks import Cell, looks_like_value
from notifier.reading.layout.lines import Line, is_level
from notifier.reading.layout.redline import EMPTY, TIGHT, printed, wording_of
from notifier.reading.layout.shapes import Box, Ink

_UNSURE = "Several products share this row, and it is not certain which line belongs to which."


def split_row(cells: list[Cell]) -> list[list[Cell]] | None:
    """The cells of each product. None unless the ID's cell and most others have a value on each line."""
    bare = list(map(_without_gaps, cells))
    if sum(stripped is not cell for stripped, cell in zip(bare, cells, strict=True)) > 2:
        return split_row(bare) or [bare]
    stacked = [cell for cell in cells if _is_stacked(cell)]
    if len(stacked) < 3 or not any(cell in stacked for cell in cells[:2]):
        return None
    anchors = stacked[0].lines
    alike = sum(len(cell.lines) == len(anchors) for cell in stacked)
    if 2 * alike < sum(bool(cell.lines) for cell in cells):
        return None
    shares = [_shares(cell, anchors) for cell in cells]
    # Each product's part of the row begins where its first line does.
    tops = [cells[0].box.top, *(line[0].box.top - tol.PIECE_GAP for line in anchors[1:]), cells[0].box.bottom]
    return [
        [
            _part(Box(cell.box.left, tops[n], cell.box.right, tops[n + 1]), share[n])
            for cell, share in zip(cells, shares, strict=True)
        ]
        for n in range(len(anchors))
    ]


def _without_gaps(cell: Cell) -> Cell:
    """A paragraph of `[…]` in each cell stands for the products that are left out."""
    lines = [line for line in cell.lines if not is_ellipsis(printed(line))]
    return cell if len(lines) == len(cell.lines) else _part(cell.box, lines)


def _is_stacked(cell: Cell) -> bool:
    if len(cell.lines) < 2 or TIGHT in cell.wording.printed:
        return False
    wordings = [wording_of([line]) for line in cell.lines]
    return all(looks_like_value(each.after or each.before) for each in wordings)


def _shares(cell: Cell, anchors: list[Line]) -> list[list[Line]]:
    """By their count, else by their marks, else by their heights."""
    if len(cell.lines) == len(anchors):
        return [[line] for line in cell.lines]
    inks = [_ink(anchor) for anchor in anchors]
    if None not in inks and len(set(inks)) == len(inks) and all(_ink(line) in inks for line in cell.lines):
        return [[line for line in cell.lines if _ink(line) is ink] for ink in inks]
    shares: list[list[Line]] = [[] for _ in anchors]
    for line in cell.lines:
        above = sum(each[0].baseline < line[0].baseline or is_level(each[0], line[0]) for each in anchors)
        shares[max(above - 1, 0)].append(line)
    # Blank lines beside a wrapped name show that the author kept each product level.
    if not all(shares) or len(shares[-1]) > 1:
        for line in cell.lines:
            line[0].doubt = _UNSURE
    return shares


def _ink(line: Line) -> Ink | None:
    return line[0].ink if all(run.ink is line[0].ink for run in line) else None


def _part(box: Box, lines: list[Line]) -> Cell:
    return Cell.of(box, lines) if lines else Cell(box, [], EMPTY)
