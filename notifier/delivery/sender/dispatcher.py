"""Runs a pool of workers: once for a command, or for as long as the service runs."""

import logging
import threading
import time
from collections.abc import Callable
from contextlib import suppress

from notifier.channels.senders import Senders
from notifier.context import Context
from notifier.delivery import alerts, health, reminders
from notifier.delivery.outage import report_outage
from notifier.delivery.pruning import prune_attempts
from notifier.delivery.sender.pool import Tally, WorkerPool
from notifier.errors import NotifierError

log = logging.getLogger(__name__)

_LOOK_SECONDS = 0.2
"""How often the outbox is asked for what other processes have committed."""
_ALERT_SECONDS = 2
_LONGEST_ALERT_WAIT = 300
_PAUSE_AFTER_FAULT = 1
_GRACE_SECONDS = 5


def deliver_due(context: Context, stop: threading.Event | None = None) -> Tally:
    """Attempts what is due now, to the end of each healthy subscriber's queue or until `stop` is set."""
    reminders.log_due(context)
    cutoff = context.clock()
    senders = Senders(context.settings, context.clock)
    pool = WorkerPool(context, senders)
    with senders, pool.leases.alive():
        try:
            look = True
            while (more := look and pool.claim(cutoff)) or pool.workers:
                look = pool.serve(0 if more else _LOOK_SECONDS) or more
                if stop and stop.is_set():
                    break
        finally:
            with suppress(
                NotifierError
            ):  # Leases end by themselves, and the first fault is the one to report.
                pool.finish(_GRACE_SECONDS)
    health.report_lasting(context)
    alerts.note_quiet_run(context)
    alerts.send_pending(context)
    prune_attempts(context)
    return pool.tally


class Dispatcher:
    """Delivers in the background until it is stopped, and outlasts the database's failures."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._senders = Senders(context.settings, context.clock)
        self._pool = WorkerPool(context, self._senders, time.monotonic)
        self._stopping = threading.Event()
        self._grace: float = _GRACE_SECONDS
        self._next_look = 0.0
        self._alert_wait = _ALERT_SECONDS
        self._sending = threading.Thread(target=self._send, name="dispatcher", daemon=True)
        self._alerting = threading.Thread(
            target=self._keep_at, args=[self._alert], name="alerts", daemon=True
        )

    def start(self) -> None:
        self._sending.start()
        self._alerting.start()

    def wake(self) -> None:
        """Looks at the outbox now."""
        self._pool.wake()

    def stop(self, grace_seconds: float = _GRACE_SECONDS) -> None:
        """Requests in flight get so long to finish. The rest is released to other senders."""
        self._grace = grace_seconds
        self._stopping.set()
        self.wake()
        for thread, seconds in ((self._sending, grace_seconds + 2), (self._alerting, 1)):
            if thread.is_alive():
                thread.join(seconds)

    def _send(self) -> None:
        with self._senders, self._pool.leases.alive():
            self._keep_at(self._step)
            try:
                self._pool.finish(self._grace)
            except NotifierError as error:
                log.warning("Deliveries in hand are due again when their leases end. %s", error)

    def _step(self) -> None:
        if time.monotonic() >= self._next_look:
            more = self._pool.claim(self._context.clock())
            self._next_look = 0 if more else time.monotonic() + _LOOK_SECONDS
        if self._pool.serve(self._next_look - time.monotonic()):
            self._next_look = 0

    def _alert(self) -> None:
        health.report_lasting(self._context)
        longer = min(2 * self._alert_wait, _LONGEST_ALERT_WAIT)
        self._alert_wait = _ALERT_SECONDS if alerts.send_pending(self._context) else longer
        self._stopping.wait(self._alert_wait)

    def _keep_at(self, step: Callable[[], None]) -> None:
        """A fault is logged once for as long as it lasts."""
        reported = None
        while not self._stopping.is_set():
            try:
                step()
            except Exception as error:
                report_outage(self._context.settings, self._context.clock, error)
                if reported is not type(error):
                    log.error("Sending is held up: %s", error, exc_info=not isinstance(error, NotifierError))
                reported = type(error)
                self._stopping.wait(_PAUSE_AFTER_FAULT)
            else:
                if reported:
                    log.info("Sending goes on.")
                reported = None
