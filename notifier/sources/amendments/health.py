"""Records how the poll for amendments went, and what the operator hears. Silence must be trustworthy."""

from collections.abc import Sequence
from datetime import timedelta

from sqlmodel import col

from notifier.clock import has_passed
from notifier.delivery.alerts import clear_alert, heartbeat, keep_alert, raise_alert
from notifier.eurex.formats import may_hold_changes
from notifier.eurex.links import file_name
from notifier.sources.amendments.gaps import open_gaps
from notifier.sources.amendments.rulebook_files import known_entries
from notifier.sources.engine.run import PollRun
from notifier.specs.wording import long_date
from notifier.store import polling
from notifier.store.models.polling import ANNEXES, Fetchable, SiteCircular, SiteFile, SiteState
from notifier.store.models.sources import SourceState

_ADVICE = "Run `notifier doctor` to find the cause."
_DEAD_LINK = timedelta(days=1)
"""After failing for so long while other files load, a link no longer counts against polling."""


def conclude(run: PollRun) -> None:
    """Stores the outcome, raises and clears the operator's alerts, and sends the heartbeat if all is well."""
    aside = _put_aside(run)
    state = _record(run, aside)
    _watch_failures(run, state, aside)
    switches = run.context.settings.sources
    if switches.circulars and not run.site_may_be_down:
        _watch_quiet(run, state)
        _watch_gaps(run)
    if switches.rules and not run.site_may_be_down:
        _watch_baseline(run, state)
    if state.last_error is None:
        heartbeat(run.context)


def _put_aside(run: PollRun) -> list[Fetchable]:
    """The circulars and files that keep failing, and may hold changes."""
    with run.context.database.read() as session:
        pages = polling.circulars(session, col(SiteCircular.retry_after).is_not(None))
        files = polling.files(session, col(SiteFile.retry_after).is_not(None))
    return [*pages, *(file for file in files if may_hold_changes(file_name(file.path)))]


def _record(run: PollRun, aside: Sequence[Fetchable]) -> SiteState:
    """Stores how this poll went, and gives the new state."""
    now, failures = run.context.clock(), run.result.failures
    with run.context.database.write() as session:
        before = polling.site_state(session)
        downloads_fail = before.downloads_fail and not run.downloaded
        error = _in_one_line(failures) if failures else _still_failing(run, aside, downloads_fail)
        polling.change_state(
            session,
            downloads_fail=downloads_fail,
            last_error=error,
            last_success=before.last_success if error else now,
            last_news=before.last_news and min(before.last_news, now),  # The clock may have been set back.
            consecutive_failures=before.consecutive_failures + 1 if failures else 0,
        )
        polling.forget_pages(session, before=now - run.recent)
        return polling.site_state(session)


def _in_one_line(failures: Sequence[str]) -> str:
    first, *others = failures
    return f"{first} And {len(others)} more." if others else first


def _still_failing(run: PollRun, aside: Sequence[Fetchable], downloads_fail: bool) -> str | None:
    """Why a poll without a failure is still no good one, or None if it is.

    It has left out what keeps failing. That is excused once it has proved to be a dead link.
    """
    now = run.context.clock()
    fresh = [item for item in aside if not has_passed(_DEAD_LINK, item.failing_since, now)]
    if not fresh and not downloads_fail:
        return None
    return f"Downloads keep failing: {_names(aside)}." if aside else "No download has succeeded lately."


def _names(items: Sequence[Fetchable]) -> str:
    first, *others = (file_name(item.path) for item in items)
    return f"{first} and {len(others)} more" if others else first


def _watch_failures(run: PollRun, state: SiteState, aside: Sequence[Fetchable]) -> None:
    """Raises and clears the alerts about failing polls. A changed layout makes one alert, not two."""
    context = run.context
    if run.layout_changes:
        advice = "Changes can be missed until this is mended. `notifier doctor --save DIR` keeps the pages."
        raise_alert(context, "layout", f"{run.layout_changes[0]} {advice}")
    elif state.consecutive_failures >= context.settings.eurex.alert_after_failures:
        message = f"{state.consecutive_failures} polls in a row have failed. {state.last_error} {_ADVICE}"
        # The alert about what was put aside is still up, and must not hide that the whole site is gone.
        raise_alert(context, "listing" if aside and _listing_keeps_failing(run) else "polling", message)
    lacking = f" Still not to be had: {_names(aside)}." if aside else ""
    layout_in_doubt = run.result.failures or any(item.layout_changed for item in aside)
    _clear_or_keep(run, "polling", state.last_error is None, f"Polling Eurex works again.{lacking}")
    _clear_or_keep(run, "listing", not run.site_may_be_down, "The list of circulars can be read again.")
    _clear_or_keep(run, "layout", not layout_in_doubt, "Eurex's pages can be read again.")


def _listing_keeps_failing(run: PollRun) -> bool:
    with run.context.database.read() as session:
        state = session.get(SourceState, "circulars")
    return state is not None and state.failures >= run.context.settings.eurex.alert_after_failures


def _clear_or_keep(run: PollRun, key: str, is_good: bool, recovery: str) -> None:
    if is_good:
        clear_alert(run.context, key, recovery)
    else:
        keep_alert(run.context, key)


def _watch_quiet(run: PollRun, state: SiteState) -> None:
    """Alerts while the listing has shown nothing new for unusually long."""
    context = run.context
    limit = timedelta(days=context.settings.eurex.alert_after_quiet_days)
    if state.last_news and context.clock() - state.last_news >= limit:
        message = (
            f"Eurex's list of circulars has shown nothing new since {long_date(state.last_news.date())}, "
            f"which is unusual. Compare it with the site in a browser. {_ADVICE}"
        )
        raise_alert(context, "quiet", message)
    else:
        clear_alert(context, "quiet", "Eurex's list of circulars shows new items again.", at_once=True)


def _watch_gaps(run: PollRun) -> None:
    """Alerts while more circular numbers are missing in a row than are reported for review."""
    wide = [str(gap) for gap in open_gaps(run) if gap.is_news and gap.is_wide and gap.is_still_sought(run)]
    if wide:
        message = (
            f"Eurex's list of circulars skips {' and '.join(wide)}, and a search does not find them. "
            "Check on the site whether they exist, and give their amendments to `notifier ingest`."
        )
        raise_alert(run.context, "gaps", message)
    else:
        clear_alert(
            run.context, "gaps", "The recent circular numbers have no wide gap any more.", at_once=True
        )


def _watch_baseline(run: PollRun, state: SiteState) -> None:
    """Alerts while the rules page has been read and has given no consolidated Annexes."""
    editions = [file for file in known_entries(run) if file.owner == ANNEXES]
    if state.rules_checked is None or any(file.due and not file.retry_after for file in editions):
        return
    if any(file.kind == "consolidated" for file in editions):
        clear_alert(run.context, "annexes", "The consolidated Annexes have been loaded.", at_once=True)
    else:
        message = (
            "The consolidated Annexes could not be loaded from Eurex's rules pages. Amendments are still "
            f"read, but nothing checks them against a complete edition. {_ADVICE}"
        )
        raise_alert(run.context, "annexes", message)
