"""What is to be fetched, and in which order."""

from collections.abc import Sequence
from datetime import date
from enum import IntEnum

from sqlmodel import col

from notifier.eurex.numbers import Number
from notifier.sources.amendments.circulars import take_circular
from notifier.sources.amendments.files import wants_file
from notifier.sources.amendments.listing import known_circulars
from notifier.sources.amendments.rulebook_files import take_entry
from notifier.sources.engine.run import PollRun, log
from notifier.store import polling
from notifier.store.models.polling import EDITIONS, HISTORY, SiteCircular, SiteFile

Item = SiteCircular | SiteFile


class _Turn(IntEnum):
    BASELINE = 0
    NEW = 1
    STUBBORN = 2
    """What keeps failing can take a whole deadline each time."""
    LATER_EDITION = 3
    """After the amendments that it contains, so that each change is announced from its redline."""
    SECOND_LOOK = 4


def of_a_poll(run: PollRun) -> list[Item]:
    """The circulars and the rules page's files that a poll fetches, in order."""
    # What a backfill has left is its own to finish, unless it is recent.
    turns = [
        (turn, item)
        for turn, item in _wanted(run)
        if item.alert != "never" or item.listed >= run.recent_since
    ]
    wanted_circulars = {item.key for _, item in turns if isinstance(item, SiteCircular)}
    for row in known_circulars(run).values():
        if row.key not in wanted_circulars and _needs_second_look(run, row):
            turns.append((_Turn.SECOND_LOOK, row))
    return [item for item in _in_order(turns) if _is_switched_on(run, item)]


def of_a_backfill(run: PollRun, since: date) -> list[Item]:
    """The baseline, and what a backfill has noted from that day on, in order."""
    turns = [
        (turn, item)
        for turn, item in _wanted(run)
        if turn is _Turn.BASELINE or (item.alert == "never" and item.listed >= since)
    ]
    return _in_order(turns)


def take_all(run: PollRun, items: Sequence[Item]) -> None:
    """Fetches and ingests one after the other, for as long as the site answers."""
    for done, item in enumerate(items):
        if run.has_stopped_answering:
            log.warning("The site has stopped answering. %d more are left for later.", len(items) - done)
            return
        run.place = f"{done + 1} of {len(items)}"
        if isinstance(item, SiteCircular):
            take_circular(run, item)
        else:
            take_entry(run, item)


def _is_switched_on(run: PollRun, item: Item) -> bool:
    switches = run.context.settings.sources
    return switches.circulars if isinstance(item, SiteCircular) else switches.rules


def _wanted(run: PollRun) -> list[tuple[_Turn, Item]]:
    """What is new or has failed, each with its turn. An attachment is reached through its circular."""
    with run.context.database.read() as session:
        unsettled = polling.files(
            session, col(SiteFile.due) | col(SiteFile.unfollowed) | (col(SiteFile.failures) > 0)
        )
    files = [file for file in unsettled if wants_file(run, file)]
    turns: list[tuple[_Turn, Item]] = [
        (_turn_of(file), file) for file in files if file.owner in (*EDITIONS, HISTORY)
    ]
    for row in known_circulars(run).values():
        attached = [file for file in files if file.owner == row.key]
        if run.wants(row) or (attached and not row.failures):
            turns.append((_turn_of(row, attached), row))
    return turns


def _turn_of(item: Item, attachments: Sequence[SiteFile] = ()) -> _Turn:
    if isinstance(item, SiteFile) and item.owner in EDITIONS:
        return _Turn.LATER_EDITION if item.alert == "always" else _Turn.BASELINE
    keeps_failing = any(part.failures > 1 for part in (item, *attachments))
    return _Turn.STUBBORN if keeps_failing else _Turn.NEW


def _needs_second_look(run: PollRun, row: SiteCircular) -> bool:
    """Whether a circular that was read is opened again, in case an attachment has been corrected."""
    now = run.context.clock()
    was_news = row.alert == "always" and row.first_seen >= now - run.recent
    is_stale = row.checked is not None and run.is_time_for_recheck(row.checked)
    is_recent = was_news or row.listed >= run.recent_since
    return is_stale and is_recent and not row.failures


def _in_order(turns: list[tuple[_Turn, Item]]) -> list[Item]:
    """By turn, then oldest first. On one day a circular goes before the history: its events name it."""

    def place(entry: tuple[_Turn, Item]) -> tuple[_Turn, date, bool, tuple[int, ...], str]:
        turn, item = entry
        if isinstance(item, SiteFile):
            return turn, item.listed, True, (), item.blob.zfill(12)
        return turn, item.listed, False, Number.at_start_of(item.number or "") or (), item.key.zfill(12)

    return [item for _, item in sorted(turns, key=place)]
