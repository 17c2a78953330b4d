"""Delivery to 100 webhooks: rate, delay and memory. With --postgresql, on a scratch database there."""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

import requests
from sqlalchemy import func
from sqlmodel import select

from benchmarks.sink import Sink, running_sink
from notifier.context import Context
from notifier.delivery import subscriptions
from notifier.delivery.backlog import backlog
from notifier.delivery.sender import Dispatcher
from notifier.settings import Settings
from notifier.startup import opened
from notifier.store.models.delivery import Attempt
from tests.support.command import Command
from tests.support.databases import scratch_postgresql
from tests.support.events import changed, many, publish

SUBSCRIBERS = 100
EVENTS = 100
DELIVERIES = SUBSCRIBERS * EVENTS
ROUNDS = 3
COMMITS = 10


@contextmanager
def subscribed(sink: Sink) -> Iterator[Context]:
    with tempfile.TemporaryDirectory() as folder:
        on_sqlite = nullcontext(f"sqlite:///{folder}/bench.db")
        with scratch_postgresql() if "--postgresql" in sys.argv else on_sqlite as url:
            settings = Settings(database_url=url, delivery={"allowed_networks": "127.0.0.0/8"})
            with opened(settings) as context:
                for number in range(SUBSCRIBERS):
                    subscriptions.add(context, "webhook", f"{sink.url}/{number}")
                yield context


def wait_for(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + 300
    while not condition():
        if time.monotonic() > deadline:
            raise SystemExit("The deliveries did not arrive.")
        time.sleep(0.05)


def bare_rate(sink: Sink) -> float:
    body = changed().to_text().encode()
    with requests.Session() as session:
        session.trust_env = False  # Looking for proxies on every request would flatter the comparison.
        session.post(sink.url, data=body)
        started = time.perf_counter()
        for number in range(DELIVERIES):
            session.post(f"{sink.url}/{number % SUBSCRIBERS}", data=body).raise_for_status()
        return DELIVERIES / (time.perf_counter() - started)


def recorded(context: Context) -> int:
    with context.database.read() as session:
        return session.exec(select(func.max(Attempt.id))).one() or 0


def delivery_rate(sink: Sink, amendments: int) -> float:
    """Over the first 10,000 deliveries, counted as they are committed."""
    with subscribed(sink) as context:
        for _ in range(amendments):
            publish(context, many(EVENTS))
        sink.signed.value = 0
        dispatcher = Dispatcher(context)
        started = time.perf_counter()
        dispatcher.start()
        wait_for(lambda: recorded(context) >= DELIVERIES)
        dispatcher.stop()
        seconds = time.perf_counter() - started
        delivered = amendments * DELIVERIES - backlog(context).pending
    if delivered != sink.signed.value:
        raise SystemExit(f"{delivered} deliveries were recorded, but {sink.signed.value} arrived.")
    return delivered / seconds


def in_service(sink: Sink) -> tuple[list[float], float]:
    """The seconds from each commit here to its first delivery by `notifier run`, and its idle MB."""
    with subscribed(sink) as context, tempfile.TemporaryDirectory() as home:
        command = Command(Path(home), context.settings.database_url)
        command.env["NOTIFIER_EUREX__BASE_URL"] = sink.url
        with command.start("run") as service:
            try:
                delay(context, sink, events=1)  # This one waits for the service to start.
                delays = [delay(context, sink, EVENTS if turn == 0 else 1) for turn in range(COMMITS)]
                time.sleep(2)
                kilobytes = subprocess.check_output(["ps", "-o", "rss=", "-p", str(service.pid)])
            finally:
                service.terminate()
    return delays, int(kilobytes) * 1024 / 1e6


def delay(context: Context, sink: Sink, events: int) -> float:
    sink.first_arrival.value = 0
    target = recorded(context) + events * SUBSCRIBERS
    publish(context, many(events))
    committed = time.time()
    wait_for(lambda: recorded(context) >= target)
    time.sleep(0.33)  # The next commit finds the service idle, at another point of its round.
    return float(sink.first_arrival.value - committed)


def main() -> int:
    with running_sink() as sink:
        rounds = [(bare_rate(sink), delivery_rate(sink, 1), delivery_rate(sink, 10)) for _ in range(ROUNDS)]
        delays, megabytes = in_service(sink)
    bare, rate, deep = map(statistics.median, zip(*rounds, strict=True))
    figures = [
        (
            f"signed, recorded deliveries: {rate:.0f}/s, {rate / bare:.2f} of the bare loop",
            "at least 0.5",
            rate >= bare / 2,
        ),
        (
            f"with ten times the backlog: {deep:.0f}/s, {deep / rate:.2f} of that",
            "at least 0.8",
            deep >= 0.8 * rate,
        ),
        (f"commit to first delivery, worst of {COMMITS}: {max(delays):.2f} s", "under 1 s", max(delays) < 1),
        (f"idle memory of the service afterwards: {megabytes:.0f} MB", "under 150 MB", megabytes < 150),
    ]
    print(f"{SUBSCRIBERS} subscribers, {EVENTS} events, median of {ROUNDS}; bare requests loop: {bare:.0f}/s")
    for figure, target, met in figures:
        print(f"{'ok  ' if met else 'MISS'} {figure} (target: {target})")
    return 0 if all(met for _, _, met in figures) else 1


if __name__ == "__main__":
    sys.exit(main())
