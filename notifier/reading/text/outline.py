"""One pass over the lines: sections, table titles, column headings and rows."""

import re
from dataclasses import dataclass, field

from notifier.reading.sections import read_section
from notifier.reading.text.cells import CellReader
from notifier.reading.text.damage import without_doubt
from notifier.reading.text.heading import TextHeading, find_heading
from notifier.reading.text.layouts import layouts_for
from notifier.reading.text.lines import Role, TextLine
from notifier.reading.text.rows import FoundRow, RowFinder
from notifier.specs.tables import TABLES, Table
from notifier.specs.values import squash

_FULL_LINE = 60
_REFERENCE = r"(?:Ziffer|Subsection|Number) [\d.]+"
# Word numbers the annexes automatically, so extraction can lose "Annex A" from the start of a title.
_BARE_TITLE = re.compile(
    rf"(?:zu|to|in relation to) (?:{_REFERENCE} (?:der|of the)|den|the)? ?"
    r"(?:Kontraktspez|Contract Spec)\w+(?::?$| ?/ )"
)
_THRESHOLD_TITLE = re.compile(
    rf"(?:(?:Aktienoptionen mit|Stock [Oo]ptions with) [\w ]{{10,30}}(?:\({_REFERENCE}\)|$|(?=/))[ /:]*)+"
)
_TITLES = sorted(
    ((squash(title), table) for table in TABLES.values() for title in table.titles),
    key=lambda pair: -len(pair[0]),
)


@dataclass(frozen=True)
class Surroundings:
    """What a line stands under."""

    section: str | None = None
    title: str | None = None
    table: Table | None = None
    heading: TextHeading | None = None


@dataclass
class TextOutline:
    rows: list[FoundRow] = field(default_factory=list)
    contexts: list[Surroundings] = field(default_factory=list)
    """One for each line."""


def read_outline(lines: list[TextLine], reader: CellReader) -> TextOutline:
    """The rows in the lines, and what each line stands under.

    Also gives each line that is part of a title, heading or row its role.
    """
    outline, context, finder = TextOutline(), Surroundings(), RowFinder(lines, reader)
    layouts = layouts_for(None, None)
    no_heading_before = 0
    for index, line in enumerate(lines):
        before = context
        if line.role is Role.TEXT:
            context = _read_title(lines, index, context)
        if line.role is Role.TEXT and index >= no_heading_before:
            heading, no_heading_before = find_heading(lines, index, context.table)
            if heading:
                _mark(lines[index:no_heading_before], Role.HEADING)
                context = _under(context, heading.table, heading)
        if context is not before:
            layouts = layouts_for(context.table, context.heading)
        if line.role is Role.TEXT and (row := finder.find(index, layouts)):
            _mark(lines[row.first : row.last + 1], Role.ROW)
            outline.rows.append(row)
            if context.table is None or (row.table is not context.table and row.cost < 8):
                context = _under(context, row.table, None)
                layouts = layouts_for(row.table, None)
        outline.contexts.append(context)
    return outline


def _mark(lines: list[TextLine], role: Role) -> None:
    for line in lines:
        line.role = role


def _under(context: Surroundings, table: Table, heading: TextHeading | None) -> Surroundings:
    """A table names its annex where the title is lost."""
    if context.section is None or (context.table and context.table.annex != table.annex):
        return Surroundings(_section_of(table), None, table, heading)
    return Surroundings(context.section, context.title, table, heading)


def _section_of(table: Table) -> str | None:
    return f"Annex {table.annex}" if table.annex else table.section


def _read_title(lines: list[TextLine], index: int, context: Surroundings) -> Surroundings:
    line = lines[index]
    words = without_doubt(line.words)
    if title := _THRESHOLD_TITLE.match(words):
        table = _table_titled(title[0])
        rest = words[title.end() :]
        if table and (not rest or rest[0].isupper()):
            line.words, line.role = (rest, Role.TEXT) if rest else (words, Role.TITLE)
            return Surroundings(_section_of(table), title[0].strip(" /:"), table)
    section = read_section(words)
    if not (section or _BARE_TITLE.match(words)) or _is_in_sentence(lines, index):
        return context
    number, text = section or (None, words)
    line.role = Role.TITLE
    if index + 1 < len(lines) and _continues_title(words, lines[index + 1]):
        lines[index + 1].role = Role.TITLE
        text = f"{text} {lines[index + 1].words}"
    if number and not number.startswith("Annex"):
        return Surroundings(number, text)
    table = _table_titled(f"{number or ''} {text}")
    return Surroundings(number or (_section_of(table) if table else None), text.rstrip(": *") or None, table)


def _table_titled(title: str) -> Table | None:
    letters = squash(title)
    tables = (table for phrase, table in _TITLES if re.search(rf"{phrase}(?!\d)", letters))
    return next(tables, None)


def _is_in_sentence(lines: list[TextLine], index: int) -> bool:
    """A wrapped line can start with "2.6.11" or "Annex B" too."""
    above = lines[index - 1]
    if not index or lines[index].is_spaced or above.role is not Role.TEXT:
        return False
    return len(above.words) > _FULL_LINE and not above.words.endswith((".", ":", ")", "]", "”"))


def _continues_title(title: str, below: TextLine) -> bool:
    may_wrap = len(title) >= _FULL_LINE and not title.endswith(":")
    stands_right_below = below.role is Role.TEXT and not below.is_spaced
    if not (may_wrap and stands_right_below):
        return False
    is_whole = title.endswith(("Specifications", "spezifikationen", ")", "*"))
    is_short = (
        len(below.words) < _FULL_LINE and not below.words.endswith(".") and not re.search(r"\d", below.words)
    )
    return below.words[0].islower() or (is_short and not is_whole)
