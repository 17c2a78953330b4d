"""What a source must provide, and how several are polled together."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import timedelta

from notifier.settings import Settings
from notifier.sources.checking import Finding, Visit
from notifier.sources.engine.run import PollRun


@dataclass(frozen=True)
class SiteSource:
    name: str
    """Its switch under [sources] in the settings, and its key in the database."""
    label: str
    """As the subject of a sentence: "The product list"."""
    interval: Callable[[Settings], timedelta]
    """From one look to the next. After a failure the next poll looks again."""
    look: Callable[[PollRun], None]
    """Takes in what is new, and adds its events to `run.result`.

    It raises `Missing` if the source does not exist at its address, and any other error if it failed.
    If only a part failed, it calls `run.fail` and goes on.
    """
    check: Callable[[Visit], Iterator[Finding]]
    """For `notifier doctor`. It stores nothing, and may raise as `look` does."""

    def is_on(self, settings: Settings) -> bool:
        return bool(getattr(settings.sources, self.name))


@dataclass(frozen=True)
class SourceGroup:
    """Sources that have one turn in a poll. Most have theirs alone: see `looking.alone`."""

    sources: tuple[SiteSource, ...]
    take_turn: Callable[[PollRun, Sequence[SiteSource]], None]
    """Called at every poll with those of them that are due, which may be none."""
