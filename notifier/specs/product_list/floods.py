"""Differences that are too many to be news. They say something about the file, not about the products."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from notifier.specs.product_list.moves import Move
from notifier.specs.product_list.table import NAMED_ONLY_FIELDS, POUNDS, Products
from notifier.specs.tables import LISTED

Overwritten = Mapping[str, Mapping[str, str | None]]
"""By field and product, the values that a flood replaced."""

_FEW = 10
_TOO_MANY = 1000
"""More than any one kind of product has. Nobody could go through as many events."""


def floods(moves: Iterable[Move], before: Products) -> dict[str, list[Move]]:
    """By field, the moves of each column that changes for most of the products that fill it."""
    by_field: dict[str, list[Move]] = defaultdict(list)
    for move in moves:
        if move.field not in NAMED_ONLY_FIELDS:  # Eurex recalculates all position limits at once.
            by_field[move.field].append(move)
    flooded = {field: _flood(field, its_moves, before) for field, its_moves in by_field.items()}
    return {field: its_moves for field, its_moves in flooded.items() if its_moves}


def overwritten(flooded: Mapping[str, Sequence[Move]]) -> dict[str, dict[str, str | None]]:
    return {field: {move.product_id: move.old for move in moves} for field, moves in flooded.items()}


def since_before(moves: Iterable[Move], earlier: Overwritten) -> list[Move]:
    """The moves as if an earlier flood had not been. If it has just ebbed, few are left."""
    from_then = (m._replace(old=earlier.get(m.field, {}).get(m.product_id, m.old)) for m in moves)
    return [move for move in from_then if move.old != move.new]


def _flood(field: str, moves: list[Move], before: Products) -> list[Move]:
    if field == LISTED:
        ways = ([move for move in moves if move.new == new] for new in (None, "yes"))
        return [move for way in ways if is_over_a_tenth(len(way), len(before)) for move in way]
    if len(moves) >= _TOO_MANY:
        return moves
    filled = sum(field in values or field == "product_id" for values in before.values())
    if len(moves) >= max(min(_FEW, len(before)), len(before) / 20, 3) and len(moves) > filled / 2:
        return moves
    respelled = [move for move in moves if move.old in POUNDS and move.new in POUNDS]
    british = sum(values.get(field) in POUNDS for values in before.values())
    return respelled if len(respelled) >= _FEW and len(respelled) > british / 2 else []


def is_over_a_tenth(count: int, total: int) -> bool:
    """Whether `count` is over a tenth of a list, and too many for chance in a short one."""
    return count > total / 10 and (count >= _FEW or count > max(total / 2, 2))
