"""How each source is doing."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from notifier.context import Context
from notifier.sources.engine.schedule import state_of
from notifier.sources.engine.source import Source
from notifier.sources.registry import SOURCES

Condition = Literal["off", "waiting", "working", "failing", "missing"]


@dataclass(frozen=True)
class SourceStatus:
    name: str
    condition: Condition
    last_success: datetime | None
    last_error: str | None


def overview(context: Context) -> list[SourceStatus]:
    return [_status(context, source) for source in SOURCES]


def _status(context: Context, source: Source) -> SourceStatus:
    state = state_of(context, source)
    condition: Condition = "working" if state.looked_at else "waiting"
    if not source.is_on(context.settings):
        condition = "off"
    elif state.missing or state.failures:
        condition = "missing" if state.missing else "failing"
    return SourceStatus(source.name, condition, state.last_success, state.last_error)
