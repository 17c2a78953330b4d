"""What an amendment's events gain from the list, and which reviews a later list closes."""

from datetime import date, timedelta

import pytest

from notifier.channels.email.render import render_text
from notifier.delivery import subscriptions
from notifier.delivery.digest_content import draft
from notifier.delivery.filters import Filter
from notifier.delivery.reminders import log_due
from notifier.delivery.sender import deliver_due
from notifier.ingest import withdraw
from notifier.store.models.delivery import Subscription
from notifier.store.verdicts import Witness, witness
from notifier.use_cases import reviews
from tests.support.lists import FILLERS, give, give_file, list_file, listed
from tests.support.pdfs import amendment, inserted, row, struck
from tests.support.receivers import WebhookReceiver

START, MON, TUE, THU, FRI = (date(2025, 1, day) for day in (6, 13, 14, 16, 17))
RAISE = row("AFRG", min_block_tes="[-50-]{+75+}")
OLD, NEW = listed("AFRG"), listed("AFRG", min_block_tes="75")


def statuses(context):
    return [item.status for item in reviews.list_reviews(context, None)]


def test_a_late_amendment_reaches_programs_and_names_the_lists_event(desk):
    context = desk.context
    filters = {
        "all": Filter(),
        "annex": Filter(tables=["stock_futures"]),
        "share": Filter(products=[OLD["UNDERLYING_ISIN"]], types=["product.changed"]),
        "released": Filter(),
    }
    with WebhookReceiver() as receiver:
        added = {
            name: subscriptions.add(context, "webhook", f"{receiver.url}?{name}", filter=wanted)
            for name, wanted in filters.items()
        }
        with context.database.write() as session:
            session.get(Subscription, added["released"].subscriber.id).all_types = False
        give(context, OLD, on=START)
        [told] = give(context, NEW, on=MON)
        change, _, _ = desk.amend(RAISE, on=MON)
        give(context, NEW, on=TUE)
        deliver_due(context)
    assert (change.data.told_by, change.data.isins) == ([told.id], told.data.isins)
    heard = {
        name: [r.json["data"]["table"] or r.json["type"] for r in receiver.requests if r.path.endswith(name)]
        for name in filters
    }
    assert heard == {
        "all": ["product_list", "stock_futures", "amendment.published", "amendment.confirmed"],
        "annex": ["stock_futures", "amendment.published"],
        "share": ["product_list", "stock_futures"],
        "released": ["stock_futures", "amendment.published"],
    }
    assert desk.value("AFRG") == "75"


@pytest.mark.parametrize(
    ("before", "after", "printed", "is_told"),
    [
        ([], [OLD], inserted(row("AFRG", min_block_tes="50", tick_size="0.0001")), True),
        ([], [NEW], inserted(row("AFRG", min_block_tes="50", tick_size="0.0001")), False),
        ([OLD], [], struck(row("AFRG")), True),
        ([OLD], [OLD | {"PRODUCT_ID": "AFRH"}], row("AFR[-G-]{+H+}"), True),
        ([OLD], [NEW], RAISE | {"contract_size": "[-100-]{+10+}"}, False),
        ([OLD], [listed("AFRG", min_block_tes="80")], RAISE, False),
        ([NEW], [NEW], RAISE, False),
    ],
    ids=["added", "added otherwise", "removed", "new ID", "in part", "otherwise", "silently"],
)
def test_only_what_the_list_has_said_in_full_counts_as_told(desk, before, after, printed, is_told):
    give(desk.context, *before, on=START)
    give(desk.context, *after, on=MON)
    give(desk.context, *after, on=TUE)
    change = desk.amend(printed, on=MON)[0]
    assert (bool(change.data.told_by), OLD["PRODUCT_ISIN"] in change.data.isins) == (is_told, True)


@pytest.mark.parametrize(("in_the_list", "is_noted"), [(OLD, True), (NEW, False)])
def test_a_value_was_not_stored_already_if_the_list_had_set_the_struck_one(desk, in_the_list, is_noted):
    desk.edition(row("AFRG"))
    give(desk.context, OLD, on=date(2026, 12, 1))
    give(desk.context, in_the_list, on=date(2026, 12, 2))
    change = desk.amend(row("AFRG", min_block_tes="[-75-]{+50+}"), on=date(2027, 1, 11))[0]
    assert ("The stored minimum block trade size was 50 already." in change.data.notes) == is_noted


@pytest.mark.parametrize(("tail", "is_told"), [("", True), ("{+ from noon+}", False)])
def test_a_clause_is_told_only_if_no_more_than_its_figure_is_edited(desk, tail, is_told):
    give(desk.context, listed("FESX", tick_size="0.5"), on=START)
    give(desk.context, listed("FESX", tick_size="1"), on=MON)
    text = (
        f"The minimum price change for these futures (Product ID: FESX) is [-0.5-]{{+1+}} index points{tail}."
    )
    change, clause, *_ = desk.ingest(amendment("1.3.5 Price Gradations", text, as_of=MON))
    assert (bool(change.data.told_by), bool(clause.data.told_by)) == (True, is_told)


