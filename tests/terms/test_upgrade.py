"""After an upgrade, `reread` fills `contract_terms` with what clauses have told.

Version 0.2 made the databases. Each has a webhook, and a list with ticks of 0.5 for FDAX and 1 for FSMI.

- `figures`: two clauses were told as "FDAX 0.5 → 1" and "FSMI 0.25 → 2", for 11 January 2027.
- `repeats`: "FDAX 0.5 → 1" and "FSMI 1 → 2" each came for 11 January, and again for 1 February. The first
  postponement was accepted, and the second is open.
"""

import lzma
from pathlib import Path

import pytest
from sqlmodel import col, delete, select, update

from notifier.delivery import reminders, subscriptions
from notifier.delivery.sender import deliver_due
from notifier.ingest import withdraw
from notifier.settings import Settings
from notifier.specs.lines import lines
from notifier.specs.releases import Program
from notifier.startup import opened
from notifier.store import events as log
from notifier.store.models.delivery import Delivery, Subscription
from notifier.store.models.specs import EventRecord
from notifier.use_cases import catalogue, reviews
from notifier.use_cases.event_log import reaching_program
from notifier.web.listing import overview, rows
from tests.support.desk import NEXT_YEAR
from tests.support.lists import listed
from tests.support.receivers import WebhookReceiver
from tests.terms.support import FEBRUARY, TermsOffice, facts, index_future, of_type, plain, wordy


@pytest.fixture
def upgraded(request, tmp_path, clock):
    packed = Path(__file__).parent / f"{getattr(request, 'param', 'figures')}_in_0010.db.xz"
    path = tmp_path / "upgraded.db"
    path.write_bytes(lzma.decompress(packed.read_bytes()))
    settings = Settings(database_url=f"sqlite:///{path}", delivery={"allowed_networks": "127.0.0.0/8"})
    with opened(settings, clock) as context:
        subscriptions.add(context, "slack", "http://127.0.0.1:9/desk")
        yield TermsOffice(context)


@pytest.fixture
def hook(upgraded):
    """Delivers, and gives all that the stored webhook has got."""
    with WebhookReceiver() as receiver:
        with upgraded.context.database.write() as session:
            session.exec(delete(Subscription).where(col(Subscription.channel) == "slack"))
            session.exec(update(Subscription).values(target=receiver.url))

        def received():
            deliver_due(upgraded.context)
            return [request.json for request in receiver.accepted]

        yield received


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
    assert queued(upgraded, "risk")[before:] == [
        *["clause.changed"] * 2,
        "review.needed",
        "amendment.published",
    ]
    subscriptions.edit(upgraded.context, "risk", all_types=True)
    upgraded.edit(plain(product="FXXP"))
    assert queued(upgraded, "risk")[-3:] == ["product.changed", "clause.changed", "amendment.published"]


def test_its_webhook_gets_the_lists_review_and_the_answer_in_the_form_that_it_knows(upgraded, hook):
    upgraded.reread()
    upgraded.context.clock.advance(days=22)
    before = len(hook())
    upgraded.list(index_future(tick_size="2"), index_future("FSMI", "1"), on=NEXT_YEAR)
    [review] = [review for review in upgraded.open_reviews() if review.data.disputes]
    reviews.resolve(upgraded.context, review.id, {}, accept=True)
    got = [event for event in hook()[before:] if not event["type"].startswith("amendment.")]
    got = [event for event in got if event["data"]["table"] != "product_list"]
    assert [event["type"] for event in got] == ["review.needed", "event.retracted", "clause.changed"]
    assert {event["data"]["table"] for event in got} == {None}
    assert (got[2]["data"]["figures"][0]["new"], got[2]["data"]["resolves"]) == ("2", review.id)


def test_a_review_that_nobody_got_is_retracted_in_the_log_alone(upgraded):
    _, review = upgraded.reread()
    events = withdraw(upgraded.context, review.data.source.document)
    [retraction] = [event for event in events if event.data.retracts == review.id]
    with upgraded.context.database.read() as session:
        assert (
            session.exec(select(EventRecord.audience).where(EventRecord.id == retraction.id)).one() == "log"
        )


def test_a_told_clause_whose_figure_is_in_review_is_in_doubt(upgraded):
    upgraded.reread()
    _, of_fsmi = of_type(catalogue.upcoming(upgraded.context), "clause.changed")
    upgraded.context.clock.advance(days=22)
    assert reminders.log_due(upgraded.context)[0].data.in_doubt == [of_fsmi.id]


@pytest.mark.parametrize("upgraded", ["repeats"], indirect=True)
def test_a_told_clause_and_its_figure_are_one_line_when_they_are_postponed(upgraded):
    upgraded.reread()
    events = reviews.resolve(upgraded.context, upgraded.open_reviews()[0].id, {}, accept=True)
    assert [line.subject.split()[0] for line in lines(events)] == ["FSMI"]


def test_a_told_clause_and_its_figure_are_one_row_until_and_after_their_withdrawal(upgraded):
    change, _ = upgraded.reread()

    def rows_of_fdax(*where):
        with upgraded.context.database.read() as session:
            listings, _ = overview(session, [log.SHOWN, log.about(["FDAX"]), *where], None, 10, 10)
        return [row.line.event.type for listing in listings for row in rows(listing.shown)]

    assert rows_of_fdax() == ["clause.changed"]
    assert rows_of_fdax(EventRecord.table == "contract_terms") == ["product.changed"]
    withdraw(upgraded.context, change.data.source.document)
    assert rows_of_fdax() == ["event.retracted", "clause.changed"]


def test_its_tokens_get_reviews_and_clauses_and_product_events_only_by_name(upgraded):
    events = upgraded.edit(plain(product="FESX"), wordy(product="FTDX"))

    def types(program):
        return {event.type for event in reaching_program(upgraded.context, program, events)}

    assert types(Program("0.2")) == {"clause.changed", "review.needed", "amendment.published"}
    assert "product.changed" in types(Program("0.2", tables=["contract_terms"]))
