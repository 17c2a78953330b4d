"""Subscribers, and how events and operator alerts reach them."""

import re
from email.utils import parseaddr
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, IPvAnyNetwork, SecretStr, model_validator
from pydantic_settings import NoDecode

from notifier.channel_names import ChannelName
from notifier.settings.base import BaseUrl, CommaSeparated, SettingsSection
from notifier.specs import releases

_Words = Annotated[tuple[str, ...], CommaSeparated]
_HOUR = 3600
_Wait = Annotated[float, Field(gt=0, le=30 * 24 * _HOUR)]

_MAIL_ADDRESS = re.compile(r"[\w.!#$%&'*+/=?^`{|}~-]{1,64}@[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)*", re.ASCII)
_SIGNING_SECRET = re.compile(r"whsec_([A-Za-z0-9+/]{4}){8,}([A-Za-z0-9+/]{2}(==)?|[A-Za-z0-9+/]{3}=?)?")
SECRET_FORM = "must be whsec_ followed by at least 24 bytes in base64"


def is_mail_address(text: str) -> bool:
    """Whether it can be one. Unlike the RFC, this allows a..b@example.com: such mailboxes exist."""
    # Mail programs decode "=?…?=" into something else.
    return len(text) <= 254 and "=?" not in text and bool(_MAIL_ADDRESS.fullmatch(text))


def is_signing_secret(text: str) -> bool:
    return bool(_SIGNING_SECRET.fullmatch(text))


def _sender(text: str) -> str:
    if not text.isprintable() or not is_mail_address(parseaddr(text)[1]):
        raise ValueError("must be a mail address, or a name with the address in <>")
    return text


class DeliverySettings(SettingsSection):
    allowed_networks: Annotated[tuple[IPvAnyNetwork, ...], NoDecode, CommaSeparated] = ()
    """Private networks that subscribers may be in, as CIDRs. Only there is plain http accepted."""
    lease_seconds: float = Field(default=60, gt=0, le=24 * _HOUR)
    """After this long, a dead sender's deliveries are due again. A living sender renews its leases."""
    timeout_seconds: float = Field(default=15, gt=0, le=_HOUR)
    """The deadline for one whole request to a webhook or a chat."""
    retry_seconds: Annotated[tuple[_Wait, ...], NoDecode, CommaSeparated, Field(min_length=1)] = (
        *(5, 300, 1800),
        *(hours * _HOUR for hours in (2, 5, 10, 14, 20, 24)),
    )
    """The waits between attempts. Each is shortened by up to a tenth, at random."""
    disable_after_days: float = Field(default=5, gt=0, le=365)
    """A subscriber that has failed for this long is disabled. Its events are kept."""
    secret_overlap_hours: float = Field(default=24, ge=0, le=24 * 365)
    """How long a rotated webhook secret still signs, beside the new one."""
    keep_attempts_days: float = Field(default=90, gt=0, le=36_500)
    """Older attempts are deleted from the log of attempts, unless their delivery is still open."""
    reminder_at: Annotated[str, Field(pattern=r"^([01][0-9]|2[0-3]):[0-5][0-9]$")] = "06:00"
    """The time in Frankfurt at which amendment.effective goes out, on the day that changes take effect."""
    concurrency: int = Field(default=256, ge=1)
    """How many subscribers one process sends to at once."""


class SlackSettings(SettingsSection):
    bot_token: SecretStr | None = None
    """A token with the scope chat:write, for targets that name a channel."""
    api_url: BaseUrl = "https://slack.com/api"
    """Where the Web API is."""
    pause_seconds: float = Field(default=1, ge=0)
    """The least time between two messages to one channel."""


class SmtpSettings(SettingsSection):
    host: str | None = None
    """The mail server. Without it no mail is sent."""
    port: int | None = Field(default=None, ge=1, le=65535)
    """By default 587 for starttls, 465 for tls and 25 for none."""
    sender: Annotated[str, AfterValidator(_sender)] | None = None
    """The From address, with or without a name."""
    security: Literal["starttls", "tls", "none"] = "starttls"
    """With starttls, a server that offers no encryption gets no mail."""
    username: str | None = None
    """For servers that want a login."""
    password: SecretStr | None = None
    """Best given in the environment."""
    oauth_token_url: BaseUrl | None = None
    """For a login by XOAUTH2 in place of a password: where client credentials are exchanged for a token."""
    oauth_client_id: str | None = None
    """The application's ID. The mailbox is username, or else the sender's address."""
    oauth_client_secret: SecretStr | None = None
    """Best given in the environment."""
    oauth_scope: str = "https://outlook.office365.com/.default"
    """The default is that of Microsoft 365."""
    timeout_seconds: float = Field(default=30, gt=0, le=_HOUR)
    """The longest wait for one answer of the server. Its confirmation of a mail gets ten times as long."""

    @model_validator(mode="after")
    def _whole_oauth(self) -> Self:
        given = (self.oauth_token_url, self.oauth_client_id, self.oauth_client_secret)
        if any(given) and not all(given):
            raise ValueError("set oauth_token_url, oauth_client_id and oauth_client_secret, or none of them")
        return self


class OperatorSettings(SettingsSection):
    channel: ChannelName | None = None
    """The channel, as for subscriptions, that faults are reported to. Without it they are only logged."""
    target: SecretStr | None = None
    """The URL, Slack channel or mail address."""
    secret: SecretStr | None = None
    """Signs alerts to a webhook: whsec_ and base64."""
    heartbeat_url: SecretStr | None = None
    """Fetched after each good poll, for a monitor that notices when the service falls silent."""
    recovery_minutes: float = Field(default=30, ge=0, le=24 * 60)
    """An alert ends when all has been well for this long, or in five checks in a row."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if (self.channel is None) != (self.target is None):
            raise ValueError("set both channel and target, or neither")
        if self.secret and not is_signing_secret(self.secret.get_secret_value()):
            raise ValueError(f"secret {SECRET_FORM}")
        return self


class DeclaredSubscription(SettingsSection):
    name: str
    """Identifies the subscription. Under a new name it is a new one."""
    channel: ChannelName
    """One of the channels that `notifier subscriptions add --help` lists."""
    target: str | None = Field(default=None, repr=False)
    """The URL, Slack channel or mail address."""
    target_env: str | None = None
    """In place of target: the environment variable that holds it."""
    secret_env: str | None = None
    """The environment variable that holds a webhook's signing secret."""
    products: _Words = ()
    """Product IDs to watch."""
    products_file: Path | None = None
    """A file with more of them."""
    groups: _Words = ()
    """Group IDs to watch."""
    tables: _Words = ()
    """Only these tables."""
    fields: _Words = ()
    """Only changes of these fields."""
    types: _Words = ()
    """Only these event types."""
    min_severity: str = "low"
    """low, medium or high."""
    all_types: bool = False
    """Gives a webhook that was stored by version 0.1 the events of version 0.2. Others have them."""
    release: str | None = None
    """For a webhook, the version whose events it gets, such as "0.2". Without it, that stays as it is."""
    digest_at: str | None = None
    """For email, the time of the digest. By default "07:00"."""
    timezone: str | None = None
    """For email, the zone of that time. By default Europe/Berlin."""

    @model_validator(mode="after")
    def _one_target(self) -> Self:
        if (self.target is None) == (self.target_env is None):
            raise ValueError("set either target or target_env")
        if self.release is not None and self.release not in releases.versions():
            raise ValueError(f"release is one of {', '.join(releases.versions())}")
        return self
