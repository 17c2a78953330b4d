"""Recent changes as Atom: one entry for each amendment, as in Slack."""

import uuid
from collections import Counter
from collections.abc import Iterator
from datetime import datetime
from html import escape
from itertools import islice
from xml.etree.ElementTree import Element, SubElement, tostring

from sqlmodel import col

from notifier.specs import wording
from notifier.store import events as log
from notifier.store import search
from notifier.store.models.specs import EventRecord
from notifier.store.search import Shown
from notifier.web.feeds.contents import Feed, lines, plain

_ENTRIES = 30
_LOOK_BACK = 200
"""So many amendments are tried against the link's filter."""


def atom(feed: Feed) -> bytes:
    amendments = list(islice(_amendments(feed), _ENTRIES))
    updated = max((events[0].event.timestamp for events in amendments), default=feed.link.created_at)
    root = Element("feed", xmlns="http://www.w3.org/2005/Atom")
    _describe(root, feed.link.id, feed.title, updated, f"{feed.root_url}/")
    SubElement(SubElement(root, "author"), "name").text = "Eurex spec notifier"
    for events in amendments:
        _add_entry(root, feed, events)
    content: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return content


def _amendments(feed: Feed) -> Iterator[list[Shown]]:
    """Backfilled history is no news."""
    where = [*search.conditions(feed.context.database, feed.narrowed), col(EventRecord.audience) == "live"]
    with feed.context.database.read() as session:
        for _, matches in islice(search.by_ingestion(session, where), _LOOK_BACK):
            logged = list(log.matching(session, col(EventRecord.seq).in_([match.seq for match in matches])))
            passed = {event.id for event in feed.wanted.select([one.event for one in logged])}
            if passed:
                yield search.shown(session, (one for one in logged if one.event.id in passed))


def _add_entry(root: Element, feed: Feed, events: list[Shown]) -> None:
    first = events[0].event
    changes = [one for one in events if one.event.type != "amendment.published"]
    summaries = [one.event for one in events if one.event.type == "amendment.published"]
    counts = Counter(str(one.event.type) for one in changes) or first.data.counts
    day = wording.long_date((summaries[0] if summaries else events[-1].event).data.effective_date)
    title = f"{wording.source_label(first.data.source)}, effective {day}: {wording.counts_text(counts)}"
    entry = SubElement(root, "entry")
    _describe(entry, first.id, title, first.timestamp, f"{feed.root_url}/amendments/{events[0].ingestion}")
    notes = "".join(f"<p>{escape(plain(note))}</p>" for summary in summaries for note in summary.data.notes)
    items = "".join(f"<li>{escape(line)}</li>" for line in lines(changes))
    SubElement(entry, "content", type="html").text = f"{notes}<ul>{items}</ul>"


def _describe(parent: Element, key: str, title: str, updated: datetime, link: str) -> None:
    SubElement(parent, "id").text = uuid.uuid5(uuid.NAMESPACE_OID, key).urn
    SubElement(parent, "title", type="text").text = plain(title)
    SubElement(parent, "updated").text = updated.isoformat(timespec="seconds")
    SubElement(parent, "link", rel="alternate", type="text/html", href=link)
