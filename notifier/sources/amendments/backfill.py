"""Loads past circulars and amendments into the history, and alerts nobody."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

from notifier.context import Context
from notifier.errors import InputError, NotifierError
from notifier.eurex.errors import SiteError, Unreachable
from notifier.eurex.listing import Card
from notifier.eurex.website import ListingSearch
from notifier.ingest import reveal
from notifier.sources.amendments import rulebook_files, work
from notifier.sources.amendments.listing import known_circulars, new_row
from notifier.sources.engine.run import LOCK, PollResult, PollRun, Progress, started
from notifier.store.models.polling import HISTORY


def backfill(
    context: Context, since: date, *, progress: Progress = lambda _: None, stop: threading.Event | None = None
) -> PollResult:
    """Loads what was released from that day on, and gives the events and failures.

    Run again, it goes on where it ended. Polls carry on meanwhile, and what is news is left to them.
    """
    if since > context.today():
        raise InputError(f"--since {since} is in the future.")
    with context.database.try_lock("backfill") as has_lock:
        if not has_lock:
            raise NotifierError("Another backfill is running on this database.")
        with started(context, progress, stop, silent=True) as run:
            _load(run, since)
        return run.result


def _load(run: PollRun, since: date) -> None:
    cards: dict[str, Card] = {}
    try:
        for card in _cards_since(run, since):
            cards[card.key] = card
            run.progress(f"Reading the list of circulars, back to {card.released}")
    except SiteError as error:
        run.fail("The list of circulars", error)
        if isinstance(error, Unreachable):
            return
    with _between_polls(run):
        _note_circulars(run, list(cards.values()))
        _note_history(run, since)
    work.take_all(run, work.of_a_backfill(run, since))
    run.result.events += reveal(run.context, since)


def _cards_since(run: PollRun, since: date) -> Iterator[Card]:
    for page in run.site.listing(ListingSearch(released=(since, run.context.today()))):
        yield from (card for card in page.cards if card.released >= since)
        if all(card.released < since for card in page.cards):
            return


@contextmanager
def _between_polls(run: PollRun) -> Iterator[None]:
    """Holds the polls' lock, because both decide what is news. The long downloads need none."""
    while True:
        with run.context.database.try_lock(LOCK) as has_lock:
            if has_lock:
                yield
                return
        run.progress("Waiting for a poll to end")
        time.sleep(1)


def _note_circulars(run: PollRun, cards: list[Card]) -> None:
    """Stores a silent row for each unknown card that is too old to be a poll's news."""
    state, known = run.state(), known_circulars(run)
    news_from = date.max
    if state.last_news:
        news_from = state.read_through or state.began_with or state.last_news.date()
    run.save(
        new_row(run, card, "never") for card in cards if card.key not in known and card.released < news_from
    )


def _note_history(run: PollRun, since: date) -> None:
    """Makes the unread entries of the amendment history due, silently."""
    has_polled = run.state().last_news is not None
    if not has_polled or not rulebook_files.known_entries(run):
        rulebook_files.note_entries(run)
    history = [file for file in rulebook_files.known_entries(run) if file.owner == HISTORY]
    unread = [file for file in history if file.listed >= since and file.kind is None and not file.superseded]
    not_left_to_polls = [file for file in unread if not (has_polled and file.due)]
    for file in not_left_to_polls:
        file.alert, file.due = "never", True
    run.save(not_left_to_polls)
