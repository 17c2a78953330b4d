"""The web pages and the HTTP API."""

from pydantic import Field, SecretStr

from notifier.settings.base import BaseUrl, SettingsSection


class WebSettings(SettingsSection):
    host: str = "127.0.0.1"
    """The address to listen on. Other machines should come through a proxy that adds TLS."""
    port: int = Field(default=8080, ge=0, le=65535)
    """0 takes any free port."""
    token: SecretStr | None = None
    """A token with full access. Without it, one is made and shown at the first start."""
    public_url: BaseUrl | None = None
    """Where people reach the pages. Once it is set, events, chat messages and digests link there."""
    login_hours: float = Field(default=7 * 24, gt=0, le=24 * 365)
    """How long a log-in in the browser lasts."""
    max_upload_mb: int = Field(default=100, ge=1, le=100)
    """The largest document that can be uploaded."""
