"""The currencies that Eurex names."""

CURRENCIES = frozenset(
    {"EUR", "CHF", "GBX", "GBP", "USD", "SEK", "DKK", "NOK", "PLN", "CAD", "JPY", "AUD", "CZK", "HUF", "HKD"}
)
"""Those in which a share may be listed, and so those of the annexes."""
ALL_CURRENCIES = CURRENCIES | {"NZD", "KRW", "ILS", "TWD", "MXN", "ZAR", "BRL"}
"""With those of index and FX products."""
OLD_PENCE = "GBp"
"""How older editions write GBX."""
CURRENCY_OF_SIGN = {"€": "EUR", "euro": "EUR", "euros": "EUR", "$": "USD", "£": "GBP"}

CURRENCY_CODE = f"(?:{'|'.join(sorted(ALL_CURRENCIES))}|{OLD_PENCE})"
"""A pattern. Each of its choices has three letters."""
CURRENCY = f"(?:{CURRENCY_CODE}|[€$£])"


def currency_code(printed: str) -> str:
    """The code for a sign, a word or an old spelling. Any other text is returned as it is."""
    return "GBX" if printed == OLD_PENCE else CURRENCY_OF_SIGN.get(printed.lower(), printed)
