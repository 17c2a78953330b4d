"""What the product list says of each announced change of one product: confirmed, contradicted or overdue."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from notifier.specs.product_list.table import POUNDS, Values
from notifier.specs.record import list_forms
from notifier.specs.record.accounts import ListDays
from notifier.specs.record.list_forms import minutes
from notifier.specs.tables import LISTED
from notifier.specs.trading_days import trading_days_on
from notifier.specs.values import same_value

ANNOUNCED, CONFIRMED, CONTRADICTED, OVERDUE = "announced", "confirmed", "contradicted", "overdue"
GRACE_DAYS = 3
_DUE_FOR = timedelta(days=60)
"""For so long after its date, a move to another value is held against a change."""


def eve(due: date) -> date:
    """The first day whose list may show a change. The list may be updated on the evening before."""
    return trading_days_on(due, -1)


def earliest_due(day: date) -> date:
    """The earliest date of a change that the list of this day is still held against."""
    return max(day, date.min + _DUE_FOR) - _DUE_FOR


@dataclass(eq=False)
class Claim:
    """One announced change of one field, and the list's verdict on it."""

    event: str
    product_id: str
    table: str
    field: str
    """As the event names it, or `listed`, which is "yes" or None."""
    old: str | None
    new: str | None
    due: date
    is_loose: bool = False
    """The list need not show it, or not so. It can explain a move, and is never contradicted or overdue."""
    is_undated: bool = False
    held: str | None = None
    """The record's value before it, which the list may have set."""
    state: str | None = ANNOUNCED
    """None if the list cannot show it."""
    judged_on: date | None = None
    """The day of the list that led to this state."""
    listed: str | None = None
    """What that list has."""
    told_by: str | None = None
    """The list's own event that has said the same."""

    @cached_property
    def eve(self) -> date:
        return eve(self.due)


@dataclass(eq=False)
class _Watched:
    """A claim that the list has yet to show, with the list's row from before it could."""

    claim: Claim
    earlier_row: Values
    has_moved: bool = False
    """The list has shown it early or contradicted it, and that move has set nothing."""

    def column(self, row: Values) -> str | None:
        claim = self.claim
        if claim.field in (LISTED, "product_id"):
            return claim.field
        return list_forms.column_of(claim.field, claim.table, self.earlier_row or row, (claim.old, claim.new))

    def value_in(self, row: Values) -> str | None:
        return row.get(self.column(row) or "")

    @property
    def was(self) -> str | None:
        return self.value_in(self.earlier_row)

    def is_shown_by(self, row: Values) -> bool:
        """Whether the row has the new value."""
        claim, now = self.claim, self.value_in(row)
        if minutes(now):
            return self._has_new_times(now)
        if claim.old in POUNDS and claim.new in POUNDS:
            return now == claim.new and now != self.was
        if same_value(claim.field, now, claim.new):
            return True
        # Pounds for pence only where the old value had them too: else it may be a change by a hundred.
        is_in_the_same_unit = claim.old is not None and self.was == claim.old and claim.field != "currency"
        return not is_in_the_same_unit and list_forms.is_same(claim.field, now, claim.new, row)

    @property
    def had_agreed(self) -> bool:
        """The list showed the old value, so it can be expected to show the new one."""
        claim, was = self.claim, self.was
        if claim.field == LISTED:
            return was == claim.old
        if claim.old is None or was is None:
            return False
        if claim.old in POUNDS and claim.new in POUNDS:
            return False
        if minutes(was):
            return self._had_the_times_that_change()
        had_the_records_value = was == claim.held and not list_forms.is_adjusted(claim.field, was)
        return had_the_records_value or list_forms.is_same(claim.field, was, claim.old, self.earlier_row)

    def is_contradicted_by(self, before: Values, row: Values, day: date, *, is_late: bool) -> bool:
        """Whether a move to this row speaks against it, and is not merely the list's own way."""
        claim, now = self.claim, self.value_in(row)
        if claim.is_loose or now is None or day - claim.due > _DUE_FOR:
            return False
        takes_back_its_own_move = self.is_shown_by(before) and self.is_shown_by(self.earlier_row)
        if takes_back_its_own_move or list_forms.is_same(claim.field, now, claim.old, row):
            return day >= claim.due or self.has_moved
        if minutes(now):
            return self.had_agreed and minutes(now) != minutes(self.value_in(before))
        if list_forms.is_adjusted(claim.field, now):
            return False
        is_of_a_new_product = self.was is None and claim.old is None
        return self.had_agreed or is_of_a_new_product or not is_late

    def _times(self) -> tuple[list[int], list[int], list[int]]:
        """The old and the new times, and those that the list had."""
        claim = self.claim
        old, new = (minutes(list_forms.as_listed(claim.field, value)) for value in (claim.old, claim.new))
        return old, new, minutes(self.was)

    def _has_new_times(self, listed: str | None) -> bool:
        """System times lie some minutes off the rule book's, and then move by as much as those."""
        (old, new, was), now = self._times(), minutes(listed)
        if len(old) == len(new) == len(was) == len(now):
            ends = zip(old, new, was, now, strict=True)
            return all(after == to or after - before == to - start for start, to, before, after in ends)
        return bool(new) and set(new) <= set(now)

    def _had_the_times_that_change(self) -> bool:
        old, new, was = self._times()
        if len(old) == len(new) == len(was):
            return all(
                start == listed for start, to, listed in zip(old, new, was, strict=True) if start != to
            )
        return bool(old) and set(old) <= set(was)


