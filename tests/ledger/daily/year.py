"""Plays a simulated year day by day, with its product lists, and holds the service against an oracle.

`python -m tests.ledger.daily.year FIRST_SEED YEARS` plays many.
"""

import sys
from collections import Counter

from tests.ledger.daily import checks
from tests.ledger.daily.exchange import END, ID, START, every_day
from tests.ledger.daily.office import Office
from tests.ledger.daily.oracle import Oracle
from tests.ledger.daily.readers import Reader
from tests.ledger.daily.site import list_files
from tests.ledger.daily.world import World
from tests.ledger.many import play_many

_HIGH_SEVERITY = ("contract_size", "tick_size", "currency", ID)
_ONLY_IF_NAMED = "position_limit"
_SHARE_OF_EXPORTS_CHECKED = 0.3


class Year:
    def __init__(self, seed, office, stories=18, share_of_days=0.35):
        """Messages go out, and all is checked, on that share of the days on which something happens."""
        self._share_of_days = share_of_days
        self.world, self.office, self.oracle = World(seed, stories), office, Oracle()
        self.files, self.tally = list_files(self.world)
        self.products = self.world.products_by_word()
        self.readers = list(self._subscribed_readers())
        self.export = None

    def play(self):
        """Gives a count of what happened. Raises `Broken`."""
        for day in every_day():
            self.office.today = day
            is_eventful = self._receive(day) or day in self.oracle.days_of_change()
            if day == END or (is_eventful and self.world.chance.random() < self._share_of_days):
                self._check_today(day)
        # Nothing changes on other days than these, so they stand for all.
        for day in sorted(self.oracle.days_of_change() | self._days_of_events() | {START}):
            self._check_records(self.office.records(day), day)
        return self.tally + self.world.tally + Counter(event["type"] for event in self.office.webhook_events)

    def _receive(self, day):
        """Gives service and oracle the day's papers, and its list among them. Says if anything happened."""
        papers = list(self.world.post.get(day, ()))
        if day in self.files:
            papers.insert(
                len(papers) if day == START else self.world.chance.randint(0, len(papers)), self.files[day]
            )
        events = []
        for paper in papers:
            events += self.office.receive(paper)
            self.oracle.learn(paper)
        if day == START:
            self.export = [record.to_json() for record in self.office.records(day)]
        return bool(events) or day in self.world.post

    def _check_today(self, day):
        self.office.deliver()
        records = self.office.records(day)
        self._check_records(records, day)
        checks.pending_is_the_truth(records, self.oracle, self.products, day)
        if day == END or self.world.chance.random() < _SHARE_OF_EXPORTS_CHECKED:
            checks.check_passes(self.office.check(records, day), records, self.products, day)
        for reader in self.readers:
            checks.last_words_hold(reader, self.oracle, day)

    def _check_records(self, records, day):
        checks.record_is_the_truth(records, self.oracle, self.products, day)
        checks.mirror_is_the_record(records, self.export, self.office.webhook_events, self.products, day)

    def _days_of_events(self):
        days = {event["data"]["effective_date"] for event in self.office.webhook_events}
        return {day for day in every_day() if str(day) in days}

    def _subscribed_readers(self):
        """One of a chat and one of the digest, each with some filter. Few let new products through."""
        chance = self.world.chance
        first_products = [product for product, _ in self.world.system_changes[START]]
        watched = chance.sample(first_products, 8)
        fields = chance.sample(["contract_size", "tick_size", "min_block_tes", _ONLY_IF_NAMED], 2)
        changes = ["product.changed", "product.added", "product.removed", "event.retracted"]
        filters = {
            "of high severity": (
                {"min_severity": "high"},
                lambda product, field: product in first_products and field in _HIGH_SEVERITY,
            ),
            "of two fields": (
                {"fields": [*fields, "contract_value"]},
                lambda product, field: product in first_products and field in fields,
            ),
            "without reminders": ({"types": changes}, lambda _, field: field != _ONLY_IF_NAMED),
            "with a watch list": (
                {"products": [product.isin for product in watched]},
                lambda product, field: product in watched and field != _ONLY_IF_NAMED,
            ),
            "of everything": ({}, lambda _, field: field != _ONLY_IF_NAMED),
        }
        for channel, kind in zip(("slack", "email"), chance.sample(list(filters), 2), strict=True):
            criteria, covers = filters[kind]
            reader = Reader(f"the {channel} reader {kind}", self.products, covers)
            self.office.subscribe(reader, channel, **criteria)
            yield reader


def play(seed, folder):
    with Office(f"sqlite:///{folder}/year.db") as office:
        return Year(seed, office).play()


if __name__ == "__main__":
    sys.exit(play_many(play, *map(int, sys.argv[1:])))
