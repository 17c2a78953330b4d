import json
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from notifier.channels.content import Bulletin
from notifier.channels.teams import render
from notifier.delivery import alerts, subscriptions
from notifier.delivery.probe import probe_subscriber
from notifier.delivery.sender import deliver_due
from tests.support.events import SOURCE, changed, many, publish, review, with_summary
from tests.support.receivers import Reply, WebhookReceiver
from tests.support.tuning import tuned

LIMIT = 28 * 1024 / 1.2
"""A workflow adds a fifth before Teams counts."""


def card_in(body):
    (attachment,) = json.loads(body)["attachments"]
    assert attachment["contentType"] == "application/vnd.microsoft.card.adaptive"
    assert len(body) < LIMIT
    return attachment["content"]


def paragraphs(card):
    assert {element["type"] for element in card["body"]} == {"RichTextBlock"}  # These know no Markdown.
    return ["".join(run["text"] for run in element["inlines"]) for element in card["body"]]


def rendered(events, **summary):
    events = with_summary(events, **summary)
    return card_in(render.bulletin(Bulletin.of(events, events), "https://n.example/all").body)


@pytest.fixture
def workflow():
    with WebhookReceiver() as receiver:
        receiver.url = f"{receiver.base_url}/workflows/1/triggers/manual/paths/invoke?sig=SECRETSECRET"
        receiver.decide = lambda _: 202
        yield receiver


def test_an_amendment_is_one_card_with_its_most_severe_change_first(sqlite_context, workflow):
    added = subscriptions.add(sqlite_context, "teams", workflow.url)
    publish(sqlite_context, with_summary([changed(), changed("BAS", "contract_size", "100", "10")]))
    probe_subscriber(sqlite_context, added.subscriber)
    assert deliver_due(sqlite_context).delivered == 1
    assert [request.method for request in workflow.requests] == ["HEAD", "POST"]
    card = card_in(workflow.requests[1].body)
    assert paragraphs(card) == [
        "Circular 105/26",
        "Equity derivatives: new block sizes",
        "Effective 11 January 2027 · 2 changed",
        "High severity · Single stock futures",
        "BAS Air France-KLM: contract size 100 → 10",
        "Medium severity · Single stock futures",
        "AFRG Air France-KLM: minimum block trade size 50 → 75",
    ]
    assert (card["version"], [action["title"] for action in card["actions"]]) == (
        "1.4",
        ["Document", "Circular"],
    )
    assert (added.secret, added.subscriber.target) == (None, f"{workflow.base_url}/…?…")


def test_a_refused_signature_reaches_an_operator_on_teams_without_the_signature(sqlite_context, workflow):
    context = tuned(sqlite_context, operator={"channel": "teams", "target": f"{workflow.base_url}/operator"})
    subscriptions.add(context, "teams", workflow.url)
    workflow.script.append(Reply(401, "The signature SECRETSECRET is not valid"))
    publish(context, [changed()])
    deliver_due(context)
    (told,) = workflow.accepted
    assert "HTTP 401: The signature … is not valid" in paragraphs(card_in(told.body))[1]
    assert [alert.sent for alert in alerts.active_alerts(context)] == [True]


def test_a_long_amendment_fits_and_counts_what_is_left_out():
    card = rendered(many(900, evidence_url="https://n.example/events/evt_0123456789abcdef01234567"))
    shown = sum("50 → 75" in text for text in paragraphs(card))
    assert shown > 40
    assert paragraphs(card)[-1].startswith(f"… and {900 - shown} more ({900 - shown} changed)")
    assert card["body"][-1]["inlines"][-1]["selectAction"]["url"] == "https://n.example/all"


@settings(max_examples=15)
@given(st.text(min_size=1, max_size=20), st.sampled_from([1, 3000]))
def test_any_text_fits(text, times):
    long, link = text * times, "https://n.example/" + "x" * 430
    source = SOURCE | {"circular": None, "title": long, "url": link, "circular_url": link + "c"}
    events = [review("BAS", name=long, reason=long, notes=[long] * 3, evidence_url=link)] * 2
    rendered(events, notes=[long] * 12, source=source, link=link + "l", evidence_url=link + "e")


def test_outside_text_stays_text():
    name = "[click](https://x.example) **bold** {{DATE(2027-01-01T00:00:00Z)}}"
    card = rendered([changed(name=name, evidence_url="javascript:alert(1)", effective_date=date(2027, 2, 3))])
    assert "AFRG [click](https://x.example) **bold** { {DATE(" in paragraphs(card)[-1]
    assert "javascript" not in json.dumps(card)
