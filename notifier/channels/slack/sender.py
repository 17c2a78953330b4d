"""Posts to Slack, one message a call."""

from contextlib import suppress
from typing import Any
from urllib.parse import urlsplit

from notifier.channels.channel import Progress, Receipt, Recipient, Sender
from notifier.channels.content import Bulletin, ServiceMessage
from notifier.channels.errors import SendError
from notifier.channels.slack import render
from notifier.channels.slack.client import BlocksRefused, Bot, IncomingWebhook, ThreadRefused
from notifier.channels.slack.probe import expect_no_text, probe_channel
from notifier.channels.urls import is_url

_BOT_MESSAGES = 20
_WORKFLOW_MESSAGES = 5
"""Without blocks a message holds a third as much."""
_NO_PREVIEWS = {"unfurl_links": False, "unfurl_media": False}


class SlackSender(Sender[Bulletin]):
    """Progress is the lines shown and the messages sent, and a thread's channel and ts."""

    @property
    def pause_seconds(self) -> float:
        return self.settings.slack.pause_seconds

    def send(self, to: Recipient, content: Bulletin, progress: Progress | None = None) -> Receipt:
        at = progress or {"shown": 0, "sent": 0}
        goes_on = at["sent"] + 1 < _most_messages(to.target)
        below = "below" if progress or is_url(to.target) else "in the thread"
        rest_is = below if goes_on else content.rest_is(self.settings.web.public_url)
        try:
            page, answer = self._post_page(to.target, content, at, rest_is)
        except ThreadRefused:
            at = at | {"ts": None}
            page, answer = self._post_page(to.target, content, at, rest_is)
        if not goes_on or page.shown >= len(content.lines):
            return Receipt(200, lines_shown=page.shown)
        first = {"channel": answer.get("channel"), "ts": answer.get("ts")}
        return Receipt(200, first | at | {"shown": page.shown, "sent": at["sent"] + 1})

    def send_notice(self, to: Recipient, notice: ServiceMessage) -> None:
        self._post(to.target, render.notice(notice))

    def probe(self, target: str) -> None:
        if _is_workflow(target):
            self.poster.reach(target)  # Even an empty request would start the workflow.
        elif is_url(target):
            expect_no_text(lambda: IncomingWebhook(self.poster, target).send_dict({}))
        else:
            probe_channel(self._bot(), target)

    def _post_page(
        self, target: str, bulletin: Bulletin, at: Progress, rest_is: str
    ) -> tuple[render.Page, Any]:
        thread = {"channel": at["channel"] or target, "thread_ts": at["ts"]} if at.get("ts") else {}
        if not _is_workflow(target):
            with suppress(BlocksRefused):
                page = render.page(bulletin, at["shown"], rest_is)
                return page, self._post(target, page.payload | thread)
        page = render.plain_page(bulletin, at["shown"], rest_is)
        return page, self._post(target, page.payload | thread)

    def _post(self, target: str, payload: dict[str, Any]) -> Any:
        if not is_url(target):
            arguments: dict[str, Any] = {"channel": target, **payload, **_NO_PREVIEWS}
            return self._bot().chat_postMessage(**arguments)
        # A workflow takes only its own variables.
        body = {"text": payload["text"]} if _is_workflow(target) else payload | _NO_PREVIEWS
        IncomingWebhook(self.poster, target).send_dict(body)
        return {}

    def _bot(self) -> Bot:
        slack = self.settings.slack
        if slack.bot_token is None:
            raise SendError("posting to a Slack channel needs the setting slack.bot_token", denied=True)
        return Bot(self.poster, slack.bot_token.get_secret_value(), slack.api_url)


def _is_workflow(target: str) -> bool:
    return is_url(target) and urlsplit(target).path.startswith(("/triggers/", "/workflows/"))


def _most_messages(target: str) -> int:
    if _is_workflow(target):
        return _WORKFLOW_MESSAGES
    return 1 if is_url(target) else _BOT_MESSAGES


SENDER = SlackSender
