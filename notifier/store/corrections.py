"""What has become of events that no longer stand. No event is loaded, so a large correction costs little."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Select, select
from sqlalchemy.orm import aliased
from sqlmodel import Session, col

from notifier.specs.announcer.corrections import gives_only_another_day
from notifier.specs.lines import Redating
from notifier.store import events as log
from notifier.store.events import Logged
from notifier.store.models.specs import EventRecord

_retraction, _replacement = aliased(EventRecord), aliased(EventRecord)
_REPLACED_BY = log.text_of("replaced_by", _retraction)
_QUERY: Select[*tuple[Any, ...]] = (
    select(
        col(EventRecord.seq),
        col(_retraction.seq),
        col(_retraction.id),
        col(_retraction.ingestion),
        col(_replacement.seq),
        col(_replacement.id),
        col(EventRecord.effective_date),
        col(_replacement.effective_date),
        log.IS_UNDATED | log.is_undated(_replacement),
        log.text_of("correction", _replacement),
    )
    .join_from(EventRecord, _retraction, col(_retraction.retracts) == EventRecord.id)
    .outerjoin(_replacement, col(_replacement.id) == _REPLACED_BY)
)


class Reference(NamedTuple):
    seq: int
    id: str


@dataclass(frozen=True)
class Correction:
    """An event's retraction, or the update of a corporate action."""

    retracted: int
    retraction: Reference
    ingestion: int
    """Of the retraction and the replacement."""
    replacement: Reference | None
    redating: Redating | None
    """The two days, if the replacement differs in nothing else."""


def touching(session: Session, ingestions: Collection[int]) -> list[Correction]:
    """Those that these ingestions have made, and those of their events."""
    made = col(_retraction.ingestion).in_(ingestions)
    return [*_matching(session, made), *_matching(session, col(EventRecord.ingestion).in_(ingestions), ~made)]


def retracting(session: Session, entries: Collection[Logged]) -> dict[int, Correction]:
    """By place in the log, those by which these events no longer stand."""
    of_these = col(EventRecord.seq).in_([entry.seq for entry in entries])
    return {correction.retracted: correction for correction in _matching(session, of_these)}


def made_by(session: Session, entries: Collection[Logged]) -> dict[int, Correction]:
    """By place in the log, those in which these events are the retraction or the replacement."""
    retractions = [entry.seq for entry in entries if entry.event.data.retracts or entry.event.data.updates]
    replacements = [entry for entry in entries if entry.event.data.correction]
    made = {}
    if retractions:
        for correction in _matching(session, col(_retraction.seq).in_(retractions)):
            made[correction.retraction.seq] = correction
    if replacements:
        beside_them = col(_retraction.ingestion).in_({entry.ingestion for entry in replacements})
        names_them = _REPLACED_BY.in_([entry.event.id for entry in replacements])
        for correction in _matching(session, beside_them, names_them):
            assert correction.replacement
            made[correction.replacement.seq] = correction
    return made


def _matching(session: Session, *conditions: ColumnElement[bool]) -> Iterator[Correction]:
    for row in session.connection().execute(_QUERY.where(*conditions)).all():
        seq, retraction, retraction_id, ingestion, replacement, replacement_id = row[:6]
        told, day, undated, words = row[6:]
        has_two_days = gives_only_another_day(words or "") and not undated
        yield Correction(
            seq,
            Reference(retraction, retraction_id),
            ingestion,
            Reference(replacement, replacement_id) if replacement else None,
            Redating(told, day) if has_two_days else None,
        )
