"""A cache can serve what a correction has replaced. That is no news, unless it lasts."""

from datetime import datetime, timedelta
from typing import Protocol


class Versioned(Protocol):
    outdated_since: datetime | None
    """Since then the site has shown nothing but an earlier version. The current one resets it."""


def note_old_version(item: Versioned, now: datetime) -> timedelta:
    """Notes that the site shows an earlier version of the item, and gives for how long it has."""
    item.outdated_since = min(item.outdated_since or now, now)  # The clock may have been set back.
    return now - item.outdated_since
