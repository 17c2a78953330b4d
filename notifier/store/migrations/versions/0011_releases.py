"""The release that each token and webhook was written for."""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    for table in ("subscription", "token"):
        op.add_column(table, sa.Column("release", sa.String(), nullable=False, server_default="0.2"))
    configured = op.create_table(
        "configured_token",
        sa.Column("id", sa.String(), primary_key=True),
        sa.Column("release", sa.String(), nullable=False),
    )
    op.execute(configured.insert().values(id="configured", release="0.2"))
