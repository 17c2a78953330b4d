"""Subscriptions and deliveries, by API and by page."""

import pytest
from prometheus_client.parser import text_string_to_metric_families

from notifier.delivery.sender import deliver_due
from notifier.store.models.delivery import Subscription
from tests.support.events import changed, publish, retraction, review
from tests.support.receivers import WebhookReceiver
from tests.web.support import parsed, texts, words


@pytest.fixture
def receiver():
    with WebhookReceiver() as made:
        yield made


def subscribe(web, target, channel="webhook", **more):
    return (
        web.api.post("/subscriptions", json={"channel": channel, "target": target, **more})
        .raise_for_status()
        .json()
    )


def test_a_new_webhook_gets_the_events_that_its_filter_passes(web_on_both, receiver):
    added = subscribe(web_on_both, receiver.url, filter={"products": ["afrg"]})
    wanted, _ = publish(web_on_both.context, [changed(), changed("ADS")])
    deliver_due(web_on_both.context)
    assert [event["id"] for event in receiver.events(added["secret"])] == [wanted]


def test_secrets_are_shown_once(web, receiver):
    added = subscribe(web, f"{receiver.url}/K3y0fTheReceiver?sig=hush")
    own = f"/subscriptions/{added['id']}"
    rotated = web.api.post(f"{own}/rotate-secret").json()
    web.api.post(f"{own}/test")
    publish(web.context, [changed()])

    assert receiver.events(added["secret"]) == receiver.events(rotated["secret"]) != []
    for path in ("/subscriptions", own, "/deliveries", "/deliveries/1", "/status"):
        shown = web.pages.get(path).raise_for_status().text + web.api.get(path).raise_for_status().text
        assert not any(secret in shown for secret in ("whsec_", "K3y0fTheReceiver", "hush")), path


def test_a_subscription_is_edited_paused_resumed_and_removed(web, receiver):
    subscribe(web, receiver.url, name="Risk")
    edited = web.api.patch("/subscriptions/Risk", json={"filter": {"min_severity": "medium"}}).json()
    assert (edited["name"], edited["filter"]["min_severity"]) == ("Risk", "medium")
    web.api.post("/subscriptions/Risk/pause")
    published = publish(web.context, [changed()])
    deliver_due(web.context)
    assert receiver.ids == []

    web.wakes.clear()
    web.api.post("/subscriptions/Risk/resume")
    deliver_due(web.context)
    assert (receiver.ids, web.wakes) == (published, [True])
    assert web.api.delete("/subscriptions/Risk").status_code == 204
    assert web.api.get("/subscriptions/Risk").status_code == 404


def test_a_bad_subscription_is_refused_by_name(web_on_both):
    mail = {"channel": "email", "target": "a@example.com"}
    for body, name in [
        ({"channel": "fax", "target": "x"}, "channel"),
        ({"channel": "webhook"}, "target"),
        ({"channel": "webhook", "target": "no address"}, "target"),
        (mail | {"name": "\0"}, "name"),
        (mail | {"filter": {"tables": ["options"]}}, "filter.tables"),
        (mail | {"products": ["AFRG"]}, "products"),
    ]:
        answer = web_on_both.api.post("/subscriptions", json=body)
        assert (answer.status_code, answer.json()["detail"].partition(":")[0]) == (422, name)
    assert "Content-Type" in web_on_both.api.post("/subscriptions", data=mail).json()["detail"]
    assert web_on_both.api.get("/subscriptions").json() == {"subscriptions": []}


def test_a_refused_test_says_why(web, receiver):
    own = f"/subscriptions/{subscribe(web, receiver.url)['id']}"
    receiver.decide = lambda _: 503
    assert web.api.post(f"{own}/test").json() == {"delivered": False, "error": "HTTP 503"}
    page = parsed(web.pages.post(f"{own}/test", follow_redirects=True))
    assert texts(page, ".notice") == ["The test message was not accepted: HTTP 503"]


