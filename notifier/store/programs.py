"""Which events reach a program. Every way out asks here; `specs.releases` says what is withheld."""

from collections.abc import Sequence
from functools import lru_cache

from sqlalchemy import ColumnElement, and_, false, or_, true
from sqlalchemy.orm import aliased
from sqlmodel import Session, col, select

from notifier.specs.events import Event
from notifier.specs.releases import TABLE_OF_CLAUSES, Program, Withheld
from notifier.store.events import has_basis, has_proposal
from notifier.store.models.specs import EventRecord

_SUMMARY = "amendment.published"
_BATCH = 5000


def reaches(program: Program) -> ColumnElement[bool]:
    """The condition on the log that an event must meet for this program, besides any filter.

    A retraction goes with the event that it retracts, and a summary with any other of its ingestion.
    """
    withheld = program.withheld
    return _reaches(withheld) if withheld else true()


def reaching(session: Session, program: Program, events: Sequence[Event]) -> list[Event]:
    """Those of some logged events that reach the program, in the given order."""
    if not program.withheld:
        return list(events)
    kept_back: set[str] = set()
    for start in range(0, len(events), _BATCH):
        given = col(EventRecord.id).in_([event.id for event in events[start : start + _BATCH]])
        kept_back.update(session.exec(select(EventRecord.id).where(given, ~reaches(program))))
    return [event for event in events if event.id not in kept_back]


@lru_cache(maxsize=64)
def _reaches(withheld: Withheld) -> ColumnElement[bool]:
    other = aliased(EventRecord)
    others = select(other.seq).where(other.ingestion == EventRecord.ingestion, other.type != _SUMMARY)
    in_company = or_(
        col(EventRecord.type) != _SUMMARY,
        others.where(_passes(other, withheld)).exists(),
        ~others.exists(),
    )
    return and_(_passes(EventRecord, withheld), in_company)


def _passes(record: type[EventRecord], withheld: Withheld) -> ColumnElement[bool]:
    """Neither the event is withheld, nor one that it retracts."""
    original = aliased(EventRecord)
    withheld_original = select(original.seq).where(
        original.id == record.retracts, _is_withheld(original, withheld)
    )
    retracts_withheld = and_(col(record.type) == "event.retracted", withheld_original.exists())
    return ~_is_withheld(record, withheld) & ~retracts_withheld


def _is_withheld(record: type[EventRecord], withheld: Withheld) -> ColumnElement[bool]:
    type_ = col(record.type)
    has_something_later = or_(
        false(),
        *(type_ == later for later in withheld.types),
        *(_is_of_table(record, later) for later in withheld.tables),
        *(has_basis(later, record) for later in withheld.bases),
        *(has_proposal(later, record) for later in withheld.proposals),
    )
    return has_something_later & type_.not_in(withheld.asked_types)


def _is_of_table(record: type[EventRecord], table: str) -> ColumnElement[bool]:
    """Of the table of clauses, only the product events are new."""
    has_it = col(record.table).is_not_distinct_from(table)
    return has_it & col(record.type).startswith("product.") if table == TABLE_OF_CLAUSES else has_it
