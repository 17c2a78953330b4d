"""What the list's steps do to one product's course."""

from datetime import date, timedelta

from notifier.specs.events import Change
from notifier.specs.product_list.moves import Move, changed
from notifier.specs.product_list.table import PRODUCT_LIST, Values
from notifier.specs.record import list_forms
from notifier.specs.record.accounts import Accounts, Told
from notifier.specs.record.book_steps import COLUMNS_BEHIND, RuleBook, columns_behind
from notifier.specs.record.course import Course, News
from notifier.specs.record.history import Assignment, Cause
from notifier.specs.record.identity import Track
from notifier.specs.record.model import Evidence
from notifier.specs.record.verdicts import CONFIRMED, Claim, Judge
from notifier.specs.tables import CONTRACT_TERMS, LISTED
from notifier.specs.timeline import Step
from notifier.specs.trading_days import trading_days_on

_FILE_IS_MENDED_IN = timedelta(days=30)


class ListReader:
    """Applies the list's steps, each of which is one list's difference from the one before."""

    def __init__(self, course: Course, accounts: Accounts, book: RuleBook) -> None:
        self._course, self._accounts, self._book = course, accounts, book
        self._judge = Judge(course.claims, accounts.list_days)
        self._last: Step | None = None
        """The last step with which the list had the product."""
        self._track: Track | None = None
        self._row: Values = {}
        """As the judge sees it: empty while the list lacks the product."""
        self._is_gone = False
        """Its absence from the list counts as a removal."""
        self._told_names: dict[str, str] = {}
        """Fields that only the list's events give the product, since their amendment no longer stands."""
        self._told_steps: dict[tuple[str, str], Step] = {}
        """By event and column, the step that it tells. Two lists of one day can make the same move."""

    def take(self, step: Step, track: Track) -> None:
        if self._track not in (None, track) and step.action != "added":
            return  # The row under its old ID, which the list has kept beside the new one.
        row = {} if step.action == "removed" else _with_identity(step)
        self._judge.look_until(step.effective_date, row if step.action == "baseline" else self._row)
        if step.action == "baseline":
            self._fill_in(step, step.values)
        elif step.action == "removed":
            self._leave(step, track)
        elif self._last is None or self._is_gone or (step.action == "added" and self._told(step, LISTED)):
            self._enter(step, row)
        else:
            self._change(step, row, self._last)
        self._row, self._track = row, track
        if row:
            self._last, self._is_gone, self._course.missing_since = step, False, None

    def conclude(self) -> None:
        self._judge.conclude(self._row)
        for claim in self._course.claims:
            claim.told_by = self._teller(claim)

    def _leave(self, step: Step, track: Track) -> None:
        """A product that the list lacks is removed if that was announced, or once the next list agrees."""
        day = step.effective_date
        claim = self._take_up(step, LISTED, self._row, {})
        is_told = self._told(step, LISTED) is not None
        if not claim and not is_told:
            if self._judge.awaits_new_id(step.key):
                return
            next_day, back_on = trading_days_on(day, 1), self._day_of_return(step, track)
            is_borne_out = self._accounts.list_days.any_between(next_day, back_on)
            if not is_borne_out and not self._is_handed_on(step):
                self._course.missing_since = day
                return
        self._is_gone = True
        if is_told or not claim:
            self._apply(step, Move(step.key, LISTED, "yes", None), {LISTED: Change(old="yes", new=None)})

    def _is_handed_on(self, removal: Step) -> bool:
        """Whether the same list gives the product's ID to another. No line has been lost then."""
        same_id = (step for step in self._accounts.steps if step.key == removal.key)
        return any(step.ingestion == removal.ingestion and step.action != "removed" for step in same_id)

    def _day_of_return(self, removal: Step, track: Track) -> date:
        """The day on which the list has the product again, under any ISIN."""
        later_steps = track.steps[[step is removal for step in track.steps].index(True) + 1 :]
        others = (other for other in self._course.tracks if other.table == track.table and other is not track)
        entries = [*later_steps, *(other.steps[0] for other in others)]
        days = (entry.effective_date for entry in entries)
        return min((day for day in days if day >= removal.effective_date), default=date.max)

    def _enter(self, step: Step, row: Values) -> None:
        claim = self._take_up(step, LISTED, {}, row)
        self._judge.meet_new_product(row, step.effective_date)
        if claim and not self._told(step, LISTED):
            self._fill_in(step, step.values)
            if self._last:
                self._change_what_only_the_list_has(step, self._last)
            return
        entry = {LISTED: "yes"} if self._last else self._first_entry(step)
        changes = {field: Change(old=None, new=value) for field, value in entry.items()}
        self._apply(step, Move(step.key, LISTED, None, "yes"), changes)
        if self._last:  # It is back with the terms that it left with, but for those that have moved since.
            self._change(step, row, self._last)

    def _first_entry(self, step: Step) -> dict[str, str]:
        """What the list's first row gives a product. The rule book's values stay."""
        in_the_book = self._book.fields()
        terms = {
            field: value for field, value in self._own_terms(step.values).items() if field not in in_the_book
        }
        return {"product_id": step.key, LISTED: "yes", **terms}

    def _change_what_only_the_list_has(self, step: Step, last: Step) -> None:
        """A product that is introduced again may come with other terms than it left with."""
        for move in changed(step.key, last.values, step.values):
            held = self._course.history.last(move.field)
            if held and held.is_from_the_list and held.value == move.old:
                self._apply(step, move, {move.field: Change(old=move.old, new=move.new)})

    def _change(self, step: Step, row: Values, last: Step) -> None:
        before = self._row or _with_identity(last)
        moves = [Move(step.key, field, change.old, change.new) for field, change in step.changes.items()]
        if step.action == "added":  # It is back after a gap that did not count.
            renamed = [Move(step.key, "product_id", last.key, step.key)] if last.key != step.key else []
            moves = [*renamed, *changed(step.key, last.values, step.values)]
        claims = {move.field: self._take_up(step, move.field, before, row) for move in moves}
        if claims.get("contract_size") and row.get("contract_value") == row.get("contract_size"):
            claims["contract_value"] = claims["contract_size"]
        for move in moves:
            if not claims[move.field] or self._told(step, move.field, move.new):
                self._apply(step, move, self._changes(move, step))
        if unknown_before := step.values.keys() - last.values.keys() - claims.keys():
            self._fill_in(step, {field: step.values[field] for field in unknown_before})

    def _take_up(self, step: Step, column: str, before: Values, row: Values) -> Claim | None:
        is_flood = column in self._accounts.floods.get(step.ingestion, ())
        claim = self._judge.takes_up(column, before, row, step.effective_date, is_flood=is_flood)
        if claim:
            self._course.taken_up[step.ingestion, column] = claim
        return claim

    def _changes(self, move: Move, step: Step) -> dict[str, Change]:
        """A move under the list's name, and under those that the rule book has for the same term."""
        changes = {move.field: step.changes.get(move.field) or Change(old=move.old, new=move.new)}
        if move.field not in COLUMNS_BEHIND:
            return changes
        book_fields = self._told_names | self._book.fields()
        if self._means_another_term(move.field, book_fields):
            changes = {}
        for field, table in book_fields.items():
            if move.field not in columns_behind(field, table):
                continue
            held = self._course.history.value(field)
            if list_forms.column_of(field, table, step.values, (held,)) != move.field:
                continue
            if field == "pre_trading" and held and move.new:
                changes[field] = Change(old=held, new=f"{move.new}-{held.partition('-')[2]}")
            elif not changes or list_forms.is_same(field, move.old, held, step.values):
                changes[field] = Change(old=held, new=move.new)
        return changes

    def _means_another_term(self, column: str, book_fields: dict[str, str]) -> bool:
        """With two thresholds, the rule book's `tick_above` is not the list's."""
        is_both = column in book_fields and column != "contract_size"
        return is_both and bool(columns_behind(column, book_fields[column]))

    def _apply(self, step: Step, move: Move, changes: dict[str, Change]) -> None:
        """Makes a move a change of the record, and news unless an event tells it."""
        history, told = self._course.history, self._told(step, move.field, move.new)
        if told and len(told.changes) > 1:
            other_names = _other_names(told, move, step)
            self._told_names |= dict.fromkeys(other_names.keys() - changes.keys(), CONTRACT_TERMS.key)
            changes = other_names | changes
        last_listing = history.last(LISTED)
        evidence = Evidence(step.table, step.ingestion, None, told.id if told else None)
        is_under_another_name = move.field != LISTED and len(changes) > 1
        for field, change in changes.items():
            is_a_term = field != move.field or not is_under_another_name or history.value(field) is not None
            assignment = Assignment(step.effective_date, change.new, evidence, Cause.MOVE, change.old)
            if (
                is_a_term
                and not told
                and self._takes_back_a_flood(move.field, history.last(field), assignment)
            ):
                history.take_back(field)
            elif is_a_term:
                history.assign(field, assignment)
        if told:
            self._told_steps[told.id, move.field] = step
        else:
            was_told_gone = (
                last_listing is not None and not last_listing.value and last_listing.evidence.event
            )
            is_return = move.field == LISTED and bool(move.new and was_told_gone)
            news = News(step.effective_date, step.ingestion, move, changes, step.values, is_return)
            self._course.news.append(news)

    def _takes_back_a_flood(self, column: str, last: Assignment | None, move: Assignment) -> bool:
        """Whether a move soon restores what a flood had replaced. Then only the file was wrong."""
        if last is None or last.cause is not Cause.MOVE or last.evidence.event:
            return False
        if column == LISTED and last.value:
            return False  # The product has come with terms, and stays known as one that is gone.
        was_flooded = column in self._accounts.floods.get(last.evidence.ingestion, ())
        return was_flooded and move.value == last.old and move.day - last.day <= _FILE_IS_MENDED_IN

    def _fill_in(self, step: Step, values: Values) -> None:
        history, day = self._course.history, step.effective_date
        evidence = Evidence(step.table, step.ingestion)
        first = {"product_id": step.key, LISTED: "yes"} if step.action == "baseline" else {}
        for field, value in (first | self._own_terms(values)).items():
            history.fill_in(field, Assignment(day, value, evidence, Cause.BASELINE))

    def _own_terms(self, row: Values) -> dict[str, str]:
        """The row without a system value, and without what the rule book has under another name."""
        book_fields = self._book.fields()
        behind = {column for field, table in book_fields.items() for column in columns_behind(field, table)}
        behind = {column for column in behind if column not in book_fields or column == "tick_above"}
        if list_forms.has_system_size(row):
            behind.add("contract_size")
        return {column: value for column, value in row.items() if column not in behind}

    def _told(self, step: Step, column: str, new: str | None = None) -> Told | None:
        """The list's standing event that tells this move."""
        for told in self._accounts.told.get((PRODUCT_LIST.key, step.key, step.effective_date), ()):
            if self._told_steps.get((told.id, column), step) is not step:
                continue
            if column == LISTED:
                if step.action != "changed" and told.type == f"product.{step.action}":
                    return told
            elif _tells(told, column, new):
                return told
        return None

    def _teller(self, claim: Claim) -> str | None:
        """The list's event that gave the field the claim's value, if the list has kept it since."""
        column = list_forms.column_of(claim.field, claim.table, self._row, (claim.old, claim.new))
        assignments = self._course.history.get(claim.field) or ()
        if column and column != claim.field:
            assignments = [*self._course.history.get(column, ()), *assignments]
        moves = [held for held in assignments if held.cause is Cause.MOVE]
        if not moves:
            return None
        last = max(reversed(moves), key=lambda held: held.day)
        is_its_move = claim.state == CONFIRMED and last.value == claim.listed
        says_the_same = is_its_move or list_forms.is_same(claim.field, last.value, claim.new, self._row)
        listed_now = self._row.get(column or claim.field)
        return last.evidence.event if says_the_same and listed_now == last.value else None


def _with_identity(step: Step) -> Values:
    return {**step.values, "product_id": step.key, LISTED: "yes"}


def _other_names(told: Told, move: Move, step: Step) -> dict[str, Change]:
    """The rule book's names under which an event has told a move. They hold though the book loses them."""
    return {
        field: Change(old=move.old, new=new)
        for field, new in told.changes.items()
        if field not in step.changes
        and new == move.new
        and move.field in columns_behind(field, CONTRACT_TERMS.key)
    }


def _tells(told: Told, column: str, new: str | None) -> bool:
    if column in told.changes and told.changes[column] == new:
        return True
    has_two_thresholds = column == "tick_above" and "tick_between" in told.changes
    return has_two_thresholds and told.changes["tick_between"] == new
