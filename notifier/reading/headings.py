"""Which known table a row of column headings belongs to, and which field each column holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from notifier.specs.tables import TABLES, Column, Kind, Table
from notifier.specs.values import squash

_KEYS = ("name", "product_id")
_squash = lru_cache(maxsize=1024)(squash)
_COLUMNS = [column for table in TABLES.values() for column in table.columns]
_ID_COLUMN = next(column for column in _COLUMNS if column.kind is Kind.PRODUCT_ID)
_PHRASES = {squash(phrase) for column in _COLUMNS for phrase in column.headings}


@dataclass(frozen=True)
class Identified:
    table: Table
    columns: tuple[Column | None, ...]
    """One for each heading; None where the heading is not one of the table's."""


def identify(headings: Sequence[str], title: str = "") -> Identified | None:
    """The known table with these headings, if exactly one fits best. `title` is printed above it."""
    return _identify(tuple(map(_squash, headings)), title)


def names_a_column(text: str) -> bool:
    """Whether the text holds a heading of any known table."""
    letters = _squash(text)
    return any(phrase in letters for phrase in _PHRASES)


def field_named(heading: str) -> str | None:
    """The field that a heading names, in whichever table."""
    letters = _squash(heading)
    best = max(_COLUMNS, key=lambda column: _match(column, letters))
    return best.field if _match(best, letters) else None


def by_position(headings: Sequence[str], title: str) -> Identified | None:
    """The table under its own title, if most headings are known and stand where they usually do.

    The others are taken for the usual columns in other words. An optional one needs a word in common.
    """
    for table in TABLES.values():
        usual = table.columns[: len(headings)]
        if len(usual) < len(headings) or not table.column_of("group_id") or not is_title_of(table, title):
            continue
        named = [_column(table, _squash(heading)) for heading in headings]
        in_usual_places = all(column in (None, usual[at]) for at, column in enumerate(named))
        lacks_only_optional = all(column.optional for column in table.columns[len(headings) :])
        if not (in_usual_places and lacks_only_optional):
            continue
        most_are_known = 2 * named.count(None) < len(named)
        if most_are_known and not _is_excluded(usual[0], _squash(headings[0])):
            pairs = zip(usual, headings, strict=True)
            return Identified(
                table, tuple(column if _may_head(column, text) else None for column, text in pairs)
            )
    return None


def _may_head(column: Column, heading: str) -> bool:
    words = (word for phrase in column.headings for word in phrase.split() if len(word) > 4)
    return not column.optional or any(_squash(word) in _squash(heading) for word in words)


def heads_product_ids(heading: str) -> bool:
    return _match(_ID_COLUMN, _squash(heading)) > 0


@lru_cache(maxsize=256)
def _identify(headings: tuple[str, ...], title: str) -> Identified | None:
    fits = [fit for table in TABLES.values() if (fit := _fit(table, headings, title))]
    fits.sort(key=lambda fit: _rank(fit, title), reverse=True)
    if not fits or (len(fits) > 1 and _rank(fits[0], title) == _rank(fits[1], title)):
        return None
    return fits[0]


def _rank(fit: Identified, title: str) -> tuple[int, int, bool]:
    missing = sum(not column.optional and column not in fit.columns for column in fit.table.columns)
    return sum(column is not None for column in fit.columns), -missing, is_title_of(fit.table, title)


def _fit(table: Table, headings: tuple[str, ...], title: str) -> Identified | None:
    columns = _without_doubles([_column(table, heading) for heading in headings], headings)
    name = table.columns[0]
    required = [column for column in table.columns if not column.optional]
    # Under the table's own title, any heading will do for the names, if all the others are there.
    lacks_only_name = (
        table.column_of("group_id")
        and name not in columns
        and all(column in columns for column in required[1:])
    )
    first_may_be_name = lacks_only_name and columns[0] is None and not _is_excluded(name, headings[0])
    if first_may_be_name and is_title_of(table, title):
        columns[0] = name
    known = [column for column in columns if column]
    keyed = all(column in known for column in required if column.field in _KEYS)
    # Many tables list names, IDs and groups. They alone do not make it this one.
    telling = any(column.field not in (*_KEYS, "group_id") for column in known)
    most_are_known = 2 * len(known) > len(headings)
    return Identified(table, tuple(columns)) if keyed and telling and most_are_known else None


def _column(table: Table, heading: str) -> Column | None:
    """The longest phrase wins: "Off-book Post-Trading" is not "Post-Trading"."""
    best = max(table.columns, key=lambda column: _match(column, heading))
    return best if _match(best, heading) else None


def _match(column: Column, heading: str) -> int:
    longest = max((len(phrase) for phrase in map(_squash, column.headings) if phrase in heading), default=0)
    return 0 if longest and _is_excluded(column, heading) else longest


def _is_excluded(column: Column, heading: str) -> bool:
    return any(_squash(phrase) in heading for phrase in column.unless)


def _without_doubles(columns: list[Column | None], headings: tuple[str, ...]) -> list[Column | None]:
    """Of two headings for one field ("Product ID", "Product ID of the future") only a bare one counts."""
    return [
        column if column and (columns.count(column) == 1 or _is_bare(column, heading, headings)) else None
        for column, heading in zip(columns, headings, strict=True)
    ]


def _is_bare(column: Column, heading: str, headings: tuple[str, ...]) -> bool:
    rest = heading
    for phrase in column.headings:
        rest = rest.replace(_squash(phrase), "")
    return rest in ("", "id", "idid") and headings.count(heading) == 1


def is_title_of(table: Table, title: str) -> bool:
    """Whether `title` holds one of the table's titles, with no further letter or subnumber behind it."""
    return any(re.search(rf"{re.escape(phrase)}(?!\w|\.\d)", title, re.IGNORECASE) for phrase in table.titles)
