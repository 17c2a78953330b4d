"""Stand-ins for Slack and for a subscriber's webhook."""

import html
import json
import re
from dataclasses import dataclass, field
from typing import Any

from standardwebhooks import Webhook
from standardwebhooks.webhooks import WebhookVerificationError

from notifier.demo.server import Reply, Request

SLACK_PATH = "/slack"
WEBHOOK_PATH = "/webhook"


@dataclass
class Receivers:
    secret: str = ""
    slack: list[dict[str, Any]] = field(default_factory=list)
    verified: list[Request] = field(default_factory=list)
    """The webhook's requests whose signature was right."""

    def answer(self, request: Request) -> Reply:
        if request.path == SLACK_PATH:
            self.slack.append(json.loads(request.body))
            return Reply(200, b"ok")
        try:
            Webhook(self.secret).verify(request.body, request.headers)
        except WebhookVerificationError:
            return Reply(401, b"The signature is wrong.")
        self.verified.append(request)
        return Reply(204)


def slack_lines(message: dict[str, Any]) -> list[str]:
    """As Slack shows them: without its markup, and links by their labels."""
    parts = [part for block in message["blocks"] for part in block.get("elements") or [block["text"]]]
    texts = (_without_markup(part["text"]) if part["type"] == "mrkdwn" else part["text"] for part in parts)
    return html.unescape("\n".join(texts)).splitlines()


def _without_markup(text: str) -> str:
    return re.sub(r"<[^|>]+\|([^>]+)>", r"[\1]", text).replace("*", "")
