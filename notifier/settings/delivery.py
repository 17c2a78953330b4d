"""Subscribers, and how events and operator alerts reach them."""

from typing import Annotated, Literal

from pydantic import Field, IPvAnyNetwork, SecretStr
from pydantic_settings import NoDecode

from notifier.settings.base import CommaSeparated, Section


class DeliverySettings(Section):
    allowed_networks: Annotated[tuple[IPvAnyNetwork, ...], NoDecode, CommaSeparated] = ()
    lease_seconds: float = Field(default=60, gt=0)


class SlackSettings(Section):
    bot_token: SecretStr | None = None


class SmtpSettings(Section):
    host: str | None = None
    port: int | None = Field(default=None, ge=1, le=65535)
    sender: str | None = None
    security: Literal["starttls", "tls", "none"] = "starttls"


class OperatorSettings(Section):
    heartbeat_url: SecretStr | None = None


class DeclaredSubscription(Section):
    name: str
