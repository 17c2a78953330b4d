"""The running service: polling, delivery, digests and the web, in one process."""

import logging
import threading
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from datetime import timedelta

from notifier.clock import has_passed
from notifier.context import Context
from notifier.delivery import reminders
from notifier.delivery.alerts import clear_alert, raise_alert
from notifier.delivery.backlog import backlog
from notifier.delivery.digest import send_due
from notifier.delivery.outage import watching_database
from notifier.delivery.pruning import prune_attempts
from notifier.delivery.sender import Dispatcher
from notifier.errors import NotifierError
from notifier.service.ticker import Ticker
from notifier.sources import poll
from notifier.specs.events import Event
from notifier.store.polling import poll_state
from notifier.web.server import WebServer

log = logging.getLogger(__name__)

_DIGEST_TICK_SECONDS = 60
_GRACE_SECONDS = 20
_FRESH = 0.75
"""For this share of the interval, another machine's poll makes this one's needless."""


class Service:
    """`show` is given each poll's events for as long as nobody has subscribed."""

    def __init__(self, context: Context, show: Callable[[Sequence[Event]], None]) -> None:
        self._context = context
        self._show = show
        self._stopping = threading.Event()
        self._dispatcher = Dispatcher(context)
        self._polled = False
        self._caught_up = False

    def run(self, until: threading.Event) -> bool:
        """False if a job was still at work when the grace period ended. It then stores nothing."""
        ticker = self._ticker()
        finishing = threading.Thread(target=ticker.stop, daemon=True)
        with ExitStack() as stack:
            web = WebServer(self._context, wake=self._dispatcher.wake)
            web.start()
            stack.callback(web.stop)
            self._dispatcher.start()
            stack.callback(self._dispatcher.stop)
            self._greet()
            ticker.start()
            until.wait()
            log.info("Stopping.")
            self._stopping.set()
            finishing.start()
        finishing.join(_GRACE_SECONDS)
        return not finishing.is_alive()

    def _ticker(self) -> Ticker:
        return Ticker(
            {
                lambda: self._guarded("Polling", self._poll): self._context.settings.eurex.poll_seconds,
                lambda: self._guarded("Sending digests", self._send_timed): _DIGEST_TICK_SECONDS,
            }
        )

    def _greet(self) -> None:
        eurex = self._context.settings.eurex
        subscribed = backlog(self._context).subscriptions
        log.info("The database is %s", self._context.database.label)
        log.info("Watching %s every %g seconds.", eurex.base_url, eurex.poll_seconds)
        if not subscribed:
            log.info("Nobody has subscribed, so events are printed here. See `notifier subscriptions add`.")

    def _guarded(self, name: str, job: Callable[[], object]) -> None:
        """A job that fails is tried again at its next tick. A fault of the program goes to the operator."""
        key = f"fault: {name}"
        try:
            with watching_database(self._context.settings, self._context.clock):
                job()
            clear_alert(self._context, key, f"{name} works again.")
        except NotifierError as error:
            log.warning("%s failed and will be tried again. %s", name, error)
        except Exception as error:
            log.exception("%s failed unexpectedly.", name)
            with suppress(NotifierError):
                raise_alert(self._context, key, f"{name} fails with {type(error).__name__}. See the log.")

    def _poll(self) -> None:
        if self._polled and self._polled_lately():
            return
        self._polled = True
        try:
            self._announce(poll(self._context, progress=log.info, stop=self._stopping).events)
        finally:
            self._caught_up = True
        self._announce(reminders.log_due(self._context))

    def _send_timed(self) -> None:
        if self._caught_up:  # The first poll may find that a change was postponed while we were down.
            self._announce(reminders.log_due(self._context))
        send_due(self._context)
        prune_attempts(self._context)

    def _announce(self, events: Sequence[Event]) -> None:
        if events:
            self._dispatcher.wake()
            log.info("New events: %d.", len(events))
            if not backlog(self._context).subscriptions:
                self._show(events)

    def _polled_lately(self) -> bool:
        with self._context.database.read() as session:
            last = poll_state(session).last_attempt
        fresh = timedelta(seconds=self._context.settings.eurex.poll_seconds * _FRESH)
        return not has_passed(fresh, last, self._context.clock())
