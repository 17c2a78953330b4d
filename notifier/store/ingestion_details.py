"""What is kept with an ingestion besides its columns, as the JSON in `Ingestion.details`."""

from pydantic import BaseModel, ConfigDict, Field

from notifier.specs.document import Row
from notifier.specs.events import Event, Source
from notifier.specs.ledger.redatings import Redating
from notifier.specs.origin import Origin
from notifier.store.models.specs import Ingestion


class IngestionDetails(BaseModel):
    """The names are stored data. Only the keys that were set are written, and unknown ones are kept."""

    model_config = ConfigDict(extra="allow", defer_build=True)

    # Of any reading of a file
    origin: Origin | None = None
    rows: int = 0
    """How many were read."""
    same_as: int | None = None
    """The lineage of another file that says the same. This one then adds nothing."""
    doubted: list[str] | None = None
    """The places of the rows that the gate has doubted."""
    yields: bool = False
    """It holds a change or a review, whether that was news or not."""
    proposed: list[Row] | None = None
    """The figures that the gate proposes, each row with its printed day. None if no figure was judged."""

    # Of an amendment
    tally: dict[str, dict[str, list[str]]] = Field(default_factory=dict)
    """By table, the products that it adds and removes."""
    moves: list[Redating] = Field(default_factory=list)
    """Its redatings."""
    repeated: list[Event] = Field(default_factory=list)
    """Its edits of clauses that another document has told, so that they can be told from this one instead."""

    # Of an edition
    lags: list[str] = Field(default_factory=list)
    """The claims of the wordings that it prints though an amendment has replaced them."""

    # Of a person's answer
    resolves: str | None = None
    """The ID of the review."""
    source: Source | None = None
    """The review's."""

    # Of a withdrawal
    withdraws: str | None = None
    """The SHA-256 of the document."""


def details_of(ingestion: Ingestion) -> IngestionDetails:
    return IngestionDetails.model_validate(ingestion.details)


def add_details(ingestion: Ingestion, details: IngestionDetails) -> None:
    """Stores the keys that are set in `details`, and leaves the others as they are."""
    ingestion.details = ingestion.details | details.model_dump(mode="json", exclude_unset=True)


def origin_of(reading: Ingestion) -> Origin:
    origin = details_of(reading).origin
    assert origin, "Every reading of a document keeps its origin."
    return origin
