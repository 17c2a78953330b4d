"""The two sources of amendments, and their turn in a poll."""

from collections.abc import Sequence
from datetime import timedelta

from notifier.eurex.errors import SiteError, Unreachable
from notifier.sources.amendments import checks, closing, gaps, health, listing, rulebook_files, work
from notifier.sources.engine.looking import look_at
from notifier.sources.engine.run import PollRun, log
from notifier.sources.engine.source import SiteSource, SourceGroup


def _take_turn(run: PollRun, due: Sequence[SiteSource]) -> None:
    """Takes in the new amendments, tells the operator how that went, and closes the reviews it answers."""
    _take_amendments(run, due)
    health.conclude(run)
    closing.close_answered(run)


def _take_amendments(run: PollRun, due: Sequence[SiteSource]) -> None:
    """A look only notes what is new. An amendment can come by both sources, so they fetch together."""
    is_first_poll = run.state().last_news is None
    for source in due:
        look_at(run, source)
        if run.site_is_unreachable:
            return
    items = work.of_a_poll(run)
    if is_first_poll and items:
        log.info("The first poll loads the baseline. Circulars and files to read: %d.", len(items))
    work.take_all(run, items)


def _look_at_circulars(run: PollRun) -> None:
    """Notes the new circulars. A missing listing fails too: nothing else would tell of a wrong address."""
    try:
        listing.note_new_cards(run)
    except SiteError as error:
        run.fail(CIRCULARS.label, error)
        run.site_may_be_down = True
        run.site_is_unreachable = isinstance(error, Unreachable)
    else:
        gaps.look_for_missing(run)


CIRCULARS = SiteSource(
    name="circulars",
    label="The list of circulars",
    interval=lambda _: timedelta(0),
    look=_look_at_circulars,
    check=checks.check_circulars,
)
RULES = SiteSource(
    name="rules",
    label="The page of the Contract Specifications",
    interval=lambda settings: timedelta(hours=settings.eurex.recheck_hours),
    look=rulebook_files.note_entries,
    check=checks.check_rules,
)
AMENDMENTS = SourceGroup((CIRCULARS, RULES), _take_turn)
