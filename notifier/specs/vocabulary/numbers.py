"""Printed numbers."""

import re

from notifier.specs.vocabulary.ids import CURRENCY, CURRENCY_CODE

MINUS = "−"
_DASH = r"(?:--|[-‐‑‒–—−﹣－])"
_PLUS_MINUS = rf"\+\s*/?\s*{_DASH}"
_BEFORE_NUMBER = rf"{_DASH}(?=\s*(?:{_DASH}\s*)?(?:{CURRENCY}\s*)?[.,]?[0-9])"
_IN_A_NAME = rf"(?:(?<=[^\W\d]{{2}})|(?<=®))(?<!{CURRENCY_CODE})[-‐‑–](?=\s*[0-9])"


def with_plain_signs(text: str) -> str:
    """The text with `MINUS` for each dash before a number, a hyphen for any other dash, and `±` for `+/-`.

    Spacing cannot tell a sign from the dash of a range, as a line may break after either. So both count,
    and `10-20` equals `10 – 20`. Only the hyphen in a name such as `KOSPI-200` does not.
    """
    text = re.sub(_PLUS_MINUS, "±", text)
    dashes = rf"{_IN_A_NAME}|(?P<sign>{_BEFORE_NUMBER})|{_DASH}"
    return re.sub(dashes, lambda dash: MINUS if dash["sign"] else "-", text)
