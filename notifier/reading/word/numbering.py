"""The numbers that Word puts before headings and list items. They are not in the text."""

import re
from typing import TYPE_CHECKING

from notifier.reading.word.parts import W, child, children, value, whole
from notifier.reading.word.styles import Styles

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

_ROMAN = ((100, "C"), (90, "XC"), (50, "L"), (40, "XL"), (10, "X"), (9, "IX"), (5, "V"), (4, "IV"), (1, "I"))
_HIGHEST_SPELLED = 400


class Numbering:
    def __init__(self, root: "Element | None", styles: Styles) -> None:
        self._styles = styles
        self._lists = {each.get(W + "numId"): each for each in children(root, "num")}
        self._schemes = {each.get(W + "abstractNumId"): each for each in children(root, "abstractNum")}
        self._counts: dict[str | None, dict[int, int]] = {}
        self._begun: set[tuple[str | None, int]] = set()

    def label(self, paragraph: "Element", *, counts: bool) -> str:
        """The paragraph's automatic number, such as "1.3.5" or "Annex C".

        A deleted paragraph shows the next number and does not use it up.
        """
        lineage = [paragraph, *self._styles.lineage(value(paragraph, "pPr", "pStyle"))]
        key, depth = (
            next(filter(None, (value(each, "pPr", "numPr", name) for each in lineage)), None)
            for name in ("numId", "ilvl")
        )
        if key is None or key not in self._lists:
            return ""
        level, scheme = whole(depth, 0), value(self._lists[key], "abstractNumId")
        levels, starts = self._levels(self._lists[key], self._schemes.get(scheme))
        if level not in levels:
            return ""
        numbers = {at: number for at, number in self._counts.get(scheme, {}).items() if at <= level}
        first = {
            at: starts.get(at, whole(value(each, "start"), 0)) for at, each in levels.items() if at <= level
        }
        restarts = level in starts and (key, level) not in self._begun
        numbers[level] = first[level] if restarts or level not in numbers else numbers[level] + 1
        numbers = first | numbers
        if counts:
            self._counts[scheme] = numbers
            self._begun.add((key, level))
        return _label(levels, numbers, level)

    def _levels(
        self, numbered_list: "Element", scheme: "Element | None"
    ) -> tuple[dict[int, "Element"], dict[int, int]]:
        """Each level's format, and where this list starts it anew."""
        levels = {whole(each.get(W + "ilvl"), 0): each for each in children(scheme, "lvl")}
        starts = {}
        for override in children(numbered_list, "lvlOverride"):
            at = whole(override.get(W + "ilvl"), 0)
            if (level := child(override, "lvl")) is not None:
                levels[at] = level
            if start := value(override, "startOverride"):
                starts[at] = whole(start, 1)
        return levels, starts


def _label(levels: dict[int, "Element"], numbers: dict[int, int], level: int) -> str:
    def spell(placeholder: re.Match[str]) -> str:
        at = int(placeholder[1]) - 1
        return _spelled(numbers.get(at, 1), value(levels.get(at), "numFmt") or "")

    if value(levels[level], "numFmt") == "bullet":
        return "•"
    return re.sub(r"%([1-9])", spell, (value(levels[level], "lvlText") or "")[:100])


def _spelled(number: int, style: str) -> str:
    if not 0 < number < _HIGHEST_SPELLED or not style.endswith(("Letter", "Roman")):
        return "" if style == "none" else str(number)
    text = (
        chr(ord("A") + (number - 1) % 26) * ((number + 25) // 26)
        if style.endswith("Letter")
        else _roman(number)
    )
    return text.lower() if style.startswith("lower") else text


def _roman(number: int) -> str:
    return next((sign + _roman(number - worth) for worth, sign in _ROMAN if worth <= number), "")
