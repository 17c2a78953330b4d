"""What each chat and each reader of the digest has been told, with what was sent before the upgrade."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from typing import Any, NamedTuple

import sqlalchemy as sa
from alembic import op

revision = "0013"
down_revision = "0012"

_RECENT = timedelta(days=90)
"""An annex catches up with the list or a notice within weeks, so older events would spare little."""
_SURELY_SHOWN = 25
"""A chat's message with more events may only have counted some."""

_EVENT = sa.table(
    "event",
    *map(sa.column, ("seq", "id", "audience", "body")),
    sa.column("timestamp", sa.DateTime()),
    sa.column("effective_date", sa.Date()),
)
_SUBSCRIPTION = sa.table(
    "subscription",
    *map(sa.column, ("id", "channel", "version", "digest_cursor")),
    sa.column("filter", sa.JSON()),
    sa.column("created_at", sa.DateTime()),
)
_DELIVERY = sa.table(
    "delivery", *map(sa.column, ("subscription", "status", "unconfirmed")), sa.column("events", sa.JSON())
)


class _Told(NamedTuple):
    subscription: str
    event: str
    fate: str


def upgrade() -> None:
    told = op.create_table(
        "told",
        sa.Column("subscription", sa.String(), sa.ForeignKey("subscription.id"), primary_key=True),
        sa.Column("event", sa.String(), sa.ForeignKey("event.id"), primary_key=True),
        sa.Column("fate", sa.String(), nullable=False),
    )
    op.create_index("ix_told_fate", "told", ["subscription", "fate"])

    connection = op.get_bind()
    last_logged = connection.scalar(sa.select(sa.func.max(_EVENT.c.timestamp)))
    if last_logged is None:
        return
    is_recent = _EVENT.c.effective_date >= last_logged.date() - _RECENT
    recent = connection.execute(sa.select(_EVENT).where(is_recent, _EVENT.c.audience == "live")).all()
    # A replay is a second delivery. What has once been shown stays so, and so is sorted last.
    rows = sorted({*_in_chats(recent), *_in_digests(recent)}, key=lambda row: row.fate == "shown")
    once = {(row.subscription, row.event): row._asdict() for row in rows}
    op.bulk_insert(told, list(once.values()))


def _in_chats(recent: Sequence[sa.Row[Any]]) -> Iterator[_Told]:
    ids = {event.seq: event.id for event in recent}
    chats = sa.select(_SUBSCRIPTION.c.id).where(_SUBSCRIPTION.c.channel.in_(("slack", "teams")))
    sent = sa.select(_DELIVERY).where(_DELIVERY.c.subscription.in_(chats), _DELIVERY.c.status == "delivered")
    for delivery in op.get_bind().execute(sent).all():
        seqs = delivery.events or []
        fate = "unsure" if delivery.unconfirmed or len(seqs) > _SURELY_SHOWN else "shown"
        yield from (_Told(delivery.subscription, ids[seq], fate) for seq in seqs if seq in ids)


def _in_digests(recent: Sequence[sa.Row[Any]]) -> Iterator[_Told]:
    """Only a cursor is stored. The filter of a reader who was ever edited may not be the one of that time."""
    readers = op.get_bind().execute(sa.select(_SUBSCRIPTION).where(_SUBSCRIPTION.c.channel == "email")).all()
    if not readers:
        return
    from notifier.delivery.filters import Filter
    from notifier.specs.events import Event

    events = [(row, Event.model_validate_json(row.body)) for row in recent]
    for reader in readers:
        wanted, since = Filter(**reader.filter), reader.created_at.replace(microsecond=0)
        fate = "unsure" if reader.version else "shown"
        for row, event in events:
            if row.timestamp >= since and row.seq <= reader.digest_cursor and wanted.matches(event):
                yield _Told(reader.id, row.id, fate)
