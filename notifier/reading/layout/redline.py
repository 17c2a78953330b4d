"""The wording of a cell or paragraph before and after its marks."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby, pairwise

from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.lines import Line
from notifier.reading.layout.shapes import Ink, Run

_Piece = tuple[str, Ink]

TIGHT = "\u200b"
"""Stands where a line was so full that it may have been broken inside a word or number."""
BREAK = "\u200c"
"""Stands for any other end of a cell's line at which no space is printed."""
JOINTS = TIGHT + BREAK
_HYPHENATED = "\u200d"
"""Stands after a hyphen that ends a cell's line."""

_GAP = "\0"
_GAP_BEFORE_PUNCTUATION = re.compile(rf"[ {JOINTS}]{_GAP}+(?=[.,;:)](?:\s|$|{_GAP}))")
_TIGHT_IN_WORD = re.compile(
    rf"(?<=[^\s.,]){TIGHT}(?=[a-zß-ÿ*)])|(?<=[A-ZÄÖÜ]{{8}}){TIGHT}(?=[A-ZÄÖÜ])|{_HYPHENATED}"
)
_SYLLABLE_BREAK = re.compile(f"(?<=[a-zß-ÿ])-{_HYPHENATED}(?=[a-zß-ÿ])(?!(?:und|and|oder|or) )")
_SEVERAL_JOINTS = re.compile(f"[{JOINTS}]{{2,}}")
_ADDRESS = re.compile(r"https?://|www\.|\w@\w")
_OLD = (Ink.PLAIN, Ink.DELETED)
_NEW = (Ink.PLAIN, Ink.INSERTED, Ink.UNDERLINED)


@dataclass(frozen=True, slots=True)
class MarkedWording:
    """The three texts can hold JOINTS. `spelled` turns them into what a person would type."""

    printed: str
    before: str
    after: str
    marked: bool = False
    has_deletions: bool = False
    overwritten: bool = False
    """All of it is both underlined and struck: deleted emphasis, or an insertion that was taken back."""
    tracked: bool = False
    """Some mark has the colour of its text."""
    doubts: tuple[str, ...] = ()
    pieces: tuple[_Piece, ...] = ()
    """Kept where some underline may be formatting."""

    @property
    def is_inserted(self) -> bool:
        return self.marked and not self.before and bool(self.after)

    @property
    def is_deleted(self) -> bool:
        return self.marked and not self.after


EMPTY = MarkedWording("", "", "")


def spelled(text: str) -> str:
    """The text as a person would type it: a line's end is a space, or nothing inside a word."""
    if text.isascii():
        return text
    return _TIGHT_IN_WORD.sub("", text).replace(TIGHT, " ").replace(BREAK, " ")


def unwrapped(text: str) -> str:
    """The text with its lines run together, as for a number or an ID that was wrapped."""
    return text.replace(TIGHT, "").replace(BREAK, "").replace(_HYPHENATED, "")


def without_syllable_breaks(text: str) -> str:
    return text if text.isascii() else _SYLLABLE_BREAK.sub("", text)


def joined(first: MarkedWording, second: MarkedWording, join: Callable[[str, str], str]) -> MarkedWording:
    """The wording of two cells that hold one field, with their texts put together by `join`."""
    texts = (
        join(first.printed, second.printed),
        join(first.before, second.before),
        join(first.after, second.after),
    )
    return MarkedWording(*texts, first.marked or second.marked, first.has_deletions or second.has_deletions)


def without_underlines(wording: MarkedWording, is_formatting: Callable[[str, str], bool]) -> MarkedWording:
    """The wording with those underlined stretches made plain that are formatting.

    `is_formatting` is given the plain text before an underlined stretch, and the stretch.
    """
    pieces = list(wording.pieces)
    for index, (text, ink) in enumerate(pieces):
        if ink is Ink.UNDERLINED:
            near = [piece for piece in pieces[max(index - 2, 0) : index + 3] if piece[0].strip()]
            at = near.index(pieces[index]) if text.strip() else 0
            replaces = any(other is Ink.DELETED for _, other in near[max(at - 1, 0) : at + 2])
            lead = pieces[index - 1][0] if index and pieces[index - 1][1] is Ink.PLAIN else ""
            if not replaces and is_formatting(spelled(lead), spelled(text).strip()):
                pieces[index] = text, Ink.PLAIN
    if tuple(pieces) == wording.pieces:
        return wording
    return replace(_of_pieces(pieces, wording.tracked), doubts=wording.doubts)


@lru_cache(maxsize=1024)
def plain_wording(text: str) -> MarkedWording:
    """The wording of an unmarked text. Most cells hold one of a few values, and share it."""
    return MarkedWording(text, text, text)


