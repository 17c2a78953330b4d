"""How one list differs from the one before."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import NamedTuple

from notifier.specs.product_list.table import PRODUCT_LIST, Products, Values
from notifier.specs.tables import LISTED
from notifier.specs.values import same_value

_IDENTITIES = (("product_isin", "product_type"), ("underlying_isin", "product_type", "name"))


class Move(NamedTuple):
    product_id: str
    """Its ID in the later list, if it is still there."""
    field: str
    old: str | None
    new: str | None


def moves(before: Products, after: Products, fresh: Collection[str] = ()) -> list[Move]:
    """The removals, additions, new IDs and changed fields from one list to the next.

    `fresh` are fields that the earlier list did not have. They were unknown, and do not move.
    """
    renamed = renames(before, after)
    former = {new: new for new in after if new in before and new not in renamed.values()} | renamed
    kept = set(former.values())
    differences = [Move(old, LISTED, "yes", None) for old in before if old not in kept]
    for new, values in after.items():
        if new not in former:
            differences.append(Move(new, LISTED, None, "yes"))
            continue
        if new in renamed:
            differences.append(Move(new, "product_id", renamed[new], new))
        if values != before[former[new]]:
            differences += (
                move for move in changed(new, before[former[new]], values) if move.field not in fresh
            )
    return differences


def renames(before: Products, after: Products) -> dict[str, str]:
    """The former ID of each product that has a new one. IDs can also be swapped, or handed on."""
    former_ids: dict[str, str] = {}
    for identity in _IDENTITIES:
        left = _unique(before, after, identity, taken=set(former_ids.values()))
        arrived = _unique(after, before, identity, taken=former_ids)
        pairs = ((new, left[key]) for key, new in arrived.items() if key in left)
        former_ids |= {new: old for new, old in pairs if not _are_weeklies(old, new)}
    return former_ids if _is_plausible(former_ids, before, after) else _of_vanished(former_ids, after)


def changed(product_id: str, old: Values, new: Values) -> Iterator[Move]:
    """A move for each field in which two rows of a product differ."""
    for field in changed_fields(old, new):
        yield Move(product_id, field, old.get(field), new.get(field))


def changed_fields(old: Values, new: Values) -> list[str]:
    """The fields in which two rows of a product differ, in the order of the list's columns."""
    fields = [field for field, value in new.items() if old.get(field) != value]
    fields += old.keys() - new.keys()
    fields = [field for field in fields if not same_value(field, old.get(field), new.get(field))]
    return sorted(fields, key=PRODUCT_LIST.fields.index)


def _unique(
    products: Products, other: Products, identity: Iterable[str], taken: Collection[str]
) -> dict[tuple[str, ...], str]:
    """The IDs that stand for another product in the other list, or for none, by what identifies them."""
    ids: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for product_id, values in products.items():
        counterpart = other.get(product_id, {})
        if product_id not in taken and counterpart.get("product_isin", "") != values.get("product_isin"):
            key = tuple(values.get(field, "") for field in identity)
            if key[0] and key != tuple(counterpart.get(field, "") for field in identity):
                ids[key].append(product_id)
    return {key: holders[0] for key, holders in ids.items() if len(holders) == 1}


def _are_weeklies(old: str, new: str) -> bool:
    """One week's option expires as another's is listed, and both have the share's ISIN."""
    return old[:-1] == new[:-1] and old[-1] in "12345" and new[-1] in "12345"


def _is_plausible(former_ids: Mapping[str, str], before: Products, after: Products) -> bool:
    """A column of ISINs that has slipped by a row would look as if every ID were handed on."""
    return sum(old in after for old in former_ids.values()) <= max(len(before) // 10, 10)


def _of_vanished(former_ids: Mapping[str, str], after: Products) -> dict[str, str]:
    return {new: old for new, old in former_ids.items() if old not in after}
