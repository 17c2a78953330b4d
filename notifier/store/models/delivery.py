"""Subscriptions, the outbox, its attempts, and operator alerts."""

from datetime import date, datetime
from typing import Any

from sqlalchemy import JSON, Index
from sqlmodel import Field, SQLModel

from notifier.specs.releases import FIRST, latest


class Subscription(SQLModel, table=True):
    __tablename__ = "subscription"

    id: str = Field(primary_key=True)
    name: str | None = Field(default=None, unique=True)
    channel: str
    target: str = Field(repr=False)
    filter: dict[str, Any] = Field(default_factory=dict, sa_type=JSON)
    created_at: datetime
    declared: bool = False
    """It comes from the config file."""
    status: str = "active"
    """active, paused, disabled, undeclared or unsubscribed. Events are kept for all but the last."""
    release: str = Field(default_factory=latest)
    all_types: bool = True
    """False holds a webhook to the first release, whatever `release` says. Read both as `written_for`."""
    version: int = 0
    """Rises with each change by a person, so that a sender at work starts again with the new state."""

    secret: str | None = Field(default=None, repr=False)
    old_secrets: dict[str, str] = Field(default_factory=dict, sa_type=JSON, repr=False)
    """Each rotated secret, with the time until which it still signs."""

    failures: int = 0
    """Failed attempts since the last success."""
    failing_since: datetime | None = None
    last_error: str | None = None
    retry_at: datetime | None = None
    """Nothing is sent before this."""
    waiting_since: datetime | None = None
    """When `retry_at` was set. A clock that shows an earlier time has been set back, which ends the wait."""
    claims: int = 0
    """How often in a row sending has begun and no result is on record."""
    lease_owner: str | None = None
    """One sender at a time works on a subscriber's queue, which keeps it in order."""
    leased_at: datetime | None = None
    lease_until: datetime | None = None

    digest_at: str | None = None
    timezone: str | None = None
    digest_cursor: int = 0
    """The last event that a digest has covered."""
    digest_horizon: date | None = None
    """The last day that a digest has shown as upcoming."""
    digest_done_at: datetime | None = None
    """When the schedule was last served, with a mail or with nothing to say."""
    unsubscribe_token: str | None = Field(default=None, unique=True, repr=False)

    @property
    def written_for(self) -> str:
        """The version whose events a webhook gets: that which stored it, until it asks for a later one's."""
        return self.release if self.all_types else FIRST


class Delivery(SQLModel, table=True):
    """One event for a webhook, or one ingestion's events for Slack."""

    __tablename__ = "delivery"
    __table_args__ = (Index("ix_delivery_queue", "subscription", "status", "event"),)

    id: int | None = Field(default=None, primary_key=True)
    subscription: str = Field(foreign_key="subscription.id")
    ingestion: int = Field(foreign_key="ingestion.id", index=True)
    event: int = Field(foreign_key="event.seq")
    """The first of its events. It gives the place in the queue."""
    events: list[int] | None = Field(default=None, sa_type=JSON(none_as_null=True))
    """For Slack, all of them."""
    status: str = "pending"
    """pending, delivered or failed."""
    due_at: datetime
    refusals: int = 0
    """How often it has been set aside to let later events pass."""
    set_aside_at: datetime | None = None
    unconfirmed: int = 0
    """How often it was sent to people and no answer came, so that they may have it."""
    progress: dict[str, Any] | None = Field(default=None, sa_type=JSON(none_as_null=True))
    """How far a Slack thread has come."""


class Told(SQLModel, table=True):
    """An event that a chat's message or a digest has dealt with."""

    __tablename__ = "told"
    __table_args__ = (Index("ix_told_fate", "subscription", "fate"),)

    subscription: str = Field(foreign_key="subscription.id", primary_key=True)
    event: str = Field(foreign_key="event.id", primary_key=True)
    fate: str
    """shown, unsure or spared."""


class Attempt(SQLModel, table=True):
    __tablename__ = "attempt"

    id: int | None = Field(default=None, primary_key=True)
    subscription: str = Field(foreign_key="subscription.id", index=True)
    delivery: int | None = Field(foreign_key="delivery.id", index=True)
    """None for a digest or a test."""
    at: datetime
    milliseconds: int
    status: int | None
    """The HTTP status or SMTP code, if there was an answer."""
    error: str | None
    """None on success."""


class Reminder(SQLModel, table=True):
    """A change of which subscribers are reminded on the day that it takes effect."""

    __tablename__ = "reminder"
    __table_args__ = (Index("ix_reminder_due", "sent_as", "day"),)

    event: int = Field(foreign_key="event.seq", primary_key=True, sa_column_kwargs={"autoincrement": False})
    day: date
    sent_as: int | None = Field(default=None, foreign_key="event.seq")
    """The `amendment.effective` event, once there is one."""


class Alert(SQLModel, table=True):
    """A message for the operator. A key's last row tells whether its trouble lasts."""

    __tablename__ = "alert"

    id: int | None = Field(default=None, primary_key=True)
    key: str = Field(index=True)
    state: str
    """raised, cleared, or notice for what has no recovery."""
    message: str
    cause: str | None = None
    """One that is told even while the key's alert is active, such as a refused credential."""
    at: datetime
    sent_at: datetime | None = None
    claims: int = 0
    """How often sending has begun and it may have arrived."""
    good_checks: int = 0
    """Of an active alert, how many checks in a row have found nothing wrong."""
    good_since: datetime | None = None
    recovery: str | None = None
    """What to say when the good spell has lasted, where no further check need come."""
