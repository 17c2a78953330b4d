"""What the API gives to the tokens of an earlier release."""

import logging
from contextlib import contextmanager

import pytest
from sqlalchemy import text

from notifier.settings import Settings
from notifier.specs.events import EVENT_TYPES
from notifier.specs.releases import RELEASES
from notifier.startup import opened
from notifier.store import access
from notifier.store.database import Database
from notifier.store.migrate import upgrade
from tests.support.desk import futures
from tests.support.events import changed, event, publish, retraction, review, with_summary
from tests.support.pdfs import amendment, row
from tests.support.releases import LATER_TYPE, make_up_a_release, publish_later_kinds, refusals
from tests.support.tuning import ONE_DATABASE
from tests.web.support import TOKEN, fill, parsed, serving

STORED_TOKEN = "ntf_stored"
STORE_TOKEN = (
    "INSERT INTO token (id, name, kind, digest, filter, created_at)"
    " VALUES ('tok_1', 'Risk', 'read', :digest, '{}', '2026-01-05 09:00:00')"
)


@contextmanager
def upgraded(database_url, clock, *formats):
    """A server on a database that got a token in the first of these formats, and went through the others."""
    with Database(database_url) as database, database.write() as session:
        upgrade(session.connection(), formats[0])
        session.execute(text(STORE_TOKEN), {"digest": access._digest(STORED_TOKEN)})
        upgrade(session.connection(), formats[-1])
    with opened(Settings(database_url=database_url), clock) as context, serving(context) as web:
        yield web


@pytest.fixture
def first(database_url, clock):
    with upgraded(database_url, clock, "0004") as web:
        yield web


def publish_both_releases(context):
    """The IDs of the events that version 0.1 knew, and of all."""
    listed, known = changed(table="product_list", basis="list"), changed()
    later = [event(type_) for type_ in EVENT_TYPES if type_ in RELEASES[1].types]
    steps = [
        (False, with_summary([listed, review("AFRG", basis="list")])),
        (True, with_summary([known, review("AFRG", proposal={"kind": "withdrawal", "text": "Take it"})])),
        (False, later),
        (False, with_summary([retraction(one) for one in (listed, *later)])),
        (True, [retraction(known)]),
        (True, with_summary([])),
        (False, [event("amendment.effective")]),
    ]
    published = [(is_old, one) for is_old, events in steps for one in publish(context, events)]
    return [one for is_old, one in published if is_old], [one for _, one in published]


def follow(web, token, **parameters):
    """The whole log, an event at a time."""
    client, events, cursor = web.client(token, "/api/v1"), [], ""
    while cursor is not None:
        page = client.get("/events", params={"limit": 1, "after": cursor, **parameters}).json()
        events, cursor = events + page["events"], page["next"]
        assert page["events"] or not events, "a page in the middle is empty"
    return events


def ids(events):
    return [one["id"] for one in events]


def test_the_first_releases_tokens_get_what_its_model_takes_and_a_new_token_gets_all(first):
    old, everything = publish_both_releases(first.context)
    for token in (STORED_TOKEN, TOKEN):
        events = follow(first, token)
        assert (ids(events), refusals("0.1", events)) == (old, [])
    events = follow(first, first.token("read")[1])
    assert ids(events) == everything
    assert refusals("0.1", events)


@pytest.mark.parametrize("formats", [["0010"], ["0004", "0010"]], ids="-".join)
def test_tokens_that_have_had_the_second_releases_events_keep_them(database_url, clock, formats):
    with upgraded(database_url, clock, *formats) as web:
        _, everything = publish_both_releases(web.context)
        assert [ids(follow(web, token)) for token in (STORED_TOKEN, TOKEN)] == [everything] * 2


@ONE_DATABASE
def test_a_request_gets_what_it_names(first):
    _, everything = publish_both_releases(first.context)
    named = first.events(type="amendment.effective,product.changed")
    assert {(one["type"], one["data"].get("basis")) for one in named} == {
        ("amendment.effective", None),
        ("product.changed", "redline"),
    }
    assert [one["type"] for one in first.events(table="product_list")] == [
        "product.changed",
        "event.retracted",
    ]
    assert first.api.get(f"/events/{everything[0]}").json()["data"]["basis"] == "list"
    assert first.events(after=everything[0]) == first.events()


