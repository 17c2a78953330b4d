"""The lists that have come so far, as seen from the day of a new one."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from sqlmodel import Session, col, select

from notifier.ingest.product_list.columns import Layout
from notifier.specs import causes
from notifier.specs.events import Event
from notifier.specs.product_list.floods import Overwritten
from notifier.specs.product_list.table import Products
from notifier.store import events as log
from notifier.store import product_list
from notifier.store.models.product_list import ListIssue
from notifier.store.models.specs import EventRecord, Review


@dataclass(frozen=True)
class StoredLists:
    """The stored lists around `day`. A new list is compared with the one before it, and put in its place."""

    session: Session
    taken: Sequence[ListIssue]
    day: date

    @cached_property
    def previous(self) -> ListIssue | None:
        return next((issue for issue in reversed(self.taken) if issue.day <= self.day), None)

    @property
    def has_later(self) -> bool:
        return any(issue.last_day > self.day for issue in self.taken)

    @cached_property
    def before(self) -> Products:
        """The products as the stored lists have them on `day`."""
        return product_list.products(self.session, self.day)

    @cached_property
    def layout(self) -> Layout:
        return Layout(**self.previous.details["layout"]) if self.previous else Layout()

    @cached_property
    def _eventful(self) -> list[ListIssue]:
        return [issue for issue in product_list.eventful_issues(self.session) if issue.day <= self.day]

    @property
    def overwritten(self) -> Overwritten:
        """For each field whose latest flood has not ebbed, what that replaced."""
        replaced: dict[str, dict[str, str | None]] = {}
        for issue in self._eventful:
            replaced = {f: old for f, old in replaced.items() if f not in issue.details.get("ebbed", ())}
            replaced |= issue.details.get("overwritten", {})
        return replaced

    def flood_reviews(self, columns: Collection[str]) -> list[Event]:
        """The standing reviews of the latest floods of these columns."""
        latest = {
            column: issue.ingestion
            for issue in self._eventful
            for column in issue.details.get("overwritten", ())
            if column in columns
        }
        if not latest:
            return []
        of_floods = col(EventRecord.seq).in_(select(Review.event).where(Review.cause == causes.LIST_FLOOD))
        of_these = col(EventRecord.ingestion).in_(set(latest.values()))
        return [entry.event for entry in log.matching(self.session, of_floods, of_these, log.STANDING)]

    def held_back(self, outcome: str) -> list[ListIssue]:
        """The files that were `refused` or `stale` since the last good list."""
        return [issue for issue in product_list.issues(self.session, outcome) if issue.day <= self.day]

    def end_holding_back(self) -> None:
        for issue in (*self.held_back("refused"), *self.held_back("stale")):
            issue.outcome = "passed"

    def came_again(self, issue: ListIssue) -> None:
        """Notes that the file of this list came on `day` too."""
        if self.day not in _days(issue):
            _set_days(issue, [*_days(issue), self.day])

    def put(self, issue: ListIssue, products: Products) -> None:
        """Stores a list as its differences from the one before.

        A list that is put in between two others leaves the later days as they were.
        """
        following = self._following()
        theirs = (
            product_list.products_in(self.session, following) if following and following.id else self.before
        )
        if self.previous:
            _set_days(self.previous, [day for day in _days(self.previous) if day <= self.day])
        product_list.keep_differences(self.session, issue, self.before, products)
        if following:
            product_list.keep_differences(self.session, following, products, theirs)

    def _following(self) -> ListIssue | None:
        """Where the previous list came again on a later day, that day needs an issue of its own."""
        later, previous = next((issue for issue in self.taken if issue.day > self.day), None), self.previous
        again = [day for day in _days(previous) if day > self.day] if previous else []
        if not previous or not again:
            return later
        if later and later.day <= again[0]:
            return later
        repeat = ListIssue(**previous.model_dump(exclude={"id", "day"}), day=again[0])
        _set_days(repeat, again)
        return repeat


def _days(issue: ListIssue) -> list[date]:
    """All on which this very file came."""
    return [issue.day, *map(date.fromisoformat, issue.details.get("again", ()))]


def _set_days(issue: ListIssue, days: Sequence[date]) -> None:
    issue.last_day = max(days)
    issue.details = issue.details | {"again": sorted({str(day) for day in days if day != issue.day})}
