"""The channels, wired to the settings."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Self

from notifier.channels import webhook
from notifier.channels.content import Notice
from notifier.channels.email import smtp
from notifier.channels.posting import Poster
from notifier.clock import Clock, system_clock
from notifier.outbound import HttpClient
from notifier.settings import Settings

if TYPE_CHECKING:
    from notifier.channels.slack.sender import Slack


class Channels:
    def __init__(self, settings: Settings, clock: Clock = system_clock, *, guarded: bool = True) -> None:
        """Subscribers are `guarded`. What the operator's own settings name may be anywhere."""
        networks = settings.delivery.allowed_networks if guarded else None
        http = HttpClient(ca_bundle=settings.ca_bundle, allowed_networks=networks)
        self.poster = Poster(http, settings.delivery.timeout_seconds, clock)
        self._settings = settings

    @cached_property
    def slack(self) -> "Slack":
        from notifier.channels.slack.sender import Slack  # slack-sdk is slow to import.

        return Slack(self.poster, self._settings)

    def send_notice(self, channel: str, target: str, secrets: Sequence[str], notice: Notice) -> None:
        if channel == "webhook":
            webhook.send(self.poster, target, secrets, notice.id, webhook.notice_body(notice))
        elif channel == "slack":
            self.slack.send_notice(target, notice)
        else:
            smtp.send(self._settings, target, smtp.notice_mail(notice), notice.id, notice.at)

    def probe(self, channel: str, target: str) -> None:
        """Raises `SendError` if the target is out of reach. Nobody gets a message."""
        if channel == "webhook":
            self.poster.reach(target)
        elif channel == "slack":
            self.slack.probe(target)
        else:
            smtp.probe_recipient(self._settings, target)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.poster.http.close()
