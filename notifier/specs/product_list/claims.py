"""What an announced change says that the list will show."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from notifier.specs.events import Change, Event
from notifier.specs.product_list.table import Products, Values, column_in_list
from notifier.specs.tables import LISTED, TABLES
from notifier.specs.values import family_members

CHANGE_TYPES = ("product.added", "product.removed", "product.changed", "clause.changed")
"""The events that say something which the list can show."""

_SUMMER = "_summer"
_LOOSE = ("name", "min_block_tes_long", "min_block_enlight_long")
"""The list has its own short names, and may count the long terms in expiries."""
_THRESHOLD_TABLES = ("option_threshold", "option_two_thresholds")
_OF_A_NEW_PRODUCT = ("contract_size", "tick_size", "currency", "min_block", "min_block_tes")


@dataclass(frozen=True)
class Claim:
    """One field of one product, with its old and new value as an event announces them."""

    product_id: str
    field: str
    """As the list names it."""
    old: str | None
    new: str | None
    announced_as: str
    """The field as the event names it."""
    former_id: str | None = None
    loose: bool = False
    """The list need not show it, or not so. It can explain a move, and is never contradicted or overdue."""

    @property
    def key(self) -> str:
        return f"{self.product_id} {self.field} {self.new or ''}"


def claims_of(event: Event, listed: Products) -> list[Claim]:
    """What the list should show once the event has taken effect. `listed` gives the members of groups."""
    data = event.data
    if event.type == "clause.changed":
        return _of_figures(event, listed)
    if not data.product_id:
        return []
    is_family = "/" in data.product_id
    products = _products(data.product_id, listed)
    if event.type == "product.changed":
        claims = list(_of_change(event, products))
    else:
        claims = [claim for product_id in products for claim in _of_listing(event, product_id)]
    # Weeklies come and go, so the list has only some of a family.
    return [replace(claim, loose=True) if is_family and claim.field == LISTED else claim for claim in claims]


def _products(printed: str, listed: Products) -> list[str]:
    """An ID, a weekly family, or a group such as Annex C has rows for."""
    if printed in listed:
        return [printed]
    group = [product_id for product_id, values in listed.items() if values.get("group_id") == printed]
    return group or list(family_members(printed))


def _of_change(event: Event, products: list[str]) -> Iterator[Claim]:
    renamed = event.data.changes.get("product_id")
    former = list(family_members(renamed.old)) if renamed and renamed.old else []
    is_plain = len(former) == len(products) == 1
    if is_plain:
        yield Claim(products[0], "product_id", former[0], products[0], "product_id", former[0])
    elif former:
        yield from _of_family(former, products)
    for product_id in products:
        for claim in _of_fields(event, product_id, event.data.changes):
            yield replace(claim, former_id=former[0]) if is_plain else claim


def _of_family(former: list[str], members: list[str]) -> Iterator[Claim]:
    yield from (
        Claim(product_id, LISTED, None, "yes", "product_id", loose=True)
        for product_id in members
        if product_id not in former
    )
    yield from (
        Claim(product_id, LISTED, "yes", None, "product_id", loose=True)
        for product_id in former
        if product_id not in members
    )


def _of_listing(event: Event, product_id: str) -> Iterator[Claim]:
    """A row of a table of thresholds or hours comes and goes while its product stays."""
    data, is_added = event.data, event.type == "product.added"
    if data.table in _THRESHOLD_TABLES:
        ticks = {f: v for f, v in data.values.items() if f.startswith(("tick_", "premium_"))}
        changes = {
            f: Change(old=None, new=v) if is_added else Change(old=v, new=None) for f, v in ticks.items()
        }
        yield from (replace(claim, loose=True) for claim in _of_fields(event, product_id, changes))
        return
    old, new = (None, "yes") if is_added else ("yes", None)
    table = TABLES.get(data.table or "")
    yield Claim(product_id, LISTED, old, new, LISTED, loose=table is not None and table.covers_groups)
    if is_added:
        terms = {f: Change(old=None, new=data.values[f]) for f in _OF_A_NEW_PRODUCT if f in data.values}
        yield from _of_fields(event, product_id, terms)


def _of_fields(event: Event, product_id: str, changes: Mapping[str, Change]) -> Iterator[Claim]:
    """Which season's hours the list shows is unknown."""
    for field, change in changes.items():
        is_seasonal = field.endswith(_SUMMER) or field + _SUMMER in event.data.values
        if claim := _claim(product_id, field, change.old, change.new, event.data.table):
            yield replace(claim, loose=True) if is_seasonal else claim


def _claim(product_id: str, field: str, old: str | None, new: str | None, table: str | None) -> Claim | None:
    column = column_in_list(field.removesuffix(_SUMMER), table)
    if column is None:
        return None
    if column.field == "pre_trading_from":
        old, new = (period and period.partition("-")[0] for period in (old, new))
    if old == new:
        return None
    return Claim(product_id, column.field, old, new, field, loose=field in _LOOSE or new is None)


def _of_figures(event: Event, listed: Products) -> list[Claim]:
    """A product can have several ticks, of which the list shows one. So rival figures are loose."""
    claims = [
        _as_listed(claim, listed.get(product_id, {}))
        for figure in event.data.figures
        for printed in figure.product_ids or event.data.product_ids
        for product_id in _products(printed, listed)
        if figure.field and (claim := _claim(product_id, figure.field, figure.old, figure.new, None))
    ]
    claims = list(dict.fromkeys(claims))
    rivals = Counter((claim.product_id, claim.field) for claim in claims)
    return [replace(c, loose=True) if rivals[c.product_id, c.field] > 1 else c for c in claims]


def _as_listed(claim: Claim, values: Values) -> Claim:
    """Which of its two columns the list uses for a value per point is unknown."""
    said = (claim.old, claim.new)
    is_value = values.get("contract_size", "") not in said and values.get("contract_value", "") in said
    return replace(claim, field="contract_value") if claim.field == "contract_size" and is_value else claim
