"""Thousands of tests each open a database of their own. What is the same for all is done once."""

import gc

from sqlalchemy import Engine, event

from notifier.reading.read import read_document


def read_here(data, name, *, seconds=None):
    """A child for each document would take most of the tests' time. The command's tests keep it."""
    return read_document(data, name)


class _SharedStatements(dict):
    """SQLAlchemy compiles each statement anew for every engine, whose dialect comes first in the key."""

    def get(self, key, default=None):
        return super().get((key[0].name, *key[1:]), default)

    def __setitem__(self, key, compiled):
        super().__setitem__((key[0].name, *key[1:]), compiled)


def share_work():
    statements = _SharedStatements()
    event.listen(
        Engine, "engine_connect", lambda connection: connection.execution_options(compiled_cache=statements)
    )
    gc.set_threshold(50_000)
