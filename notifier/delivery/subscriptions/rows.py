"""A subscription's row: how it is shown without its secrets, found and changed."""

import base64
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal
from urllib.parse import urlsplit

from pydantic import BaseModel, ConfigDict
from sqlalchemy import or_, update
from sqlmodel import Session, col, select

from notifier.channel_names import ChannelName
from notifier.channels.channel import Channel
from notifier.channels.registry import channel_named
from notifier.channels.urls import is_url
from notifier.context import Context
from notifier.delivery import alerts
from notifier.delivery.filters import Filter
from notifier.errors import NotFoundError
from notifier.settings import Settings
from notifier.specs import releases
from notifier.store import told
from notifier.store.events import last_seq, take_turn
from notifier.store.models.delivery import Delivery, Subscription

Status = Literal["active", "paused", "disabled", "undeclared", "unsubscribed"]

# Many services put a key in the path. A long segment, or a longish one with digits or capitals, may be one.
_KEY_LIKE = re.compile(r"[^/]{20,}|(?=[^/]*[0-9A-Z])[^/]{9,}")
_OLD_SECRETS = 5


class Subscriber(BaseModel):
    model_config = ConfigDict(frozen=True, use_attribute_docstrings=True, defer_build=True)

    id: str
    name: str | None
    channel: ChannelName
    target: str
    """With its secret parts masked."""
    filter: Filter
    all_types: bool
    """False for a webhook stored by version 0.1: it gets later types, and the product list, only by name."""
    release: str | None
    """For a webhook, the version whose events it gets. What later ones have added it gets only by name."""
    status: Status
    """Undeclared: it is no longer in the config file. Events are kept in every state but unsubscribed."""
    declared: bool
    """It comes from the config file, and is edited there."""
    created_at: datetime
    digest_at: str | None
    timezone: str | None
    failing_since: datetime | None
    last_error: str | None
    retry_at: datetime | None
    warning: str | None
    """A setting that it needs is missing."""

    @property
    def kind(self) -> Channel:
        return channel_named(self.channel)

    @property
    def is_daily(self) -> bool:
        """It gets digests, and so has no queue of deliveries."""
        return self.kind.cadence == "day"

    @property
    def gets(self) -> str:
        parts = [self.filter.describe()]
        if self.digest_at:
            parts.append(f"at {self.digest_at} {self.timezone}")
        if self.is_held_back:
            parts.append(f"of the events of version {self.release}")
        return ", ".join(parts)

    @property
    def is_held_back(self) -> bool:
        return self.release is not None and releases.is_held_back(self.release, is_webhook=True)

    @property
    def label(self) -> str:
        return f"{self.name or self.id} ({self.channel} {self.target})"


@dataclass(frozen=True)
class Added:
    subscriber: Subscriber
    secret: str | None
    """A webhook's signing secret. It is shown this once."""


def view(row: Subscription, settings: Settings) -> Subscriber:
    channel = channel_named(row.channel)
    derived = {
        "target": masked(row.channel, row.target),
        "release": row.written_for if channel.is_for_programs else None,
        "warning": channel.missing_setting(settings, row.target),
    }
    return Subscriber.model_validate(
        {name: getattr(row, name, None) for name in Subscriber.model_fields} | derived
    )


def masked(channel: str, target: str) -> str:
    if not is_url(target):
        return target
    parts = urlsplit(target)
    host = ("…@" if "@" in parts.netloc else "") + parts.netloc.rpartition("@")[2]
    path = "/…" if channel_named(channel).secret_path else _KEY_LIKE.sub("…", parts.path)
    return f"{parts.scheme}://{host}{path}{'?…' if parts.query else ''}"


def find(session: Session, key: str, *, lock: bool = False) -> Subscription:
    """By ID or name."""
    query = select(Subscription).where(or_(col(Subscription.id) == key, col(Subscription.name) == key))
    row = session.exec(query.with_for_update() if lock else query).first() if key.isprintable() else None
    if row is None:
        raise NotFoundError(f"There is no subscription {key[:100]!r}.")
    return row


@contextmanager
def changing(context: Context, key: str) -> Iterator[tuple[Session, Subscription]]:
    with context.database.write() as session:
        take_turn(session)  # An ingestion sees the subscription wholly before or wholly after.
        row = find(session, key, lock=True)
        row.version += 1
        yield session, row


def create(session: Session, channel: str, target: str, now: datetime) -> Subscription:
    row = Subscription(id=f"sub_{secrets.token_hex(6)}", channel=channel, target=target, created_at=now)
    if channel_named(channel).signs:
        row.secret = new_secret()
    if channel_named(channel).cadence == "day":
        row.unsubscribe_token = secrets.token_urlsafe(24)
        start_digests(session, row, now)
    return row


def start_digests(session: Session, row: Subscription, now: datetime) -> None:
    row.digest_cursor = last_seq(session)
    row.digest_done_at = now


def activate(session: Session, row: Subscription, now: datetime) -> None:
    """Forgets past failures, and puts all that waits back in line."""
    alerts.note(
        session, alert_key(row), "cleared", f"Subscription {row.name or row.id} is active again.", now
    )
    row.status = "active"
    forget_failures(row)
    waiting = (col(Delivery.subscription) == row.id, col(Delivery.status) == "pending")
    session.connection().execute(
        update(Delivery).where(*waiting).values(due_at=now, refusals=0, unconfirmed=0)
    )


def retarget(session: Session, row: Subscription, target: str, now: datetime) -> None:
    """A new target starts with a clean record, and outside the old one's thread."""
    row.target = target
    told.forget(session, row.id)
    own = col(Delivery.subscription) == row.id
    session.connection().execute(
        update(Delivery).where(own, col(Delivery.status) == "pending").values(progress=None)
    )
    if channel_named(row.channel).cadence == "day":
        row.unsubscribe_token = secrets.token_urlsafe(24)
    if row.status == "unsubscribed":
        start_digests(session, row, now)
    if row.status in ("active", "disabled", "unsubscribed"):
        activate(session, row, now)


def forget_failures(row: Subscription) -> None:
    row.failures, row.failing_since, row.last_error, row.retry_at = 0, None, None, None
    row.claims = 0


def alert_key(row: Subscription) -> str:
    return f"subscriber:{row.id}"


def new_secret() -> str:
    return "whsec_" + base64.b64encode(secrets.token_bytes(32)).decode()


def replace_secret(row: Subscription, secret: str, now: datetime, overlap_hours: float) -> None:
    kept = {old: row.old_secrets[old] for old in signing_secrets(row, now)[1:_OLD_SECRETS]}
    outgoing = {str(row.secret): (now + timedelta(hours=overlap_hours)).isoformat()}
    row.old_secrets = outgoing | kept if overlap_hours else {}
    row.secret = secret


def signing_secrets(row: Subscription, now: datetime) -> list[str]:
    """The newest first."""
    old = [secret for secret, until in row.old_secrets.items() if datetime.fromisoformat(until) > now]
    return [row.secret, *old] if row.secret else []
