"""What the operator hears, and what subscribers do not."""

from dataclasses import replace

import pytest

from notifier.delivery import subscriptions
from notifier.delivery.sender import deliver_due
from notifier.demo.server import Reply
from notifier.settings.delivery import OperatorSettings
from notifier.sources import poll
from tests.sources.amendments.samples import UNRELATED, change, day
from tests.support.receivers import WebhookReceiver

CHANGED = Reply(200, b"<html><body><div class='new-design'>Circulars</div></body></html>")


@pytest.fixture
def operator(watcher):
    with WebhookReceiver() as receiver:
        channel = OperatorSettings(
            channel="webhook", target=receiver.url, heartbeat_url=f"{receiver.base_url}/beat"
        )
        watcher.base = replace(
            watcher.base, settings=watcher.base.settings.model_copy(update={"operator": channel})
        )
        yield receiver


def heard(operator):
    alerts = (request.json for request in operator.requests if request.path == "/hook")
    return [(alert["type"].removeprefix("alert."), alert["data"]["key"]) for alert in alerts]


def test_a_selector_that_stops_matching_gives_one_alert_and_one_recovery_notice(operator, started, site):
    site.faults["!search"] = CHANGED
    for _ in range(7):
        started.poll(failures=1)
    assert heard(operator) == [("raised", "layout")]
    site.faults.clear()
    started.poll()
    started.later()
    assert heard(operator) == [("raised", "layout"), ("cleared", "layout")]


def test_a_circular_whose_layout_stays_unknown_keeps_the_alert_up(operator, started, site, clock):
    notice = site.publish(day(0))
    site.faults[notice.path] = CHANGED
    for _ in range(5):
        started.poll(failures=1)
        clock.advance(minutes=10)
    assert started.changes() == started.later() == []
    assert heard(operator) == [("raised", "layout")]
    site.faults.clear()
    started.later()
    started.later()
    assert heard(operator) == [("raised", "layout"), ("cleared", "layout")]


def test_polls_that_keep_failing_give_one_alert_and_a_passing_failure_none(operator, started, site):
    for failing, expected in ((4, []), (7, [("raised", "polling"), ("cleared", "polling")])):
        site.faults["!search"] = Reply(503)
        for _ in range(failing):
            started.poll(failures=1)
        site.faults.clear()
        for _ in range(5):
            started.poll()
        assert heard(operator) == expected


def test_a_true_zero_results_is_no_alert(operator, started, site):
    site.notices.clear()
    for _ in range(6):
        started.poll()
    assert heard(operator) == []


def test_an_unusually_long_silence_gives_one_alert(operator, started, site, clock):
    for days, expected in ((20, []), (1, [("raised", "quiet")]), (1, [("raised", "quiet")])):
        clock.advance(days=days)
        started.poll()
        assert heard(operator) == expected
    site.publish(day(22))
    started.poll()
    assert heard(operator)[1:] == [("cleared", "quiet")]


def test_a_wide_jump_in_the_numbers_goes_to_the_operator_alone(operator, started, site):
    site.publish(day(0), serial=140)
    assert started.changes() == started.later() == []
    assert heard(operator) == [("raised", "gaps")]
    site.notices[0].number = "101/2026"
    started.poll()
    assert heard(operator)[1:] == [("cleared", "gaps")]


@pytest.mark.parametrize("fault", [{"rules-regs": Reply(404)}, {"annexe": Reply(200, UNRELATED)}])
def test_a_missing_baseline_is_an_alert(operator, watcher, site, fault):
    site.faults |= fault
    watcher.poll()
    site.faults.clear()
    assert watcher.later() == []
    assert heard(operator) == [("raised", "annexes"), ("cleared", "annexes")]


def test_the_heartbeat_follows_good_polls_only(operator, started, site):
    site.faults["!search"] = Reply(503)
    started.poll(failures=1)
    site.faults.clear()
    started.poll()
    assert [request.path for request in operator.requests] == ["/beat", "/beat"]


def test_faults_never_reach_subscribers(operator, started, site):
    with WebhookReceiver() as subscriber:
        subscriptions.add(started.context, "webhook", subscriber.url)
        site.faults["!search"] = CHANGED
        started.poll(failures=1)
        deliver_due(started.context)
    assert (heard(operator), subscriber.requests) == ([("raised", "layout")], [])


def test_while_every_pdf_is_refused_there_is_no_recovery_and_no_heartbeat(operator, started, site, clock):
    site.publish(day(0), change(day(9), "AAAF"))
    site.faults["/blob/"] = Reply(403)
    operator.requests.clear()
    for minutes in [10] * 12 + [24 * 60] * 2:
        poll(started.context)
        clock.advance(minutes=minutes)
    assert (heard(operator), len(operator.requests)) == ([("raised", "polling")], 1)
    site.faults.clear()
    assert started.later() + started.later() == ["AAAF"]
    assert (heard(operator)[1:], len(operator.requests)) == ([("cleared", "polling")], 4)


def test_one_dead_link_hides_no_outage_and_stops_counting_after_a_day(operator, started, site, clock):
    site.publish(day(0), site.file(b"", "dead.pdf"))
    for fault in ("dead.pdf", "!search"):
        site.faults[fault] = Reply(403)
        for _ in range(5):
            started.poll(failures=1)
            clock.advance(minutes=10)
    assert heard(operator) == [("raised", "polling"), ("raised", "listing")]
    del site.faults["!search"]
    clock.advance(days=1)
    assert started.later() == started.later() == []
    assert sorted(heard(operator)[2:]) == [("cleared", "listing"), ("cleared", "polling")]
    assert operator.requests[-1].path == "/beat"


def test_a_challenge_page_on_every_other_poll_is_one_alert(operator, started, site, clock):
    for number in range(14):
        site.faults["!search"] = None if number % 2 else CHANGED
        poll(started.context)
        clock.advance(hours=1)
    assert heard(operator) == [("raised", "layout")]
