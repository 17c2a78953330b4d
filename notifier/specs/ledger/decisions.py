"""The decisions about one product's fields, and the sightings that they explain."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from notifier.specs.events import Basis
from notifier.specs.ledger.statements import AHEAD, BEHIND, Statement
from notifier.specs.values import same_value


@dataclass(slots=True)
class Decision:
    field: str
    old: str | None
    """As struck."""
    new: str | None
    statement: Statement
    basis: Basis
    replaced: str | None = None
    """What held until then, once the decision is applied."""

    def is_between(self, values: Iterable[str | None]) -> bool:
        """Whichever way."""
        one, other = values
        return any(
            same_value(self.field, self.old, a) and same_value(self.field, self.new, b)
            for a, b in ((one, other), (other, one))
        )

    def says_the_same(self, other: "Decision") -> bool:
        return same_value(self.field, self.old, other.old) and same_value(self.field, self.new, other.new)


def marked(statement: Statement) -> Iterator[Decision]:
    """Its marked cells, or a person's answers. An answer decides even what it leaves as it is."""
    row, answer = statement.row, statement.source.is_answer
    for field, old in row.before.items():
        new = row.values.get(field)
        if field != "product_id" and field not in row.unclear and (answer or not same_value(field, old, new)):
            yield Decision(field, old, new, statement, "review" if answer else "redline")


class Decisions:
    def __init__(self, statements: list[Statement], withdrawn: Iterable[Statement]) -> None:
        """`statements` are in the order of their days."""
        self._marked = [one for statement in statements if statement.row.before for one in marked(statement)]
        # What an answer strikes is only what was stored when it was given, so marks of its day come first.
        self._marked.sort(key=lambda one: (one.statement.day, one.basis == "review"))
        self._glued = [statement for statement in statements if statement.row.fused]
        self._withdrawn = [one for statement in withdrawn for one in marked(statement)]
        # An added row decides its values too, and may be corrected like any other.
        self._withdrawn += [
            Decision(field, None, value, statement, "redline")
            for statement in withdrawn
            if statement.row.mark == "added"
            for field, value in statement.row.values.items()
        ]
        self.applied: list[Decision] = []

    def __bool__(self) -> bool:
        return bool(self._marked or self._glued or self._withdrawn or self.applied)

    def last(self, field: str) -> Decision | None:
        return next((one for one in reversed(self.applied) if one.field == field), None)

    def coming(self, field: str, statement: Statement) -> list[Decision]:
        day = statement.day
        return [one for one in self._marked if one.field == field and day < one.statement.day <= day + AHEAD]

    def behind(self, field: str, value: str | None, statement: Statement) -> Decision | None:
        """The decision that has lately replaced the value. An undated text can be of any age."""
        undated = statement.source.dating == "none"
        for one in reversed(self.applied):
            recent = one.field == field and (undated or statement.day - one.statement.day <= BEHIND)
            if recent and (same_value(field, value, one.old) or same_value(field, value, one.replaced)):
                return one
        return None

    def ahead(self, field: str, value: str | None, statement: Statement) -> Decision | None:
        """The decision that will bring the value, unless one before it strikes that value as the old one."""
        for one in self.coming(field, statement):
            if same_value(field, value, one.old):
                break
            if same_value(field, value, one.new):
                return one
        return None

    def glued_ahead(self, field: str, values: set[str | None], statement: Statement) -> bool:
        """Whether the next glued cell of the field holds just these two values."""
        day = statement.day
        cells = (one.row.fused.get(field) for one in self._glued if day < one.day <= day + AHEAD)
        return set(next(filter(None, cells), ())) == values

    def withdrawn(self, field: str, value: str | None, statement: Statement) -> Decision | None:
        """The decision that brought the value and was taken back, unless another has brought it since."""
        for one in self._withdrawn:
            near = one.statement.day - statement.day <= AHEAD
            if near and one.field == field and same_value(field, value, one.new):
                made = (a for a in self.applied if a.field == field and a.statement.day >= one.statement.day)
                if not any(same_value(field, value, other.new) for other in made):
                    return one
        return None
