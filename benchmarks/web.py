"""Lists and product pages with 10,000 and with 100,000 events stored, over real HTTP.

Both logs cover the same 3,000 products at one amendment a day. The larger one is ten times as long, so
each product's history is too. `--postgresql` uses scratch databases on TEST_POSTGRESQL_URL.
"""

import argparse
import hashlib
import random
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from tempfile import TemporaryDirectory
from typing import Any

import requests
from sqlalchemy import update
from sqlmodel import Session, col

from notifier.context import Context
from notifier.delivery import subscriptions
from notifier.ingest.publisher import Publisher, new_ingestion, source_for
from notifier.settings import Settings
from notifier.specs.document import Place
from notifier.specs.drafts import Draft
from notifier.specs.events import Change, severity_of
from notifier.specs.origin import Origin
from notifier.specs.timeline import Step
from notifier.startup import opened
from notifier.store import access, documents
from notifier.store.ledger import steps
from notifier.store.models.delivery import Delivery
from notifier.store.models.specs import Review
from notifier.web.addresses import feed_urls
from notifier.web.server import WebServer
from tests.support.databases import scratch_postgresql

SIZES = (10_000, 100_000)
TARGET = 2.0
SLOWEST = 1.0
ROUNDS = 15
EVENTS_PER_AMENDMENT = 50
PRODUCTS = 3000
NOW = datetime(2026, 12, 21, 9, tzinfo=UTC)
TOKEN = "the-token-of-this-benchmark"
VALUES = {"group_id": "DE01", "contract_size": "100", "currency": "EUR", "min_block_tes": "50"}
CLAUSE = {"section": "2.6.11", "before": "The tick is 0.01.", "after": "The tick is 0.05."}
PATHS = (
    "/",
    "/?before=100",
    "/?q=company",
    "/?q=P0042",
    "/?q=nowhere",
    "/?table=stock_options&min_severity=medium",
    "/?min_severity=high",
    "/?field=contract_size",
    "/?type=clause.changed",
    "/?table=trading_hours",
    "/?effective_from=2026-12-01&effective_to=2026-12-03",
    "/?effective_to=2026-08-01",
    "/?handled=false",
    "/?handled=true",
    "/amendments/100",
    "/products",
    "/products?q=company+42",
    "/products?as_of=2026-09-01",
    "/products/P0042",
    "/products/P0042?as_of=2026-09-01",
    "/reviews",
    "/documents",
    "/deliveries",
    "/api/v1/events",
    "/api/v1/events?after={middle}",
    "/api/v1/events?type=review.needed&after={middle}",
    "/api/v1/events?product=P0042",
    "/api/v1/specs",
    "/api/v1/specs/P0042",
    "/api/v1/specs/P0042/history",
    "{calendar}",
    "{atom}",
    "{watching_calendar}",
    "{watching_atom}",
    "/status",
    "/metrics",
    "/healthz",
)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--postgresql", action="store_true")
    with ExitStack() as stack:
        sites = [stack.enter_context(served(size, parser.parse_args().postgresql)) for size in SIZES]
        heads = f"{SIZES[0]:>11,}{SIZES[1]:>11,}  ratio  first call"
        print(f"{'Best of ' + str(ROUNDS):56}{heads} (targets: at most {TARGET:g}, under {SLOWEST:g} s)")
        met = [compare(path, sites) for path in PATHS]
    return int(not all(met))


def compare(path: str, sites: list[tuple[str, dict[str, str]]]) -> bool:
    """The sizes take turns, so that a busy moment hits both. The larger goes first, with nothing warm."""
    with signed_in() as client:
        rounds = [
            [timed(client, url + path.format(**names)) for url, names in reversed(sites)]
            for _ in range(ROUNDS + 1)
        ]
    first, (large, small) = rounds[0][0], map(min, zip(*rounds[1:], strict=True))
    met = large / small <= TARGET and first < SLOWEST
    figures = f"{small * 1000:8.1f} ms{large * 1000:8.1f} ms  {large / small:5.2f}{first * 1000:9.0f} ms"
    print(f"{path:56}{figures} {'ok' if met else 'MISSED'}", flush=True)
    return met


def signed_in() -> requests.Session:
    client = requests.Session()
    client.trust_env, client.headers["Authorization"] = False, f"Bearer {TOKEN}"
    return client


def timed(client: requests.Session, url: str) -> float:
    started = time.perf_counter()
    client.get(url, timeout=600).raise_for_status()
    return time.perf_counter() - started


@contextmanager
def served(events: int, postgresql: bool) -> Iterator[tuple[str, dict[str, str]]]:
    with scratch_database(postgresql) as url:
        settings = Settings.model_validate({"database_url": url, "web": {"port": 0, "token": TOKEN}})
        with opened(settings, lambda: NOW) as context:
            print(f"Storing {events:,} events…", file=sys.stderr)
            middle = fill(context, events)
            with serving(context) as address:
                yield address, {"middle": middle, **feed_paths(context)}


