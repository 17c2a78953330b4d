"""What outlines tell better than Tesseract: spaces, signs, look-alikes, and how many characters there are.

Measures are shares of the height of a capital letter.
"""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from notifier.reading.layout.shapes import Ink
from notifier.reading.scan.pieces import Piece
from notifier.reading.scan.pixels import Area, inked_columns, inked_rows, stretches

_NARROWEST_SPACE = 0.33
_BESIDE_ONE = 0.2
"""A 1 is as wide as any digit, and most of that is white."""
_WIDEST_ZERO = 0.8
_SQUARE = 0.1
_FLAG = (0.04, 0.12)
"""A 1 has one to its left, and an I has none. Between these lengths, blur may have made or taken it."""
_OPEN = "\ufffd"
_DIGIT_PITCH = 0.77
_CODE = re.compile(r"(?![A-Z][loi]+,?$)(?=.*[A-Z\d])[A-Z\dloi|][A-Z\dloi|/,]{1,15}")
_NUMBER = re.compile(r"[\d.,:()–-]+")
_BROKEN_NUMBER = re.compile(r"^[^\w(\[„“\"'+±-][.,]?\d|\d[^\w\s.,:/()%–-]+\d")
_NO_SIGNS = str.maketrans("[]!@", "III0")
_AS_I = str.maketrans("li|", "III")
_LOOPS = dict.fromkeys("SGCZ235", 0) | dict.fromkeys("069", 1) | dict.fromkeys("8B", 2)
_UMLAUTS = dict(zip("AOUaou", "ÄÖÜäöü", strict=True))


def words_of(piece: Piece) -> list[Piece]:
    """The piece, cut into words. A footnote's sign is a word of its own."""
    glyphs = piece.glyphs
    spaces = [
        (glyph.right, following.left)
        for glyph, following in pairwise(glyphs)
        if is_space(piece, glyph, piece, following)
        or _is_raised(piece, glyph) != _is_raised(piece, following)
    ]
    ends = [glyphs[0].left, *(end for space in spaces for end in space), glyphs[-1].right] if glyphs else []
    return [piece.part(left, right) for left, right in zip(ends[::2], ends[1::2], strict=True)]


def is_space(piece: Piece, last: Area, following: Piece, first: Area) -> bool:
    """Whether a space stands between a glyph of one piece and a glyph of the same or the next."""
    gap = (following.area.left + first.left - piece.area.left - last.right) / piece.cap
    if not _NARROWEST_SPACE < gap < _NARROWEST_SPACE + 2 * _BESIDE_ONE:
        return gap > _NARROWEST_SPACE
    ones = 1.0 if _is_one(piece, last) else 0.0
    if _is_one(following, first):
        ones += 0.5
    return gap > _NARROWEST_SPACE + _BESIDE_ONE * ones


def sign_of(piece: Piece) -> str | None:
    """The text of a piece that is `[…]`, a dash or asterisks. Tesseract makes letters of those."""
    glyphs, cap = piece.glyphs, piece.cap
    if not glyphs:
        return ""
    dots = glyphs[1:-1]
    is_bracketed = all(end.height > cap and end.width < 0.45 * cap for end in (glyphs[0], glyphs[-1]))
    if is_bracketed and 1 <= len(dots) <= 4 and all(dot.height < 0.3 * cap for dot in dots):
        return "[…]"
    height = max(glyph.height for glyph in glyphs)
    if height < 0.25 * cap:
        if piece.area.width < 0.3 * cap:
            return "." if 0 <= piece.baseline - glyphs[0].top < 0.3 * cap and piece.baseline > cap / 2 else ""
        return "-" if len(glyphs) == 1 else "…" if len(glyphs) == 3 else ""
    is_small = piece.area.height < 0.62 * cap or all(_is_raised(piece, glyph) for glyph in glyphs)
    return "*" * max(round(piece.area.width / (1.1 * height)), 1) if is_small and not lowered(piece) else None


def lowered(piece: Piece) -> Piece | None:
    """A raised number as one of full size. An asterisk is as wide as it is high."""
    first = piece.glyphs[0]
    if all(
        _is_raised(piece, each) and each.height > max(1.25 * each.width, 0.5 * piece.cap)
        for each in piece.glyphs
    ):
        return replace(piece, baseline=first.bottom, cap=first.height)
    return None


