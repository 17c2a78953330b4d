"""Winter and summer hours of Annex C in a text, torn apart by reading across the page."""

import re

from notifier.reading.layout.zones import SUMMER, WINTER, ZONE, is_hour_later
from notifier.reading.text.lines import Role, TextLine

_HOURS = re.compile(r"\d\d?[:.]\d\d[\d:.]*+(?: ?[-–] ?\d[\d:.]*+)*+")
_LABELLED = re.compile(rf"({_HOURS.pattern})((?:[ /(]*(?:{ZONE.pattern})\)?)*)[ /]*")
_PIECES = re.compile(rf"(?:^| )(?:[ /()*]|{_HOURS.pattern}|{ZONE.pattern})+$")
_MOST_LINES = 3
_LONGEST = 300


def is_piece_of_hours(words: str) -> bool:
    """Whether it is only times and zones, with no product of their own."""
    return len(words) < _LONGEST and _PIECES.match(words) is not None


def count_own_lines(row: str, below: list[str], next_row: str) -> int:
    """How many of the lines between two rows are the upper one's. Winter hours begin a cell."""
    for count, words in enumerate(below):
        so_far = " ".join([row, *below[:count]])
        is_complete = re.search(SUMMER, so_far) or (ZONE.search(next_row) and not ZONE.search(so_far))
        if is_complete and re.search(rf"\d {WINTER}", words):
            return count
    return len(below)


def gather_summer_hours(lines: list[TextLine]) -> None:
    """Puts summer hours back into their cells.

    Read across the page, they land on the lines below their row.
    """
    for index, line in enumerate(lines):
        if line.role is not Role.TEXT or line.has_columns or len(line.words) > _LONGEST:
            continue
        cells = list(_LABELLED.finditer(line.words))
        if len(cells) < 3 or re.search(SUMMER, line.words) or is_piece_of_hours(line.words):
            continue
        below = _pieces_below(lines[index + 1 : index + 1 + _MOST_LINES])
        printed = " ".join(piece for _, piece in below)
        summer = _HOURS.findall(printed)
        if re.search(SUMMER, printed) and (homes := _homes(cells, summer)):
            for cell, hours in reversed(list(zip(homes, summer, strict=True))):
                line.words = (
                    f"{line.words[: cell.start()]}{cell[1]} CET {hours} CEST {line.words[cell.end() :]}"
                )
            line.text = line.words = line.words.strip()
            for other, piece in below:
                other.text = other.words = other.words.removesuffix(piece)
                other.role = Role.TEXT if other.words else Role.FURNITURE


def _pieces_below(lines: list[TextLine]) -> list[tuple[TextLine, str]]:
    """Each line with the hours and zones at its end. The rest of a name may stand before them."""
    pieces = []
    for line in lines:
        piece = _PIECES.search(line.words) if line.role is Role.TEXT and len(line.words) < _LONGEST else None
        if not piece or (piece.start() and re.search(r"\b[A-Z][A-Z\d]{3}$", line.words[: piece.start()])):
            break
        pieces.append((line, piece[0]))
    return pieces


def _homes(cells: list[re.Match[str]], summer: list[str]) -> list[re.Match[str]]:
    """The cells that the summer hours belong to; none if that cannot be told."""
    labelled = [cell for cell in cells if cell[2]]
    if labelled:
        return labelled if len(labelled) == len(summer) else []
    fitting = [cell for cell in cells if any(is_hour_later(cell[1], hours) for hours in summer)]
    return fitting if len(fitting) == len(summer) else []
