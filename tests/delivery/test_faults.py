"""Real sender processes against receivers that misbehave."""

import random
from dataclasses import replace
from itertools import groupby

import pytest

from notifier.clock import system_clock
from notifier.delivery import subscriptions
from notifier.delivery.backlog import backlog
from notifier.delivery.deliveries import list_attempts
from tests.support.events import many, publish
from tests.support.receivers import DROP, HANG
from tests.support.senders import senders
from tests.support.tuning import tuned

EVENTS = 1000
KILLS = 4


@pytest.fixture
def context(context):
    return replace(context, clock=system_clock)


def queue_events(context):
    return [event_id for _ in range(10) for event_id in publish(context, many(EVENTS // 10))]


def misbehaving(seed):
    dice = random.Random(seed)
    return lambda _: dice.choices([200, 500, 503, DROP, HANG], [960, 15, 5, 18, 2])[0]


def test_faults_and_kills_lose_nothing_and_repeat_only_what_was_in_flight(context, hook, other_hook):
    quick = {"lease_seconds": 1, "timeout_seconds": 1, "retry_seconds": [0.001] * 9}
    settings = tuned(context, delivery=quick).settings
    receivers = {hook: subscriptions.add(context, "webhook", hook.url)}
    receivers[other_hook] = subscriptions.add(context, "webhook", other_hook.url)
    hook.decide, other_hook.decide = misbehaving(1), misbehaving(2)
    ids = queue_events(context)
    for count in sorted(random.Random(3).sample(range(EVENTS - 100), KILLS)):
        with senders(2, settings):
            hook.wait_for(max(count, len(hook.requests) + 10))
    with senders(2, settings):
        for receiver in receivers:
            receiver.wait_for(EVENTS)
            receiver.wait_until(
                lambda r=receiver: r.requests[-1].accepted and r.requests[-1].json["id"] == ids[-1]
            )

    for receiver, added in receivers.items():
        answers = [request.answer for request in receiver.requests]
        assert HANG in answers and DROP in answers and len(receiver.accepted) < len(answers) - 20
        arrived = [event["id"] for event in receiver.events(added.secret)]
        assert [event_id for event_id, _ in groupby(arrived)] == ids
        attempts = list_attempts(context, subscription=added.subscriber.id, limit=10 * EVENTS)
        timeouts = sum("no complete answer" in (attempt.error or "") for attempt in attempts)
        # On a busy machine, an answer can also come too late to count.
        assert len(arrived) - EVENTS <= KILLS + max(timeouts - answers.count(HANG), 0)


def test_without_faults_two_senders_deliver_each_event_exactly_once(context, hook, notifier):
    notifier.env["NOTIFIER_DATABASE_URL"] = context.settings.database_url
    for number in range(25):
        subscriptions.add(context, "webhook", f"{hook.url}/{number}")
    ids = publish(context, many(40))
    with notifier.start("deliver") as first, notifier.start("deliver") as second:
        assert (first.wait(), second.wait()) == (0, 0)
    for number in range(25):
        assert [r.json["id"] for r in hook.requests if r.path == f"/hook/{number}"] == ids
    assert backlog(context).pending == 0
