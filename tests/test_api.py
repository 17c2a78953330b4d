import json
import re
from datetime import date
from pathlib import Path

import pytest
from pydantic import ValidationError

from notifier import api
from notifier.delivery.filters import Filter
from notifier.specs import wording
from notifier.specs.events import EVENT_TYPES, Event
from tests.support.desk import futures
from tests.support.events import changed, publish
from tests.support.pdfs import amendment, consolidated, row
from tests.support.releases import LATER_TYPE, make_up_a_release, publish_later_kinds


@pytest.fixture(autouse=True)
def documents(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("annexes.pdf").write_bytes(consolidated(futures(row("AFRG"))))
    Path("amendment.pdf").write_bytes(amendment(futures(row("AFRG", min_block_tes="[-50-]{+75+}"))))


def test_the_manuals_examples_run(capsys):
    page = (Path(__file__).parents[1] / "docs/python.md").read_text()
    exec("\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), {})
    assert "AFRG min_block_tes 50 75" in capsys.readouterr().out


def test_a_store_keeps_specs_and_events(sqlite_url):
    Path("specs.csv").write_text("table,product_id,currency\nstock_options,ROG1/2/4/5,CHF\n")
    with api.Store(sqlite_url) as store:
        store.import_specs("specs.csv", effective_date=date(2025, 1, 1))
        event, summary = store.ingest("amendment.pdf")
    with api.Store(sqlite_url) as store:
        assert store.events(after=event.id) == [summary]
        assert [spec.values for spec in store.specs("ROG2")] == [{"currency": "CHF"}]


def test_a_missing_file_is_an_input_error():
    with pytest.raises(api.InputError, match=r"none\.pdf"):
        api.read("none.pdf")


def test_a_later_type_comes_only_when_it_is_named(sqlite_context, sqlite_url, monkeypatch, tmp_path):
    make_up_a_release(monkeypatch)
    made = publish_later_kinds(sqlite_context)
    (tmp_path / "new.pdf").write_bytes(amendment(futures(row("SEEN")), marks=False))
    with api.Store(sqlite_url) as store:
        assert [event.id for event in store.events()] == made.known + made.basis + made.table + made.proposal
        assert store.ingest(tmp_path / "new.pdf") == []
        assert [event.data.product_id for event in store.events(types=[LATER_TYPE])] == [None, "SEEN"]
        with pytest.raises(api.InputError, match="types"):
            store.events(types=["product.misspelt"])


def test_a_stores_events_equal_those_that_a_receiver_parses(sqlite_context, sqlite_url):
    publish(sqlite_context, [changed()])
    with api.Store(sqlite_url) as store:
        [event] = store.events()
    assert event == api.Event.model_validate_json(event.to_text())
    assert event.data.changes == {"min_block_tes": api.Change(old="50", new="75")}


def from_a_later_version():
    body = changed(table="bond_terms", field="coupon").to_json() | {"type": "coupon.reset", "stream": 2}
    body["data"] |= {
        "basis": "oracle",
        "counts": {"coupon.reset": 1},
        "proposal": {"kind": "merger", "text": "Merge them", "action": "merged", "into": ["FGBL"]},
        "circular": {"topics": ["specs"], "action": None},
    }
    body["data"]["source"]["mirror"] = "x"
    body["data"]["changes"]["coupon"]["unit"] = "%"
    return body


def test_an_event_of_a_later_version_is_taken_and_given_back_whole():
    body = from_a_later_version()
    event = api.Event.model_validate_json(json.dumps(body))
    assert (event.type, event.data.basis, event.data.proposal.kind) == ("coupon.reset", "oracle", "merger")
    assert event.to_json() == json.loads(event.to_text()) == body


@pytest.mark.parametrize("type_", ["coupon.reset", *EVENT_TYPES])
def test_it_can_be_described_and_filtered(type_):
    event = api.Event.model_validate(from_a_later_version() | {"type": type_})
    assert (event.product_ids, event.group_ids, event.fields) == (["AFRG"], ["FR01"], ["coupon"])
    assert Filter(products=["AFRG"]).matches(event)
    assert not Filter(tables=["stock_futures"]).matches(event)
    assert wording.subject(event) in wording.describe(event)
    assert (wording.detail(event) == type_) is (type_ not in EVENT_TYPES)


def test_every_model_within_an_event_keeps_unknown_keys_and_has_the_services_fields():
    offered, checked = api.Event.model_json_schema(), Event.model_json_schema()
    assert offered["$defs"].keys() == checked["$defs"].keys()
    for name, model in offered["$defs"].items():
        assert model["additionalProperties"] is True, name
        assert model.get("required") == checked["$defs"][name].get("required")
        assert list(model["properties"]) == list(checked["$defs"][name]["properties"])


def test_the_services_own_model_refuses_what_it_does_not_know():
    with pytest.raises(ValidationError, match="4 validation errors"):
        Event.model_validate(from_a_later_version())


def test_a_store_gives_records(sqlite_url):
    Path("specs.csv").write_text("table,product_id,name\nstock_options,AFR,AFRG AG\n")
    with api.Store(sqlite_url) as store:
        store.ingest("annexes.pdf")
        store.ingest("amendment.pdf")
        store.import_specs("specs.csv", effective_date=date(2025, 1, 1))
        before = store.product("afrg", as_of=date(2025, 1, 10))
        assert (before.values["min_block_tes"], [change.new for change in before.pending]) == ("50", ["75"])
        assert store.product("NONE") is None
        assert [record.product_id for record in store.products()] == ["AFR", "AFRG"]
        assert store.products("AFRG AG") == store.products()
        with pytest.raises(api.InputError, match="2 products: AFR, AFRG"):
            store.product("AFRG AG")
