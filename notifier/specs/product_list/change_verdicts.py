"""What the list says of one announced change as a whole, beside what it was last known to say."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from notifier.specs.events import Event
from notifier.specs.product_list.table import column_in_list
from notifier.specs.record.list_forms import as_listed
from notifier.specs.record.verdicts import ANNOUNCED, CONFIRMED, CONTRADICTED, OVERDUE, Claim
from notifier.specs.tables import SUMMER

IN_DISPUTE = (CONTRADICTED, OVERDUE)
_WORST_FIRST = (*IN_DISPUTE, ANNOUNCED, CONFIRMED)
_INSTEAD = " instead"
"""After a contradicted claim's key, for the value that the list has."""


@dataclass(frozen=True)
class ChangeVerdict:
    """One event, with its claims about all products and fields."""

    event: Event
    claims: Sequence[Claim]
    remembered: Mapping[str, str]
    """`to_remember` of the verdict before."""

    @cached_property
    def state(self) -> str | None:
        """The worst state of its claims. None if the list can show nothing of it."""
        return worst_state([claim.state for claim in self.claims])

    @property
    def judged_on(self) -> date | None:
        """The day of the last list that has decided one of its claims."""
        days = [claim.judged_on for claim in self.claims if claim.judged_on and _is_decided(claim)]
        return max(days, default=None)

    @property
    def to_remember(self) -> dict[str, str]:
        """The states of the decided claims by their keys, and what the list has against each."""
        decided = [claim for claim in self.claims if _is_decided(claim)]
        states = {claim_key(claim): str(claim.state) for claim in decided}
        instead = {claim_key(claim) + _INSTEAD: claim.listed or "" for claim in self.with_state(CONTRADICTED)}
        return states | instead

    def with_state(self, state: str) -> list[Claim]:
        return [claim for claim in self.claims if claim.state == state]

    def is_newly(self, state: str, since: date) -> bool:
        """Whether a list of that day or later has put a claim in this state, and nobody was asked yet."""
        recent = (claim for claim in self.with_state(state) if claim.judged_on and claim.judged_on >= since)
        return not all(map(self._is_remembered, recent))

    def _is_remembered(self, claim: Claim) -> bool:
        key, listed = claim_key(claim), claim.listed or ""
        has_moved_on = claim.state == CONTRADICTED and self.remembered.get(key + _INSTEAD, listed) != listed
        return self.remembered.get(key) == claim.state and not has_moved_on


def worst_state(states: Sequence[str | None]) -> str | None:
    """The one of these that is furthest from a confirmation. None if there is none."""
    return next((state for state in _WORST_FIRST if state in states), None)


def claim_key(claim: Claim) -> str:
    """The product, the list's column and the value, as in "AFRG min_block_tes 75". This is stored data."""
    column = column_in_list(claim.field.removesuffix(SUMMER), claim.table)
    value = as_listed(claim.field, claim.new) or ""
    return f"{claim.product_id} {column.field if column else claim.field} {value}"


def _is_decided(claim: Claim) -> bool:
    return claim.state not in (None, ANNOUNCED)
