"""The rows of a grid, where its borders really are those of single cells."""

from collections import Counter

from notifier.reading.furniture import is_ellipsis
from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.blocks import Cell, Sheet, TableRow, looks_like_value
from notifier.reading.layout.lines import chunks_of, lines_of
from notifier.reading.layout.redline import plain_wording, printed
from notifier.reading.layout.shapes import Box, Ink, Run, around
from notifier.reading.pdf.grid import Band, RuledGrid, Slot
from notifier.reading.pdf.shared_rows import split_row
from notifier.reading.pdf.stray_ink import doubt_odd_type
from notifier.reading.pdf.unseen import seen_lines

_VALUES_IN_A_ROW = 3


def bordered_rows(grid: RuledGrid, sheet: Sheet) -> tuple[list[TableRow], list[Run]]:
    """The rows, and the text of those parts of the grid that lack borders between rows or columns."""
    cells: dict[Slot, Cell] = {}
    rows: list[TableRow] = []
    unruled: list[Run] = []
    for band in grid.bands:
        fresh = {slot: _cell(slot) for slot in band.slots if slot not in cells}
        cells |= fresh
        filled = [cell for cell in fresh.values() if cell.lines]
        if any(_holds_columns(cell) for slot, cell in fresh.items() if len(slot.runs) >= _VALUES_IN_A_ROW):
            return [], _runs_of(grid.bands)
        if parts := _parts(band, fresh, filled):
            rows += [
                TableRow(sheet, around(c.box for c in part), part, True, not rows and part is parts[0])
                for part in parts
            ]
        elif _holds_rows(filled) or (len(grid.bands) <= 2 and _is_written_in_rows(filled)):
            unruled += [run for slot in fresh for run in slot.runs]
        elif filled:
            box = Box(grid.box.left, band.top, grid.box.right, band.bottom)
            rows.append(TableRow(sheet, box, [cells[slot] for slot in band.slots], True, not rows))
    return rows, unruled


def _parts(band: Band, fresh: dict[Slot, Cell], filled: list[Cell]) -> list[list[Cell]] | None:
    if len(filled) < _VALUES_IN_A_ROW or len(filled[0].lines) < 2 or len(filled[1].lines) < 2:
        return None
    if len(fresh) < len(band.slots) or _is_written_in_rows(filled):
        return None
    return split_row(list(fresh.values()))


def _cell(slot: Slot) -> Cell:
    runs = slot.runs
    if len(runs) == 1:
        run = runs[0]
        is_plain = run.ink is Ink.PLAIN and not run.doubt and not run.hidden
        if is_plain:
            return Cell(slot.box, [runs], plain_wording(run.text))
    lines = lines_of(runs)
    if any(run.hidden for run in runs):
        lines = seen_lines(lines, slot.box.right - slot.box.left)
    for line in lines:
        doubt_odd_type(line)
    return Cell.of(slot.box, lines)


def _runs_of(bands: list[Band]) -> list[Run]:
    return [run for slot in dict.fromkeys(slot for band in bands for slot in band.slots) for run in slot.runs]


def _holds_columns(cell: Cell) -> bool:
    for line in cell.lines:
        if len(line) >= _VALUES_IN_A_ROW:
            values = [chunk for chunk in chunks_of(line, tol.WIDE_GAP_EM) if looks_like_value(printed(chunk))]
            if len(values) >= _VALUES_IN_A_ROW:
                return True
    return False


def _is_written_in_rows(cells: list[Cell]) -> bool:
    """The text goes back from the last cell to the first, and on to the last again."""
    if len(cells) < _VALUES_IN_A_ROW:
        return False
    first, last = ([line[0].order for line in cell.lines] for cell in (cells[0], cells[-1]))
    return any(min(last) < order < max(last) for order in first)


def _holds_rows(cells: list[Cell]) -> bool:
    """Nearly every cell has several lines of values, or a row stands above or below a `[…]`."""
    if len(cells) < _VALUES_IN_A_ROW or len(cells[0].lines) < 2:
        return False
    if any(is_ellipsis(printed(line)) for line in cells[0].lines):
        return any(looks_like_value(printed(line)) for cell in cells[1:] for line in cell.lines[1:])
    if sum(len(cell.lines) > 1 for cell in cells) < max(_VALUES_IN_A_ROW, 0.8 * len(cells)):
        return False
    values = Counter(sum(looks_like_value(printed(line)) for line in cell.lines) > 1 for cell in cells)
    return values[True] > values[False]
