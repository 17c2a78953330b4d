"""Stores what a notice says, together with its event and that event's deliveries."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from sqlmodel import Session

from notifier.context import Context
from notifier.ingest.publish import publisher
from notifier.sources.engine.run import PollRun
from notifier.specs.corporate_actions import announcement
from notifier.specs.corporate_actions.announcement import Concerned, Known, concerned
from notifier.specs.corporate_actions.notice import Notice
from notifier.specs.drafts import within_limit
from notifier.specs.events import Event, EventData, Source
from notifier.specs.origin import Origin
from notifier.specs.statement import digest
from notifier.specs.tables import TABLES
from notifier.specs.values import family_members
from notifier.store import events as log
from notifier.store import isins, product_list
from notifier.store.ledger import steps
from notifier.store.models.corporate_actions import SiteNotice

_Stored = dict[str, list[Mapping[str, str]]]
"""By product ID, its values in each table."""


@dataclass(frozen=True)
class Reading:
    notice: Notice
    lines: Sequence[str]
    """Of the page and its attachments."""
    unread_files: Sequence[str]
    notes: Sequence[str] = ()


def publish(run: PollRun, row: SiteNotice, reading: Reading, version: str, *, silent: bool) -> None:
    context = run.context
    earlier = Notice(**row.notice) if row.notice else None
    notice = reading.notice.after(earlier) if earlier else reading.notice
    event = None if silent else _event(run, row, replace(reading, notice=notice), earlier, version)
    changes: dict[str, Any] = {
        "notice": notice.model_dump(mode="json"),
        "versions": [*(one for one in row.versions if one != version), version],
        "changed_at": context.clock() if event or not earlier else row.changed_at,
        "event": event.id if event else row.event,
    }
    with context.database.write() as session:
        if event:
            _append(context, session, event)
        session.merge(row).sqlmodel_update(changes)
    row.sqlmodel_update(changes)  # Only once it is committed, or a failure would pass for having told.
    run.result.events += [event] if event else []


def _event(
    run: PollRun, row: SiteNotice, reading: Reading, earlier: Notice | None, version: str
) -> Event | None:
    context, notice = run.context, reading.notice
    stored = _stored_products(context)
    names = {one: [values["name"] for values in rows if "name" in values] for one, rows in stored.items()}
    shares = {one: isin for one, rows in stored.items() if (isin := rows[0].get("underlying_isin"))}
    with context.database.read() as session:
        known = Known(names, partial(isins.products_with, session), shares)
        products = concerned(notice, reading.lines, known)
        told = log.get(session, row.event).event if row.event else None
        differences = _differences(notice, earlier, products, told) if earlier else []
        products = _with_those_told(products, told)
        listed = isins.isins_of(session, products.product_ids)
    if earlier and not differences:
        return None
    event_id, url = f"evt_{digest([row.key, row.event, version, differences])[:24]}", run.site.url(row.path)
    lead = [announcement.news_note(differences, earlier, notice)] if earlier else []
    groups = {values.get("group_id") for one in products.product_ids for values in stored.get(one, ())}
    where_they_apply: dict[str, Any] = {
        "notes": [*lead, *reading.notes, *announcement.notes(notice, products, reading.unread_files)],
        "groups": sorted(filter(None, groups)),
        "updates": row.event,
        "updated": differences,
        "evidence_url": (home := context.settings.web.public_url) and f"{home}/events/{event_id}",
    }
    data = EventData(
        table=None,
        product_id=None,
        source=Source(document=None, url=url, circular=None, page=None, title=notice.title),
        link=url,
        isins=list(dict.fromkeys([*notice.isins, *listed])),
        **announcement.details(notice, products, context.today()),
        **{key: value for key, value in where_they_apply.items() if value},
    )
    now = context.clock().replace(microsecond=0)
    if earlier:
        return within_limit(Event(id=event_id, type="corporate_action.updated", timestamp=now, data=data))
    return within_limit(Event(id=event_id, type="corporate_action.published", timestamp=now, data=data))


def _differences(notice: Notice, earlier: Notice, products: Concerned, told: Event | None) -> list[str]:
    """A product that is named only now is news to those who watch it."""
    is_wider = told and not products.by_name and not set(products.product_ids) <= set(told.product_ids)
    return notice.differences(earlier) or ["products"] * bool(is_wider)


def _with_those_told(products: Concerned, told: Event | None) -> Concerned:
    """Whoever had the last event gets its update, though a later text may name no product."""
    if told is None:
        return products
    if not told.data.by_name and told.data.product_ids:
        own = [] if products.by_name else products.product_ids
        products = Concerned(list(dict.fromkeys([*own, *told.data.product_ids])), False, products.candidates)
    others = dict.fromkeys([*products.candidates, *told.product_ids])
    return replace(products, candidates=[one for one in others if one not in products.product_ids])


def _stored_products(context: Context) -> _Stored:
    with context.database.read() as session:
        found = {one: [values] for one, values in product_list.products(session).items()}
        for table, _, product_id, values in steps.listed(session, context.today()):
            if not product_id or TABLES[table].covers_groups:
                continue
            for member in family_members(product_id):
                found.setdefault(member, []).append(values)
    return found


def _append(context: Context, session: Session, event: Event) -> None:
    log.take_turn(session)
    source = event.data.source
    origin = Origin(str(source.title), url=source.url, title=source.title)
    publisher(context, session, "corporate_action", origin, event.data.effective_date).publish([event])
