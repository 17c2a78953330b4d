"""What OCR does to a text: noticing it, and repairing it where a column allows one reading."""

import re
from collections.abc import Callable, Iterable
from difflib import SequenceMatcher

from notifier.reading.furniture import is_legend
from notifier.reading.layout.glued import UNREADABLE, CellReading
from notifier.reading.text.lines import Role, TextLine
from notifier.specs.plausible import COUNTRIES, MARKETS, Rarity, rarity
from notifier.specs.tables import Column, Kind
from notifier.specs.values import compact, read_single
from notifier.specs.vocabulary.currencies import CURRENCIES, OLD_PENCE

DOUBT = "\ufffd"
"""Stands for a character that was lost. Its word must not be taken as a fact."""

_GUESSED = 2.0
_TO_DIGITS = str.maketrans("OoQIli", "000111")
_TO_LETTERS = str.maketrans("015", "OIS")
_SPECKS = "_-—–~=[]{}'‘’\"“”.,:;!"
_BROKEN_ELLIPSIS = re.compile(
    r"\[[ .,…_—-]{0,6}[\])J1l]?|[L(I1l]?[ ,_-]*[.…][ .,…_-]{0,5}\]|[L(][ .]{2,5}[J1l)]?"
)
_SIGNS = re.compile(
    rf"{DOUBT}| \| |\bfiir\b|\bWahrung"
    r"| (?:[A-Z]{2}[Oo]0?\d|[a-z]{2}\d\d) X[A-Z]{3} "  # A damaged group ID before its market.
)
LEGEND = (
    "AMENDMENTS ARE MARKED AS FOLLOWS",
    "INSERTIONS ARE UNDERLINED",
    "DELETIONS ARE CROSSED OUT",
    "ÄNDERUNGEN SIND WIE FOLGT KENNTLICH GEMACHT",
    "ERGÄNZUNGEN SIND UNTERSTRICHEN",
    "LÖSCHUNGEN SIND DURCHGESTRICHEN",
)


def without_doubt(text: str) -> str:
    return text.replace(DOUBT, "")


def looks_scanned(lines: list[TextLine]) -> bool:
    """Whether any line shows damage that only OCR does."""
    return any(_SIGNS.search(line.words) or _is_broken_ellipsis(line) for line in lines)


def mend_furniture(lines: list[TextLine]) -> None:
    """Gives their roles to the `[…]` and the legend, whose dots and own strike OCR garbles."""
    legend_until = -1
    for index, line in enumerate(lines):
        words = without_doubt(line.words)
        if _is_broken_ellipsis(line):
            line.role, line.words = Role.ELLIPSIS, "[…]"
        elif is_legend(words) or (re.search("FOLLOWS|FOLGT", words) and _resembles_legend(words)):
            line.role, legend_until = Role.FURNITURE, index + 3
        elif index <= legend_until and _resembles_legend(words):
            line.role = Role.FURNITURE


def read_damaged(read: Callable[[str], CellReading], column: Column, text: str) -> CellReading:
    """What a scanned cell holds, by `read` once it is repaired.

    Only usual values are trusted. Anything else is flagged, with a best reading.
    """
    printed = without_doubt(text)
    if column.kind is Kind.TEXT:
        reading = read(printed)
        return reading.doubted() if DOUBT in text else reading
    cell = _repair(column.kind, compact(printed))
    reading = read(cell)
    if column.kind is Kind.PRODUCT_ID:
        return _read_id(reading, text, cell)
    if reading.cost < UNREADABLE and _is_usual(column.kind, reading):
        is_split = not reading.fused and re.search(r"\d[-—_]\d", printed) and column.kind is not Kind.PERIOD
        return reading.doubted() if DOUBT in text or is_split else reading
    guesses = _guesses(column.kind, cell)
    if not guesses:
        return reading.doubted()
    best = {column.field: guesses[0]} if len(guesses) == 1 else reading.values
    candidates = list(
        dict.fromkeys([*guesses, *reading.candidates.get(column.field, reading.values.values())])
    )
    return CellReading(best, {}, [column.field], {column.field: candidates}, _GUESSED)


