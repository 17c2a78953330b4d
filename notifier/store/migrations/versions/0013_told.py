"""What each chat and each reader of the digest has been told."""

import sqlalchemy as sa
from alembic import op

revision = "0013"
down_revision = "0012"


def upgrade() -> None:
    op.create_table(
        "told",
        sa.Column("subscription", sa.String(), sa.ForeignKey("subscription.id"), primary_key=True),
        sa.Column("event", sa.String(), sa.ForeignKey("event.id"), primary_key=True),
        sa.Column("fate", sa.String(), nullable=False),
    )
    op.create_index("ix_told_fate", "told", ["subscription", "fate"])
