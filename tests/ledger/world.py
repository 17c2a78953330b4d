"""A simulated Eurex. It knows what is true on each day, and shares no code with the ledger."""

import random
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import count, product
from string import ascii_uppercase

TABLE = "stock_futures"
START = date(2027, 1, 4)
CHOICES = {
    "contract_size": ["10", "100", "500", "1000"],
    "min_block_tes": ["25", "50", "75", "100", "250"],
    "currency": ["EUR", "CHF", "USD"],
}
FIRST_FIGURES = {"1.3.5": 100, "2.4.5": 200, "3.2.1": 300}
"""By section of the main text, the figure in its one clause."""


def days(number):
    return timedelta(days=number)


@dataclass
class Act:
    """What an amendment does to one product. `new` is None for a removal, and `old` for an addition."""

    who: int
    old: dict | None
    new: dict | None


@dataclass
class ClauseEdit:
    section: str
    old: int
    new: int


@dataclass
class Amendment:
    day: date
    acts: list[Act]
    fate: str = "stands"
    """stands, corrected (it first had `typo`), postponed (it first had `first_day`) or withdrawn."""
    typo: list[Act] = field(default_factory=list)
    first_day: date | None = None
    clause: ClauseEdit | None = None
    clause_typo: ClauseEdit | None = None


class World:
    """A product is a number. Its ID is just one of its values."""

    def __init__(self, seed, amendments, clauses=False):
        self.chance = random.Random(seed)
        letters = ("".join(three) for three in product(ascii_uppercase, repeat=3))
        self._words = iter(self.chance.sample(list(letters), 400))
        self._numbers = count()
        self._free_ids = []
        self._busy_until = {}
        self.first = {next(self._numbers): self._new_product() for _ in range(16)}
        self.amendments = []
        self.busy_days = 28 + 14 * amendments
        """Fewer amendments come within fewer weeks, so that they still get in each other's way."""
        for offset in sorted(self.chance.choices(range(21, self.busy_days, 7), k=amendments)):
            self._amend(START + days(offset))
        self.first_figures = FIRST_FIGURES if clauses else {}
        if clauses:
            self._edit_clauses()

    def on(self, day, believed=()):
        """The products by number. `believed` are amendments that are taken as they first appeared."""
        state = {who: dict(values) for who, values in self.first.items()}
        for one in self.amendments:
            wrong = any(one is other for other in believed)
            if (one.fate != "withdrawn" or wrong) and ((wrong and one.first_day) or one.day) <= day:
                _apply(state, one.typo if wrong and one.typo else one.acts)
        return state

    def specs(self, day):
        return {row["id"]: {f: v for f, v in row.items() if f != "id"} for row in self.on(day).values()}

    def clause_edits(self):
        """Those that take effect, each with its day."""
        return [(one.day, one.clause) for one in self.amendments if one.clause and one.fate != "withdrawn"]

    def figures(self, day):
        """By section."""
        return self.first_figures | {
            edit.section: edit.new for when, edit in self.clause_edits() if when <= day
        }

    def _edit_clauses(self):
        """Gives most amendments an edit of one clause. Some undo an earlier one."""
        unused, busy_until = count(1010, 10), {}
        for amendment in self.amendments:
            section = self.chance.choice(list(self.first_figures))
            if busy_until.get(section, START) >= (amendment.first_day or amendment.day):
                continue
            busy_until[section] = amendment.day
            old, first = self.figures(amendment.day)[section], self.first_figures[section]
            undoes = old != first and self.chance.random() < 0.3
            amendment.clause = ClauseEdit(section, old, first if undoes else next(unused))
            if amendment.fate == "corrected" and self.chance.random() < 0.5:
                amendment.clause_typo = ClauseEdit(section, old, next(unused))

    def _new_product(self, product_id=None):
        values = {name: self.chance.choice(choices) for name, choices in CHOICES.items()}
        return {"id": product_id or self._new_id(), "name": self._new_name(), **values}

    def _new_id(self):
        return f"{next(self._words)}F"

    def _new_name(self):
        return f"{next(self._words).title()}on AG"

    def _amend(self, day):
        chance = self.chance
        fate = chance.choices(["stands", "corrected", "postponed", "withdrawn"], [6, 1.5, 1.5, 1.5])[0]
        first_day = day - days(chance.choice([7, 14])) if fate == "postponed" else None
        state = self.on(day)
        # Two amendments of one day leave each other's products alone, and so does one that is put off.
        idle = [who for who in state if self._busy_until.get(who, START) < (first_day or day)]
        # Some products are changed again and again, so that the amendments get in each other's way.
        idle.sort(key=lambda who: chance.random() * (1 + who % 4))
        acts = []
        for _ in range(chance.randint(1, 3)):
            acts += (
                self._acts(state, idle, first_day or day, plain=fate == "withdrawn") if len(idle) > 1 else []
            )
        one = Amendment(day, acts, fate, first_day=first_day)
        if fate == "corrected":
            one.typo = [self._mistyped(act) for act in acts]
        if fate != "withdrawn":
            taken = {act.new["id"] for act in acts if act.new}
            self._free_ids += [
                (act.old["id"], day, act.who) for act in acts if act.old and act.old["id"] not in taken
            ]
        self._busy_until |= dict.fromkeys((act.who for act in acts), day)
        self.amendments += [one] * bool(acts)

    def _acts(self, state, idle, day, plain):
        """`plain` keeps to IDs that no product has had."""
        kinds = {"change": 8, "name": 1, "add": 2, "remove": 1.5 * (len(state) > 13), "rename": 1.5}
        kinds |= (
            {}
            if plain
            else {"swap": 0.7, "spin-off": 0.7, "merger": 0.7 * (len(state) > 13), "reuse": 1, "back": 1.5}
        )
        kind = self.chance.choices(list(kinds), list(kinds.values()))[0]
        if kind in ("add", "reuse"):
            free = [pair for pair in self._free_ids if pair[1] < day and kind == "reuse"]
            self._free_ids = [pair for pair in self._free_ids if pair not in free[:1]]
            return [Act(next(self._numbers), None, self._new_product(free[0][0] if free else None))]
        old = state[who := idle.pop(0)]
        if kind == "back" and (own := [pair for pair in self._free_ids if pair[1] < day and pair[2] == who]):
            self._free_ids.remove(own[0])
            return [Act(who, old, old | {"id": own[0][0]})]
        if kind in ("swap", "merger"):
            other = state[second := idle.pop(0)]
            gone = Act(second, other, other | {"id": old["id"]} if kind == "swap" else None)
            return [Act(who, old, old | {"id": other["id"]}), gone]
        new = {
            "change": lambda: old | self._other_values(old),
            "name": lambda: old | {"name": self._new_name()},
            "remove": lambda: None,
        }.get(kind, lambda: old | {"id": self._new_id()})()
        spun_off = (
            [Act(next(self._numbers), None, self._new_product(old["id"]))] if kind == "spin-off" else []
        )
        return [Act(who, old, new), *spun_off]

    def _other_values(self, old):
        names = self.chance.sample(list(CHOICES), self.chance.choice([1, 1, 2]))
        return {name: self.chance.choice([v for v in CHOICES[name] if v != old[name]]) for name in names}

    def _mistyped(self, act):
        return Act(act.who, act.old, act.new and act.new | self._other_values(act.new))


def _apply(state, acts):
    for act in acts:
        if act.new is None:
            state.pop(act.who, None)
        elif act.old is None:
            state[act.who] = dict(act.new)
        elif act.who in state:
            state[act.who] |= {name: value for name, value in act.new.items() if value != act.old[name]}
