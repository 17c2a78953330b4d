"""Finding the row that a line belongs to, by the cells that no prose has: a group ID, a market, a period."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from notifier.reading.layout.glued import CellReading
from notifier.reading.layout.zones import ZONE
from notifier.reading.text.cells import CellReader
from notifier.reading.text.layouts import RowLayout
from notifier.reading.text.lines import Role, TextLine
from notifier.reading.text.match import Matcher, RowMatch
from notifier.reading.text.seasons import count_own_lines, is_piece_of_hours
from notifier.reading.text.tokens import APART, SPACED, WRAPPED, TextToken, is_stray_number, tokens_of
from notifier.specs.plausible import COUNTRIES
from notifier.specs.tables import ALLOCATION, HOURS, Kind, Table

_GROUP = r"[A-Za-z]{2}[0-9OoIl]{1,2}[0-9][A-Z0-9]{0,5}|[A-Z]{2}[0-9][OoIl]"
_ANCHOR = re.compile(
    rf"(?<![^ |])(?:(?P<GROUP>{_GROUP})\W{{0,3}}(?<!,)(?![^ |])"
    r"|(?P<MARKET>X[A-Z]{2})"
    r"|(?P<PERIOD>\d\d?[:.]\d\d[\d:]* ?[-–])"
    r"|(?P<TEXT>Time|Zeit|Pro\b|Price|Preis))"
)
"""Each group is named for the Kind of cell that it finds."""
_ID_AND_TIME = re.compile(r"\b[A-Z][A-Z\d]{3} \d\d:\d\d")
_LONGEST_LINE = 1000
_MOST_ANCHORS = 4
_WORDS_BEFORE = 20
_WORDS_AFTER = 45
_WRAPPED_LINES = 5
_FORCED = 5.0
"""A row that costs more may be better read as one with a missing cell."""
_POOR = 2.0
"""A row that costs so much may lack a piece from the line above or below."""
_SLACK = 2


@dataclass
class FoundRow:
    """A row's cells, before its name is put together."""

    table: Table
    first: int
    last: int
    """The indexes of the lines that hold its cells."""
    name: list[str]
    """What those lines hold of the name."""
    reading: CellReading
    cost: float
    printed_id: str
    """The word where the ID should be."""
    name_lines: list[int] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


