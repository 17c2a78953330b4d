"""The words of a scan. Tesseract can be sure of a wrong digit, but seldom at three sizes."""

import re
from bisect import bisect
from collections import Counter
from dataclasses import dataclass, replace
from itertools import accumulate
from statistics import fmean
from typing import NamedTuple

from PIL import Image

from notifier.reading.layout.shapes import Ink
from notifier.reading.layout.superscripts import as_reference
from notifier.reading.scan.characters import checked, lowered, sign_of, words_of
from notifier.reading.scan.pieces import Piece
from notifier.reading.scan.tesseract import read_pictures

_CAPS = (30, 22, 42)
"""The height of a capital letter in each reading, in pixels."""
_WIDEST_PICTURE = 55
"""In such heights."""
_SURE, _SURE_IF_STRUCK = 75, 85
_SAMPLE = 20
_VALUE = re.compile(r".*\d.*|\W*[A-Z][A-Zloi]{0,4}\W*")


@dataclass(frozen=True)
class ScannedWord:
    text: str
    piece: Piece
    is_sure: bool


class _Reading(NamedTuple):
    text: str
    fits: bool
    """It agrees with the outlines."""
    confidence: float

    @property
    def key(self) -> str:
        """The text as readings are compared. Which of comma and point is printed makes no other number."""
        return self.text.replace(",", ".")


def legibility(pieces: list[Piece], languages: str) -> float:
    """Tesseract's confidence in some long words, from 0 to 100."""
    words = [word for piece in pieces for word in words_of(piece) if sign_of(word) is None]
    long = [word for word in words if word.area.width > 3 * word.cap] or words
    read = _read(long[:: max(len(long) // _SAMPLE, 1)], _CAPS[0], languages.rpartition("+")[2])
    return fmean([reading.confidence for reading in read.values()] or [0])


def read_words(pieces: list[Piece], languages: str) -> list[ScannedWord]:
    parts = [word for piece in pieces for word in _words_or_ellipsis(piece)]
    signs = {part: sign for part in parts if (sign := sign_of(part)) is not None}
    bare = {part: lowered(part) or part for part in parts if part not in signs}
    first = _read(list(bare.values()), _CAPS[0], languages)
    tailed = {
        word: replace(word, picture=word.original) for word in first if _has_lost_a_tail(word, first[word])
    }
    underlined = _read(list(tailed.values()), _CAPS[0], languages)
    # In another order, so that no word has the same neighbours twice.
    second = _read([word for word in reversed(first) if _is_telling(word, first[word])], _CAPS[1], languages)
    third = _read([word for word in second if not _agree(first[word], second[word])], _CAPS[2], languages)
    words = [ScannedWord(sign, part, True) for part, sign in signs.items() if sign]
    for part, word in bare.items():
        text, is_sure = _voted(word, [read[word] for read in (first, second, third) if word in read])
        text = _with_tails(text, underlined[tailed[word]].text) if word in tailed else text
        words.append(ScannedWord(text if word is part else as_reference(text), part, is_sure))
    return words


def _is_telling(word: Piece, reading: _Reading) -> bool:
    """Whether a misreading is likely, or could become a fact."""
    return (
        word.ink is not Ink.PLAIN or reading.confidence < _SURE or _VALUE.fullmatch(reading.text) is not None
    )


def _words_or_ellipsis(piece: Piece) -> list[Piece]:
    return [piece] if sign_of(piece) == "[…]" else words_of(piece)


def _agree(first: _Reading, second: _Reading) -> bool:
    return first.key == second.key and first.fits and min(first.confidence, second.confidence) >= _SURE


def _voted(word: Piece, readings: list[_Reading]) -> tuple[str, bool]:
    """The text that most agree on. A number or code is sure only if no fitting reading differs."""
    by_confidence = sorted((each for each in readings if each.text), key=lambda each: -each.confidence)
    if not by_confidence:
        return "?", False
    fitting = [each for each in by_confidence if each.fits] or by_confidence
    votes = Counter(each.key for each in fitting)
    best = max(fitting, key=lambda each: votes[each.key])
    has_majority = votes[best.key] > 1
    if not _VALUE.fullmatch(best.text):
        return best.text, has_majority or best.confidence >= _SURE
    # What is left of a strike misleads each reading alike.
    is_clear = word.ink is not Ink.DELETED or fitting[-1].confidence >= _SURE_IF_STRUCK
    is_unanimous = has_majority and len(votes) == 1
    return best.text, best.fits and is_unanimous and is_clear


def _read(words: list[Piece], cap: int, languages: str) -> dict[Piece, _Reading]:
    """Words are set side by side, since Tesseract reads a lone character badly."""
    lines: list[list[Piece]] = []
    width = float(_WIDEST_PICTURE)
    for word in words:
        if (width := width + word.area.width / word.cap + 1) > _WIDEST_PICTURE:
            lines.append([])
            width = word.area.width / word.cap
        lines[-1].append(word)
    set_lines = [_set(line, cap) for line in lines]
    read = read_pictures([picture for picture, _ in set_lines], languages)
    texts: dict[Piece, list[tuple[str, float]]] = {word: [] for word in words}
    for line, (_, starts), parts in zip(lines, set_lines, read, strict=True):
        for part in parts:
            texts[line[max(bisect(starts, part.middle + cap // 2) - 1, 0)]].append(
                (part.text, part.confidence)
            )
    return {
        word: _Reading(
            *checked("".join(text for text, _ in parts), word), min((sure for _, sure in parts), default=0)
        )
        for word, parts in texts.items()
    }


def _has_lost_a_tail(word: Piece, reading: _Reading) -> bool:
    """Taking an underline away makes an a of a g. Leaving it would make an E of an F."""
    return (
        word.ink is Ink.INSERTED
        and bool(word.under.max() - word.under.min() > 1)
        and not _VALUE.fullmatch(reading.text)
    )


def _with_tails(text: str, underlined: str) -> str:
    if len(text) != len(underlined):
        return text
    return "".join(
        tailed if tailed in "gjpqy," else character
        for character, tailed in zip(text, underlined, strict=True)
    )


def _set(line: list[Piece], cap: int) -> tuple[Image.Image, list[int]]:
    """The words on one baseline, black on white, and where each starts."""
    gap = round(1.1 * cap)
    parts = [
        Image.fromarray(255 - word.picture).resize(
            (max(word.area.width * cap // word.cap, 1), max(word.area.height * cap // word.cap, 1)),
            Image.Resampling.BICUBIC,
        )
        for word in line
    ]
    *starts, width = accumulate((part.width + gap for part in parts), initial=gap)
    picture = Image.new("L", (width, 3 * cap), 255)
    for word, part, start in zip(line, parts, starts, strict=True):
        picture.paste(part, (start, 2 * cap - round(word.baseline * cap / word.cap)))
    return picture, starts
