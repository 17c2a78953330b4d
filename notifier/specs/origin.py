"""What is known about a document from outside its own pages."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

Alert = Literal["always", "if_pending", "never"]
"""Who hears of a document's events.

`always`: the subscribers. `if_pending`: the same if it takes effect today or later; otherwise it only
updates the specs. `never`: its events are logged as history, and nobody is alerted.
"""


@dataclass(frozen=True)
class Announcement:
    """A circular's own words: so many products of a table are introduced or cancelled."""

    table: str
    action: Literal["added", "removed"]
    count: int


@dataclass(frozen=True)
class Origin:
    name: str
    """The file name."""
    url: str | None = None
    circular: str | None = None
    """Its number, such as 105/26."""
    circular_url: str | None = None
    """Set for every attachment of a circular."""
    history_entry: bool = False
    """It is listed in the amendment history of the rules page."""
    title: str | None = None
    effective_date: date | None = None
    """Given by a person. It overrules every other date."""
    announced_date: date | None = None
    """From the circular. It is trusted after the closing formula and before the page header."""
    other_dates: tuple[date, ...] = ()
    """Later dates that the circular names too."""
    dated_parts: tuple[tuple[str, date], ...] = ()
    """Where it names several dates, the words that go with each."""
    listed_date: date | None = None
    """The date beside the link on the site, for a document that names none."""
    announcements: tuple[Announcement, ...] = ()
    replaces: str | None = None
    """SHA-256 of the document that this one corrects."""
    alert: Alert = "always"

    @property
    def is_excerpt(self) -> bool:
        """Whatever it looks like, it is no complete edition."""
        return self.history_entry or self.circular_url is not None


def circular_order(number: str) -> list[str]:
    """A key that sorts circulars by their numbers: 105/26 comes before 003/27, and before 3/2027."""
    serial, _, year = number.partition("/")
    return [year[-2:], serial.zfill(4)]
