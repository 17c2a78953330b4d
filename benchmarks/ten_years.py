"""Builds a database of ten years, with a product list for each trading day.

`python -m benchmarks.ten_years FILE` keeps one, for profiling.

The amendments are those of `benchmarks.history`, and are ingested. So is the first list. The later ones are
stored as an intake stores them, but without reading 3,000 rows for each, which would take an hour.
"""

import hashlib
import random
import sys
from collections.abc import Mapping, Sequence
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path

from sqlmodel import Session

from benchmarks.history import FIRST_DAY, PRODUCTS, VALUES, WEEKS, documents
from notifier.context import Context
from notifier.demo.product_lists import list_file, listed
from notifier.ingest import ingest
from notifier.ingest.product_list import take_list
from notifier.ingest.publisher import Publisher, new_ingestion, source_for
from notifier.settings import Settings
from notifier.specs.document import Document
from notifier.specs.drafts import Draft
from notifier.specs.events import Change, Event, severity_of
from notifier.specs.origin import Origin
from notifier.specs.product_list.table import PRODUCT_LIST, isins_in
from notifier.specs.trading_days import is_trading_day
from notifier.startup import opened
from notifier.store import documents as archive
from notifier.store import product_list
from notifier.store.models.product_list import ListIssue, ListVerdict

MOVES_A_DAY = 5
"""The list's own. Besides, it shows each amendment on its day, and once a year half of all products get a new
position limit: Eurex gives one to about so many."""
LAST_DAY = FIRST_DAY + timedelta(weeks=WEEKS - 1, days=-3)
"""The Friday before the last amendment takes effect."""
_NOTICE = timedelta(weeks=1)
_MOVING = ("contract_size", "underlying_isin", "min_block_enlight", "bloomberg_code")
_ORIGIN = Origin("productlist.csv")

Moves = dict[str, dict[str, str]]
"""By product, its new values."""


class Lists:
    """Eurex's list from day to day."""

    def __init__(self, context: Context) -> None:
        self._context, self._chance = context, random.Random(1)
        rows = [listed(f"P{number:04}", **VALUES) for number in range(PRODUCTS)]
        take_list(context, list_file(rows), _ORIGIN)
        with context.database.read() as session:
            self._rows = dict(product_list.products(session))
            self._details = product_list.issues(session, "taken")[0].details | {"fresh": []}

    def store(self, day: date, due: Sequence[Event], *, has_new_limits: bool) -> None:
        """The day's list, with the events of its own moves, and its verdict on the changes that are due."""
        own = self._own_moves(day, has_new_limits=has_new_limits)
        shown = {str(event.data.product_id): _new_values(event) for event in due}
        before = {product_id: self._rows[product_id] for product_id in (*own, *shown)}
        for product_id, row in before.items():
            self._rows[product_id] = {**row, **own.get(product_id, {}), **shown.get(product_id, {})}
        with self._context.database.write() as session:
            publisher = self._store_issue(session, day, before)
            publisher.publish_drafts(
                [self._draft(key, before[key], field) for key, moved in own.items() for field in moved]
            )
            for event in due:
                session.add(ListVerdict(event=event.id, state="confirmed", day=day, claims={}, reported=True))

    def _own_moves(self, day: date, *, has_new_limits: bool) -> Moves:
        moves: Moves = {}
        if has_new_limits:
            with_a_limit = list(self._rows)[::2]
            moves = {product_id: {"position_limit": str(day.toordinal())} for product_id in with_a_limit}
        for product_id in self._chance.sample(list(self._rows), MOVES_A_DAY):
            field = self._chance.choice(_MOVING)
            is_a_number = self._rows[product_id][field].isdecimal()
            new = str(day.toordinal()) if is_a_number else f"XU{product_id[1:]}{day.toordinal()}"
            moves.setdefault(product_id, {})[field] = new
        return moves

    def _store_issue(self, session: Session, day: date, before: Mapping[str, Mapping[str, str]]) -> Publisher:
        data = f"The list of {day}".encode()
        sha256 = hashlib.sha256(data).hexdigest()
        archive.archive(session, sha256, _ORIGIN.name, data, self._context.clock())
        reading = new_ingestion(self._context, product_list.LIST, _ORIGIN, day, sha256)
        publisher = Publisher(self._context, session, reading, source_for(_ORIGIN, sha256))
        issue = ListIssue(
            ingestion=publisher.ingestion_id,
            document=sha256,
            day=day,
            last_day=day,
            outcome="taken",
            details=self._details,
        )
        product_list.keep_differences(session, issue, before, {key: self._rows[key] for key in before})
        return publisher

    def _draft(self, product_id: str, before: Mapping[str, str], field: str) -> Draft:
        row = self._rows[product_id]
        changes = {field: Change(old=before[field], new=row[field])}
        details = {"basis": "list", "changes": changes, "values": dict(row), "isins": isins_in(row)}
        severity = severity_of(changes)
        return Draft(
            "product.changed", None, PRODUCT_LIST.key, product_id, row["name"], severity, details=details
        )


def _new_values(event: Event) -> dict[str, str]:
    return {field: str(change.new) for field, change in event.data.changes.items()}


def build(file: Path) -> None:
    day = FIRST_DAY
    papers = documents()
    baseline = next(papers)
    amendments = {paper.effective_date: paper for paper in papers if paper.kind == "amendment"}
    with opened(Settings(database_url=f"sqlite:///{file}"), lambda: noon(day)) as context:
        ingest(context, b"baseline", Origin("baseline.pdf"), baseline)
        lists, due = Lists(context), list[Event]()
        while day <= LAST_DAY:
            if day > FIRST_DAY and is_trading_day(day):
                has_new_limits = (day.month, day.weekday()) == (7, 2) and day.day <= 7
                lists.store(
                    day, [e for e in due if e.data.effective_date <= day], has_new_limits=has_new_limits
                )
                due = [event for event in due if event.data.effective_date > day]
            if amendment := amendments.get(day + _NOTICE):
                due += _changes_of(context, amendment, day)
            day += timedelta(days=1)


def noon(day: date) -> datetime:
    return datetime.combine(day, time(12), UTC)


def _changes_of(context: Context, amendment: Document, day: date) -> list[Event]:
    origin = Origin(f"{day}.pdf", circular=f"{day:%j/%y}")
    events = ingest(context, str(day).encode(), origin, amendment).events
    return [event for event in events if event.type == "product.changed"]


if __name__ == "__main__":
    build(Path(sys.argv[1]))
