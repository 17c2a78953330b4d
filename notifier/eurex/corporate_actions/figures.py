"""The figures of a result: what one looks like, and whether a size agrees with the R-factor."""

from decimal import Decimal

NUMBER = r"(?<![\w.,])\d{1,9}(?:[.,]\d{1,12}){0,3}(?![\w%]|[.,]\d)"
_SIZE_STEP = Decimal("0.0001")


def follows(old: Decimal, new: Decimal, factor: Decimal) -> bool:
    """The new size is the old one divided by R, as far as rounding allows. Options go by whole shares."""
    places = max(_SIZE_STEP, Decimal(1).scaleb(int(new.as_tuple().exponent)))
    rounding = Decimal("0.5") if new == new.to_integral_value() else places
    return abs(old / factor - new) <= rounding + _SIZE_STEP / factor + new * Decimal("1e-8") / factor