@dataclass
class RowFinder:
    lines: list[TextLine]
    reader: CellReader
    patience: int = 100
    """Failed searches are slow. Once they outnumber the successes by this, only plain rows are sought."""
    _tokens: dict[int, list[TextToken]] = field(default_factory=dict)

    def find(self, index: int, layouts: tuple[RowLayout, ...]) -> FoundRow | None:
        """The row that has cells on the line at `index`, if any of the layouts fits."""
        line = self.lines[index]
        if len(line.text) > _LONGEST_LINE or not _may_hold_row(line):
            return None
        if line.has_columns and (row := self._in_columns(index, layouts)):
            return row
        # OCR reads across the page, so there a row with most of its cells on one line does not go on below.
        if self.reader.is_scanned and len(line.words.split()) > 4:
            row = self._match(tokens_of(self.lines, index), index, layouts)
        else:
            row = self._match(self._window(index), index, layouts)
        is_poor = row and row.cost >= _POOR and row.first == row.last
        return self._mended(row, layouts) if is_poor and row and self.patience > 0 else row

    def _tokens_of(self, index: int) -> list[TextToken]:
        if index not in self._tokens:
            self._tokens[index] = tokens_of(self.lines, index)
        return self._tokens[index]

    def _is_free(self, index: int) -> bool:
        return 0 <= index < len(self.lines) and self.lines[index].role is Role.TEXT

    def _run(self, start: int, step: int, most: int) -> Iterator[int]:
        for index in range(start, start + step * most, step):
            if not self._is_free(index) or len(self.lines[index].text) > _LONGEST_LINE:
                return
            yield index

    def _window(self, index: int) -> list[TextToken]:
        tokens = list(self._tokens_of(index))
        wanted = len(tokens) + _WORDS_AFTER
        for below in self._run(index + 1, 1, _WORDS_AFTER):
            more = self._tokens_of(below)
            # A line with a name and many cells is the next row.
            if len(tokens) > wanted or (
                len(more) > 5 and not re.match(r"[\d(]|.{1,9} [\d(]", self.lines[below].words)
            ):
                break
            tokens += more
        wanted = len(tokens) + _WORDS_BEFORE
        for above in self._run(index - 1, -1, _WORDS_BEFORE):
            if len(tokens) < wanted:
                tokens = self._tokens_of(above) + tokens
        return tokens

    def _match(self, tokens: list[TextToken], index: int, layouts: tuple[RowLayout, ...]) -> FoundRow | None:
        unfinished = {
            at for at, token in enumerate(tokens) if token.ends_line and self._is_stray(token.line + 1)
        }
        matcher = Matcher(self.reader, tokens, unfinished)
        anchors = _anchors(tokens, index)
        is_patient = self.patience > 0
        tried = layouts if is_patient else layouts[:2]
        tries = [(layout, starts) for layout in tried if (starts := _all_starts(layout, anchors, tokens))]
        match = matcher.best(tries, lenient=False)
        is_forced = match is None or match.cost > _FORCED
        if tries:
            self.patience += -1 if is_forced else 1
        if is_forced and is_patient:
            likely = [(layout, starts) for layout, starts in tries if layout.cost < _POOR]
            loose = matcher.best(likely, lenient=True)
            match = loose if loose and (match is None or loose.cost <= match.cost) else match
        return _found(match, tokens) if match and _is_product(match, tokens) else None

    def _is_stray(self, index: int) -> bool:
        words = self.lines[index].words if self._is_free(index) else ""
        return is_stray_number(words) or is_piece_of_hours(words)

    def _mended(self, row: FoundRow, layouts: tuple[RowLayout, ...]) -> FoundRow:
        """Try a lone word from the line above or below at each place in the row."""
        self.patience -= 2
        best, tokens = row, tokens_of(self.lines, row.first)
        for near in (row.first - 1, row.first + 1):
            piece = self.lines[near].words if self._is_free(near) else ""
            if not (is_stray_number(piece) or re.fullmatch(r"[A-Z]{1,5}", piece)) or len(piece) > 24:
                continue
            for at in range(max(len(" ".join(row.name).split()) + 1, len(tokens) - 16), len(tokens) + 1):
                words = [*tokens[:at], TextToken(piece, row.first, WRAPPED), *tokens[at:]]
                words = [word._replace(ends_line=word is words[-1]) for word in words]
                tried = replace(self, patience=1)._match(words, row.first, layouts[:1])
                if tried and tried.cost < best.cost - 0.5:
                    tried.first, tried.last = min(near, row.first), max(near, row.first)
                    best = tried
        return best

    def _in_columns(self, index: int, layouts: tuple[RowLayout, ...]) -> FoundRow | None:
        line = self.lines[index]
        cells = line.cells
        # A name wrapped around the middle of the row leaves this line's first column empty.
        width = cells[0][0] if cells[0][0] > 12 else cells[1][0]
        above = self._pieces(index, -1, width)[::-1]
        below = self._pieces(index, 1, width)
        after = (below[-1] if below else index) + 1
        if self._is_free(after) and self.lines[after].has_columns:
            row_words, under = ([self.lines[at].words for at in near] for near in ([*above, index], below))
            below = below[: count_own_lines(" ".join(row_words), under, self.lines[after].words)]
            while below and any(
                _has_hole(self.lines[after], *cell) for cell in _value_cells(self.lines[below[-1]], width)
            ):
                if len(below) <= len(above):
                    break
                below.pop()
        return self._with_pieces(index, above, below, width, layouts)

    def _pieces(self, index: int, step: int, width: int) -> list[int]:
        """The lines next to a row up to the last one that holds a piece of its cells."""
        near: list[int] = []
        count = len(self.lines[index].cells)
        for other in self._run(index + step, step, _WRAPPED_LINES):
            line = self.lines[other]
            is_next_row = len(line.cells) >= max(count - 2, 3) and not is_stray_number(line.words)
            if self.lines[max(other, other - step)].is_spaced or (is_next_row and _is_whole_row(line)):
                break
            near.append(other)
        while near and not _value_cells(self.lines[near[-1]], width):
            near.pop()
        return near

    def _with_pieces(
        self, index: int, above: list[int], below: list[int], width: int, layouts: tuple[RowLayout, ...]
    ) -> FoundRow | None:
        upper, lower = (
            [c for at in near for c in _value_cells(self.lines[at], width)] for near in (above, below)
        )
        row = self._match(_unwrap(self.lines[index], index, upper, lower), index, layouts)
        if row is None:
            return None
        row.first, row.last = min([index, *above]), max([index, *below])
        names = {}
        for at in (*above, *below):
            pieces = _value_cells(self.lines[at], width)
            names[at] = " ".join(text for left, text in self.lines[at].cells if (left, text) not in pieces)
        row.name = [*(names[at] for at in above), *row.name, *(names[at] for at in below)]
        return row


def _may_hold_row(line: TextLine) -> bool:
    """At its printed position, a row's own line may have none of its periods, which wrap around it."""
    if line.has_columns and (ZONE.search(line.words) or _ID_AND_TIME.search(line.words)):
        return not is_piece_of_hours(line.words)
    return _ANCHOR.search(line.text) is not None


def _is_whole_row(line: TextLine) -> bool:
    """Not just the second halves of cells: it has a name or an ID, and a cell that marks a row."""
    return (
        _may_hold_row(line) and re.search(r"[A-Za-z]{2}", re.sub("CES?T|MES?Z", "", line.words)) is not None
    )