@contextmanager
def serving(context: Context) -> Iterator[str]:
    """Gives the address of the pages."""
    server = WebServer(context)
    server.start()
    try:
        yield server.url
    finally:
        server.stop()


@contextmanager
def scratch_database(postgresql: bool) -> Iterator[str]:
    if postgresql:
        with scratch_postgresql() as url:
            yield url
    else:
        with TemporaryDirectory() as folder:
            yield f"sqlite:///{folder}/benchmark.db"


def feed_paths(context: Context) -> dict[str, str]:
    with context.database.write() as session:
        urls = feed_urls("", access.create(session, "feed", "Benchmark", NOW)[1])
        watching = feed_urls("", access.create(session, "feed", "One", NOW, {"products": ["P0042"]})[1])
    named = urls | {f"watching_{name}": url for name, url in watching.items()}
    return {name.removesuffix("_url"): url for name, url in named.items()}


def fill(context: Context, events: int) -> str:
    """Returns the ID of an event in the middle of the log. Nothing is sent: no dispatcher runs.

    Events and steps are stored as an ingestion stores them, but without the ledger's work, which would take
    many minutes.
    """
    count, chance = events // EVENTS_PER_AMENDMENT, random.Random(1)
    days = [NOW.date() + timedelta(days=21 + number - count) for number in range(count)]
    subscriptions.add(context, "webhook", "https://receiver.invalid/hook")
    with context.database.write() as session:
        baseline = new_publisher(
            context, session, "import", Origin("baseline.csv"), days[0] - timedelta(days=1)
        )
        timelines = [[first_step(number, baseline)] for number in range(PRODUCTS)]
        ids = [
            amend(context, session, day, chance.sample(timelines, EVENTS_PER_AMENDMENT - 3)) for day in days
        ]
        for table in ("stock_futures", "stock_options"):
            steps.replace(session, table, [], [one for own in timelines for one in own if one.table == table])
        session.execute(update(Delivery).values(status="delivered"))
        closed = update(Review).where(col(Review.event) < events - 1000)
        session.execute(closed.values(status="dismissed", closed_at=NOW))
        if not context.database.is_sqlite:
            session.connection().exec_driver_sql("ANALYZE")  # As autovacuum would have by now.
    return ids[count // 2]


def new_publisher(
    context: Context, session: Session, kind: str, origin: Origin, day: date, sha256: str | None = None
) -> Publisher:
    return Publisher(
        context, session, new_ingestion(context, kind, origin, day, sha256), source_for(origin, sha256)
    )


def first_step(number: int, publisher: Publisher) -> Step:
    table, key = "stock_options" if number % 3 else "stock_futures", f"P{number:04}"
    values = {"name": f"Company {number} AG", **VALUES}
    return Step(
        publisher.ingestion.effective_date,
        table,
        key,
        "baseline",
        {},
        values,
        publisher.ingestion_id,
        key,
        key,
    )


def amend(context: Context, session: Session, day: date, timelines: list[list[Step]]) -> str:
    """A change to each product, a clause, a review and the summary."""
    data = f"%PDF-1.7 {day}".encode()
    sha256, origin = hashlib.sha256(data).hexdigest(), Origin(f"{day}.pdf", circular=f"{day:%j/%y}")
    documents.archive(session, sha256, origin.name, data, NOW)
    publisher = new_publisher(context, session, "amendment", origin, day, sha256)
    drafts = [
        change(publisher, own, "min_block_tes" if number % 10 else "contract_size")
        for number, own in enumerate(timelines)
    ]
    doubt = {"reason": "Two values.", "candidates": {"tick_size": ["1", "5"]}}
    drafts += [
        Draft("clause.changed", details=CLAUSE),
        replace(drafts[0], type="review.needed", severity="medium", details=doubt),
        Draft("amendment.published", details={"counts": {"product.changed": len(timelines)}}),
    ]
    return publisher.publish_drafts(drafts)[0].id


def change(publisher: Publisher, timeline: list[Step], field: str) -> Draft:
    last, day = timeline[-1], publisher.ingestion.effective_date
    new = str(day.toordinal())
    said: dict[str, Any] = {
        "changes": {field: Change(old=last.values[field], new=new)},
        "values": last.values | {field: new},
    }
    timeline.append(
        replace(last, effective_date=day, action="changed", ingestion=publisher.ingestion_id, **said)
    )
    name, severity = last.values["name"], severity_of([field])
    return Draft("product.changed", Place(1), last.table, last.product_id, name, severity, details=said)


if __name__ == "__main__":
    sys.exit(main())