@ONE_DATABASE
def test_reviews_are_held_back_too_but_not_on_the_pages(first):
    publish_both_releases(first.context)
    reviews = first.api.get("/reviews", params={"limit": 1}).json()
    assert (len(reviews["reviews"]), reviews["next"], refusals("0.1", reviews["reviews"])) == (1, None, [])
    [from_list] = [
        one for one in follow(first, first.token("read")[1], type="review.needed") if "basis" in one["data"]
    ]
    assert from_list["id"] in str(parsed(first.logged_in().get("/reviews")))


def test_the_operator_sees_who_is_held_back_and_lets_them_go(sqlite_url, clock, notifier, caplog):
    with caplog.at_level(logging.INFO), upgraded(sqlite_url, clock, "0004") as web:
        old, everything = publish_both_releases(web.context)
        assert "earlier version: tok_1, configured" in caplog.text
        assert [token["release"] for token in notifier.json("tokens", "list")] == ["0.1"]
        assert notifier("tokens", "list").stdout.count("the events of version 0.1") == 2
        for token_id, secret in (("tok_1", STORED_TOKEN), ("configured", TOKEN)):
            assert ids(follow(web, secret)) == old
            notifier("tokens", "edit", token_id, "--all-types")
            assert ids(follow(web, secret)) == everything
        assert "version" not in notifier("tokens", "list").stdout
        notifier("tokens", "edit", "tok_1", "--release", "0.1")
        assert ids(follow(web, STORED_TOKEN)) == old
    for wrong in (["tok_1"], ["tok_1", "--release", "0.0"], ["tok_2", "--all-types"]):
        notifier("tokens", "edit", *wrong, status=2)


def test_a_later_release_adds_only_its_tables_to_the_tokens_that_it_finds(web_on_both, monkeypatch):
    web = web_on_both
    _, older = web.token("read")
    make_up_a_release(monkeypatch)
    _, newer = web.token("read")
    made = publish_later_kinds(web.context)
    for token in (older, TOKEN):
        assert ids(follow(web, token)) == made.known + made.table
    assert ids(follow(web, newer)) == made.known + made.basis + made.table + made.proposal
    assert ids(follow(web, older, type=[LATER_TYPE])) == made.type[:1]


def test_an_upload_answers_with_what_reaches_the_token(web, monkeypatch):
    make_up_a_release(monkeypatch)
    unmarked = amendment(futures(row("SEEN")), marks=False)
    answer = web.api.post("/documents", files={"file": ("new.pdf", unmarked)}).json()
    assert (answer["events"], len(web.events(type=LATER_TYPE))) == ([], 1)


def test_so_does_an_answer_to_a_review(web, monkeypatch):
    asked = fill(web.context).review
    make_up_a_release(monkeypatch, basis="review")
    answer = web.api.post(f"/reviews/{asked.id}/resolve", json={"values": {"min_block_tes": "75"}}).json()
    assert (
        answer["events"],
        len(follow(web, web.token("read")[1], product="GLUE", type="product.changed")),
    ) == ([], 1)


def test_a_webhook_that_a_held_back_token_adds_is_held_back_too(first):
    def added_release():
        body = {"channel": "webhook", "target": "https://receiver.invalid/hook"}
        return first.api.post("/subscriptions", json=body).json()["release"]

    assert added_release() == "0.1"
    with first.context.database.write() as session:
        access.set_release(session, access.CONFIGURED_ID, RELEASES[-1].version)
    assert added_release() == RELEASES[-1].version


def test_a_webhook_is_asked_for_a_later_release_by_an_edit(first):
    body = {"channel": "webhook", "target": "https://receiver.invalid/hook"}
    address = f"/subscriptions/{first.api.post('/subscriptions', json=body).json()['id']}"
    assert first.api.patch(address, json={"release": "0.3"}).json()["release"] == "0.3"
    assert first.api.patch(address, json={"release": "9"}).is_client_error
