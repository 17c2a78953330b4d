"""What a team has to do, and what it has dealt with. The log itself stays as it is.

There are two kinds of task: to follow a change that holds, and to take back a handled one that no longer
does. The mark of the second is on the retraction. A clause and its product events are one task. Each of them
gets the mark, since a program may be given only the one or only the other.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import NamedTuple

from sqlalchemy import ColumnElement, and_, delete, insert, or_
from sqlalchemy.orm import Mapped, aliased
from sqlmodel import Session, col, select

from notifier.errors import ConflictError, InputError
from notifier.specs.events import EVENT_TYPES
from notifier.specs.wording import outdated_label
from notifier.store import clause_links
from notifier.store import events as log
from notifier.store.clause_links import Link
from notifier.store.database import hold
from notifier.store.events import Logged
from notifier.store.models.specs import EventRecord
from notifier.store.models.web import DoneMark

LONGEST_COMMENT = 2000
NO_CHANGES = tuple(
    type_
    for type_ in EVENT_TYPES
    if type_ in ("review.needed", "event.retracted") or type_.startswith("amendment.")
)

_SEQ, _TYPE, _RETRACTS = col(EventRecord.seq), col(EventRecord.type), col(EventRecord.retracts)
_other = aliased(EventRecord)


def _is_marked(event_id: ColumnElement[str] | Mapped[str | None]) -> ColumnElement[bool]:
    marked = select(DoneMark.event).join(_other, col(_other.seq) == DoneMark.event)
    return marked.where(col(_other.id) == event_id).correlate(EventRecord).exists()


def _updates_of_handled_actions() -> ColumnElement[bool]:
    """The event updates a corporate action of which some earlier version is marked."""
    update = aliased(EventRecord)
    direct = (
        select(update.id)
        .join(_other, col(_other.id) == update.retracts)
        .join(DoneMark, col(DoneMark.event) == _other.seq)
        .where(update.type == "corporate_action.updated")
        .cte(recursive=True, nesting=True)
    )
    later = select(update.id).join(direct, direct.c.id == update.retracts)
    return col(EventRecord.id).in_(select(direct.union(later).c.id))


# With NOT IN, SQLite does not take the index on the type.
IS_CHANGE: ColumnElement[bool] = _TYPE.not_in(NO_CHANGES)
HANDLED: ColumnElement[bool] = select(DoneMark.event).where(DoneMark.event == EventRecord.seq).exists()
_REPLACED_BY = log.text_of("replaced_by")
_TAKES_BACK = and_(
    _RETRACTS > "",
    or_(
        and_(_TYPE == "event.retracted", _is_marked(_RETRACTS), ~_is_marked(_REPLACED_BY)),
        and_(~log.GOES_AHEAD, log.STANDING, _updates_of_handled_actions()),
    ),
)
"""The event retracts or calls off what was handled. Who has handled its replacement has dealt with both."""
_IS_TASK = or_(and_(IS_CHANGE, log.STANDING, log.GOES_AHEAD), _TAKES_BACK)
NOT_HANDLED = and_(~HANDLED, _IS_TASK)
"""A task that nobody has marked."""
TO_TAKE_BACK = and_(_TAKES_BACK, ~HANDLED)


@dataclass(frozen=True)
class Mark:
    by: str
    """The name of the token that made it."""
    at: datetime
    comment: str | None = None


@dataclass(frozen=True)
class Progress:
    """Tasks, counted as people see them."""

    handled: int
    waiting: int
    to_take_back: int
    """Those of the waiting ones that only undo something."""


def handled(session: Session, seqs: Iterable[int]) -> dict[int, Mark]:
    """Those of these places in the log that are marked."""
    if not (wanted := set(seqs)):
        return {}
    # A database takes only so many values in one statement.
    among = col(DoneMark.event).in_(wanted) if len(wanted) < 10_000 else col(DoneMark.event) >= min(wanted)
    found = (one for one in session.exec(select(DoneMark).where(among)) if one.event in wanted)
    return {one.event: Mark(one.name, one.marked_at, one.comment) for one in found}


def waiting(session: Session, seqs: Collection[int]) -> set[int]:
    """Those of these places in the log that are a task without a mark."""
    query = select(_SEQ).where(_SEQ.in_(seqs), NOT_HANDLED)
    return {seq for seq in session.exec(query) if seq} if seqs else set()


def covered_by(logged: Logged) -> ColumnElement[bool]:
    """A change or a retraction stands for itself, and an amendment's summary for all of its tasks."""
    type_ = logged.event.type
    if type_ == "amendment.published":
        return col(EventRecord.ingestion) == logged.ingestion
    if type_ in NO_CHANGES and type_ != "event.retracted":
        raise ConflictError(f"{logged.event.id} is of type {type_}. Only changes can be marked.")
    return col(EventRecord.seq) == logged.seq


