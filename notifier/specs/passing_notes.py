"""Notes on how the stored specs or the product list stood when an event was made. Later they may be false.

They are known by their words, which stored events of all releases have.
"""

from datetime import date

from notifier.specs.wording import field_label, long_date

LISTED_ALREADY = "The row is inserted, but the stored specs list this product already."
_STORED = "The stored "
_SHOWN = "Eurex's product list has shown this since "


def stored_already(field: str, inserted: str | None) -> str:
    return f"{_STORED}{field_label(field)} was {inserted} already."


def stored_otherwise(field: str, stored: str, struck: str | None) -> str:
    mismatch = f"{field_label(field)} was {stored}, not the struck {struck or 'none'}"
    return f"{_STORED}{mismatch}: an earlier amendment was missed."


def shown_since(day: date) -> str:
    return f"{_SHOWN}{long_date(day)}."


def is_passing(note: str) -> bool:
    return note.startswith((_STORED, _SHOWN, LISTED_ALREADY))
