"""One sender's workers. A single thread claims for them, commits their results and renews their leases."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from queue import Empty, SimpleQueue

from notifier.channels.senders import Senders
from notifier.context import Context
from notifier.delivery.sender import recording
from notifier.delivery.sender.leases import Leases
from notifier.delivery.sender.recording import DeliveryResult
from notifier.delivery.sender.worker import Worker

_CLAIMED_AT_ONCE = 20
"""Few enough that other machines get their share."""
_RENEWALS_A_LEASE = 4

_Report = tuple[Worker, list[DeliveryResult] | None]


@dataclass
class Tally:
    delivered: int = 0
    failed: int = 0
    """Attempts, not deliveries: these are tried again."""


class WorkerPool:
    def __init__(self, context: Context, senders: Senders, steady: Callable[[], float] | None = None) -> None:
        self.tally = Tally()
        self.workers: dict[str, Worker] = {}
        self._context = context
        self._senders = senders
        self.leases = Leases(context, steady)
        self._inbox: SimpleQueue[_Report | None] = SimpleQueue()
        self._unrecorded: list[_Report] = []
        self._renewal_seconds = context.settings.delivery.lease_seconds / _RENEWALS_A_LEASE
        self._renewed = time.monotonic()

    def claim(self, cutoff: datetime) -> bool:
        """Starts workers for what is due by `cutoff`. Tells whether there may be more to claim at once."""
        room = min(self._context.settings.delivery.concurrency - len(self.workers), _CLAIMED_AT_ONCE)
        claimed = self.leases.claim(cutoff, room, self.workers) if room else []
        for subscription in claimed:
            worker = Worker(self._context, self._senders, subscription, cutoff, lambda *r: self._inbox.put(r))
            worker.start()
            self.workers[subscription.id] = worker
        return bool(room) and len(claimed) == room

    def wake(self) -> None:
        self._inbox.put(None)

    def serve(self, seconds: float) -> bool:
        """Waits at most so long for reports, and commits them. Tells whether it is worth claiming again.

        If the database fails, the reports are kept for the next call, and their workers wait.
        """
        woken = self._collect(0 if self._unrecorded else min(seconds, self._renewal_seconds))
        renewing = bool(self.workers) and time.monotonic() - self._renewed >= self._renewal_seconds
        if not self._unrecorded and not renewing:
            return woken
        going_on = self._commit(renewing)
        reports, self._unrecorded = self._unrecorded, []
        ended = [self.workers.pop(worker.subscription.id) for worker, results in reports if results is None]
        for worker, results in reports:
            if results is not None:
                self._count(results)
                worker.recorded(worker.subscription.id in going_on)
        if failure := next((worker.failure for worker in ended if worker.failure), None):
            raise failure
        return woken or bool(ended)

    def finish(self, seconds: float) -> None:
        """Waits so long for the requests in flight, then lets go of what is left."""
        deadline = time.monotonic() + seconds
        for worker in self.workers.values():
            worker.stop()
        try:
            while self.workers and (left := deadline - time.monotonic()) > 0:
                self.serve(left)
        finally:
            for worker in self.workers.values():
                worker.recorded(go_on=False)
        if self.workers:
            with self._context.database.write() as session:
                self.leases.release(session, recording.lock_states(session, self.workers))

    def _collect(self, seconds: float) -> bool:
        arrived = []
        with suppress(Empty):
            arrived.append(self._inbox.get(timeout=max(seconds, 0)))
            while True:
                arrived.append(self._inbox.get_nowait())
        self._unrecorded += [report for report in arrived if report is not None]
        return None in arrived

    def _commit(self, renewing: bool) -> set[str]:
        context, started = self._context, time.monotonic()
        results = [result for _, reported in self._unrecorded for result in reported or ()]
        ended = [worker.subscription.id for worker, reported in self._unrecorded if reported is None]
        concerned = (
            self.workers.keys() if renewing else {worker.subscription.id for worker, _ in self._unrecorded}
        )
        with context.database.write() as session:
            states = recording.lock_states(session, concerned)
            owner = self.leases.owner
            going_on = recording.record(context, session, results, states, owner)
            self.leases.renew(session, self.workers.keys() if renewing else ())
            self.leases.release(session, ended)
        if renewing:
            self._renewed = started
        return going_on

    def _count(self, results: list[DeliveryResult]) -> None:
        for result in results:
            if result.outcome.error:
                self.tally.failed += 1
            elif result.progress is None and not result.was_needless:
                self.tally.delivered += 1
