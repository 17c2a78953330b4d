"""One look at one source: when it is due, and how it went. What goes wrong in it holds up no other.

The times are in the database, where they outlast a process and are shared.
"""

from collections.abc import Sequence

from notifier.clock import has_passed
from notifier.context import Context
from notifier.delivery.alerts import clear_alert, keep_alert, raise_alert
from notifier.errors import NotifierError
from notifier.eurex.errors import Missing, Stopped
from notifier.sources.engine.run import PollRun, log
from notifier.sources.engine.source import SiteSource, SourceGroup
from notifier.store.database import DatabaseError
from notifier.store.models.sources import SourceState


def state_of(context: Context, source: SiteSource) -> SourceState:
    with context.database.read() as session:
        return session.get(SourceState, source.name) or SourceState(name=source.name)


def is_due(context: Context, source: SiteSource) -> bool:
    """Whether its interval has passed, or its last look failed."""
    state = state_of(context, source)
    interval = source.interval(context.settings)
    return state.failures > 0 or has_passed(interval, state.looked_at, context.clock())


def alone(source: SiteSource) -> SourceGroup:
    """The group of a source that takes in its news by itself, and has an operator's alert of its own."""
    return SourceGroup((source,), _look_and_alert)


def look_at(run: PollRun, source: SiteSource) -> SourceState:
    """Has the source look at the site, then stores and gives how that went."""
    state = state_of(run.context, source)
    failures_before = len(run.result.failures)
    state.looked_at = run.context.clock()
    state.missing = not _try_to_look(run, source)
    failures = run.result.failures[failures_before:]
    state.failures = state.failures + 1 if failures else 0
    state.last_error = failures[0] if failures else None
    if not failures and not state.missing:
        state.last_success = state.looked_at
    run.save([state])
    return state


def _look_and_alert(run: PollRun, due: Sequence[SiteSource]) -> None:
    for source in due:
        state = look_at(run, source)
        _tell_operator(run, source, state)


def _try_to_look(run: PollRun, source: SiteSource) -> bool:
    """False if the source is not at its address. Any other failure is noted in `run`."""
    try:
        source.look(run)
    except (Stopped, DatabaseError):
        raise
    except Missing as error:
        log.warning("%s is not at its address: %s.", source.label, error)
        return False
    except NotifierError as error:
        run.fail(source.label, error)
    except Exception as error:
        log.exception("%s brought out a fault in this program.", source.label)
        run.fail(source.label, NotifierError(f"a fault in this program ({type(error).__name__})"))
    return True


def _tell_operator(run: PollRun, source: SiteSource, state: SourceState) -> None:
    """Raises or clears the source's alert. A site that is down as a whole has another one."""
    context, key = run.context, f"source: {source.name}"
    if not state.missing and not state.failures:
        clear_alert(context, key, f"{source.label} can be read again.")
        return
    keep_alert(context, key)
    if run.site_may_be_down:
        return
    if state.missing:
        advice = f"Run `notifier doctor`, or switch it off: {source.name} = false under [sources]."
        raise_alert(context, key, f"{source.label} is not at its address, and is not watched. {advice}")
    elif state.failures >= context.settings.eurex.alert_after_failures:
        message = f"{state.last_error} That is {state.failures} times in a row."
        raise_alert(context, key, f"{message} Run `notifier doctor` to find the cause.")
