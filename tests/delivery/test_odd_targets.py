"""Addresses and operator targets that version 0.1 took still load, and still get their messages."""

import pytest

from notifier.delivery import alerts, digest, subscriptions
from notifier.delivery.subscriptions.declared import sync_declared
from tests.support.events import changed, publish
from tests.support.tuning import ONE_DATABASE, tuned


@pytest.mark.parametrize("address", ["a..b@example.com", "taro.@example.com", ".ops@ab--c.host-"])
@ONE_DATABASE
def test_an_odd_address_serves_as_reader_sender_and_operator(context, mail_server, address):
    context = tuned(
        context,
        smtp=mail_server.settings | {"sender": f"Notifier <{address}>"},
        operator={"channel": "email", "target": address},
        subscriptions=[{"name": "declared", "channel": "email", "target": address}],
    )
    sync_declared(context)
    subscriptions.add(context, "email", address)
    publish(context, [changed()])
    digest.send_now(context)
    alerts.raise_alert(context, "layout", "Broken.")
    assert [raw.count(address.encode()) >= 2 for raw in mail_server.raw] == [True] * 3


@pytest.mark.parametrize(
    ("channel", "target"),
    [
        ("slack", "#ops.alerts"),
        ("slack", "#運用・監視"),
        ("webhook", "{url}?team=ref data"),
        ("slack", "{url}\n"),
    ],
)
@ONE_DATABASE
def test_an_odd_operator_target_is_alerted(context, slack, channel, target):
    context = tuned(
        context,
        slack={"api_url": slack.api_url, "bot_token": "xoxb-1"},
        operator={"channel": channel, "target": target.format(url=slack.url)},
    )
    alerts.raise_alert(context, "layout", "Broken.")
    assert [b"Broken." in request.body for request in slack.accepted] == [True]
