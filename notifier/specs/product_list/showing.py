"""Whether the list shows a claim, given its own ways: system times, pounds for pence, adjusted sizes."""

import re
from dataclasses import dataclass
from decimal import Decimal

from notifier.specs.product_list.claims import Claim
from notifier.specs.product_list.table import POUNDS, Products
from notifier.specs.tables import LISTED
from notifier.specs.values import same_value

_TIME = re.compile(r"(\d\d):(\d\d)(?::\d\d)?")
_NUMBER = re.compile(r"\d+(?:\.\d+)?")
_PENCE = (Decimal(100), Decimal("0.01"))


@dataclass(frozen=True)
class Showing:
    """What the list shows of one claim: its value before the claim was due (`was`), and today (`now`)."""

    claim: Claim
    was: str | None
    now: str | None
    in_pounds: bool = False

    @property
    def has_moved(self) -> bool:
        return self.was != self.now

    @property
    def shows_new(self) -> bool:
        claim = self.claim
        if _minutes(self.now):
            return self._shows_new_times()
        if claim.old in POUNDS and claim.new in POUNDS:
            return self.now == claim.new and self.has_moved
        return self._is(self.now, claim.new)

    @property
    def had_agreed(self) -> bool:
        """The list showed the old value, so it can be expected to show the new one."""
        claim = self.claim
        if claim.old is None or (claim.old in POUNDS and claim.new in POUNDS):
            return claim.field == LISTED and self.was is None
        if was := _minutes(self.was):
            old, new = _minutes(claim.old), _minutes(claim.new)
            if len(old) == len(new) == len(was):
                return all(a == listed for a, b, listed in zip(old, new, was, strict=True) if a != b)
            return bool(old) and set(old) <= set(was)
        return self._is(self.was, claim.old)

    @property
    def shows_another(self) -> bool:
        """It has moved, and to a value that is not merely the list's own way of putting things."""
        if not self.has_moved or self.now is None or self._is(self.now, self.claim.old):
            return False
        if times := _minutes(self.now):
            return self.had_agreed and times != _minutes(self.was)
        return not is_adjusted(self.claim.field, self.now)

    def _is(self, listed: str | None, announced: str | None) -> bool:
        if self.claim.field == "currency" and listed in POUNDS and announced in POUNDS:
            return True
        in_pence = announced is not None and announced in (
            _scaled(listed, factor) for factor in self._factors
        )
        return in_pence or same_value(self.claim.field, listed, announced)

    @property
    def _factors(self) -> list[Decimal]:
        """Prices that the rule book has in pence may be in pounds here."""
        if not self.in_pounds or not self.claim.field.startswith(("tick_", "premium_")):
            return []
        return [f for f in _PENCE if self.claim.old is None or _scaled(self.was, f) == self.claim.old]

    def _shows_new_times(self) -> bool:
        """System times lie some minutes off the rule book's, and then move by as much as those."""
        old, new, was, now = map(_minutes, (self.claim.old, self.claim.new, self.was, self.now))
        if len(old) == len(new) == len(was) == len(now):
            ends = zip(old, new, was, now, strict=True)
            return all(after == b or after - before == b - a for a, b, before, after in ends)
        return bool(new) and set(new) <= set(now)


def showing(claim: Claim, before: Products, now: Products) -> Showing:
    """Looks a claim up in the list from before it was due, and in the list of today."""
    if claim.field == LISTED:
        was, value = ("yes" if claim.product_id in products else None for products in (before, now))
        return Showing(claim, was, value)
    former = claim.former_id or claim.product_id
    current = claim.product_id if _is_renamed(claim, before, now) else former
    if claim.field == "product_id":
        return Showing(claim, former if former in before else None, current if current in now else None)
    earlier, row = before.get(former) or before.get(claim.product_id, {}), now.get(current, {})
    return Showing(claim, earlier.get(claim.field), row.get(claim.field), row.get("currency") in POUNDS)


def is_adjusted(field: str, value: str | None) -> bool:
    """Whether a size is an adjusted one.

    A size such as 1048.4566 comes from a corporate action, and is not the standard size.
    """
    return field in ("contract_size", "contract_value") and re.search(r"\.\d{3}", value or "") is not None


def _is_renamed(claim: Claim, before: Products, now: Products) -> bool:
    """Where IDs are swapped, both are in both lists, and only the ISIN tells."""
    new = claim.product_id
    if new not in now or new not in before or claim.former_id not in now:
        return new in now
    return now[new].get("product_isin") != before[new].get("product_isin")


def _minutes(value: str | None) -> list[int]:
    return [int(hours) * 60 + int(minutes) for hours, minutes in _TIME.findall(value or "")]


def _scaled(value: str | None, factor: Decimal) -> str | None:
    return f"{(Decimal(value) * factor).normalize():f}" if value and _NUMBER.fullmatch(value) else None
