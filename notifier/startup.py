"""Wires settings, database and clock together."""

from collections.abc import Iterator
from contextlib import contextmanager

from notifier.clock import Clock, system_clock
from notifier.context import Context
from notifier.settings import Settings
from notifier.store.database import Database


@contextmanager
def opened(settings: Settings, clock: Clock = system_clock) -> Iterator[Context]:
    with Database.open(settings.database_url) as database:
        context = Context(settings, database, clock)
        # A command that is run without the config file must not retire the subscribers declared in it.
        if "subscriptions" in settings.model_fields_set:
            from notifier.delivery.subscriptions.declared import sync_declared

            sync_declared(context)
        yield context
