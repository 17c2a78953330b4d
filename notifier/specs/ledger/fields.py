"""One product's values from day to day.

On each day, a field's decisions are applied first. A sighting then counts only if no decision explains it.
"""

from dataclasses import dataclass
from datetime import date

from notifier.specs.events import Basis
from notifier.specs.gate.cells import Unsettled
from notifier.specs.ledger.cells import Cells, Sighting, cells_of, is_plain
from notifier.specs.ledger.decisions import Decision, Decisions
from notifier.specs.ledger.identity import Day, Product
from notifier.specs.ledger.outcomes import CONTRADICTED, POSTPONED, Contradictions, Question
from notifier.specs.ledger.statements import AHEAD, BEHIND, Statement
from notifier.specs.tables import LEDGER_TABLES
from notifier.specs.values import same_value
from notifier.specs.wording import field_label, long_date


@dataclass(slots=True)
class FieldChange:
    """A field that changes on a day."""

    field: str
    old: str | None
    """As it is told."""
    new: str | None
    stored: str | None
    """What held until then, which need not be the struck value."""
    statement: Statement
    basis: Basis
    silent: bool = False


class Fields:
    """Takes one product's days in order, and keeps its values and the questions about them."""

    def __init__(self, product: Product) -> None:
        self.values: dict[str, str | None] = {}
        """None says that the field has no value. An absent field is unknown."""
        self._decisions = Decisions(product.statements, product.withdrawn)
        self._contradictions = Contradictions()
        self._unsettled: list[Question] = []
        self._postponed: list[Question] = []
        self._added_on: date | None = None
        """The day of the decision that added the product."""
        self._caught: dict[str, tuple[date, str | None]] = {}
        """By field, when an edition last changed it, and from what."""
        self._has_short_name = False
        """The name is the product list's, which says "Ferrari" where the annex says "Ferrari N.V."."""

    @property
    def questions(self) -> list[Question]:
        return [*self._unsettled, *self._postponed, *self._contradictions.questions()]

    def enter(self, statement: Statement) -> None:
        """Begins anew with the statement that lists the product. One that returns inherits nothing."""
        self.values, self._caught, self._added_on = {}, {}, None
        row = statement.row
        if row.mark == "added":
            self._added_on = statement.day
            self.values = {name: value for name, value in row.values.items() if name not in row.unclear}
            self.values |= dict.fromkeys(row.blank)

    def take(self, day: Day) -> list[FieldChange]:
        """Applies a day's statements, and returns the changes that they make."""
        statements = sorted(day.statements, key=lambda statement: statement.source.arrival)
        if self._take_at_a_glance(statements):
            return []
        changes = []
        for name, cells in cells_of(statements, self.values, self._decisions).items():
            is_printed = cells.decisions or cells.sightings or cells.unsettled
            if is_printed and (change := self._take_field(name, cells, day)):
                changes.append(change)
        return changes

    def _take_at_a_glance(self, statements: list[Statement]) -> bool:
        """Takes rows that begin a baseline or repeat what is known, as most do. False for other rows."""
        has_questions = self._unsettled or self._contradictions
        if has_questions or not all(map(is_plain, statements)):
            return False
        if not self.values and len(statements) == 1 and not self._decisions:
            row = statements[0].row
            self.values = {**row.values, **dict.fromkeys(row.blank)}
            self._has_short_name = statements[0].source.is_product_list
            return True
        return not self._has_short_name and all(map(self._is_known, statements))

    def _is_known(self, statement: Statement) -> bool:
        row, known = statement.row, self.values.items()
        return row.values.items() <= known and all((name, None) in known for name in row.blank)

    def _holds(self, name: str, value: str | None) -> bool:
        """Whether the field is known to have that value."""
        return name in self.values and same_value(name, self.values[name], value)

    def _take_field(self, name: str, cells: Cells, day: Day) -> FieldChange | None:
        """Applies one day's cells of a field, and returns the change that they make."""
        decisions = [decision for decision in cells.decisions if self._is_new(decision)]
        change = self._decide(decisions) if decisions else None

        for sighting in cells.sightings:
            if sighting.statement.source.is_edition:
                self._close_answered(sighting)
        if still_open := self._left_unsettled(name, cells):
            statement, cell = still_open[0]
            self._ask(day, name, statement, cell)

        unexplained = [sighting for sighting in cells.sightings if not self._is_explained(day, sighting)]
        if not unexplained:
            return change
        weightiest = max(unexplained, key=self._weight)
        is_set_by_added_row = self._added_on == weightiest.statement.day and name in self.values
        if decisions or is_set_by_added_row:
            self._ask_if_it_differs(day, weightiest)
            return change
        return self._take_sighting(weightiest)

    # Decisions

    def _is_new(self, decision: Decision) -> bool:
        """Whether a decision changes its field. A reprint of an edit in another amendment does not.

        A reprint that may mean a postponement is noted as a question.
        """
        name, statement = decision.field, decision.statement
        if decision.basis == "review":
            return True
        if self._gives_way_to_a_later_copy(decision):
            return False
        if self._holds(name, decision.old):
            return True
        if statement.is_undated:
            return not self._decisions.has_applied(decision)

        last = self._decisions.last(name)
        if last is None or not last.says_the_same(decision):
            return True
        earlier = last.statement
        too_old_to_reprint = statement.day - earlier.day > AHEAD
        if too_old_to_reprint:
            return True
        if statement.may_postpone(earlier):
            self._postponed.append(Question(earlier.key, POSTPONED + name, statement, "", earlier=earlier))
        return False

    def _gives_way_to_a_later_copy(self, decision: Decision) -> bool:
        coming = self._decisions.coming(decision.field, decision.statement)
        if not coming or not decision.says_the_same(coming[0]):
            return False
        return decision.statement.gives_way_to(coming[0].statement)

    def _decide(self, decisions: list[Decision]) -> FieldChange | None:
        """Applies one day's decisions on a field, and returns the change that they make.

        The last one wins, but a settled glued cell does not win over marks.
        """
        decisions = [decision for decision in decisions if decision.basis != "text"] or decisions
        winner = decisions[-1]
        name, stored = winner.field, self.values.get(winner.field)
        old = self._old_value_to_tell(decisions)

        for decision in decisions:
            decision.replaced = stored
        self._decisions.applied += decisions
        self._contradictions.end(name)
        self.values[name] = winner.new
        if name == "name" and self._has_short_name:
            self._has_short_name, stored = False, old

        if same_value(name, old, winner.new):
            return None
        return FieldChange(name, old, winner.new, stored, winner.statement, winner.basis)

    def _old_value_to_tell(self, decisions: list[Decision]) -> str | None:
        """The stored value, unless one day's decisions strike another and so show a missed amendment."""
        *others, winner = decisions
        name, stored = winner.field, self.values.get(winner.field)
        # Several edits of one day are one change, from what held before it: 50 → 75 → 100 is 50 → 100.
        is_chained = any(other.brings(winner.old) for other in others)
        # A table that is never known whole may lack the old value, which an answer takes from the record.
        table = LEDGER_TABLES[winner.statement.row.table]
        is_answer_to_stored = winner.basis == "review" and table.can_be_whole
        if is_answer_to_stored or (is_chained and name in self.values):
            return stored
        struck = decisions[0].old if is_chained else winner.old
        # A struck name that was wrapped inside a word is told as it was stored.
        if struck is None or same_value(name, struck, stored):
            return stored
        return struck

    # Sightings

    def _is_explained(self, day: Day, sighting: Sighting) -> bool:
        """Whether a sighting shows another value than the one that holds, for a reason that is known.

        Such a sighting changes nothing. If it goes against a decision, that is noted.
        """
        name, source = sighting.field, sighting.statement.source
        if self._holds(name, sighting.value):
            if source.is_edition:
                self._contradictions.end(name)
            return False
        is_short_form_of_name = name == "name" and source.is_product_list and self.values.get(name)
        if is_short_form_of_name or self._lags_behind_an_edition(sighting):
            return True
        if not self._decisions:
            return False
        if name in self.values:
            return self._explain_other_value(day, sighting)
        # A baseline is taken as printed: programs start from it, and would not hear that it was put right.
        return not source.silent and self._explain_first_value(sighting)

    def _lags_behind_an_edition(self, sighting: Sighting) -> bool:
        """Whether an amendment's row still shows what an edition has lately changed."""
        statement = sighting.statement
        if statement.source.kind != "amendment" or sighting.field not in self._caught:
            return False
        since, replaced = self._caught[sighting.field]
        return statement.day - since <= BEHIND and same_value(sighting.field, sighting.value, replaced)

    def _explain_other_value(self, day: Day, sighting: Sighting) -> bool:
        """Whether a known field's sighting is behind or ahead of a decision, or follows a withdrawn one."""
        name, value, statement = sighting.field, sighting.value, sighting.statement
        if lagged_behind := self._decisions.behind(name, value, statement):
            self._note_contradiction(day, sighting, lagged_behind)
            return True
        if self._decisions.ahead(name, value, statement):
            return True
        if withdrawn := self._decisions.withdrawn(name, value, statement):
            self._note_contradiction(day, sighting, withdrawn)
            return True
        return self._decisions.glued_ahead(name, {self.values[name], value}, statement)

    def _explain_first_value(self, sighting: Sighting) -> bool:
        """Whether an unknown field's sighting is ahead of a decision. What is struck next then holds."""
        name, statement = sighting.field, sighting.statement
        if not self._decisions.ahead(name, sighting.value, statement):
            return False
        self.values[name] = self._decisions.coming(name, statement)[0].old
        return True

    def _weight(self, sighting: Sighting) -> tuple[int, int, bool, str]:
        """A key by which the greatest of one day's sightings wins.

        An import outweighs an edition, and an edition an amendment's row. Among such rows the order of
        arrival does not count: one that differs from the stored value wins.
        """
        name, source = sighting.field, sighting.statement.source
        if source.is_import:
            return 2, source.arrival, True, ""
        if source.is_edition:
            return 1, source.arrival, True, ""
        differs = not same_value(name, self.values.get(name), sighting.value)
        return 0, 0, differs, sighting.value or ""

    def _take_sighting(self, sighting: Sighting) -> FieldChange | None:
        """Stores a sighting's value. That is a change if the field was known to have another."""
        name, value, statement = sighting.field, sighting.value, sighting.statement
        source = statement.source
        was_known, stored = name in self.values, self.values.get(name)
        replaces_short_name = name == "name" and self._has_short_name
        if name == "name" and not (was_known and source.is_product_list):
            self._has_short_name = source.is_product_list
        if self._holds(name, value):
            return None
        self.values[name] = value
        if not was_known:
            return None

        self._contradictions.end(name)
        if source.is_edition:
            self._caught[name] = (statement.day, stored)
        basis: Basis = "redline" if statement.row.mark == "added" else "stored"
        silent = source.silent or replaces_short_name
        return FieldChange(name, stored, value, stored, statement, basis, silent)

    # Questions

    def _ask(self, day: Day, name: str, statement: Statement, cell: Unsettled) -> None:
        self._unsettled.append(Question(day.key, name, statement, cell.reason, {name: cell.candidates}))

    def _ask_if_it_differs(self, day: Day, sighting: Sighting) -> None:
        """Asks about a sighting that differs from a decision of its own day, which it cannot overrule."""
        name, value = sighting.field, sighting.value
        decided = self.values.get(name)
        if name == "name" or same_value(name, decided, value):
            return
        reason = (
            f"The {field_label(name)} is printed as {value or 'none'}, although another document sets it to "
            f"{decided or 'none'} on the same day."
        )
        self._ask(day, name, sighting.statement, Unsettled(reason, _candidates(decided, value)))

    def _note_contradiction(self, day: Day, sighting: Sighting, decision: Decision) -> None:
        name = sighting.field
        reason = _contradiction_reason(decision, sighting.value)
        candidates = {name: _candidates(self.values[name], sighting.value)}
        question = Question(day.key, CONTRADICTED + name, sighting.statement, reason, candidates)
        self._contradictions.note(name, question)

    def _left_unsettled(self, name: str, cells: Cells) -> list[tuple[Statement, Unsettled]]:
        """The unsettled cells that no decision of their day settles.

        An answer settles all. Any other decision does too, but for a cell glued from two quite other values.
        """
        if not cells.unsettled or any(decision.basis == "review" for decision in cells.decisions):
            return []
        decided = [decision.new for decision in cells.decisions]
        is_added_today = any(statement.day == self._added_on for statement, _ in cells.unsettled)
        if is_added_today and name in self.values:
            decided.append(self.values[name])
        if not decided:
            return cells.unsettled

        left = []
        for statement, cell in cells.unsettled:
            has_decided_value = any(
                same_value(name, value, candidate) for value in decided for candidate in cell.candidates
            )
            if name in statement.row.fused and not has_decided_value:
                left.append((statement, cell))
        return left

    def _close_answered(self, sighting: Sighting) -> None:
        """Drops the questions about a field that an edition prints, unless it may lag behind their edits."""
        is_unchanged = self._holds(sighting.field, sighting.value)
        still_open = []
        for question in self._unsettled:
            may_lag = is_unchanged and _may_be_behind(sighting.statement, question)
            if question.topic != sighting.field or may_lag:
                still_open.append(question)
        self._unsettled = still_open


def _may_be_behind(edition: Statement, question: Question) -> bool:
    """Whether an edition may not have caught up with the edit that a question is about."""
    row = question.statement.row
    is_edit = question.topic in row.fused or question.topic in row.before
    return is_edit and edition.day - question.statement.day <= BEHIND


def _candidates(*values: str | None) -> list[str]:
    return [value for value in values if value]


def _contradiction_reason(decision: Decision, value: str | None) -> str:
    printed = f"A second edition still prints the {field_label(decision.field)} as {value or 'none'}"
    if decision.statement.withdrawn:
        return f"{printed}, although the amendment that set it so was corrected or withdrawn."
    when = long_date(decision.statement.day)
    return f"{printed}, although an amendment changes it to {decision.new or 'none'} on {when}."
