"""The real commands, each in a fresh process, from Eurex's own markup to Slack and a webhook."""

import json
import re
from dataclasses import replace
from datetime import date

import pytest

from notifier.clock import system_clock
from notifier.delivery import subscriptions
from notifier.delivery.sender import deliver_due
from notifier.demo.server import Reply
from tests.sources.amendments.samples import UNRELATED, change
from tests.support.receivers import SlackReceiver, WebhookReceiver


@pytest.fixture
def notifier(notifier, site):
    notifier.env["NOTIFIER_EUREX__BASE_URL"] = site.url
    return notifier


def test_a_new_circular_reaches_slack_and_a_webhook_once(notifier, site, shared, sqlite_context):
    def page(name):
        return (shared / "eurex-site" / f"{name}.html").read_bytes()

    def redlines(name):
        return (shared / "redlines" / name).read_bytes()

    listing, detail = page("listing-circulars"), page("detail-105-25-with-attachment")
    site.publish_annexes(date(2025, 1, 6), redlines("00-consolidated.pdf"))
    site.faults |= {
        "!search": Reply(200, listing),
        "circular-": Reply(200, page("detail-060-26-no-attachment")),
    }
    with WebhookReceiver() as webhook, SlackReceiver() as slack:
        added = subscriptions.add(sqlite_context, "webhook", webhook.url)
        subscriptions.add(sqlite_context, "slack", slack.url)
        assert notifier.json("poll") == []

        card = re.search(rb'<a class="teasable.*?</a>', listing, re.S)[0]
        newer = listing.replace(card, card.replace(b"5608168", b"5600001").replace(b"064/", b"065/") + card)
        item = re.search(rb'<li class="dbx-linklist__item.*?</li>', detail, re.S)[0]
        site.faults = {
            "circular-5600001": Reply(200, detail.replace(item, item + item.replace(b"4807954", b"4807955"))),
            "/4807954/": Reply(200, UNRELATED),
            "/4807955/": Reply(200, redlines("01-amendment-de.pdf")),
            "!search": Reply(200, newer),
        }
        events = notifier.json("poll")
        expected = json.loads(redlines("01-amendment-de.json"))["events"]
        assert sorted((one["type"], one["data"]["product_id"]) for one in events[:-1]) == sorted(
            (one["type"], one["product_id"]) for one in expected
        )

        site.faults["!search"] = Reply(200, page("error-404"))
        assert "error page" in notifier("poll", status=1).stderr
        site.faults["!search"] = Reply(200, newer)
        site.requests.clear()
        assert notifier("poll").stdout == "Nothing new.\n"
        assert len(site.requests) == 1
        notifier("deliver")
        assert webhook.events(added.secret) == events
        [message] = slack.texts
        assert "Circular 065/26" in message


def test_backfill_says_what_it_loaded_and_sends_nothing(notifier, site, sqlite_context):
    site.publish(date(2025, 3, 3), change(date(2025, 3, 10), "AAAF"))
    with WebhookReceiver() as webhook:
        subscriptions.add(sqlite_context, "webhook", webhook.url)
        printed = notifier("backfill", "--since", "2025-01-01").stdout
        assert "Amendments loaded: 1 (1 changed)" in printed
        assert "needs a new export" in printed
        deliver_due(replace(sqlite_context, clock=system_clock))
    assert webhook.requests == []
