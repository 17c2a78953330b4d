"""The decisions about one product's fields, and the sightings that they explain."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from notifier.specs.events import Basis
from notifier.specs.ledger.statements import AHEAD, BEHIND, Statement
from notifier.specs.values import same_value


@dataclass(slots=True)
class Decision:
    """One field's change, as one statement makes it."""

    field: str
    old: str | None
    """As struck."""
    new: str | None
    statement: Statement
    basis: Basis
    replaced: str | None = None
    """What held until then, once the decision is applied."""

    def strikes(self, value: str | None) -> bool:
        return same_value(self.field, value, self.old)

    def brings(self, value: str | None) -> bool:
        return same_value(self.field, value, self.new)

    def is_between(self, values: Iterable[str | None]) -> bool:
        """Whether it changes one of two values into the other, whichever way."""
        first, second = values
        goes_forth = self.strikes(first) and self.brings(second)
        return goes_forth or (self.strikes(second) and self.brings(first))

    def says_the_same(self, other: "Decision") -> bool:
        return self.strikes(other.old) and self.brings(other.new)


def marked_decisions(statement: Statement) -> Iterator[Decision]:
    """A decision for each marked cell, or each value of an answer, even one that it leaves as it is."""
    row, is_answer = statement.row, statement.source.is_answer
    for field, old in row.before.items():
        if field in row.unclear:
            continue
        new = row.values.get(field)
        if is_answer:
            yield Decision(field, old, new, statement, "review")
        elif not same_value(field, old, new):
            yield Decision(field, old, new, statement, "stored" if statement.is_inferred else "redline")


class Decisions:
    """All decisions about one product: those applied so far, those to come, and those taken back.

    The methods that take a `sighting` look at them from that statement's day.
    """

    def __init__(self, statements: list[Statement], withdrawn: list[Statement]) -> None:
        """`statements` are in the order of their days."""
        self.applied: list[Decision] = []
        self._glued = [statement for statement in statements if statement.row.fused]

        self._marked: list[Decision] = []
        for statement in statements:
            if statement.row.before:
                self._marked += marked_decisions(statement)
        # What an answer strikes is only what was stored when it was given, so marks of its day come first.
        self._marked.sort(key=lambda decision: (decision.statement.day, decision.basis == "review"))

        self._withdrawn: list[Decision] = []
        for statement in withdrawn:
            self._withdrawn += marked_decisions(statement)
        # An added row decides its values too, and may be corrected like any other.
        for statement in withdrawn:
            if statement.row.mark == "added":
                for field, value in statement.row.values.items():
                    self._withdrawn.append(Decision(field, None, value, statement, "redline"))

    def __bool__(self) -> bool:
        """Whether there is anything that could explain a sighting."""
        return any((self._marked, self._glued, self._withdrawn, self.applied))

    def last(self, field: str) -> Decision | None:
        """The decision on a field that was applied last."""
        for decision in reversed(self.applied):
            if decision.field == field:
                return decision
        return None

    def has_applied(self, decision: Decision) -> bool:
        """Whether the same change has been made before, however long ago."""
        return any(made.field == decision.field and made.says_the_same(decision) for made in self.applied)

    def coming(self, field: str, sighting: Statement) -> list[Decision]:
        """The marked decisions on a field that the sighting can anticipate, earliest first."""
        return [
            decision
            for decision in self._marked
            if decision.field == field and _can_anticipate(sighting, decision.statement)
        ]

    def behind(self, field: str, value: str | None, sighting: Statement) -> Decision | None:
        """The decision that has lately replaced the value. An undated text can be of any age."""
        for decision in reversed(self.applied):
            if decision.field != field:
                continue
            may_lag = sighting.is_undated or sighting.day - decision.statement.day <= BEHIND
            if may_lag and (decision.strikes(value) or same_value(field, value, decision.replaced)):
                return decision
        return None

    def ahead(self, field: str, value: str | None, sighting: Statement) -> Decision | None:
        """The decision that will bring the value, unless one before it strikes that value as the old one."""
        for decision in self.coming(field, sighting):
            if decision.strikes(value):
                return None
            if decision.brings(value):
                return decision
        return None

    def glued_ahead(self, field: str, values: set[str | None], sighting: Statement) -> bool:
        """Whether the next glued cell of the field holds just these two values."""
        for statement in self._glued:
            if field in statement.row.fused and _can_anticipate(sighting, statement):
                return set(statement.row.fused[field]) == values
        return False

    def withdrawn(self, field: str, value: str | None, sighting: Statement) -> Decision | None:
        """The decision that brought the value and was taken back, unless another has brought it since."""
        for decision in self._withdrawn:
            if decision.field != field or decision.statement.day - sighting.day > AHEAD:
                continue
            if decision.brings(value) and not self._is_brought_since(decision, value):
                return decision
        return None

    def _is_brought_since(self, withdrawn: Decision, value: str | None) -> bool:
        for decision in self.applied:
            is_since = decision.statement.day >= withdrawn.statement.day
            if is_since and decision.field == withdrawn.field and decision.brings(value):
                return True
        return False


def _can_anticipate(sighting: Statement, later: Statement) -> bool:
    return sighting.day < later.day <= sighting.day + AHEAD
