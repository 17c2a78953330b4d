"""Documents, revisions and events. Rows of these tables are only ever appended, but for `Review`."""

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
    """amendment, consolidated, other, unreadable, import, product_list, review or finding."""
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
    """The reading that this one corrects. That one's revisions no longer count."""
    lineage: int | None = Field(default=None, index=True)
    """The first of the readings that this one corrects. It keeps that one's place in the order."""
    fingerprint: str | None = Field(default=None, index=True)
    """Of what the document says, whatever its bytes."""
    details: dict[str, Any] = Field(default_factory=dict, sa_type=JSON)
    """The document's origin, and the products that it adds and removes."""


class RevisionRecord(SQLModel, table=True):
    """See `notifier.specs.history.Revision`."""

    __tablename__ = "revision"
    __table_args__ = (Index("ix_revision_spec", "key", "table"),)

    id: int | None = Field(default=None, primary_key=True)
    ingestion: int = Field(foreign_key="ingestion.id", index=True)
    table: str
    key: str
    product_id: str | None
    effective_date: date = Field(index=True)
    listed: bool
    values: dict[str, str | None] = Field(sa_type=JSON)
    decided: list[str] = Field(sa_type=JSON)
    announced: list[str] = Field(sa_type=JSON)
    renamed_from: str | None = Field(default=None, index=True)


class EditionRecord(SQLModel, table=True):
    """One table as a consolidated edition or an import gave it."""

    __tablename__ = "edition"

    ingestion: int = Field(foreign_key="ingestion.id", primary_key=True)
    table: str = Field(primary_key=True)
    complete: bool
    rows: dict[str, dict[str, str]] = Field(sa_type=JSON)


class WordingRecord(SQLModel, table=True):
    """See `notifier.specs.compare.situation.Wording`."""

    __tablename__ = "wording"

    id: int | None = Field(default=None, primary_key=True)
    ingestion: int = Field(foreign_key="ingestion.id", index=True)
    section: str = Field(index=True)
    text: str
    reliable: bool
    outdated: bool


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
    """A hash of what the event claims, equal for one claim from different documents."""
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
