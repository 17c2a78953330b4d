"""The events for what the list shows and no amendment announced."""

from collections.abc import Iterable, Sequence
from datetime import date

from notifier.specs.drafts import Draft
from notifier.specs.events import Change, EventType, severity_of
from notifier.specs.product_list.moves import Move
from notifier.specs.product_list.showing import is_adjusted
from notifier.specs.product_list.table import (
    ISIN_FIELDS,
    NAMED_ONLY_FIELDS,
    PRODUCT_LIST,
    Products,
    Values,
    isins_in,
)
from notifier.specs.tables import LISTED
from notifier.specs.trading_days import trading_days_on
from notifier.specs.wording import long_date

_ADJUSTED = "Such a size comes from a corporate action. The standard size of new contracts may be another."


def news(moves: Iterable[Move], before: Products, after: Products, notes: Sequence[str]) -> list[Draft]:
    """One event for each product. An ID that is handed on has two: the removal comes first."""
    removed: list[Draft] = []
    others: dict[str, dict[str, Change]] = {}
    named_only = []
    for move in moves:
        if move.field in NAMED_ONLY_FIELDS:
            change = {move.field: Change(old=move.old, new=move.new)}
            named_only.append(
                _draft("product.changed", move.product_id, after[move.product_id], change, notes)
            )
            named_only[-1].severity = "low"
        elif move.field == LISTED and move.new is None:
            removed.append(_draft("product.removed", move.product_id, before[move.product_id], {}, notes))
        else:
            others.setdefault(move.product_id, {})[move.field] = Change(old=move.old, new=move.new)
    added_or_changed = []
    for product_id, changes in others.items():
        if LISTED in changes:
            added_or_changed.append(_draft("product.added", product_id, after[product_id], {}, notes))
        else:
            added_or_changed.append(_draft("product.changed", product_id, after[product_id], changes, notes))
    return removed + added_or_changed + named_only


def gap_notes(last_day: date, day: date) -> list[str]:
    """A note for the events, if the list of a trading day between the two is missing."""
    if trading_days_on(last_day, 1) >= day:
        return []
    return [f"The list before this one is of {long_date(last_day)}, so the change may be some days older."]


def _draft(
    type_: EventType, product_id: str, values: Values, changes: dict[str, Change], notes: Sequence[str]
) -> Draft:
    former = [change.old for field, change in changes.items() if field in ISIN_FIELDS and change.old]
    isins = list(dict.fromkeys([*isins_in(values), *former]))
    details = {"basis": "list", "changes": changes, "values": dict(values), "isins": isins}
    if any(is_adjusted(field, change.new) for field, change in changes.items()):
        notes = [_ADJUSTED, *notes]
    return Draft(
        type_,
        table=PRODUCT_LIST.key,
        product_id=product_id,
        name=values.get("name"),
        severity="high" if type_ == "product.removed" else severity_of(changes),
        notes=list(notes),
        details={key: value for key, value in details.items() if value},
    )
