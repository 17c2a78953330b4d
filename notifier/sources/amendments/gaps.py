"""Circular numbers have no gaps, so a number that is skipped is looked for, and reported if not found."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta
from itertools import islice, pairwise

from notifier.eurex.errors import SiteError, Unreachable
from notifier.eurex.listing import Card
from notifier.eurex.numbers import Number, between
from notifier.eurex.website import ListingSearch
from notifier.sources.amendments import concerns
from notifier.sources.amendments.listing import known_circulars, new_row, numbered
from notifier.sources.engine.run import PollRun, log
from notifier.specs.origin import Alert
from notifier.store.models.polling import SiteCircular

_FEW = 5
"""More numbers missing in a row are a misprint or a fault of the listing: a matter for the operator."""
_OUT_OF_ORDER = timedelta(days=7)
_PAGES_SEARCHED = 4


@dataclass(frozen=True)
class NumberGap:
    missing: list[Number]
    below: SiteCircular
    above: SiteCircular

    @property
    def is_news(self) -> bool:
        """Whether it has opened since the first poll."""
        return self.above.alert == "always"

    @property
    def is_wide(self) -> bool:
        return len(self.missing) > _FEW

    def is_still_sought(self, run: PollRun) -> bool:
        opened_recently = run.context.clock() - self.above.first_seen <= run.recent
        return opened_recently or self.above.listed >= run.recent_since

    def __str__(self) -> str:
        first, last = self.missing[0], self.missing[-1]
        return str(first) if first == last else f"{first} to {last}"


def open_gaps(run: PollRun) -> list[NumberGap]:
    """The gaps below a circular that was news or is among the latest."""
    rows = numbered(known_circulars(run).values())
    newest = max((row.listed for row in rows.values()), default=run.context.today())
    gaps = []
    for lower, upper in pairwise(sorted(rows)):
        gap = NumberGap(between(lower, upper), rows[lower], rows[upper])
        is_among_latest = gap.above.listed >= newest - run.recent
        if gap.missing and (gap.is_news or is_among_latest):
            gaps.append(gap)
    return gaps


def look_for_missing(run: PollRun) -> None:
    """Searches the site for each new gap, and every few hours for one that is still sought."""
    for gap in open_gaps(run):
        searched = gap.above.gap_searched
        if searched is None or (gap.is_still_sought(run) and run.is_time_for_recheck(searched)):
            _fill(run, gap)


def _fill(run: PollRun, gap: NumberGap) -> None:
    """Notes the missing circulars that a search finds. The first search reports the rest."""
    run.progress(f"Looking for circular {gap}")
    try:
        cards = _search(run, gap)
    except SiteError as error:
        run.fail(f"The search for circular {gap}", error)
        if isinstance(error, Unreachable):
            return
        cards = {}
    known = known_circulars(run)
    alert: Alert = "always" if gap.is_news else "if_pending"
    rows = [new_row(run, card, alert) for card in cards.values() if card.key not in known]
    lost = NumberGap([number for number in gap.missing if number not in cards], gap.below, gap.above)
    if lost.missing and gap.above.gap_searched is None:
        _report(run, lost)
    for row in (*rows, gap.above):
        row.gap_searched = run.context.clock()
    run.save([*rows, gap.above])


def _search(run: PollRun, gap: NumberGap) -> dict[Number, Card]:
    """The cards of the missing numbers: sought by the days around the gap, then one by one."""
    first, last = sorted((gap.below.listed, gap.above.listed))
    by_days = ListingSearch(released=(first - _OUT_OF_ORDER, last + _OUT_OF_ORDER))
    cards = dict(_cards(run, gap, by_days, _PAGES_SEARCHED))
    if gap.is_wide:
        return cards
    for number in gap.missing:
        if number not in cards:
            cards.update(_cards(run, gap, ListingSearch(number.as_listed), 1))
    return cards


def _cards(run: PollRun, gap: NumberGap, search: ListingSearch, pages: int) -> Iterator[tuple[Number, Card]]:
    for page in islice(run.site.listing(search), pages):
        yield from ((card.number, card) for card in page.cards if card.number and card.number in gap.missing)


def _report(run: PollRun, gap: NumberGap) -> None:
    log.warning("The list of circulars skips %s, and a search does not find it.", gap)
    if not gap.is_news or gap.is_wide:
        return
    for number in gap.missing:
        concerns.circular_missing(run, number)
