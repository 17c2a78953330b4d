"""What the product list adds to any event: its products' ISINs, and that the list has told of it already."""

from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta

from sqlmodel import Session, col, select

from notifier.specs.drafts import with_data, within_limit
from notifier.specs.events import Event
from notifier.specs.passing_notes import shown_since, stored_already
from notifier.specs.product_list.table import PRODUCT_LIST, Products, isins_in
from notifier.specs.product_list.told import told_by
from notifier.specs.record.course import claims_by_event
from notifier.specs.record.verdicts import CONFIRMED
from notifier.specs.values import same_value
from notifier.store import events as log
from notifier.store import product_list, records
from notifier.store.models.product_list import ListVerdict
from notifier.store.models.specs import EventRecord
from notifier.store.verdicts import PRODUCT_CHANGES

_ANNEX_LAGS = timedelta(days=400)
_SHOWN_ALL_THE_SAME = "Eurex's product list had confirmed it, so it may be in force all the same."


def with_list_facts(session: Session, events: Sequence[Event], today: date) -> list[Event]:
    """The events with their products' ISINs, and with what the list has told or confirmed of them."""
    others = [event for event in events if event.data.table != PRODUCT_LIST.key]
    named = {product_id for event in others for product_id in event.product_ids}
    if not named or product_list.last_day(session) is None:
        return list(events)
    earlier = _list_events(session, named, today)
    listed = product_list.products(session, only=named)
    removed = {one for event in others if event.type == "product.removed" for one in event.product_ids}
    left = product_list.last_rows(session, removed - listed.keys())
    tellers = _tellers(session, others, earlier)
    confirmed = _confirmed(session, [event.data.retracts for event in others if event.data.retracts])
    changed = {}
    for event in (_true_to_the_record(session, other) for other in others):
        facts = _isins(event, listed, left if event.type == "product.removed" else {}, today)
        if tellers.get(event.id):
            facts |= _told(event, tellers[event.id])
        if event.data.retracts in confirmed and not event.data.replaced_by:
            facts["notes"] = [*event.data.notes, _SHOWN_ALL_THE_SAME]
        changed[event.id] = within_limit(with_data(event, **facts))
    return [changed.get(event.id, event) for event in events]


def _true_to_the_record(session: Session, event: Event) -> Event:
    """The event without the note that its new value was stored already, if the record had the struck one."""
    data = event.data
    fields = {stored_already(field, change.new): field for field, change in data.changes.items()}
    if not data.product_id or fields.keys().isdisjoint(data.notes):
        return event
    eve = data.effective_date - timedelta(days=1)
    struck_and_held = {
        field
        for record in records.records(session, eve, [data.product_id])
        for field, change in data.changes.items()
        if field in record.terms and same_value(field, record.terms[field].value, change.old)
    }
    return with_data(event, notes=[note for note in data.notes if fields.get(note) not in struck_and_held])


def _tellers(session: Session, events: Sequence[Event], earlier: Sequence[Event]) -> dict[str, list[Event]]:
    """By the ID of each change, those of the list's `earlier` events that have said all of it."""
    changes = [event for event in events if event.type in (*PRODUCT_CHANGES, "clause.changed")]
    if not changes or not earlier:
        return {}
    moved = {product_id for event in earlier for product_id in event.product_ids}
    concerned = [change for change in changes if not moved.isdisjoint(change.product_ids)]
    product_ids = {product_id for change in concerned for product_id in change.product_ids}
    claims = claims_by_event(records.courses(session, product_ids, changes))
    by_id = {event.id: event for event in earlier}
    tellers = {change.id: told_by(change, claims) for change in concerned}
    return {
        change: [by_id[event_id] for event_id in event_ids]
        for change, event_ids in tellers.items()
        if by_id.keys() >= set(event_ids)
    }


def _confirmed(session: Session, event_ids: Sequence[str]) -> set[str]:
    query = select(ListVerdict.event).where(ListVerdict.state == CONFIRMED)
    return set(session.exec(query.where(col(ListVerdict.event).in_(event_ids)))) if event_ids else set()


def _list_events(session: Session, product_ids: set[str], today: date) -> list[Event]:
    of_the_list = (col(EventRecord.table) == PRODUCT_LIST.key, col(EventRecord.type).in_(PRODUCT_CHANGES))
    recent = col(EventRecord.timestamp) >= datetime.combine(today - _ANNEX_LAGS, time(), UTC)
    return [entry.event for entry in log.matching(session, *of_the_list, recent, log.about(product_ids))]


def _isins(event: Event, listed: Products, left: Products, today: date) -> dict[str, object]:
    """An event that brings its own knows better. Until it is due, a new ID may be another product's."""
    data, ids = event.data, event.product_ids
    if (renamed := data.changes.get("product_id")) and renamed.old in listed and data.effective_date > today:
        ids = [str(renamed.old)]
    isins = [isin for one in ids for isin in isins_in(listed.get(one) or left.get(one, {}))]
    return {"isins": list(dict.fromkeys(isins))} if isins and not data.isins else {}


def _told(event: Event, tellers: Sequence[Event]) -> dict[str, object]:
    day = max(teller.data.effective_date for teller in tellers)
    return {"told_by": [teller.id for teller in tellers], "notes": [*event.data.notes, shown_since(day)]}
