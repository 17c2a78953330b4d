"""For load balancers and Prometheus."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import get_args

from fastapi import APIRouter, Response
from prometheus_client import CollectorRegistry, ProcessCollector, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from notifier.context import Context
from notifier.delivery.subscriptions.rows import Status as SubscriberStatus
from notifier.specs.events import EVENT_TYPES
from notifier.store.database import DatabaseError
from notifier.store.events import last_seq
from notifier.use_cases.status import Status, status
from notifier.web.app_state import TheState
from notifier.web.event_counts import EventCounts

router = APIRouter()


@router.get("/healthz")
def health(state: TheState) -> dict[str, str]:
    """Says nothing of polling: a restart does not bring back a site that is down."""
    with state.context.database.read() as session:
        last_seq(session)
    if failure := state.context.database.write_failure():
        raise DatabaseError(failure)
    return {"status": "ok"}


@router.get("/metrics")
def metrics(state: TheState) -> Response:
    registry = CollectorRegistry()
    registry.register(_Stored(state.context, state.event_counts))
    ProcessCollector(registry=registry)
    return Response(generate_latest(registry), media_type="text/plain; version=0.0.4")


@dataclass(frozen=True, eq=False)
class _Stored(Collector):
    """Read from the database, so that they outlast a restart and are the same on every machine."""

    context: Context
    events: EventCounts

    def collect(self) -> Iterator[Metric]:
        now = status(self.context)
        for name, (value, text) in _gauges(now).items():
            yield GaugeMetricFamily(f"notifier_{name}", text, value)
        queue = now.backlog
        states = {"pending": queue.pending, "held": queue.held, "failed": queue.failed}
        yield _by_status("deliveries", "Deliveries that wait, are held or were given up.", states)
        subscribers = dict.fromkeys(get_args(SubscriberStatus), 0) | queue.subscriptions
        yield _by_status("subscriptions", "Subscriptions.", subscribers)
        listed = now.product_list
        verdicts = {
            "confirmed": listed.confirmed,
            "contradicted": listed.contradicted,
            "overdue": listed.overdue,
        }
        yield _by_status("changes_witnessed", "Announced changes, by what the product list says.", verdicts)
        yield _sources(now)
        yield self._events()

    def _events(self) -> Metric:
        counts = self.events.by_type()
        family = CounterMetricFamily("notifier_events", "Events in the log.", labels=["type"])
        for type_ in EVENT_TYPES:
            family.add_metric([type_], counts.get(type_, 0))
        return family


def _gauges(now: Status) -> dict[str, tuple[float, str]]:
    poll, oldest = now.poll, now.backlog.oldest_pending
    waited = max((now.at - oldest).total_seconds(), 0) if oldest else 0
    return {
        "database_writable": (int(not now.database_failure), "1 if a write succeeds, else 0."),
        "last_poll_timestamp_seconds": (_seconds(poll.last_attempt), "The last poll, 0 if none."),
        "last_good_poll_timestamp_seconds": (_seconds(poll.last_success), "The last poll without a failure."),
        "poll_failures": (poll.consecutive_failures, "Polls that have failed in a row."),
        "downloads_waiting": (poll.waiting_downloads, "Pages and files that will be tried again."),
        "reviews_open": (now.open_reviews, "Reviews that wait for a person."),
        "alerts_active": (len(now.alerts), "Operator alerts whose trouble lasts."),
        "subscriptions_failing": (now.backlog.failing, "Active subscribers whose last attempt failed."),
        "oldest_delivery_wait_seconds": (waited, "How long the longest-waiting delivery has been due."),
    }


def _sources(now: Status) -> Metric:
    family = GaugeMetricFamily("notifier_source_up", "1 if the last look at it succeeded.", labels=["source"])
    for source in now.sources:
        if source.condition != "off":
            family.add_metric([source.name], int(source.condition == "working"))
    return family


def _by_status(name: str, text: str, counts: dict[str, int]) -> Metric:
    family = GaugeMetricFamily(f"notifier_{name}", text, labels=["status"])
    for state, count in counts.items():
        family.add_metric([state], count)
    return family


def _seconds(moment: datetime | None) -> float:
    return moment.timestamp() if moment else 0
