"""Pictures as arrays, at about 300 dpi."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Mask = NDArray[np.bool_]
Grey = NDArray[np.uint8]


class Area(NamedTuple):
    """In pixels. Right and bottom lie outside it."""

    left: int
    top: int
    right: int
    bottom: int

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    def slices(self, margin: int = 0) -> tuple[slice, slice]:
        rows = slice(max(self.top - margin, 0), self.bottom + margin)
        return rows, slice(max(self.left - margin, 0), self.right + margin)

    def touches(self, other: "Area", slack: int = 4) -> bool:
        across = self.left - slack <= other.right and other.left <= self.right + slack
        return across and self.top - slack <= other.bottom and other.top <= self.bottom + slack


def inked_columns(ink: Mask) -> Mask:
    return np.asarray(ink.any(axis=0))


def inked_rows(ink: Mask) -> Mask:
    return np.asarray(ink.any(axis=1))


def stretches(line: Mask, gap: int = 0) -> list[tuple[int, int]]:
    """Where each run of True begins and ends. Runs that lie no more than `gap` apart are one."""
    steps = np.flatnonzero(np.diff(line, prepend=False, append=False)).tolist()
    runs: list[tuple[int, int]] = []
    for start, end in zip(steps[::2], steps[1::2], strict=True):
        if runs and start - runs[-1][1] <= gap:
            runs[-1] = (runs[-1][0], end)
        else:
            runs.append((start, end))
    return runs


def level_lines(ink: Mask, shortest: float) -> list[Area]:
    """Long runs of ink, joined with those in the pixel rows below them."""
    rows, columns = np.nonzero(np.diff(ink, axis=1, prepend=False, append=False))
    long = columns[1::2] - columns[::2] >= shortest
    closed: list[Area] = []
    growing: list[Area] = []
    for y, left, right in np.stack([rows[::2], columns[::2], columns[1::2]], axis=1)[long].tolist():
        closed += [line for line in growing if line.bottom < y]
        growing = [line for line in growing if line.bottom >= y]
        line = Area(left, y, right, y + 1)
        for above in [other for other in growing if other.left < right and left < other.right]:
            growing.remove(above)
            line = Area(
                min(line.left, above.left), min(line.top, above.top), max(line.right, above.right), y + 1
            )
        growing.append(line)
    return closed + growing


def spread(picture: Grey, reach: int) -> Grey:
    """Each pixel becomes the highest within that reach."""
    for _ in range(2):
        wider = picture.copy()
        for step in range(1, reach + 1):
            np.maximum(wider[step:], picture[:-step], out=wider[step:])
            np.maximum(wider[:-step], picture[step:], out=wider[:-step])
        picture = wider.swapaxes(0, 1)
    return picture
