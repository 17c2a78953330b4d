"""Whether the list has told of a change before its amendment came."""

import re
from collections.abc import Sequence

from notifier.specs.events import Event
from notifier.specs.product_list.claims import Claim, claims_of
from notifier.specs.product_list.showing import Showing, showing
from notifier.specs.product_list.table import Products
from notifier.specs.tables import LISTED

_FIGURE = re.compile(r"\d[\d.,:'’ ]*")


def told_by(event: Event, earlier: Sequence[Event], listed: Products) -> list[Event]:
    """The list's events that have said all of it, and that the list still shows. None, if a part is news."""
    claims = [claim for claim in claims_of(event, listed) if _counts(claim, listed)]
    if not claims or not _is_all_in(event, claims):
        return []
    of_each_claim = [_teller(claim, earlier, listed) for claim in claims]
    tellers = {teller.id: teller for teller in of_each_claim if teller}
    return list(tellers.values()) if all(of_each_claim) else []


def _counts(claim: Claim, listed: Products) -> bool:
    """The list has only some weeklies of a family, and need not fill every column for a new product."""
    if claim.field == LISTED:
        return not (claim.loose and claim.new) or claim.product_id in listed
    if claim.product_id not in listed:
        return False
    return claim.old is not None or claim.field in listed[claim.product_id]


def _is_all_in(event: Event, claims: Sequence[Claim]) -> bool:
    data, claimed = event.data, {claim.announced_as for claim in claims}
    if event.type == "clause.changed":
        before, after = (" ".join(_FIGURE.sub("", text or "").split()) for text in (data.before, data.after))
        return before == after and all(figure.field in claimed for figure in data.figures)
    return claimed >= data.changes.keys() if event.type == "product.changed" else LISTED in claimed


def _teller(claim: Claim, earlier: Sequence[Event], listed: Products) -> Event | None:
    """The last event of the list about this product and field, if it says the same."""
    current = showing(claim, {}, listed)
    for event in reversed(earlier):
        if event.data.product_id == claim.product_id and (move := _move(event, claim.field)):
            said = Showing(claim, *move, current.in_pounds)
            return event if said.shows_new and said.now == current.now else None
    return None


def _move(event: Event, field: str) -> tuple[str | None, str | None] | None:
    if event.type == "product.removed":
        return ("yes", None) if field == LISTED else None
    if event.type == "product.added":
        return None, "yes" if field == LISTED else event.data.values.get(field)
    change = event.data.changes.get(field)
    return (change.old, change.new) if change else None
