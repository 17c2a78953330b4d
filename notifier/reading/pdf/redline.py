"""The wording of a cell or paragraph before and after its marks."""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from notifier.reading.pdf import tolerances as tol
from notifier.reading.pdf.lines import Line
from notifier.reading.pdf.shapes import Ink, Run

_Piece = tuple[str, Ink]

TIGHT = "\u200b"
"""Stands where a line was so full that it may have been broken inside a word or number."""
BREAK = "\u200c"
"""Stands for any other end of a cell's line at which no space is printed."""
JOINTS = TIGHT + BREAK

_GAP = "\0"
_GAP_BEFORE_PUNCTUATION = re.compile(rf"[ {JOINTS}]{_GAP}+(?=[.,;:)](?:\s|$|{_GAP}))")
_TIGHT_IN_WORD = re.compile(rf"(?<=[^\s.,]){TIGHT}(?=[a-zß-ÿ*)])")
_SEVERAL_JOINTS = re.compile(f"[{JOINTS}]{{2,}}")
_OLD = (Ink.PLAIN, Ink.DELETED, Ink.BOTH)
_NEW = (Ink.PLAIN, Ink.INSERTED)


@dataclass(frozen=True, slots=True)
class Wording:
    """The three texts can hold JOINTS. `spelled` turns them into what a person would type."""

    printed: str
    before: str
    after: str
    marked: bool = False
    has_deletions: bool = False
    overwritten: bool = False
    """Some character is both underlined and struck."""

    @property
    def is_inserted(self) -> bool:
        return self.marked and not self.before and bool(self.after)

    @property
    def is_deleted(self) -> bool:
        return self.marked and not self.after


EMPTY = Wording("", "", "")


def spelled(text: str) -> str:
    if text.isascii():
        return text
    return _TIGHT_IN_WORD.sub("", text).replace(TIGHT, " ").replace(BREAK, " ")


def unwrapped(text: str) -> str:
    return text.replace(TIGHT, "").replace(BREAK, "")


@lru_cache(maxsize=1024)
def plain_wording(text: str) -> Wording:
    """Most cells hold one of a few values, and share its wording."""
    return Wording(text, text, text)


def wording_of(lines: list[Line], room: float | None = None) -> Wording:
    """`room` is the width that a cell has for its text. A paragraph has none."""
    if not lines:
        return EMPTY
    pieces = _line_pieces(lines[0])
    for upper, lower in pairwise(lines):
        if joint := _line_break(upper, lower, room):
            pieces.append((joint, _space_ink(upper[-1], lower[0])))
        pieces += _line_pieces(lower)
    pieces = _settle_links(pieces)
    whole = _tidy("".join(text for text, _ in pieces))
    inks = {ink for text, ink in pieces if text.strip(" " + JOINTS)}
    if inks <= {Ink.PLAIN}:
        return Wording(whole, whole, whole)
    before, after = _version(pieces, _OLD), _version(pieces, _NEW)
    return Wording(whole, before, after, True, not inks.issubset(_NEW), Ink.BOTH in inks)


def printed(line: Line) -> str:
    return "".join(text for text, _ in _line_pieces(line))


def _line_pieces(line: Line) -> list[_Piece]:
    pieces = [(line[0].text, line[0].ink)]
    for left, right in pairwise(line):
        if right.left - left.right > tol.SPACE_EM * right.size:
            pieces.append((" ", _space_ink(left, right)))
        pieces.append((right.text, right.ink))
    return pieces


def _space_ink(left: Run, right: Run) -> Ink:
    if left.ink is right.ink:
        return left.ink
    if left.marks_space_after != right.marks_space_before:
        return left.ink if left.marks_space_after else right.ink
    return Ink.PLAIN


def _line_break(upper: Line, lower: Line, room: float | None) -> str:
    text = printed(upper)
    if len(text) > 1 and text[-1] in "-/" and text[-2] != " ":
        return ""
    if room is None or upper[-1].ends_word:
        return " "
    needed = upper[-1].right - upper[0].left + lower[0].rights[0] - lower[0].left
    return TIGHT if needed > room and " " not in text else BREAK


def _settle_links(pieces: list[_Piece]) -> list[_Piece]:
    """A hyperlink counts as inserted where the text on both sides of it is."""
    if all(ink is not Ink.LINK for _, ink in pieces):
        return pieces
    words = [(i, ink) for i, (text, ink) in enumerate(pieces) if ink is not Ink.LINK and text.strip()]
    settled = []
    for index, (text, ink) in enumerate(pieces):
        if ink is Ink.LINK:
            sides = [ink for i, ink in words if i < index][-1:] + [ink for i, ink in words if i > index][:1]
            ink = Ink.INSERTED if set(sides) == {Ink.INSERTED} else Ink.PLAIN
        settled.append((text, ink))
    return settled


def _version(pieces: list[_Piece], inks: tuple[Ink, ...]) -> str:
    text = "".join(text if ink in inks else _GAP for text, ink in pieces)
    # No mark is drawn under the space at the end of a line, so it would be left before a full stop.
    return _tidy(_GAP_BEFORE_PUNCTUATION.sub("", text).replace(_GAP, ""))


def _tidy(text: str) -> str:
    words = " ".join(word for part in text.split() if (word := part.strip(JOINTS)))
    return words if words.isascii() else _SEVERAL_JOINTS.sub(BREAK, words)
