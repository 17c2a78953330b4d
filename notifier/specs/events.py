"""Change events: the same JSON on the command line, in the API and as a webhook body."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime
from typing import Any, Literal, get_args

from pydantic import BaseModel, ConfigDict, Field

from notifier.specs.values import family_members

EventType = Literal[
    "product.added",
    "product.removed",
    "product.changed",
    "product.observed",
    "clause.changed",
    "review.needed",
    "event.retracted",
    "amendment.published",
    "amendment.effective",
    "amendment.confirmed",
    "corporate_action.published",
    "corporate_action.updated",
]
Severity = Literal["low", "medium", "high"]
Basis = Literal["redline", "stored", "text", "review", "list"]

EVENT_TYPES: tuple[EventType, ...] = get_args(EventType)
SEVERITIES: tuple[Severity, ...] = get_args(Severity)
"""From least to most severe."""

_HIGH = {"contract_size", "contract_value", "currency", "cash_market", "product_id"}


def severity_of(fields: Iterable[str]) -> Severity:
    """How much a change of these fields matters."""
    named = set(fields)
    if named & _HIGH or any(field.startswith("tick_") for field in named):
        return "high"
    return "low" if named == {"name"} else "medium"


class _Model(BaseModel):
    model_config = ConfigDict(frozen=True, use_attribute_docstrings=True, defer_build=True)


class Change(_Model):
    old: str | None
    """Null where the field had no value."""
    new: str | None
    """Null where the value was deleted."""


class Figure(_Model):
    """A number or time that is edited in a clause."""

    field: str | None
    """Null where it is not sure, or no field holds such a figure."""
    label: str
    """What it is, in the words of the column heading or the sentence."""
    old: str | None
    """Null where the figure is inserted."""
    new: str | None
    """Null where it is deleted."""
    product_ids: list[str] | None = None
    """The products that it holds for, where those are not all of the event's."""

    def products_among(self, of_the_event: Sequence[str]) -> Sequence[str]:
        """The products that it holds for, given its event's `product_ids`."""
        return of_the_event if self.product_ids is None else self.product_ids


class Source(_Model):
    """Where the change is printed."""

    document: str | None
    """SHA-256 of the archived document. Null for a finding about a circular itself."""
    url: str | None
    circular: str | None
    """Its number, such as 105/26."""
    page: int | None
    name: str | None = None
    """The document's file name."""
    title: str | None = None
    """The title of the circular, or of the entry on the rules page."""
    circular_url: str | None = None
    box: tuple[float, float, float, float] | None = None
    """In a PDF: left, top, right and bottom in points, from the top left of the page."""
    lines: tuple[int, int] | None = None
    """In a text file: the first and last line."""


class Check(_Model):
    """A count that the circular announces, beside the count read from the amendment."""

    table: str
    action: Literal["added", "removed"]
    announced: int
    found: int
    agrees: bool


class Proposal(_Model):
    """The answer to a review that accepting it gives."""

    kind: Literal["reading", "date", "postponement", "withdrawal"]
    text: str
    """In words, such as "Postpone to 3 February 2031"."""
    action: Literal["added", "removed", "changed"] | None = None
    """For a reading, what the row does."""
    changes: dict[str, Change] = Field(default_factory=dict)
    values: dict[str, str] = Field(default_factory=dict)
    effective_date: date | None = None
    """For a date or a postponement, the new day."""
    documents: list[str] = Field(default_factory=list)
    """The SHA-256 of the documents that are postponed or withdrawn whole."""


class Adjustment(_Model):
    """The new size of contracts that exist already. New series keep the standard size."""

    product_id: str | None
    """Null where the notice does not say."""
    version: str | None
    """Of the option series before the adjustment: "0", "1", "LEPO 0" or "LEPO". Null if none is given."""
    old: str | None
    """Null where it is not printed."""
    new: str


class ReferenceChange(_Model):
    """A new ISIN, name or ID."""

    product_id: str
    field: str
    """underlying_isin, product_isin, name or product_id."""
    old: str
    new: str


