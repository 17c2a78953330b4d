"""One page: from runs and drawings to paragraphs and table rows."""

from collections import Counter
from dataclasses import replace
from itertools import groupby, pairwise

import pypdfium2

from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.blocks import PageLayout, Paragraph, Sheet, TableRow
from notifier.reading.layout.lines import Line, lines_of
from notifier.reading.layout.margins import is_furniture_row, without_furniture
from notifier.reading.layout.page_breaks import shed_glyphs
from notifier.reading.layout.paragraphs import paragraphs_of
from notifier.reading.layout.redline import printed
from notifier.reading.layout.shapes import Rule, Run
from notifier.reading.pdf.annotations import Annotations
from notifier.reading.pdf.bordered_rows import bordered_rows
from notifier.reading.pdf.borderless_rows import borderless_rows
from notifier.reading.pdf.drawings import Drawings
from notifier.reading.pdf.glyphs import Glyphs
from notifier.reading.pdf.grid import RuledGrid, fill, find_grids
from notifier.reading.pdf.layers import Layer
from notifier.reading.pdf.unseen import seen_runs

_FEWEST_WORDS_IN_COLUMN = 4
"""On both sides of one line. A label and its text, or a signature, have fewer."""


def lay_out(
    source: pypdfium2.PdfPage, sheet: Sheet, glyphs: Glyphs, drawings: Drawings, annotations: Annotations
) -> PageLayout:
    page = PageLayout(sheet.number)
    # Turned headings can have more text than the few rows under them, so upright text weighs more.
    turns = sorted(glyphs.runs, key=lambda turn: -len(glyphs.runs[turn]) * (3 if turn == sheet.shown else 1))
    sheets = [replace(sheet, frame=replace(sheet.frame, turn=turn)) for turn in turns]
    layers = [Layer(source, turned, glyphs, drawings, annotations) for turned in sheets]
    for index, layer in enumerate(layers):
        grids = find_grids(layer.borders, layer.verticals) if layer.runs else []
        outside = seen_runs(fill(grids, layer.runs))
        for turned in layers[index + 1 :]:
            turned.runs = _into_cells(turned, grids, layer.sheet)
        _add_blocks(page, layer.sheet, grids, outside, layer.borders, layer.verticals)
        page.deletions += layer.deletions
    shed_glyphs(page.blocks)
    return page


def lay_out_marked(sheet: Sheet, runs: list[Run], borders: list[Rule], verticals: list[Rule]) -> PageLayout:
    """The layout of a scanned page, whose marks and borders were told apart in its picture."""
    page = PageLayout(sheet.number)
    grids = find_grids(borders, verticals) if runs else []
    _add_blocks(page, sheet, grids, fill(grids, runs), borders, verticals)
    shed_glyphs(page.blocks)
    return page


def _into_cells(layer: Layer, grids: list[RuledGrid], sheet: Sheet) -> list[Run]:
    """Text that is turned inside a cell, as narrow headings are, joins that cell. Returns the rest."""
    outside: list[Run] = []
    for run in layer.runs:
        box = layer.sheet.frame.turned(run.box, sheet.frame.turn)
        middle = (box.left + box.right) / 2, (box.top + box.bottom) / 2
        slot = next(filter(None, (grid.slot_at(*middle) for grid in grids)), None)
        (slot.runs if slot else outside).append(run)
    return outside


def _add_blocks(
    page: PageLayout,
    sheet: Sheet,
    grids: list[RuledGrid],
    runs: list[Run],
    borders: list[Rule],
    verticals: list[Rule],
) -> None:
    rows: list[TableRow] = []
    for grid in grids:
        ruled, unruled = bordered_rows(grid, sheet)
        rows += ruled
        runs = runs + unruled
    lines = without_furniture(lines_of(runs), sheet, page.furniture) if runs else []
    loose, rest = borderless_rows([run for line in lines for run in line], borders, verticals, sheet)
    tabular = []
    for row in sorted(rows + loose, key=lambda row: row.box.top):
        if is_furniture_row(row):
            page.furniture += [cell.wording for cell in row.cells]
        else:
            tabular.append(row)
    paragraphs = _paragraphs_in_columns(lines_of(rest), sheet)
    page.blocks += sorted([*tabular, *paragraphs], key=lambda block: block.box.top)


def _paragraphs_in_columns(lines: list[Line], sheet: Sheet) -> list[Paragraph]:
    """The paragraphs, in two columns where German and English stand side by side without borders."""
    gutter = _gutter(lines, sheet.frame.size[0])
    if gutter is None:
        return paragraphs_of(lines, sheet)
    paragraphs = []
    for crossed, group in groupby(lines, lambda line: _crosses(line, gutter)):
        runs = [run for line in group for run in line]
        left, right = [run for run in runs if run.left < gutter], [run for run in runs if run.left >= gutter]
        if crossed or not right:
            paragraphs += paragraphs_of(lines_of(runs), sheet)
        else:
            edge = max([gutter - tol.WIDEST_GUTTER, *(run.right for run in left)])
            paragraphs += paragraphs_of(lines_of(left), sheet, edge)
            paragraphs += paragraphs_of(lines_of(right), sheet)
    return paragraphs


def _gutter(lines: list[Line], width: float) -> float | None:
    """Just before the place, about the middle of the page, at which several lines start again."""
    starts: Counter[int] = Counter()
    wordy = set()
    for line in lines:
        for index, (left, right) in enumerate(pairwise(line), 1):
            if right.left - left.right > tol.TAB_EM * right.size and 0.35 < right.left / width < 0.65:
                starts[round(right.left)] += 1
                if all(
                    len(printed(side).split()) >= _FEWEST_WORDS_IN_COLUMN
                    for side in (line[:index], line[index:])
                ):
                    wordy.add(round(right.left))
    start = max(wordy, key=starts.__getitem__, default=None)
    return None if start is None or starts[start] < 2 else start - tol.TOUCH


def _crosses(line: Line, gutter: float) -> bool:
    reach = [run for run in line if run.left < gutter]
    return bool(reach) and reach[-1].right > gutter - tol.SPACE_EM * reach[-1].size
