"""Which product a row is about. A product is not its ID: IDs are changed, swapped, handed on and reused."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from notifier.specs.ledger.statements import AHEAD, BEHIND, Statement
from notifier.specs.values import squash
from notifier.specs.vocabulary.companies import can_be_one_company

EntryKind = Literal["added", "observed", "baseline"]
"""A product is known to be new, may be new, or is only heard of for the first time."""
Turn = tuple[date, int]
"""A day. Where a baseline follows another or an import is made, the day has several turns."""

_RENAMINGS_FOLLOWED = 2


@dataclass(slots=True)
class Entry:
    """How a product comes to be listed."""

    kind: EntryKind
    statement: Statement


@dataclass(eq=False)
class Day:
    """What is said of one product on one day."""

    date: date
    first_key: str
    key: str
    """At the end of the day."""
    statements: list[Statement] = field(default_factory=list)
    entry: Entry | None = None
    renamed: Statement | None = None
    """The decision that gives it another key."""
    removed: Statement | None = None
    inserted: Statement | None = None
    """A row that adds the product, although it is listed."""


@dataclass(eq=False)
class Product:
    """One product with all that is said of it, under whichever keys."""

    key: str
    """Its present key, or its last."""
    days: dict[Turn, Day] = field(default_factory=dict)
    names: set[str] = field(default_factory=set)
    """All that it has been printed with."""
    withdrawn: list[Statement] = field(default_factory=list)
    arrived_by: Statement | None = None
    """The decision that gave it its present ID."""
    in_a_baseline: bool = False

    @property
    def statements(self) -> list[Statement]:
        """Those that stand, oldest first."""
        return [statement for day in self.days.values() for statement in day.statements]

    def on(self, turn: Turn) -> Day:
        """Its record of that turn, which is begun if there is none."""
        if turn not in self.days:
            self.days[turn] = Day(turn[0], self.key, self.key)
        return self.days[turn]

    def hear(self, statement: Statement, turn: Turn) -> None:
        """Takes a statement as one about this product."""
        self.on(turn).statements.append(statement)
        self.names.update(statement.names)
        if statement.source.is_edition or statement.source.is_import:
            self.in_a_baseline = True


@dataclass(slots=True)
class Match:
    """A product that a key can mean: its holder, one that has left it, or one that will get it."""

    product: Product | None
    """None for one that is not listed."""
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
        """By key, each product that has left it, with the statement that made it leave. Oldest first."""
        self._decisions = [
            statement for statement in statements if statement.is_marked and not statement.in_doubt
        ]

    def find(self, statement: Statement, key: str) -> Match | None:
        """The product that a statement means by a key. None if it is a new one.

        Where a key can mean several products, the name tells. Where they share that too, the cells do.
        """
        holder = self.holders.get(key)
        if not self._decisions:
            return Match(holder, holder.names) if holder else None
        matches = list(self._matches(statement, key))
        if holder and len(matches) == 1:
            return matches[0]
        if namesakes := self._namesakes(statement, matches):
            return _likeliest(statement, namesakes)
        if holder:
            return matches[0]
        # Where the marks are lost, a name can be damaged or glued to another.
        names = () if statement.row.marks_lost else statement.names
        return next((match for match in matches if are_alike(names, match.names)), None)

    def leave(self, product: Product, statement: Statement) -> None:
        """Notes that a product gives up its key."""
        if self.is_listed(product):
            del self.holders[product.key]
        self.departures.setdefault(product.key, []).append((product, statement))

    def is_listed(self, product: Product) -> bool:
        return self.holders.get(product.key) is product

    def leaving(self, product: Product, day: date) -> Statement | None:
        """The decision, still to come or withdrawn, that explains why an edition lacks the product."""
        for decision in self._anticipated(day):
            if decision.frees_a_key and decision.old_key == product.key:
                return decision
        return None

    def later_copy(self, statement: Statement) -> Statement | None:
        """The same decision on a later day, which this one is too unsure of its own day to bring forward."""
        for decision in self._anticipated(statement.day):
            is_copy = decision.has_the_keys_of(statement) and decision.row.mark == statement.row.mark
            stands_later = not decision.withdrawn and decision.day > statement.day
            if is_copy and stands_later and statement.gives_way_to(decision):
                return decision
        return None

    def _anticipated(self, day: date) -> list[Statement]:
        """The decisions that a row of that day can be ahead of: those to come, then those withdrawn."""
        in_reach = [decision for decision in self._decisions if decision.day - day <= AHEAD]
        to_come = [decision for decision in in_reach if not decision.withdrawn and decision.day >= day]
        withdrawn = [decision for decision in in_reach if decision.withdrawn]
        return to_come + withdrawn

    def _namesakes(self, statement: Statement, matches: list[Match]) -> list[Match]:
        """The matches that have the row's old name, or else its new one, or else another of that company."""
        for name in statement.names:
            if called_so := _called({name}, matches):
                return called_so
        return _called(self._all_names(statement), matches)

    def _all_names(self, statement: Statement) -> set[str]:
        """What a statement's company is called, also before or after a change of name."""
        names = set(statement.names)
        for _ in range(_RENAMINGS_FOLLOWED):
            of_the_company = [
                decision for decision in self._decisions if not names.isdisjoint(decision.names)
            ]
            for decision in of_the_company:
                names.update(decision.names)
        return names

    def _matches(self, statement: Statement, key: str) -> Iterator[Match]:
        """All products that a statement can mean by a key: first its holder, if it has one."""
        if holder := self.holders.get(key):
            yield Match(holder, holder.names)
        for product, decision in reversed(self.departures.get(key, ())):
            if product is not holder and decision.is_marked and _may_lag(statement, decision):
                yield Match(product if self.is_listed(product) else None, product.names, behind=decision)
        if statement.source.silent:
            return  # A baseline is taken as printed.
        for decision in self._arrivals(statement, key):
            names = self._all_names(decision)
            holder_is_that_company = holder and not holder.names.isdisjoint(names)
            if holder_is_that_company and (decision.former or decision.withdrawn):
                continue  # It has the key already.
            coming = self._renamed_by(decision, statement.day, names)
            known_names = coming.names if coming else ()
            yield Match(coming, {*decision.names, *known_names}, ahead=decision)

    def _arrivals(self, statement: Statement, key: str) -> Iterator[Statement]:
        """The decisions that give a product the key, and that the statement can be ahead of."""
        for decision in self._anticipated(statement.day):
            gives_the_key = decision.key == key and (decision.former or decision.row.mark == "added")
            if gives_the_key and decision is not statement and not self._leaves_before(statement, decision):
                yield decision

    def _leaves_before(self, statement: Statement, arrival: Statement) -> bool:
        """Whether the statement's product leaves the key before that arrival, and so has it now.

        It is removed and comes back, or gets its old ID again.
        """
        for decision in self._decisions:
            frees_the_key = decision.frees_a_key and decision.old_key == arrival.key
            stands_between = not decision.withdrawn and statement.day < decision.day < arrival.day
            if frees_the_key and stands_between and not set(decision.names).isdisjoint(statement.names):
                return True
        return False

    def _renamed_by(self, decision: Statement, day: date, names: set[str]) -> Product | None:
        """The product, listed on a day, that a decision renames, perhaps after further changes of ID."""
        if not decision.former:
            return None
        former_keys, until = [decision.former], decision.day
        for earlier in sorted(self._anticipated(day), key=lambda other: other.day, reverse=True):
            leads_there = earlier.key == former_keys[-1] and earlier.day < until
            if earlier.former and leads_there and not earlier.withdrawn:
                former_keys.append(earlier.former)
                until = earlier.day
        for key in former_keys:
            holder = self.holders.get(key)
            if holder and are_alike(holder.names, names):
                return holder
        return None


