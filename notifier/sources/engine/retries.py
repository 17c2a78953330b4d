"""One page or file that fails holds up nothing else.

It is tried again at each poll, then put aside and tried every few hours, and in the end given up.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta

from notifier.errors import NotifierError
from notifier.eurex.errors import LayoutError, Stopped, Unreachable
from notifier.sources.engine.run import PollRun, log
from notifier.store.database import DatabaseError
from notifier.store.models.polling import Fetchable

_FAILURES_BEFORE_PUTTING_ASIDE = 5
_TIME_BEFORE_PUTTING_ASIDE = timedelta(minutes=30)
_FAILURES_BEFORE_GIVING_UP = 30


@contextmanager
def attempt(
    run: PollRun,
    item: Fetchable,
    subject: str,
    *,
    report: Callable[[NotifierError], None] = lambda error: None,
    is_gone: Callable[[NotifierError], bool] = lambda error: False,
) -> Iterator[None]:
    """Runs the block that fetches an item, catches its failure, and saves the item with the outcome.

    `report` is the source's chance to tell subscribers. It gets each failure up to the one that puts the
    item aside, but none of a backfill or while the site may be down. `is_gone` gives the item up at once.
    """
    run.progress(f"{run.place}: {subject}")
    try:
        yield
    except (Stopped, DatabaseError):
        raise
    except NotifierError as error:
        run.unanswered = run.unanswered + 1 if isinstance(error, Unreachable) else 0
        _note_failure(run, item, subject, error, report, is_gone(error))
    except Exception as error:  # A fault that one document brings out must not stop all others for good.
        log.exception("%s brought out a fault in this program.", subject)
        fault = NotifierError(f"a fault in this program ({type(error).__name__})")
        _note_failure(run, item, subject, fault, report, is_gone=False)
    else:
        run.unanswered = 0
        item.settle()
    run.save([item])


def _note_failure(
    run: PollRun,
    item: Fetchable,
    subject: str,
    error: NotifierError,
    report: Callable[[NotifierError], None],
    is_gone: bool,
) -> None:
    now = run.context.clock()
    item.failures += 1
    item.failing_since = min(item.failing_since or now, now)
    item.layout_changed = isinstance(error, LayoutError)
    failing_for = now - item.failing_since
    is_put_aside = item.retry_after is not None
    # The tries are counted too, or a clock that jumps ahead would give up on it.
    is_hopeless = is_put_aside and failing_for > run.recent and item.failures >= _FAILURES_BEFORE_GIVING_UP
    if run.silent:
        run.fail(subject, error)
    elif is_gone or is_hopeless:
        log.warning("%s is given up: %s.", subject, error)
        item.settle()
        item.failing_since = now  # So that its review stays open.
    elif is_put_aside:
        log.warning("%s still cannot be read: %s.", subject, error)
        item.retry_after = now + run.recheck_interval
    elif run.site_may_be_down:
        run.fail(subject, error)
    else:
        run.fail(subject, error)
        if item.failures >= _FAILURES_BEFORE_PUTTING_ASIDE and failing_for >= _TIME_BEFORE_PUTTING_ASIDE:
            item.retry_after = now + run.recheck_interval
        report(error)