def mark(session: Session, made: Mark, *conditions: ColumnElement[bool]) -> None:
    """Marks the matching tasks that are not handled. An earlier mark stays."""
    if len(made.comment or "") > LONGEST_COMMENT:
        raise InputError(f"comment: give at most {LONGEST_COMMENT} characters.")
    hold(session, "done marks")
    meant, links = _meant(session, conditions)
    _insert(session, made, waiting(session, meant))
    unfinished = waiting(session, {seq for link in links for seq in link.products})
    finished = {link.clause for link in links if link.products.isdisjoint(unfinished)}
    _insert(session, made, waiting(session, finished))


def mark_event(session: Session, made: Mark, logged: Logged) -> None:
    """Marking a change again replaces its mark, which is how a comment is edited."""
    event, covered = logged.event, covered_by(logged)
    if event.type == "amendment.published":
        mark(session, made, covered)
        return
    hold(session, "done marks")
    _delete(session, [logged.seq])
    mark(session, made, covered)
    if handled(session, [logged.seq]):
        return
    if event.type == "event.retracted" or event.data.called_off:
        raise ConflictError(f"{event.id} leaves nothing to take back.")
    raise ConflictError(f"{event.id} has been {outdated_label(event.type)}, so there is nothing to handle.")


def undo(session: Session, *conditions: ColumnElement[bool]) -> None:
    hold(session, "done marks")
    meant, links = _meant(session, conditions)
    _delete(session, meant | {link.clause for link in links})


def inherit(session: Session, logged: Sequence[Logged]) -> None:
    """Gives each of these new changes the mark of the clause that has told it before."""
    retold = [entry for entry in logged if entry.event.data.told_by and entry.event.type not in NO_CHANGES]
    if not retold:
        return
    tellers = {teller for entry in retold for teller in entry.event.data.told_by}
    marks = by_event_id(session, col(EventRecord.id).in_(tellers), _TYPE == "clause.changed")
    for entry in retold:
        told_by = entry.event.data.told_by
        if all(teller in marks for teller in told_by):
            _insert(session, marks[told_by[-1]], [entry.seq])


def progress(session: Session, *conditions: ColumnElement[bool]) -> Progress:
    """Of the matching tasks. A retraction counts with its replacement, and a clause with its products."""
    only_undoes = ~(IS_CHANGE & log.GOES_AHEAD)
    columns = (col(EventRecord.id), col(EventRecord.effective_date), HANDLED, only_undoes, _REPLACED_BY)
    query = select(_SEQ).add_columns(*columns).where(_IS_TASK, *conditions)
    tasks = {seq: _Task(*rest) for seq, *rest in session.connection().execute(query)}
    links = clause_links.links_on(session, {task.day for task in tasks.values()})
    repeated = {link.clause for link in clause_links.repeats(links, tasks)}
    ids = {task.id for task in tasks.values()}
    counted = [task for seq, task in tasks.items() if seq not in repeated and task.replaced_by not in ids]
    left = [task for task in counted if not task.is_handled]
    return Progress(len(counted) - len(left), len(left), sum(task.only_undoes for task in left))


def count_to_take_back(session: Session) -> int:
    """How many handled changes no longer hold, and wait to be undone."""
    return progress(session, log.SHOWN, _SEQ.in_(log.RETRACTIONS), TO_TAKE_BACK).waiting


def by_event_id(session: Session, *conditions: ColumnElement[bool]) -> dict[str, Mark]:
    found = session.exec(select(EventRecord.id, DoneMark).join(DoneMark).where(*conditions).order_by(_SEQ))
    return {event_id: Mark(one.name, one.marked_at, one.comment) for event_id, one in found}


class _Task(NamedTuple):
    id: str
    day: date
    is_handled: bool
    only_undoes: bool
    replaced_by: str | None


def _meant(session: Session, conditions: Sequence[ColumnElement[bool]]) -> tuple[set[int], list[Link]]:
    """The events that a mark on the matching ones is for, and the links of clauses that then follow suit.

    A clause alone stands for its product events. Beside some of them it does not, since a filter may have
    left out the products of another desk.
    """
    query = select(_SEQ, col(EventRecord.effective_date)).where(log.SHOWN, *conditions)
    days = dict(session.exec(query).all())
    matching = {seq for seq in days if seq}
    meant, following = set(matching), []
    for link in clause_links.links_on(session, set(days.values())):
        if link.clause in matching and link.products.isdisjoint(matching):
            meant |= link.products
        elif link.is_covered and not link.products.isdisjoint(matching):
            meant.discard(link.clause)
            following.append(link)
    return meant, following


def _insert(session: Session, made: Mark, seqs: Collection[int]) -> None:
    columns = {"name": made.by, "marked_at": made.at, "comment": (made.comment or "").strip() or None}
    if seqs:
        session.connection().execute(insert(DoneMark), [columns | {"event": seq} for seq in seqs])


def _delete(session: Session, seqs: Collection[int]) -> None:
    session.connection().execute(delete(DoneMark).where(col(DoneMark.event).in_(seqs)))
