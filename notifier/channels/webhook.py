"""Webhooks, signed to Standard Webhooks."""

import json
from collections.abc import Sequence
from datetime import UTC
from typing import Any

from standardwebhooks.webhooks import Webhook

from notifier.channels.content import Notice
from notifier.channels.posting import Poster
from notifier.clock import system_clock
from notifier.specs import wording

BODY_BYTES = 20_000
_TEXT_CHARACTERS = 1000
_PRODUCT_IDS = 300
_CUT = "Long texts are shortened here. The whole event is in the API and in `notifier events --json`."


def send(poster: Poster, url: str, secrets: Sequence[str], message_id: str, body: str) -> int:
    """Signs with each secret, and returns the status."""
    # The receiver compares this with its own clock, so it is always the real time.
    now = system_clock()
    headers = {
        "Content-Type": "application/json",
        "webhook-id": message_id,
        "webhook-timestamp": str(int(now.timestamp())),
    }
    if secrets:
        headers["webhook-signature"] = " ".join(Webhook(one).sign(message_id, now, body) for one in secrets)
    response = poster.post(url, headers, body.encode())
    if not 200 <= response.status < 300:
        raise poster.failure(url, response)
    return response.status


def notice_body(notice: Notice) -> str:
    timestamp = f"{notice.at.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"
    data = {**notice.data, "message": notice.text}
    return _text({"id": notice.id, "type": notice.type, "timestamp": timestamp, "data": data})


def event_body(stored: str) -> str:
    """The event's JSON as it is. Only past the specification's size are its long texts shortened."""
    if len(stored.encode()) <= BODY_BYTES:
        return stored
    event = json.loads(stored)
    data = event["data"]
    if data.get("before") and data.get("after"):
        data["before"], data["after"] = wording.differing_parts(data["before"], data["after"], context=20)
    for key in ("before", "after", "text", "reason", "heading"):
        if data.get(key):
            data[key] = wording.shorten(data[key], _TEXT_CHARACTERS)
    data["notes"] = [*(wording.shorten(note, 300) for note in data.get("notes", [])[:10]), _CUT]
    data["truncated"] = True
    if len(_text(event).encode()) > BODY_BYTES and "product_ids" in data:
        data["product_ids"] = data["product_ids"][:_PRODUCT_IDS]
    return _text(event)


def _text(value: dict[str, Any]) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))
