"""A poll: one look at each source that is due."""

import threading
from collections.abc import Sequence

from notifier.context import Context
from notifier.sources.amendments import closing, health, work
from notifier.sources.engine.looking import look_at
from notifier.sources.engine.run import LOCK, PollResult, PollRun, Progress, log, started
from notifier.sources.engine.schedule import is_due
from notifier.sources.engine.source import Source
from notifier.sources.registry import SOURCES
from notifier.store.models.polling import SiteCircular


def poll(
    context: Context,
    *,
    everything: bool = False,
    progress: Progress = lambda _: None,
    stop: threading.Event | None = None,
) -> PollResult:
    """A failure of the site is logged and returned, never raised. A failure of the database is raised.

    With `everything`, sources that are not yet due are looked at too.
    """
    with context.database.try_lock(LOCK) as mine:
        if not mine:
            log.debug("Another process is polling.")
            return PollResult(skipped=True)
        watched = [source for source in SOURCES if source.is_on(context.settings)]
        due = [source for source in watched if everything or is_due(context, source)]
        with started(context, progress, stop) as run:
            run.everything = everything
            run.save(last_attempt=context.clock())
            _take_amendments(run, [source for source in due if source.brings_amendments])
            health.conclude(run)
            # These come last, because they are held against what the amendments announce.
            for source in due:
                if not source.brings_amendments:
                    look_at(run, source)
            closing.close_answered(run)
        return run.result


def _take_amendments(run: PollRun, sources: Sequence[Source]) -> None:
    is_first = run.state().last_news is None
    for source in sources:
        look_at(run, source)
        if run.unreachable:
            return
    switches = run.context.settings.sources
    items = [
        item
        for item in work.of_a_poll(run)
        if (switches.circulars if isinstance(item, SiteCircular) else switches.rules)
    ]
    if is_first and items:
        log.info("The first poll loads the baseline. Circulars and files to read: %d.", len(items))
    work.do(run, items)
