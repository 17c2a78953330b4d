"""`amendment.effective`, and what people read on the day."""

import re
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, date, datetime

import pytest

from notifier.delivery import digest, reminders, subscriptions
from notifier.delivery.deliveries import replay
from notifier.delivery.filters import Filter
from notifier.delivery.sender import deliver_due
from notifier.service import Service
from notifier.specs.wording import describe
from notifier.store import done_marks
from notifier.store import events as log
from notifier.use_cases import reviews
from tests.support.desk import Desk
from tests.support.events import (
    SOURCE,
    changed,
    figure_events,
    notice,
    publish,
    retraction,
    review,
    with_summary,
)
from tests.support.lists import give, listed
from tests.support.pdfs import inserted, row, struck
from tests.support.tuning import ONE_DATABASE, tuned

MORNING = datetime(2027, 1, 11, 5, 0, tzinfo=UTC)
LATER = date(2027, 2, 3)


def reminded(hook):
    found = [request.json for request in hook.requests if request.json["type"] == "amendment.effective"]
    return [(one["data"]["effective_date"], one["data"]["product_ids"]) for one in found]


def mark_handled(context, event):
    with context.database.write() as session:
        done_marks.mark_event(session, done_marks.Mark("Ops", context.clock()), log.get(session, event.id))


def test_each_amendment_and_date_gets_one_on_its_morning(context, hook, secret, clock):
    publish(
        context, with_summary([changed(), changed("BAS", "currency"), changed("SIE", effective_date=LATER)])
    )
    publish(context, with_summary([changed("VOW", source=SOURCE | {"circular": "106/26"}), review("NON")]))
    clock.now = MORNING
    for minutes, count in ((-1, 0), (1, 2), (600, 2), (-900, 2), (900, 2)):
        clock.advance(minutes=minutes)
        deliver_due(context)
        assert len(reminded(hook)) == count
    data = hook.events(secret)[-2]["data"]
    assert (data["counts"], data["severity"], data["source"]["circular"]) == (
        {"product.changed": 2},
        "high",
        "105/26",
    )
    clock.advance(days=60)
    deliver_due(context)
    assert reminded(hook) == [
        ("2027-01-11", ["AFRG", "BAS"]),
        ("2027-01-11", ["VOW"]),
        ("2027-02-03", ["SIE"]),
    ]


def test_several_machines_make_one(context, clock):
    publish(context, [changed()])
    clock.now = MORNING
    with ThreadPoolExecutor(4) as pool:
        assert sum(map(len, pool.map(reminders.log_due, [context] * 4))) == 1


@ONE_DATABASE
def test_what_is_retracted_undated_past_or_history_gets_none(context, clock):
    wrong, today = changed(), context.today()
    publish(context, with_summary([wrong, changed(effective_date=today, undated=True)]))
    publish(context, [retraction(wrong)])
    publish(context, with_summary([changed(effective_date=date(2026, 12, 20))]))
    publish(context, with_summary([changed()]), audience="log")
    publish(context, [changed(table="product_list", basis="list")])
    clock.now = MORNING
    assert reminders.log_due(context) == []


@ONE_DATABASE
def test_a_correction_is_the_same_amendment(context, clock):
    desk = Desk(context)
    desk.amend(inserted(row("AFRG")), on=MORNING.date())
    desk.amend(inserted(row("AFRG")), inserted(row("BAYF")), on=MORNING.date(), replaces=desk.last.sha256)
    clock.now = MORNING
    assert [event.data.product_ids for event in reminders.log_due(context)] == [["AFRG", "BAYF"]]
    more = (inserted(row(product)) for product in ("AFRG", "BAYF", "CONF"))
    desk.amend(*more, on=MORNING.date(), replaces=desk.last.sha256)
    assert reminders.log_due(context) == []


