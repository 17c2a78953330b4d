"""What a daily channel is given to say."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from notifier.channels.content import Bulletin, count_events, open_first
from notifier.specs.events import Event
from notifier.specs.lines import Line, with_caveats, with_certainties
from notifier.specs.record.model import Certainty


@dataclass(frozen=True)
class Digest:
    day: date
    upcoming: Sequence[Event]
    new: Sequence[Bulletin]
    reviews: Sequence[Event]
    outdated: Mapping[str, str] = field(default_factory=dict)
    """By event ID, what has since become of a new event: retracted, resolved or dismissed."""
    handled: Collection[str] = ()
    """The IDs of those upcoming that someone has marked as handled."""
    certainties: Mapping[str, Certainty] = field(default_factory=dict)
    """By event ID. What is overdue counts as upcoming."""
    caveats: Mapping[str, str] = field(default_factory=dict)
    """By the ID of an upcoming event, what has replaced its values since."""
    watching: str = "everything"
    home_url: str | None = None
    unsubscribe_url: str | None = None
    id: str = "digest"
    """The same for a repeat."""

    @cached_property
    def upcoming_lines(self) -> list[Line]:
        """Those that are not handled lead."""
        shown = with_caveats(open_first(self.upcoming, self.handled), self.caveats)
        return with_certainties(shown, self.certainties)

    @property
    def headline(self) -> str:
        changes = sum(count_events(bulletin.lines) for bulletin in self.new)
        overdue = count_events(line for line in self.upcoming_lines if line.state == "overdue")
        in_doubt = count_events(line for line in self.upcoming_lines if line.doubt) - overdue
        waiting = (line for line in self.upcoming_lines if not line.doubt and not line.handled)
        days = [event.data.effective_date for line in waiting for event in line.events]
        noun = "" if self.new else "change"
        parts = (
            (days.count(self.day), "change", " taking effect today"),
            (sum(day < self.day for day in days), "change", " now in effect"),
            (changes, "new change", ""),
            (0 if changes else len(self.new), "new amendment", ""),
            (sum(day > self.day for day in days), noun, " taking effect within 7 days"),
            (in_doubt, "change", " in doubt"),
            (overdue, "change", " overdue"),
            (len(self.reviews), "open review", ""),
        )
        counts = (_counted(count, noun) + tail for count, noun, tail in parts if count)
        return ", ".join(counts) or "nothing new"


def _counted(count: int, noun: str) -> str:
    """Such as "2 changes". Without a noun, the number alone."""
    if not noun:
        return str(count)
    return f"{count} {noun}s" if count > 1 else f"{count} {noun}"
