"""Gives documents and lists to a database, and asks for records."""

from datetime import date

from notifier.store import records
from tests.support.desk import Desk
from tests.support.lists import give, listed


def jan(day):
    """Of 2025. The 6th, 13th, 20th and 27th are Mondays."""
    return date(2025, 1, day)


def in_list(product_id, **cells):
    """A row of the list that agrees with the usual row of Annex A."""
    return listed(
        product_id, **{"name": f"{product_id} AG", "tick_size": "0.01", "min_block_enlight": "25"} | cells
    )


class Office(Desk):
    def list(self, *rows, on):
        return give(self.context, *rows, on=on)

    def find(self, wanted, on):
        with self.context.database.read() as session:
            return records.find(session, wanted, on)

    def record(self, wanted, on):
        [record] = self.find(wanted, on)
        return record

    def all(self, on, product_ids=None):
        with self.context.database.read() as session:
            return records.records(session, on, product_ids)

    def term(self, wanted, on, field="min_block_tes"):
        term = self.record(wanted, on).terms[field]
        return term.value, term.since, term.state

    def pending(self, wanted, on):
        changes = self.record(wanted, on).pending
        return [(one.field, one.old, one.new, one.effective_date, one.state) for one in changes]
