"""Each host's robots.txt, as RFC 9309 has it: no such file allows all, and no answer allows nothing new."""

from collections.abc import Callable
from datetime import timedelta
from urllib.parse import urlsplit

from protego import Protego

from notifier.clock import Clock, has_passed
from notifier.eurex.client import ROBOT_NAME, Fetched, Validators, origin_of
from notifier.eurex.errors import Disallowed, Missing, Refused, SiteError, Unfollowed, Unreachable
from notifier.eurex.formats import is_markup
from notifier.eurex.memory import Copy, Memory

ROBOTS_PATH = "/robots.txt"
_KEPT = timedelta(hours=24)
_LONGEST_CRAWL_DELAY = 60


class Robots:
    def __init__(self, fetch: Callable[[str], Fetched | None], memory: Memory, clock: Clock) -> None:
        self._fetch = fetch
        self._memory = memory
        self._clock = clock
        self._parsed: dict[str, Protego] = {}

    def permit(self, url: str) -> None:
        if not self._of(url).can_fetch(url, ROBOT_NAME):
            raise Disallowed(f"robots.txt does not allow {urlsplit(url).path}")

    def crawl_delay(self, url: str) -> float:
        return min(self._of(url).crawl_delay(ROBOT_NAME) or 0, _LONGEST_CRAWL_DELAY)

    def _of(self, url: str) -> Protego:
        address = origin_of(url) + ROBOTS_PATH
        if address not in self._parsed:
            self._parsed[address] = Protego.parse(self._text(address).decode("utf-8-sig", "replace"))
        return self._parsed[address]

    def _text(self, url: str) -> bytes:
        copy = self._memory.recall(url)
        if copy and not has_passed(_KEPT, copy.fetched_at, self._clock()):
            return copy.body
        try:
            body = self._download(url)
        except Unreachable:
            raise
        except SiteError as error:
            if copy is None:
                raise Unreachable(f"robots.txt: {error}") from None
            return copy.body
        if copy and is_markup(body):  # A maintenance page lifts no rule.
            body = copy.body
        self._memory.keep(url, Copy(body, Validators(), self._clock()))
        return body

    def _download(self, url: str) -> bytes:
        try:
            fetched = self._fetch(url)
        except Unfollowed:
            raise
        except (Missing, Refused):
            return b""
        return fetched.body if fetched else b""