@pytest.mark.parametrize("wrong", [OLD, listed("AFRG", min_block_tes="57")], ids=["overdue", "contradicted"])
@pytest.mark.parametrize("withdrawn", [False, True])
def test_a_dispute_closes_when_the_list_follows_or_the_change_is_gone(desk, wrong, withdrawn):
    give(desk.context, OLD, on=START)
    desk.amend(RAISE, on=MON)
    give(desk.context, wrong, on=MON)
    give(desk.context, wrong, on=THU)
    assert statuses(desk.context) == ["open"]
    if withdrawn:
        withdraw(desk.context, desk.last.sha256)
    give(desk.context, wrong if withdrawn else NEW, on=FRI)
    assert statuses(desk.context) == ["resolved"]


def test_a_person_can_take_the_lists_value(desk):
    give(desk.context, OLD, on=START)
    desk.amend(RAISE, on=MON)
    [review] = give(desk.context, listed("AFRG", min_block_tes="57"), on=MON)
    reviews.resolve(desk.context, review.id, {"min_block_tes": "57"})
    assert desk.value("AFRG") == "57"


WHOLE = list_file([OLD, *FILLERS])


@pytest.mark.parametrize(
    "odd",
    [
        WHOLE[:2000],
        WHOLE.replace(b";CURRENCY;", b";;"),
        WHOLE.replace(b"XETR", b"X"),
        WHOLE.replace(b";50;", b";?;", 1),
    ],
    ids=["cut", "column", "flood", "cell"],
)
def test_a_review_of_an_odd_file_closes_with_the_next_good_one(sqlite_context, odd):
    context = sqlite_context
    give_file(context, WHOLE)
    give_file(context, odd)
    assert statuses(context) == ["open"]
    assert all(event.data.export_needed for event in give_file(context, WHOLE + b"\r\n").events)
    assert statuses(context) == ["resolved"]


def test_the_digest_says_what_is_announced_confirmed_and_overdue(desk):
    reader = subscriptions.add(desk.context, "email", "desk@example.com")
    give(desk.context, OLD, listed("BAYF"), on=START)
    desk.amend(RAISE, row("BAYF", min_block_tes="[-50-]{+60+}"), on=MON)
    desk.amend(row("CONF", contract_size="[-100-]{+10+}"), on=date(2026, 12, 23))
    give(desk.context, NEW, listed("BAYF"), on=THU)
    with desk.context.database.read() as session:
        text = render_text(draft(desk.context, session.get(Subscription, reader.subscriber.id)).digest)
    for words in (
        "75 (confirmed)",
        "60 (overdue)",
        "10 (announced)",
        "Overdue since Monday",
        "1 change overdue",
    ):
        assert words in text


def test_a_webhook_of_the_first_release_hears_of_no_dispute_but_of_the_answer_to_it(desk):
    context = desk.context
    give(context, OLD, listed("BAYF"), on=START)
    desk.amend(RAISE, row("BAYF", min_block_tes="[-50-]{+75+}"), on=MON)
    with WebhookReceiver() as receiver:
        added = subscriptions.add(context, "webhook", receiver.url)
        with context.database.write() as session:
            session.get(Subscription, added.subscriber.id).all_types = False
        contradicted, _ = give(context, listed("AFRG", min_block_tes="57"), listed("BAYF"), on=THU)
        answer = reviews.resolve(context, contradicted.id, {}, accept=True)
        deliver_due(context)
    assert (receiver.ids, desk.value("AFRG")) == ([event.id for event in answer], "57")
    give(context, listed("AFRG", min_block_tes="57"), listed("BAYF"), on=FRI)
    with context.database.read() as session:
        assert witness(session) == Witness(FRI, confirmed=0, contradicted=1, overdue=1)


def test_the_retraction_of_a_confirmed_change_says_that_the_list_shows_it(desk):
    give(desk.context, OLD, on=START)
    change, _ = desk.amend(RAISE, on=MON)
    give(desk.context, NEW, on=MON)
    retraction, _ = withdraw(desk.context, change.data.source.document)
    assert "may be in force all the same" in retraction.data.notes[-1]


def test_a_reminder_says_what_the_list_does_not_show(desk, clock):
    today = desk.context.today()
    give(desk.context, OLD, listed("BAYF"), on=today - timedelta(days=7))
    desk.amend(RAISE, row("BAYF", min_block_tes="[-50-]{+75+}"), on=today + timedelta(days=1))
    give(desk.context, listed("AFRG", min_block_tes="57"), listed("BAYF"), on=today)
    with WebhookReceiver() as receiver:
        subscriptions.add(desk.context, "slack", receiver.url)
        clock.advance(days=1)
        [reminder] = log_due(desk.context)
        deliver_due(desk.context)
    assert reminder.data.notes == ["AFRG: Eurex's product list shows another value."]
    assert reminder.data.notes[0] in str(receiver.requests[0].json["blocks"])
