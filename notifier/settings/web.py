"""The web pages and the HTTP API."""

from pydantic import Field, SecretStr

from notifier.settings.base import BaseUrl, Section


class WebSettings(Section):
    host: str = "127.0.0.1"
    port: int = Field(default=8080, ge=0, le=65535)
    token: SecretStr | None = None
    public_url: BaseUrl | None = None
