"""Which product a row is about. A product is not its ID: IDs are changed, swapped, handed on and reused."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from notifier.specs.ledger.statements import AHEAD, BEHIND, Statement
from notifier.specs.values import squash
from notifier.specs.vocabulary.companies import can_be_one_company

Entry = Literal["added", "observed", "baseline"]
Turn = tuple[date, int]
"""A day. Where a baseline follows another or an import is made, the day has several turns."""


@dataclass(eq=False)
class Day:
    """What is said of one product on one day."""

    date: date
    first_key: str
    key: str
    """At the end of the day."""
    statements: list[Statement] = field(default_factory=list)
    entry: tuple[Entry, Statement] | None = None
    renamed: Statement | None = None
    removed: Statement | None = None
    inserted: Statement | None = None
    """A row that adds the product, although it is listed."""


@dataclass(eq=False)
class Product:
    key: str
    days: dict[Turn, Day] = field(default_factory=dict)
    names: set[str] = field(default_factory=set)
    withdrawn: list[Statement] = field(default_factory=list)
    arrived_by: Statement | None = None
    """The decision that gave it its present ID."""
    in_a_baseline: bool = False

    def on(self, turn: Turn) -> Day:
        if turn not in self.days:
            self.days[turn] = Day(turn[0], self.key, self.key)
        return self.days[turn]

    def hear(self, statement: Statement, turn: Turn) -> None:
        self.on(turn).statements.append(statement)
        self.names.update(statement.names)
        self.in_a_baseline = self.in_a_baseline or statement.source.is_edition or statement.source.is_import


@dataclass(slots=True)
class Match:
    """A product that a key can mean. It is None for one that is not listed."""

    product: Product | None
    names: set[str]
    behind: Statement | None = None
    """The decision that took the key from it."""
    ahead: Statement | None = None
    """The decision that will give it the key, or would have if it had not been withdrawn."""


class Register:
    """Who holds which key as the days go by, who has left one, and who will get one."""

    def __init__(self, statements: Sequence[Statement]) -> None:
        self.holders: dict[str, Product] = {}
        self.departures: dict[str, list[tuple[Product, Statement]]] = {}
        self._decisions = [one for one in statements if one.is_marked and not one.in_doubt]

    def find(self, statement: Statement, key: str) -> Match | None:
        """Where a key can mean several products, the name tells. Where they share that too, the cells do."""
        if not self._decisions:
            holder = self.holders.get(key)
            return Match(holder, holder.names) if holder else None
        matches = list(self._matches(statement, key))
        if len(matches) == 1 and key in self.holders:
            return matches[0]
        for called in (*({name} for name in statement.names), self.other_names(statement)):
            plain = set(map(squash, called))
            if same := [match for match in matches if not plain.isdisjoint(map(squash, match.names))]:
                same = [match for match in same if not (match.ahead and match.ahead.withdrawn)] or same
                return max(same, key=lambda match: _agreement(statement, match)) if same[1:] else same[0]
        if key in self.holders:
            return matches[0]
        # Where the marks are lost, a name can be damaged or glued to another.
        names = () if statement.row.marks_lost else statement.names
        return next((match for match in matches if are_alike(names, match.names)), None)

    def leave(self, product: Product, statement: Statement) -> None:
        if self.holders.get(product.key) is product:
            del self.holders[product.key]
        self.departures.setdefault(product.key, []).append((product, statement))

    def is_listed(self, product: Product) -> bool:
        return self.holders.get(product.key) is product

    def leaving(self, product: Product, day: date) -> Statement | None:
        """The decision, still to come or withdrawn, that explains why an edition lacks the product."""
        for decision in self._near(day):
            if (decision.row.mark == "removed" or decision.former) and product.key == _old_key(decision):
                return decision
        return None

    def later_copy(self, statement: Statement) -> Statement | None:
        """The same decision on a later day, which this one is too unsure of its own day to bring forward."""
        own = (statement.key, statement.former, statement.row.mark)
        copies = (d for d in self._near(statement.day) if (d.key, d.former, d.row.mark) == own)
        return next((d for d in copies if d.day > statement.day and statement.gives_way_to(d)), None)

    def other_names(self, statement: Statement) -> set[str]:
        """What the company is called before or after a change of name."""
        names = set(statement.names)
        for _ in range(2):
            names.update(*(one.names for one in self._decisions if not names.isdisjoint(one.names)))
        return names

    def _near(self, day: date) -> Iterator[Statement]:
        """The decisions that a row of that day can anticipate: first those that stand."""
        near = [one for one in self._decisions if one.day - day <= AHEAD]
        yield from (one for one in near if not one.withdrawn and one.day >= day)
        yield from (one for one in near if one.withdrawn)

    def _matches(self, statement: Statement, key: str) -> Iterator[Match]:
        if holder := self.holders.get(key):
            yield Match(holder, holder.names)
        for product, decision in reversed(self.departures.get(key, ())):
            if decision.is_marked and _may_lag(statement, decision) and product is not holder:
                yield Match(product if self.is_listed(product) else None, product.names, behind=decision)
        # A baseline is taken as printed.
        for decision in self._arrivals(statement, key) if not statement.source.silent else ():
            names = self.other_names(decision)
            made = holder and not holder.names.isdisjoint(names) and (decision.former or decision.withdrawn)
            if not made:
                coming = self._renamed_by(decision, statement.day, names)
                yield Match(coming, {*decision.names, *(coming.names if coming else ())}, ahead=decision)

    def _arrivals(self, statement: Statement, key: str) -> Iterator[Statement]:
        for decision in self._near(statement.day):
            brings = decision.key == key and (decision.former or decision.row.mark == "added")
            if brings and decision is not statement and not self._leaves_before(statement, decision):
                yield decision

    def _leaves_before(self, statement: Statement, arrival: Statement) -> bool:
        """A product that is removed and comes back, or gets its old ID again, is there now."""
        return any(
            (one.former or one.row.mark == "removed")
            and (_old_key(one), one.withdrawn) == (arrival.key, False)
            and statement.day < one.day < arrival.day
            and not set(one.names).isdisjoint(statement.names)
            for one in self._decisions
        )

    def _renamed_by(self, decision: Statement, day: date, names: set[str]) -> Product | None:
        """The product that a decision renames, perhaps after further changes of ID."""
        keys, until = [decision.former], decision.day
        for earlier in sorted(self._near(day), key=lambda one: one.day, reverse=True):
            if earlier.former and earlier.key == keys[-1] and earlier.day < until and not earlier.withdrawn:
                keys, until = [*keys, earlier.former], earlier.day
        holders = (self.holders[key] for key in keys if key in self.holders)
        return next((one for one in holders if are_alike(one.names, names)), None)


def are_alike(names: Collection[str], others: Collection[str]) -> bool:
    """Names are spelled in several ways. Where one is unknown, nothing speaks against it."""
    return (
        not names or not others or any(can_be_one_company(name, other) for name in names for other in others)
    )


def _old_key(statement: Statement) -> str:
    return statement.former or statement.key


def _may_lag(statement: Statement, decision: Statement) -> bool:
    """A decision can be written long before its day, and an undated text can be of any age."""
    if statement.source.dating == "none":
        return True
    return statement.day - decision.day <= (AHEAD if statement.is_marked else BEHIND)


def _agreement(statement: Statement, match: Match) -> int:
    """How many of the row's cells have been printed so for that product."""
    days = match.product.days.values() if match.product else ()
    heard = [*(one for day in days for one in day.statements), *filter(None, (match.behind, match.ahead))]
    cells = {cell for one in heard for cell in (*one.row.values.items(), *one.row.before.items())}
    return len(cells & {**statement.row.values, **statement.row.before}.items())
