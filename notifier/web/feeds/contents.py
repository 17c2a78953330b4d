"""What the calendar and the Atom feed share."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from notifier.context import Context
from notifier.delivery.filters import Filter
from notifier.specs import wording
from notifier.specs.events import SEVERITIES
from notifier.store.models.web import Token
from notifier.store.search import Search, Shown

_MOST_LINES = 200
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ufffe\uffff]")


@dataclass(frozen=True)
class Feed:
    context: Context
    link: Token
    wanted: Filter
    """The link's own filter."""
    narrowed: Search
    """From the address. It can only take away."""
    root_url: str

    @property
    def title(self) -> str:
        return f"Eurex specs: {self.link.name}"


def plain(text: str) -> str:
    """Neither XML nor iCalendar can hold control characters."""
    return _CONTROL.sub(" ", text)


def lines(events: Sequence[Shown]) -> list[str]:
    """The most severe first."""
    ordered = sorted(events, key=lambda one: -SEVERITIES.index(one.event.data.severity))
    more = [f"… and {len(ordered) - _MOST_LINES} more."] if len(ordered) > _MOST_LINES else []
    return [*map(_line, ordered[:_MOST_LINES]), *more]


def _line(one: Shown) -> str:
    state = "retracted" if one.retracted_by else one.review_status
    label = f"[{state.upper()}] " if state not in (None, "open") else ""
    return plain(
        label + " ".join((wording.describe(one.event), *(f"({note})" for note in one.event.data.notes)))
    )
