"""Expanded letter spacing, whose gaps must not be taken for spaces."""

from collections.abc import Callable, Iterator
from statistics import median
from typing import NamedTuple

from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.shapes import Edges


class Gap(NamedTuple):
    """Between two characters that have no printed space between them."""

    before: int
    after: int
    width: float


def letter_gaps(text: str, edges: Edges, after_gaps: list[int], is_added: Callable[[int], bool]) -> list[Gap]:
    """Those gaps that are letter spacing. `is_added` tells PDFium's guessed spaces from printed ones."""
    gaps = list(_narrow_gaps(text, edges, after_gaps, is_added))
    spacings = {round(spacing, 1) for chain in _chains(gaps) if (spacing := _spacing(chain))}
    # A short word shows too little, and follows the page's other words. Kerning narrows some gaps.
    return [gap for gap in gaps if any(-1.5 < gap.width - spacing < tol.KERNING for spacing in spacings)]


def _narrow_gaps(
    text: str, edges: Edges, after_gaps: list[int], is_added: Callable[[int], bool]
) -> Iterator[Gap]:
    near, far, sign = edges.near, edges.far, edges.sign
    for index in after_gaps:
        after = index + (text[index] == " ")
        before = index - 1 - (text[index - 1] == " ")
        if before < 0 or after >= len(text) or after - before > 2:
            continue
        width = sign * (near[after] - far[before])
        is_narrow = 0 < width < tol.WIDEST_LETTER_SPACING and " " not in (text[before], text[after])
        if is_narrow and (after - before == 1 or is_added(before + 1)):
            yield Gap(before, after, width)


def _chains(gaps: list[Gap]) -> Iterator[list[Gap]]:
    """Gaps that follow each other letter by letter."""
    chain: list[Gap] = []
    for gap in dict.fromkeys(gaps):
        if chain and gap.before != chain[-1].after:
            yield chain
            chain = []
        chain.append(gap)
    if chain:
        yield chain


def _spacing(chain: list[Gap]) -> float | None:
    """Three digits with wide gaps may as well be three narrow columns."""
    spacing = median(gap.width for gap in chain)
    alike = sum(abs(gap.width - spacing) < tol.KERNING for gap in chain)
    return spacing if alike >= (2 if spacing < tol.WIDEST_LETTER_SPACING / 3 else 3) else None
