"""How the Eurex site is watched."""

import re
from typing import Annotated
from urllib.parse import urlsplit

from pydantic import Field, field_validator
from pydantic_settings import NoDecode

from notifier.settings.base import BaseUrl, CommaSeparated, SettingsSection

_HOST = re.compile(r"(?:[\w.-]+|\[[\da-f:]+\])(?::\d+)?")


class EurexSettings(SettingsSection):
    base_url: BaseUrl = "https://www.eurex.com"
    """The site to watch. Pages are fetched from no other host."""
    attachment_hosts: Annotated[tuple[str, ...], NoDecode, CommaSeparated] = ()
    """Further hosts that attachments may be fetched from, each as host or host:port."""
    poll_seconds: float = Field(default=120, gt=0)
    """Time between two polls."""
    delay_seconds: float = Field(default=1, ge=0)
    """Pause between two requests. A longer Crawl-delay in robots.txt overrules it."""
    contact: str | None = Field(default=None, pattern=r"^[ -~]+$")
    """A mail or web address added to the User-Agent, so that Eurex can reach you."""
    page_deadline_seconds: float = Field(default=30, gt=0)
    """The longest that one page may take, from connecting to its last byte."""
    download_deadline_seconds: float = Field(default=60, gt=0)
    """The same for one attachment."""
    download_megabytes: float = Field(default=100, gt=0)
    """Larger attachments are reported for review, not read. That holds for an unpacked ZIP archive too."""
    recheck_hours: float = Field(default=4, gt=0)
    """How often the rules page and recent circulars are looked at again."""
    recheck_days: int = Field(default=30, ge=1, le=3650)
    """For how long after its release a circular is watched for corrected attachments."""
    corporate_action_minutes: float = Field(default=15, gt=0)
    """How often the corporate-action notices are looked at."""
    alert_after_failures: int = Field(default=5, ge=1)
    """The operator is alerted when so many polls in a row have failed."""
    alert_after_quiet_days: float = Field(default=21, gt=0)
    """The operator is alerted when the listing has shown nothing new for so long."""

    @property
    def download_bytes(self) -> int:
        return int(self.download_megabytes * 1e6)

    @field_validator("attachment_hosts")
    @classmethod
    def _as_hosts(cls, entries: tuple[str, ...]) -> tuple[str, ...]:
        hosts = tuple(re.sub(r"^https?://", "", entry.lower()).removesuffix("/") for entry in entries)
        if not all(_HOST.fullmatch(host) for host in hosts):
            raise ValueError("must name hosts, such as files.example.com, with no path, login or wildcard")
        return hosts

    @field_validator("base_url")
    @classmethod
    def _without_login(cls, url: str) -> str:
        if "@" in urlsplit(url).netloc:
            raise ValueError("must not hold a login, because events link to this address")
        return url
