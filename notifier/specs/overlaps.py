"""Where events say one thing twice: a clause beside its product events, and a term under two names."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from notifier.specs.events import Change, Event, Figure
from notifier.specs.product_list.table import PRODUCT_LIST, column_in_list
from notifier.specs.tables import names_of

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


class ProductEvents:
    """Finds the product events of a clause, whichever was logged first.

    They are those that give a figure's product the figure's new value, in its field and on the clause's day.
    """

    def __init__(self, events: Iterable[Event]) -> None:
        self._by_value: dict[tuple[date, str | None, str, str | None], list[Event]] = {}
        for event in events:
            data = event.data
            if event.type == "product.changed" and data.table != PRODUCT_LIST.key:
                for field, change in data.changes.items():
                    key = (data.effective_date, data.product_id, field, change.new)
                    self._by_value.setdefault(key, []).append(event)

    def of(self, clause: Event) -> list[Event]:
        return list({event.id: event for _, events in self._by_figure(clause) for event in events}.values())

    def left_out(self, clause: Event) -> set[str]:
        """The products of which a figure has no event here."""
        return {product_id for product_id, events in self._by_figure(clause) if not events}

    def _by_figure(self, clause: Event) -> Iterator[tuple[str, list[Event]]]:
        for figure in clause.data.figures:
            names = names_of(figure.field) if figure.field else ()
            for product_id in products_of(figure, clause):
                keys = ((clause.data.effective_date, product_id, name, figure.new) for name in names)
                yield product_id, [event for key in keys for event in self._by_value.get(key, ())]


def covered_clauses(events: Sequence[Event]) -> Iterator[tuple[Event, list[Event]]]:
    """Each clause among the events that says no more than its product events, with those that are here."""
    clauses = [event for event in events if event.type == "clause.changed" and edits_only_terms(event)]
    if not clauses:
        return
    here, ids = ProductEvents(events), {event.id for event in events}
    for clause in clauses:
        # A filter or a page may hold back some product events. Each of those accounts for one product.
        held_back = sum(event_id not in ids for event_id in clause.data.product_events)
        product_events = here.of(clause)
        if product_events and len(here.left_out(clause)) <= held_back:
            yield clause, product_events


def _words(text: str | None) -> list[str]:
    """A text without its numbers, and without the plurals that depend on them."""
    return _PLURAL.sub("", _NUMBER.sub(" ", text or "")).split()