@pytest.mark.parametrize(
    ("criteria", "gets"),
    [
        ({"groups": ["FR01"]}, True),
        ({"types": ["amendment.effective"], "fields": ["currency"]}, True),
        ({"products": ["AFRG"], "min_severity": "high"}, False),
        ({"products": ["SIE"]}, False),
        ({"types": ["product.changed"]}, False),
        ({"types": ["amendment.effective", "product.removed"]}, False),
    ],
)
@ONE_DATABASE
def test_it_goes_to_those_whose_filter_one_of_its_changes_matches(context, hook, clock, criteria, gets):
    publish(context, [changed(), changed("BAS", "currency"), changed("SIE", effective_date=LATER)])
    subscriptions.add(context, "webhook", hook.url, name="desk", filter=Filter(**criteria))
    clock.now = MORNING
    deliver_due(context)
    assert len(reminded(hook)) == gets == replay(context, since=MORNING.date(), subscription="desk")


@pytest.mark.parametrize(("days", "title"), [(0, "Takes effect today"), (2, "Now in effect")])
@ONE_DATABASE
def test_people_read_their_own_changes_with_the_unhandled_first(context, slack, clock, days, title):
    done = changed("BAS", "contract_size")
    publish(context, with_summary([done, changed(), changed("SIE")]))
    subscriptions.add(context, "slack", slack.url, filter=Filter(products=["BAS", "AFRG"]))
    mark_handled(context, done)
    clock.now = MORNING
    clock.advance(days=days)
    deliver_due(context)
    (text,) = slack.texts
    assert text.startswith(f"{title}: Circular 105/26")
    assert re.findall(r"• (\w+)|(Handled)", text) == [("AFRG", ""), ("", "Handled"), ("BAS", "")]


@pytest.mark.parametrize("all_handled", [False, True])
@ONE_DATABASE
def test_the_days_digest_leads_with_what_is_not_handled(context, mail_server, clock, all_handled):
    context = tuned(context, smtp=mail_server.settings)
    events = [changed("BAS", "contract_size"), changed(), changed("SIE", effective_date=date(2027, 1, 13))]
    publish(context, with_summary(events))
    subscriptions.add(context, "email", "desk@example.com")
    clock.now = MORNING
    digest.send_now(context)
    for event in events[: 2 if all_handled else 1]:
        mark_handled(context, event)
    reminders.log_due(context)
    digest.send_now(context)
    digest.send_now(context)
    assert len(mail_server.mails) == (1 if all_handled else 2)
    if not all_handled:
        mail = mail_server.mails[1]
        assert "1 change taking effect today" in mail["Subject"]
        assert re.findall(r"^- (\w+)", mail.get_body(("plain",)).get_content(), re.M) == [
            "AFRG",
            "SIE",
            "BAS",
        ]


@ONE_DATABASE
def test_the_service_reminds_after_downtime_also_while_the_site_is_down(
    context, hook, other_hook, secret, clock
):
    other_hook.decide = lambda _: 404
    publish(context, [changed()])
    clock.advance(days=23)
    stop = threading.Event()
    service = Service(tuned(context, eurex={"base_url": other_hook.base_url}, web={"port": 0}), print)
    with ThreadPoolExecutor(1) as pool:
        pool.submit(service.run, stop)
        try:
            hook.wait_for(2)
        finally:
            stop.set()
    assert reminded(hook) == [("2027-01-11", ["AFRG"])]


@ONE_DATABASE
def test_a_waiting_reminder_of_what_was_then_retracted_does_not_say_that_it_holds(context, slack, clock):
    wrong = changed()
    publish(context, with_summary([wrong]))
    subscriptions.add(context, "slack", slack.url, filter=Filter(types=["amendment.effective"]))
    clock.now = MORNING
    reminders.log_due(context)
    publish(context, [retraction(wrong)])
    deliver_due(context)
    assert slack.texts[0].startswith("Nothing takes effect: Circular 105/26")


def test_a_reminder_has_the_isins_of_its_changes_and_those_that_the_list_has_gained(desk, clock):
    old, new = ("DE000A0JY2N5", "FR001400J770"), ("DE000A0C4AF5", "DE0007236101")
    give(desk.context, listed("AFRG", product_isin=old[0], underlying_isin=old[1]), on=date(2026, 12, 18))
    desk.amend(struck(row("AFRG")), inserted(row("NEWF")), on=MORNING.date())
    clock.now = MORNING
    give(desk.context, listed("NEWF", product_isin=new[0], underlying_isin=new[1]))
    [reminder] = reminders.log_due(desk.context)
    assert reminder.data.isins == [*old, *new]


