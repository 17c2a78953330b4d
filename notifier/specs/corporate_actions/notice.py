"""What a corporate-action notice says."""

from datetime import date

from pydantic import BaseModel, ConfigDict

from notifier.specs.events import Adjustment, Change, ReferenceChange, Severity

FAIR_VALUE = "fair-value settlement"
_CAN_TAKE_A_YEAR = {"takeover", "merger"}
_TWO_PARTIES = {"takeover", "merger", "spin-off"}


class AdjustmentResult(BaseModel):
    """The R-factor and the adjusted sizes.

    Eurex adds them by hand, usually on the evening before the effective date.
    """

    model_config = ConfigDict(frozen=True, defer_build=True)

    r_factor: str | None = None
    adjustments: list[Adjustment] = []
    not_adjusted: list[str] = []
    misfits: list[str] = []
    """Lines whose size does not agree with the R-factor."""
    unread: list[str] = []
    """Lines that seem to give a size or a factor, and could not be read."""

    @property
    def is_empty(self) -> bool:
        return self == AdjustmentResult()


class Notice(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)

    title: str
    company: str
    measures: list[str]
    day: date | None
    printed_day: str
    result: AdjustmentResult = AdjustmentResult()
    standard_size: Change | None = None
    reference_changes: list[ReferenceChange] = []
    remarks: list[str] = []
    """Sentences that end the matter, or name a day of their own."""
    is_closed: bool = False
    """One of them says that positions are closed out, or that nothing comes of it."""
    is_called_off: bool = False
    last_day: date | None = None
    """The latest of its date and of the days on which, by its text, something takes effect."""
    product_ids: list[str] = []
    """Printed where only a product ID can stand."""
    isins: list[str] = []
    """As printed."""

    @property
    def has_outcome(self) -> bool:
        return self.is_closed or bool(self.result.r_factor or self.result.adjustments)

    @property
    def has_another_party(self) -> bool:
        return not _TWO_PARTIES.isdisjoint(self.measures)

    @property
    def can_take_a_year(self) -> bool:
        return self.day is None or not _CAN_TAKE_A_YEAR.isdisjoint(self.measures)

    @property
    def severity(self) -> Severity:
        """High for nearly every measure, since it adjusts a size or ends a product."""
        new_id = any(change.field == "product_id" for change in self.reference_changes)
        mild = self.measures and set(self.measures) <= {"ISIN change", "name change"}
        changes_a_size = self.standard_size or not self.result.is_empty
        if not mild or new_id or changes_a_size:
            return "high"
        return "medium" if "ISIN change" in self.measures or self.isins else "low"

    def after(self, earlier: "Notice") -> "Notice":
        """This version, with what only the earlier one had.

        A page that is rewritten often drops its older parts. That takes nothing back.
        """
        kept = {
            "result": earlier.result if self.result.is_empty else self.result,
            "standard_size": self.standard_size or earlier.standard_size,
            "reference_changes": self.reference_changes or earlier.reference_changes,
            "product_ids": self.product_ids or earlier.product_ids,
            "isins": self.isins or earlier.isins,
        }
        return self.model_copy(update=kept)

    def differences(self, earlier: "Notice") -> list[str]:
        """What is news in it. A new title or wording is not."""
        outcome = (self.result, self.standard_size) != (earlier.result, earlier.standard_size)
        outcome |= self.is_called_off != earlier.is_called_off
        references = self.reference_changes != earlier.reference_changes
        changed = {
            "date": self.day != earlier.day,
            "result": outcome or not set(self.remarks) <= set(earlier.remarks),
            "isins": references or not set(self.isins) <= set(earlier.isins),
        }
        return [part for part, differs in changed.items() if differs]
