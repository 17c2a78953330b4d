"""Schemathesis against the published OpenAPI description. WEB_FUZZ_EXAMPLES sets how hard it tries."""

import os
import sys

import httpx
import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import response_schema_conformance, status_code_conformance

from tests.web.support import TOKEN, fill

EXAMPLES = int(os.environ.get("WEB_FUZZ_EXAMPLES", 6))
CHECKS = [not_a_server_error, status_code_conformance, response_schema_conformance]


@pytest.fixture
def walled(web):
    """While it lasts, this process can look up and connect to nothing but the server under test.

    So no generated subscription target is ever resolved or reached.
    """
    own = [("127.0.0.1", httpx.URL(web.url).port)]

    def wall(event, arguments):
        if own and event in ("socket.getaddrinfo", "socket.gethostbyname", "socket.connect"):
            address = arguments[1] if event == "socket.connect" else arguments
            if tuple(address[:2]) not in own:
                raise OSError("walled in")

    sys.addaudithook(wall)
    yield web
    web.server.stop()
    own.clear()  # An audit hook cannot be removed.


def test_no_request_gives_a_5xx_or_an_undescribed_answer(walled, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    subscriber = walled.api.post("/subscriptions", json={"channel": "slack", "target": "#desk"}).json()
    stored = fill(walled.context)
    # Made-up IDs alone would never get past "not found".
    known = {
        "event_id": stored.pending.id,
        "review_id": stored.review.id,
        "sha256": stored.pending.data.source.document,
        "product": "AFRG",
        "subscription": subscriber["id"],
        "delivery": 1,
    }
    schema = schemathesis.openapi.from_dict(walled.api.get("/openapi.json").json())
    operations = sorted(
        (found.ok() for found in schema.get_all_operations()), key=lambda one: one.method.lower() == "delete"
    )
    statuses = {status for operation in operations for status in fuzz(walled, operation, known)}
    assert len(operations) > 30
    assert statuses >= {200, 404, 422}


def fuzz(web, operation, known):
    statuses = []
    modes = list(GenerationMode) if operation.query or operation.body else [GenerationMode.POSITIVE]

    @settings(max_examples=EXAMPLES, suppress_health_check=list(HealthCheck), phases=[Phase.generate])
    @given(st.one_of(*(operation.as_strategy(generation_mode=mode) for mode in modes)), st.booleans())
    def attempt(case, made_up):
        if not made_up:
            case.path_parameters = {
                name: known.get(name, value) for name, value in (case.path_parameters or {}).items()
            }
        headers = {"Authorization": f"Bearer {TOKEN}"}
        statuses.append(
            case.call_and_validate(base_url=web.url, headers=headers, checks=CHECKS, timeout=60).status_code
        )

    attempt()
    return statuses
