"""Goes through one product's steps in all tables and in the list, and makes its course.

A field's value is that of its last change. A move of the list that confirms or contradicts a decision is no
change. Any other is one, and is news until an event tells it. So the standing events give the same values.
"""

import sys
from collections.abc import Iterator, Sequence, Set
from itertools import filterfalse
from typing import NamedTuple

from notifier.specs.product_list.table import PRODUCT_LIST
from notifier.specs.record.accounts import Accounts
from notifier.specs.record.book_steps import RuleBook
from notifier.specs.record.course import Course
from notifier.specs.record.figure_rows import attach, has_only_figures
from notifier.specs.record.identity import Track, products_of, tracks_of
from notifier.specs.record.list_steps import ListReader
from notifier.specs.record.weeklies import weekly_tracks
from notifier.specs.timeline import Step

_UNTOLD = sys.maxsize
"""The place in the log of what is yet to be told."""


class _Turn(NamedTuple):
    step: Step
    track: Track
    place: int
    """Within its day: that of its event in the log."""


def courses(accounts: Accounts, keys: Set[str]) -> Iterator[Course]:
    """The course of each product in the accounts that ever has one of these IDs, or keys of Annex E."""
    tracks = tracks_of(accounts.steps)
    weeklies = [weekly for family in tracks for weekly in weekly_tracks(family)]
    products = products_of([*filterfalse(has_only_figures, tracks), *weeklies])
    attach(list(filter(has_only_figures, tracks)), products)
    for product in products:
        if all(track.is_shared for track in product):
            continue  # A weekly that the list has never had is found as its family.
        if all(track.keys.isdisjoint(keys) for track in product):
            continue
        yield _walk(product, accounts)


def _walk(tracks: Sequence[Track], accounts: Accounts) -> Course:
    course = Course(tracks)
    book = RuleBook(course, accounts)
    product_list = ListReader(course, accounts, book)
    for step, track, _ in _turns(tracks, accounts, book):
        if step.table == PRODUCT_LIST.key:
            product_list.take(step, track)
        else:
            book.take(step, track)
    product_list.conclude()
    return course


def _turns(tracks: Sequence[Track], accounts: Accounts, book: RuleBook) -> list[_Turn]:
    """The steps by day, and within a day in the order in which they were told. Removals come first."""
    turns = []
    for track in tracks:
        last: _Turn | None = None
        for step in track.steps:
            place = _place_in_list(step, accounts) if track.table == PRODUCT_LIST.key else book.place_of(step)
            if last and last.step.effective_date == step.effective_date:
                place = max(place, last.place)
            elif step.action == "removed":
                place = -1
            last = _Turn(step, track, place)
            turns.append(last)
    return sorted(turns, key=lambda turn: (turn.step.effective_date, turn.place))


def _place_in_list(step: Step, accounts: Accounts) -> int:
    if step.action == "baseline":
        return -1
    told = accounts.told.get((step.table, step.key, step.effective_date))
    return told[0].seq if told else _UNTOLD
