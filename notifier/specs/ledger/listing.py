"""Which products a table lists on each day, and under which keys."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from notifier.specs.document import Row
from notifier.specs.ledger.editions import NO_PLACE, PrintedEdition, Series
from notifier.specs.ledger.identity import Entry, EntryKind, Match, Product, Register, Turn, are_alike
from notifier.specs.ledger.outcomes import ABSENT, CONTRADICTED, POSTPONED, ROW, Contradictions, Question
from notifier.specs.ledger.statements import AHEAD, BEHIND, Edition, Statement
from notifier.specs.tables import LEDGER_TABLES, LISTED
from notifier.specs.wording import long_date


@dataclass(slots=True)
class _RollCall:
    """An edition, held against the products that are listed."""

    edition: Edition
    present: set[Product] = field(default_factory=set)
    contradicted: set[object] = field(default_factory=set)
    """The keys that it prints against a decision, and the products that it lacks against one, or may."""


class Listing:
    """Takes the statements about some keys day by day, and puts each to its product."""

    def __init__(self, table: str, series: Series, statements: Sequence[Statement]) -> None:
        self.products: list[Product] = []
        self.missing: list[tuple[Edition, str]] = []
        """The keys that are removed, or asked about, only because an edition lacks them."""
        self._table, self._series = table, series
        self._register = Register(statements)
        self._now: Turn = (date.min, 0)
        self._contradictions = Contradictions()
        self._questions: list[Question] = []
        self._absent: dict[Product, Question] = {}
        """The products that are missing from an edition which lacks too many to remove them."""

    @property
    def questions(self) -> list[Question]:
        return [*self._questions, *self._absent.values(), *self._contradictions.questions()]

    def take(self, turn: Turn, statements: Sequence[Statement], editions: Sequence[PrintedEdition]) -> None:
        """Takes one day: removals and changes of ID, additions, the other rows, and what editions lack."""
        self._now = turn
        register = self._register
        standing = [one for one in statements if not one.withdrawn and not one.in_doubt]

        self._depart([one for one in standing if one.frees_a_key and not register.later_copy(one)])
        # Of two additions, the one with fewer unreadable cells wins, and then the later one.
        additions = [statement for statement in reversed(standing) if statement.row.mark == "added"]
        for statement in sorted(additions, key=lambda addition: len(addition.row.unclear)):
            if not register.later_copy(statement):
                self._add(statement)

        roll_calls = [self._see_edition(printed) for printed in editions]
        for statement in standing:
            if not statement.former and statement.row.mark in (None, "changed"):
                self._see(statement)
        for roll_call in roll_calls:
            self._look_for_missing(roll_call)

        for statement in statements:
            if statement.withdrawn:
                self._keep_withdrawn(statement)

    def _new_product(self, key: str) -> Product:
        product = Product(key)
        self.products.append(product)
        return product

    def _keep_withdrawn(self, statement: Statement) -> None:
        """Gives a withdrawn statement to its product, where it explains what others have copied from it."""
        match = self._register.find(statement, statement.old_key)
        product = match.product if match else None
        if product:
            product.withdrawn.append(statement)
        # The gate may have given a row in doubt another product's name.
        holder = self._register.holders.get(statement.key)
        if statement.in_doubt and holder:
            holder.withdrawn.append(statement)

    # Removals and changes of ID

    def _depart(self, statements: list[Statement]) -> None:
        """Applies a day's removals and changes of ID.

        All refer to the state before the day, and all keys are freed first. So IDs can be swapped.
        """
        if not statements:
            return
        matched = [(statement, self._register.find(statement, statement.old_key)) for statement in statements]
        matched.sort(key=lambda pair: _order_of_departure(*pair))
        arriving: dict[Product, Statement] = {}
        left_by_key: dict[str, Product] = {}
        for statement, match in matched:
            if match and match.behind and statement.has_the_keys_of(match.behind):
                self._repeat(statement, match.behind, match.product)
                continue
            if match and match.behind and not match.product:
                self._ask_about_unlisted(statement, match)
                continue
            product = match.product if match else None
            product = product or left_by_key.get(statement.old_key) or self._unknown_product(statement)
            left_by_key[statement.old_key] = product
            self._leave(product, statement)
            if statement.former:
                arriving[product] = statement
            else:
                arriving.pop(product, None)
        for product, statement in arriving.items():
            self._arrive(product, statement)

    def _leave(self, product: Product, statement: Statement) -> None:
        """Takes a product's key from it, by a removal or as the first half of a change of ID."""
        if statement.former:
            self._free_key(product, statement)
            product.hear(statement, self._now)
        else:
            self._remove(product, statement)
            product.names.update(statement.names)

    def _arrive(self, product: Product, statement: Statement) -> None:
        """Gives a product its new key. Whoever still holds that is gone, as in a merger."""
        if ousted := self._register.holders.get(statement.key):
            empty_row = replace(statement.row, values={}, before={}, mark=None)
            self._remove(ousted, Statement(empty_row, statement.day, statement.source))
        day = product.on(self._now)
        day.renamed = product.arrived_by = statement
        day.key = product.key = statement.key
        self._register.holders[product.key] = product

    def _remove(self, product: Product, statement: Statement) -> None:
        product.on(self._now).removed = statement
        self._free_key(product, statement)

    def _free_key(self, product: Product, statement: Statement) -> None:
        self._register.leave(product, statement)
        self._absent.pop(product, None)

    def _unknown_product(self, statement: Statement) -> Product:
        """The product that a statement removes or renames, although none is known under its old key.

        A baseline that was ahead has it under its new ID. Otherwise this is the first that is heard of it.
        """
        holder = self._register.holders.get(statement.key) if statement.former else None
        if holder and _are_known_to_be_alike(holder, statement):
            del self._register.holders[holder.key]
            holder.key = statement.old_key
            return holder
        product = self._new_product(statement.old_key)
        if statement.former and self._is_known_whole(statement):
            product.on(self._now).entry = Entry("added", statement)
        return product

    # Additions

    def _add(self, statement: Statement) -> None:
        """Applies an inserted row: as a repeat, as a row of the product that has its key, or as a new one."""
        match = self._register.find(statement, statement.key)
        if match and match.product and (earlier := _addition_repeated_by(statement, match.product)):
            self._repeat(statement, earlier, match.product)
            return
        if holder := self._register.holders.get(statement.key):
            holder.hear(statement, self._now)
            holder.on(self._now).inserted = statement
            return
        is_old_text_of_a_gone_product = statement.is_undated and match and match.behind
        if not is_old_text_of_a_gone_product:
            product = self._enter(statement, "added")
            product.arrived_by = statement

    def _repeat(self, statement: Statement, earlier: Statement, product: Product | None) -> None:
        """Takes the same decision once more. It may be a postponement, and its other cells still count."""
        if statement.may_postpone(earlier):
            question = Question(earlier.key, POSTPONED + LISTED, statement, "", earlier=earlier)
            self._questions.append(question)
        if product and statement.row.mark != "removed":
            product.hear(statement, self._now)

    def _enter(self, statement: Statement, kind: EntryKind) -> Product:
        """Lists the statement's product, and returns it."""
        product = self._returning(statement) or self._new_product(statement.key)
        self._register.holders[statement.key] = product
        product.arrived_by = None
        product.on(self._now).entry = Entry(kind, statement)
        product.hear(statement, self._now)
        return product

    def _returning(self, statement: Statement) -> Product | None:
        """The product of that key and name which was removed on an earlier day. It keeps its history."""
        for product, departure in reversed(self._register.departures.get(statement.key, ())):
            is_removed = product.key == statement.key
            has_the_name = not product.names.isdisjoint(statement.names)
            if is_removed and has_the_name and departure.day < statement.day:
                return product
        return None

    # Rows that neither add, remove nor rename

    def _see(self, statement: Statement) -> Match:
        """Puts a row to its product, which is listed if it is new. Returns what the row was taken for."""
        match = self._register.find(statement, statement.key)
        if match is None:
            product = self._enter(statement, self._kind_of_entry(statement))
            return Match(product, product.names)
        if match.product:
            match.product.hear(statement, self._now)
        elif statement.is_marked:
            self._ask_about_unlisted(statement, match)
        return match

    def _ask_about_unlisted(self, statement: Statement, match: Match) -> None:
        decision = match.behind or match.ahead
        assert decision
        reason = f"This row changes a product that is not listed on that day: {_account(decision)}."
        self._questions.append(Question(statement.key, ROW, statement, reason, values=statement.row.values))

    def _kind_of_entry(self, statement: Statement) -> EntryKind:
        """Whether an unknown product in a row that is not inserted is new."""
        if not LEDGER_TABLES[self._table].can_be_whole:
            return "baseline"
        source = statement.source
        key_was_freed = statement.key in self._register.departures
        if source.is_answer or key_was_freed or self._is_known_whole(statement):
            return "added"
        follows_a_baseline = source.kind != "amendment" and self._series.first_arrival < source.arrival
        if follows_a_baseline:
            return "added"
        return "observed" if statement.row.marks_lost else "baseline"

    def _is_known_whole(self, statement: Statement) -> bool:
        """Whether all products of the table were known before the statement."""
        since = self._series.whole_since
        return since < statement.day or (since == statement.day and statement.source.kind == "amendment")

    # Editions

    def _see_edition(self, printed: PrintedEdition) -> _RollCall:
        """Puts an edition's rows to their products, and returns which those are."""
        roll_call, holders = _RollCall(printed.edition), self._register.holders
        for statement in printed.rows:
            if statement.in_doubt:
                possible_keys = (statement.key, *statement.candidate_ids)
                roll_call.present.update(holders[key] for key in possible_keys if key in holders)
                continue
            match = self._see(statement)
            if match.product:
                roll_call.present.add(match.product)
            if decision := _contradicted(match.behind, match.ahead):
                reason = f"A second edition still prints this row, although {_account(decision)}."
                values = {} if match.product else statement.row.values
                question = Question(statement.key, CONTRADICTED + LISTED, statement, reason, values=values)
                self._contradictions.note(statement.key, question)
                roll_call.contradicted.add(statement.key)
        return roll_call

    def _look_for_missing(self, roll_call: _RollCall) -> None:
        """Deals with the listed products that an edition lacks, and ends the contradictions that it drops."""
        for product in list(self._register.holders.values()):
            if product in roll_call.present:
                self._absent.pop(product, None)
            elif roll_call.edition.whole:
                self._take_absence(product, roll_call)
            else:
                roll_call.contradicted.add(product)  # An excerpt ends no contradiction by what it lacks.
        if self._contradictions:
            self._contradictions.end_all_but(roll_call.contradicted)

    def _take_absence(self, product: Product, roll_call: _RollCall) -> None:
        """Removes a product that a whole edition lacks, unless that is explained or too many are lacking."""
        edition = roll_call.edition
        absence = self._absence(product, edition)
        behind = _recent_arrival(product, edition.day)
        ahead = self._register.leaving(product, edition.day)
        if decision := _contradicted(behind, ahead):
            reason = f"A second edition still lacks this product, although {_account(decision)}."
            self._contradictions.note(product, Question(product.key, CONTRADICTED + ABSENT, absence, reason))
            roll_call.contradicted.add(product)
        enters_today = self._now in product.days and product.days[self._now].entry
        if behind or ahead or enters_today:
            return

        # Old amendments print products that are long gone, so the first edition may lack any number of them.
        if edition.source.silent and not product.in_a_baseline:
            self._remove(product, absence)
            return
        self.missing.append((edition, product.key))
        if edition.removes:
            self._remove(product, absence)
        else:
            self._absent.setdefault(product, Question(product.key, ABSENT, absence, ""))

    def _absence(self, product: Product, edition: Edition) -> Statement:
        """A statement without values, which stands for the row that an edition lacks."""
        if LEDGER_TABLES[self._table].has_ids:
            row = Row(self._table, product.key, NO_PLACE, product.key, {})
        else:
            row = Row(self._table, None, NO_PLACE, min(product.names, default=""), {})
        return Statement(row, edition.day, edition.source)


