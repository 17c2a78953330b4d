"""Tables with horizontal and vertical borders, and the text in their cells."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from itertools import pairwise

from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.shapes import Box, Rule, Run
from notifier.reading.pdf.strokes import join


@dataclass(slots=True, eq=False)
class Slot:
    """The area of one cell, merged or not."""

    box: Box
    runs: list[Run]


@dataclass(slots=True)
class Band:
    """The strip between two neighbouring horizontal borders."""

    top: float
    bottom: float
    edges: list[float]
    slots: list[Slot]


@dataclass(slots=True)
class RuledGrid:
    box: Box
    bands: list[Band]
    tops: list[float]

    def slot_at(self, x: float, y: float) -> Slot | None:
        left, top, right, bottom = self.box
        if not (left <= x <= right and top <= y <= bottom):
            return None
        band = self.bands[bisect_right(self.tops, y) - 1]
        return band.slots[bisect_right(band.edges, x, 1, len(band.slots)) - 1]

    def slot_of(self, run: Run) -> Slot | None:
        """The cell that a run belongs to.

        Text that overflows belongs to the cell where it starts, unless it is centred on another.
        """
        if run.size >= tol.WATERMARK_SIZE:
            return None
        y = run.baseline - 0.3 * run.size
        if run.window:
            # Clipped text belongs to the cell that clips it, not to the one that it would reach into.
            x = min(max(run.left, run.window.left), run.window.right - tol.TOUCH)
            return self.slot_at(x + tol.PIECE_GAP, min(y, run.window.bottom - tol.TOUCH))
        slot = self.slot_at(run.left + tol.PIECE_GAP, y)
        if slot and (run.right <= slot.box.right or run.left - slot.box.left <= tol.CELL_PADDING):
            return slot
        return self.slot_at((run.left + run.right) / 2, y) or slot


def find_grids(horizontals: list[Rule], verticals: list[Rule]) -> list[RuledGrid]:
    """The grids that the rules form, smallest first, so that text in a nested table is found there.

    A plain frame is no grid.
    """
    borders = join(horizontals, tol.TOUCH, tol.TOUCH)
    tables = [part for group in _connected(borders, verticals) for part in _without_change_bar(*group)]
    grids = [grid for across, down in tables if (grid := _grid(across, down))]
    return sorted(grids, key=lambda grid: grid.box.area)


def fill(grids: list[RuledGrid], runs: list[Run]) -> list[Run]:
    """Puts runs into their cells, and returns those outside every grid."""
    outside = []
    for run in runs:
        for grid in grids:
            if slot := grid.slot_of(run):
                slot.runs.append(run)
                break
        else:
            outside.append(run)
    return outside


def _connected(horizontals: list[Rule], verticals: list[Rule]) -> list[tuple[list[Rule], list[Rule]]]:
    heights = [rule.at for rule in horizontals]
    groups: list[tuple[set[int], list[Rule]]] = []
    for vertical in verticals:
        level = range(
            bisect_left(heights, vertical.start - tol.TOUCH), bisect_right(heights, vertical.end + tol.TOUCH)
        )
        met, down = {i for i in level if horizontals[i].spans(vertical.at, tol.TOUCH)}, [vertical]
        if not met:
            continue
        for group in [group for group in groups if not met.isdisjoint(group[0])]:
            groups.remove(group)
            met |= group[0]
            down += group[1]
        groups.append((met, down))
    return [([horizontals[i] for i in sorted(met)], down) for met, down in groups]


def _without_change_bar(across: list[Rule], down: list[Rule]) -> list[tuple[list[Rule], list[Rule]]]:
    """The bar in the margin can touch or cross wide tables, and would make one of them and all between."""
    left, right = min(rule.start for rule in across), max(rule.end for rule in across)
    reach = left + tol.CHANGE_BAR_SHARE * (right - left)
    bars = [rule for rule in down if rule.at <= reach]
    others = [rule for rule in down if rule.at > reach]
    if not bars or len(parts := _connected(across, others)) < 2:
        return [(across, down)]
    return parts


def _grid(across: list[Rule], down: list[Rule]) -> RuledGrid | None:
    left, right = min(rule.start for rule in across), max(rule.end for rule in across)
    inner = [rule for rule in down if left + 2 * tol.TOUCH < rule.at < right - 2 * tol.TOUCH]
    if not inner:
        return None
    # Inner borders give the height of a table that is open at a page break. A change bar would not.
    ends = [min(rule.start for rule in inner), max(rule.end for rule in inner)]
    heights = _distinct([rule.at for rule in across] + ends)
    bands: list[Band] = []
    levels = [rule.at for rule in across]
    uprights = [(rule.at, rule.start, rule.end) for rule in inner]
    known_edges: dict[tuple[float, ...], list[float]] = {}
    for top, bottom in pairwise(heights):
        middle = (top + bottom) / 2
        walls = tuple([x for x, start, end in uprights if start <= middle <= end])
        edges = known_edges.get(walls) or known_edges.setdefault(walls, _distinct([left, right, *walls]))
        ceiling = across[bisect_left(levels, top - tol.TOUCH) : bisect_right(levels, top + tol.TOUCH)]
        if ceiling and ceiling[0].end - ceiling[0].start > right - left - tol.TOUCH:
            slots = [Slot(Box(x0, top, x1, bottom), []) for x0, x1 in pairwise(edges)]
        else:
            slots = [_slot(Box(x0, top, x1, bottom), ceiling, bands) for x0, x1 in pairwise(edges)]
        bands.append(Band(top, bottom, edges, slots))
    return RuledGrid(Box(left, heights[0], right, heights[-1]), bands, heights[:-1]) if bands else None


def _slot(box: Box, ceiling: list[Rule], bands: list[Band]) -> Slot:
    """A new cell, or the one above where no border parts them."""
    middle = (box.left + box.right) / 2
    for rule in ceiling:
        if rule.start <= middle <= rule.end:
            return Slot(box, [])
    if not bands:
        return Slot(box, [])
    for above in bands[-1].slots:
        if abs(above.box.left - box.left) + abs(above.box.right - box.right) <= tol.TOUCH:
            above.box = above.box._replace(bottom=box.bottom)
            return above
    return Slot(box, [])


def _distinct(positions: list[float]) -> list[float]:
    kept: list[float] = []
    for position in sorted(positions):
        if not kept or position - kept[-1] > tol.TOUCH:
            kept.append(position)
    return kept