class Judge:
    """Follows one product's rows in the list, oldest first, and gives its claims their verdicts.

    A row here also has `product_id` and `listed`, and is empty while the list lacks the product.
    """

    def __init__(self, claims: Sequence[Claim], days: ListDays) -> None:
        self._days = days
        in_time = (claim for claim in claims if days and days.first - claim.due <= _DUE_FOR)
        self._coming = sorted(in_time, key=lambda claim: claim.due)
        self._watched: list[_Watched] = []
        self._shown_on_eve: list[_Watched] = []

    def look_until(self, day: date, row: Values) -> None:
        """Takes note that the lists before that day had this row."""
        while self._coming and self._coming[0].eve <= day:
            self._watched.append(_Watched(self._coming.pop(0), row))
        for watched in list(self._watched):
            due = watched.claim.due
            if watched in self._watched and watched.is_shown_by(row) and self._days.any_between(due, day):
                state = None if watched.claim.is_loose else CONFIRMED
                self._settle(watched, state, self._days.first_from(due), row)

    def takes_up(
        self, column: str, before: Values, row: Values, day: date, *, is_flood: bool = False
    ) -> Claim | None:
        """The claim that a move of this column confirms or contradicts. None if the move is the list's own.

        A move that is part of a flood says something about the file. It can confirm, and do nothing else.
        """
        if not self._watched and not self._shown_on_eve:
            return None
        self._doubt_early_confirmation(column, row, day)
        concerned = [watched for watched in self._watched if watched.column(row) == column]
        if shown := [watched for watched in concerned if self._is_followed(watched, row, day)]:
            return self._confirm(shown, row, day)
        if is_flood:
            return None
        for watched in reversed(concerned):
            claim = watched.claim
            if watched.is_contradicted_by(before, row, day, is_late=self._is_late(claim, day)):
                is_back_before_its_day = day < claim.due and watched.value_in(row) == watched.was
                claim.state = ANNOUNCED if is_back_before_its_day else CONTRADICTED
                claim.judged_on, claim.listed, watched.has_moved = day, watched.value_in(row), True
                return claim
        for watched in concerned:
            if watched.claim.due <= day:
                self._drop(watched)
            else:
                watched.earlier_row = row
        return None

    def meet_new_product(self, row: Values, day: date) -> None:
        """Holds the terms of an introduction against the row with which the list first has the product."""
        for watched in list(self._watched):
            column = watched.column(row)
            if column and column != LISTED and watched in self._watched and watched.value_in(row):
                self.takes_up(column, {}, row, day)

    def awaits_new_id(self, product_id: str) -> bool:
        """Whether a product is due to give up this ID. With a new ISIN too, the list shows it as removed."""
        claims = (watched.claim for watched in self._watched)
        return any(claim.field == "product_id" and claim.old == product_id for claim in claims)

    def conclude(self, row: Values) -> None:
        """Gives the claims that are left their states, with the row of the latest list."""
        if not self._days:
            return
        self.look_until(date.max, row)
        for watched in self._watched:
            claim = watched.claim
            if claim.state != CONTRADICTED:
                claim.state, claim.listed = self._unshown_state(watched, row), watched.value_in(row)
            if claim.state == OVERDUE:
                claim.judged_on = self._days.first_from(self._last_day_of_grace(claim))

    def _unshown_state(self, watched: _Watched, row: Values) -> str | None:
        claim, today = watched.claim, self._days.last
        is_overtaken = any(claim.due < later.claim.due <= today for later in self._rivals(watched, row))
        is_term = claim.field not in (LISTED, "product_id")
        has_nothing_to_compare = is_term and (watched.value_in(row) is None or claim.old is None)
        if claim.is_loose or is_overtaken or has_nothing_to_compare:
            return None
        if not self._is_late(claim, today):
            return ANNOUNCED
        return OVERDUE if watched.had_agreed and not claim.is_undated else None

    def _is_followed(self, watched: _Watched, row: Values, day: date) -> bool:
        """Whether the list has moved as announced. Its short name can follow a new name with any words."""
        claim = watched.claim
        if day - claim.due > _DUE_FOR and (claim.is_loose or not watched.had_agreed):
            return False
        return claim.field == "name" or watched.is_shown_by(row)

    def _confirm(self, shown: Sequence[_Watched], row: Values, day: date) -> Claim:
        """Settles the latest of these that is due, else the first, with the others of the same day."""
        dates = [watched.claim.due for watched in shown]
        due = max((one_date for one_date in dates if one_date <= day), default=dates[0])
        confirmed = [watched for watched in shown if watched.claim.due == due]
        for watched in confirmed:
            self._settle(watched, CONFIRMED if watched.is_shown_by(row) else None, day, row)
            if day < due:
                self._shown_on_eve.append(watched)
        return confirmed[0].claim

    def _settle(self, watched: _Watched, state: str | None, day: date | None, row: Values) -> None:
        """Ends the watch on a claim, and on those of its column that it has overtaken."""
        claim = watched.claim
        claim.state, claim.judged_on, claim.listed = state, day, watched.value_in(row)
        self._watched.remove(watched)
        for rival in self._rivals(watched, row):
            if rival.claim.due < claim.due:
                self._drop(rival)
            elif rival.claim.due > claim.due:
                rival.earlier_row = row

    def _drop(self, watched: _Watched) -> None:
        self._watched.remove(watched)
        watched.claim.state = None

    def _doubt_early_confirmation(self, column: str, row: Values, day: date) -> None:
        """What the list showed on the eve is open again if it moves once more, up to the day itself."""
        for watched in list(self._shown_on_eve):
            claim = watched.claim
            is_replaced = any(
                other.column(row) == column and other.is_shown_by(row) for other in self._watched
            )
            if day <= claim.due and watched.column(row) == column and not is_replaced:
                self._shown_on_eve.remove(watched)
                self._watched.insert(0, watched)
                claim.state, watched.has_moved = ANNOUNCED, True

    def _rivals(self, watched: _Watched, row: Values) -> list[_Watched]:
        column = watched.column(row)
        return [other for other in self._watched if other is not watched and other.column(row) == column]

    def _is_late(self, claim: Claim, day: date) -> bool:
        return day >= self._last_day_of_grace(claim)

    def _last_day_of_grace(self, claim: Claim) -> date:
        return trading_days_on(max(claim.due, self._days.first), GRACE_DAYS)
