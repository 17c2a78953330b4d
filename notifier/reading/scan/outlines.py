"""Measures of one character's outline. Lengths are shares of the height of a capital letter."""

import numpy as np

from notifier.reading.scan.pieces import Piece
from notifier.reading.scan.pixels import Area, inked_columns, stretches


def loops_of(piece: Piece, glyph: Area) -> int:
    """How many loops it has, one in a 9 and two in an 8: white that cannot be reached from outside."""
    white = ~np.pad(piece.shape[glyph.slices()], 1)
    enclosed = np.pad(white[1:-1, 1:-1], 1)
    while True:
        outside = white & ~enclosed
        reached = outside[:-2, 1:-1] | outside[2:, 1:-1] | outside[1:-1, :-2] | outside[1:-1, 2:]
        if not (enclosed[1:-1, 1:-1] & reached).any():
            return sum(bottom - top > 2 for top, bottom in stretches(enclosed.sum(axis=1) > 1))
        enclosed[1:-1, 1:-1] &= ~reached


def flag_of(piece: Piece, glyph: Area) -> float:
    """How much further its head reaches to the left of its stem than to the right."""
    head, stem = extent_of(piece, glyph, 0.62, 1.0), extent_of(piece, glyph, 0.5, 0.58)
    return (stem[0] - head[0]) - (head[1] - stem[1])


def shoulder_of(piece: Piece, glyph: Area) -> float:
    """How far its top begins to the right of its left side. A 5 is square there, and a 6 or an S round."""
    top = piece.shape[min(glyph.top + 1, glyph.bottom - 1), glyph.left : glyph.right]
    return int(top.argmax()) / piece.cap - extent_of(piece, glyph, 0.6, 0.7)[0]


def has_serifs(piece: Piece, glyph: Area) -> bool:
    left, right = extent_of(piece, glyph, 0.5, 0.58)
    return glyph.width / piece.cap > right - left + 0.1


def extent_of(piece: Piece, glyph: Area, low: float, high: float) -> tuple[float, float]:
    """Where the outline begins and ends, between these heights above the baseline."""
    top, bottom = (max(piece.baseline - round(share * piece.cap), 0) for share in (high, low))
    runs = stretches(inked_columns(piece.shape[top:bottom, glyph.left : glyph.right])) or [(0, 0)]
    return runs[0][0] / piece.cap, runs[-1][1] / piece.cap
