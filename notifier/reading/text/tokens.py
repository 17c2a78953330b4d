"""Lines as words, each with how readily it continues the cell before it."""

import re
from math import inf
from typing import NamedTuple

from notifier.reading.text.lines import TextLine

CUT = 0.0
WRAPPED = 0.2
SPACED = 1.0
APART = inf

# What goes on with a cell even after a blank line: "(250)", "incl. W)", "/4/5", "CET", a footnote sign.
_GOES_ON = re.compile(r"\(|/|[-–]\d|\*|in[ck]l|W\b|(?:CES?T|MES?Z)\b")
_OPEN_ENDED = re.compile(r"[\w)][-–/]$|\($|^/$|(?:CET|MEZ)\)?$|(?:CEST|MESZ):$")
_WORD = re.compile(r"[^ |]+")
_STRAY = re.compile(r"(?:[\d.,:()*–\ufffd -])+")


class TextToken(NamedTuple):
    text: str
    line: int
    """The index of its line."""
    join: float
    """The cost of reading it as one cell with the token before."""
    ends_line: bool = False


def tokens_of(lines: list[TextLine], index: int) -> list[TextToken]:
    """The words of the line at `index`, or its cells if bars part them."""
    line = lines[index]
    if line.is_ruled:
        cells = [cell for part in line.words.split("|") if (cell := part.strip())]
        return [TextToken(cell, index, APART, at == len(cells)) for at, cell in enumerate(cells, 1)]
    words = list(_WORD.finditer(line.text))
    tokens: list[TextToken] = []
    for at, word in enumerate(words):
        if at:
            gap = line.text[words[at - 1].end() : word.start()]
            is_apart = "|" in gap or (len(gap) > 2)
            join = APART if is_apart else _join(words[at - 1][0], word[0], SPACED)
        else:
            above = lines[index - 1]
            plain = APART if line.is_spaced else CUT if above.is_cut else WRAPPED
            join = _join(above.words[-6:].rpartition(" ")[2], word[0], plain)
        tokens.append(TextToken(word[0], index, join, at == len(words) - 1))
    return tokens


def is_stray_number(words: str) -> bool:
    """Whether it is digits alone on a line: a cell or the rest of one."""
    return _STRAY.fullmatch(words) is not None and any(map(str.isdigit, words))


def _join(before: str, word: str, plain: float) -> float:
    is_dash = "-" in (before, word) or "–" in (before, word)
    # The old and the new size can be two paragraphs of one cell.
    if before.endswith(")") and word[0].isdigit():
        return min(plain, SPACED)
    return min(plain, WRAPPED / 2) if is_dash or _GOES_ON.match(word) or _OPEN_ENDED.search(before) else plain
