"""The numbers that Word prints beside each line, or each fifth, of a draft."""

from collections import Counter
from itertools import pairwise

from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.shapes import Run

_FEWEST = 3


def without_line_numbers(runs: list[Run]) -> list[Run]:
    """The runs that are no line numbers.

    Those count evenly, and stand clear to the left of all other text, the page header included.
    """
    edge = min((run.left for run in runs if not run.text.isdecimal()), default=0.0)
    margin = [run for run in runs if run.right < edge - tol.COLUMN_GAP_EM * run.size]
    if len(margin) < _FEWEST or not _count_evenly(margin):
        return runs
    orders = {run.order for run in margin}
    return [run for run in runs if run.order not in orders]


def _count_evenly(margin: list[Run]) -> bool:
    """The count can start anew, with a section or under the header."""
    numbers = [int(run.text[:6]) for run in sorted(margin, key=lambda run: run.baseline)]
    step, count = Counter(b - a for a, b in pairwise(numbers)).most_common(1)[0]
    return step > 0 and 3 * count >= 2 * (len(numbers) - 1)
