"""Lines that look like table rows and were read as none."""

import re
from itertools import count, takewhile

from notifier.reading.furniture import is_footnote
from notifier.reading.layout.glued import PHRASES, CellReading
from notifier.reading.text.damage import DOUBT, without_doubt
from notifier.reading.text.lines import Role, TextLine, place_of
from notifier.reading.text.outline import TextOutline
from notifier.reading.text.rows import FoundRow
from notifier.reading.text.seasons import is_piece_of_hours
from notifier.reading.text.tokens import is_stray_number
from notifier.specs.dates.spelling import without_dates
from notifier.specs.document import Unread
from notifier.specs.plausible import COUNTRIES, MARKETS
from notifier.specs.tables import ALLOCATION, HOURS, Kind, Table
from notifier.specs.vocabulary.companies import is_legal_form
from notifier.specs.vocabulary.currencies import CURRENCIES

_NUMBER = re.compile(r"\(?\d[\d.,:’'%()–-]*\*{0,4}")
_CODE = re.compile(r"\(?(?=\d*[A-Z])[A-Z0-9]{3,8}(?:/\d)*\)?\*{0,4}")
_SMALL_WORD = re.compile(r"[a-zäöüß]{2,}[,.]?")
_WEEKLY_PIECE = re.compile(r"(?:^| )(?:[(/]? ?in[ck]l\.?|W ?[)/]|W(?= |$)|/)(?:[ /()W\ufffd]|in[ck]l\.?)*$")
_SCHEME, _PATH = (phrase.pattern for phrase in PHRASES.values())
_ALLOCATION_END = re.compile(rf"\b(?:(?:{_SCHEME})(?: [^ .]+){{0,2}}|{_PATH})[ |]*$")
_LONGEST_NAME = 70
_CELLS_IN_NAME = re.compile(r"\b(?:[A-Z]{2}\d\d|X[A-Z]{3}) |\d[.,:]\d|\bID\b|\d \d")
_NUMERIC = (Kind.SIZE, Kind.TICK, Kind.THRESHOLD, Kind.BLOCK, Kind.MONTHS, Kind.YEARS, Kind.TIME, Kind.PERIOD)


def looks_like_row(words: str) -> bool:
    """Whether it is codes and numbers side by side, with no sentence around them."""
    if is_footnote(words) or _is_dated_line(words):
        return False
    tokens = without_doubt(words).replace("|", " ").split()
    numbers = sum(_NUMBER.fullmatch(token) is not None and token[-1] not in ".," for token in tokens)
    codes = sum(_CODE.fullmatch(token) is not None for token in tokens)
    small = sum(_SMALL_WORD.fullmatch(token) is not None for token in tokens)
    ends_in_cell = bool(tokens) and bool(_NUMBER.fullmatch(tokens[-1]) or _CODE.fullmatch(tokens[-1]))
    is_sentence = words.endswith((".", ",", ";", ":")) or small > 2 + (numbers + codes) // 2
    if is_sentence:
        return False
    has_cells_at_end = numbers > 0 and numbers + codes > 1 and ends_in_cell
    return has_cells_at_end or numbers > 2 or " | " in words


def _is_dated_line(words: str) -> bool:
    """Its only numbers are dates, or the number of a part."""
    rest = without_dates(words)
    others = re.search(r"\d| \| ", re.sub(r"(?i)^\w+ \d\b|circular \d+/\d+", "", rest))
    return rest != words and not others


def absorb_weekly_pieces(lines: list[TextLine], rows: list[FoundRow]) -> None:
    """Gives each row the rest of its "(inkl. W / incl. W)", which may trail on the lines around it."""
    options = [row for row in rows if "weekly" in row.table.fields]
    # A row that has the start of the phrase has the first claim to the rest.
    for row in sorted(options, key=lambda row: "weekly" not in row.reading.values):
        for start, step in ((row.last + 1, 1), (row.first - 1, -1)):
            for index in range(start, start + 3 * step, step):
                is_free = 0 <= index < len(lines) and lines[index].role is Role.TEXT
                if not (is_free and _take_weekly(lines[index], row)):
                    break


def absorb_loose_hours(lines: list[TextLine], rows: list[FoundRow]) -> None:
    """Gives hours on a line of their own to a row beside them, which is doubted for that."""
    hours = [row for row in rows if row.table is HOURS]
    loose = (
        {at for at, line in enumerate(lines) if line.role is Role.TEXT and is_piece_of_hours(line.words)}
        if hours
        else set()
    )
    for row in hours:
        after, before = (
            list(takewhile(loose.__contains__, count(*way)))
            for way in ((row.last + 1, 1), (row.first - 1, -1))
        )
        # What follows a row is that row's, unless its cells are centred or stand on the foot of the row.
        if before and lines[before[0]].role is Role.ROW and not _has_zone_above(lines, before):
            before = []
        if any(re.search(r"\d", lines[at].words) for at in (*before, *after)):
            row.doubts.append(
                "Further hours stand above or below this row, and fit none of its cells for sure."
            )
        row.name_lines += [*before, *after]
        for at in (*before, *after):
            lines[at].role = Role.ROW


def _has_zone_above(lines: list[TextLine], indexes: list[int]) -> bool:
    """Winter hours come first in their cell, so the last ones before a row may be its own."""
    return any(re.search("CET|MEZ", lines[at].words) for at in indexes)


