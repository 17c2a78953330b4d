"""Asks only for what the site permits: by its robots.txt, and by the pauses that it has asked for."""

from datetime import timedelta
from urllib.parse import urlsplit

from notifier.clock import Clock, has_passed
from notifier.eurex.client import Fetched, Limits, PoliteClient, Validators, origin_of
from notifier.eurex.errors import Busy, SiteError, Unreachable
from notifier.eurex.memory import Memory, Pause
from notifier.eurex.robots import ROBOTS_PATH, Robots
from notifier.settings.eurex import EurexSettings

_PAGE_BYTES = 10_000_000


class Requester:
    def __init__(self, settings: EurexSettings, client: PoliteClient, memory: Memory, clock: Clock) -> None:
        self._settings = settings
        self._client = client
        self._memory = memory
        self._clock = clock
        self._page_limits = Limits(settings.page_deadline_seconds, _PAGE_BYTES)
        self._robots = Robots(self._robots_file, memory, clock)
        self._pauses = dict(memory.pauses())

    def page(self, url: str, known: Validators, *, vital: bool = False) -> Fetched | None:
        """The page, or None if it has not changed. While a `vital` page is closed, the whole site is."""
        try:
            return self._client.get(url, self._page_limits, known, self._permit, self._is_home)
        except Busy as busy:
            raise self._noted(busy, url, vital) from None

    def file(self, url: str, known: Validators) -> Fetched | None:
        settings = self._settings
        limits = Limits(settings.download_deadline_seconds, settings.download_bytes)
        try:
            return self._client.get(url, limits, known, self._permit, self.may_download)
        except Busy as busy:
            raise self._noted(busy, url, vital=False) from None

    def may_download(self, url: str) -> bool:
        """Whether the address is on the site itself, or on one of eurex.attachment_hosts."""
        there, hosts = urlsplit(url), self._settings.attachment_hosts
        is_named = there.hostname in hosts or there.netloc.lower() in hosts
        return self._is_home(url) or (is_named and there.scheme in ("http", "https"))

    def _is_home(self, url: str) -> bool:
        home, there = urlsplit(self._settings.base_url), urlsplit(url)
        return there.netloc.lower() == home.netloc.lower() and there.scheme in (home.scheme, "https")

    def _robots_file(self, url: str) -> Fetched | None:
        """A redirect to another host's robots.txt is followed, as the RFC asks."""

        def follows(target: str) -> bool:
            return self.may_download(target) or target == origin_of(target) + ROBOTS_PATH

        try:
            return self._client.get(url, self._page_limits, Validators(), self._heed_pauses, follows)
        except Busy as busy:
            raise self._noted(busy, url, vital=True) from None

    def _permit(self, url: str) -> None:
        self._heed_pauses(url)
        self._robots.permit(url)
        self._client.delay = max(self._client.delay, self._robots.crawl_delay(url))

    def _heed_pauses(self, url: str) -> None:
        for scope, error in ((origin_of(url), Unreachable), (url, SiteError)):
            if pause := self._pauses.get(scope):
                if not has_passed(pause.length, pause.asked_at, self._clock()):
                    raise error(f"the site has asked {_not_before(pause)}")
                self._memory.set_pause(scope, None)
                del self._pauses[scope]

    def _noted(self, busy: Busy, url: str, vital: bool) -> SiteError:
        """Keeps the pause that was asked for, and gives the error to raise.

        429 is about us. Another status may be about one file, which must hold up nothing else.
        """
        whole_host = vital or busy.status == 429
        scope = origin_of(url) if whole_host else url
        pause = self._pauses[scope] = Pause(self._clock(), timedelta(seconds=busy.seconds))
        self._memory.set_pause(scope, pause)
        cause = f"{busy}, and asked {_not_before(pause)}"
        return Unreachable(cause) if whole_host else SiteError(cause)


def _not_before(pause: Pause) -> str:
    return f"not to be asked again before {pause.asked_at + pause.length:%Y-%m-%d %H:%M:%S} UTC"
