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
from notifier.specs.events import Event
from notifier.specs.lines import heading_date
from notifier.store import events as log
from notifier.store import search
from notifier.store.events import IS_REPLACEMENT
from notifier.store.models.specs import EventRecord
from notifier.store.search import Conditions, EventMatch, Shown
from notifier.web.companions import companions
from notifier.web.feeds.contents import MOST_LINES, FeedRequest, doubts_by_part, lines, plain
from notifier.web.feeds.versions import later_edits, made_by, version
from notifier.web.listing import rows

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
    first_seq: int
    is_whole: bool
    """All its changes are among `events`."""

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
        since = min((one.first_seq for one in amendments), default=log.last_seq(session))
        edits = later_edits(session, [theirs, *where], since)
        doubted = doubts_by_part(session, feed, [theirs, *where])
    for one in amendments:
        later = (some for (ingestion, _), some in edits.items() if ingestion == one.ingestion)
        updated = version([made_by(one.ingestion, one.events[0].event.timestamp), *later]).at
        its_doubts = [doubt for part, some in doubted.items() if part[0] == one.ingestion for doubt in some]
        made.add_item(**_entry(feed, one, updated, its_doubts))
    return str(made.writeString("utf-8")).encode()


def _amendments(session: Session, feed: FeedRequest, where: Conditions) -> Iterator[_Amendment]:
    groups = islice(search.by_ingestion(session, where), _LOOK_BACK)
    places = count()
    while batch := dict(islice(groups, _ENTRIES)):
        beside = companions(session, batch)
        heads = {number: beside.heads(matches) for number, matches in batch.items()}
        chosen = {
            number: beside.added_to(
                _to_show(matches, MOST_LINES if next(places) < _IN_FULL else _FEWER_LINES)
            )
            for number, matches in heads.items()
        }
        loaded = search.shown_at(session, (seq for seqs in chosen.values() for seq in seqs))
        for number, seqs in chosen.items():
            candidates = [loaded[seq] for seq in sorted(seqs)]
            passed = {event.id for event in feed.wanted.select([one.event for one in candidates])}
            if events := [one for one in candidates if one.event.id in passed]:
                types = [event.type for row in rows(events) for event in row.line.events]
                others = (one.type for one in heads[number] if one.seq not in loaded)
                wanted = (type_ for type_ in others if type_ in (feed.wanted.types or [type_]))
                unlisted = Counter(wanted)
                yield _Amendment(events, Counter(types) + unlisted, min(seqs), is_whole=not unlisted)


def _to_show(matches: list[EventMatch], most: int) -> list[int]:
    """The first of each type is always among them: it names the entry, and may be all that is wanted."""
    firsts = {one.type: one.seq for one in sorted(matches, reverse=True)}
    return sorted({*search.most_severe_first(matches)[:most], *firsts.values()})


def _when(amendment: _Amendment, summary: Event | None) -> str:
    """The days for an entry's title. One for which nothing stands any more is not among them."""
    changes = [one for one in amendment.events if one.event.type != _SUMMARY]
    standing = [one.event for one in changes if not one.retraction]
    # A retraction stands for good, with the day that it has given up.
    if changes and all(event.type == "event.retracted" for event in standing):
        redatings = {one.retraction.redating for one in changes if one.retraction}
        redating = redatings.pop() if len(redatings) == 1 else None
        return redating.text if redating else "no longer as announced"
    # Of a long amendment, only the summary knows all the dates.
    if summary and not amendment.is_whole:
        return heading_date([], summary)
    return heading_date(standing, summary)


def _entry(
    feed: FeedRequest, amendment: _Amendment, updated: datetime, doubted: list[str]
) -> dict[str, object]:
    events, first = amendment.events, amendment.events[0].event
    changes = [one for one in events if one.event.type != _SUMMARY]
    summaries = [one.event for one in events if one.event.type == _SUMMARY]
    counts = wording.counts_text(amendment.counts or wording.changes_counted(first.data))
    when = _when(amendment, summaries[0] if summaries else None) + (", in doubt" if doubted else "")
    notes = "".join(f"<p>{escape(plain(note))}</p>" for summary in summaries for note in summary.data.notes)
    listed = lines(changes, amendment.counts.total(), doubted)
    items = "".join(f"<li>{escape(line)}</li>" for line in listed)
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
