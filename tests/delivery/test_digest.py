import random
import re
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from notifier.delivery import alerts, digest, subscriptions
from notifier.delivery.digest import last_slot
from notifier.delivery.filters import Filter
from notifier.delivery.subscriptions.declared import sync_declared
from notifier.errors import NotFoundError
from tests.support.events import changed, many, publish, retraction, review, with_summary
from tests.support.tuning import ONE_DATABASE, tuned


@pytest.fixture
def context(context, mail_server):
    context = tuned(context, smtp=mail_server.settings, web={"public_url": "https://n.example"})
    subscriptions.add(context, "email", "desk@example.com", name="desk")
    return context


def section(mail, title):
    text = mail.get_body(("plain",)).get_content().replace("\r", "")
    return re.split(r"\n[A-Z ]{11,}\n", text.partition(title)[2])[0]


def products(mail, title="NEW CHANGES"):
    return re.findall(r"^- (\w+)", section(mail, title), re.MULTILINE)


def test_sending_twice_sends_once_and_no_empty_mail(context, mail_server):
    assert digest.send_now(context) == []
    publish(context, with_summary([changed(), review("BAS")]))
    publish(context, [changed("OLD")], audience="log")
    digest.send_now(context)
    digest.send_now(context)
    (mail,) = mail_server.mails
    assert (products(mail), products(mail, "OPEN REVIEWS")) == (["AFRG", "BAS"], ["BAS"])


@ONE_DATABASE
def test_it_is_sent_at_the_readers_own_time(context, mail_server, clock):
    subscriptions.add(context, "email", "ny@example.com", digest_at="6:30", timezone="america/new_york")
    publish(context, [changed()])
    sent = {}
    for _ in range(48):
        clock.advance(minutes=30)
        sent |= {one.recipient: f"{clock.now:%d %H:%M}" for one in digest.send_due(context)}
    assert sent == {"ny@example.com": "21 11:30", "desk@example.com": "22 06:00"}


def test_a_filtered_digest_shows_only_what_matches(context, mail_server):
    subscriptions.edit(context, "desk", filter=Filter(products=["P001"]))
    publish(context, with_summary([changed()]))
    assert digest.send_now(context) == []
    publish(context, with_summary(many(3, effective_date=date(2026, 12, 23))))
    digest.send_now(context)
    (mail,) = mail_server.mails
    assert products(mail) == products(mail, "SEVEN DAYS") == ["P001"]


def test_a_change_is_recalled_once_when_it_comes_within_seven_days(context, mail_server, clock):
    publish(context, [changed()])
    for _ in range(25):
        digest.send_now(context)
        clock.advance(days=1)
    first, reminder = mail_server.mails
    assert (products(first), products(first, "SEVEN DAYS")) == (["AFRG"], [])
    assert (products(reminder), products(reminder, "SEVEN DAYS")) == ([], ["AFRG"])
    assert reminder["Date"].datetime.date() == date(2027, 1, 4)


def test_a_retracted_change_is_neither_upcoming_nor_stated_as_fact(context, mail_server):
    wrong = changed(effective_date=date(2026, 12, 23))
    publish(context, [wrong])
    publish(context, [retraction(wrong)])
    digest.send_now(context)
    (mail,) = mail_server.mails
    assert section(mail, "SEVEN DAYS") == ""
    assert "[since retracted] AFRG Air France-KLM: minimum" in section(mail, "NEW CHANGES")


def test_one_refused_recipient_makes_no_other_digest_repeat(context, mail_server, clock):
    subscriptions.add(context, "email", "other@example.com")
    mail_server.refused.add("desk@example.com")
    publish(context, [changed()])
    clock.advance(days=1)
    for _ in range(4):
        digest.send_due(context)
        clock.advance(hours=1)
    assert [mail["To"] for mail in mail_server.mails] == ["other@example.com"]
    mail_server.refused.clear()
    digest.send_due(context)
    assert [mail["To"] for mail in mail_server.mails[1:]] == ["desk@example.com"]


def test_a_broken_mail_server_alerts_the_operator_and_loses_nothing(context, mail_server, clock):
    publish(context, [changed()])
    for _ in range(6):
        clock.advance(days=2)
        digest.send_now(tuned(context, smtp={"security": "starttls"}))
    assert [alert.key for alert in alerts.active_alerts(context)] == ["smtp"]
    digest.send_now(context)
    clock.advance(minutes=30)
    alerts.send_pending(context)
    assert (products(mail_server.mails[0]), alerts.active_alerts(context)) == (["AFRG"], [])


def test_several_workers_send_one_digest(context, mail_server, clock):
    publish(context, [changed()])
    clock.advance(days=1)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(digest.send_due, [context] * 8))
    assert len(mail_server.mails) == 1


def test_the_link_unsubscribes_only_when_acted_on(context, mail_server):
    publish(context, [changed()])
    digest.send_now(context)
    token = re.fullmatch(r"<https://n.example/unsubscribe/(.+)>", mail_server.mails[0]["List-Unsubscribe"])[1]
    assert subscriptions.by_unsubscribe_token(context, token).status == "active"
    assert token not in digest.preview(context, "desk")
    subscriptions.unsubscribe(context, token)
    entry = {"name": "desk", "channel": "email", "target": "desk@example.com"}
    sync_declared(tuned(context, subscriptions=[entry]))
    publish(context, [changed()])
    assert digest.send_now(context) == []
    with pytest.raises(NotFoundError):
        subscriptions.unsubscribe(context, "guess")


@pytest.mark.parametrize("zone", ["Europe/Berlin", "America/Santiago", "Australia/Lord_Howe"])
@pytest.mark.parametrize("at", ["00:00", "02:00", "02:30", "07:00"])
def test_every_day_has_one_slot_through_both_clock_changes(at, zone):
    start = datetime(2027, 1, 1, tzinfo=UTC)
    slots = {last_slot(at, zone, start + timedelta(hours=hour)) for hour in range(365 * 24)}
    days = sorted(slot.astimezone(ZoneInfo(zone)).date() for slot in slots)
    assert days == [days[0] + timedelta(days=n) for n in range(len(days))]
    assert len(days) >= 365


def test_over_a_year_with_downtime_each_event_is_new_exactly_once(sqlite_context, mail_server, clock):
    context, dice = tuned(sqlite_context, smtp=mail_server.settings), random.Random(4)
    subscriptions.add(context, "email", "desk@example.com", digest_at="02:30")
    end, published = clock.now + timedelta(days=366), []
    while clock.now < end:
        if dice.random() < 0.04:
            published.append(f"P{len(published)}")
            publish(context, [changed(published[-1], effective_date=clock.now.date() + timedelta(days=12))])
        mail_server.refused = {"desk@example.com"} if dice.random() < 0.1 else set()
        digest.send_due(context)
        clock.advance(
            minutes=dice.randrange(3 * 1440, 5 * 1440) if dice.random() < 0.005 else dice.randrange(900)
        )
    mail_server.refused = set()
    clock.advance(days=1)
    digest.send_due(context)
    mails = mail_server.mails
    assert len(published) > 30
    assert [product for mail in mails for product in products(mail)] == published
    slots = Counter(last_slot("02:30", "Europe/Berlin", mail["Date"].datetime) for mail in mails)
    assert set(slots.values()) == {1}
