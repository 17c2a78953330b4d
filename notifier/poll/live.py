"""A poll."""

import threading

from notifier.context import Context
from notifier.eurex.errors import SiteError, Unreachable
from notifier.poll import gaps, health, listing, rules, work
from notifier.poll.run import PollResult, Progress, Run, log, started

LOCK = "poll"


def poll(
    context: Context, *, progress: Progress = lambda _: None, stop: threading.Event | None = None
) -> PollResult:
    """A failure of the site is logged and returned, never raised. A failure of the database is raised."""
    with context.database.try_lock(LOCK) as mine:
        if not mine:
            log.debug("Another process is polling.")
            return PollResult(skipped=True)
        with started(context, progress, stop) as run:
            run.save(last_attempt=context.clock())
            _pass_over(run)
            health.conclude(run)
        return run.result


def _pass_over(run: Run) -> None:
    is_first = run.state().last_news is None
    try:
        listing.note_new_cards(run)
    except SiteError as error:
        run.fail("The list of circulars", error)
        run.listing_failed = True
        if isinstance(error, Unreachable):
            return
    else:
        gaps.look_for_missing(run)
    if rules.is_due(run):
        rules.note_entries(run)
    items = work.of_a_poll(run)
    if is_first and items:
        log.info("The first poll loads the baseline. Circulars and files to read: %d.", len(items))
    work.do(run, items)