def _is_broken_ellipsis(line: TextLine) -> bool:
    if line.role is not Role.TEXT:
        return False
    words = without_doubt(line.words).strip("| ")
    is_one_short_cell = len(words) < 7 and line.is_ruled and "|" not in words
    if is_one_short_cell and DOUBT in line.words:
        return True
    return len(words) < 12 and _BROKEN_ELLIPSIS.fullmatch(words) is not None


def _resembles_legend(words: str) -> bool:
    parts = words.upper().split("/") if len(words) < 120 else []
    return any(SequenceMatcher(None, part, phrase).ratio() > 0.55 for part in parts for phrase in LEGEND)


def _repair(kind: Kind, cell: str) -> str:
    """Letters where only letters can stand, and digits where only digits can."""
    cell = cell.strip(_SPECKS)
    if kind is Kind.PRODUCT_ID:
        return cell.upper()
    if kind is Kind.GROUP:
        digits = re.sub(r"^(?:[Oo]0|0[Oo])(?=\w$)", "0", cell[2:])
        return cell[:2].upper().translate(_TO_LETTERS) + (
            digits.translate(_TO_DIGITS) if len(digits) == 2 else digits
        )
    if kind in (Kind.MARKET, Kind.CURRENCY):
        return cell if cell == OLD_PENCE else cell.upper().translate(_TO_LETTERS)
    number, *term = re.split(r"(?=[(/]?in[ck]l)", cell, maxsplit=1)
    if re.search(r"\d", number):
        number = number.translate(_TO_DIGITS)
    # What is left of a strike reads as a dash.
    return (number if kind is Kind.PERIOD else re.sub(r"[-—–_]", "", number)) + "".join(term)


def _read_id(reading: CellReading, text: str, cell: str) -> CellReading:
    """Any letter or digit can stand in an ID, so none is repaired for sure. A zero is mostly an O."""
    if "0" in cell and reading.values:
        letters = re.sub("O0|0O|0", "O", cell) if len(cell) > 4 else cell.replace("0", "O")
        names = {"product_id": [letters, cell]}
        return CellReading({"product_id": letters}, {}, ["product_id"], names, min(reading.cost, 0.5))
    is_sure = compact(text) == cell and reading.cost == 0
    return reading if is_sure else reading.doubted(0.5)


def _is_usual(kind: Kind, reading: CellReading) -> bool:
    values = [value for name, value in reading.values.items() if name != "weekly"]
    values += [half for pair in reading.fused.values() for half in pair]
    return bool(values) and all(rarity(kind, value) is Rarity.USUAL for value in values)


def _guesses(kind: Kind, cell: str) -> list[str]:
    if kind is Kind.GROUP and re.fullmatch(r"\w\w\d\d", cell):
        return [country + cell[2:] for country in _near(cell[:2], COUNTRIES)]
    if kind in (Kind.MARKET, Kind.CURRENCY):
        return _near(cell, MARKETS if kind is Kind.MARKET else CURRENCIES)
    if kind in (Kind.TICK, Kind.THRESHOLD, Kind.TIME) and cell.isdecimal() and len(cell) < 7:
        # The comma or colon is the first thing to be lost.
        values = (read_single(kind, f"{cell[:cut]}.{cell[cut:]}") for cut in range(1, len(cell)))
        return [value for value in values if value and rarity(kind, value) is Rarity.USUAL]
    return []


def _near(cell: str, known: Iterable[str]) -> list[str]:
    """The known codes that are one wrong or one extra letter away; those that look alike, if any do."""
    if len(cell) > 5:
        return []
    shorter = {cell[:at] + cell[at + 1 :] for at in range(len(cell))}
    near = {code: {code} for code in known if code in shorter}
    for code in known:
        slips = [{a, b} for a, b in zip(code, cell, strict=False) if a != b]
        if len(code) == len(cell) and len(slips) == 1:
            near[code] = slips[0]
    alike = [
        code for code, slip in near.items() if any(slip <= set(row) for row in ("EFP", "BDOQ", "CGO", "ILT"))
    ]
    return sorted(alike or near)
