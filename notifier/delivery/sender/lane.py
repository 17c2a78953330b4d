"""Works through one subscriber's queue, in a thread of its own so that it can delay no other."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from queue import SimpleQueue

from notifier.channels import webhook
from notifier.channels.hub import Channels
from notifier.context import Context
from notifier.delivery import retry
from notifier.delivery.outcome import Outcome, as_send_error
from notifier.delivery.sender import queue
from notifier.delivery.sender.ledger import Result
from notifier.delivery.sender.queue import Item
from notifier.delivery.subscriptions.rows import signing_secrets
from notifier.store.database import DatabaseError
from notifier.store.models.delivery import Subscription

# Hundreds of lanes that start together would use up the database's connections.
_READING = threading.Lock()


class Lane:
    def __init__(
        self,
        context: Context,
        channels: Channels,
        subscription: Subscription,
        cutoff: datetime,
        report: Callable[["Lane", list[Result] | None], None],
    ) -> None:
        """`report` is given results to record, and None when the lane has ended."""
        self.subscription = subscription
        self.failure: Exception | None = None
        """What ended the lane, other than the receiver."""
        self._context = context
        self._channels = channels
        self._cutoff = cutoff
        self._report = report
        self._failing_since = subscription.failing_since
        self._sifting = False
        """The receiver has been shown to take some events and fail on others."""
        self._verdicts: SimpleQueue[bool] = SimpleQueue()
        self._stopping = threading.Event()

    def start(self) -> None:
        threading.Thread(target=self._run, name=f"lane-{self.subscription.id}", daemon=True).start()

    def recorded(self, go_on: bool) -> None:
        self._verdicts.put(go_on)

    def stop(self) -> None:
        """Begins no further request."""
        self._stopping.set()

    def _run(self) -> None:
        try:
            while (items := self._front()) and self._work_through(items):
                pass
        except Exception as error:
            self.failure = error
        finally:
            self._report(self, None)

    def _front(self) -> list[Item]:
        with _READING, self._context.database.read() as session:
            return queue.front(session, self.subscription.id, self._cutoff)

    def _work_through(self, items: list[Item]) -> bool:
        while items:
            if not (results := self._next_results(items)):
                return False
            # Nothing more is sent until this is committed, so a crash repeats only the request in flight.
            self._report(self, results)
            if not self._verdicts.get():
                return False
            last, tried = results[-1], {result.item.id for result in results}
            if last.outcome.error is None:
                self._failing_since = None
            unfinished = [replace(last.item, progress=last.progress)] if last.progress else []
            items = unfinished + [item for item in items if item.id not in tried]
        return True

    def _next_results(self, items: list[Item]) -> list[Result]:
        if (first := self._attempt(items[0])) is None:
            return []
        error = first.outcome.error
        if error and not first.set_aside and retry.is_suspect(error, self._failing_since, first.outcome.at):
            return self._sound_out(first, items[1:2])
        return [first]

    def _sound_out(self, first: Result, second: list[Item]) -> list[Result]:
        """Tells an outage from events that the receiver fails on, by trying the next one and the newest."""
        with _READING, self._context.database.read() as session:
            newest = queue.back(session, self.subscription.id, self._cutoff)
        others = {item.id: item for item in second + newest if item.id != first.item.id}
        failed: list[Result] = []
        for result in filter(None, map(self._attempt, others.values())):
            if result.outcome.error is None:
                self._sifting = True
                return [*(replace(one, set_aside=True) for one in (first, *failed)), result]
            failed.append(result)
        return [*(replace(one, only_logged=True) for one in failed), first]

    def _attempt(self, item: Item) -> Result | None:
        target = self.subscription.target
        slack = self._channels.slack if self.subscription.channel == "slack" else None
        if self._stopping.is_set() or (slack and self._stopping.wait(slack.take_turn(target))):
            return None
        at, started = self._context.clock(), time.monotonic()
        status, progress, error = 200, None, None
        try:
            if slack:
                with _READING, self._context.database.read() as session:
                    bulletin = queue.bulletin(session, item)
                progress = slack.send(target, bulletin, item.progress)
            else:
                secrets = signing_secrets(self.subscription, at)
                status = webhook.send(self._channels.poster, target, secrets, item.event_id, item.body)
        except DatabaseError:
            raise
        except Exception as failure:
            error = as_send_error(failure)
        outcome = Outcome(at, time.monotonic() - started, error, status)
        aside = error is not None and retry.is_about_event(
            error, suspected=self._sifting or item.refusals > 0
        )
        return Result(self.subscription, item, outcome, progress, set_aside=aside)
