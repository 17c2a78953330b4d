"""What the OpenAPI description does not cover: the pages, their forms, and headers."""

import json
from itertools import product
from urllib.parse import quote

import pytest

from tests.support.desk import futures
from tests.support.pdfs import amendment, row
from tests.web.support import TOKEN, fill

ODD = ["\0", "-1", "9" * 30, "0001-01-01", "9999-12-31", "ß%_'\\", "\U0010ffff" * 300]


def test_no_page_fails_on_an_odd_parameter(web_on_both):
    web = web_on_both
    fill(web.context)
    queries = {
        "/": "q product before effective_from circular",
        "/amendments/3": "start",
        "/products": "q as_of start",
        "/products/AFRG": "as_of",
        "/reviews": "after",
        "/documents": "after",
        "/deliveries": "subscription event after",
    }
    folders = ("amendments", "events", "products", "documents", "subscriptions", "deliveries", "unsubscribe")
    for value in ODD:
        answers = [
            web.pages.get(path, params={name: value}) for path in queries for name in queries[path].split()
        ]
        answers += [web.pages.get(f"/{folder}/{quote(value, safe='')}") for folder in folders]
        assert [answer.url for answer in answers if answer.status_code >= 500] == []


def test_no_form_fails_on_an_odd_value(web_on_both):
    web = web_on_both
    forms = {
        f"/reviews/{fill(web.context).review.id}": {
            "action": "resolve",
            "typed.currency": "?",
            "comment": "",
        },
        "/subscriptions": {
            "channel": "email",
            "target": "a@example.com",
            "name": "",
            "products": "",
            "timezone": "",
        },
        "/deliveries/replay": {"since": "2026-01-01", "subscription": ""},
        "/feeds": {"name": "Desk", "min_severity": ""},
        "/login": {"token": TOKEN, "next": ""},
    }
    for path, form in forms.items():
        for name, value in product(form, ODD):
            assert web.pages.post(path, data=form | {name: value}).status_code < 500, (path, name, value)


def test_half_a_character_in_json_or_a_header_is_refused(web_on_both):
    web, half = web_on_both, "\ud800"
    for body in ({"name": half}, {"name": "a", half: 1}, {"name": "a", "filter": {"tables": [half]}}):
        answer = web.api.post(
            "/feeds", content=json.dumps(body), headers={"Content-Type": "application/json"}
        )
        assert answer.status_code == 422
    for header in (b"Authorization", b"Bearer \xff\xfe"), (b"Cookie", b"notifier_login=\xff"):
        assert web.stranger.get("/", headers=[header]).status_code == 401


@pytest.mark.parametrize("day", ["0001-01-01", "9999-12-31"])
def test_a_far_off_effective_date_breaks_no_page(web, day):
    data = amendment(futures(row("AFRG", min_block_tes="[-50-]{+75+}")))
    web.api.post(
        "/documents", files={"file": ("a.pdf", data)}, data={"effective_date": day}
    ).raise_for_status()
    link = web.api.post("/feeds", json={"name": "Desk"}).json()
    for path in ("/", "/products/AFRG", "/documents", link["calendar_url"], link["atom_url"]):
        assert web.pages.get(path).status_code == 200, path
