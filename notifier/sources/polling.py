"""A poll: one look at each source that is due."""

import threading

from notifier.context import Context
from notifier.sources.engine.looking import is_due
from notifier.sources.engine.run import LOCK, PollResult, Progress, log, started
from notifier.sources.engine.source import SiteSource, SourceGroup
from notifier.sources.registry import GROUPS


def poll(
    context: Context,
    *,
    everything: bool = False,
    progress: Progress = lambda _: None,
    stop: threading.Event | None = None,
) -> PollResult:
    """Takes in what is new on the site, and gives the events and failures.

    A failure of the site is logged and returned, never raised. A failure of the database is raised.
    With `everything`, sources that are not yet due are looked at too.
    """
    with context.database.try_lock(LOCK) as has_lock:
        if not has_lock:
            log.debug("Another process is polling.")
            return PollResult(skipped=True)
        turns = [(group, _due_sources(context, group, everything)) for group in GROUPS]
        with started(context, progress, stop) as run:
            run.everything = everything
            run.save(last_attempt=context.clock())
            for group, due in turns:
                group.take_turn(run, due)
        return run.result


def _due_sources(context: Context, group: SourceGroup, everything: bool) -> list[SiteSource]:
    watched = [source for source in group.sources if source.is_on(context.settings)]
    return [source for source in watched if everything or is_due(context, source)]
