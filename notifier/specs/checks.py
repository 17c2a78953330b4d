"""What a circular announces, held against what its attachments say."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from notifier.specs import causes
from notifier.specs.drafts import Draft, review
from notifier.specs.events import Check
from notifier.specs.origin import Announcement
from notifier.specs.wording import table_label

Tally = Mapping[str, Mapping[str, Sequence[str]]]
"""By table and action, the products that a document names."""


def checks(announcements: Iterable[Announcement], tallies: Sequence[Tally]) -> list[Check]:
    """For each table and action, how many products a circular announces and how many its attachments have."""
    totals: dict[tuple[str, str], Announcement] = {}
    for announcement in announcements:
        key = announcement.table, announcement.action
        so_far = totals[key].count if key in totals else 0
        totals[key] = Announcement(*key, so_far + announcement.count)
    return [_check(announcement, tallies) for announcement in totals.values()]


def mismatch(check: Check, circular: str | None) -> Draft:
    """The review of a check whose two counts differ."""
    verb = "introduced" if check.action == "added" else "cancelled"
    reason = (
        f"{f'Circular {circular}' if circular else 'The circular'} announces {check.announced} products "
        f"{verb} in “{table_label(check.table)}”, but {check.found} were found in its attachments."
    )
    return replace(
        review(reason, table=check.table, checks=[check]), cause=causes.wrong_count(check, circular)
    )


def _check(announcement: Announcement, tallies: Sequence[Tally]) -> Check:
    table, action, count = announcement.table, announcement.action, announcement.count
    found = len({product for tally in tallies for product in tally.get(table, {}).get(action, ())})
    return Check(table=table, action=action, announced=count, found=found, agrees=found == count)
