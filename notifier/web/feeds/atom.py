"""Recent changes as Atom: one entry for each amendment, as in Slack."""

import uuid
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from html import escape
from itertools import count, islice
from typing import Any

from feedgenerator import Atom1Feed
from sqlmodel import Session, col

from notifier.specs import wording
from notifier.specs.lines import heading_date
from notifier.store import search
from notifier.store.events import IS_REPLACEMENT
from notifier.store.models.specs import EventRecord
from notifier.store.search import Conditions, EventMatch, Shown
from notifier.web.feeds.contents import MOST_LINES, FeedRequest, lines, load, plain
from notifier.web.feeds.versions import later_edits, made_by, version

_ENTRIES = 30
_LOOK_BACK = 200
"""So many amendments are tried against the link's filter."""
_IN_FULL = 5
"""Readers have fetched older entries while those were among the newest."""
_FEWER_LINES = 50
_SUMMARY = "amendment.published"


@dataclass(frozen=True)
class _Amendment:
    events: list[Shown]
    """Those that are shown, in the order of the log."""
    counts: Counter[str]
    """Of all its changes."""

    @property
    def ingestion(self) -> int:
        return self.events[0].ingestion


class _Atom(Atom1Feed):  # type: ignore[misc]
    def latest_post_date(self) -> Any:
        """The library would call an empty feed new at each request."""
        return super().latest_post_date() if self.items else self.feed["created"]


def atom(feed: FeedRequest) -> bytes:
    made = _Atom(
        feed.title,
        f"{feed.root_url}/",
        None,
        author_name="Eurex spec notifier",
        feed_url=feed.own_url,
        feed_guid=_urn(feed.link.id),
        created=feed.link.created_at.replace(microsecond=0),
    )
    # Backfilled history is no news.
    where = [*search.conditions(feed.context.database, feed.narrowed), feed.in_scope() | IS_REPLACEMENT]
    where.append(col(EventRecord.audience) == "live")
    with feed.context.database.read() as session:
        amendments = list(islice(_amendments(session, feed, where), _ENTRIES))
        theirs = col(EventRecord.ingestion).in_([one.ingestion for one in amendments])
        edits = later_edits(session, [theirs, *where])
    for one in amendments:
        later = (some for (ingestion, _), some in edits.items() if ingestion == one.ingestion)
        updated = version([made_by(one.ingestion, one.events[0].event.timestamp), *later]).at
        made.add_item(**_entry(feed, one, updated))
    return str(made.writeString("utf-8")).encode()


def _amendments(session: Session, feed: FeedRequest, where: Conditions) -> Iterator[_Amendment]:
    groups = (matches for _, matches in islice(search.by_ingestion(session, where), _LOOK_BACK))
    places = count()
    while batch := list(islice(groups, _ENTRIES)):
        chosen = [_to_show(one, MOST_LINES if next(places) < _IN_FULL else _FEWER_LINES) for one in batch]
        loaded = load(session, (seq for seqs in chosen for seq in seqs))
        for matches, seqs in zip(batch, chosen, strict=True):
            passed = {event.id for event in feed.wanted.select([loaded[seq].event for seq in seqs])}
            if events := [loaded[seq] for seq in seqs if loaded[seq].event.id in passed]:
                types = [one.event.type for one in events if one.event.type != _SUMMARY]
                others = (one.type for one in matches if one.seq not in loaded)
                wanted = (type_ for type_ in others if type_ in (feed.wanted.types or [type_]))
                yield _Amendment(events, Counter([*types, *wanted]))


def _to_show(matches: list[EventMatch], most: int) -> list[int]:
    """The first of each type is always among them: it names the entry, and may be all that is wanted."""
    firsts = {one.type: one.seq for one in sorted(matches, reverse=True)}
    return sorted({*search.most_severe_first(matches)[:most], *firsts.values()})


def _entry(feed: FeedRequest, amendment: _Amendment, updated: datetime) -> dict[str, object]:
    events, first = amendment.events, amendment.events[0].event
    changes = [one for one in events if one.event.type != _SUMMARY]
    summaries = [one.event for one in events if one.event.type == _SUMMARY]
    counts = wording.counts_text(amendment.counts or first.data.counts)
    # Of a long amendment, only the summary knows all the dates.
    listed = (
        [one.event for one in changes] if len(changes) == amendment.counts.total() or not summaries else []
    )
    when = heading_date(listed, summaries[0] if summaries else None)
    notes = "".join(f"<p>{escape(plain(note))}</p>" for summary in summaries for note in summary.data.notes)
    items = "".join(f"<li>{escape(line)}</li>" for line in lines(changes, amendment.counts.total()))
    return {
        "unique_id": _urn(first.id),
        "title": plain(f"{wording.source_label(first.data.source)}, {when}: {counts}"),
        "link": f"{feed.root_url}/amendments/{amendment.ingestion}",
        "description": None,
        "content": f"{notes}<ul>{items}</ul>",
        "pubdate": first.timestamp.replace(microsecond=0),
        "updateddate": updated,
    }


def _urn(key: str) -> str:
    return uuid.uuid5(uuid.NAMESPACE_OID, key).urn