def find_unread(lines: list[TextLine], outline: TextOutline) -> list[Unread]:
    """The lines left over that stand in a known table, or have such a table's cells.

    They get the role UNREAD. Other rows are left to become clauses.
    """
    groups: list[tuple[list[TextLine], Table | None]] = []
    for index, (line, context) in enumerate(zip(lines, outline.contexts, strict=True)):
        if line.role is Role.TEXT and _is_unread(line.words, context.table):
            # One cell to a line, a row is a run of such lines.
            is_piece = len(line.words.split()) < 3 and index and lines[index - 1].role is Role.UNREAD
            if not is_piece or len(groups[-1][0]) > 40:
                groups.append(([], context.table))
            groups[-1][0].append(line)
            line.role = Role.UNREAD
    return [
        Unread(
            place_of(group),
            " ".join(line.words for line in group).replace(DOUBT, ""),
            table.key if table else None,
        )
        for group, table in groups
    ]


def find_swallowed(lines: list[TextLine], rows: list[FoundRow], *, is_scanned: bool) -> list[Unread]:
    """The text that has run into a row's name, where a lost line break was not found again.

    Names that may hold such text are flagged.
    """
    unread = []
    for row in (row for row in rows if lines[row.first].is_restored):
        name = " ".join(row.name).strip()
        is_more = len(name) > _LONGEST_NAME or _CELLS_IN_NAME.search(name) is not None
        looks_pieced = not name[:1].isalpha() or row.name_lines or re.search(r"[*]|\w- ", name)
        if is_more or is_scanned or looks_pieced:
            row.reading |= CellReading(unclear=["name"])
        if is_more:
            reason = "The text has lost its line breaks, and this part could not be cut into rows."
            unread.append(Unread(place_of([lines[row.first]]), name[:2000], row.table.key, reason))
    return unread


def doubt_wrapped_cells(lines: list[TextLine], rows: list[FoundRow]) -> None:
    """Flags the numbers of rows that may lack the end of a cell.

    Read across the page, the end of a glued cell lands on the next line, alone or behind a name.
    """
    for row in rows:
        if lines[row.first].has_columns or lines[row.first].is_ruled:
            continue
        near = [lines[at] for at in (row.first - 1, row.last + 1) if 0 <= at < len(lines)]
        ends = [
            lines[at].words.rpartition(" ")[2]
            for at in row.name_lines
            if at > row.last and row.first == row.last
        ]
        is_broken = bool({"cash_market", "currency"} & {*row.reading.unclear})
        if any(_is_rest_of_cell(end, has_broken_code=is_broken) for end in ends):
            row.reading |= CellReading(unclear=["name"])
            _doubt_numbers(row)
        elif any(line.role is Role.UNREAD and is_stray_number(line.words) for line in near):
            _doubt_numbers(row)


def _is_rest_of_cell(word: str, *, has_broken_code: bool) -> bool:
    """Whether the last word of a name is rather the end of a number, a market or a currency."""
    if is_stray_number(word):
        return True
    return has_broken_code and word.isupper() and not is_legal_form(word)


def _take_weekly(line: TextLine, row: FoundRow) -> bool:
    piece = _WEEKLY_PIECE.search(line.words) if len(line.words) < 120 else None
    if not piece or not re.search(r"in[ck]l|W ?[)/]", piece[0]):
        return False
    line.words = line.words[: piece.start()]
    line.role = Role.TEXT if line.words else Role.FURNITURE
    if "weekly" not in row.reading.values:
        row.reading |= CellReading({"weekly": "yes"}).doubted()
    return True


def _is_unread(words: str, table: Table | None) -> bool:
    tokens = words.replace("|", " ").split()
    has_group = any(
        token[:2] in COUNTRIES and token[2:4].isdecimal() and token[-1] != "," for token in tokens
    )
    has_market = any(token[:4] in MARKETS for token in tokens)
    if table is ALLOCATION:
        return not is_footnote(words) and _ALLOCATION_END.search(words[-60:]) is not None
    if table is HOURS:
        has_id = any(
            _CODE.fullmatch(token) and token[:3] not in ("CET", "CES", "MEZ", "MES") for token in tokens
        )
        is_for_one_product = has_id and not has_group and "," not in words
        return is_for_one_product and looks_like_row(words)
    has_both_codes = has_group and has_market
    if table is None:
        return has_both_codes and any(map(_NUMBER.fullmatch, tokens)) and len(tokens) < 30
    has_code = has_group or has_market
    is_lone_cell = len(tokens) < 3 and (has_code or is_stray_number(words))
    if is_lone_cell:
        return True
    # The key to the group IDs, printed under a table, has no values; a name can hold one number.
    values = sum(_NUMBER.fullmatch(token) is not None or token in CURRENCIES for token in tokens)
    if has_both_codes:
        return values > 0 or re.search(r"\d\d[ |]+X[A-Z]{3}", words) is not None
    has_several_cells = values + has_code > 1 or words.count("|") > 3
    return has_several_cells and looks_like_row(words)


def _doubt_numbers(row: FoundRow) -> None:
    printed = {*row.reading.values, *row.reading.fused}
    columns = (column for column in row.table.columns if column.kind in _NUMERIC)
    row.reading |= CellReading(unclear=[column.field for column in columns if column.field in printed])
