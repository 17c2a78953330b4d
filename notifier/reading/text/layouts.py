"""The sequences of columns that a row may have, and how far each strays from what the page announces."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations, product

from notifier.reading.layout.zones import is_hour_later
from notifier.reading.text.heading import TextHeading
from notifier.specs.plausible import table_of_group
from notifier.specs.tables import HOURS, TABLES, Column, Kind, Table

EXERCISE = Column("exercise_until", Kind.TIME, ())
"""Printed for options in Annex C, but no field of a spec."""

_OTHER_TABLE = 4.0
_AGAINST_HEADING = 6.0
_OTHER_ORDER = 1.0
_OTHER_COLUMNS = 2.2
_SWAPPED = 2.5
_OTHER_GROUP = 5.0


@dataclass(frozen=True)
class RowLayout:
    table: Table
    columns: tuple[Column, ...]
    """Without the name where that comes first, since it is then whatever stands before the other cells."""
    cost: float


def layouts_for(table: Table | None, heading: TextHeading | None) -> tuple[RowLayout, ...]:
    """The layouts of every table, the likeliest first: a title or heading can be lost."""
    return _layouts_for(table and table.key, heading and heading.letters, heading and heading.order)


def misfit(table: Table, values: dict[str, str]) -> float:
    """The cost of what a row's own values say against this table and this order of its columns."""
    group = values.get("group_id")
    home = table_of_group(group) if group else None
    # An option's thresholds are further tables of the same annex.
    is_foreign = home is not None and TABLES[home].annex != table.annex
    cost = _OTHER_GROUP if is_foreign else 0.0
    if ticks_descend(values):
        cost += _SWAPPED
    return cost + _SWAPPED * _seasons_apart(values)


def _seasons_apart(values: dict[str, str]) -> int:
    """How many summer hours neither begin with their winter's nor an hour later."""
    pairs = ((values[name], values[f"{name}_summer"]) for name in values if f"{name}_summer" in values)
    return sum(winter[:5] != summer[:5] and not is_hour_later(winter, summer) for winter, summer in pairs)


def ticks_descend(values: dict[str, str]) -> bool:
    """Whether the tick below the threshold is larger than the one above it."""
    return float(values.get("tick_below", 0)) > float(values.get("tick_above", "inf"))


@lru_cache(maxsize=64)
def _layouts_for(
    key: str | None, letters: str | None, order: tuple[Column, ...] | None
) -> tuple[RowLayout, ...]:
    layouts = []
    for table in TABLES.values():
        variants = _variants(table, letters, order) if table.key == key else _variants(table, None, None)
        cheapest: dict[tuple[Column, ...], float] = {}
        for columns, cost in variants:
            cells = columns[1:] if columns[0].field == "name" else columns
            cheapest[cells] = min(cost, cheapest.get(cells, cost))
        extra = 0 if key in (None, table.key) else _AGAINST_HEADING if letters else _OTHER_TABLE
        layouts += [RowLayout(table, columns, cost + extra) for columns, cost in cheapest.items()]
    return tuple(sorted(layouts, key=lambda layout: layout.cost))


def _variants(
    table: Table, letters: str | None, order: tuple[Column, ...] | None
) -> Iterator[tuple[tuple[Column, ...], float]]:
    is_reordered = order is not None and list(order) != [c for c in table.columns if c in order]
    if order and is_reordered:
        yield order, 0
    usual = _hours(letters) if table is HOURS else _with_blocks(table, letters, order)
    for columns, cost in usual:
        yield columns, cost + _OTHER_ORDER if is_reordered else cost
        if (swapped := _size_and_term_swapped(columns)) != columns:
            yield swapped, cost + _SWAPPED


def _with_blocks(
    table: Table, letters: str | None, order: tuple[Column, ...] | None
) -> Iterator[tuple[tuple[Column, ...], float]]:
    """Editions gained their optional columns one by one. A row has at least those that its heading shows."""
    optional = [column for column in table.columns if column.optional]
    shown = sum(column in order for column in optional) if order else 0
    if letters and "enlight" in letters:
        shown = len(optional)
    for count in range(shown, len(optional) + 1):
        columns = tuple(column for column in table.columns if column not in optional[count:])
        if order:
            yield columns, _OTHER_COLUMNS if count > shown else 0.0
        else:
            yield columns, 0.3 * (len(optional) - count)


def _size_and_term_swapped(columns: tuple[Column, ...]) -> tuple[Column, ...]:
    pair = [column for column in columns if column.kind in (Kind.SIZE, Kind.MONTHS, Kind.YEARS)]
    swap = dict(zip(pair, reversed(pair), strict=True))
    return tuple(swap.get(column, column) for column in columns)


def _hours(letters: str | None) -> Iterator[tuple[tuple[Column, ...], float]]:
    """Annex C differs by product and by year. Older editions print post-trading as a period."""
    *start, post, off_book, off_book_post, last_day = HOURS.columns
    optional = (off_book, off_book_post, last_day, EXERCISE)
    shown = _hours_shown(letters) if letters else (True, True, True, False)
    for present in product((True, False), repeat=len(optional)):
        if present[1] and not present[0]:
            continue
        cost = sum(a != b for a, b in zip(present, shown, strict=True)) * (1 if letters else 0.45)
        tail = [column for column, is_there in zip(optional, present, strict=True) if is_there]
        yield (*start, post, *tail), cost
        if letters and cost < 2:
            yield from ((columns, cost) for columns in _by_season((*start, post, *tail), letters))
        yield (*start, replace(post, kind=Kind.PERIOD), *tail), cost + 0.5


def _by_season(columns: tuple[Column, ...], letters: str) -> Iterator[tuple[Column, ...]]:
    """Under a heading of two levels, some columns are split in two. The text does not show which."""
    summers = max(letters.count(word) for word in ("cest", "mesz", "summer", "sommer"))
    if not summers:
        return
    splittable = [column for column in columns if column.companion]
    for split in combinations(splittable, summers):
        halves = {
            whole: (replace(whole, companion=None), Column(whole.companion or "", whole.kind, ()))
            for whole in split
        }
        yield tuple(half for column in columns for half in halves.get(column, (column,)))


def _hours_shown(letters: str) -> tuple[bool, ...]:
    def has(*words: str) -> bool:
        return any(word in letters for word in words)

    return (
        has("book", "block"),
        letters.count("post") > letters.count("pre"),
        has("last", "letzter"),
        has("exercise", "ausubung"),
    )
