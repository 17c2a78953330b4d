"""How the Eurex site is watched."""

from pydantic import Field

from notifier.settings.base import BaseUrl, Section


class EurexSettings(Section):
    base_url: BaseUrl = "https://www.eurex.com"
    poll_seconds: float = Field(default=120, gt=0)
    delay_seconds: float = Field(default=1, ge=0)
