"""Effective dates as iCalendar: one all-day entry for each amendment."""

import hashlib
from datetime import date, timedelta

from notifier.specs import wording
from notifier.specs.values import shorten
from notifier.web.feeds.contents import FeedRequest, lines, plain
from notifier.web.feeds.effective_dates import CalendarEntry, effective_dates
from notifier.web.feeds.versions import version

_REFRESH = timedelta(hours=1)


def calendar(feed: FeedRequest) -> bytes:
    import icalendar

    made = icalendar.Calendar()
    made.add("prodid", "-//eurex-spec-notifier//EN")
    made.add("version", "2.0")
    made.add("x-wr-calname", icalendar.vText(feed.title))
    made.add("refresh-interval", icalendar.vDuration(_REFRESH), parameters={"VALUE": "DURATION"})
    for entry in effective_dates(feed):
        component = icalendar.Event()
        for name, value in _properties(feed, entry).items():
            component.add(name, value)
        made.add_component(component)
    if not made.subcomponents:  # RFC 5545 wants at least one, and a time zone is one that nobody sees.
        made.add_component(icalendar.Timezone.from_tzid("UTC", first_date=date(1970, 1, 1)))
    content: bytes = made.to_ical()
    return content


def _properties(feed: FeedRequest, entry: CalendarEntry) -> dict[str, object]:
    link = f"{feed.root_url}/amendments/{entry.ingestion}"
    what = wording.counts_text(entry.counts)
    if entry.counts.total() == len(entry.events) == 1:
        what = shorten(wording.describe(entry.events[0].event), 150)
    # A correction or a settled review keeps the UID, and so updates the entry in place.
    uid = hashlib.sha256(f"{feed.link.id} {entry.day} {entry.label}".encode()).hexdigest()[:32]
    current = version(entry.edits)
    details = lines(entry.events, entry.counts.total(), entry.doubts, recalled=True)
    if not entry.events:
        details.insert(0, what)
    is_unsettled = bool(entry.doubts) or set(entry.counts) == {"review.needed"}
    return {
        "uid": f"{uid}@eurex-spec-notifier",
        "sequence": current.number,
        "dtstamp": current.at,
        "last-modified": current.at,
        "dtstart": entry.day,
        "duration": timedelta(days=1),
        "transp": "TRANSPARENT",
        "status": "TENTATIVE" if is_unsettled else "CONFIRMED",
        "summary": plain(f"Eurex{', in doubt' if entry.doubts else ''}: {what} ({entry.label})"),
        "description": "\n".join([*details, "", link]),
        "url": link,
    }
