"""One look at one source. Whatever goes wrong in it holds up no other."""

from notifier.delivery.alerts import clear_alert, keep_alert, raise_alert
from notifier.errors import NotifierError
from notifier.eurex.errors import Missing, Stopped
from notifier.sources.engine.run import PollRun, log
from notifier.sources.engine.schedule import state_of
from notifier.sources.engine.source import Source
from notifier.store.database import DatabaseError
from notifier.store.models.sources import SourceState


def look_at(run: PollRun, source: Source) -> None:
    state, earlier = state_of(run.context, source), len(run.result.failures)
    state.looked_at = run.context.clock()
    state.missing = not _exists(run, source)
    failures = run.result.failures[earlier:]
    state.failures = state.failures + 1 if failures else 0
    state.last_error = failures[0] if failures else None
    if not failures and not state.missing:
        state.last_success = state.looked_at
    run.save([state])
    if not source.brings_amendments:
        _tell_operator(run, source, state)


def _exists(run: PollRun, source: Source) -> bool:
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


def _tell_operator(run: PollRun, source: Source, state: SourceState) -> None:
    """While the list of circulars fails too, the whole site is likely down, and that has its own alert."""
    context, key = run.context, f"source: {source.name}"
    if not state.missing and not state.failures:
        clear_alert(context, key, f"{source.label} can be read again.")
        return
    keep_alert(context, key)
    if run.listing_failed:
        return
    if state.missing:
        advice = f"Run `notifier doctor`, or switch it off: {source.name} = false under [sources]."
        raise_alert(context, key, f"{source.label} is not at its address, and is not watched. {advice}")
    elif state.failures >= context.settings.eurex.alert_after_failures:
        message = f"{state.last_error} That is {state.failures} times in a row."
        raise_alert(context, key, f"{message} Run `notifier doctor` to find the cause.")