def _order_of_departure(statement: Statement, match: Match | None) -> tuple[bool, bool]:
    """A key that sorts removals last, and a product's second change of ID of one day after its first."""
    is_removal = not statement.former
    awaits_its_key = bool(match and match.ahead)
    return is_removal, awaits_its_key


def _are_known_to_be_alike(product: Product, statement: Statement) -> bool:
    return bool(product.names and statement.names) and are_alike(product.names, statement.names)


def _addition_repeated_by(statement: Statement, product: Product) -> Statement | None:
    """The inserted row that last listed the product, if the statement can be a reprint of it."""
    for day in reversed(product.days.values()):
        earlier = day.entry.statement if day.entry else day.inserted
        if earlier:
            is_recent = statement.is_undated or statement.day - earlier.day <= AHEAD
            return earlier if is_recent and earlier.row.mark == "added" else None
    return None


def _recent_arrival(product: Product, day: date) -> Statement | None:
    """The decision that gave a product its ID, if an edition of that day may lag behind it."""
    arrival = product.arrived_by
    return arrival if arrival and day - arrival.day <= BEHIND else None


def _contradicted(behind: Statement | None, ahead: Statement | None) -> Statement | None:
    """The decision that an edition goes against. To be ahead of one that stands is not to go against it."""
    if behind:
        return behind
    return ahead if ahead and ahead.withdrawn else None


def _account(decision: Statement) -> str:
    """What a decision does to a product's listing, such as "an amendment removes it on 13 January 2025"."""
    if decision.former:
        act = f"changes the ID {decision.former} to {decision.key}"
    elif decision.row.mark == "removed":
        act = "removes it"
    else:
        act = "adds it"
    if decision.withdrawn:
        return f"the amendment that {act} was corrected or withdrawn"
    return f"an amendment {act} on {long_date(decision.day)}"
