"""Circular numbers, which count from 1 each year without a gap."""

import re
from typing import NamedTuple, Self

_PRINTED = re.compile(
    r"\W*(?:update\W+)?(?:Eurex )?(?:Circular )?(?:No\. )?(\d{1,3}) ?/ ?(\d{4}|\d\d)\b", re.I
)


class Number(NamedTuple):
    year: int
    serial: int

    @classmethod
    def at_start_of(cls, text: str) -> Self | None:
        """The number that begins "064/2026: …" or "Eurex Circular 105/25 …"."""
        if not (match := _PRINTED.match(text)):
            return None
        year = int(match[2])
        if year <= 99:
            year += 1900 if year >= 90 else 2000
        return cls(year, int(match[1]))

    def __str__(self) -> str:
        return f"{self.serial:03}/{self.year % 100:02}"

    @property
    def as_listed(self) -> str:
        return f"{self.serial:03}/{self.year}"


def between(lower: Number, upper: Number) -> list[Number]:
    """The numbers that must exist between two. How far the earlier year went cannot be known."""
    first = lower.serial + 1 if lower.year == upper.year else 1
    return [Number(upper.year, serial) for serial in range(first, upper.serial)]
