"""What channels are given to say, and the order in which people read it."""

import json
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from typing import NamedTuple, Self
from urllib.parse import quote

from notifier.specs import wording
from notifier.specs.events import SEVERITIES, Event, Source
from notifier.specs.lines import Line, heading_date, lines
from notifier.specs.tables import TABLES
from notifier.specs.values import shorten

_TABLE_ORDER: dict[str | None, int] = {table: place for place, table in enumerate(TABLES)}
_LINK_LENGTH = 450
_IN_BULK = {"product.added": "new", "product.observed": "first seen"}


@dataclass(frozen=True)
class ServiceMessage:
    """A message that is no change event: a test, or an alert for the operator."""

    id: str
    type: str
    at: datetime
    title: str
    text: str
    data: Mapping[str, str] = field(default_factory=dict)


class EventBody(NamedTuple):
    """One event for a program, as it was logged."""

    id: str
    json: str


@dataclass(frozen=True)
class Bulletin:
    """What one reader gets of one ingestion."""

    events: Sequence[Event]
    summary: Event | None = None
    """The amendment's summary even if it is filtered out: its notes say what could not be seen."""
    listed_before: int = field(default=0, kw_only=True)
    """How many of the changes that are left out the product list has told."""

    @classmethod
    def of(cls, chosen: Sequence[Event], among: Iterable[Event]) -> Self:
        everything, ids = list(among), {event.id for event in chosen}
        summary = next((event for event in everything if event.type == "amendment.published"), None)
        told = sum(bool(event.data.told_by) and event.id not in ids for event in everything)
        return cls(chosen, summary, listed_before=told)

    @cached_property
    def lines(self) -> list[Line]:
        return by_importance(lines(self.events, self.summary, headed=True))

    @property
    def source(self) -> Source:
        return self._lead.data.source

    @property
    def title(self) -> str:
        return wording.source_label(self.source)

    @property
    def subtitle(self) -> str | None:
        return self.source.title if self.source.circular else None

    @property
    def when(self) -> str:
        """Such as "Effective 11 January 2031"."""
        words = heading_date(self.events, self.summary)
        return words[0].upper() + words[1:]

    @property
    def links(self) -> list[tuple[str, str]]:
        """Labels and addresses."""
        document = self.source.url or self._lead.data.link
        found = {web_link(document): "Document", web_link(self.source.circular_url): "Circular"}
        if self._lead.is_corporate_action:
            found = {web_link(document): "At Eurex"}
        if self.summary:
            found.setdefault(web_link(self.summary.data.link), "At Eurex")
            found.setdefault(web_link(self.summary.data.evidence_url), "All changes")
        return [(label, url) for url, label in found.items() if url]

    @property
    def counts(self) -> str:
        total = sum(self.summary.data.counts.values()) if self.summary else 0
        if self.summary and not self.lines:
            return wording.counts_text(wording.changes_counted(self.summary.data))
        others = total - sum(event.type != "amendment.published" for event in self.events)
        left_out = {
            "already in the product list": self.listed_before,
            "outside your filter": others - self.listed_before,
        }
        more = ", ".join(f"{count} more {why}" for why, count in left_out.items() if count > 0)
        return count_by_type(self.lines) + (f" ({more})" if more else "")

    @property
    def remarks(self) -> list[str]:
        if not self.summary:
            return []
        return [*self.summary.data.notes, *map(wording.check_text, self.summary.data.checks)]

    def first_remarks(self, most: int) -> list[str]:
        remarks = self.remarks
        if len(remarks) <= most:
            return remarks
        return [*remarks[: most - 1], f"… and {len(remarks) - most + 1} more notes."]

    def rest_is(self, public_url: str | None) -> str:
        """Where to find what a message has no room for, in words or as a URL."""
        own_page = self.summary.data.evidence_url if self.summary else None
        return web_link(own_page) or public_url or "in the event log (notifier events)"

    @property
    def _lead(self) -> Event:
        return self.summary or self.events[-1]


@dataclass(frozen=True)
class ReminderBulletin(Bulletin):
    """The changes of one amendment that take effect on one day. Its summary is `amendment.effective`."""

    handled: Collection[str] = ()
    is_today: bool = True
    doubts: Sequence[str] = ()

    @cached_property
    def lines(self) -> list[Line]:
        return open_first(self.events, self.handled)

    @property
    def title(self) -> str:
        when = "Takes effect today" if self.is_today else "Now in effect"
        return f"{when if self.events else 'Nothing takes effect'}: {super().title}"

    @property
    def counts(self) -> str:
        return (
            super().counts
            if self.events
            else "its changes within your filter have since been retracted or superseded"
        )

    @property
    def remarks(self) -> list[str]:
        done = sum(event.id in self.handled for event in self.events)
        progress = [f"Marked as handled: {done} of {len(self.events)}."] if done else []
        return [*self.doubts, *progress]


def open_first(events: Sequence[Event], handled: Collection[str]) -> list[Line]:
    open_, done = ([event for event in events if (event.id in handled) == state] for state in (False, True))
    return [
        *by_importance(lines(open_)),
        *(replace(line, handled=True) for line in by_importance(lines(done))),
    ]


def by_importance(shown: Iterable[Line]) -> list[Line]:
    """What amends an earlier report, then by severity. New products follow the changes they would bury."""
    return sorted(
        shown,
        key=lambda line: (
            line.event.type != "event.retracted",
            not line.replaces,
            -SEVERITIES.index(line.event.data.severity),
            _IN_BULK.get(line.event.type, ""),
            _TABLE_ORDER.get(line.event.data.table, len(TABLES)),
        ),
    )


def heading(line: Line) -> str:
    """It names the table, since one product ID occurs in several."""
    event = line.event
    states = {
        "Handled": line.handled,
        "Retracted": event.type == "event.retracted",
        "Corrected": line.replaces,
    }
    rank = next(
        (word for word, holds in states.items() if holds), f"{event.data.severity.capitalize()} severity"
    )
    return " · ".join(filter(None, (rank, wording.topic(event), _IN_BULK.get(event.type))))


def count_events(shown: Iterable[Line]) -> int:
    return sum(len(line.events) for line in shown)


def count_by_type(shown: Iterable[Line]) -> str:
    return wording.counts_text(Counter(event.type for line in shown for event in line.events))


def web_link(url: str | None) -> str | None:
    """Addresses come from outside pages, so only web addresses become links."""
    return url if url and url.lower().startswith(("https://", "http://")) else None


def safe_link(url: str | None) -> str:
    """For a chat: without the characters that end a link there. Empty unless it is a short web address."""
    address = quote(web_link(url) or "", safe="%/:?#[]@!$&'()+,;=")
    return address if len(address) <= _LINK_LENGTH else ""


def fitted(text: str, size: int, escape: Callable[[str], str]) -> str:
    """On one line, escaped, and shortened between words until it is within `size` bytes as JSON."""
    text = one_line(text)
    length = min(len(text), size)
    while len(json.dumps(escaped := escape(shorten(text, length)))) > size:
        length = length * 9 // 10
    return escaped or "…"


def one_line(text: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())
