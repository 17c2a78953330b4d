"""A year at a simulated Eurex: what is published on each day, and what its systems hold.

It is made of stories, such as "an amendment is corrected, and the list shows it late". Many run at once,
also on one product, but only one at a time on a field.
"""

import random
from collections import Counter, defaultdict
from dataclasses import replace

from tests.ledger.daily.exchange import (
    ADJUSTED,
    BOND,
    END,
    ID,
    INDEX,
    LIST_ONLY,
    LISTED,
    ONLY_LISTED,
    START,
    STOCK,
    TERMS,
    Acceptance,
    Amendment,
    Edit,
    Edition,
    Notice,
    Postponement,
    Product,
    Withdrawal,
    after,
)
from tests.ledger.daily.names import Names

_PRODUCTS = {STOCK: 8, INDEX: 2, BOND: 2, ONLY_LISTED: 2}
_REST = 7
"""Trading days from one story to the next on its fields. By then a good list has come."""
_SEASONS, _DAYS_OF_A_SEASON = (35, 95, 170), 8
"""Stories begin in three seasons, so that they get in each other's way. The first runs over Easter."""
_BOOK, _ALL = "rule book", "all"


class World:
    def __init__(self, seed, stories):
        self.chance = random.Random(seed)
        self.post = defaultdict(list)
        """By day, what reaches the service, apart from the list."""
        self.system_changes = defaultdict(list)
        """By day, the changes in Eurex's systems: each a product, with its new values."""
        self.tally = Counter()
        self._new = Names(self.chance)
        self._busy_until, self._free_ids = {}, []
        self._book, self._systems = {}, {}
        """By product, its values once the stories so far are over."""
        for kind, number in _PRODUCTS.items():
            for place in range(number):
                product = self._new_product(kind, is_british=kind == STOCK and place == 0)
                self._set_in_systems(START, product, self._systems[product])
        self._publish_edition(START)
        tales = {
            self._amend_terms: 10,
            self._amend_twice: 1,
            self._move_in_the_list: 4,
            self._introduce: 2,
            self._delist: 1,
            self._change_id: 1.5,
            self._swap_ids: 0.4,
            self._leave_a_gap: 2,
            self._act_on_a_share: 3,
        }
        starts = [season + offset for season in _SEASONS for offset in range(_DAYS_OF_A_SEASON)]
        for offset in sorted(self.chance.choices(starts, k=stories)):
            [tell] = self.chance.choices(list(tales), list(tales.values()))
            tell(after(START, offset))
        self._publish_edition(END)

    def products_by_word(self):
        """Each product under the word of its names, in capitals, and under each ID that it had last."""
        changes = (change for _, of_a_day in sorted(self.system_changes.items()) for change in of_a_day)
        by_id = {values[ID]: product for product, values in changes if ID in values}
        return by_id | {product.word.upper(): product for product in self._systems}

    def _amend_terms(self, today):
        edits = []
        for product in self._idle(today, (STOCK, INDEX, BOND), _BOOK)[: self.chance.choice([1, 1, 2, 3])]:
            fields = self._idle_terms(today, product)[: self.chance.choice([1, 1, 2])]
            if changes := {field: self._amended_value(product, field) for field in fields}:
                edits.append(Edit(product, self._book[product], changes))
        if edits:
            self._amend(today, edits)

    def _amend_twice(self, today):
        """The second amendment comes while the first is pending, and may undo it."""
        for product in self._idle(today, (STOCK, INDEX, BOND), _BOOK)[:1]:
            for field in self._idle_terms(today, product)[:1]:
                first = self._book[product][field]
                if first != self._systems[product][field]:
                    return
                day, second = after(today, 5), self._other_value(product, field)
                last = self.chance.choice([first, self._other_value(product, field, second)])
                for wait, value in enumerate((second, last)):
                    edit = Edit(product, self._book[product], {field: value})
                    self._publish(after(today, wait), Amendment(self._new.circular(), day, [edit]))
                    self._book[product] = edit.before | edit.changes
                    self._set_in_systems(after(day, self.chance.choice([-1, 0, 0, 1])), product, edit.changes)
                    day = after(day, self.chance.randint(3, 6))
                self._keep_busy(product, (_BOOK, field), day)
                self.tally["amended twice"] += 1

    def _move_in_the_list(self, today):
        for product in self._idle(today, tuple(TERMS))[:1]:
            fields = [field for field in LIST_ONLY if self._is_idle(today, product, field)]
            for field in self._shuffled([*fields, *self._idle_terms(today, product)])[:1]:
                old, day = self._systems[product][field], today
                self._set_in_systems(day, product, {field: self._other_value(product, field)})
                if self.chance.random() < 0.3:
                    day = after(day, self.chance.randint(1, 8))
                    self._set_in_systems(day, product, {field: old})
                self._keep_busy(product, (field,), day)
                self.tally["list-only move"] += 1

    def _introduce(self, today):
        product = self._new_product(self.chance.choice([STOCK, STOCK, ONLY_LISTED]))
        if self._free_ids and self._free_ids[0][0] < today and product.kind == STOCK:
            self._book[product][ID] = self._systems[product][ID] = self._free_ids.pop(0)[1]
            self.tally["ID used again"] += 1
        row = self._systems[product]
        if product.kind == ONLY_LISTED:
            self._set_in_systems(today, product, row)
            self._keep_busy(product, (_ALL,), today)
            return
        edit = Edit(product, {}, self._book.pop(product))
        self._systems[product] = row | {LISTED: None}
        self._amend(today, [edit])

    def _delist(self, today):
        for product in self._idle(today, (STOCK, ONLY_LISTED), _ALL)[:1]:
            if product.kind == STOCK:
                self._amend(today, [Edit(product, self._book[product], {LISTED: None})])
                self._free_id(self._book[product][ID], product)
            else:
                self._set_in_systems(today, product, {LISTED: None})

    def _change_id(self, today):
        for product in self._idle(today, (STOCK, STOCK, ONLY_LISTED), _ALL)[:1]:
            if product.kind == STOCK:
                book = self._book[product]
                self._amend(today, [Edit(product, book, {ID: self._new.product_id()})])
                self._free_id(book[ID], product)
            else:
                self._set_in_systems(today, product, {ID: self._new.product_id()})
                self._keep_busy(product, (_ALL,), today)

    def _free_id(self, product_id, product):
        """Unless the product keeps it after all, a new one may get it once the story is over."""
        book = self._book[product]
        if book[ID] != product_id or not book[LISTED]:
            self._free_ids.append((self._busy_until[product][_ALL], product_id))

    def _swap_ids(self, today):
        if len(pair := self._idle(today, (STOCK,), _ALL)[:2]) == 2:
            edits = [
                Edit(product, self._book[product], {ID: self._book[other][ID]})
                for product, other in (pair, pair[::-1])
            ]
            self._amend(today, edits)
            self.tally["swap of IDs"] += 1

    def _leave_a_gap(self, today):
        """The list lacks a product for a day or for some, by mistake."""
        for product in self._idle(today, tuple(TERMS), _ALL)[:1]:
            back = after(today, self.chance.choice([1, 1, 2, 5]))
            self._set_in_systems(today, product, {LISTED: None})
            self._set_in_systems(back, product, {LISTED: "yes"})
            self._keep_busy(product, (_ALL,), back)
            self.tally["gap in the list"] += 1

    def _act_on_a_share(self, today):
        """A corporate action. The systems change on its day, and the annex follows weeks later."""
        for product in self._idle(today, (STOCK,), _ALL)[:1]:
            row, day = self._systems[product], after(today, self.chance.randint(3, 12))
            notice = Notice(str(self._new.number()), product, row[ID], day)
            result = self._result_of(notice)
            self._publish(today, notice)
            if self.chance.random() < 0.15:
                self._publish(after(today, 1), result)
                self._publish(after(day, -1), replace(result, is_called_off=True))
                self._keep_busy(product, (_ALL,), day)
                return
            self._publish(after(day, -1), result)
            changes = {field: new for field, (_, new) in result.announces.items()}
            if result.adjusted_size:
                changes["contract_size"] = result.adjusted_size[1]
            self._set_in_systems(day, product, changes)
            self._keep_busy(product, (_BOOK, *changes), day)
            self._let_the_annex_follow(result)
            self.tally["corporate action"] += 1

    def _let_the_annex_follow(self, notice):
        """Until it has a new ID, another amendment may print the product under the old one."""
        product, published = notice.product, after(notice.day, self.chance.randint(_REST, 15))
        if ID in notice.announces and self.chance.random() < 0.7:
            field = self.chance.choice(self._idle_terms(notice.day, product))
            changes = {field: self._other_value(product, field)}
            self._amend(after(notice.day, -3), [Edit(product, self._book[product], changes)])
            published = self._busy_until[product][_BOOK]
            self.tally["amendment under a former ID"] += 1
        book = self._book[product]
        changes = {field: new for field, (_, new) in notice.announces.items() if book.get(field, new) != new}
        if changes:
            day = after(published, 3)
            self._publish(published, Amendment(self._new.circular(), day, [Edit(product, book, changes)]))
            self._book[product] = book | changes
            self._keep_busy(product, (_BOOK, *changes), day)

    def _result_of(self, notice):
        product, row = notice.product, self._systems[notice.product]
        field = self.chance.choice(["underlying_isin", ID, "contract_size", "adjusted size"])
        if field == "adjusted size":
            size = row["contract_size"]
            return replace(notice, adjusted_size=(size, f"{int(float(size) * 1.05)}{ADJUSTED}"))
        makers = {"underlying_isin": self._new.isin, ID: self._new.product_id}
        new = makers[field]() if field in makers else self._other_value(product, field)
        return replace(notice, announces={field: (row[field], new)})

    def _amend(self, today, edits):
        """Publishes an amendment with whatever becomes of it, and lets the systems follow."""
        chance = self.chance
        is_of_terms = all(edit.changes.keys() <= TERMS[edit.product.kind].keys() for edit in edits)
        fates = {
            "stands": 5,
            "arrives late": 1.5,
            "postponed": 2,
            "withdrawn": 2,
            "corrected": 2 * (is_of_terms and not any(map(self._is_a_clause_behind, edits))),
        }
        if is_a_swap := len(edits) == 2 and ID in edits[0].changes:
            del fates["arrives late"]  # A mirror cannot follow a swap that is told twice, for different days.
        [fate] = chance.choices(list(fates), list(fates.values()))
        amendment = Amendment(self._new.circular(), after(today, chance.randint(5, 15)), edits)
        day, afterwards = amendment.day, after(amendment.day, chance.randint(-4, 4))
        if fate == "corrected":
            misprint = replace(amendment, edits=[self._misprinted(edit) for edit in edits])
            self._publish(today, misprint)
            self._publish(afterwards, replace(amendment, corrects=misprint))
        else:
            self._publish(after(day, chance.randint(0, 4)) if fate == "arrives late" else today, amendment)
        if fate == "withdrawn":
            self._publish(afterwards, Withdrawal(amendment))
        if fate == "postponed":
            day = after(day, chance.randint(8, 12))
            postponement = Postponement(self._new.circular(), amendment, day, chance.random() < 0.5)
            self._publish(afterwards, postponement)
            self._publish(after(afterwards, chance.randint(0, 3)), Acceptance(postponement))

        last = max(after(amendment.day, 7), day)
        if fate == "withdrawn":
            if is_of_terms and chance.random() < 0.4:
                last = self._follow(edits, day, "on time")
        else:
            for edit in edits:
                self._book[edit.product] = edit.before | edit.changes
            ways = {"on time": 5, "late": 2} | ({} if is_a_swap else {"on the eve": 2, "early": 1.5})
            if is_of_terms:
                ways |= {"early and back": 1, "wrongly at first": 1, "never": 0.3}
            if fate == "arrives late" and any(_gives_a_value_per_point(edit) for edit in edits):
                del ways["wrongly at first"]  # The list's move has been told under another name by then.
            [way] = chance.choices(list(ways), list(ways.values()))
            last = max(last, self._follow(edits, day, way))
        for edit in edits:
            fields = (_BOOK, *edit.changes) if is_of_terms else (_ALL,)
            self._keep_busy(edit.product, fields, max(last, after(amendment.day, 7)))
        self.tally[fate] += 1
        self.tally["amended clause"] += any(edit.product.kind != STOCK for edit in edits)

    def _follow(self, edits, day, way):
        """Lets the systems take over what holds from that day. Gives the day by which they have."""
        self.tally[f"list {way}"] += 1
        shifts = {"on the eve": -1, "early": self.chance.randint(-4, -2), "late": self.chance.randint(1, 8)}
        shown = after(day, (shifts | {"wrongly at first": 2}).get(way, 0))
        for edit in edits:
            product, row = edit.product, self._systems[edit.product]
            changes = edit.changes if edit.before else row | {LISTED: "yes"}
            if way == "never":
                self._keep_busy(product, changes, END)
                continue
            if way == "early and back":
                self._set_in_systems(after(day, -5), product, changes)
                self._set_in_systems(after(day, -3), product, {field: row[field] for field in changes})
            if way == "wrongly at first":
                wrong = {field: self._other_value(product, field, new) for field, new in changes.items()}
                moving = {field: value for field, value in wrong.items() if row[field] == edit.before[field]}
                self._set_in_systems(day, product, moving)
            self._set_in_systems(shown, product, changes)
        return shown

    def _is_a_clause_behind(self, edit):
        """Then nothing would bear a misprint out, and it would only be proposed."""
        held = self._systems[edit.product]
        return edit.product.kind != STOCK and any(edit.before[field] != held[field] for field in edit.changes)

    def _misprinted(self, edit):
        field, new = self.chance.choice(list(edit.changes.items()))
        return replace(edit, changes=edit.changes | {field: self._other_value(edit.product, field, new)})

    def _amended_value(self, product, field):
        """Where the systems have moved on, the rule book may catch up. A clause always does."""
        printed, held = self._book[product][field], self._systems[product][field]
        can_catch_up = held != printed and held in TERMS[product.kind][field]
        if can_catch_up and (product.kind != STOCK or self.chance.random() < 0.5):
            return held
        return self._other_value(product, field)

    def _other_value(self, product, field, *others):
        taken = (self._book.get(product, {}).get(field), self._systems[product][field], *others)
        values = (TERMS[product.kind] | LIST_ONLY)[field]
        return self.chance.choice([value for value in values if value not in taken])

    def _new_product(self, kind, is_british=False):
        word = f"{self._new.word().title()}on"
        product = Product(word, kind, self._new.isin())
        terms = {field: self.chance.choice(values) for field, values in TERMS[kind].items()}
        product_id = self._new.product_id() if kind in (STOCK, ONLY_LISTED) else f"F{self._new.word()}"
        terms = {ID: product_id, LISTED: "yes", **terms}
        if kind != ONLY_LISTED:
            self._book[product] = terms | ({"name": f"{word} AG"} if kind == STOCK else {})
        own = {field: self.chance.choice(values) for field, values in LIST_ONLY.items()}
        own |= {"name": f"FUT ON {word.upper()}", "underlying_isin": self._new.isin()}
        self._systems[product] = terms | own
        if is_british:  # A lasting difference: the annex has pence, and the list pounds.
            self._book[product]["currency"], self._systems[product]["currency"] = "GBX", "GBP"
            self._keep_busy(product, ("currency",), END)
        return product

    def _publish(self, day, paper):
        self.post[day].append(paper)

    def _publish_edition(self, day):
        self._publish(
            day, Edition(day, {p: dict(values) for p, values in self._book.items() if values[LISTED]})
        )

    def _set_in_systems(self, day, product, changes):
        self.system_changes[day].append((product, changes))
        self._systems[product] = self._systems[product] | changes

    def _idle(self, today, kinds, *fields):
        """In any order, the listed products of these kinds on whose fields no story runs."""
        listed = [product for product, row in self._systems.items() if product.kind in kinds and row[LISTED]]
        return self._shuffled(
            [product for product in listed if all(self._is_idle(today, product, f) for f in (None, *fields))]
        )

    def _idle_terms(self, today, product):
        return self._shuffled(
            [field for field in TERMS[product.kind] if self._is_idle(today, product, field)]
        )

    def _is_idle(self, today, product, field):
        stories = self._busy_until.get(product, {})
        in_the_way = stories if field == _ALL else (_ALL, field)
        return all(stories.get(other, START) < today for other in in_the_way)

    def _keep_busy(self, product, fields, until):
        stories = self._busy_until.setdefault(product, {})
        for field in fields:
            stories[field] = max(stories.get(field, START), after(until, _REST))

    def _shuffled(self, things):
        return self.chance.sample(things, len(things))


def _gives_a_value_per_point(edit):
    return edit.product.kind == INDEX and "contract_size" in edit.changes
