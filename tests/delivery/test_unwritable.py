"""A full disk, or a database that has become read-only."""

from contextlib import suppress
from datetime import timedelta

import pytest
from sqlalchemy import text

from notifier.delivery import alerts, digest, outage, subscriptions
from notifier.delivery.sender import Dispatcher, deliver_due
from notifier.store.database import DatabaseError
from tests.support.events import changed, publish
from tests.support.storage import unwritable
from tests.support.tuning import ONE_DATABASE, tuned


@pytest.fixture
def context(context, other_hook, mail_server, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    monkeypatch.setattr(outage, "_memories", {})
    operator = {"channel": "webhook", "target": other_hook.url}
    return tuned(context, operator=operator, smtp=mail_server.settings, slack={"pause_seconds": 0})


def work(context, jobs=(deliver_due, digest.send_due, digest.send_now)):
    for job in jobs:
        with suppress(DatabaseError), outage.watching_database(context.settings, context.clock):
            job(context)


def heard(operator):
    return [(request.json["type"], request.json["data"]["key"]) for request in operator.accepted]


def test_nothing_is_sent_until_it_can_be_claimed(
    context, hook, secret, slack, mail_server, other_hook, clock
):
    subscriptions.add(context, "slack", slack.url)
    subscriptions.add(context, "email", "desk@example.com")
    publish(context, [changed(effective_date=context.today() + timedelta(days=1))])
    alerts.raise_alert(tuned(context, operator={"channel": None, "target": None}), "layout", "Broken.")
    with unwritable():
        for _ in range(3):
            clock.advance(hours=12)
            work(context, (deliver_due, digest.send_due, digest.send_now, alerts.send_pending))
    assert (hook.requests, slack.requests, mail_server.raw) == ([], [], [])
    assert heard(other_hook) == [("alert.raised", "database")]
    work(context)
    work(context)
    assert (len(hook.requests), len(slack.requests), len(mail_server.raw)) == (2, 2, 1)
    assert heard(other_hook)[1:] == [("alert.raised", "layout"), ("alert.cleared", "database")]


@ONE_DATABASE
def test_room_for_claims_and_none_for_results_gives_few_copies(
    context, slack, mail_server, other_hook, clock
):
    subscriptions.add(context, "slack", slack.url)
    subscriptions.add(context, "email", "desk@example.com")
    publish(context, [changed()])
    with context.database.write() as session:
        for name, when in (("attempts", "INSERT ON attempt"), ("alerts", "UPDATE OF sent_at ON alert")):
            refusal = "BEGIN SELECT RAISE(ABORT, 'database or disk is full'); END"
            session.execute(text(f"CREATE TRIGGER {name} BEFORE {when} {refusal}"))
        alerts.note(session, "layout", "raised", "Broken.", clock.now)
    for _ in range(15):
        work(context, (deliver_due, digest.send_now, alerts.send_pending))
        clock.advance(minutes=2)
    assert (len(slack.requests), len(mail_server.raw)) == (5, 2)
    assert sorted(key for _, key in heard(other_hook)) == ["database", "layout", "layout"]


@ONE_DATABASE
def test_the_operator_hears_once_also_from_many_commands_and_once_of_the_end(
    context, hook, secret, other_hook, clock
):
    publish(context, [changed()])
    with unwritable():
        for _ in range(4):
            outage._memories.clear()  # Each command is a new process.
            work(context, [deliver_due])
            clock.advance(minutes=20)
    work(context)
    assert heard(other_hook) == [("alert.raised", "database")]
    assert "read" in other_hook.accepted[0].json["data"]["message"]
    for _ in range(2):
        clock.advance(minutes=30)
        work(context)
    assert heard(other_hook)[1:] == [("alert.cleared", "database")]


@ONE_DATABASE
def test_the_service_remembers_where_no_file_can_be_made(context, secret, other_hook, tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    for variable in ("XDG_DATA_HOME", "TMPDIR"):
        monkeypatch.setenv(variable, str(tmp_path / "file"))
    publish(context, [changed()])
    with unwritable():
        work(context, [deliver_due] * 3)
    assert heard(other_hook) == [("alert.raised", "database")]


@ONE_DATABASE
def test_an_operator_channel_that_was_down_hears_later(context, secret, other_hook):
    other_hook.script.append(503)
    publish(context, [changed()])
    with unwritable():
        for _ in range(3):
            outage._memories.clear()
            work(context, [deliver_due])
    assert heard(other_hook) == [("alert.raised", "database")]


@ONE_DATABASE
def test_a_running_sender_reports_it_and_goes_on_afterwards(context, hook, secret, other_hook):
    ids = publish(context, [changed()])
    dispatcher = Dispatcher(context)
    try:
        with unwritable():
            dispatcher.start()
            other_hook.wait_for(1)
            assert hook.requests == []
        hook.wait_for(1)
    finally:
        dispatcher.stop()
    assert (heard(other_hook), hook.ids) == ([("alert.raised", "database")], ids)


@ONE_DATABASE
def test_five_good_commands_in_a_row_end_it_while_the_clock_stands(context, secret, other_hook):
    for _ in range(2):
        publish(context, [changed()])
        with unwritable():
            work(context, [deliver_due])
        for _ in range(4):
            outage._memories.clear()
            work(context, [deliver_due])
    assert heard(other_hook) == [("alert.raised", "database")]
    work(context, [deliver_due])
    assert heard(other_hook)[1:] == [("alert.cleared", "database")]


@ONE_DATABASE
def test_commands_with_nothing_to_store_do_not_end_it(context, secret, other_hook):
    publish(context, [changed()])
    with unwritable():
        work(context, [deliver_due, *[digest.send_now] * 6])
    work(context, [deliver_due])
    assert heard(other_hook) == [("alert.raised", "database")]
