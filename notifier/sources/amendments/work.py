"""What is to be fetched, and in which order."""

from collections.abc import Sequence
from datetime import date
from enum import IntEnum

from sqlmodel import col

from notifier.eurex.numbers import Number
from notifier.sources.amendments.circulars import take_circular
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
    """What a backfill has left is its own to finish, unless it is recent."""
    turns = _wanted(run)
    mine = [(turn, item) for turn, item in turns if item.alert != "never" or item.listed >= run.recent_since]
    keys = {item.key for _, item in mine if isinstance(item, SiteCircular)}
    again = [
        row for row in known_circulars(run).values() if row.key not in keys and _needs_second_look(run, row)
    ]
    return _in_order([*mine, *((_Turn.SECOND_LOOK, row) for row in again)])


def of_a_backfill(run: PollRun, since: date) -> list[Item]:
    return _in_order(
        [
            (turn, item)
            for turn, item in _wanted(run)
            if turn is _Turn.BASELINE or (item.alert == "never" and item.listed >= since)
        ]
    )


def do(run: PollRun, items: Sequence[Item]) -> None:
    for done, item in enumerate(items):
        if run.has_stopped_answering:
            log.warning("The site has stopped answering. %d more are left for later.", len(items) - done)
            return
        run.place = f"{done + 1} of {len(items)}"
        if isinstance(item, SiteCircular):
            take_circular(run, item)
        else:
            take_entry(run, item)


def _wanted(run: PollRun) -> list[tuple[_Turn, Item]]:
    with run.context.database.read() as session:
        unsettled = polling.files(
            session, col(SiteFile.due) | col(SiteFile.unfollowed) | (col(SiteFile.failures) > 0)
        )
    files = [file for file in unsettled if run.wants(file)]
    turns: list[tuple[_Turn, Item]] = [
        (_turn([file]), file) for file in files if file.owner in (*EDITIONS, HISTORY)
    ]
    for row in known_circulars(run).values():
        attached = [file for file in files if file.owner == row.key]
        if run.wants(row) or (attached and not row.failures):
            turns.append((_turn([row, *attached]), row))
    return turns


def _turn(parts: Sequence[Item]) -> _Turn:
    item = parts[0]
    if isinstance(item, SiteFile) and item.owner in EDITIONS:
        return _Turn.LATER_EDITION if item.alert == "always" else _Turn.BASELINE
    return _Turn.STUBBORN if any(part.failures > 1 for part in parts) else _Turn.NEW


def _needs_second_look(run: PollRun, row: SiteCircular) -> bool:
    now = run.context.clock()
    was_news = row.alert == "always" and row.first_seen >= now - run.recent
    is_stale = row.checked is not None and run.is_time_for_recheck(row.checked)
    return is_stale and not row.failures and (was_news or row.listed >= run.recent_since)


def _in_order(turns: list[tuple[_Turn, Item]]) -> list[Item]:
    """Oldest first. On one day a circular goes before the history, because its events can name it."""

    def place(entry: tuple[_Turn, Item]) -> tuple[_Turn, date, bool, tuple[int, ...], str]:
        turn, item = entry
        if isinstance(item, SiteFile):
            return turn, item.listed, True, (), item.blob.zfill(12)
        return turn, item.listed, False, Number.at_start_of(item.number or "") or (), item.key.zfill(12)

    return [item for _, item in sorted(turns, key=place)]
