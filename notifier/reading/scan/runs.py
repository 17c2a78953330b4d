"""A scan's words as the runs of a PDF page, each with what is uncertain about it."""

import re
from itertools import pairwise

import numpy as np

from notifier.reading.layout.shapes import Edges, Ink, Run
from notifier.reading.scan.characters import has_bar, is_space
from notifier.reading.scan.recognition import ScannedWord
from notifier.specs.gate.scans import UNCONFIRMED

_CAP_EM = 0.72
_DATE = re.compile(r"\d\d?\. ?\d\d?\. ?\d{4}|(?:\d\d?\.? ?[A-Z][a-zä]{2,8}|[A-Z][a-z]{2,8} ?\d\d?,?) ?20\d\d")


def runs_of(words: list[ScannedWord], scale: float) -> list[Run]:
    """The words as runs, line by line.

    `scale` is a pixel in points. The characters of a word are taken to be equally wide.
    """
    near: list[float] = []
    far: list[float] = []
    edges, runs = Edges(near, far, 0, 1), []
    for line in _lines(words):
        touching = [_touch(left, right) for left, right in pairwise(line)]
        for at, (word, (text, doubt)) in enumerate(zip(line, _judged(line, touching), strict=True)):
            area = word.piece.area
            right = line[at + 1].piece.area.left if at < len(touching) and touching[at] else area.right
            steps = np.linspace(scale * area.left, scale * right, len(text) + 1).tolist()
            where = (steps[0], steps[-1], scale * _baseline(word), scale * word.piece.cap / _CAP_EM)
            runs.append(Run(text, edges, *where, len(near), ink=word.piece.ink, doubt=doubt))
            near += steps[:-1]
            far += steps[1:]
    return runs


def _baseline(word: ScannedWord) -> int:
    return word.piece.area.top + word.piece.baseline


def _lines(words: list[ScannedWord]) -> list[list[ScannedWord]]:
    lines: list[list[ScannedWord]] = []
    for word in sorted(words, key=_baseline):
        if not lines or _baseline(word) - _baseline(lines[-1][0]) > 0.4 * word.piece.cap:
            lines.append([])
        lines[-1].append(word)
    return [sorted(line, key=lambda word: word.piece.area.left) for line in lines]


def _touch(left: ScannedWord, right: ScannedWord) -> bool:
    return not is_space(left.piece, left.piece.glyphs[-1], right.piece, right.piece.glyphs[0])


def _judged(line: list[ScannedWord], touching: list[bool]) -> list[tuple[str, str]]:
    """Each word's text, and the doubt about it."""
    judged = [(word.text, _doubt(word)) for word in line]
    for at, (left, right) in enumerate(pairwise(line)):
        if touching[at] and _may_end_elsewhere(left, right):
            judged[at] = left.text, _unsure_mark(left.text + right.text)
    for at, word in enumerate(line):
        near = " ".join(each.text for each in line[max(at - 2, 0) : at + 3])
        is_date = any(word.text.strip(".,") in date[0] for date in _DATE.finditer(near))
        if not word.is_sure and is_date and word.piece.ink is not Ink.DELETED:
            # No stored value could correct a date, so one that is not sure must not be read as a date.
            judged[at] = (
                re.sub(r"\d", "?", word.text),
                f"A date on this scan may or may not be “{word.text}”.",
            )
    return judged


def _doubt(word: ScannedWord) -> str:
    if not word.piece.is_sure:
        return _unsure_mark(word.text)
    if word.is_sure:
        return ""
    if word.piece.ink in (Ink.PLAIN, Ink.DELETED):
        return UNCONFIRMED
    return f"The underlined “{word.text}” cannot be read with certainty on this scan."


def _unsure_mark(text: str) -> str:
    return f"On this scan it is not certain which characters of “{text}” are struck or underlined."


def _may_end_elsewhere(left: ScannedWord, right: ScannedWord) -> bool:
    """The bar of a 4 or an F lies where a strike does, so a mark beside one may end on its other side."""
    sides = ((left, -1), (right, 0))
    plain = [(word.piece, word.piece.glyphs[end]) for word, end in sides if word.piece.ink is Ink.PLAIN]
    if len(plain) != 1:
        return False
    return has_bar(*plain[0]) or any(
        word.text[end] == "4" and word.piece.ink is Ink.DELETED for word, end in sides
    )
