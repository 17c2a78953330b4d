"""What has become of events that no longer stand. No event is loaded, so a large correction costs little."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, NamedTuple

from sqlalchemy import Select, select
from sqlalchemy.orm import aliased
from sqlmodel import Session, col

from notifier.specs.announcer.corrections import gives_only_another_day
from notifier.specs.lines import Redating
from notifier.store import events as log
from notifier.store.models.specs import EventRecord

_retraction, _replacement = aliased(EventRecord), aliased(EventRecord)
_QUERY: Select[*tuple[Any, ...]] = (
    select(
        col(EventRecord.seq),
        col(_retraction.seq).label("retraction"),
        col(_retraction.id).label("retraction_id"),
        col(_retraction.ingestion),
        col(_replacement.seq).label("replacement"),
        col(_replacement.id).label("replacement_id"),
        col(EventRecord.effective_date).label("told"),
        col(_replacement.effective_date).label("day"),
        log.IS_UNDATED.label("was_undated"),
        log.is_undated(_replacement).label("is_undated"),
        log.text_of("correction", _replacement).label("words"),
    )
    .join_from(EventRecord, _retraction, col(_retraction.retracts) == EventRecord.id)
    .outerjoin(_replacement, col(_replacement.id) == log.text_of("replaced_by", _retraction))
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
    corrections = {}
    for side in (EventRecord, _retraction):
        for row in session.connection().execute(_QUERY.where(col(side.ingestion).in_(ingestions))):
            has_two_days = gives_only_another_day(row.words or "") and not (row.was_undated or row.is_undated)
            corrections[row.retraction] = Correction(
                row.seq,
                Reference(row.retraction, row.retraction_id),
                row.ingestion,
                Reference(row.replacement, row.replacement_id) if row.replacement else None,
                Redating(row.told, row.day) if has_two_days else None,
            )
    return list(corrections.values())
