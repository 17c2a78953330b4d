"""Text that is in the file and that a person does not see: white, covered, clipped or off the page.

The page's objects tell which text may be invisible. Only for that text is the page rendered.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, pairwise
from operator import sub

import pypdfium2

from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.blocks import Sheet
from notifier.reading.layout.lines import Line, first_word_width
from notifier.reading.layout.shapes import Box, Colour, Ink, Run, around, brightness, is_pale
from notifier.reading.pdf.drawings import Drawings
from notifier.reading.pdf.glyphs import Glyphs
from notifier.reading.pdf.rendering import Rendering
from notifier.reading.pdf.text_objects import unpainted

_CUT_OFF = "Marked text is cut off, so that a person cannot see it."


def drop_invisible(page: pypdfium2.PdfPage, sheet: Sheet, glyphs: Glyphs, drawings: Drawings) -> None:
    """Takes out the characters whose absence changes nothing on the page, and notes those cut off."""
    for turn, runs in list(glyphs.runs.items()):
        turned = replace(sheet, frame=replace(sheet.frame, turn=turn))
        _note_cuts(runs, turned, glyphs, drawings)
        suspects = {
            run.order: (run, covered)
            for run, covered in _suspects(runs, turned, glyphs, drawings)
            if not run.hidden
        }
        if not suspects:
            continue
        area = around(run.box for run, _ in suspects.values())
        owners = {glyphs.owner(run) for run, _ in suspects.values()}
        both = Rendering(page, turned, area), Rendering(page, turned, area, owners)
        seen: list[Run] = []
        for run in runs:
            seen += _seen_parts(*suspects[run.order], *both) if run.order in suspects else [run]
        glyphs.runs[turn] = seen
        if not seen:
            del glyphs.runs[turn]


def seen_lines(lines: list[Line], width: float) -> list[Line]:
    """A cell's lines without those that are cut off, but for the wrapped end of what is seen above them."""
    kept = [seen_runs(lines[0])]
    for upper, line in pairwise(lines):
        needed = upper[-1].right - upper[0].left + first_word_width(line) + upper[-1].size / 3
        wraps = kept[-1] == upper and needed > width - 2 * tol.CELL_PADDING
        kept.append(line if wraps else seen_runs(line))
    return [line for line in kept if line]


def seen_runs(runs: list[Run]) -> list[Run]:
    """The runs that are not cut off. Marked text that is may be a change, so it stays, in doubt."""
    kept = [run for run in runs if not run.hidden or run.ink is not Ink.PLAIN]
    for run in kept:
        if run.hidden:
            run.doubt = _CUT_OFF
    return kept


def _note_cuts(runs: list[Run], sheet: Sheet, glyphs: Glyphs, drawings: Drawings) -> None:
    width = sheet.frame.size[0]
    for run in [run for run in runs if run.left >= width or run.right <= 0]:
        run.hidden = True
    if not drawings.windows:
        return
    for run in runs:
        if clip := drawings.windows.get(glyphs.owner(run)):
            window, core = sheet.frame.place(*clip), run.core
            height = min(window.bottom, core.bottom) - max(window.top, core.top)
            run.hidden |= height < 0.1 * run.size or window.overlap(core) <= 0
            if run.hidden or height < 0.4 * run.size:
                run.window = window


def _suspects(
    runs: list[Run], sheet: Sheet, glyphs: Glyphs, drawings: Drawings
) -> Iterator[tuple[Run, bool]]:
    """Each with whether something is painted over it."""
    fills = [(sheet.frame.place(*fill.bounds), fill) for fill in drawings.fills]
    faint = glyphs.pale.union(unpainted(drawings.texts))
    if faint:
        for run in runs:
            if glyphs.owner(run) in faint:
                below = [fill.colour for box, fill in fills if box.meets(run.core)]
                # White headings on a dark ground are common, and plain to see.
                grounded = below and all(colour and brightness(colour) < tol.DARK for colour in below)
                if not grounded or glyphs.is_invisible(run.order):
                    yield run, False
    for box, fill in fills:
        for run in [run for run in runs if box.top < run.baseline < box.bottom + run.size / 2]:
            if not box.meets(run.core):
                continue
            if drawings.is_above(fill.item, glyphs.owner(run)):
                yield run, True
            elif (
                fill.colour
                and not is_pale(fill.colour)
                and _are_alike(fill.colour, glyphs.colour_at(run.order))
            ):
                yield run, False


def _are_alike(colour: Colour, other: Colour) -> bool:
    return all(abs(a - b) <= tol.FAINTEST_TEXT for a, b in zip(colour, other, strict=True))


def _seen_parts(run: Run, is_covered: bool, whole: Rendering, without: Rendering) -> list[Run]:
    def shows(left: float, right: float) -> bool:
        inset = (right - left) / 5
        box = Box(left + inset, run.box.top, right - inset, run.box.bottom)
        pixels = (rendering.crop(box).tobytes() for rendering in (whole, without))
        return bool(max(map(abs, map(sub, *pixels))) > tol.FAINTEST_TEXT)

    shown = [
        letter == " " or shows(*ends) for letter, *ends in zip(run.text, run.lefts, run.rights, strict=True)
    ]
    if not is_covered:
        # Text of one colour shows whole or not at all. A shadow is partly behind its own copy.
        return (
            [run] if any(seen for letter, seen in zip(run.text, shown, strict=True) if letter != " ") else []
        )
    parts, start = [], 0
    for is_shown, alike in groupby(shown):
        end = start + len(list(alike))
        text = run.text[start:end]
        if is_shown and text.strip():
            parts.append(run.part(end - len(text.lstrip()), start + len(text.rstrip())))
        start = end
    return parts
