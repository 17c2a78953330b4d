"""After an upgrade, `reread` fills `contract_terms` with what clauses have told.

Version 0.2 made the databases. Each has a webhook, and a list with ticks of 0.5 for FDAX and 1 for FSMI.

- `figures`: two clauses were told as "FDAX 0.5 → 1" and "FSMI 0.25 → 2", for 11 January 2027.
- `repeats`: "FDAX 0.5 → 1" and "FSMI 1 → 2" each came for 11 January, and again for 1 February. The first
  postponement was accepted, and the second is open.
"""

import lzma
from pathlib import Path

import pytest
from sqlmodel import col, select

from notifier.delivery import reminders, subscriptions
from notifier.settings import Settings
from notifier.startup import opened
from notifier.store.models.delivery import Delivery
from notifier.store.models.specs import EventRecord
from notifier.use_cases import catalogue, reviews
from tests.support.desk import NEXT_YEAR
from tests.support.lists import listed
from tests.terms.support import FEBRUARY, TermsOffice, facts, of_type, plain, wordy


@pytest.fixture
def upgraded(request, tmp_path, clock):
    packed = Path(__file__).parent / f"{getattr(request, 'param', 'figures')}_in_0010.db.xz"
    path = tmp_path / "upgraded.db"
    path.write_bytes(lzma.decompress(packed.read_bytes()))
    settings = Settings(database_url=f"sqlite:///{path}", delivery={"allowed_networks": "127.0.0.0/8"})
    with opened(settings, clock) as context:
        subscriptions.add(context, "slack", "http://127.0.0.1:9/desk")
        yield TermsOffice(context)


def queued(office, subscription=None):
    """The type of each delivery's first event."""
    query = select(EventRecord.type).join(Delivery).order_by(col(Delivery.id))
    if subscription:
        query = query.where(Delivery.subscription == subscriptions.get(office.context, subscription).id)
    with office.context.database.read() as session:
        return list(session.exec(query))


def test_reading_again_fills_the_table_and_alerts_nobody(upgraded):
    before, clauses = queued(upgraded), catalogue.upcoming(upgraded.context)
    change, review = upgraded.reread()
    assert (facts([change]), upgraded.tick()) == (["FDAX tick_size 0.5>1"], "1")
    assert [change.data.told_by, review.data.told_by] == [[clause.id] for clause in clauses]
    assert upgraded.proposed() == ["FSMI tick_size 0.25>2"]
    assert (upgraded.reread(), queued(upgraded)) == ([], before)


@pytest.mark.parametrize("upgraded", ["repeats"], indirect=True)
def test_a_postponement_of_a_clause_holds_for_its_figure_and_alerts_nobody_again(upgraded):
    before = queued(upgraded)
    upgraded.reread()
    assert (upgraded.tick(NEXT_YEAR), upgraded.tick(FEBRUARY), queued(upgraded)) == ("0.5", "1", before)
    reviews.resolve(upgraded.context, upgraded.open_reviews()[0].id, {}, accept=True)
    assert upgraded.open_reviews() == []
    assert [upgraded.tick(day, "FSMI") for day in (NEXT_YEAR, FEBRUARY)] == ["1", "2"]


def test_the_day_brings_one_reminder_and_the_list_only_confirms(upgraded):
    upgraded.reread()
    upgraded.context.clock.advance(days=22)
    [reminder] = reminders.log_due(upgraded.context)
    assert reminder.data.counts == {"clause.changed": 2}
    rows = [
        listed(product, name=f"FUT ON {product[1:]}", product_type="INDEX FUTURES", tick_size="1")
        for product in ("FDAX", "FSMI")
    ]
    assert [event.type for event in upgraded.list(*rows, on=NEXT_YEAR)] == ["amendment.confirmed"]


def test_a_correction_alerts_only_of_what_no_clause_has_told(upgraded):
    sha256 = catalogue.upcoming(upgraded.context)[0].data.source.document
    events = upgraded.edit(plain(), wordy("1", "2", "FSMI"), replaces=sha256)
    is_told = {
        event.data.product_id: bool(event.data.told_by) for event in of_type(events, "product.changed")
    }
    assert is_told == {"FDAX": True, "FSMI": False}


def test_its_webhook_gets_only_the_clause_until_it_is_edited(upgraded):
    before = len(queued(upgraded, "risk"))
    upgraded.edit(plain(product="FESX"), wordy(product="FTDX"))
    assert queued(upgraded, "risk")[before:] == ["clause.changed", "clause.changed", "amendment.published"]
    subscriptions.edit(upgraded.context, "risk", all_types=True)
    upgraded.edit(plain(product="FXXP"))
    assert queued(upgraded, "risk")[-3:] == ["product.changed", "clause.changed", "amendment.published"]
