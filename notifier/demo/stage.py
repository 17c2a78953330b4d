"""Sets up the demo: a scratch database, the local site, and two subscribers."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from notifier.clock import exchange_day, system_clock
from notifier.context import Context
from notifier.delivery import subscriptions
from notifier.delivery.sender import deliver_due
from notifier.demo import story
from notifier.demo.local_site import LocalSite
from notifier.demo.pages import DemoCircular
from notifier.demo.receivers import SLACK_PATH, WEBHOOK_PATH, Receivers
from notifier.demo.server import serving
from notifier.errors import NotifierError
from notifier.settings import Settings
from notifier.settings.web import WebSettings
from notifier.sources import poll
from notifier.specs.events import Event
from notifier.startup import opened


@dataclass(frozen=True)
class Stage:
    context: Context
    site: LocalSite
    receivers: Receivers

    def publish(self, notice: DemoCircular) -> None:
        self.site.notices.insert(0, notice)

    def poll(self) -> list[Event]:
        result = poll(self.context, everything=True)
        if result.failures:
            raise NotifierError(f"The demo's poll failed. {result.failures[0]}")
        return result.events

    def deliver(self) -> None:
        if deliver_due(self.context).failed:
            raise NotifierError("The demo's receivers refused a delivery.")


@contextmanager
def staged(web: WebSettings) -> Iterator[Stage]:
    """Nothing of the user's settings or data is read, and nothing is left behind."""
    site, receivers = story.opening_site(exchange_day(system_clock())), Receivers()
    with (
        TemporaryDirectory(prefix="notifier-demo-") as folder,
        serving(site.answer) as site_url,
        serving(receivers.answer) as receivers_url,
        opened(_settings(Path(folder), site_url, web)) as context,
    ):
        subscriptions.add(context, "slack", receivers_url + SLACK_PATH, name="Trading desk")
        webhook = subscriptions.add(context, "webhook", receivers_url + WEBHOOK_PATH, name="Reference data")
        receivers.secret = str(webhook.secret)
        yield Stage(context, site, receivers)


def _settings(folder: Path, site_url: str, web: WebSettings) -> Settings:
    return Settings.model_validate(
        {
            "database_url": f"sqlite:///{folder / 'demo.db'}",
            "eurex": {"base_url": site_url, "delay_seconds": 0},
            "delivery": {"allowed_networks": "127.0.0.1/32"},
            "slack": {"pause_seconds": 0},
            "web": web,
        }
    )
