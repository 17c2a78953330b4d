"""What the steps of one poll or backfill share."""

import logging
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from typing import cast

from sqlmodel import SQLModel

from notifier.clock import has_passed
from notifier.context import Context
from notifier.eurex.client import PoliteClient
from notifier.eurex.errors import LayoutError, Stopped
from notifier.eurex.website import Site
from notifier.sources.engine.memory import StoredMemory
from notifier.specs.events import Event
from notifier.specs.origin import Alert
from notifier.store.models.polling import Fetchable, SiteState
from notifier.store.polling import change_state, site_state

LOCK = "poll"
_UNANSWERED_BEFORE_GIVING_UP = 5
log = logging.getLogger("notifier.poll")
Progress = Callable[[str], None]


@dataclass
class PollResult:
    events: list[Event] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)
    """One line for each thing that failed. All have been logged."""
    skipped: bool = False
    """Another process was polling."""
    stopped: bool = False
    """It was asked to stop before it had finished. The next one goes on from there."""


@dataclass
class PollRun:
    """One poll or backfill: the site, what has come of it so far, and the way to the database."""

    context: Context
    site: Site
    progress: Progress
    silent: bool
    """A backfill: whatever is read, nobody is alerted."""
    everything: bool = False
    """What is not yet due is looked at too."""
    result: PollResult = field(default_factory=PollResult)
    layout_changes: list[str] = field(default_factory=list)
    """Those of the failures in which a page was not built as expected."""
    site_may_be_down: bool = False
    """A source has failed to get a vital page, so a further failure says nothing about its own subject."""
    site_is_unreachable: bool = False
    """That page got no answer at all."""
    unanswered: int = 0
    """Downloads in a row that got no answer at all."""
    downloaded: bool = False
    """A file has arrived since the last one was put aside."""
    place: str = ""
    """How far the work has come, such as "3 of 40"."""

    @property
    def recheck_interval(self) -> timedelta:
        return timedelta(hours=self.context.settings.eurex.recheck_hours)

    @property
    def recent(self) -> timedelta:
        """For how long something is watched for corrections."""
        return timedelta(days=self.context.settings.eurex.recheck_days)

    @property
    def recent_since(self) -> date:
        return self.context.today() - self.recent

    @property
    def has_stopped_answering(self) -> bool:
        return self.unanswered >= _UNANSWERED_BEFORE_GIVING_UP

    def alert_for(self, item: Fetchable) -> Alert:
        """When subscribers hear of what is read from the item."""
        return "never" if self.silent else cast(Alert, item.alert)

    def wants(self, item: Fetchable) -> bool:
        """Whether the item is to be fetched now: it is new or has failed, and is not put aside."""
        if not item.due and not item.failures:
            return False
        if self.silent or item.retry_after is None:
            return True
        put_aside_at = item.retry_after - self.recheck_interval
        return self.is_time_for_recheck(put_aside_at)

    def is_time_for_recheck(self, last: datetime | None) -> bool:
        return self.everything or has_passed(self.recheck_interval, last, self.context.clock())

    def fail(self, subject: str, error: Exception) -> None:
        """Logs that something could not be read, and counts it against this poll."""
        line = f"{subject} could not be read: {str(error).rstrip('.')}."
        log.warning(line)
        self.result.failures.append(line)
        if isinstance(error, LayoutError):
            self.layout_changes.append(line)

    def state(self) -> SiteState:
        with self.context.database.read() as session:
            return site_state(session)

    def save(
        self, rows: Iterable[SQLModel] = (), *, dropped: Iterable[SQLModel] = (), **state: object
    ) -> None:
        """Stores rows, deletes others and sets fields of the `SiteState`, in one transaction."""
        with self.context.database.write() as session:
            if state:
                change_state(session, **state)
            for row in dropped:
                session.delete(session.merge(row))
            for row in rows:
                session.merge(row)


@contextmanager
def started(
    context: Context, progress: Progress, stop: threading.Event | None, *, silent: bool = False
) -> Iterator[PollRun]:
    """A run with its connection to the site. Setting `stop` ends the block at the next request."""
    settings = context.settings
    with PoliteClient(settings.eurex, settings.ca_bundle, stop or threading.Event()) as client:
        site = Site(settings.eurex, client, StoredMemory(context.database), context.clock)
        run = PollRun(context, site, progress, silent)
        run.result.stopped = True
        with suppress(Stopped):
            yield run
            run.result.stopped = False
