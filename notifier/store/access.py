"""Who may use the web interface: tokens, browser log-ins and feed links."""

import hashlib
import hmac
import secrets
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, Literal

from sqlalchemy import delete
from sqlmodel import Session, col, select

from notifier.errors import InputError, NotFoundError
from notifier.specs import releases
from notifier.store.database import hold
from notifier.store.models.web import ConfiguredToken, Login, Token

Kind = Literal["full", "read", "feed"]
TOKENS: tuple[Kind, ...] = ("full", "read")
FEEDS: tuple[Kind, ...] = ("feed",)
CONFIGURED_ID = "configured"
"""Stands for the token in the settings where a stored one's ID is asked for."""

_LONGEST_NAME = 100
_LIVE = col(Token.revoked_at).is_(None)


@dataclass(frozen=True)
class Caller:
    token: str | None
    """The ID of a stored token. None for the one in the settings."""
    name: str
    may_write: bool


_CONFIGURED = Caller(None, "Configured token", may_write=True)


def create(
    session: Session, kind: Kind, name: str, now: datetime, criteria: Mapping[str, Any] | None = None
) -> tuple[Token, str]:
    """The stored token, and its secret, which cannot be had again."""
    name = name.strip()
    if not 0 < len(name) <= _LONGEST_NAME or not name.isprintable():
        raise InputError(f"name: give 1 to {_LONGEST_NAME} printable characters.")
    secret = f"{'feed' if kind == 'feed' else 'ntf'}_{secrets.token_urlsafe(32)}"
    token = Token(
        id=f"{'lnk' if kind == 'feed' else 'tok'}_{secrets.token_hex(6)}",
        name=name,
        kind=kind,
        digest=_digest(secret),
        filter=dict(criteria or {}),
        created_at=now,
    )
    session.add(token)
    return token, secret


def create_first(session: Session, now: datetime) -> str | None:
    """A full token's secret, unless one was ever made. Of machines that start together, one gets it."""
    hold(session, "tokens")
    if session.exec(select(Token.id).where(Token.kind == "full")).first():
        return None
    return create(session, "full", "First start", now)[1]


def live(session: Session, kinds: tuple[Kind, ...]) -> list[Token]:
    query = select(Token).where(col(Token.kind).in_(kinds), _LIVE)
    return list(session.exec(query.order_by(col(Token.created_at), col(Token.id))))


def revoke(session: Session, kinds: tuple[Kind, ...], token_id: str, now: datetime) -> Token:
    """Its log-ins end with it."""
    token = _get(session, kinds, token_id)
    token.revoked_at = now
    return token


def release_of(session: Session, token_id: str | None) -> str:
    """The version whose events a token gets. None is the token in the settings."""
    row = session.get(Token, token_id) if token_id else session.get(ConfiguredToken, CONFIGURED_ID)
    return row.release if row else releases.latest()


def set_release(session: Session, token_id: str, version: str) -> Token | ConfiguredToken:
    if version not in releases.versions():
        raise InputError(f"release: choose from {', '.join(releases.versions())}.")
    row = note_configured(session) if token_id == CONFIGURED_ID else _get(session, TOKENS, token_id)
    row.release = version
    return row


def is_configured_noted(session: Session) -> bool:
    return session.get(ConfiguredToken, CONFIGURED_ID) is not None


def note_configured(session: Session) -> ConfiguredToken:
    """The row of the token in the settings. Where there is none yet, that token is of this release."""
    hold(session, "tokens")
    row = session.get(ConfiguredToken, CONFIGURED_ID) or ConfiguredToken(id=CONFIGURED_ID)
    session.add(row)
    return row


def find(session: Session, kinds: tuple[Kind, ...], secret: str) -> Token | None:
    query = select(Token).where(Token.digest == _digest(secret), col(Token.kind).in_(kinds), _LIVE)
    return session.exec(query).first()


def by_token(session: Session, secret: str, configured: str | None) -> Caller | None:
    return by_configured_token(secret, configured) or by_stored_token(session, secret)


def by_configured_token(secret: str, configured: str | None) -> Caller | None:
    return _CONFIGURED if configured and hmac.compare_digest(_digest(secret), _digest(configured)) else None


def by_stored_token(session: Session, secret: str) -> Caller | None:
    return _caller(find(session, TOKENS, secret))


def log_in(session: Session, caller: Caller, configured: str | None, now: datetime, hours: float) -> str:
    """The value for the browser's cookie."""
    session.connection().execute(delete(Login).where(col(Login.expires_at) <= now))
    cookie = secrets.token_urlsafe(32)
    digest = _digest(cookie, None if caller.token else configured)
    session.add(Login(digest=digest, token=caller.token, expires_at=now + timedelta(hours=hours)))
    return cookie


def by_cookie(session: Session, cookie: str, configured: str | None, now: datetime) -> Caller | None:
    query = select(Login).where(col(Login.digest).in_(_digests(cookie, configured)), Login.expires_at > now)
    login = session.exec(query).first()
    if login is None:
        return None
    return _caller(session.get(Token, login.token)) if login.token else _CONFIGURED


def log_out(session: Session, cookie: str, configured: str | None) -> None:
    session.connection().execute(delete(Login).where(col(Login.digest).in_(_digests(cookie, configured))))


def _get(session: Session, kinds: tuple[Kind, ...], token_id: str) -> Token:
    token = session.get(Token, token_id)
    if token is None or token.kind not in kinds or token.revoked_at:
        raise NotFoundError(f"There is no {'feed link' if kinds == FEEDS else 'token'} {token_id}.")
    return token


def _caller(token: Token | None) -> Caller | None:
    return Caller(token.id, token.name, token.kind == "full") if token and not token.revoked_at else None


def _digests(cookie: str, configured: str | None) -> list[str]:
    return [_digest(cookie), _digest(cookie, configured)]


def _digest(secret: str, key: str | None = None) -> str:
    """The secrets are long and random, so a fast hash is enough.

    A log-in by the token in the settings is keyed with that token, and so ends when the token is changed.
    """
    return hmac.new(_bytes(key or ""), _bytes(secret), hashlib.sha256).hexdigest()


def _bytes(text: str) -> bytes:
    return text.encode(errors="backslashreplace")
