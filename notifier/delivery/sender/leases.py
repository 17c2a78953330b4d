"""Which sender works on which subscriber's queue."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from itertools import count
from typing import NamedTuple
from uuid import uuid4

from sqlalchemy import ColumnElement, bindparam, update
from sqlmodel import Session, col, select

from notifier.context import Context
from notifier.delivery import retry, waits
from notifier.store.models.delivery import Delivery, Subscription

_PATIENCE = timedelta(seconds=60)
"""How long past its end a living sender's lease stands. After that it is taken to be frozen."""
FREE_CLAIMS = 3
"""So many claims in a row may leave no result, as crashes do. Then something keeps it from being recorded."""

_FIRST_DUE = (
    select(Delivery.event)
    .where(Delivery.subscription == Subscription.id, Delivery.status == "pending", waits.DELIVERY_IS_DUE)
    .order_by(col(Delivery.event))
    .limit(1)
    .scalar_subquery()
)
_DUE: tuple[ColumnElement[bool], ...] = (
    col(Subscription.status) == "active",
    waits.SUBSCRIBER_IS_DUE,
    _FIRST_DUE.is_not(None),
)
_CANDIDATES = select(
    Subscription.id, Subscription.lease_owner, Subscription.leased_at, Subscription.lease_until
).where(col(Subscription.id).not_in(bindparam("busy", expanding=True)), *_DUE)
_HEALTHY_FIRST = (
    select(Subscription)
    .where(*_DUE, col(Subscription.id).in_(bindparam("ids", expanding=True)))
    .order_by(col(Subscription.failures), _FIRST_DUE)
    .with_for_update(skip_locked=True, key_share=True, of=Subscription)
)


class _Lease(NamedTuple):
    owner: str | None
    since: datetime | None
    until: datetime | None


class Leases:
    def __init__(self, context: Context, steady: Callable[[], float] | None = None) -> None:
        """A sender that keeps running is given a `steady` clock. By that it sees whether a lease is renewed,
        whatever the wall clocks show."""
        self._context = context
        self._steady = steady
        self._lock_name = ""
        self._first_seen: dict[_Lease, float] = {}
        self.owner = uuid4().hex

    @contextmanager
    def alive(self) -> Iterator[None]:
        """Shows other senders that this one lives, by a lock that dies with it.

        SQLite has one writer at a time and no queue for the others, so a busy neighbour can keep a living
        sender from renewing. On PostgreSQL renewals wait for nobody.
        """
        if not self._context.database.is_sqlite:
            yield
            return
        for number in count():
            with self._context.database.try_lock(name := f"sender{number}") as mine:
                if mine:
                    self._lock_name, self.owner = name, f"{name}:{uuid4().hex}"
                    yield
                    return

    def claim(self, cutoff: datetime, most: int, busy: Collection[str]) -> list[Subscription]:
        """Leases subscribers that have something due by `cutoff`. Nothing is sent before this is written."""
        now = self._context.clock()
        terms = waits.terms(cutoff, now)
        with self._context.database.read() as session:  # An idle service takes no write lock.
            due = session.exec(_CANDIDATES, params={**terms, "busy": list(busy)}).all()
        leases = {id_: _Lease(*lease) for id_, *lease in due}
        ended = self._ended(set(leases.values()), now)
        if not (free := [id_ for id_, lease in leases.items() if lease in ended]):
            return []
        with self._context.database.write() as session:
            candidates = session.exec(_HEALTHY_FIRST.limit(most), params={**terms, "ids": free}).all()
            rows = [r for r in candidates if r.lease_owner is None or r.lease_until == leases[r.id].until]
            for row in rows:
                self._take(row, now)
        return rows

    def renew(self, session: Session, ids: Collection[str]) -> None:
        now = self._context.clock()
        self._set(session, ids, leased_at=now, lease_until=self._end(now))

    def release(self, session: Session, ids: Collection[str]) -> None:
        self._set(session, ids, lease_owner=None, leased_at=None, lease_until=None, claims=0)

    def _take(self, row: Subscription, now: datetime) -> None:
        row.lease_owner, row.leased_at, row.lease_until = self.owner, now, self._end(now)
        row.claims += 1
        if row.claims >= FREE_CLAIMS:
            waits.hold(row, now, retry.delay(self._context.settings.delivery, row.claims - FREE_CLAIMS + 1))

    def _ended(self, leases: set[_Lease], now: datetime) -> set[_Lease]:
        moment = self._steady() if self._steady else 0
        self._first_seen = {lease: self._first_seen.get(lease, moment) for lease in leases}
        living = {owner: self._lives(owner) for owner in {lease.owner for lease in leases}}
        return {
            lease
            for lease, seen in self._first_seen.items()
            if self._has_ended(lease, living[lease.owner], now, timedelta(seconds=moment - seen))
        }

    def _has_ended(self, lease: _Lease, lives: bool | None, now: datetime, unrenewed: timedelta) -> bool:
        if lease.until is None:
            return True
        patience = _PATIENCE if lives else timedelta()
        by_clock = now >= lease.until + patience or (not lives and waits.is_ahead(lease.since, now))
        if self._steady is None or (by_clock and lives is False):
            return by_clock
        return unrenewed >= patience + (self._end(now) - now) / (2 if by_clock else 1)

    def _lives(self, owner: str | None) -> bool | None:
        """None where no lock tells."""
        if not (name := (owner or "").rpartition(":")[0]):
            return None
        if name == self._lock_name:
            return False
        with self._context.database.try_lock(name) as vacant:
            return not vacant

    def _end(self, now: datetime) -> datetime:
        return now + timedelta(seconds=self._context.settings.delivery.lease_seconds)

    def _set(self, session: Session, ids: Collection[str], **columns: object) -> None:
        if ids:
            mine = (col(Subscription.id).in_(ids), col(Subscription.lease_owner) == self.owner)
            session.connection().execute(update(Subscription).where(*mine).values(columns))
