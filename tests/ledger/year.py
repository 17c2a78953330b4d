"""Plays a simulated year to the service, and holds its specs, its events and a mirror against the truth.

`python -m tests.ledger.year FIRST_SEED YEARS` plays many. Those with an odd seed are troubled.
"""

import hashlib
import random
import sys
from collections import Counter
from datetime import UTC, datetime, time

from sqlmodel import select

from notifier.ingest import ingest, reread, withdraw
from notifier.settings import Settings
from notifier.specs.origin import Origin
from notifier.startup import opened
from notifier.store import records
from notifier.store.models.specs import QuestionRecord
from notifier.use_cases import catalogue, reviews
from tests.ledger.many import play_many
from tests.ledger.press import MISREAD_SIZE, publications, with_misreadings, wording
from tests.ledger.released_mirror import specs_on
from tests.ledger.world import START, World, days
from tests.support.manual import documented


class Office:
    """The service, a person who answers reviews, and a program that keeps a mirror."""

    def __init__(self, url):
        self.today = START
        self._opened = opened(Settings(database_url=url), lambda: datetime.combine(self.today, time(9), UTC))
        self.events, self._archive = [], {}
        self.export = self.exported_records = None

    def __enter__(self):
        self.context = self._opened.__enter__()
        return self

    def __exit__(self, *failure):
        self._opened.__exit__(*failure)

    def receive(self, one):
        if one.document is None:
            return self._hear(withdraw(self.context, _sha256(one.after)))
        self._archive[one.name.encode()] = one.document
        origin = Origin(one.name, circular=one.circular, replaces=one.after and _sha256(one.after))
        self._hear(ingest(self.context, one.name.encode(), origin, one.document).events)
        if one.name == "baseline":
            self.export = [spec.to_json() for spec in catalogue.specs(self.context, as_of=START)]
            self.exported_records = [record.to_json() for record in self._records(START)]
        return None

    def accept_postponements(self, true):
        """As a person would, only the true ones: a change that is undone and made again can look like one."""
        while found := [
            item.event for item in reviews.list_reviews(self.context) if self._is_among(item.event, true)
        ]:
            self._hear(reviews.resolve(self.context, found[0].id, {}, accept=True))

    def _is_among(self, review, true):
        with self.context.database.read() as session:
            asked = session.exec(select(QuestionRecord).where(QuestionRecord.event == review.id)).all()
        return bool(asked) and all((review.data.source.name, one.earlier) in true for one in asked)

    def answer_doubts(self, received):
        """Gives the true row for each misread edit that a review asks about. Returns how many there were."""
        misread_cells = {one.name: one.misread for one in received}
        answers = 0
        for item in reviews.list_reviews(self.context):
            data = item.event.data
            true_cells = misread_cells.get(data.source.name, {}).get(data.product_id)
            if true_cells and reviews.get_review(self.context, item.event.id).status == "open":
                self._hear(reviews.resolve(self.context, item.event.id, true_cells))
                answers += 1
        return answers

    def clause_edits(self):
        """The day and the two wordings of each that was told and not retracted."""
        retracted = {event["data"].get("retracts") for event in self.events}
        standing = [event for event in self.events if event["id"] not in retracted]
        told = [event["data"] for event in standing if event["type"] == "clause.changed"]
        return sorted((data["effective_date"], data["before"], data["after"]) for data in told)

    def read_again(self, chance):
        standing = [hashlib.sha256(name).hexdigest() for name in self._archive]
        some = chance.sample(standing, min(2, len(standing)))
        for result in reread(self.context, some, read=lambda data, _: self._archive[data]):
            assert (result.events, result.specs_changed) == ([], False), f"reading {result.name} again"

    def specs(self, day):
        return {spec.product_id: spec.values for spec in catalogue.specs(self.context, as_of=day)}

    def mirror(self, day):
        mirrored = specs_on(str(day), str(START), self.export, self.events)
        return {product_id: values for (_, product_id), values in mirrored.items()}

    def recorded_terms(self, day):
        return {record.product_id: record.values for record in self._records(day) if record.listed}

    def mirrored_terms(self, day):
        rows = documented("docs/record.md", "products_on")(str(day), self.exported_records, self.events)
        return {
            product_id: {name: value for name, value in row.items() if name not in ("product_id", "listed")}
            for product_id, row in rows.items()
        }

    def _records(self, day):
        with self.context.database.read() as session:
            return records.records(session, day)

    def _hear(self, events):
        self.events += [event.to_json() for event in events]


