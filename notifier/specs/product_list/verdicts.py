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
    """The state of each claim of one announced change, by the claim's key."""

    case: Case
    claims: dict[str, str]

    @property
    def state(self) -> str | None:
        """The worst state of its claims. None if the list can show nothing of it."""
        return next((state for state in _WORST_FIRST if state in self.claims.values()), None)

    @property
    def settled(self) -> dict[str, str]:
        """What must be remembered. The rest is found anew each day."""
        return {key: state for key, state in self.claims.items() if state not in (ANNOUNCED, _UNSEEN)}

    def newly(self, *states: str) -> list[Showing]:
        """The showings whose claims have come into one of these states with this list."""
        changed = {key for key, state in self.claims.items() if state != self.case.earlier.get(key)}
        showings = (showing for showing in self.case.showings if showing.claim.key in changed)
        return [showing for showing in showings if self.claims[showing.claim.key] in states]


def judge(
    cases: Sequence[Case], day: date, first_day: date, distrusted: Collection[str] = ()
) -> list[Verdict]:
    """The verdict of the list of `day` on each case.

    `first_day` is that of the first list. A `distrusted` field can confirm, and can do nothing else.
    """
    latest: dict[tuple[str, str], date] = {}
    for case in cases:
        due = case.event.data.effective_date
        for showing in case.showings:
            if due <= day or (earliest(due) <= day and showing.shows_new):
                latest[_place(showing)] = max(due, latest.get(_place(showing), due))
    claim_judge = _ClaimJudge(day, first_day, distrusted, latest)
    return [
        Verdict(case, {showing.claim.key: claim_judge.state(case, showing) for showing in case.showings})
        for case in cases
    ]


def earliest(due: date) -> date:
    """The first day whose list may show a change. The list may be updated on the evening before."""
    return trading_days_on(due, -1)


def eve(due: date) -> date:
    """The last day whose list cannot show the change yet."""
    return max(earliest(due), date.min + timedelta(days=1)) - timedelta(days=1)


def unexplained(moves: Sequence[Move], verdicts: Iterable[Verdict], *, disputed: bool = True) -> list[Move]:
    """The moves that no claim has just taken up. With `disputed`, a contradiction takes one up too."""
    states = (CONFIRMED, _FOLLOWED, CONTRADICTED) if disputed else (CONFIRMED, _FOLLOWED)
    taken = {key for verdict in verdicts for showing in verdict.newly(*states) for key in _explains(showing)}
    ticks = {(m.product_id, m.old, m.new) for m in moves if m.field == "tick_size" and m[:2] in taken}

    def is_explained(move: Move) -> bool:
        if move.field == "product_id" and {(move.old, LISTED), (move.new, LISTED)} <= taken:
            return True
        if move.field == "tick_off_book":
            return (move.product_id, move.old, move.new) in ticks
        return move[:2] in taken

    return [move for move in moves if not is_explained(move)]


def _explains(showing: Showing) -> list[tuple[str | None, str]]:
    claim = showing.claim
    keys: list[tuple[str | None, str]] = [(claim.product_id, claim.field)]
    if claim.field == "product_id":  # With a new ISIN as well, the list shows a removal and an addition.
        keys += [(claim.old, LISTED), (claim.new, LISTED)]
    if claim.field == "contract_size":
        keys.append((claim.product_id, "contract_value"))
    return keys


def _place(showing: Showing) -> tuple[str, str]:
    return showing.claim.product_id, showing.claim.field


@dataclass(frozen=True)
class _ClaimJudge:
    """Gives each claim its state on the day of one list."""

    day: date
    first_day: date
    distrusted: Collection[str]
    latest: Mapping[tuple[str, str], date]
    """For each product and field, the date of the last change that is due."""

    def state(self, case: Case, showing: Showing) -> str:
        due, earlier = case.event.data.effective_date, case.earlier.get(showing.claim.key)
        if earlier in (CONFIRMED, _FOLLOWED):
            return earlier
        may_show = self.day >= earliest(due)
        has_moved_or_is_due = showing.has_moved or self.day >= due
        if may_show and showing.shows_new and has_moved_or_is_due:
            return CONFIRMED if showing.has_moved or not showing.claim.loose else _UNSEEN
        if showing.claim.loose:
            is_renamed = showing.claim.field == "name" and showing.has_moved and may_show
            return _FOLLOWED if is_renamed else _UNSEEN
        if earlier == CONTRADICTED:
            return earlier
        is_overtaken = due < self.latest.get(_place(showing), due)
        has_empty_cell = showing.now is None and showing.claim.field != LISTED
        if is_overtaken or has_empty_cell:
            return _UNSEEN
        if not may_show or showing.claim.field in self.distrusted:
            return earlier or ANNOUNCED
        return self._not_shown(case, showing)

    def _not_shown(self, case: Case, showing: Showing) -> str:
        """The state of a claim that the list could show by now, and does not."""
        data = case.event.data
        is_late = self.day >= trading_days_on(max(data.effective_date, self.first_day), GRACE_DAYS)
        is_new_product = showing.was is None and showing.claim.old is None
        should_show_it = showing.had_agreed or is_new_product
        if showing.shows_another and (should_show_it or not is_late):
            return CONTRADICTED
        if is_late:
            return OVERDUE if showing.had_agreed and not showing.has_moved and not data.undated else _UNSEEN
        return _UNSEEN if showing.claim.old is None and showing.claim.field != LISTED else ANNOUNCED
