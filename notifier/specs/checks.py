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
    totals: dict[tuple[str, str], Announcement] = {}
    for one in announcements:
        so_far = totals[one.table, one.action].count if (one.table, one.action) in totals else 0
        totals[one.table, one.action] = Announcement(one.table, one.action, so_far + one.count)
    return [_check(announcement, tallies) for announcement in totals.values()]


def mismatch(check: Check, circular: str | None) -> Draft:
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
