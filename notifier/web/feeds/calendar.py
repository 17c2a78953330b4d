"""Effective dates as iCalendar: one all-day entry for each amendment."""

import hashlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta

from sqlmodel import col

from notifier.specs import wording
from notifier.store import search
from notifier.store.models.specs import EventRecord
from notifier.store.search import Shown
from notifier.web.feeds.contents import Feed, lines, plain

_LOOK_BACK = timedelta(days=90)
_REFRESH = timedelta(hours=1)
_BATCH = 1000


def calendar(feed: Feed) -> bytes:
    import icalendar

    made = icalendar.Calendar()
    made.add("prodid", "-//eurex-spec-notifier//EN")
    made.add("version", "2.0")
    made.add("x-wr-calname", icalendar.vText(plain(feed.title)))
    made.add("refresh-interval", icalendar.vDuration(_REFRESH), parameters={"VALUE": "DURATION"})
    for (day, label), events in sorted(_by_amendment(feed).items()):
        entry = icalendar.Event()
        for name, value in _properties(feed, day, label, events).items():
            entry.add(name, value)
        made.add_component(entry)
    content: bytes = made.to_ical()
    return content


def _properties(feed: Feed, day: date, label: str, events: list[Shown]) -> dict[str, object]:
    link = f"{feed.root_url}/amendments/{events[0].ingestion}"
    what = wording.counts_text(Counter(one.event.type for one in events))
    if len(events) == 1:
        what = wording.shorten(wording.describe(events[0].event), 150)
    # A correction or a settled review keeps the UID, and so updates the entry in place.
    uid = hashlib.sha256(f"{feed.link.id} {day} {label}".encode()).hexdigest()[:32]
    return {
        "uid": f"{uid}@eurex-spec-notifier",
        "dtstamp": max(one.event.timestamp for one in events),
        "dtstart": day,
        "duration": timedelta(days=1),
        "transp": "TRANSPARENT",
        "summary": plain(f"Eurex: {what} ({label})"),
        "description": "\n".join([*lines(events), "", link]),
        "url": link,
    }


def _by_amendment(feed: Feed) -> dict[tuple[date, str], list[Shown]]:
    groups: dict[tuple[date, str], list[Shown]] = {}
    for one in _recent_and_coming(feed):
        if one.review_status in (None, "open") and feed.wanted.matches(one.event):
            data = one.event.data
            groups.setdefault((data.effective_date, wording.source_label(data.source)), []).append(one)
    return groups


def _recent_and_coming(feed: Feed) -> Iterator[Shown]:
    since = feed.narrowed.effective_from or feed.context.today() - _LOOK_BACK
    where = search.conditions(
        feed.context.database, replace(feed.narrowed, effective_from=since, standing_only=True)
    )
    where.append(col(EventRecord.type).not_in(("amendment.published", "event.retracted")))
    with feed.context.database.read() as session:
        after = None
        while batch := search.oldest_first(session, where, _BATCH, after):
            yield from batch
            after = batch[-1].event.id
