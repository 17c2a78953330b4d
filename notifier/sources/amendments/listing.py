"""Notes the cards of the listing that were not there before, paging on until none can be missed."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from notifier.eurex.errors import LayoutError
from notifier.eurex.listing import Card, ListingPage
from notifier.eurex.numbers import Number
from notifier.eurex.postponement import may_postpone
from notifier.eurex.website import LANDING_PATH, ListingSearch
from notifier.sources.engine.run import PollRun
from notifier.specs.origin import Alert
from notifier.store.models.polling import SiteCircular, SiteState
from notifier.store.polling import circulars

_Known = Mapping[str, SiteCircular]
"""The stored circulars, by key."""


@dataclass(frozen=True)
class _HeldBefore:
    """What the listing held before this poll. The clock is no guide: after downtime, news is old."""

    began_with: date
    """The newest release date at the first poll."""
    newest: date
    highest: Number | None
    margin: timedelta
    """So long before the newest card, one that appears late can still have been released."""

    def is_news(self, card: Card, *, on_top: bool) -> bool:
        """Whether a card never seen is news, or an old one that has slid into the listing.

        `on_top`: no known card stands above it.
        """
        if card.number and self.highest and card.number > self.highest:
            return True
        is_recent = card.released >= self.newest - self.margin
        return is_recent and (on_top or card.released > self.began_with)


def note_new_cards(run: PollRun) -> None:
    """Stores a row for each new or changed card, also when a later page of the listing fails."""
    state, known = run.state(), known_circulars(run)
    run.progress("Reading the list of circulars")
    pages: list[ListingPage] = []
    complete = False
    try:
        for page in run.site.listing(ListingSearch()):
            pages.append(page)
            if not page.cards or _is_far_enough(run, state, known, pages):
                break
        complete = True
    finally:
        if pages:
            _note(run, state, known, [card for page in pages for card in page.cards], complete)
    if flaw := pages[0].flaw:
        cause = f"the layout of {run.site.url(LANDING_PATH)} has changed: {flaw}"
        run.fail("Part of the list of circulars", LayoutError(cause))


def known_circulars(run: PollRun) -> dict[str, SiteCircular]:
    """All stored circulars and newsflashes, by key."""
    with run.context.database.read() as session:
        return {row.key: row for row in circulars(session)}


def new_row(run: PollRun, card: Card, alert: Alert) -> SiteCircular:
    return SiteCircular(
        key=card.key,
        path=card.path,
        title=card.title,
        listed=card.released,
        number=str(card.number) if card.number else None,
        alert=alert,
        due=_is_worth_opening(card),
        first_seen=run.context.clock(),
    )


def numbered(rows: Iterable[SiteCircular]) -> dict[Number, SiteCircular]:
    """Those of the rows that have a number, by that number."""
    return {number: row for row in rows if (number := Number.at_start_of(row.number or ""))}


def _is_worth_opening(card: Card) -> bool:
    return not card.is_newsflash or may_postpone(card.title)


def _is_far_enough(run: PollRun, state: SiteState, known: _Known, pages: Sequence[ListingPage]) -> bool:
    """Whether the pages read so far hold every card that can be new."""
    last = pages[-1].cards[-1]
    if state.read_through is None:
        newest = state.began_with or max(card.released for card in pages[0].cards)
        # Neither a card dated far ahead nor a clock that is years behind decides how far back to go.
        today = max(run.context.today(), pages[0].cards[-1].released)
        return last.released < min(newest, today) - run.recent
    return last.released < state.read_through or (last.key in known and not state.behind)


def _note(run: PollRun, state: SiteState, known: _Known, cards: Sequence[Card], complete: bool) -> None:
    """Stores the new and changed cards, and how far the listing is known."""
    is_first = state.last_news is None
    newest = max((card.released for card in cards), default=None)
    held = None if is_first or newest is None else _held_before(run, state, known, newest)
    rows = list(_new_and_changed(run, known, cards, held))
    changes: dict[str, Any] = {"behind": not complete}
    if is_first or any(row.alert == "always" and row.key not in known for row in rows):
        changes["last_news"] = run.context.clock()
    if newest and state.began_with is None:
        changes["began_with"] = held.began_with if held else newest
    if newest and complete:
        changes["read_through"] = _read_through(state.read_through, newest, run.context.today())
    run.save(rows, **changes)


def _read_through(before: date | None, newest: date, today: date) -> date:
    """The day up to which all cards are known. One dated far ahead must not make the next look old."""
    return min(max(newest, before or newest), today)


def _held_before(run: PollRun, state: SiteState, known: _Known, newest_now: date) -> _HeldBefore:
    began_with = state.began_with or newest_now - run.recent  # The listing was empty until now.
    highest = max(numbered(known.values()), default=None)
    return _HeldBefore(began_with, state.read_through or began_with, highest, run.recent)


def _new_and_changed(
    run: PollRun, known: _Known, cards: Sequence[Card], held: _HeldBefore | None
) -> Iterable[SiteCircular]:
    on_top = True
    for card in {card.key: card for card in cards}.values():
        row = known.get(card.key)
        if row is None:
            is_news = held is not None and held.is_news(card, on_top=on_top)
            yield new_row(run, card, "always" if is_news else "if_pending")
            continue
        on_top = False
        if (row.path, row.title, row.listed) != (card.path, card.title, card.released):
            row.path, row.title, row.listed = card.path, card.title, card.released
            row.number = str(card.number) if card.number else row.number
            row.due = _is_worth_opening(card)  # "UPDATE:" in a title announces a corrected attachment.
            yield row
