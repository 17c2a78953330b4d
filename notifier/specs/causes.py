"""Why a review is open, as the text that is stored with it. When the cause is gone, the review closes itself.

These texts are stored data: a kind can be added, and none can be reworded. A review that puts the
ledger's questions has no cause, since it closes with its questions.
"""

from datetime import date
from enum import StrEnum

from notifier.specs.events import Check
from notifier.specs.wording import long_date

# In a document's passages

IN_EDITION = "printed in an edition"
"""Gone once a later edition prints the place anew."""
MARKS_LOST = "marks lost"
"""Gone once another file has the same passages with their marks."""
LAGGING_WORDING = "lagging wording"
"""An edition prints what an amendment has replaced. If that becomes a review, it is one `IN_EDITION`."""


def outdated_copy(sha256: str | None) -> str:
    """This document stands though a correction speaks against it. Gone once it is corrected or withdrawn."""
    return f"copy {sha256}"


# In a circular's own words


def wrong_count(check: Check, circular: str | None) -> str:
    """The attachments have another number of products than the circular announces."""
    return f"count of {check.table} {check.action} in {circular}"


def no_change_found(circular: str | None) -> str:
    """The circular, given by its number or else its address, says that it amends and nothing was found."""
    return f"no change in {circular}"


def postponement_words(circular: str | None, day: date | None, *, cancelled: bool) -> str:
    """What one circular does to another, as in "says that circular 105/26 is cancelled."."""
    earlier = f"circular {circular}" if circular else "an earlier circular"
    if cancelled:
        return f"says that {earlier} is cancelled."
    if day:
        return f"says that {earlier} is postponed to {long_date(day)}."
    return f"says that {earlier} is postponed, with no new date."


def postponed_in_words(url: str | None, words: str) -> str:
    """The circular at that address has these `postponement_words`."""
    return f"{url} {words}"


def is_postponement_without_day(cause: str, circular: str) -> bool:
    """Whether the cause is that any circular has postponed this one, and named no new day."""
    return cause.endswith(postponement_words(circular, None, cancelled=False))


# On Eurex's site


class SiteFault(StrEnum):
    """Each is about one subject."""

    CIRCULAR_MISSING = "circular missing"
    """The circular's number."""
    NOT_LOADED = "not loaded"
    """The address of the page or file."""
    CORRECTION_TAKEN_BACK = "correction taken back"
    """The address of the file."""
    NO_LONGER_ATTACHED = "no longer attached"
    """An `attachment`, with the circular's address."""
    NOT_UNPACKED = "not unpacked"
    """An `attachment`, with the key of what links to the archive."""


def site_fault(fault: SiteFault, subject: object) -> str:
    return f"{fault}: {subject}"


def parse_site_fault(cause: str) -> tuple[SiteFault, str] | None:
    """The fault and its subject, or None for a cause of another kind."""
    kind, _, subject = cause.partition(": ")
    return (SiteFault(kind), subject) if kind in list(SiteFault) else None


def attachment(owner: str | None, name: str) -> str:
    """A file of a circular, as the subject of a fault."""
    return f"{owner} {name}"


def parse_attachment(subject: str) -> tuple[str, str]:
    """The owner and the file's name."""
    owner, name = subject.split(" ", 1)
    return owner, name


# In the product list

LIST_REFUSED = "product list: refused"
LIST_COLUMNS = "product list: columns"
LIST_UNREAD = "product list: unread"
LIST_FLOOD = "product list: flood"


def list_dispute(state: str, event_id: str, day: date) -> str:
    """That day's list contradicts the event, or does not show it in time."""
    return f"{list_disputes(state)}{event_id} {day}"


def list_disputes(state: str) -> str:
    """How each `list_dispute` of that state begins."""
    return f"product list: {state} "