class EventData(_Model):
    """The first keys are always present; the others only where they apply."""

    table: str | None
    product_id: str | None
    name: str | None
    effective_date: date
    severity: Severity
    source: Source
    basis: Basis | None = None
    changes: dict[str, Change] = Field(default_factory=dict)
    values: dict[str, str] = Field(default_factory=dict)
    """The whole row after the change; for a removal, the last one."""
    terms: dict[str, str] | None = None
    """For an addition to the product list: the values that it gives the product's record."""
    stays_listed: bool = False
    """For a removal: the product only leaves this table and loses its terms. It is not delisted."""
    export_needed: bool = False
    """Records have changed in ways that no event gives, so a mirror needs a new export."""
    notes: list[str] = Field(default_factory=list)
    """What a reader must know besides, in sentences. Channels show them all."""
    section: str | None = None
    heading: str | None = None
    before: str | None = None
    after: str | None = None
    product_ids: list[str] = Field(default_factory=list)
    """The products that a clause's edit concerns, or that an unread passage names."""
    groups: list[str] = Field(default_factory=list)
    """The groups that a clause names, or that the products of a corporate action are in."""
    figures: list[Figure] = Field(default_factory=list)
    product_events: list[str] = Field(default_factory=list)
    """For a clause, the product events that tell its figures."""
    isins: list[str] = Field(default_factory=list)
    """The ISINs of the products and of their underlyings, old and new, as far as they are known."""
    told_by: list[str] = Field(default_factory=list)
    """The product list's events that have told all of this before. It withholds nothing."""
    disputes: list[str] = Field(default_factory=list)
    """For a review, the events that the product list contradicts, or does not show in time."""
    confirms: list[str] = Field(default_factory=list)
    """For a confirmation, the amendment's events that the product list shows."""
    reason: str | None = None
    """Why a review is needed, or why an event is retracted."""
    text: str | None = None
    """What is printed, for a review. What the withdrawn event said, for a retraction."""
    candidates: dict[str, list[str]] = Field(default_factory=dict)
    """For a review or a clause, the possible values of each unsettled field. A list can be empty."""
    proposal: Proposal | None = None
    absent: bool = False
    """For a review: `product_ids` are missing from an edition, and a person can confirm their removal."""
    truncated: bool = False
    """Long texts or lists are cut, to keep the body under 20 kB. The document has the rest."""
    retracts: str | None = None
    replaced_by: str | None = None
    """For a retraction, the event of the same ingestion that takes the place of the retracted one."""
    correction: str | None = None
    """For that event, how it differs, such as "now on 3 February 2031, not 13 January 2031"."""
    mends: bool = False
    """It puts right a value that an earlier version of this program had stored wrongly, without an event."""
    undated: bool = False
    """The document names no date. `effective_date` is the day it was found."""
    dates: list[date] = Field(default_factory=list)
    """For a summary whose changes take effect on several days, all of them."""
    resolves: str | None = None
    """The review that a person settled with this event."""
    counts: dict[str, int] = Field(default_factory=dict)
    """For a summary, the amendment's other events by type. For a reminder, those that take effect."""
    covered_clauses: int = 0
    """How many of the clauses in `counts` say no more than their product events, which are counted too."""
    in_doubt: list[str] = Field(default_factory=list)
    """For a reminder, those of its changes that may not take effect as announced. `notes` say why."""
    checks: list[Check] = Field(default_factory=list)
    link: str | None = None
    """For a summary, the amendment at Eurex."""
    measures: list[str] = Field(default_factory=list)
    """For a corporate action, such as "split" and "ISIN change". `name` is the company."""
    r_factor: str | None = None
    adjustments: list[Adjustment] = Field(default_factory=list)
    not_adjusted: list[str] = Field(default_factory=list)
    """The products that a corporate action leaves as they are, usually for want of open interest."""
    standard_size: Change | None = None
    """Where a corporate action changes the size of new series too. The stored spec is not changed."""
    reference_changes: list[ReferenceChange] = Field(default_factory=list)
    by_name: bool = False
    """The notice names no product, and `product_ids` were found by the company's name."""
    called_off: bool = False
    """The notice says that nothing comes of it, so nothing takes effect on its date."""
    updates: str | None = None
    """The corporate action's earlier event, which this one supersedes."""
    updated: list[str] = Field(default_factory=list)
    """What is new in it: date, result, isins or products."""
    evidence_url: str | None = None
    """The event's page, once a public URL is set."""
    backfilled: bool = False
    """Loaded as history. Nobody was alerted."""

    @property
    def first_terms(self) -> dict[str, str]:
        """The values that an addition gives its product."""
        return self.values if self.terms is None else self.terms


class Event(_Model):
    id: str
    type: EventType
    timestamp: datetime
    data: EventData

    @property
    def product_ids(self) -> list[str]:
        """Every ID under which a filter or a look-up finds this event."""
        renamed = self.data.changes.get("product_id")
        printed = [self.data.product_id, renamed and renamed.old, *self.data.product_ids]
        printed += self.data.candidates.get("product_id", [])
        return list(dict.fromkeys(i for one in printed if one for i in (one, *family_members(one))))

    @property
    def group_ids(self) -> list[str]:
        """The groups that the product is, was or may be in."""
        data = self.data
        moved = data.changes.get("group_id")
        known = (data.values.get("group_id"), *((moved.old, moved.new) if moved else ()))
        return [group for group in (*known, *data.groups, *data.candidates.get("group_id", ())) if group]

    @property
    def fields(self) -> list[str]:
        """The fields that change, or may."""
        data = self.data
        in_figures = (figure.field for figure in data.figures if figure.field)
        implied = [change.field for change in data.reference_changes]
        is_the_lists_size = "contract_value" in data.changes  # Of an index future, it has no other.
        if data.r_factor or data.adjustments or data.standard_size or is_the_lists_size:
            implied.append("contract_size")
        return list(dict.fromkeys((*data.changes, *in_figures, *implied, *data.candidates)))

    @property
    def takes_back(self) -> str | None:
        """The ID of the event that it retracts or supersedes."""
        return self.data.retracts or self.data.updates

    @property
    def proposes_figures(self) -> bool:
        """Its proposal is a reading of `figures`, and not of a row."""
        return self.data.proposal is not None and bool(self.data.figures)

    @property
    def is_corporate_action(self) -> bool:
        return self.type.startswith("corporate_action.")

    def to_json(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_unset=True)

    def to_text(self) -> str:
        return self.model_dump_json(exclude_unset=True)
