"""How far a reminder or a digest can say that something takes effect on its day."""

from collections.abc import Iterator, Sequence

from sqlmodel import Session, col

from notifier.specs.events import Event
from notifier.specs.last_words import also_announced
from notifier.specs.product_list.table import PRODUCT_LIST
from notifier.specs.record.doubts import worst
from notifier.specs.record.model import Certainty
from notifier.specs.wording import field_label, long_date
from notifier.store import events as log
from notifier.store.doubts import certainties
from notifier.store.models.specs import EventRecord


def certainties_of_due(session: Session, events: Sequence[Event]) -> dict[str, Certainty]:
    """By ID. A notice is in doubt where the amendment with its values is, or has another day."""
    certain = certainties(session, events)
    for notice in events:
        if notice.is_corporate_action:
            certain[notice.id] = worst([certain[notice.id], *_by_amendments(session, notice)])
    return certain


def _by_amendments(session: Session, notice: Event) -> Iterator[Certainty]:
    day = notice.data.effective_date
    logged = log.matching(
        session,
        log.STANDING,
        log.about(notice.product_ids),
        col(EventRecord.type) == "product.changed",
        col(EventRecord.table) != PRODUCT_LIST.key,
        col(EventRecord.effective_date) >= min(day, notice.timestamp.date()),
    )
    changes = [entry.event for entry in logged if not entry.event.data.undated]
    certain = certainties(session, changes)
    for change in changes:
        words, certainty = also_announced(notice, change), certain[change.id]
        if not words:
            continue
        its_day = change.data.effective_date
        what = " and ".join(f"{field_label(word.field)} {word.new}" for word in words)
        said = f"An amendment gives {change.data.product_id} the {what} from {long_date(its_day)}."
        is_in_force_sooner = certainty.state == "confirmed" and its_day > day
        if certainty.doubt:
            yield Certainty(certainty.state, f"{said} {certainty.doubt}", certainty.review)
        elif its_day != day and not is_in_force_sooner:
            yield Certainty("disputed", said)