@pytest.mark.parametrize("is_queued", [False, True], ids=["before it is made", "while it waits"])
def test_an_update_on_the_day_takes_its_notices_place_in_the_reminder(context, slack, clock, is_queued):
    first = notice(adjustments=[])
    publish(context, [first])
    subscriptions.add(context, "slack", slack.url, filter=Filter(types=["amendment.effective"]))
    clock.now = MORNING
    if is_queued:
        reminders.log_due(context)
    publish(context, [notice(updates=first.id)])
    deliver_due(context)
    [text] = slack.texts
    assert text.startswith("Takes effect today: Air France-KLM SA")
    assert "AFRG 100 → 105" in text


@ONE_DATABASE
def test_a_figure_is_recalled_and_counted_once(context, slack, mail_server, clock):
    context = tuned(context, smtp=mail_server.settings)
    events = figure_events("FDAX", "FESX")
    publish(context, with_summary(events))
    subscriptions.add(context, "slack", slack.url)
    subscriptions.add(context, "email", "desk@example.com")
    mark_handled(context, events[0])
    clock.now = MORNING
    [reminder] = reminders.log_due(context)
    deliver_due(context)
    digest.send_now(context)
    assert reminder.data.notes == ["Marked as handled: 1 of 2."]
    assert "now in effect: 2 changed (" in describe(reminder)
    assert re.findall(r"• (\w+)", slack.texts[0]) == ["FESX", "FDAX"]
    assert mail_server.mails[0]["Subject"].endswith(": 1 change taking effect today")


RAISES = [row(product_id, min_block_tes="[-50-]{+75+}") for product_id in ("AFRG", "BAYF")]


@pytest.mark.parametrize(
    ("postponed", "title", "headline"),
    [
        (RAISES, "Due today, but in doubt", "2 changes in doubt"),
        (RAISES[:1], "Due today, partly in doubt", "1 change taking effect today, 1 change in doubt"),
    ],
)
@ONE_DATABASE
def test_a_postponement_that_is_not_yet_accepted_is_in_every_reminder(
    context, slack, mail_server, clock, postponed, title, headline
):
    desk = Desk(context := tuned(context, smtp=mail_server.settings))
    changes = desk.amend(*RAISES, on=MORNING.date())
    desk.amend(*postponed, on=LATER)
    subscriptions.add(context, "slack", slack.url)
    subscriptions.add(context, "email", "desk@example.com")
    clock.now = MORNING
    [reminder] = reminders.log_due(context)
    deliver_due(context)
    digest.send_now(context)
    [mail] = mail_server.mails
    assert reminder.data.in_doubt == [change.id for change in changes[: len(postponed)]]
    assert slack.requests[0].json["text"].startswith(title)
    assert headline in mail["Subject"]
    assert "due, but in doubt" in describe(reminder)
    texts = [part.get_content() for part in mail.iter_parts()]
    for text in (slack.texts[0], reminder.data.notes[0], *texts):
        assert text.count("may be postponed to 3 February 2027") == 1
    assert "In doubt, announced for Monday 11 January" in texts[0]


@ONE_DATABASE
def test_an_accepted_postponement_is_one_statement_also_where_only_its_review_passed(context, slack):
    desk = Desk(context)
    subscriptions.add(context, "slack", slack.url, filter=Filter(min_severity="high"))
    desk.amend(*RAISES, on=MORNING.date())
    proposed, _ = desk.amend(*RAISES, on=LATER)
    reviews.resolve(context, proposed.id, {}, accept=True)
    deliver_due(context)
    proposal, text = slack.texts
    assert "Announced for 3 February 2027" in proposal
    assert "Postponed to 3 February 2027, from 11 January 2027" in text
    assert re.findall(r"• (\w+)", text) == ["AFRG", "BAYF"]
    assert "no longer holds" not in text
