"""A scanned page cut into segments: stretches of one line of text, within one cell.

Given a whole page, Tesseract leaves out lines and cells without a word. Given them one by one, it cannot.
"""

from collections.abc import Iterator

import numpy as np

from notifier.reading.scan.pixels import Area, Mask, inked_columns, inked_rows, stretches

# In pixels.
_COLUMN_GAP = 45
_THIN = 9
"""An underline, an accent or a dot is no higher."""
_NEAR = 8


def cut_segments(ink: Mask, walls: list[Area]) -> list[Area]:
    """The areas left when `ink` is cut along its white rows and columns, for as long as it has any.

    `ink` is without the borders.
    """
    segments, areas = [], [Area(0, 0, ink.shape[1], ink.shape[0])]
    while areas:
        area = areas.pop()
        parts = [part for band in _bands(ink, area) for part in _columns(ink, band, walls)]
        if parts == [area]:
            segments.append(area)
        else:
            areas += parts
    return segments


def change_bars(ink: Mask, segments: list[Area], cap_height: int) -> Iterator[Area]:
    """The bars that tracked changes put in the margin, which are thinner and taller than any character."""
    for area in segments:
        columns = stretches(inked_columns(ink[area.slices()]))
        for left, right in {columns[0], columns[-1]}:
            bar = area._replace(left=area.left + left, right=area.left + right)
            if bar.width < 0.2 * cap_height and inked_rows(ink[bar.slices()]).sum() > 1.25 * cap_height:
                yield bar


def part_lines(ink: Mask, area: Area, cap_height: int) -> Iterator[Area]:
    """The segment, parted into its lines.

    Lines touch where a tail or an underline meets an accent below. What has no such waist stays whole.
    """
    counts = ink[area.slices()].sum(axis=1)
    middle = counts[cap_height + cap_height // 4 : -cap_height + 2]
    if area.height < 2.3 * cap_height or not middle.size or middle.min() > 0.15 * np.median(counts):
        yield area
        return
    waist = area.top + cap_height + cap_height // 4 + int(middle.argmin())
    for half in (area._replace(bottom=waist), area._replace(top=waist)):
        for part in (part for band in _bands(ink, half) for part in _columns(ink, band, [])):
            yield from part_lines(ink, part, cap_height)


def _bands(ink: Mask, area: Area) -> list[Area]:
    part = ink[area.slices()]
    inked = stretches(inked_rows(part))
    bands: list[tuple[int, int]] = []
    for at, (top, bottom) in enumerate(inked):
        above = top - bands[-1][1] if bands else _NEAR + 1
        below = inked[at + 1][0] - bottom if at + 1 < len(inked) else _NEAR + 1
        hangs = bottom - top <= _THIN and above <= below + 2
        if above <= _NEAR and (hangs or bands[-1][1] - bands[-1][0] <= _THIN):
            bands[-1] = (bands[-1][0], bottom)
        else:
            bands.append((top, bottom))
    return [area._replace(top=area.top + top, bottom=area.top + bottom) for top, bottom in bands]


def _columns(ink: Mask, band: Area, walls: list[Area]) -> list[Area]:
    between = [wall.left for wall in walls if wall.top < band.bottom and band.top < wall.bottom]
    parts: list[Area] = []
    for start, end in stretches(inked_columns(ink[band.slices()])):
        left, right = band.left + start, band.left + end
        gap = range(parts[-1].right, left) if parts else None
        if gap is not None and len(gap) < _COLUMN_GAP and not any(wall in gap for wall in between):
            parts[-1] = parts[-1]._replace(right=right)
        else:
            parts.append(band._replace(left=left, right=right))
    return parts
