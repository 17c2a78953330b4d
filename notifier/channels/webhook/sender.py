"""Posts webhooks, signed to Standard Webhooks."""

import json
from datetime import UTC

from standardwebhooks.webhooks import Webhook

from notifier.channels.channel import Progress, Receipt, Recipient, Sender
from notifier.channels.content import EventBody, ServiceMessage
from notifier.clock import system_clock


class WebhookSender(Sender[EventBody]):
    def send(self, to: Recipient, content: EventBody, progress: Progress | None = None) -> Receipt:
        # The receiver compares this with its own clock, so it is always the real time.
        now = system_clock()
        headers = {
            "Content-Type": "application/json",
            "webhook-id": content.id,
            "webhook-timestamp": str(int(now.timestamp())),
        }
        if to.secrets:
            signatures = (Webhook(secret).sign(content.id, now, content.json) for secret in to.secrets)
            headers["webhook-signature"] = " ".join(signatures)
        return Receipt(self.poster.deliver(to.target, headers, content.json.encode()).status)

    def send_notice(self, to: Recipient, notice: ServiceMessage) -> None:
        timestamp = f"{notice.at.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"
        data = {**notice.data, "message": notice.text}
        body = {"id": notice.id, "type": notice.type, "timestamp": timestamp, "data": data}
        self.send(to, EventBody(notice.id, json.dumps(body, ensure_ascii=False)))


SENDER = WebhookSender
