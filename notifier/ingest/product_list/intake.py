"""One file that comes as the list, in one transaction."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any, Literal

from notifier.context import Context
from notifier.errors import InputError
from notifier.ingest import reviews
from notifier.ingest.ingestion import screen_after_list
from notifier.ingest.product_list import oddities
from notifier.ingest.product_list.announcing import NewList, announce_after_list
from notifier.ingest.product_list.columns import ListContent, content_of
from notifier.ingest.product_list.extent import Differences
from notifier.ingest.product_list.stored_lists import StoredLists
from notifier.ingest.publisher import Publisher, new_ingestion, source_for
from notifier.reading.spreadsheet.daily_list import read_daily_list
from notifier.specs import causes
from notifier.specs.drafts import Draft
from notifier.specs.events import Event
from notifier.specs.origin import Origin
from notifier.specs.product_list.floods import overwritten
from notifier.specs.product_list.moves import Move
from notifier.specs.record.verdicts import GRACE_DAYS
from notifier.specs.trading_days import trading_days_on
from notifier.specs.wording import long_date
from notifier.store import documents, product_list
from notifier.store import events as log
from notifier.store.ingestion_details import IngestionDetails, add_details
from notifier.store.models.product_list import ListIssue
from notifier.store.models.specs import Ingestion

ListOutcome = Literal["first", "compared", "unchanged", "past", "stale", "refused"]
_LONGER_THAN_A_CACHE = timedelta(hours=12)
_CLOCK_SET_BACK = timedelta(days=3)


@dataclass
class ListResult:
    day: date
    outcome: ListOutcome = "unchanged"
    products: int = 0
    events: list[Event] = field(default_factory=list)
    note: str = ""
    """Why it was not taken, or what could not be read."""


def take_list(context: Context, data: bytes, origin: Origin) -> ListResult:
    """Takes in a file, and says what came of it.

    It counts as the list of `origin.effective_date`, else of today. With `origin.url` it was just fetched.
    """
    with context.database.write() as session:
        log.take_turn(session)
        taken = product_list.issues(session, "taken")
        day = origin.effective_date or context.today()
        if origin.url and taken and day < taken[-1].last_day <= day + _CLOCK_SET_BACK:
            day = taken[-1].last_day
        incoming = _IncomingList(context, data, origin, StoredLists(session, taken, day))
        incoming.take()
        return incoming.result


class _IncomingList:
    """One file on its way in. It is the last list again, or is held back, or is compared and stored."""

    def __init__(self, context: Context, data: bytes, origin: Origin, stored: StoredLists) -> None:
        self._context, self._data, self._origin, self._stored = context, data, origin, stored
        self._sha256 = hashlib.sha256(data).hexdigest()
        # A list that a person has dated far ahead by mistake must not silence those from the site.
        self._is_past = stored.has_later and not origin.url
        self._known_until = min(stored.previous.last_day, stored.day) if stored.previous else None
        self.result = ListResult(stored.day)

    def take(self) -> None:
        stored = self._stored
        is_the_last_again = stored.previous is not None and stored.previous.document == self._sha256
        if stored.previous and is_the_last_again and not stored.layout.has_unused_columns:
            stored.came_again(stored.previous)
            self.result.products = len(stored.before)
            self._announce(None)
        elif not is_the_last_again and (same := self._earlier_copy()):
            self._hold_back("stale", f"It is the very file that came on {long_date(same.day)}.")
        else:
            try:
                printed = read_daily_list(self._data, self._origin.name)
            except InputError as error:
                self._hold_back("refused", str(error))
            else:
                self._compare(content_of(printed, stored.before, stored.layout))

    def _compare(self, new: ListContent) -> None:
        stored, differences = self._stored, Differences(self._stored, new)
        if differences.is_cut and not self._stays_short():
            lacking = f"{len(differences.missing):,} of {len(stored.before):,} products"
            self._hold_back(
                "refused", f"{self._origin.name} lacks {lacking}, and seems to be cut.", short=True
            )
            return
        self.result.outcome = "past" if self._is_past else "compared" if stored.previous else "first"
        self.result.products, self.result.note = len(new.products), oddities.unread_note(new.layout)
        publisher = self._publisher()
        details = {"layout": new.layout.model_dump(), "fresh": differences.fresh}
        issue = self._issue(publisher, "taken", details)
        stored.put(issue, new.products)
        if stored.previous is None or self._is_past:
            self._announce(None)
        else:
            flooded = differences.flooded(issue.ingestion)
            moved, outlasting = differences.moved_beside(flooded), differences.outlasting
            odd = self._oddities(issue, differences, flooded)
            self._announce(NewList(issue, new, moved, outlasting, publisher, odd))
        self.result.events += screen_after_list(self._context, stored.session, publisher.ingestion)

    def _oddities(
        self, issue: ListIssue, differences: Differences, flooded: dict[str, list[Move]]
    ) -> list[Draft]:
        """What is said about a stored list as a file. Its floods are noted, and answered reviews closed."""
        layout, earlier = differences.new.layout, self._stored.layout
        ebbed = differences.ebbed
        taken_back = self._stored.flood_reviews(ebbed)
        issue.details = issue.details | {"overwritten": overwritten(flooded), "ebbed": ebbed}
        self._close(oddities.answered(layout, earlier, ebbed))
        return [
            *oddities.about_ebb(taken_back, ebbed, self._stored.day),
            *oddities.about_columns(layout, earlier),
            *oddities.about_floods(flooded),
            *oddities.about_unread(layout, earlier),
        ]

    def _announce(self, new: NewList | None) -> None:
        """After any good list. One for a past day only fills in the history."""
        if self._is_past:
            return
        self.result.events += announce_after_list(self._context, self._stored, self._known_until, new)
        if self._stored.held_back("refused"):
            self._close([causes.LIST_REFUSED])
        self._stored.end_holding_back()

    def _earlier_copy(self) -> ListIssue | None:
        """A cache may serve an old file again. If it is still there a trading day later, Eurex means it."""
        stored = self._stored
        if self._origin.effective_date or not stored.previous:
            return None
        held = [issue for issue in stored.held_back("stale") if issue.document == self._sha256]
        if held and self._has_lasted(held[0]):
            return None
        return next((issue for issue in reversed(stored.taken) if issue.document == self._sha256), None)

    def _has_lasted(self, first: ListIssue) -> bool:
        """Whether the next trading day has come since a file was first held back, and not only midnight."""
        since = self._stored.session.get_one(Ingestion, first.ingestion).ingested_at
        is_next_trading_day = trading_days_on(first.day, 1) <= self._stored.day
        return is_next_trading_day and self._context.clock() - since >= _LONGER_THAN_A_CACHE

    def _stays_short(self) -> bool:
        """A list that has been short for days is no accident, and refusing it for good would be blind."""
        refused = self._stored.held_back("refused")
        short = [issue for issue in refused if issue.details.get("short")]
        return bool(short) and trading_days_on(short[0].day, GRACE_DAYS) <= self._stored.day

    def _hold_back(self, outcome: Literal["stale", "refused"], why: str, *, short: bool = False) -> None:
        self.result.outcome, self.result.note = outcome, why
        held = self._stored.held_back(outcome)
        if not any(issue.document == self._sha256 for issue in held):
            asks = outcome == "refused" and not held and not self._is_past
            publisher = self._publisher()
            self.result.events += publisher.publish_drafts([oddities.refusal(why)] if asks else [])
            kept_as = "passed" if self._is_past else outcome
            self._stored.session.add(self._issue(publisher, kept_as, {"short": short}))

    def _publisher(self) -> Publisher:
        """Archives the file, and stores its ingestion."""
        session, day = self._stored.session, self._stored.day
        documents.archive(session, self._sha256, self._origin.name, self._data, self._context.clock())
        reading = new_ingestion(self._context, product_list.LIST, self._origin, day, self._sha256)
        add_details(reading, IngestionDetails(rows=self.result.products))
        return Publisher(self._context, session, reading, source_for(self._origin, self._sha256))

    def _issue(self, publisher: Publisher, outcome: str, details: dict[str, Any]) -> ListIssue:
        return ListIssue(
            ingestion=publisher.ingestion_id,
            document=self._sha256,
            day=self._stored.day,
            last_day=self._stored.day,
            outcome=outcome,
            details=details,
        )

    def _close(self, answered: Iterable[str]) -> None:
        why = f"Eurex's product list of {long_date(self._stored.day)} answers it."
        for cause in answered:
            reviews.close(self._context, self._stored.session, cause, why)
