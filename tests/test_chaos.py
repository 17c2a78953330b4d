"""Everything goes wrong at once: the site, a cache, the disk, the clock and the receivers.

CHAOS_SEEDS=200 runs it for longer.
"""

import copy
import os
import random
import threading
from collections import Counter
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field

import pytest

from notifier.delivery import digest, reminders, subscriptions
from notifier.delivery.outage import watching_database
from notifier.delivery.sender import deliver_due
from notifier.demo.local_site import LocalSite
from notifier.demo.server import Reply
from notifier.sources import poll
from notifier.store.database import DatabaseError
from tests.sources.amendments.samples import ANNEXES, PRODUCTS, change, day
from tests.support.receivers import SlackReceiver, SmtpReceiver, WebhookReceiver
from tests.support.site import running_site
from tests.support.storage import unwritable
from tests.support.tuning import tuned

TROUBLES = ("site", "cache", "disk", "clock", "receivers", "stop")
BAD_ANSWERS = (
    Reply(403),
    Reply(404),
    Reply(429, headers={"Retry-After": "3600"}),
    Reply(200, b"<html>Back soon</html>", {"Last-Modified": "Mon, 01 Jan 2024 00:00:00 GMT"}),
    Reply(200, b"%PDF-1.7", {"Content-Length": "99"}),
)
ROUGH_STEPS, CALM_STEPS = 24, 8


@dataclass
class World:
    dice: random.Random
    site: object
    context: object
    mail: SmtpReceiver
    troubles: set = field(default_factory=set)
    old_copies: list = field(default_factory=list)
    published: dict = field(default_factory=dict)
    """By product, the file that changes it and the block size in it."""
    stop: threading.Event = field(default_factory=threading.Event)
    full_disk: ExitStack = field(default_factory=ExitStack)

    def strikes(self, trouble, chance):
        return trouble in self.troubles and self.dice.random() < chance

    def site_answer(self, request):
        if self.strikes("stop", 0.1):
            self.stop.set()
        if self.strikes("disk", 0.2):
            self.full_disk.enter_context(unwritable())
        if self.strikes("site", 0.4) and "robots" not in request.path:
            return self.dice.choice(BAD_ANSWERS)
        return self.strikes("cache", 0.5) and self.old_copies and self.old_copies[-1].answer(request)

    def receiver_answer(self, _request):
        return self.dice.choice([403, 500, 503]) if self.strikes("receivers", 0.7) else None

    def publish(self, product):
        """Each takes effect before it is noticed, and must be announced all the same."""
        site = self.site
        self.old_copies.append(copy.deepcopy(LocalSite(site.notices, site.editions, site.history)))
        if product in self.published:
            file, _ = self.published[product]
            file.content = change(day(-1), product, new="80")
            self.published[product] = file, "80"
            return
        file = site.file(change(day(-1), product), listed=day(-1))
        route = self.dice.choice(["circular", "history", "both"])
        if route != "history":
            site.publish(day(0), file)
        if route != "circular":
            site.history.append(file)
        self.published[product] = file, "75"

    def step(self, minutes):
        context = self.context
        context.clock.advance(minutes=minutes)
        if self.strikes("clock", 0.4):
            context.clock.advance(hours=self.dice.choice([-200, -3, 3, 200]))
        self.mail.answers = {"DATA": "554 Relay access denied"} if self.strikes("receivers", 0.7) else {}
        self.stop.clear()
        with self.full_disk:
            if self.strikes("disk", 0.4):
                self.full_disk.enter_context(unwritable())
            for job in (self.poll, reminders.log_due, deliver_due, digest.send_due):
                with suppress(DatabaseError), watching_database(context.settings, context.clock):
                    job(context)

    def poll(self, context):
        poll(context, stop=self.stop)


@pytest.fixture
def people():
    with (
        WebhookReceiver() as hook,
        SlackReceiver() as slack,
        SmtpReceiver() as mail,
        WebhookReceiver() as operator,
    ):
        yield hook, slack, mail, operator


@pytest.fixture
def world(sqlite_context, people, monkeypatch, tmp_path, seed):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    hook, slack, mail, operator = people
    alerts = {"channel": "webhook", "target": operator.url}
    context = tuned(sqlite_context, smtp=mail.settings, operator=alerts, slack={"pause_seconds": 0})
    for channel, target in (("webhook", hook.url), ("slack", slack.url), ("email", "desk@example.com")):
        subscriptions.add(context, channel, target, name=channel)
    with running_site() as site:
        site.publish_annexes(day(-40), ANNEXES)
        site.publish(day(-10), serial=100)
        made = World(random.Random(seed), site, site.watched_by(context), mail)
        made.step(0)
        site.faults["/"] = made.site_answer
        hook.decide = slack.decide = made.receiver_answer
        yield made


@pytest.mark.parametrize("seed", range(int(os.environ.get("CHAOS_SEEDS", 1))))
def test_each_change_is_announced_once_or_someone_is_told_and_nobody_is_flooded(world, people):
    hook, slack, mail, operator = people
    dice = world.dice
    news = [*PRODUCTS, *dice.sample(PRODUCTS, 2), *[None] * (ROUGH_STEPS - len(PRODUCTS) - 2)]
    for product in dice.sample(news, len(news)):
        world.troubles ^= {trouble for trouble in TROUBLES if dice.random() < 0.25}
        if product:
            world.publish(product)
        world.step(dice.choice([2, 30, 300]))
    world.troubles.clear()
    for _ in range(CALM_STEPS):
        world.step(13 * 60)

    alerts = [request.json for request in operator.accepted]
    told = " ".join(alert["data"]["key"] for alert in alerts if alert["type"] != "alert.cleared")
    events = list({request.json["id"]: request.json for request in hook.accepted}.values())
    retracted = {event["data"].get("retracts") for event in events}
    changes = [event for event in events if event["type"] == "product.changed"]
    standing = Counter(_claim(event) for event in changes if event["id"] not in retracted)
    reviews = " ".join(event["data"]["reason"] for event in events if event["type"] == "review.needed")
    assert set(Counter(map(_claim, changes)).values()) <= {1}
    mails = [one.get_body(("plain",)).get_content() for one in mail.mails]
    for product, (file, size) in world.published.items():
        if f"the version that {file.name} had" in reviews:
            continue  # The correction was seen before what it corrects, and a person is asked.
        assert [claim for claim in standing if claim[0] == product] == [(product, size)], told
        line = f"{product} {product} AG: minimum block trade size 50 → {size}"
        assert line in " ".join(slack.texts), told
        assert line in " ".join(mails), told

    # A message whose record was lost with the disk may be repeated once.
    for messages in (hook.ids, slack.texts, mails, [alert["id"] for alert in alerts]):
        assert max(Counter(messages).values(), default=0) <= 2
    # Trouble that ends and comes back is told again, but ever more seldom.
    in_a_day = Counter((one["data"]["key"], one["type"], one["timestamp"][:10]) for one in alerts)
    assert max(in_a_day.values(), default=0) <= 4


def _claim(event):
    return event["data"]["product_id"], event["data"]["changes"]["min_block_tes"]["new"]
