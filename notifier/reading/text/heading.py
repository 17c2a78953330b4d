"""Column headings in running text: which lines they are, which table they head, and in what order."""

import re
from dataclasses import dataclass
from functools import lru_cache

from notifier.reading.text.lines import Role, TextLine
from notifier.specs.tables import TABLES, Column, Kind, Table
from notifier.specs.values import squash
from notifier.specs.vocabulary.companies import ends_with_legal_form, is_legal_form

_OTHER_WORDS = (
    "Eurex EnLight und von QTPIP getätigte Eingaben and QTPIP entered Transactions TES Monate Months "
    "Jahre years Futures-Kontrakte auf Aktiendividenden Futures contracts on the Aktien-Total-Return-Futures "
    "Equity Minimale Preisänderung unterhalb Trading-Periode bis Period until Handel bis Post-Trading "
    "Full-Period Ausübung bis Exercise until OTC Block Index Value Kontraktwert Wert pro Kontrakt Points "
    "Punkte Underlying Basiswert per gemäß pursuant to Annex Cash Market-ID Schwellen III "
    "number of contracts traded Handelszeiten Trading Hours Optionskontrakte "
    "CET CEST MEZ MESZ Wintertime Summertime Winterzeit Sommerzeit"
)
_PHRASES = [phrase for table in TABLES.values() for column in table.columns for phrase in column.headings]
# Headings break anywhere, so a word belongs to one if it is any stretch of this.
_VOCABULARY = " ".join(map(squash, (*dict.fromkeys(_PHRASES), _OTHER_WORDS)))
_WORD = re.compile(r"[^\W\d_]+")
_DATA = re.compile(r"\d[.,:]\d|\b[A-Z]{2}\d\d\b|[a-z]{3}[.:]$|\bn[/.]a\b|\b(?:Time|Rata)\b")
_LONGEST_LINE = 1500
_MOST_LINES = 250
_MOST_STRANGERS = 3


@dataclass(frozen=True)
class TextHeading:
    table: Table
    letters: str
    """Its squashed text."""
    order: tuple[Column, ...] | None
    """The columns as printed, where the text gives one heading after the other."""


def heading_share(words: str) -> float | None:
    """How much of a line is words of column headings. None for a few letters, which could be anything."""
    if len(words) > _LONGEST_LINE or _DATA.search(words) or ends_with_legal_form(words):
        return 0
    return _share(words)


def find_heading(lines: list[TextLine], start: int, expected: Table | None) -> tuple[TextHeading | None, int]:
    """The heading of a known table that starts at this line, and the index after the lines looked at."""
    if (heading_share(lines[start].words) or 0) < 0.7:
        return None, start + 1
    end = _end_of_run(lines, start)
    heading = _read_heading(_in_reading_order(lines[start:end]), expected.key if expected else None)
    if heading and not heading.table.has_ids:
        # The names of product classes are made of the words of other tables' headings.
        vocabulary = " ".join(
            squash(phrase) for column in heading.table.columns for phrase in column.headings
        )
        while end > start + 1 and not all(
            squash(word) in vocabulary for word in _WORD.findall(lines[end - 1].words)[-1:]
        ):
            end -= 1
    return heading, end


@lru_cache(maxsize=4096)
def _share(words: str) -> float | None:
    pieces = [squash(word) for word in _WORD.findall(words)]
    letters = sum(map(len, pieces))
    if letters < 4:
        return None
    return sum(len(piece) for piece in pieces if piece in _VOCABULARY) / letters


def _end_of_run(lines: list[TextLine], start: int) -> int:
    end, strangers, since = start + 1, 0, 0
    for index in range(start + 1, min(start + _MOST_LINES, len(lines))):
        line = lines[index]
        if line.role is not Role.TEXT or _DATA.search(line.words[:_LONGEST_LINE]):
            break
        share = heading_share(line.words)
        if share is None:
            # "**)" and "e" end a heading; "UBI" starts a name and "50" is a cell.
            is_tail = not re.match(r"(?!ID\b|TES\b|CET\b|MEZ\b)[A-Z0-9]", line.words)
            end = index + 1 if is_tail and end == index else end
        elif share < 0.6:
            strangers, since = strangers + 1, 0
            if strangers > _MOST_STRANGERS or any(map(is_legal_form, line.words.split()[1:])):
                break
        else:
            # After unknown words, one known word may be part of a name.
            since += len(line.words)
            if not strangers or since > 15:
                end, strangers = index + 1, 0
    return end


def _in_reading_order(lines: list[TextLine]) -> str:
    """Headings that stand side by side are put one after the other."""
    if not any(line.has_columns for line in lines):
        return " ".join(line.words for line in lines)
    cells = sorted((left, row, text) for row, line in enumerate(lines) for left, text in line.cells)
    placed, column, right = [], 0, 0
    for left, row, text in cells:
        column += left > right
        right = max(right, left + len(text))
        placed.append((column, row, text))
    return " ".join(text for _, _, text in sorted(placed, key=lambda cell: cell[:2]))


@lru_cache(maxsize=64)
def _read_heading(text: str, expected: str | None) -> TextHeading | None:
    letters = squash(text)
    if len(letters) < 20:
        return None
    scores = {key: _score(table, letters) + (key == expected) for key, table in TABLES.items()}
    table = TABLES[max(scores, key=scores.__getitem__)]
    if scores[table.key] < 1:
        return None
    return TextHeading(table, letters, _order(table, squash(re.sub(r"\bTES\b", "0TES0", text))))


def _score(table: Table, letters: str) -> float:
    """Columns that are found count for a table, and those that are not count against it."""
    shares = {
        column: max(_share_present(phrase, letters) for phrase in column.headings) for column in table.columns
    }
    # Tables of index products have an ID, a currency and a tick too, but no groups.
    telling = next((c for c in table.columns if c.kind in (Kind.GROUP, Kind.PERIOD)), table.columns[-2])
    if shares[telling] < 0.5 and not (telling.kind is Kind.GROUP and "grup" in letters):
        return -9
    return sum(max(2 * share - 1, -0.25 if column.optional else -1) for column, share in shares.items())


def _share_present(phrase: str, letters: str) -> float:
    words = [squash(word) for word in _WORD.findall(phrase)]
    return sum(len(word) for word in words if word in letters) / sum(map(len, words))


def _order(table: Table, letters: str) -> tuple[Column, ...] | None:
    places: dict[Column, int] = {}
    phrases = [(squash(phrase), column) for column in table.columns for phrase in column.headings]
    rest = letters
    # Longest first, so that "Product" is not found inside "Product ID".
    for phrase, column in sorted(phrases, key=lambda pair: -len(pair[0])):
        if (at := rest.find(phrase)) >= 0:
            places[column] = min(at, places.get(column, at))
            rest = rest.replace(phrase, " " * len(phrase))
    places.setdefault(table.columns[0], -1)
    if any(column not in places and not column.optional for column in table.columns):
        return None
    blocks = [column for column in table.columns if column.kind is Kind.BLOCK and column in places]
    if len(blocks) == 2:
        # Both start with the same words. In mixed-up lines, those do not stand between their two ends.
        first, last = sorted((tes := letters.find("0tes0"), places[blocks[1]]))
        if tes >= 0 and any(squash(phrase) in letters[first:last] for phrase in blocks[0].headings):
            places[blocks[0]] = tes
        elif places[blocks[0]] > places[blocks[1]]:
            return None
    return tuple(sorted(places, key=places.__getitem__))
