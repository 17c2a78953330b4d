"""What corporate actions add to a record. A notice sets nothing: it makes changes pending, and remarks."""

from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from typing import NamedTuple

from notifier.specs.events import Change, EventData
from notifier.specs.record.history import Cause, History
from notifier.specs.record.model import Certainty, Evidence, Pending
from notifier.specs.values import same_value, squash
from notifier.specs.wording import abbreviated_list, long_date

LASTS = timedelta(days=400)
"""For so long after its day, a record speaks of a notice. A takeover can take a year."""
_LIST_IS_AHEAD = timedelta(days=5)
_BY_NAME = "The notice names no product, and was matched by the company's name."


class ProductNotice(NamedTuple):
    """The standing event of a corporate action, as it concerns one product."""

    data: EventData
    evidence: Evidence
    ids: set[str]
    """Those under which the notice may speak of the product."""

    @property
    def day(self) -> date | None:
        return None if self.data.undated else self.data.effective_date

    def pending(self, history: History, values: Mapping[str, str], day: date) -> Iterator[Pending]:
        """The standard size, ISIN, ID or name that it announces, until the record has that or a later one."""
        certainty = Certainty("notice", _BY_NAME if self.data.by_name else None)
        for field, change in self._changes(values).items():
            is_shown = same_value(field, values.get(field), change.new)
            if not is_shown and not self._is_overtaken(field, change, history, day):
                old = values.get(field, change.old)
                yield Pending(field, old, change.new, self.day, certainty, self.evidence)

    def adjusted_sizes(self) -> list[str]:
        """The new sizes of the product's existing contracts."""
        is_the_only_product = len(self.data.product_ids) == 1
        adjustments = (
            adjustment
            for adjustment in self.data.adjustments
            if adjustment.product_id in self.ids or (adjustment.product_id is None and is_the_only_product)
        )
        return list(dict.fromkeys(adjustment.new for adjustment in adjustments))

    def only_adjusts_to(self, size: str) -> bool:
        """Whether this is the new size of existing contracts, and not that of new ones too."""
        standard = self.data.standard_size
        return size in self.adjusted_sizes() and not (standard and standard.new == size)

    def remark(self, day: date) -> str | None:
        """A sentence about the action, while it is still to come or has left adjusted contracts."""
        data, sizes = self.data, self.adjusted_sizes()
        is_to_come = self.day is None or self.day >= day
        if not sizes and not is_to_come:
            return None
        measures = f" ({', '.join(data.measures)})" if data.measures else ""
        when = f"on {long_date(self.day)}" if self.day else "of unknown date"
        sentences = [f"Corporate action{measures} {when}."]
        if sizes:
            sentences.append(f"Existing contracts are adjusted to a size of {abbreviated_list(sizes)}.")
        elif not self.ids.isdisjoint(data.not_adjusted):
            sentences.append("This product is not adjusted.")
        if data.standard_size and data.standard_size.old is None:
            sentences.append(f"It names a new standard size of {data.standard_size.new}.")
        if data.by_name:
            sentences.append(_BY_NAME)
        return " ".join(sentences)

    def _changes(self, values: Mapping[str, str]) -> dict[str, Change]:
        """A company's products differ in size, so a new standard size is for those that have the old one."""
        changes = {
            change.field: Change(old=change.old, new=change.new)
            for change in self.data.reference_changes
            if change.product_id in self.ids
        }
        if "name" in changes and squash(changes["name"].new or "") in squash(values.get("name", "")):
            del changes["name"]
        size = self.data.standard_size
        if size and size.old and size.old == values.get("contract_size"):
            changes["contract_size"] = size
        return changes

    def _is_overtaken(self, field: str, change: Change, history: History, day: date) -> bool:
        """Whether the field has changed since the notice's day, or an amendment announces the same."""
        for assignment in history.get(field, ()):
            is_since = self.data.effective_date - _LIST_IS_AHEAD <= assignment.day
            if assignment.cause is Cause.BASELINE or not is_since:
                continue
            is_announced = assignment.cause is Cause.STEP and same_value(field, assignment.value, change.new)
            if is_announced or assignment.day <= day:
                return True
        return False
