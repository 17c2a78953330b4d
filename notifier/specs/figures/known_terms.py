"""What a product's record holds of a field, around the day on which a clause edits it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from notifier.specs.events import Change
from notifier.specs.ledger.statements import AHEAD, BEHIND
from notifier.specs.record import list_forms
from notifier.specs.record.course import Course
from notifier.specs.record.history import Assignment, Cause
from notifier.specs.tables import CONTRACT_TERMS, TABLES, names_of
from notifier.specs.values import same_value

_EARLY = timedelta(days=7)
"""For so long before its day, the product list may show a change already."""


@dataclass(frozen=True)
class KnownTerm:
    """Where a value is a figure's own in another form, such as pounds for pence, it is spelled as printed."""

    table: str
    """The table that a decision about it belongs in."""
    field: str
    """As that table names it."""
    values: tuple[str, ...] = ()
    """That of the eve, and those that others set on the day. Empty where nothing is known."""
    last_change: Change | None = None
    """That which brought the value of the eve, if it was within a year."""
    soon_after: tuple[str, ...] = ()
    """The values that it takes in the weeks after the day."""

    def other_than(self, value: str | None) -> str | None:
        """The last value that it had besides this one, if any is known."""
        known = (self.last_change.old if self.last_change else None, *self.values)
        return next((other for other in reversed(known) if other and other != value), None)


def known_term(course: Course | None, field: str, edit: Change, day: date) -> KnownTerm:
    """What is known of the field that an edit is read for. `course` is None for an unknown product."""
    table, field = _place_of(course, field, day)
    if course is None:
        return KnownTerm(table, field)
    held = _assignments(course, table, field, edit, day)
    before = [assignment for assignment in held if assignment.day < day]
    on_the_day = [assignment for assignment in held if assignment.day == day]
    soon_after = [assignment for assignment in held if timedelta(0) < assignment.day - day <= BEHIND]

    first = held[0] if held else None
    if first and first.cause is Cause.BASELINE and day - first.day <= _EARLY:
        if first.value == edit.new:
            # The field is first known with the edit made, which says nothing of the time before.
            return KnownTerm(table, field, soon_after=_values([first]))
        if first in soon_after:
            on_the_day = [first]  # The first list came late, and is still the best witness.
    values = _values([*before[-1:], *on_the_day])
    return KnownTerm(table, field, values, _last_change(before, day), _values(soon_after))


def _place_of(course: Course | None, field: str, day: date) -> tuple[str, str]:
    """The annex table that holds the field for the product, else `contract_terms`; and its name there."""
    tracks = course.tracks if course else ()
    for track in tracks:
        if track.table in TABLES and not track.is_shared and track.on(day):
            for name in names_of(field):
                if name in TABLES[track.table].fields:
                    return track.table, name
    return CONTRACT_TERMS.key, field


def _assignments(course: Course, table: str, field: str, edit: Change, day: date) -> list[Assignment]:
    """The field's values, oldest first. Until the rule book names it, those of the list's column for it."""
    row = course.list_row(day) or course.list_row(date.max)
    own = _witnesses(course, field)
    column = list_forms.column_of(field, table, row, (edit.old, edit.new))
    in_the_list = _witnesses(course, column) if column and column != field else []
    earlier = [held for held in in_the_list if held.value and (not own or held.day < own[0].day)]

    def as_printed(held: Assignment) -> Assignment:
        for printed in filter(None, (edit.old, edit.new)):
            is_listed_so = held.is_from_the_list and list_forms.is_same(field, held.value, printed, row)
            if is_listed_so or same_value(field, held.value, printed):
                return held._replace(value=printed)
        return held

    return [as_printed(held) for held in (*earlier, *own)]


def _witnesses(course: Course, field: str) -> list[Assignment]:
    """A field's assignments, without adjusted sizes and without what a figure's step only carries along."""
    of_figures = {
        step.ingestion for step in course.steps if step.table == CONTRACT_TERMS.key and step.changes
    }
    witnesses = []
    for held in course.history.get(field, ()):
        is_carried = held.cause is Cause.BASELINE and held.evidence.ingestion in of_figures
        if not is_carried and not list_forms.is_adjusted(field, held.value):
            witnesses.append(held)
    return witnesses


def _last_change(before: Sequence[Assignment], day: date) -> Change | None:
    """How the field came by the last of these values, if that was a change and within a year of the day."""
    run = list(before)
    while len(run) > 1 and run[-2].value == run[-1].value:
        run.pop()
    if not run or run[-1].cause is Cause.BASELINE or day - run[-1].day > AHEAD:
        return None
    old = run[-2].value if len(run) > 1 else run[-1].old
    return Change(old=old, new=run[-1].value)


def _values(assignments: Sequence[Assignment]) -> tuple[str, ...]:
    return tuple(held.value for held in assignments if held.value)
