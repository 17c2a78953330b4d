"""Settings: a TOML file, overridden by the environment. None is required.

`Settings` is made of the sections in `eurex`, `sources`, `delivery` and `web`, which share `base`.
`loading` reads and checks them, and `example` writes the commented config file from their docstrings.
"""

from pathlib import Path
from typing import Literal

import platformdirs
from pydantic import Field

from notifier.settings.base import SettingsSection
from notifier.settings.delivery import (
    DeclaredSubscription,
    DeliverySettings,
    OperatorSettings,
    SlackSettings,
    SmtpSettings,
)
from notifier.settings.eurex import EurexSettings
from notifier.settings.sources import SourceSettings
from notifier.settings.web import WebSettings

APP_NAME = "eurex-spec-notifier"


def _default_database() -> str:
    return f"sqlite:///{platformdirs.user_data_path(APP_NAME) / 'notifier.db'}"


class LogSettings(SettingsSection):
    level: Literal["debug", "info", "warning", "error"] = "info"
    """debug, info, warning or error."""
    format: Literal["text", "json"] = "text"
    """text, or json for one object a line."""


class Settings(SettingsSection):
    """Built directly, it reads neither file nor environment: `load_settings` does."""

    database_url: str = Field(default_factory=_default_database, repr=False)
    """By default a SQLite file in the user's data folder. Several machines share one PostgreSQL."""
    ca_bundle: Path | None = None
    """Certificates to trust for all outgoing TLS, beside those of the system."""
    eurex: EurexSettings = EurexSettings()
    sources: SourceSettings = SourceSettings()
    delivery: DeliverySettings = DeliverySettings()
    slack: SlackSettings = SlackSettings()
    smtp: SmtpSettings = SmtpSettings()
    operator: OperatorSettings = OperatorSettings()
    web: WebSettings = WebSettings()
    log: LogSettings = LogSettings()
    subscriptions: tuple[DeclaredSubscription, ...] = ()
    """Repeat this section for each subscriber. Keep only the filters that you want."""
