"""Documents, revisions and events."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "document",
        sa.Column("sha256", sa.String(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("size", sa.Integer(), nullable=False),
        sa.Column("archived_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("sha256"),
    )
    op.create_table(
        "ingestion",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("document", sa.String(), nullable=True),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("url", sa.String(), nullable=True),
        sa.Column("circular", sa.String(), nullable=True),
        sa.Column("title", sa.String(), nullable=True),
        sa.Column("effective_date", sa.Date(), nullable=False),
        sa.Column("ingested_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("audience", sa.String(), nullable=False),
        sa.Column("replaces", sa.Integer(), nullable=True),
        sa.Column("lineage", sa.Integer(), nullable=True),
        sa.Column("fingerprint", sa.String(), nullable=True),
        sa.Column("details", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document"],
            ["document.sha256"],
        ),
        sa.ForeignKeyConstraint(
            ["replaces"],
            ["ingestion.id"],
        ),
        sa.PrimaryKeyConstraint("id"),
        sa.UniqueConstraint("replaces"),
    )
    op.create_index("ix_ingestion_document", "ingestion", ["document"])
    op.create_index("ix_ingestion_fingerprint", "ingestion", ["fingerprint"])
    op.create_index("ix_ingestion_lineage", "ingestion", ["lineage"])
    op.create_table(
        "edition",
        sa.Column("ingestion", sa.Integer(), nullable=False),
        sa.Column("table", sa.String(), nullable=False),
        sa.Column("complete", sa.Boolean(), nullable=False),
        sa.Column("rows", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(
            ["ingestion"],
            ["ingestion.id"],
        ),
        sa.PrimaryKeyConstraint("ingestion", "table"),
    )
    op.create_table(
        "event",
        sa.Column("seq", sa.Integer(), nullable=False),
        sa.Column("id", sa.String(), nullable=False),
        sa.Column("ingestion", sa.Integer(), nullable=False),
        sa.Column("audience", sa.String(), nullable=False),
        sa.Column("type", sa.String(), nullable=False),
        sa.Column("timestamp", sa.DateTime(timezone=True), nullable=False),
        sa.Column("table", sa.String(), nullable=True),
        sa.Column("product_id", sa.String(), nullable=True),
        sa.Column("name", sa.String(), nullable=True),
        sa.Column("severity", sa.String(), nullable=False),
        sa.Column("effective_date", sa.Date(), nullable=False),
        sa.Column("statement", sa.String(), nullable=False),
        sa.Column("retracts", sa.String(), nullable=True),
        sa.Column("body", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(
            ["ingestion"],
            ["ingestion.id"],
        ),
        sa.PrimaryKeyConstraint("seq"),
        sa.UniqueConstraint("id"),
    )
    op.create_index("ix_event_effective_date", "event", ["effective_date"])
    op.create_index("ix_event_ingestion", "event", ["ingestion", "seq"])
    op.create_index("ix_event_retracts", "event", ["retracts"])
    op.create_index("ix_event_severity", "event", ["severity", "seq"])
    op.create_index("ix_event_statement", "event", ["statement"])
    op.create_index("ix_event_table", "event", ["table", "seq"])
    op.create_index("ix_event_timestamp", "event", ["timestamp"])
    op.create_index("ix_event_type", "event", ["type", "seq"])
    op.create_table(
        "revision",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("ingestion", sa.Integer(), nullable=False),
        sa.Column("table", sa.String(), nullable=False),
        sa.Column("key", sa.String(), nullable=False),
        sa.Column("product_id", sa.String(), nullable=True),
        sa.Column("effective_date", sa.Date(), nullable=False),
        sa.Column("listed", sa.Boolean(), nullable=False),
        sa.Column("values", sa.JSON(), nullable=False),
        sa.Column("decided", sa.JSON(), nullable=False),
        sa.Column("announced", sa.JSON(), nullable=False),
        sa.Column("renamed_from", sa.String(), nullable=True),
        sa.ForeignKeyConstraint(
            ["ingestion"],
            ["ingestion.id"],
        ),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index("ix_revision_effective_date", "revision", ["effective_date"])
    op.create_index("ix_revision_ingestion", "revision", ["ingestion"])
    op.create_index("ix_revision_renamed_from", "revision", ["renamed_from"])
    op.create_index("ix_revision_spec", "revision", ["key", "table"])
    op.create_table(
        "wording",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("ingestion", sa.Integer(), nullable=False),
        sa.Column("section", sa.String(), nullable=False),
        sa.Column("text", sa.String(), nullable=False),
        sa.Column("reliable", sa.Boolean(), nullable=False),
        sa.Column("outdated", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(
            ["ingestion"],
            ["ingestion.id"],
        ),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index("ix_wording_ingestion", "wording", ["ingestion"])
    op.create_index("ix_wording_section", "wording", ["section"])
    op.create_table(
        "event_product",
        sa.Column("product_id", sa.String(), nullable=False),
        sa.Column("event", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["event"],
            ["event.seq"],
        ),
        sa.PrimaryKeyConstraint("product_id", "event"),
    )
    op.create_table(
        "review",
        sa.Column("event", sa.Integer(), nullable=False),
        sa.Column("status", sa.String(), nullable=False),
        sa.Column("closed_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("comment", sa.String(), nullable=True),
        sa.ForeignKeyConstraint(
            ["event"],
            ["event.seq"],
        ),
        sa.PrimaryKeyConstraint("event"),
    )
    op.create_index("ix_review_status", "review", ["status", "event"])