def has_bar(piece: Piece, glyph: Area) -> bool:
    """Whether a capital or digit has a line right across it, at a height where strikes lie."""
    top, bottom = (max(piece.baseline - round(share * piece.cap), 0) for share in (0.5, 0.2))
    rows = piece.shape[top:bottom, glyph.left : glyph.right]
    is_large = glyph.height > 0.88 * piece.cap and glyph.width > 0.4 * piece.cap
    return is_large and bool(((rows[1:] | rows[:-1]).mean(axis=1) > 0.92).any())


def checked(text: str, piece: Piece) -> tuple[str, bool]:
    """A word with its look-alikes settled, and whether it agrees with the outlines."""
    glyphs = piece.glyphs
    if len(text) == len(glyphs) and _CODE.fullmatch(likelier := text.translate(_NO_SIGNS)):
        # A real bracket is taller than the letters.
        is_level = all(glyph.height < 1.12 * piece.cap for glyph in glyphs)
        text = likelier if is_level and not text.endswith("!") else text
    is_code = _CODE.fullmatch(text) is not None
    if is_code and len(text) > len(glyphs):
        # Unsure between two characters, Tesseract writes both.
        once = re.sub("[Oo]0|0[Oo]|[Il]1|1[Il]", lambda pair: pair[0][0], text)
        text = once if len(once) == len(glyphs) else text
    if _BROKEN_NUMBER.search(text):
        return text, False
    if len(text) == len(glyphs):
        pairs = list(zip(glyphs, text, strict=True))
        if not (is_code or _NUMBER.fullmatch(text) or text in ("O", "I", "l", "|")):
            return "".join(_with_umlaut(piece, glyph, character) for glyph, character in pairs), True
        settled = "".join(_in_code(piece, glyph, character) for glyph, character in pairs)
        text, fits = _by_neighbours(settled, text)
        return text, fits and (piece.ink is Ink.DELETED or _has_its_loops(piece, text))
    if _NUMBER.fullmatch(text):
        tall = [glyph for glyph in glyphs if glyph.height > 0.7 * piece.cap]
        count = sum(max(round(glyph.width / (_DIGIT_PITCH * piece.cap)), 1) for glyph in tall)
        return text, count == len(re.findall(r"[\d()]", text)) and len(glyphs) < len(text)
    return text, not is_code or (len(glyphs) < len(text) and not re.search("[0loi|]|(?<=[A-Z])1", text))


def _has_its_loops(piece: Piece, text: str) -> bool:
    """Tesseract leans towards words, and reads THE9 as THES at any size."""
    pairs = zip(piece.glyphs, text, strict=True)
    return all(
        _loops_of(piece, glyph) == _LOOPS[character] for glyph, character in pairs if character in _LOOPS
    )


def _in_code(piece: Piece, glyph: Area, character: str) -> str:
    """By the upper half of its outline, which no mark has touched."""
    if character in "0OoQ":
        return _round_one(piece, glyph, character)
    if character in "1Ili|":
        flag = _flag_of(piece, glyph)
        return "1" if flag > _FLAG[1] else "I" if flag < _FLAG[0] and not _has_serifs(piece, glyph) else _OPEN
    if character == "6" and piece.ink is Ink.DELETED:
        # A strike closes the gap of a 5, but leaves its square shoulder.
        return "5" if _shoulder_of(piece, glyph) < _SQUARE else "6"
    if character == "S" and _shoulder_of(piece, glyph) < _SQUARE / 2:
        return _OPEN
    return _with_umlaut(piece, glyph, character)


def _round_one(piece: Piece, glyph: Area, character: str) -> str:
    left, right = _extent_of(piece, glyph, 0.55, 1.0)
    if right - left < _WIDEST_ZERO:
        return "0" if glyph.height > 0.88 * piece.cap else character
    under, third = piece.under[glyph.left : glyph.right], glyph.width // 3
    # An underline lies under both sides alike.
    has_tail = under[-third:].sum() - under[:third].sum() > 0.3 * piece.cap
    if character == "Q":
        return "Q"
    return _OPEN if has_tail else _with_umlaut(piece, glyph, "O")


