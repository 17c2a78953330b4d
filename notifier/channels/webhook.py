"""Webhooks, signed to Standard Webhooks."""

import json
from collections.abc import Sequence
from datetime import UTC

from standardwebhooks.webhooks import Webhook

from notifier.channels.content import Notice
from notifier.channels.posting import Poster
from notifier.clock import system_clock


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
    body = {"id": notice.id, "type": notice.type, "timestamp": timestamp, "data": data}
    return json.dumps(body, ensure_ascii=False)
