"""Dates that are typed into a table: beside a value, in a column of their own, or in a column's heading."""

import re
from collections.abc import Iterator
from datetime import date
from typing import TypeGuard

from notifier.reading.dating.blocks import BlockRole, TextBlock
from notifier.reading.dating.outline import STALE, DatingOutline, Rank
from notifier.specs.dates.changes import DatableChange, DateClaim, doubt_rows
from notifier.specs.dates.spelling import find_dates, without_dates
from notifier.specs.dates.terms import open_days, terms_of
from notifier.specs.dates.vocabulary import APPLIES, TAKES_EFFECT
from notifier.specs.document import Clause, Row
from notifier.specs.tables import TABLES, Column
from notifier.specs.values import squash

_BRACKETS = re.compile(r" ?[(\[]([^()\[\]]*\d[^()\[\]]*)[)\]]")
_WRAPPED = re.compile(r"(?:(?<=\| )\d ?\d?|(?<=\d)) ?\. ?\d ?\d? ?\. ?2 ?0 ?\d ?\d\b")
_GLUED = re.compile(r"\d\.\d\d?\.20\d\d\d")
_FROM = re.compile(r"(?i)\b(?:as of|from|ab|first trading day|erster handelstag|launch|einf\w+hrung\w*)\b")
_END = re.compile(r"(?i)\b(?:until|bis|last|letzter|expir\w+|verfall\w*)\b")


def claim_by_cells(outline: DatingOutline, general: date | None) -> None:
    """Lets a date in a cell claim its row. "Siemens AG (from 22 March 2027)" is no new name."""
    # A row's own text has old and new characters alike. An edit outside its fields is a clause too.
    edited = {c.item.place: c.item.after for c in outline.changes if _is_edited_row(c.item)}
    for change in outline.changes:
        if isinstance(row := change.item, Row):
            text = _with_whole_dates((row.place.box and edited.get(row.place)) or row.text)
            for remark in _BRACKETS.finditer(text):
                if days := _starts(remark[1], general):
                    change.claims.append(DateClaim(days, (Rank.NOTE, 1)))
                    _drop_from_name(row, remark[0].strip())
            if _GLUED.search(text):
                doubt_rows([change], "The row holds two dates that run into one another.")
            elif change.is_edited:
                change.claims += _remarks(outline, change, _BRACKETS.sub("", text), general)


def claim_by_columns(outline: DatingOutline, blocks: list[TextBlock], general: date | None) -> set[TextBlock]:
    """Lets a dated column heading claim the edits under it, and returns the headings that do.

    "Contract Size as of 22.03.2027" is one.
    """
    dating_headings = set()
    for block in (block for block in blocks if " | " in block.text):
        for heading in block.text.split(" | "):
            days = _starts(heading, general) if _FROM.search(heading) else ()
            if not days:
                continue
            for change in outline.within((block.at, _end_of_table(outline, block))):
                column = column_headed(change.item, without_dates(heading))
                if column and column.field == change.column:
                    change.claims.append(DateClaim(days, (Rank.NOTE, 0)))
                    dating_headings.add(block)
    return dating_headings


def _is_edited_row(item: Row | Clause) -> TypeGuard[Clause]:
    return isinstance(item, Clause) and item.kind == "row" and item.before != item.after


def _with_whole_dates(text: str) -> str:
    """A narrow cell breaks 22.03.2027 anywhere."""
    return _WRAPPED.sub(lambda match: match[0].replace(" ", ""), text)


def _starts(text: str, general: date | None) -> tuple[date, ...]:
    """Without days long past, which say since when a product is listed."""
    days = (day for term in terms_of(text, general) for day in term.readings)
    return tuple(day for day in days if not general or day > general - STALE)


def _remarks(
    outline: DatingOutline, change: DatableChange, text: str, general: date | None
) -> Iterator[DateClaim]:
    """A date without words of its own is what its column's heading says."""
    if not (days := {day for day in open_days(text, general) if not general or day >= general}):
        return
    headings = _other_headings(outline, change)
    words = text[: next(printed.start for printed in find_dates(text, general) if printed.readings)]
    if any(map(_says_start, (words, *headings))):
        yield DateClaim(tuple(sorted(days)), (Rank.NOTE, 1))
    elif (later := days - {general}) and not any(map(_END.search, headings)):
        yield DateClaim(tuple(sorted(filter(None, later))), (Rank.NOTE, 1), sure=False)


def _says_start(words: str) -> bool:
    return any(cue.search(words) for cue in (_FROM, TAKES_EFFECT, APPLIES)) and not _END.search(words)


def _other_headings(outline: DatingOutline, change: DatableChange) -> list[str]:
    """Those over the row that name none of its fields."""
    at = outline.at[change]
    start = outline.section_at(at)[0]
    rows = [block.text for block in outline.blocks if start <= block.at < at and " | " in block.text]
    return [text for row in rows[-1:] for text in row.split(" | ") if not column_headed(change.item, text)]


def _end_of_table(outline: DatingOutline, headings: TextBlock) -> float:
    """The next row of headings, or the next section."""
    later = (
        b.at for b in outline.blocks if b.at > headings.last and b.role is BlockRole.TEXT and " | " in b.text
    )
    end = outline.section_at(headings.at)[1]
    return min(next(later, end), end)


def _drop_from_name(row: Row, remark: str) -> None:
    if remark in (name := row.values.get("name", "")):
        row.values = row.values | {"name": " ".join(name.replace(remark, "").split())}
        if row.before.get("name") == row.values["name"] and len(row.before) > 1:
            row.before = {field: old for field, old in row.before.items() if field != "name"}


def column_headed(row: Row | Clause, text: str) -> Column | None:
    """The column whose heading was printed last."""
    words = squash(text.rpartition("|")[2])
    columns = TABLES[row.table].columns if isinstance(row, Row) else ()
    places = {column: max(words.rfind(squash(phrase)) for phrase in column.headings) for column in columns}
    last = max(places, key=places.__getitem__, default=None)
    return last if last and places[last] >= 0 else None
