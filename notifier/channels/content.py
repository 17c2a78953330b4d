"""What channels are given to say, and the order in which people read it."""

import json
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import datetime
from functools import cached_property
from typing import NamedTuple, Self
from urllib.parse import quote

from notifier.specs import wording
from notifier.specs.events import SEVERITIES, Event, Source
from notifier.specs.lines import Line, heading_date, lines, when, with_caveats, with_certainties
from notifier.specs.overlaps import covered_clauses
from notifier.specs.record.model import Certainty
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
    _: KW_ONLY
    spared: Sequence[Event] = ()
    """Those that are left out, because the reader has been told the same."""
    filtered_out: int = 0
    """How many more changes there are outside the reader's filter."""
    restated: Sequence[Event] = ()
    """Events that were left out of earlier messages, and that this one makes news again."""
    caveats: Mapping[str, str] = field(default_factory=dict)
    """By event ID, what has replaced its values since."""

    @classmethod
    def of(
        cls,
        shown: Sequence[Event],
        among: Sequence[Event],
        *,
        spared: Sequence[Event] = (),
        restated: Sequence[Event] = (),
        caveats: Mapping[str, str] | None = None,
    ) -> Self:
        """`among` are all events of the ingestion."""
        summary = next((event for event in among if event.type == "amendment.published"), None)
        filtered_out = count_changes(among) - count_changes([*shown, *spared]) if summary else 0
        return cls(
            shown, summary, spared=spared, filtered_out=filtered_out, restated=restated, caveats=caveats or {}
        )

    @property
    def has_news(self) -> bool:
        """False if all its changes are left out. A summary alone is news only to one who asks for no more."""
        return bool(self.lines) or not self.spared

    @cached_property
    def lines(self) -> list[Line]:
        again = [replace(line, when=when(line.event), is_restated=True) for line in lines(self.restated)]
        own = lines(self.events, self.summary, headed=True)
        return by_importance(with_caveats([*own, *again], self.caveats))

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
        only_takes_back = all(event.type == "event.retracted" for event in self.events)
        if self._is_date_in_doubt or (only_takes_back and not self.summary):
            words = words.replace("effective", "announced for")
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
        if self.summary and not self.lines:
            return wording.counts_text(wording.changes_counted(self.summary.data))
        left_out = {
            "that you have had": self._count_spared(),
            "outside your filter": self.filtered_out,
        }
        more = ", ".join(f"{count} more {why}" for why, count in left_out.items() if count > 0)
        own = (line for line in self.lines if not line.is_restated)
        return count_by_type(own) + (f" ({more})" if more else "")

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
    def _is_date_in_doubt(self) -> bool:
        """All that it tells is a postponement that nobody has accepted yet."""
        proposals = [line.event.data.proposal for line in self.lines]
        return bool(proposals) and all(proposal and proposal.kind == "postponement" for proposal in proposals)

    def _count_spared(self) -> int:
        return count_changes([*self.events, *self.spared]) - count_changes(self.events) if self.spared else 0

    @property
    def _lead(self) -> Event:
        return self.summary or self.events[-1]


@dataclass(frozen=True)
class ReminderBulletin(Bulletin):
    """The changes of one amendment that take effect on one day. Its summary is `amendment.effective`."""

    handled: Collection[str] = ()
    is_today: bool = True
    certainties: Mapping[str, Certainty] = field(default_factory=dict)

    @cached_property
    def lines(self) -> list[Line]:
        """A line in doubt has its state. The reason, which many lines share, is among the remarks."""
        return [replace(line, doubt=None, state=line.state if line.doubt else None) for line in self._judged]

    @property
    def title(self) -> str:
        in_doubt = [line for line in self._judged if line.doubt]
        due = "Due today" if self.is_today else "Due by now"
        if not self.events:
            lead = "Nothing takes effect"
        elif not in_doubt:
            lead = "Takes effect today" if self.is_today else "Now in effect"
        elif len(in_doubt) == len(self._judged):
            lead = f"{due}, but in doubt"
        else:
            lead = f"{due}, partly in doubt"
        return f"{lead}: {super().title}"

    @property
    def _is_date_in_doubt(self) -> bool:
        return any(line.doubt for line in self._judged)

    @property
    def counts(self) -> str:
        return (
            super().counts
            if self.events
            else "its changes within your filter have since been retracted or superseded"
        )

    @property
    def remarks(self) -> list[str]:
        """Each doubt once, with its products unless it is about all. Then how much is handled."""
        by_doubt: dict[str, list[Line]] = {}
        for line in self._judged:
            if line.doubt:
                by_doubt.setdefault(line.doubt, []).append(line)
        remarks = [
            doubt if len(its_lines) == len(self._judged) else f"{_named(its_lines)}: {doubt}"
            for doubt, its_lines in by_doubt.items()
        ]
        if done := count_events(line for line in self._judged if line.handled):
            remarks.append(f"Marked as handled: {done} of {count_events(self._judged)}.")
        return remarks

    @cached_property
    def _judged(self) -> list[Line]:
        shown = with_caveats(open_first(self.events, self.handled), self.caveats)
        return with_certainties(shown, self.certainties)


def _named(shown: Iterable[Line]) -> str:
    names = (event.data.product_id or wording.subject(event) for line in shown for event in line.events)
    return wording.abbreviated_list(list(dict.fromkeys(names)))


def open_first(events: Sequence[Event], handled: Collection[str]) -> list[Line]:
    """A reminder's lines, the handled ones last. A clause goes with its product events, marked or not."""
    follows = {clause.id: product_events for clause, product_events in covered_clauses(events)}

    def part(*, is_handled: bool) -> list[Line]:
        own = [
            event
            for event in events
            if any((leader.id in handled) == is_handled for leader in follows.get(event.id, [event]))
        ]
        return [replace(line, handled=is_handled, is_recalled=True) for line in by_importance(lines(own))]

    return [*part(is_handled=False), *part(is_handled=True)]


def by_importance(shown: Iterable[Line]) -> list[Line]:
    """What amends an earlier report, then by severity. New products follow the changes they would bury."""
    return sorted(
        shown,
        key=lambda line: (
            line.event.type != "event.retracted",
            not line.replaces,
            not line.is_restated,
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
        "New date": line.redating,
        "Corrected": line.replaces,
        "Still holds": line.is_restated,
    }
    rank = next(
        (word for word, holds in states.items() if holds), f"{event.data.severity.capitalize()} severity"
    )
    return " · ".join(filter(None, (rank, wording.topic(event), _IN_BULK.get(event.type))))


def count_events(shown: Iterable[Line]) -> int:
    return sum(len(line.events) for line in shown)


def count_changes(events: Sequence[Event]) -> int:
    """As people count them: a retraction with its replacement is one, and so is a figure with its clause."""
    return count_events(lines(events))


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
