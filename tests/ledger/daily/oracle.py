"""What each product's record must be, after all that has been published so far.

It is given the world's own data, and shares no code with the service. Its rules:

1. A field's value is that of its last change: a standing decision of an amendment, or a move of the list.
   Before any change it is the rule book's, else the list's.
2. A move is a difference between two lists that count. A file that is cut does not count, and one that was
   seen before only after a trading day. A product has left once a later trading day's list lacks it too.
3. A decision is due from the trading day before its date until the list shows it. A move while one is
   due confirms or contradicts it, and is no change. Any other is told, and stays a change whatever follows.
4. A notice changes nothing. What it announces is pending until the record has it.
"""

from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import count

from tests.ledger.daily import exchange
from tests.ledger.daily.exchange import ID, LISTED, START, after

_DUE_FOR = timedelta(days=60)


@dataclass(eq=False)
class _Change:
    day: date
    value: str | None
    told: int | None = None
    """Its place in the order of telling. None for a move that has not been told."""
    circular: str | None = None
    struck: str | None = None


class _Field:
    """One field of one product."""

    def __init__(self):
        self.printed = self.first_listed = None
        """Its first value in the rule book and in the list, each as a change."""
        self.decisions, self.moves = [], []

    def changes(self):
        """Oldest first, from its first value on."""
        told = [*self.decisions, *(move for move in self.moves if move.told is not None)]
        told.sort(key=lambda change: (change.day, change.told))
        first = self.printed or self.first_listed
        return [first, *told] if first and (not told or first.day < told[0].day) else told

    def unexplained_moves(self, list_days):
        waiting = sorted(self.decisions, key=lambda decision: decision.day)
        listed = self.first_listed.value if self.first_listed else None
        for move in self.moves:
            waiting = _not_shown(waiting, listed, until=list_days[bisect_left(list_days, move.day) - 1])
            due = [one for one in waiting if after(one.day, -1) <= move.day <= one.day + _DUE_FOR]
            # Where the list was early and goes back on the eve, it only takes back its own move.
            due = [decision for decision in due if decision.value != listed or decision.day <= move.day]
            if confirmed := [decision for decision in due if decision.value == move.value]:
                waiting = [decision for decision in waiting if decision.day > confirmed[0].day]
            elif not any(_is_contradicted(decision, listed, move) for decision in due):
                yield move
            listed = move.value


def _is_contradicted(decision, listed, move):
    """The old value still holds on the eve. A list with an adjusted size is awaited for three days only."""
    if move.day < decision.day and move.value == decision.struck:
        return False
    is_adjusted = listed is not None and listed.endswith(exchange.ADJUSTED)
    return not is_adjusted or move.day < after(decision.day, 3)


def _not_shown(decisions, listed, until):
    """The decisions that the list has yet to show, if it has had that value up to a day."""
    shown = [decision.day for decision in decisions if decision.value == listed and decision.day <= until]
    return [decision for decision in decisions if decision.day > max(shown, default=date.min)]