def _anchors(tokens: list[TextToken], index: int) -> list[tuple[int, Kind]]:
    """Those of the line and of the words after it, since an ID can look like a group ID or a market."""
    on_line = [at for at, token in enumerate(tokens) if token.line == index]
    if not on_line:
        return []
    anchors = []
    for at in range(on_line[0], min(on_line[-1] + 3, len(tokens))):
        dash = " -" if at + 1 < len(tokens) and tokens[at + 1].text[0] in "-–" else ""
        if anchor := _ANCHOR.match(tokens[at].text + dash):
            anchors.append((at, Kind[anchor.lastgroup or ""]))
    periods = [anchor for anchor in anchors if anchor[1] is Kind.PERIOD]
    return [anchor for anchor in anchors if anchor not in periods[1:]][-_MOST_ANCHORS:]


def _all_starts(layout: RowLayout, anchors: list[tuple[int, Kind]], tokens: list[TextToken]) -> list[int]:
    starts = dict.fromkeys(start for at, kind in anchors for start in _starts(layout, kind, at))
    # "CET" has the form of a product ID.
    return [
        at for at in starts if not (layout.table is HOURS and ZONE.fullmatch(tokens[at].text.strip("()/")))
    ]


def _starts(layout: RowLayout, kind: Kind, at: int) -> range:
    """Where a row of this layout may start, if its first cell of this kind is at this token."""
    kinds = [column.kind for column in layout.columns]
    if kind not in kinds or (kind is Kind.TEXT) != (layout.table is ALLOCATION):
        return range(0)
    before = kinds.index(kind)
    if before == 0:
        return range(at, at - 1, -1)
    spare = _WORDS_BEFORE if Kind.TEXT in kinds[:before] else before + 2
    return range(at - before, max(at - before - spare, 0) - 1, -1) if at >= before else range(0)


def _is_product(match: RowMatch, tokens: list[TextToken]) -> bool:
    """Annex C also has rows for a whole group, or for a list of IDs."""
    reading = match.reading
    if match.layout.table is not HOURS:
        return match.layout.table is ALLOCATION or bool(
            {"product_id", "group_id"} & {*reading.values, *reading.fused}
        )
    printed = tokens[match.start].text
    is_group = printed[:2] in COUNTRIES and printed[2:4].isdecimal()
    is_listed = (
        match.start > 0 and re.fullmatch(r"[A-Z0-9]{3,4}[,;]", tokens[match.start - 1].text) is not None
    )
    has_id = any("product_id" in part for part in (reading.values, reading.fused, reading.candidates))
    return has_id and not is_group and not is_listed


def _found(match: RowMatch, tokens: list[TextToken]) -> FoundRow:
    first = tokens[match.start].line
    name = " ".join(token.text for token in tokens[: match.start] if token.line == first)
    return FoundRow(
        match.layout.table,
        first,
        tokens[match.end - 1].line,
        [name],
        match.reading,
        match.cost,
        tokens[match.start].text,
    )


def _value_cells(line: TextLine, name_width: int) -> list[tuple[int, str]]:
    """The cells of a line that stand to the right of the names."""
    return [(left, text) for left, text in line.cells if left >= name_width - _SLACK]


def _has_hole(row: TextLine, left: int, text: str) -> bool:
    """Whether the row has no cell under or over this one."""
    return not any(_overlap(cell, (left, text)) >= 0 for cell in row.cells)


def _unwrap(
    row: TextLine, index: int, above: list[tuple[int, str]], below: list[tuple[int, str]]
) -> list[TextToken]:
    """The row's words, with the pieces from the lines around it put into their cells."""
    cells = row.cells
    stacks = {cell: [cell[1]] for cell in cells}
    for pieces, is_above in ((above[::-1], True), (below, False)):
        for piece in pieces:
            nearest = max(stacks, key=lambda cell: _overlap(cell, piece))
            stack = stacks.setdefault(nearest if _overlap(nearest, piece) >= 0 else piece, [])
            stack.insert(0 if is_above else len(stack), piece[1])
    tokens = []
    for cell in sorted(stacks):
        if len(stacks[cell]) > 1:
            tokens.append(TextToken(" ".join(stacks[cell]), index, APART))
        else:
            first, *rest = stacks[cell][0].split()
            tokens += [TextToken(first, index, APART)]
            tokens += [TextToken(word, index, WRAPPED if not word[0].isdigit() else SPACED) for word in rest]
    return [*tokens[:-1], tokens[-1]._replace(ends_line=True)]


def _overlap(cell: tuple[int, str], other: tuple[int, str]) -> int:
    return min(cell[0] + len(cell[1]), other[0] + len(other[1])) - max(cell[0], other[0])
