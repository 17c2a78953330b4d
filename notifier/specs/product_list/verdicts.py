"""What a day's list says of the changes that were announced: confirmed, contradicted or overdue."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from notifier.specs.events import Event
from notifier.specs.product_list.moves import Move
from notifier.specs.product_list.showing import Showing
from notifier.specs.tables import LISTED
from notifier.specs.trading_days import trading_days_on

ANNOUNCED, CONFIRMED, CONTRADICTED, OVERDUE = "announced", "confirmed", "contradicted", "overdue"
_FOLLOWED = "followed"
"""A loose claim has explained its one move."""
_UNSEEN = "unseen"
"""The list cannot show it."""
GRACE_DAYS = 3
_WORST_FIRST = (CONTRADICTED, OVERDUE, ANNOUNCED, CONFIRMED)


@dataclass(frozen=True)
class Case:
    """One announced change, with its claims as the list shows them."""

    event: Event
    showings: Sequence[Showing]
    earlier: Mapping[str, str]
    """The state that earlier lists gave each claim, by its key."""


@dataclass(frozen=True)
class Verdict:
    case: Case
    claims: dict[str, str]

    @property
    def state(self) -> str | None:
        """None if the list can show nothing of it."""
        return next((state for state in _WORST_FIRST if state in self.claims.values()), None)

    @property
    def settled(self) -> dict[str, str]:
        """What must be remembered. The rest is found anew each day."""
        return {key: state for key, state in self.claims.items() if state not in (ANNOUNCED, _UNSEEN)}

    def newly(self, *states: str) -> list[Showing]:
        changed = {key for key, state in self.claims.items() if state != self.case.earlier.get(key)}
        own = (one for one in self.case.showings if one.claim.key in changed)
        return [one for one in own if self.claims[one.claim.key] in states]


def judge(
    cases: Sequence[Case], day: date, first_day: date, distrusted: Collection[str] = ()
) -> list[Verdict]:
    """`first_day` is that of the first list. A `distrusted` field can confirm, and can do nothing else."""
    latest: dict[tuple[str, str], date] = {}
    for case in cases:
        due = case.event.data.effective_date
        for one in case.showings:
            if due <= day or (earliest(due) <= day and one.shows_new):
                latest[_place(one)] = max(due, latest.get(_place(one), due))
    bench = _Bench(day, first_day, distrusted, latest)
    return [Verdict(case, {one.claim.key: bench.state(case, one) for one in case.showings}) for case in cases]


def earliest(due: date) -> date:
    """When the list is updated is unknown. It may be on the evening before."""
    return trading_days_on(due, -1)


def eve(due: date) -> date:
    """The last day whose list cannot show the change yet."""
    return max(earliest(due), date.min + timedelta(days=1)) - timedelta(days=1)


def unexplained(moves: Sequence[Move], verdicts: Iterable[Verdict], *, disputed: bool = True) -> list[Move]:
    """The moves that no claim has just taken up. With `disputed`, a contradiction takes one up too."""
    states = (CONFIRMED, _FOLLOWED, *[CONTRADICTED] * disputed)
    taken = {key for verdict in verdicts for one in verdict.newly(*states) for key in _explains(one)}
    ticks = {(m.product_id, m.old, m.new) for m in moves if m.field == "tick_size" and m[:2] in taken}

    def is_explained(move: Move) -> bool:
        if move.field == "product_id" and {(move.old, LISTED), (move.new, LISTED)} <= taken:
            return True
        if move.field == "tick_off_book":
            return (move.product_id, move.old, move.new) in ticks
        return move[:2] in taken

    return [move for move in moves if not is_explained(move)]


def _explains(one: Showing) -> list[tuple[str | None, str]]:
    claim = one.claim
    keys: list[tuple[str | None, str]] = [(claim.product_id, claim.field)]
    if claim.field == "product_id":  # With a new ISIN as well, the list shows a removal and an addition.
        keys += [(claim.old, LISTED), (claim.new, LISTED)]
    if claim.field == "contract_size":
        keys.append((claim.product_id, "contract_value"))
    return keys


def _place(one: Showing) -> tuple[str, str]:
    return one.claim.product_id, one.claim.field


@dataclass(frozen=True)
class _Bench:
    day: date
    first_day: date
    distrusted: Collection[str]
    latest: Mapping[tuple[str, str], date]
    """For each product and field, the date of the last change that is due."""

    def state(self, case: Case, one: Showing) -> str:
        due, earlier = case.event.data.effective_date, case.earlier.get(one.claim.key)
        if earlier in (CONFIRMED, _FOLLOWED):
            return earlier
        if self.day >= earliest(due) and one.shows_new and (one.has_moved or self.day >= due):
            return CONFIRMED if one.has_moved or not one.claim.loose else _UNSEEN
        if one.claim.loose:
            is_renamed = one.claim.field == "name" and one.has_moved and self.day >= earliest(due)
            return _FOLLOWED if is_renamed else _UNSEEN
        if earlier == CONTRADICTED:
            return earlier
        if due < self.latest.get(_place(one), due) or (one.now is None and one.claim.field != LISTED):
            return _UNSEEN
        if self.day < earliest(due) or one.claim.field in self.distrusted:
            return earlier or ANNOUNCED
        return self._not_shown(case, one)

    def _not_shown(self, case: Case, one: Showing) -> str:
        data = case.event.data
        is_late = self.day >= trading_days_on(max(data.effective_date, self.first_day), GRACE_DAYS)
        is_new_product = one.was is None and one.claim.old is None
        if one.shows_another and (one.had_agreed or is_new_product or not is_late):
            return CONTRADICTED
        if is_late:
            return OVERDUE if one.had_agreed and not one.has_moved and not data.undated else _UNSEEN
        return _UNSEEN if one.claim.old is None and one.claim.field != LISTED else ANNOUNCED
