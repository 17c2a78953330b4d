"""Which sender works on which subscriber's queue."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from itertools import count
from uuid import uuid4

from sqlalchemy import ColumnElement, bindparam, or_, update
from sqlmodel import Session, col, select

from notifier.context import Context
from notifier.store.models.delivery import Delivery, Subscription

_PATIENCE = timedelta(seconds=60)
"""How long past its end a living sender's lease stands. After that it is taken to be frozen."""

_FIRST_DUE = (
    select(Delivery.event)
    .where(Delivery.subscription == Subscription.id, Delivery.status == "pending")
    .where(col(Delivery.due_at) <= bindparam("cutoff"))
    .order_by(col(Delivery.event))
    .limit(1)
    .scalar_subquery()
)
_CLAIMABLE: tuple[ColumnElement[bool], ...] = (
    col(Subscription.status) == "active",
    or_(col(Subscription.retry_at).is_(None), col(Subscription.retry_at) <= bindparam("cutoff")),
    or_(col(Subscription.lease_until).is_(None), col(Subscription.lease_until) <= bindparam("now")),
    col(Subscription.id).not_in(bindparam("busy", expanding=True)),
    _FIRST_DUE.is_not(None),
)
_CANDIDATES = select(Subscription.id, Subscription.lease_owner, Subscription.lease_until).where(*_CLAIMABLE)
_HEALTHY_FIRST = (
    select(Subscription)
    .where(*_CLAIMABLE)
    .order_by(col(Subscription.failures), _FIRST_DUE)
    .with_for_update(skip_locked=True, key_share=True, of=Subscription)
)


class Leases:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._seat = ""
        self.owner = uuid4().hex

    @contextmanager
    def seated(self) -> Iterator[None]:
        """Shows other senders that this one lives, by a lock that dies with it.

        SQLite has one writer at a time and no queue for the others, so a busy neighbour can keep a living
        sender from renewing. On PostgreSQL renewals wait for nobody.
        """
        if not self._context.database.is_sqlite:
            yield
            return
        for number in count():
            with self._context.database.try_lock(seat := f"sender{number}") as mine:
                if mine:
                    self._seat, self.owner = seat, f"{seat}:{uuid4().hex}"
                    yield
                    return

    def claim(self, cutoff: datetime, most: int, busy: Collection[str]) -> list[Subscription]:
        """Leases subscribers that have something due by `cutoff`."""
        now = self._context.clock()
        terms: dict[str, object] = {"cutoff": cutoff, "now": now, "busy": list(busy)}
        with self._context.database.read() as session:  # An idle service takes no write lock.
            candidates = session.exec(_CANDIDATES, params=terms).all()
        living = set(filter(self._lives, {owner for _, owner, _ in candidates}))
        spared = [
            id_ for id_, owner, until in candidates if owner in living and until and now < until + _PATIENCE
        ]
        if len(spared) == len(candidates):
            return []
        terms["busy"] = [*busy, *spared]
        with self._context.database.write() as session:
            rows = list(session.exec(_HEALTHY_FIRST.limit(most), params=terms))
            for row in rows:
                row.lease_owner, row.lease_until = self.owner, self._end()
        return rows

    def renew(self, session: Session, ids: Collection[str]) -> None:
        self._set(session, ids, self.owner, self._end())

    def release(self, session: Session, ids: Collection[str]) -> None:
        self._set(session, ids, None, None)

    def _lives(self, owner: str | None) -> bool:
        seat = (owner or "").rpartition(":")[0]
        if not seat or seat == self._seat:
            return False
        with self._context.database.try_lock(seat) as vacant:
            return not vacant

    def _end(self) -> datetime:
        return self._context.clock() + timedelta(seconds=self._context.settings.delivery.lease_seconds)

    def _set(self, session: Session, ids: Collection[str], owner: str | None, until: datetime | None) -> None:
        if ids:
            mine = (col(Subscription.id).in_(ids), col(Subscription.lease_owner) == self.owner)
            session.connection().execute(
                update(Subscription).where(*mine).values(lease_owner=owner, lease_until=until)
            )
