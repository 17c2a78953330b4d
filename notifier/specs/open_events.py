"""The event's models as `notifier.api` offers them: they take whatever a later version may send.

Types, bases and proposals are any text, and unknown keys are kept. The service itself uses the checked
models of `specs.events`, which also give the published schemas.
"""

# Each field below widens or narrows its parent's on purpose.
# mypy: disable-error-code="assignment"

from pydantic import BaseModel, ConfigDict, Field

from notifier.specs import events


class _Open(BaseModel):
    """Keeps unknown keys. Each model within an event needs it, also one that adds nothing else."""

    model_config = ConfigDict(extra="allow", frozen=True, defer_build=True)


class Change(events.Change, _Open):
    pass


class Figure(events.Figure, _Open):
    pass


class Source(events.Source, _Open):
    pass


class Check(events.Check, _Open):
    pass


class Adjustment(events.Adjustment, _Open):
    pass


class ReferenceChange(events.ReferenceChange, _Open):
    pass


class Proposal(events.Proposal, _Open):
    kind: str
    action: str | None = None
    changes: dict[str, Change] = Field(default_factory=dict)


class EventData(events.EventData, _Open):
    source: Source
    basis: str | None = None
    changes: dict[str, Change] = Field(default_factory=dict)
    figures: list[Figure] = Field(default_factory=list)
    proposal: Proposal | None = None
    checks: list[Check] = Field(default_factory=list)
    adjustments: list[Adjustment] = Field(default_factory=list)
    standard_size: Change | None = None
    reference_changes: list[ReferenceChange] = Field(default_factory=list)


class Event(events.Event, _Open):
    type: str
    data: EventData
