"""What a mention can be worth, by its unit and the field that it is given for."""

from decimal import Decimal

from notifier.specs.figures.mentions import NUMBER_WORDS, Mention, Unit
from notifier.specs.vocabulary.numbers import Measure, canonical, in_prose


def values_of(mention: Mention, field: str | None, decimal_mark: str | None) -> tuple[str, ...]:
    """One value where it is sure. Else all that it can be, which may be none."""
    if mention.kind != "number":
        return (mention.text,)
    digits = mention.text.removeprefix("-")
    sign = -1 if digits != mention.text else 1
    if digits in NUMBER_WORDS:
        values = [Decimal(NUMBER_WORDS[digits])]
    else:
        measure = _measure(mention, field or "")
        values = in_prose(digits, measure, decimal_mark, has_currency=bool(mention.currency))
    return tuple(canonical(value * sign * mention.scale) for value in values)


def _measure(mention: Mention, field: str) -> Measure:
    if field.startswith("min_block") or mention.unit is Unit.CONTRACTS:
        return Measure.COUNT
    if field.startswith("tick_") or mention.unit is Unit.PERCENT or mention.scale > 1:
        return Measure.FRACTION
    if field == "contract_size":
        return Measure.SIZE
    return Measure.POINTS if mention.unit is Unit.POINTS else Measure.UNKNOWN