def test_attempts_are_listed_and_a_replay_sends_the_same_id(web, receiver):
    subscribe(web, receiver.url)
    [event] = publish(web.context, [changed()])
    receiver.script.append(503)
    deliver_due(web.context)
    [waiting] = web.api.get("/deliveries", params={"status": "pending"}).json()["deliveries"]
    own = f"/deliveries/{waiting['id']}"

    for replay in (
        lambda: web.api.post(f"{own}/replay"),
        lambda: web.api.post("/deliveries/replay", json={"event": event}),
        lambda: web.pages.post(f"{own}/replay"),
        lambda: web.pages.post("/deliveries/replay", data={"since": "2026-12-21", "subscription": ""}),
    ):
        replay()
        deliver_due(web.context)
    assert (receiver.ids, len(web.wakes)) == ([event] * 4, 4)
    assert [one["status"] for one in web.api.get(f"{own}/attempts").json()["attempts"]] == [200] * 4 + [503]
    assert "Failed HTTP 503" in words(web.page(own))


def test_the_delivery_of_a_retracted_event_says_so(web, receiver):
    subscribe(web, receiver.url)
    wrong = changed()
    publish(web.context, [wrong, retraction(wrong)])
    assert texts(web.page("/deliveries"), "tbody th, tr > th[scope]") == [
        "AFRG retracted",
        "AFRG changed Retracted",
    ]


def test_a_refused_form_keeps_what_was_typed(web):
    form = {"channel": "email", "target": "a@example.com", "products": "AFRG", "tables": "stock_futures"}
    page = parsed(web.pages.post("/subscriptions", data=form | {"digest_at": "seven"}), 422)
    assert texts(page, "[role=alert]") == ["digest_at: give a time like 07:00."]
    assert (page.select_one("#products")["value"], page.select_one("[checked]")["value"]) == (
        "AFRG",
        "stock_futures",
    )


def test_saving_the_edit_form_untouched_changes_nothing(web):
    wanted = {"products": ["AFRG", "ADS"], "groups": ["DE11"], "fields": ["currency"], "min_severity": "high"}
    own = (
        "/subscriptions/"
        + subscribe(web, "a@example.com", "email", name="Desk", filter=wanted, digest_at="08:30")["id"]
    )
    before = web.api.get(own).json()
    form = web.page(own).select_one(f"form[action='{own}']")
    sent = {tag["name"]: tag["value"] for tag in form.select("input:not([type=checkbox]), [checked]")}
    assert (
        web.pages.post(own, data=sent | {"min_severity": form.select_one("[selected]")["value"]}).status_code
        == 303
    )
    assert web.api.get(own).json() == before


def test_unsubscribing_takes_a_post_and_neither_cookie_nor_redirect(web_on_both):
    web = web_on_both
    added = subscribe(web, "a@example.com", "email")
    with web.context.database.read() as session:
        link = f"/unsubscribe/{session.get(Subscription, added['id']).unsubscribe_token}"

    def status():
        return web.api.get(f"/subscriptions/{added['id']}").json()["status"]

    assert parsed(web.stranger.get(link)).select("form[method=post] button")
    assert web.stranger.post(f"{link}x").status_code == 404
    assert status() == "active"
    for encoding in (
        {"data": {"List-Unsubscribe": "One-Click"}},
        {"files": {"List-Unsubscribe": (None, "One-Click")}},
    ):
        assert "You are unsubscribed" in words(parsed(web.stranger.post(link, **encoding)))
    assert status() == "unsubscribed"


def test_metrics_count_what_is_stored(web_on_both, receiver, clock):
    subscribe(web_on_both, receiver.url)
    publish(web_on_both.context, [changed(), changed("ADS"), review()])
    clock.advance(seconds=90)
    families = text_string_to_metric_families(web_on_both.pages.get("/metrics").text)
    samples = {(one.name, *one.labels.values()): one.value for family in families for one in family.samples}
    assert (
        samples.items()
        >= {
            ("notifier_events_total", "product.changed"): 2,
            ("notifier_events_total", "product.removed"): 0,
            ("notifier_deliveries", "pending"): 3,
            ("notifier_subscriptions", "active"): 1,
            ("notifier_reviews_open",): 1,
            ("notifier_oldest_delivery_wait_seconds",): 90,
            ("notifier_last_good_poll_timestamp_seconds",): 0,
        }.items()
    )
