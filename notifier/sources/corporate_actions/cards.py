"""Notes the cards of the list, and decides which notices are read."""

from collections.abc import Iterator, Mapping
from datetime import timedelta

from sqlmodel import col, select

from notifier.clock import exchange_day, has_passed
from notifier.eurex.corporate_actions.listing import number_of, pages_of_notices
from notifier.eurex.errors import LayoutError
from notifier.eurex.listing import Card
from notifier.sources.engine.run import PollRun
from notifier.specs.corporate_actions.notice import Notice
from notifier.store.models.corporate_actions import NoticeList, SiteNotice

_USUAL_PAGES = 4
_WHOLE_LIST_EVERY = timedelta(days=1)
_OPENED_AT_FIRST = timedelta(days=365)
_A_FLOOD = 100
"""So many unknown cards at once are an archive that has been added to the list."""
_MOST_AT_A_LOOK = 100
"""The circulars wait meanwhile."""
_RESULT_IS_CORRECTED = timedelta(days=7)
_LONGEST_TAKEOVER = timedelta(days=730)


def note_cards(run: PollRun) -> None:
    """Stores a row for each new or changed card of the list.

    The first pages are read at each look, and all of them once a day.
    """
    run.progress("Reading the list of corporate actions")
    now = run.context.clock()
    with run.context.database.read() as session:
        state = session.get(NoticeList, 1)
        columns = select(
            col(SiteNotice.key), col(SiteNotice.path), col(SiteNotice.title), col(SiteNotice.listed)
        )
        known = {key: Card(path, title, day) for key, path, title, day in session.exec(columns)}
    if state is None or run.everything or has_passed(_WHOLE_LIST_EVERY, state.read_whole_at, now):
        cards, total = _read_list(run, known, last_total=None)
        read_whole_at = now
    else:
        cards, total = _read_list(run, known, last_total=state.total or 0)
        read_whole_at = state.read_whole_at
    is_news = state is not None and len(cards.keys() - known.keys()) < _A_FLOOD
    new_state = NoticeList(read_whole_at=read_whole_at, total=total)
    run.save([*_new_and_changed(run, known, cards, is_news), new_state])


def to_be_read(run: PollRun) -> list[SiteNotice]:
    """The notices to open at this look: news first, then what has waited longest.

    It also ends the watch of those that are finished.
    """
    live = col(SiteNotice.due) | (col(SiteNotice.failures) > 0) | col(SiteNotice.checked).is_not(None)
    with run.context.database.read() as session:
        rows = session.exec(select(SiteNotice).where(live)).all()
    finished = [row for row in rows if not row.due and not row.failures and _is_finished(run, row)]
    for row in finished:
        row.checked, row.attachments = None, {}
    if finished:
        run.save(finished)
    wanted = [row for row in rows if run.wants(row) or _needs_another_look(run, row)]
    wanted.sort(key=lambda row: (not row.due, row.checked or run.context.clock(), -row.listed.toordinal()))
    return wanted if run.everything else wanted[:_MOST_AT_A_LOOK]


def _read_list(
    run: PollRun, known: Mapping[str, Card], last_total: int | None
) -> tuple[dict[str, Card], int | None]:
    """The cards by key, and what the list's counter shows.

    Without `last_total` all pages are read. With it, the usual ones, and more while the counter has grown
    by more cards than have been found.
    """
    cards: dict[str, Card] = {}
    total = None
    for number, page in enumerate(pages_of_notices(run.site), 1):
        cards |= {number_of(card): card for card in page.cards}
        if number == 1:
            total = page.total
        if page.unread:
            run.fail("Part of the list of corporate actions", LayoutError(str(page.flaw)))
        if last_total is not None and number >= _USUAL_PAGES:
            added = (total or 0) - last_total
            if len(cards.keys() - known.keys()) >= added:
                break
    return cards, total


def _new_and_changed(
    run: PollRun, known: Mapping[str, Card], cards: Mapping[str, Card], is_news: bool
) -> Iterator[SiteNotice]:
    edited = {key for key in cards.keys() & known.keys() if _is_edited(cards[key], known[key])}
    for key, card in cards.items():
        if key not in known:
            due = is_news or card.released >= run.context.today() - _OPENED_AT_FIRST
            alert = "always" if is_news else "if_pending"
            yield SiteNotice(
                key=key, path=card.path, title=card.title, listed=card.released, alert=alert, due=due
            )
        elif card != known[key]:
            with run.context.database.read() as session:
                row = session.get_one(SiteNotice, key)
            row.path, row.title, row.listed, row.due = card.path, card.title, card.released, True
            # One that was too old to open at first has news, unless the whole list is worded anew.
            if key in edited and len(edited) < _A_FLOOD:
                row.alert = "always"
            yield row


def _is_edited(card: Card, earlier: Card) -> bool:
    return (card.title, card.released) != (earlier.title, earlier.released)


def _needs_another_look(run: PollRun, row: SiteNotice) -> bool:
    """Whether a notice is read again: always around its day and after its news, else every few hours."""
    if row.failures or row.checked is None or row.notice is None:
        return False
    day = Notice(**row.notice).day
    had_news = row.event is not None and not has_passed(run.recent, row.changed_at, run.context.clock())
    is_around_its_day = day is None or day >= run.recent_since
    return had_news or is_around_its_day or run.is_time_for_recheck(row.checked)


def _is_finished(run: PollRun, row: SiteNotice) -> bool:
    """Whether its watch ends. From then on only a change of its card has it read again."""
    if row.notice is None or row.changed_at is None:
        return True
    notice, changed = Notice(**row.notice), exchange_day(row.changed_at)
    if notice.has_outcome:
        watched_for = _RESULT_IS_CORRECTED
    elif notice.can_take_a_year:
        watched_for = _LONGEST_TAKEOVER
    else:
        watched_for = run.recent
    # A look must have seen it unchanged for so long. Downtime ends no watch.
    seen = min(run.context.today(), exchange_day(row.checked or row.changed_at))
    return seen - max(changed, notice.day or changed) > watched_for