def wording_of(lines: list[Line], room: float | None = None) -> MarkedWording:
    """The text of these lines as printed, before its marks and after them.

    `room` is the width that a cell has for its text. A paragraph has none.
    """
    if not lines:
        return EMPTY
    pieces = _line_pieces(lines[0])
    for upper, lower in pairwise(lines):
        if joint := _line_break(upper, lower, room):
            pieces.append((joint, _space_ink(upper[-1], lower[0])))
        pieces += _line_pieces(lower)
    runs = [run for line in lines for run in line if run.ink is not Ink.PLAIN or run.doubt]
    if not runs:
        whole = _tidy("".join([text for text, _ in pieces]))
        return MarkedWording(whole, whole, whole)
    wording = _of_pieces(_settle_links(pieces), any(run.tracked for run in runs))
    doubts = tuple(dict.fromkeys(run.doubt for run in runs if run.doubt))
    return replace(wording, doubts=doubts) if doubts else wording


def _of_pieces(pieces: list[_Piece], tracked: bool) -> MarkedWording:
    whole = _tidy("".join(text for text, _ in pieces))
    inks = {ink for text, ink in pieces if text.strip(" " + JOINTS)}
    if inks <= {Ink.PLAIN}:
        return MarkedWording(whole, whole, whole)
    stretches = [("".join(text for text, _ in alike), ink) for ink, alike in groupby(pieces, lambda p: p[1])]
    if Ink.BOTH in inks:
        stretches = _settle_overwritten(stretches, tracked)
    before, after = _version(stretches, _OLD), _version(stretches, _NEW)
    if before == after and inks <= {Ink.PLAIN, Ink.BOTH}:
        return MarkedWording(whole, before, after)
    kept = tuple(stretches) if Ink.UNDERLINED in inks else ()
    return MarkedWording(
        whole, before, after, True, not inks.issubset(_NEW), inks == {Ink.BOTH}, tracked, (), kept
    )


def _settle_overwritten(stretches: list[_Piece], tracked: bool) -> list[_Piece]:
    """Text that one author inserted and the next deleted was never in force, and stays BOTH.

    It is deleted emphasis where nothing else is left, amid deleted text, as an address, and as a lone
    mark by hand.
    """
    words = [(index, ink) for index, (text, ink) in enumerate(stretches) if text.strip(" " + JOINTS)]
    inks = [ink for _, ink in words]
    is_emphasis = set(inks) == {Ink.BOTH} or (not tracked and Ink.DELETED not in inks)
    is_emphasis |= set(inks) == {Ink.BOTH, Ink.DELETED} and sum(text.count(" ") for text, _ in stretches) > 1
    settled = list(stretches)
    for place, (index, ink) in enumerate(words):
        if ink is not Ink.BOTH:
            continue
        amid = place > 0 and inks[place - 1 : place + 2] == [Ink.DELETED, Ink.BOTH, Ink.DELETED]
        if is_emphasis or amid or _ADDRESS.search(stretches[index][0]):
            settled[index] = stretches[index][0], Ink.DELETED
    return settled


def printed(line: Line) -> str:
    return "".join(text for text, _ in _line_pieces(line))


def _line_pieces(line: Line) -> list[_Piece]:
    pieces = [(line[0].text, _ink(line[0]))]
    for left, right in pairwise(line):
        if right.left - left.right > tol.SPACE_EM * right.size:
            pieces.append((" ", _space_ink(left, right)))
        pieces.append((right.text, _ink(right)))
    return pieces


def _ink(run: Run) -> Ink:
    return Ink.UNDERLINED if run.ink is Ink.INSERTED and not run.tracked else run.ink


def _space_ink(left: Run, right: Run) -> Ink:
    if left.ink is right.ink:
        return _ink(left)
    if left.marks_space_after != right.marks_space_before:
        return _ink(left if left.marks_space_after else right)
    return Ink.PLAIN


def _line_break(upper: Line, lower: Line, room: float | None) -> str:
    text = printed(upper)
    if len(text) > 1 and text[-1] in "-/" and text[-2] != " ":
        return _HYPHENATED if room is not None and text[-1] == "-" else ""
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
            ink = Ink.INSERTED if sides and set(sides) <= {Ink.INSERTED, Ink.UNDERLINED} else Ink.PLAIN
        settled.append((text, ink))
    return settled


def _version(pieces: list[_Piece], inks: tuple[Ink, ...]) -> str:
    text = "".join(text if ink in inks else _GAP for text, ink in pieces)
    # No mark is drawn under the space at the end of a line, so it would be left before a full stop.
    return _tidy(_GAP_BEFORE_PUNCTUATION.sub("", text).replace(_GAP, ""))


def _tidy(text: str) -> str:
    words = " ".join(word for part in text.split() if (word := part.strip(JOINTS)))
    return words if words.isascii() else _SEVERAL_JOINTS.sub(BREAK, words)
