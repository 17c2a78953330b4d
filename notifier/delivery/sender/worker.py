"""Works through one subscriber's queue, in a thread of its own so that it can delay no other."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from queue import SimpleQueue

from notifier.channels.channel import Receipt, Recipient
from notifier.channels.content import Bulletin, EventBody
from notifier.channels.errors import SendError
from notifier.channels.senders import Senders
from notifier.context import Context
from notifier.delivery import folding, retry, selection
from notifier.delivery.filters import Filter
from notifier.delivery.outcome import SendOutcome, as_send_error
from notifier.delivery.sender import queue
from notifier.delivery.sender.queue import QueuedDelivery
from notifier.delivery.sender.recording import DeliveryResult
from notifier.delivery.subscriptions.rows import signing_secrets
from notifier.store.database import DatabaseError
from notifier.store.models.delivery import Subscription
from notifier.store.told import Fate

# Hundreds of workers that start together would use up the database's connections.
_READING = threading.Lock()


class Worker:
    def __init__(
        self,
        context: Context,
        senders: Senders,
        subscription: Subscription,
        cutoff: datetime,
        report: Callable[["Worker", list[DeliveryResult] | None], None],
    ) -> None:
        """`report` is given results to record, and None when the worker has ended."""
        self.subscription = subscription
        self.failure: Exception | None = None
        """What ended the worker, other than the receiver."""
        self._context = context
        self._senders = senders
        self._cutoff = cutoff
        self._report = report
        self._program = selection.program_of(subscription, Filter(**subscription.filter))
        self._failing_since = subscription.failing_since
        self._selective = False
        """The receiver has been shown to take some events and fail on others."""
        self._go_on: SimpleQueue[bool] = SimpleQueue()
        self._stopping = threading.Event()

    def start(self) -> None:
        threading.Thread(target=self._run, name=f"worker-{self.subscription.id}", daemon=True).start()

    def recorded(self, go_on: bool) -> None:
        self._go_on.put(go_on)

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

    def _front(self) -> list[QueuedDelivery]:
        with _READING, self._context.database.read() as session:
            return queue.front(session, self.subscription.id, self._cutoff, self._context.clock())

    def _work_through(self, items: list[QueuedDelivery]) -> bool:
        while items:
            if not (results := self._next_results(items)):
                return False
            # Nothing more is sent until this is committed, so a crash repeats only the request in flight.
            self._report(self, results)
            if not self._go_on.get():
                return False
            last, tried = results[-1], {result.item.id for result in results}
            if last.outcome.error is None and not last.was_needless:
                self._failing_since = None
            unfinished = [replace(last.item, progress=last.progress)] if last.progress else []
            items = unfinished + [item for item in items if item.id not in tried]
        return True

    def _next_results(self, items: list[QueuedDelivery]) -> list[DeliveryResult]:
        if (first := self._attempt(items[0])) is None:
            return []
        error = first.outcome.error
        if error and not first.set_aside and retry.is_suspect(error, self._failing_since, first.outcome.at):
            return self._try_others(first, items[1:2])
        return [first]

    def _try_others(self, first: DeliveryResult, second: list[QueuedDelivery]) -> list[DeliveryResult]:
        """Tells an outage from events that the receiver fails on, by trying the next one and the newest."""
        with _READING, self._context.database.read() as session:
            newest = queue.back(session, self.subscription.id, self._cutoff, self._context.clock())
        others = {item.id: item for item in second + newest if item.id != first.item.id}
        failed: list[DeliveryResult] = []
        for result in filter(None, map(self._attempt, others.values())):
            if result.was_needless:
                continue
            if result.outcome.error is None:
                self._selective = True
                return [*(replace(failure, set_aside=True) for failure in (first, *failed)), result]
            failed.append(result)
        return [*(replace(failure, only_logged=True) for failure in failed), first]

    def _attempt(self, item: QueuedDelivery) -> DeliveryResult | None:
        """None once the worker is stopped."""
        channel, target = self.subscription.channel, self.subscription.target
        at, started = self._context.clock(), time.monotonic()
        content, receipt, error = None, Receipt(None), None
        try:
            content = self._content(item)
            if isinstance(content, Bulletin) and not content.has_news:
                fates = folding.fates_after(content)
                return DeliveryResult(
                    self.subscription, item, SendOutcome(at, 0, None), fates=fates, was_needless=True
                )
            if self._stopping.wait(self._senders.take_turn(channel, target)):
                return None
            at, started = self._context.clock(), time.monotonic()
            to = Recipient(target, signing_secrets(self.subscription, at))
            receipt = self._senders.of(channel).send(to, content, item.progress)
        except DatabaseError:
            raise
        except Exception as failure:
            error = as_send_error(failure)
        outcome = SendOutcome(at, time.monotonic() - started, error, receipt.status, receipt.doubt)
        aside = error is not None and retry.is_about_event(
            error, suspected=self._selective or item.refusals > 0
        )
        fates = _fates(content, receipt, error) if isinstance(content, Bulletin) else {}
        return DeliveryResult(self.subscription, item, outcome, receipt.progress, fates, set_aside=aside)

    def _content(self, item: QueuedDelivery) -> EventBody | Bulletin:
        if self._program:
            return EventBody(item.event_id, self._program.withheld.in_known_form(item.body))
        with _READING, self._context.database.read() as session:
            return queue.bulletin(session, self.subscription, item, self._context.today())


def _fates(bulletin: Bulletin, receipt: Receipt, error: SendError | None) -> dict[str, Fate]:
    """What one attempt has made of a bulletin's events. Those of a thread count when it is complete."""
    if error:
        return folding.fates_if_unanswered(bulletin) if error.unconfirmed else {}
    return {} if receipt.progress else folding.fates_after(bulletin, receipt.lines_shown)