def _by_neighbours(settled: str, read: str) -> tuple[str, bool]:
    """Where outlines leave it open: a number has a 1, a group ID ends in digits, the rest is as read."""
    pairs = list(zip(settled, read.translate(_AS_I), strict=True))
    text = "".join(as_read if by_outline == _OPEN else by_outline for by_outline, as_read in pairs)
    if any(by_outline == _OPEN and as_read in "OoS" for by_outline, as_read in pairs):
        return text, False
    if _OPEN not in settled:
        return text, True
    if len(text) > 1 and _NUMBER.fullmatch(settled.replace(_OPEN, "1")) and re.search(r"\d", read):
        return settled.replace(_OPEN, "1"), True
    if re.fullmatch(rf"[A-Z{_OPEN}]{{2}}(?:0{_OPEN}|{_OPEN}[\d{_OPEN}])", settled):
        return settled[:2].replace(_OPEN, "I") + settled[2:].replace(_OPEN, "1"), True
    return text, True


def _with_umlaut(piece: Piece, glyph: Area, character: str) -> str:
    if character not in _UMLAUTS:
        return character
    roof = max(piece.baseline - round((1.09 if character.isupper() else 0.85) * piece.cap), 0)
    if inked_rows(piece.shape[: roof + 3, glyph.left : glyph.right])[glyph.top :].all():
        return character
    dots = stretches(inked_columns(piece.shape[:roof, glyph.left : glyph.right]))
    return _UMLAUTS[character] if len(dots) == 2 else character


def _is_one(piece: Piece, glyph: Area) -> bool:
    left, right = _extent_of(piece, glyph, 0.5, 1.0)
    return right - left < 0.52 and glyph.height > 0.88 * piece.cap and _flag_of(piece, glyph) > _FLAG[0]


def _is_raised(piece: Piece, glyph: Area) -> bool:
    is_high = glyph.bottom < piece.baseline - 0.33 * piece.cap
    # A quotation mark is as high up, but narrow and short.
    return is_high and (min(glyph.width, glyph.height) > 0.25 * piece.cap or glyph.height > 0.5 * piece.cap)


def _loops_of(piece: Piece, glyph: Area) -> int:
    """How many loops it has, one in a 9 and two in an 8: white that cannot be reached from outside."""
    white = ~np.pad(piece.shape[glyph.slices()], 1)
    enclosed = np.pad(white[1:-1, 1:-1], 1)
    while True:
        outside = white & ~enclosed
        reached = outside[:-2, 1:-1] | outside[2:, 1:-1] | outside[1:-1, :-2] | outside[1:-1, 2:]
        if not (enclosed[1:-1, 1:-1] & reached).any():
            return sum(bottom - top > 2 for top, bottom in stretches(enclosed.sum(axis=1) > 1))
        enclosed[1:-1, 1:-1] &= ~reached


def _flag_of(piece: Piece, glyph: Area) -> float:
    """How much further its head reaches to the left of its stem than to the right."""
    head, stem = _extent_of(piece, glyph, 0.62, 1.0), _extent_of(piece, glyph, 0.5, 0.58)
    return (stem[0] - head[0]) - (head[1] - stem[1])


def _shoulder_of(piece: Piece, glyph: Area) -> float:
    """How far its top begins to the right of its left side. A 5 is square there, and a 6 or an S round."""
    top = piece.shape[min(glyph.top + 1, glyph.bottom - 1), glyph.left : glyph.right]
    return int(top.argmax()) / piece.cap - _extent_of(piece, glyph, 0.6, 0.7)[0]


def _has_serifs(piece: Piece, glyph: Area) -> bool:
    left, right = _extent_of(piece, glyph, 0.5, 0.58)
    return glyph.width / piece.cap > right - left + 0.1


def _extent_of(piece: Piece, glyph: Area, low: float, high: float) -> tuple[float, float]:
    """Where the outline begins and ends, between these heights above the baseline."""
    top, bottom = (max(piece.baseline - round(share * piece.cap), 0) for share in (high, low))
    runs = stretches(inked_columns(piece.shape[top:bottom, glyph.left : glyph.right])) or [(0, 0)]
    return runs[0][0] / piece.cap, runs[-1][1] / piece.cap
