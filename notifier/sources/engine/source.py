"""What a source must provide."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import timedelta

from notifier.settings import Settings
from notifier.sources.checking import Finding, Visit
from notifier.sources.engine.run import PollRun


@dataclass(frozen=True)
class Source:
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
    brings_amendments: bool = False
    """Its look only notes what is new. An amendment can come by several such sources, so their files are
    fetched together, oldest first, and `poll.health` watches over them as one."""

    def is_on(self, settings: Settings) -> bool:
        return bool(getattr(settings.sources, self.name))
