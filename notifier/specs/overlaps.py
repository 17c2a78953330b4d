"""Where events say one thing twice: a clause beside its product events, and a term under two names."""

import re
from collections.abc import Iterator, Sequence

from notifier.specs.events import Change, Event, Figure
from notifier.specs.product_list.table import PRODUCT_LIST, column_in_list

_NUMBER = re.compile(r"\d[\d.,:'’ ]*")
_PLURAL = re.compile(r"s\b")
_TABLES_WITH_OWN_NAMES = (None, "option_two_thresholds")


def distinct_changes(event: Event) -> dict[str, Change]:
    """An event's changes, with each term once. The list's events also have it under the rule book's name."""
    changes = event.data.changes
    if event.data.table != PRODUCT_LIST.key:
        return changes
    doubles = {
        column
        for field, change in changes.items()
        for column in _other_columns(field)
        if column in changes and _starts_alike(change.new, changes[column].new)
    }
    return {field: change for field, change in changes.items() if field not in doubles}


def _other_columns(field: str) -> set[str]:
    """The list's columns that can hold a field of the rule book under another name."""
    if field == "contract_size":
        return {"contract_value"}
    columns = (column_in_list(field, table) for table in _TABLES_WITH_OWN_NAMES)
    return {column.field for column in columns if column} - {field}


def _starts_alike(printed: str | None, listed: str | None) -> bool:
    """Whether two values are the same. Of a period, the list may have only the start."""
    return listed in (printed, printed and printed.partition("-")[0])


def products_of(figure: Figure, clause: Event) -> list[str]:
    return clause.data.product_ids if figure.product_ids is None else figure.product_ids


def edits_only_terms(clause: Event) -> bool:
    """Whether all that a clause edits is figures, each with its field and its products."""
    data = clause.data
    if not data.figures or data.truncated:
        return False
    if not all(figure.field and products_of(figure, clause) for figure in data.figures):
        return False
    is_whole_row = " | " in (data.heading or "") and not (data.before and data.after)
    return is_whole_row or _words(data.before) == _words(data.after)


def covered_clauses(events: Sequence[Event]) -> Iterator[tuple[Event, list[Event]]]:
    """Each clause among the events that says no more than its product events, with those that are here."""
    by_id = {event.id: event for event in events}
    # Where a document was read again, the product events came later, and name the clause.
    read_later: dict[str, list[str]] = {}
    for event in events:
        for earlier in event.data.told_by:
            read_later.setdefault(earlier, []).append(event.id)
    for clause in events:
        if clause.type != "clause.changed":
            continue
        its_ids = clause.data.product_events or read_later.get(clause.id, [])
        product_events = [by_id[event_id] for event_id in its_ids if event_id in by_id]
        if product_events and _says_no_more(clause, product_events, len(its_ids) - len(product_events)):
            yield clause, product_events


def _says_no_more(clause: Event, product_events: Sequence[Event], held_back: int) -> bool:
    """A filter or a page may hold back some product events. Each of those accounts for one product."""
    if not edits_only_terms(clause):
        return False
    terms = {
        (product_id, figure.field)
        for figure in clause.data.figures
        for product_id in products_of(figure, clause)
    }
    for event in product_events:
        fields = event.data.changes or event.data.values
        terms -= {(product_id, field) for product_id in event.product_ids for field in fields}
    return len({product_id for product_id, _ in terms}) <= held_back


def _words(text: str | None) -> list[str]:
    """A text without its numbers, and without the plurals that depend on them."""
    return _PLURAL.sub("", _NUMBER.sub(" ", text or "")).split()
