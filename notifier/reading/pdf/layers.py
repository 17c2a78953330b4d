"""The text of a page that is set in one direction, with its marks."""

from collections import Counter
from itertools import pairwise

import pypdfium2

from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.blocks import MarginDeletion, Sheet
from notifier.reading.layout.lines import Line
from notifier.reading.layout.shapes import Box, Rule, Run
from notifier.reading.layout.superscripts import lower_superscripts
from notifier.reading.pdf.annotations import Annotations
from notifier.reading.pdf.balloons import balloons_in, margin_of, put_back, read_deletions
from notifier.reading.pdf.drawings import Drawings
from notifier.reading.pdf.glyphs import Glyphs
from notifier.reading.pdf.marks import apply_marks
from notifier.reading.pdf.stray_ink import doubt_stray_ink
from notifier.reading.pdf.strokes import Leader, whole_rules, without_pointers

_LARGEST_HEAD = 12.0
_TIP = 3.0
_FEWEST_LINE_NUMBERS = 3


class Layer:
    def __init__(
        self,
        page: pypdfium2.PdfPage,
        sheet: Sheet,
        glyphs: Glyphs,
        drawings: Drawings,
        annotations: Annotations,
    ) -> None:
        self.sheet, self._glyphs = sheet, glyphs
        self.runs = _without_line_numbers(glyphs.runs[sheet.frame.turn])
        self.borders, self.verticals = whole_rules(drawings.rules, sheet.frame)
        self.deletions: list[MarginDeletion] = []
        self._strays = [sheet.frame.place(*area) for area in (*drawings.strays, *annotations.strays)]
        margin = margin_of(self.runs, *sheet.frame.size)
        leaders = self._drop_pointers(drawings, margin)
        balloons = read_deletions(self._take_margin(margin), leaders) if margin else []
        if self.runs:
            lower_superscripts(self.runs, self.verticals)
            self._mark(drawings, annotations)
            doubt_stray_ink(page, sheet, self.runs, self._strays, drawings.texts, self._pointers)
        if balloons:
            self.runs, left = put_back(balloons, self.runs)
            self.deletions = [MarginDeletion(sheet.place(d.box), d.text, d.cut_short, d.number) for d in left]

    def _drop_pointers(self, drawings: Drawings, margin: float | None) -> list[Leader]:
        frame = self.sheet.frame
        slants = [(frame.point(*start), frame.point(*end)) for start, end in drawings.slants]
        heads = [
            box
            for box in self._strays
            if max(box.right - box.left, box.bottom - box.top) < _LARGEST_HEAD
            and box.bottom - box.top > tol.THICKEST_RULE
        ]
        self._pointers: list[Box] = []
        if not (slants or heads or margin):
            return []
        kept, leaders = without_pointers(self.borders, slants, heads, margin)
        staying = set(map(id, kept))
        self._pointers = [rule.box for rule in self.borders if id(rule) not in staying]
        # Word starts a leader with a small triangle.
        tips = [Box(x - _TIP, y - _TIP, x + _TIP, y + _TIP) for (x, y), _ in leaders]
        self._pointers += tips
        self.borders = [
            rule
            for rule in kept
            if not (rule.thickness > tol.PIECE_GAP and any(tip.holds(rule.start, rule.at) for tip in tips))
        ]
        return leaders

    def _take_margin(self, margin: float) -> list[list[Line]]:
        taken = balloons_in([run for run in self.runs if run.left >= margin])
        orders = {run.order for lines in taken for line in lines for run in line}
        self.runs = [run for run in self.runs if run.order not in orders]
        self.verticals = [rule for rule in self.verticals if rule.at < margin]
        return taken

    def _mark(self, drawings: Drawings, annotations: Annotations) -> None:
        cut = self._mark_clipped(drawings) if drawings.windows else []
        annotated = [(self.sheet.frame.place(*area), ink) for area, ink in annotations.areas]
        if self.runs:
            self.runs, self.borders, unsure = apply_marks(
                self.runs, self.borders, self.verticals, annotated, self._glyphs.colour_at
            )
            self._strays += [rule.box for rule in unsure]
        self.runs += cut

    def _mark_clipped(self, drawings: Drawings) -> list[Run]:
        """Takes clipped text out of the runs. It reaches into the next row, whose marks are not its own."""
        windows = {run.window for run in self.runs if run.window}
        unseen, _ = whole_rules(drawings.cut_rules, self.sheet.frame)
        marked: list[Run] = []
        for window in sorted(windows):
            runs = [run for run in self.runs if run.window == window]
            inside = [rule for rule in self.borders if _is_within(rule, window)]
            runs, _, _ = apply_marks(runs, [*inside, *unseen], self.verticals, [], self._glyphs.colour_at)
            marked += runs
        self.runs = [run for run in self.runs if not run.window]
        return marked


def _is_within(rule: Rule, window: Box) -> bool:
    return (
        window.top < rule.at < window.bottom
        and rule.start > window.left - tol.PIECE_GAP
        and rule.start < window.right
    )


def _without_line_numbers(runs: list[Run]) -> list[Run]:
    """The runs without the numbers that Word prints beside each line, or each fifth, of a draft.

    Those count evenly, and stand clear to the left of all other text, the page header included.
    """
    edge = min((run.left for run in runs if not run.text.isdecimal()), default=0.0)
    margin = [run for run in runs if run.right < edge - tol.COLUMN_GAP_EM * run.size]
    if len(margin) < _FEWEST_LINE_NUMBERS or not _count_evenly(margin):
        return runs
    orders = {run.order for run in margin}
    return [run for run in runs if run.order not in orders]


def _count_evenly(margin: list[Run]) -> bool:
    """The count can start anew, with a section or under the header."""
    numbers = [int(run.text[:6]) for run in sorted(margin, key=lambda run: run.baseline)]
    step, count = Counter(b - a for a, b in pairwise(numbers)).most_common(1)[0]
    return step > 0 and 3 * count >= 2 * (len(numbers) - 1)
