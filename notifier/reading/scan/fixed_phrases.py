"""The legend and the column headings are known beforehand, so a misread letter can be put right."""

from dataclasses import replace
from difflib import SequenceMatcher

from notifier.reading.furniture import is_legend
from notifier.reading.headings import names_a_column
from notifier.reading.layout.blocks import Cell, PageLayout, Paragraph, TableRow
from notifier.reading.layout.redline import plain_wording
from notifier.reading.text.damage import LEGEND
from notifier.specs.tables import TABLES
from notifier.specs.values import squash

_ALIKE = 0.86
_SHORTEST = 8
_HEADINGS = sorted(
    {phrase for table in TABLES.values() for column in table.columns for phrase in column.headings}
)


def mend_phrases(page: PageLayout) -> None:
    for block in list(page.blocks):
        if isinstance(block, Paragraph) and (legend := _as_legend(block.wording.printed)):
            page.blocks.remove(block)
            page.furniture.append(replace(block.wording, printed=legend, before=legend, after=legend))
        elif isinstance(block, TableRow) and not block.values and names_a_column(block.text):
            for cell in block.filled:
                _mend_heading(cell)


def _as_legend(text: str) -> str | None:
    letters = squash(text[:400])
    phrases = [phrase for phrase in LEGEND if _holds(letters, squash(phrase), 0.75)]
    whole = " ".join(phrases)
    return whole if phrases and is_legend(whole) and len(letters) < 1.2 * len(squash(whole)) else None


def _mend_heading(cell: Cell) -> None:
    if cell.wording.marked or names_a_column(cell.text):
        return
    letters = squash(cell.text)
    near = [
        phrase for phrase in _HEADINGS if len(phrase) >= _SHORTEST and _holds(letters, squash(phrase), _ALIKE)
    ]
    if near:
        # What was read stays, since its other words can tell two columns apart.
        cell.wording = plain_wording(f"{cell.text} ({max(near, key=len)})")


def _holds(letters: str, phrase: str, least: float) -> bool:
    starts = range(max(len(letters) - len(phrase), 0) + 1)
    matchers = (SequenceMatcher(None, phrase, letters[start : start + len(phrase)]) for start in starts)
    return any(matcher.quick_ratio() >= least and matcher.ratio() >= least for matcher in matchers)
