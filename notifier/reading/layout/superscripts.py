"""Raised characters, so that a footnote's number never joins the value it stands behind."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise
from operator import attrgetter

from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.shapes import Rule, Run

_PLAIN, _RAISED = "0123456789(),abcdefghivx[]", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾˒ᵃᵇᶜᵈᵉᶠᵍʰⁱᵛˣ⁽⁾"
_RAISE = str.maketrans(_PLAIN, _RAISED)
_REFERENCE = re.compile(r"[\d()\[\], *]+|\(?(?:[a-h]|[ivx]{1,4})\)?")
_SIGNS = re.compile(f"[{_RAISED}]")
_LARGEST_HOST = 30.0


def without_references(text: str) -> str:
    return text if text.isascii() else _SIGNS.sub("", text)


def as_reference(raised: str) -> str:
    """The text in raised signs, if it can be a footnote's sign; "th" stays as it is."""
    return raised.translate(_RAISE) if _REFERENCE.fullmatch(raised) else raised


def lower_superscripts(runs: list[Run], walls: Sequence[Rule] = ()) -> None:
    """Puts each raised run on the line it belongs to, and spells a footnote reference in raised signs."""
    ordered = sorted(runs, key=attrgetter("baseline"))
    baselines = [run.baseline for run in ordered]
    reach = min(max(run.size for run in runs), _LARGEST_HOST) * tol.RAISED_EM[1]
    # Most lines have no other baseline close below them, and need no further look.
    close = {upper for upper, lower in pairwise(baselines) if 0 < lower - upper <= reach}
    hosts: list[Run] = []
    for run in sorted((run for run in runs if run.baseline in close), key=attrgetter("left")):
        below = ordered[bisect_right(baselines, run.baseline) : bisect_left(baselines, run.baseline + reach)]
        beside = (other for other in (*below, *hosts[-20:]) if _stands_on(run, other))
        if host := next((other for other in beside if not _parted(run, other, walls)), None):
            run.lift, run.baseline, run.size = host.baseline - run.baseline, host.baseline, host.size
            run.text = as_reference(run.text)
            hosts.append(run)


def _stands_on(run: Run, host: Run) -> bool:
    low, high = tol.RAISED_EM
    if not low * host.size <= host.baseline - run.baseline <= high * host.size:
        return False
    gap = max(run.left - host.right, host.left - run.right)
    if gap < -0.5 * run.size or run.size < 0.4 * host.size:
        return False
    if run.size <= tol.RAISED_SIZE * host.size:
        opens_footnote = run.left < host.left and len(run.text) <= 3
        return gap < (0.7 if opens_footnote else 0.4) * host.size
    # Word's "raised" position keeps the size.
    return abs(gap) < tol.SPACE_EM * host.size and run.left > host.left and run.size <= host.size


def _parted(run: Run, host: Run, walls: Sequence[Rule]) -> bool:
    """Smaller type in the next cell has a higher baseline too."""
    left, right = min(run.right, host.right), max(run.left, host.left)
    return any(left <= wall.at <= right and wall.spans(run.baseline) for wall in walls)
