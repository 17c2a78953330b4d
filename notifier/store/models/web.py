"""Tokens, log-ins, done marks and the search index. Of a secret, only a hash is kept."""

from datetime import datetime
from typing import Any

from sqlalchemy import JSON, Index, String
from sqlmodel import Field, SQLModel

from notifier.specs.releases import latest

# Prefixes are found as ranges, which needs the order of bytes and not that of a language.
_BYTE_ORDERED = String().with_variant(String(collation="C"), "postgresql")


class Token(SQLModel, table=True):
    __tablename__ = "token"

    id: str = Field(primary_key=True)
    name: str
    kind: str
    """`full`, `read`, or `feed` for the secret part of a feed link."""
    digest: str = Field(unique=True, repr=False)
    filter: dict[str, Any] = Field(default_factory=dict, sa_type=JSON)
    """What a feed link shows."""
    created_at: datetime
    revoked_at: datetime | None = None
    release: str = Field(default_factory=latest)
    """The version whose events the API gives to it."""


class ConfiguredToken(SQLModel, table=True):
    """What is kept of the token in the settings, whatever its secret is. There is one row at most."""

    __tablename__ = "configured_token"

    id: str = Field(primary_key=True)
    release: str = Field(default_factory=latest)


class Login(SQLModel, table=True):
    """A browser that has shown a token."""

    __tablename__ = "login"

    digest: str = Field(primary_key=True, repr=False)
    """Of the cookie."""
    token: str | None = Field(foreign_key="token.id")
    """None for the token in the settings."""
    expires_at: datetime


class EventTerm(SQLModel, table=True):
    """Finds events by their words, fields and groups. It is derived from the log: see `store.terms`."""

    __tablename__ = "event_term"
    __table_args__ = (Index("ix_event_term_event", "event", "term"),)

    term: str = Field(primary_key=True, sa_type=_BYTE_ORDERED)
    event: int = Field(foreign_key="event.seq", primary_key=True)


class DoneMark(SQLModel, table=True):
    """Somebody has dealt with a change."""

    __tablename__ = "done_mark"

    event: int = Field(foreign_key="event.seq", primary_key=True)
    name: str
    """Of the token that made the mark."""
    marked_at: datetime
    comment: str | None = None