def play(seed, urls, amendments=None, troubled=False):
    """Plays one year to two databases, and returns a count of what happened.

    The first gets the documents as they do come, some of them late, and the second in any order.
    A `troubled` year also has edits of clauses and misread rows, and the second gets its baseline late.
    """
    chance = random.Random(seed)
    amendments = amendments or (24 if seed % 20 == 0 else chance.randint(4, 10))
    world = World(seed, amendments, clauses=troubled)
    baseline, *rest = publications(world, editions=amendments * 2 // 3)
    if troubled:
        rest = with_misreadings(world, rest)
    dates = sorted({one.document.effective_date for one in (baseline, *rest) if one.document})
    delays = (lambda: chance.choice([0, 0, 0, chance.randint(1, 90)]), lambda: chance.randint(0, 2000))
    postponed = {
        (f"{number} postponed", one.first_day) for number, one in enumerate(world.amendments) if one.first_day
    }
    tally = Counter(one.fate for one in world.amendments)
    tally["clause edits"] = len(world.clause_edits())
    for url, delay, baseline_is_late in zip(urls, delays, (False, troubled), strict=True):
        arrivals = _arrivals(rest, delay)
        with Office(url) as office:
            if baseline_is_late:
                arrivals = _after_all_amendments(baseline, arrivals)
            else:
                office.receive(baseline)
            for office.today, publication in arrivals:
                office.receive(publication)
                if chance.random() < 0.3:
                    office.accept_postponements(postponed)
                if troubled and chance.random() < 0.5:
                    tally["answers"] += office.answer_doubts(rest)
                if chance.random() < 0.05:
                    office.read_again(chance)
                day = chance.choice(dates)
                if office.export is not None:
                    _assert_sound(office, day, f"on {day}, after {publication.name}")
            office.accept_postponements(postponed)
            _assert_the_truth(office, world, dates)
            tally.update(event["type"] for event in office.events)
            tally.update(documents=len(rest) + 1, open_reviews=reviews.count_open(office.context))
    return tally


def _assert_sound(office, day, when):
    """What holds at any time, whichever documents are still to come."""
    specs = office.specs(day)
    assert specs == office.mirror(day), f"the mirror {when}"
    sizes = {values.get("contract_size") for values in specs.values()}
    assert MISREAD_SIZE not in sizes, f"a misread size {when}"


def _assert_the_truth(office, world, dates):
    # Specs only change on the day of some document, so these stand for every day.
    for day in dates:
        specs = office.specs(day)
        assert specs == world.specs(day), f"the truth on {day}"
        assert specs == office.mirror(day), f"the released mirror on {day}"
        assert specs == office.recorded_terms(day), f"the records on {day}"
        assert specs == office.mirrored_terms(day), f"the mirror on {day}"
    true_edits = [
        (str(day), wording(edit.section, edit.old), wording(edit.section, edit.new))
        for day, edit in world.clause_edits()
    ]
    assert office.clause_edits() == sorted(true_edits), "the edits of clauses"


def _arrivals(printed, delay):
    """Each publication after its day of arrival, in that order."""
    day = {}
    for one in printed:
        day[one] = max(one.published + days(delay()), day.get(one.after or one.follows, START - days(99)))
    return sorted(((when, one) for one, when in day.items()), key=lambda pair: pair[0])


def _after_all_amendments(baseline, arrivals):
    """The arrivals with the baseline after all amendments.

    The other editions wait for it. One that came first would be the baseline, and be taken as printed.
    """
    editions = [one for _, one in arrivals if one.document and one.document.kind == "consolidated"]
    others = [(day, one) for day, one in arrivals if one not in editions]
    last_day = arrivals[-1][0]
    return [*others, *((last_day, edition) for edition in (baseline, *editions))]


def _sha256(one):
    return hashlib.sha256(one.name.encode()).hexdigest()


def _play_in(seed, folder):
    return play(seed, [f"sqlite:///{folder}/{name}.db" for name in "ab"], troubled=seed % 2 == 1)


if __name__ == "__main__":
    sys.exit(play_many(_play_in, *map(int, sys.argv[1:])))
