"""When a source is due. The times are in the database, where they outlast a process and are shared."""

from notifier.clock import has_passed
from notifier.context import Context
from notifier.sources.engine.source import Source
from notifier.store.models.sources import SourceState


def state_of(context: Context, source: Source) -> SourceState:
    with context.database.read() as session:
        return session.get(SourceState, source.name) or SourceState(name=source.name)


def is_due(context: Context, source: Source) -> bool:
    state = state_of(context, source)
    return state.failures > 0 or has_passed(
        source.interval(context.settings), state.looked_at, context.clock()
    )
