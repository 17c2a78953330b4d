"""One page or file that fails holds up nothing else: it is tried again, and in the end reported."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from notifier.errors import NotifierError
from notifier.eurex.errors import Disallowed, LayoutError, Missing, Stopped, Unfollowed, Unreachable
from notifier.sources.amendments import concerns
from notifier.sources.engine.run import PollRun, log
from notifier.specs.origin import Origin
from notifier.store.database import DatabaseError
from notifier.store.models.polling import Fetchable, SiteCircular, SiteFile

_FAILURES_BEFORE_REPORT = 5
_FAILURES_BEFORE_GIVING_UP = 30
_TIME_BEFORE_REPORT = timedelta(minutes=30)


@contextmanager
def attempt(run: PollRun, item: Fetchable, subject: str, origin: Origin | None) -> Iterator[None]:
    """Saves the item with the outcome of the block. With no `origin`, nobody but the operator hears of it."""
    run.progress(f"{run.place}: {subject}")
    try:
        yield
    except (Stopped, DatabaseError):
        raise
    except NotifierError as error:
        run.unanswered = run.unanswered + 1 if isinstance(error, Unreachable) else 0
        _failed(run, item, subject, origin, error)
    except Exception as error:  # A fault that one document brings out must not stop all others for good.
        log.exception("%s brought out a fault in this program.", subject)
        _failed(
            run, item, subject, origin, NotifierError(f"a fault in this program ({type(error).__name__})")
        )
    else:
        run.unanswered = 0
        item.settle()
        run.downloaded |= isinstance(item, SiteFile)
    run.save([item])


def _failed(run: PollRun, item: Fetchable, subject: str, origin: Origin | None, error: NotifierError) -> None:
    now = run.context.clock()
    item.failures += 1
    item.failing_since = min(item.failing_since or now, now)
    item.layout_changed = isinstance(error, LayoutError)
    if run.silent:
        run.fail(subject, error)
    elif _is_gone_history(run, item, error) or _is_hopeless(run, item):
        log.warning("%s is given up: %s.", subject, error)
        item.settle()
        item.failing_since = now  # So that its review stays open.
    elif item.postponed_until:
        log.warning("%s still cannot be read: %s.", subject, error)
        item.postponed_until = now + run.recheck_interval
    else:
        run.fail(subject, error)
        if item.failures >= _FAILURES_BEFORE_REPORT and now - item.failing_since >= _TIME_BEFORE_REPORT:
            _postpone(run, item, subject, origin, error)
        elif origin and _is_barred(run, item, error):
            concerns.not_loaded(run, origin, subject, error)


def _is_barred(run: PollRun, item: Fetchable, error: NotifierError) -> bool:
    """Our own rules keep us from a new file. Waiting will not mend that, so it is reported at once."""
    is_new = isinstance(item, SiteFile) and item.due and item.failures == 1
    return is_new and isinstance(error, Unfollowed | Disallowed) and not run.listing_failed


def _is_hopeless(run: PollRun, item: Fetchable) -> bool:
    """The tries are counted too, or a clock that jumps ahead would give up on it."""
    is_long = item.failing_since is not None and run.context.clock() - item.failing_since > run.recent
    return item.postponed_until is not None and is_long and item.failures >= _FAILURES_BEFORE_GIVING_UP


def _is_gone_history(run: PollRun, item: Fetchable, error: NotifierError) -> bool:
    """The first poll opens a whole page of circulars, further back than anything that must be had."""
    is_old = item.alert == "if_pending" and item.listed < run.recent_since
    return is_old and isinstance(item, SiteCircular) and isinstance(error, Missing)


def _postpone(
    run: PollRun, item: Fetchable, subject: str, origin: Origin | None, error: NotifierError
) -> None:
    if run.listing_failed:
        return
    item.postponed_until = run.context.clock() + run.recheck_interval
    if isinstance(item, SiteFile) and origin:
        run.downloaded = False
        run.save(downloads_fail=True)
    if origin and item.due:
        concerns.not_loaded(run, origin, subject, error)
