"""The currencies that Eurex names."""

CURRENCY_CODE = r"(?:EUR|USD|CHF|GB[PXp]|JPY|[DNS][EKO]K|[ACN][AUZ]D|KRW|ILS|TWD|PLN|MXN|ZAR|BRL)"
CURRENCY = rf"(?:{CURRENCY_CODE}|[€$£])"
