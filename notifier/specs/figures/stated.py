"""A figure as one version of a clause states it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from notifier.specs.figures.mentions import Mention, Unit


@dataclass(frozen=True)
class Stated:
    mention: Mention
    field: str | None
    label: str
    product_ids: tuple[str, ...]
    around: str
    """The words beside it, by which it is known again in the other version."""
    is_ordinary: bool = False
    """It is said to be for outright trades or the order book."""
    column: int = 0
    is_plain: bool = False
    """It stands alone, under a known subject and with no qualifier."""

    @property
    def is_block_size(self) -> bool:
        return self.field is not None and self.field.startswith("min_block")


def without_rivals(stated: Sequence[Stated]) -> list[Stated]:
    """A product has one value in a field. Of several, only one that outranks the rest keeps it."""
    figures = []
    for figure in stated:
        is_outranked = any(_yields(figure, other) for other in stated)
        figures.append(replace(figure, field=None) if is_outranked else figure)
    return figures


def _yields(figure: Stated, other: Stated) -> bool:
    if not figure.field or figure.field != other.field or figure.mention.text == other.mention.text:
        return False
    if figure.mention.currency and other.mention.currency not in (None, figure.mention.currency):
        return False
    shared = set(figure.product_ids) & set(other.product_ids) or not (figure.product_ids or other.product_ids)
    return bool(shared) and _rank(other) >= _rank(figure)


def _rank(figure: Stated) -> tuple[bool, bool]:
    """Beside a tick in points, an amount of money is that tick's value."""
    return figure.mention.unit is not Unit.MONEY, figure.is_ordinary
