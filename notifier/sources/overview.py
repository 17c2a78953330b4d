"""How each source is doing."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from notifier.context import Context
from notifier.sources.engine.looking import state_of
from notifier.sources.engine.source import SiteSource
from notifier.sources.registry import SOURCES
from notifier.store.models.sources import SourceState

Condition = Literal["off", "waiting", "working", "failing", "missing"]


@dataclass(frozen=True)
class SourceStatus:
    name: str
    condition: Condition
    last_success: datetime | None
    last_error: str | None


def overview(context: Context) -> list[SourceStatus]:
    return [_status(context, source) for source in SOURCES]


def _status(context: Context, source: SiteSource) -> SourceStatus:
    state = state_of(context, source)
    condition = _condition(state) if source.is_on(context.settings) else "off"
    return SourceStatus(source.name, condition, state.last_success, state.last_error)


def _condition(state: SourceState) -> Condition:
    if state.missing:
        return "missing"
    if state.failures:
        return "failing"
    return "working" if state.looked_at else "waiting"
