"""A scan as black on white and level, whatever its paper, shading, colours and skew."""

from itertools import pairwise

import numpy as np
from PIL import Image

from notifier.reading.scan.pixels import Grey, Mask, spread

_MOST_SKEW = 3.0
_THUMBNAIL = 1200
_COARSE, _GROUND_REACH = 4, 2
"""Whatever is wider than this many coarse pixels to each side is ground, not a stroke."""
_STROKE_REACH = 3
_FAINTEST = 100
"""Of 255. Half as much darkness is grain."""
_SMALLEST_DOT = 6


def darkness_of(scan: Image.Image) -> Grey:
    """How far each pixel differs from its ground, in the colour in which it differs most."""
    channels = scan.split() if scan.mode == "RGB" else (scan,)
    return np.asarray(np.maximum.reduce([_below_ground(channel) for channel in channels]))


def straighten(darkness: Grey) -> Grey:
    """The page turned so that its lines are level, if it lay askew in the scanner."""
    page = Image.fromarray(darkness)
    small = page.reduce(max(1, round(max(page.size) / _THUMBNAIL)))
    angle, step = 0.0, _MOST_SKEW / 6
    for reach in (6, 3, 3, 2):
        tried = (angle + step * turn for turn in sorted(range(-reach, reach + 1), key=abs))
        angle = max(tried, key=lambda degrees: _levelness(small, degrees))
        step /= 4
    return np.asarray(page.rotate(angle, Image.Resampling.BICUBIC)) if abs(angle) > 0.02 else darkness


def full_contrast(darkness: Grey) -> Grey:
    """The page with each stroke black in its middle. Coloured text and blurred hairlines are pale."""
    peak = np.maximum(spread(darkness, _STROKE_REACH), _FAINTEST)
    return (darkness.astype(np.uint16) * 255 // peak).astype(np.uint8)


def ink_of(darkness: Grey) -> Mask:
    """The dark pixels, without the specks that are smaller than a full stop."""
    ink = darkness > 127
    padded = np.pad(ink, 3).astype(np.uint8)
    down = sum(padded[step : step + ink.shape[0]] for step in range(7))
    near = sum(np.asarray(down)[:, step : step + ink.shape[1]] for step in range(7))
    return ink & (np.asarray(near) >= _SMALLEST_DOT)


def _below_ground(channel: Image.Image) -> Grey:
    coarse = np.asarray(channel.reduce(_COARSE))
    closed = 255 - spread(255 - spread(coarse, _GROUND_REACH), _GROUND_REACH)
    ground = np.asarray(Image.fromarray(closed).resize(channel.size, Image.Resampling.BILINEAR))
    return np.asarray(ground - np.minimum(ground, np.asarray(channel)))


def _levelness(page: Image.Image, degrees: float) -> int:
    turned = page.rotate(degrees, Image.Resampling.BILINEAR)
    rows = np.asarray(turned).sum(axis=1, dtype=np.int64).tolist()
    return sum((upper - lower) ** 2 for upper, lower in pairwise(rows))
