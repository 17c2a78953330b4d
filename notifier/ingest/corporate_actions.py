"""Stores what a notice says, together with its event and that event's deliveries."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from sqlmodel import Session

from notifier.context import Context
from notifier.delivery.publishing import append_and_queue, notice_id, with_id
from notifier.ingest.publisher import new_ingestion
from notifier.specs.corporate_actions import announcement
from notifier.specs.corporate_actions.announcement import Concerned, KnownProducts, concerned
from notifier.specs.corporate_actions.notice import Notice
from notifier.specs.drafts import build_event
from notifier.specs.events import Event, Source
from notifier.specs.origin import Origin
from notifier.specs.tables import LEDGER_TABLES
from notifier.specs.values import family_members
from notifier.store import events as log
from notifier.store import isins, product_list
from notifier.store.ledger import steps
from notifier.store.models.corporate_actions import SiteNotice

_Stored = dict[str, list[Mapping[str, str]]]
"""By product ID, its values in each table."""


@dataclass(frozen=True)
class NoticeReading:
    notice: Notice
    url: str
    lines: Sequence[str]
    """Of the page and its attachments."""
    unread_files: Sequence[str]
    notes: Sequence[str] = ()


def ingest_notice(
    context: Context, row: SiteNotice, reading: NoticeReading, version: str, *, silent: bool
) -> list[Event]:
    """Stores this version of a notice in its row. Gives its event, unless it is `silent` or has no news."""
    earlier = Notice(**row.notice) if row.notice else None
    if earlier:
        reading = replace(reading, notice=reading.notice.after(earlier))
    event = None if silent else _event(context, row, reading, earlier, version)
    changes: dict[str, Any] = {
        "notice": reading.notice.model_dump(mode="json"),
        "versions": [*(other for other in row.versions if other != version), version],
        "changed_at": context.clock() if event or not earlier else row.changed_at,
        "event": event.id if event else row.event,
    }
    with context.database.write() as session:
        events = _publish(context, session, event) if event else []
        session.merge(row).sqlmodel_update(changes)
    row.sqlmodel_update(changes)  # Only once it is committed, or a failure would pass for having told.
    return events


def _event(
    context: Context, row: SiteNotice, reading: NoticeReading, earlier: Notice | None, version: str
) -> Event | None:
    """The event of a new notice, or the update of an `earlier` one. None if nothing differs that matters."""
    notice, stored = reading.notice, _stored_products(context)
    with context.database.read() as session:
        products = concerned(notice, reading.lines, _known(session, stored))
        told = log.get(session, row.event).event if row.event else None
        differences = _differences(notice, earlier, products, told) if earlier else []
        products = _with_those_told(products, told)
        listed_isins = isins.isins_of(session, products.product_ids)
    if earlier and not differences:
        return None

    draft = announcement.draft(notice, products)
    draft.notes = [*reading.notes, *announcement.notes(notice, products, reading.unread_files)]
    if earlier:
        draft.type = "corporate_action.updated"
        draft.notes.insert(0, announcement.news_note(differences, earlier, notice))
    groups = {
        values.get("group_id") for product in products.product_ids for values in stored.get(product, ())
    }
    where_they_apply = {"groups": sorted(filter(None, groups)), "updates": row.event, "updated": differences}
    draft.details |= {key: value for key, value in where_they_apply.items() if value}
    draft.details |= {"link": reading.url, "isins": list(dict.fromkeys([*notice.isins, *listed_isins]))}
    source = Source(document=None, url=reading.url, circular=None, page=None, title=notice.title)
    event = build_event(draft, source, context.today(), context.clock())
    return with_id(context, event, notice_id(row.key, row.event, version, differences))


def _known(session: Session, stored: _Stored) -> KnownProducts:
    names, shares = {}, {}
    for product_id, rows in stored.items():
        names[product_id] = [values["name"] for values in rows if "name" in values]
        if isin := rows[0].get("underlying_isin"):
            shares[product_id] = isin
    return KnownProducts(names, partial(isins.products_with, session), shares)


def _differences(notice: Notice, earlier: Notice, products: Concerned, told: Event | None) -> list[str]:
    """What is news in a later version. A product that is named only now is news to those who watch it."""
    if differences := notice.differences(earlier):
        return differences
    if told is None or products.by_name:
        return []
    return [] if set(products.product_ids) <= set(told.product_ids) else ["products"]


def _with_those_told(products: Concerned, told: Event | None) -> Concerned:
    """Whoever had the last event gets its update, though a later text may name no product."""
    if told is None:
        return products
    if not told.data.by_name and told.data.product_ids:
        printed = [] if products.by_name else products.product_ids
        products = Concerned(
            list(dict.fromkeys([*printed, *told.data.product_ids])), False, products.candidates
        )
    others = dict.fromkeys([*products.candidates, *told.product_ids])
    return replace(
        products, candidates=[product_id for product_id in others if product_id not in products.product_ids]
    )


def _stored_products(context: Context) -> _Stored:
    with context.database.read() as session:
        rows_by_id = {listed_id: [values] for listed_id, values in product_list.products(session).items()}
        for table, _, product_id, values in steps.listed(session, context.today()):
            if not product_id or LEDGER_TABLES[table].covers_groups:
                continue
            for member in family_members(product_id):
                rows_by_id.setdefault(member, []).append(values)
    return rows_by_id


def _publish(context: Context, session: Session, event: Event) -> list[Event]:
    log.take_turn(session)
    source = event.data.source
    origin = Origin(str(source.title), url=source.url, title=source.title)
    ingestion = new_ingestion(context, "corporate_action", origin, event.data.effective_date)
    return [entry.event for entry in append_and_queue(context, session, ingestion, [event])]
