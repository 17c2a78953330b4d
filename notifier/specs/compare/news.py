"""Whether a change is news, or has been announced from another document."""

from dataclasses import dataclass

from notifier.specs.compare.situation import Situation
from notifier.specs.document import SpecKey
from notifier.specs.history import LISTED, Fact, Revision
from notifier.specs.values import same_value
from notifier.specs.wording import long_date


@dataclass(frozen=True)
class Standing:
    first: Revision | None = None
    """The revision that announced the change. None if it is news."""
    store: bool = True
    """Whether this document's word is kept as a revision."""
    note: str | None = None
    doubt: str | None = None
    """A reason for a review: the documents disagree on the date."""


def standing(key: SpecKey, field: str, new: str | None, fact: Fact | None, situation: Situation) -> Standing:
    if fact and fact.announced and same_value(field, fact.value, new):
        return Standing(fact.since, store=False, doubt=_postponed(fact, situation))
    later = _next_announcement(key, field, situation)
    if later is None or not same_value(field, _value(later, field), new):
        return Standing()
    if field not in later.decided and situation.dated and situation.firm:
        return Standing(later)  # An edition caught it. This document gives the true date.
    if situation.firm:
        return Standing(note=f"Another document gave {long_date(later.effective_date)} for this change.")
    return Standing(later, store=situation.dated and later.effective_date <= situation.today)


def _next_announcement(key: SpecKey, field: str, situation: Situation) -> Revision | None:
    return next((revision for revision in situation.later(key) if field in revision.announced), None)


def _value(revision: Revision, field: str) -> str | None:
    if field == LISTED:
        return "yes" if revision.listed else None
    return revision.values.get(field)


def _postponed(fact: Fact, situation: Situation) -> str | None:
    first = fact.since.effective_date
    if situation.firm and fact.decided and first != situation.day and situation.day >= situation.today:
        return f"This change was announced for {long_date(first)}, and is now given for a later day."
    return None
