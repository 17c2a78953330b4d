from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest
from jsonschema import Draft202012Validator

from notifier.specs.releases import RELEASES
from notifier.store import legacy, search
from notifier.use_cases import reviews
from tests.support.desk import Desk
from tests.support.events import changed, event, many, product_event, publish, retraction
from tests.support.pdfs import amendment, row, table
from tests.web.support import fill


def ids(events):
    return [one["id"] for one in events]


def test_the_api_gives_the_very_json_of_the_command(web, notifier):
    fill(web.context)
    events = web.events(after="", limit="")
    assert events == notifier.json("events")
    assert web.api.get(f"/events/{events[0]['id']}").json() == events[0]


def test_paging_by_cursor_gives_each_event_once_while_more_arrive(web_on_both):
    web = web_on_both
    published = publish(web.context, many(5))
    first = web.api.get("/events", params={"limit": 3}).json()
    publish(web.context, many(2), audience="hidden")
    published += publish(web.context, many(1))
    second = web.api.get("/events", params={"limit": 3, "after": first["next"]}).json()

    assert ids(first["events"] + second["events"]) == published
    assert second["next"] is None
    assert web.events(after=published[-1]) == []


@pytest.mark.parametrize("few", [500, 1], ids=["looked up", "walked"])
def test_filters(web_on_both, monkeypatch, few):
    monkeypatch.setattr(search, "_FEW", few)
    monkeypatch.setattr(search, "_MANY", few)
    events = {
        "air": changed(),
        "munich": changed("MUV2", "contract_size", name="Münchener Rück AG", group="DE01"),
        "roche": product_event(
            "product.removed", "ROG1/2/4/5", "Roche", table="stock_options", effective_date=date(2027, 3, 1)
        ),
        "clause": event(
            "clause.changed", section="2.6.11", before="at 17:30", after="until noon", product_ids=["AFRG"]
        ),
    }
    for one in events.values():
        publish(web_on_both.context, [one])
        assert len(web_on_both.events(circular="105/26")) == list(events.values()).index(one) + 1
    for query, expected in [
        ({"product": "afrg"}, "air clause"),
        ({"product": "ROG2,MUV2"}, "munich roche"),
        ({"product": ["ROG1/2/4/5", "MUV2"]}, "munich roche"),
        ({"group": "de01"}, "munich"),
        ({"table": "stock_options"}, "roche"),
        ({"field": "min_block_tes"}, "air"),
        ({"type": "product.removed,clause.changed"}, "roche clause"),
        ({"min_severity": "high"}, "munich"),
        ({"effective_from": "2027-03-01"}, "roche"),
        ({"effective_to": "2027-01-11", "table": "stock_futures"}, "air munich"),
        ({"q": "KLM fra"}, "air"),
        ({"q": "munch"}, "munich"),
        ({"q": "Muenchener RÜCK"}, "munich"),
        ({"q": "2.6"}, "clause"),
        ({"q": "noon"}, "clause"),
        ({"q": "block size"}, "air"),
        ({"q": "air roche"}, ""),
        ({"circular": "106/26"}, ""),
    ]:
        assert ids(web_on_both.events(**query)) == [events[name].id for name in expected.split()], query


def test_a_retracted_event_keeps_its_json_and_is_named_as_retracted(web):
    wrong = changed()
    withdrawal = retraction(wrong)
    publish(web.context, [wrong])
    publish(web.context, [withdrawal])
    assert web.api.get("/events").json()["retracted"] == {wrong.id: withdrawal.id}
    assert web.api.get(f"/events/{wrong.id}").headers["retracted-by"] == withdrawal.id
    assert ids(web.events(standing=True)) == [withdrawal.id]


def test_a_hidden_event_is_found_nowhere(web):
    [hidden] = publish(web.context, [changed()], audience="hidden")
    assert web.events(q="air") == []
    for path in (f"/api/v1/events/{hidden}", f"/events/{hidden}", "/amendments/1", "/products/AFRG"):
        assert web.pages.get(path).status_code == 404


def test_a_bad_parameter_is_named(web_on_both):
    for path, name, value in [
        ("/events", "limit", "0"),
        ("/events", "limit", "many"),
        ("/events", "limit", "9" * 30),
        ("/events", "after", "evt_unknown"),
        ("/events", "after", "\0"),
        ("/events", "type", "product.change"),
        ("/events", "prodcut", "AFRG"),
        ("/events", "effective_from", "86400"),
        ("/specs", "as_of", "2027-02-30"),
        ("/specs", "table", "options"),
        ("/documents", "after", "abc"),
        ("/reviews", "status", "done"),
        ("/deliveries", "after", "9" * 30),
    ]:
        answer = web_on_both.api.get(path, params={name: value})
        assert (answer.status_code, answer.json()["detail"].partition(":")[0]) == (422, name), (path, value)


def test_events_of_every_type_meet_the_published_schema(web):
    reviews.resolve(web.context, fill(web.context).review.id, {"min_block_tes": "75"})
    Desk(web.context).ingest(amendment(table("stock_options", row("SEEN")), marks=False))
    schema = web.api.get("/schemas/event.json").json()
    Draft202012Validator.check_schema(schema)
    validator = Draft202012Validator(schema, format_checker=Draft202012Validator.FORMAT_CHECKER)
    events = web.events(limit=10_000)

    assert {one["type"] for one in events} == set(RELEASES[0].types)
    assert [error.message for one in events for error in validator.iter_errors(one)] == []
    assert not validator.is_valid(
        events[0] | {"data": events[0]["data"] | {"values": {"contract_size": 100}}}
    )


def test_searches_that_start_together_share_one_index(web_on_both, monkeypatch):
    monkeypatch.setattr(legacy, "_BATCH", 7)
    published = publish(web_on_both.context, many(60))
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda _: ids(web_on_both.events(q="company")), range(4)))
    assert found == [published] * 4
