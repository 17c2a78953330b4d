"""Documents, the ledger and the event log."""

from datetime import date, datetime
from typing import Any

from sqlalchemy import JSON, Index
from sqlmodel import Field, SQLModel


class ArchivedDocument(SQLModel, table=True):
    __tablename__ = "document"

    sha256: str = Field(primary_key=True)
    name: str
    size: int
    archived_at: datetime
    content: bytes


class Ingestion(SQLModel, table=True):
    """One reading of a document, an import, a settled review or a finding about a circular.

    Its events belong together: one Slack message, one block of a digest or of the Changes page.
    """

    __tablename__ = "ingestion"

    id: int | None = Field(default=None, primary_key=True)
    kind: str
    """amendment, consolidated, other, unreadable, import, product_list, review, withdrawal or finding."""
    document: str | None = Field(foreign_key="document.sha256", index=True)
    name: str
    url: str | None
    circular: str | None
    title: str | None
    effective_date: date
    ingested_at: datetime
    audience: str
    """`live`: subscribers hear of it. `log`: backfilled history. `hidden`: the past, on a first poll."""
    replaces: int | None = Field(default=None, foreign_key="ingestion.id", unique=True)
    """The reading that this one corrects. That one's statements no longer stand."""
    lineage: int | None = Field(default=None, index=True)
    """The first of the readings that this one corrects. It keeps that one's place in the order."""
    fingerprint: str | None = Field(default=None, index=True)
    """Of what the document says, whatever its bytes."""
    details: dict[str, Any] = Field(default_factory=dict, sa_type=JSON)
    """See `notifier.store.ingestion_details`."""


class StatementRecord(SQLModel, table=True):
    """See `notifier.specs.ledger.statements.Statement`. An edition's rows are in `EditionRow`."""

    __tablename__ = "statement"
    __table_args__ = (Index("ix_statement_spec", "table", "key"),)

    id: int | None = Field(default=None, primary_key=True)
    ingestion: int = Field(foreign_key="ingestion.id", index=True)
    lineage: int = Field(index=True)
    """Of its document. For a person's answer, of the document that raised the question."""
    table: str
    key: str
    day: date
    kind: str
    arrival: int
    dating: str
    silent: bool
    withdrawn: bool
    row: str
    place: str


class KeyLink(SQLModel, table=True):
    """Two keys that a product may have moved between, so that their timelines depend on one another."""

    __tablename__ = "key_link"

    table: str = Field(primary_key=True)
    key: str = Field(primary_key=True)
    other: str = Field(primary_key=True)


class EditionRecord(SQLModel, table=True):
    """See `notifier.specs.ledger.statements.Edition`."""

    __tablename__ = "edition"

    ingestion: int = Field(foreign_key="ingestion.id", primary_key=True)
    table: str = Field(primary_key=True)
    day: date
    kind: str
    arrival: int
    silent: bool
    whole: bool
    size: int
    """The number of its rows."""
    lacks: list[str] = Field(sa_type=JSON)


class EditionRow(SQLModel, table=True):
    """A row that differs from the edition before, by day and arrival. It holds until another one does."""

    __tablename__ = "edition_row"

    table: str = Field(primary_key=True)
    key: str = Field(primary_key=True)
    ingestion: int = Field(foreign_key="ingestion.id", primary_key=True)
    row: str | None
    """None where the row is missing."""
    place: str | None


class StepRecord(SQLModel, table=True):
    """See `notifier.specs.timeline.Step`. It is kept so that look-ups need no fold."""

    __tablename__ = "step"
    __table_args__ = (Index("ix_step_spec", "key", "table"), Index("ix_step_product", "product", "table"))

    id: int | None = Field(default=None, primary_key=True)
    ingestion: int = Field(foreign_key="ingestion.id")
    table: str
    product: str
    key: str
    product_id: str | None
    day: date
    until: date = Field(index=True)
    """The day of the product's next step. For a removal, its own."""
    action: str
    changes: str
    values: str
    inherited: bool
    """It comes from format 0004, and the product has not been folded since."""


class QuestionRecord(SQLModel, table=True):
    """A question that a review has put. While the ledger has it, it is not put again."""

    __tablename__ = "question"
    __table_args__ = (Index("ix_question_spec", "table", "key"),)

    id: int | None = Field(default=None, primary_key=True)
    event: str = Field(index=True)
    table: str
    key: str
    topic: str
    day: date
    gist: str | None
    """Of the readings on offer. With other readings it is another question."""
    earlier: date | None
    """For a postponement, the day that was given first."""


class UnscreenedRecord(SQLModel, table=True):
    """A document as it was read, so that the gate can look again when a late one changes the specs."""

    __tablename__ = "unscreened"

    ingestion: int = Field(foreign_key="ingestion.id", primary_key=True)
    keys: list[str] = Field(sa_type=JSON)
    """The keys and names of which any change is a reason to look again."""
    doubts: str
    """A hash of the gate's verdict."""
    document: bytes


class WordingRecord(SQLModel, table=True):
    """See `notifier.specs.compare.sections.Wording`."""

    __tablename__ = "wording"

    id: int | None = Field(default=None, primary_key=True)
    ingestion: int = Field(foreign_key="ingestion.id", index=True)
    section: str = Field(index=True)
    text: str
    reliable: bool
    outdated: bool
    day: date | None = None


class EventRecord(SQLModel, table=True):
    __tablename__ = "event"
    __table_args__ = (
        Index("ix_event_type", "type", "seq"),
        Index("ix_event_table", "table", "seq"),
        Index("ix_event_severity", "severity", "seq"),
        Index("ix_event_ingestion", "ingestion", "seq"),
    )

    seq: int | None = Field(default=None, primary_key=True)
    """The order of the log, and of commits: appends take turns."""
    id: str = Field(unique=True)
    ingestion: int = Field(foreign_key="ingestion.id")
    audience: str
    """As on `Ingestion`. Only `live` events are delivered; `hidden` ones are shown nowhere."""
    type: str
    timestamp: datetime = Field(index=True)
    table: str | None
    product_id: str | None
    name: str | None
    severity: str
    effective_date: date = Field(index=True)
    statement: str = Field(index=True)
    """Its `claim_hash`. It has nothing to do with the ledger's statements."""
    retracts: str | None = Field(default=None, index=True)
    body: str
    """The event's JSON, as delivered."""


class EventProduct(SQLModel, table=True):
    """Finds events by any of `Event.product_ids`."""

    __tablename__ = "event_product"

    product_id: str = Field(primary_key=True)
    event: int = Field(foreign_key="event.seq", primary_key=True)


class Review(SQLModel, table=True):
    """The state of a `review.needed` event that waits, or waited, for a person."""

    __tablename__ = "review"
    __table_args__ = (Index("ix_review_status", "status", "event"),)

    event: int = Field(foreign_key="event.seq", primary_key=True)
    status: str = "open"
    """open, resolved, dismissed or retracted."""
    closed_at: datetime | None = None
    comment: str | None = None
    cause: str | None = Field(default=None, index=True)
    """See `notifier.specs.causes`."""
    by_itself: bool | None = None
    """No person closed it. Should its cause return, it is news again."""