class Oracle:
    def __init__(self):
        self._fields = defaultdict(lambda: defaultdict(_Field))
        """By product and field."""
        self._order = count()
        self._notices = {}
        self._list_days = []
        """Those on which a list has counted."""
        self._counted = []
        """The different lists that have counted, the last one last."""
        self._held_back = []
        """The files seen before that have come since the last one that counted."""
        self._last_rows = {}
        """Of each product that is in the list, or has not left it for sure."""
        self._missing_since = {}

    def learn(self, paper):
        match paper:
            case exchange.Edition(day) if day == START:
                self._take_baseline(paper)
            case exchange.Amendment():
                self._decide(paper)
            case exchange.Acceptance(postponement):
                self._postpone(postponement)
            case exchange.Withdrawal(amendment):
                self._take_back(amendment.circular)
            case exchange.Notice():
                self._notices[paper.number] = paper
            case exchange.ListFile():
                if not self._counts(paper) or not self._compare(paper):
                    return
        for field in self._all_fields():
            for move in field.unexplained_moves(self._list_days):
                if move.told is None:
                    move.told = next(self._order)

    def records(self, day):
        """By listed product and field, the value, and the first day of its unbroken run."""
        records = {}
        for product, fields in self._fields.items():
            terms = {name: _run(field.changes(), day) for name, field in fields.items()}
            if terms[LISTED][0]:
                records[product] = {name: term for name, term in terms.items() if term[0]}
        return records

    def pending(self, day):
        """Each change that is announced and does not hold yet, as its product, field, new value and date."""
        pending = set()
        for product in self.records(day):
            for name, field in self._fields[product].items():
                coming = [decision for decision in field.decisions if decision.day > day]
                pending |= {(product, name, decision.value, decision.day) for decision in coming}
            for notice in self._notices.values():
                if notice.product == product and not notice.is_called_off:
                    pending |= self._not_yet_held(notice)
        return pending

    def noticed(self, product, field):
        """The value that a notice has last given a field, if the list has yet to show it."""
        for notice in reversed(self._notices.values()):
            said = notice.announces | (
                {"contract_size": notice.adjusted_size} if notice.adjusted_size else {}
            )
            if notice.product == product and field in said and not notice.is_called_off:
                has_moved = any(move.day >= notice.day for move in self._fields[product][field].moves)
                return None if has_moved else said[field][1]
        return None

    @property
    def products(self):
        return list(self._fields)

    def first_value(self, product, name):
        """What nobody is told: a value of the first day, or the list's first of a new product."""
        field = self._fields[product][name]
        first = field.printed or field.first_listed
        if name == ID and not field.printed and field.decisions:
            first = field.decisions[0]  # It heads the line about the introduction.
        return first and first.value

    def days_of_change(self):
        fields = self._all_fields()
        return {change.day for field in fields for change in (*field.decisions, *field.moves)}

    def _not_yet_held(self, notice):
        for_each = self._fields[notice.product]
        return {
            (notice.product, field, new, notice.day)
            for field, (_, new) in notice.announces.items()
            if not any(
                change.value == new and change.day >= notice.day for change in for_each[field].changes()
            )
        }

    def _take_baseline(self, edition):
        for product, values in edition.rule_book.items():
            for field, value in values.items():
                self._fields[product][field].printed = _Change(edition.day, value)

    def _postpone(self, postponement):
        for field in self._all_fields():
            for decision in field.decisions:
                if decision.circular == postponement.amendment.circular:
                    decision.day, decision.told = postponement.day, next(self._order)

    def _decide(self, amendment):
        earlier = self._take_back(amendment.circular)
        for edit in amendment.edits:
            for name, value in edit.changes.items():
                field = self._fields[edit.product][name]
                same = earlier.get((field, value))
                field.decisions.append(
                    same
                    or _Change(
                        amendment.day, value, next(self._order), amendment.circular, edit.before.get(name)
                    )
                )

    def _take_back(self, circular):
        """Gives the decisions of that circular, by field and value."""
        taken = {}
        for field in self._all_fields():
            taken |= {(field, one.value): one for one in field.decisions if one.circular == circular}
            field.decisions = [decision for decision in field.decisions if decision.circular != circular]
        return taken

    def _counts(self, file):
        if file.cut_to:
            return False
        if file.rows in self._counted and file.rows != self._counted[-1]:
            self._held_back.append(file)
            first_came = next(held.day for held in self._held_back if held.rows == file.rows)
            if file.day < after(first_came, 1):
                return False
        self._held_back = []
        self._list_days.append(file.day)
        if [file.rows] != self._counted[-1:]:
            self._counted.append(file.rows)
        return True

    def _compare(self, file):
        """Notes the moves of a list. Gives whether there are any."""
        moves = []
        for product in self._last_rows.keys() - file.rows.keys():
            since = self._missing_since.setdefault(product, file.day)
            if file.day >= after(since, 1):
                moves.append((product, LISTED, _Change(since, None)))
                del self._last_rows[product]
        for product, row in file.rows.items():
            self._missing_since.pop(product, None)
            if row != self._last_rows.get(product):
                moves += self._moves_to(product, row, file.day)
                self._last_rows[product] = row
        for product, name, move in moves:
            self._fields[product][name].moves.append(move)
        return bool(moves)

    def _moves_to(self, product, row, day):
        for name, value in row.items():
            field = self._fields[product][name]
            last = field.moves[-1] if field.moves else field.first_listed
            if last is None and (name != LISTED or day == START):
                field.first_listed = _Change(day, value)
            elif last is None or last.value != value:
                yield product, name, _Change(day, value)

    def _all_fields(self):
        return [field for fields in self._fields.values() for field in fields.values()]


def _run(changes, day):
    value = since = None
    for change in changes:
        if change.day <= day and change.value != value:
            value, since = change.value, change.day
    return value, since
