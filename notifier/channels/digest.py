"""What a daily channel is given to say."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from notifier.channels.content import Bulletin, count_events
from notifier.specs.events import Event
from notifier.specs.product_list.verdicts import OVERDUE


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
    states: Mapping[str, str] = field(default_factory=dict)
    """By event ID: announced, confirmed, contradicted or overdue. What is overdue counts as upcoming."""
    watching: str = "everything"
    home_url: str | None = None
    unsubscribe_url: str | None = None
    id: str = "digest"
    """The same for a repeat."""

    @property
    def headline(self) -> str:
        changes = sum(count_events(bulletin.lines) for bulletin in self.new)
        overdue = {one for one, state in self.states.items() if state == OVERDUE}
        left_out = overdue.union(self.handled)
        days = [event.data.effective_date for event in self.upcoming if event.id not in left_out]
        noun = "" if self.new else "change"
        parts = (
            (days.count(self.day), "change", " taking effect today"),
            (sum(day < self.day for day in days), "change", " now in effect"),
            (changes, "new change", ""),
            (0 if changes else len(self.new), "new amendment", ""),
            (sum(day > self.day for day in days), noun, " taking effect within 7 days"),
            (len(overdue), "change", " overdue"),
            (len(self.reviews), "open review", ""),
        )
        counts = (_counted(count, noun) + tail for count, noun, tail in parts if count)
        return ", ".join(counts) or "nothing new"


def _counted(count: int, noun: str) -> str:
    """Such as "2 changes". Without a noun, the number alone."""
    if not noun:
        return str(count)
    return f"{count} {noun}s" if count > 1 else f"{count} {noun}"