def are_alike(names: Collection[str], others: Collection[str]) -> bool:
    """Whether two sets of names can be one company's. Where one is empty, nothing speaks against it."""
    if not names or not others:
        return True
    return any(can_be_one_company(name, other) for name in names for other in others)


def _may_lag(statement: Statement, decision: Statement) -> bool:
    """Whether a statement may have been written before an earlier decision was worked into the text.

    A marked row can be written long before its day, and an undated text can be of any age.
    """
    if statement.is_undated:
        return True
    allowance = AHEAD if statement.is_marked else BEHIND
    return statement.day - decision.day <= allowance


def _called(names: set[str], matches: list[Match]) -> list[Match]:
    """The matches that have one of the names, however it is spaced."""
    letters = set(map(squash, names))
    return [match for match in matches if not letters.isdisjoint(map(squash, match.names))]


def _likeliest(statement: Statement, namesakes: list[Match]) -> Match:
    """Of matches with one name, that whose cells agree best. One that rests on a withdrawn row comes last."""
    standing = [match for match in namesakes if not (match.ahead and match.ahead.withdrawn)]
    candidates = standing or namesakes
    if len(candidates) == 1:
        return candidates[0]
    return max(candidates, key=lambda match: _agreement(statement, match))


def _agreement(statement: Statement, match: Match) -> int:
    """How many of the row's cells have been printed so for that product."""
    heard = match.product.statements if match.product else []
    heard += filter(None, (match.behind, match.ahead))
    printed_before: set[tuple[str, str | None]] = set()
    for other in heard:
        printed_before.update(other.row.values.items(), other.row.before.items())
    before_the_edit = {**statement.row.values, **statement.row.before}
    return len(printed_before & before_the_edit.items())
