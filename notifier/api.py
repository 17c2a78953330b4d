"""The Python API: read a document, compare it, get typed events.

Only the names in `__all__` are public. Every other module of the package can change.
"""

import tempfile
from collections.abc import Iterable
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Self

from notifier.clock import Clock, system_clock
from notifier.context import Context
from notifier.errors import InputError, NotifierError
from notifier.ingest import import_specs, ingest_given
from notifier.reading.read import is_daily_list, read_bytes, read_document
from notifier.reading.spreadsheet import read_specs
from notifier.settings import Settings
from notifier.specs import events as checked
from notifier.specs.document import Document, Row
from notifier.specs.open_events import Change, Event, EventData, Source
from notifier.specs.origin import Origin
from notifier.specs.record.model import Pending, Record, Term
from notifier.specs.releases import Program
from notifier.specs.timeline import Spec
from notifier.store.database import Database
from notifier.use_cases import catalogue, event_log, products

__all__ = [
    "Change",
    "Document",
    "Event",
    "EventData",
    "InputError",
    "NotifierError",
    "Pending",
    "Record",
    "Row",
    "Source",
    "Spec",
    "Store",
    "Term",
    "compare",
    "read",
]

File = str | PathLike[str]


def read(file: File) -> Document:
    """A PDF, a Word file or a text, as `notifier parse` reads it."""
    return read_document(read_bytes(Path(file)), str(file))


def compare(file: File, baseline: Iterable[File] = (), *, effective_date: date | None = None) -> list[Event]:
    """The events of a document, given the documents before it, oldest first. Nothing is kept."""
    with tempfile.TemporaryDirectory() as folder, Store(f"sqlite:///{folder}/scratch.db") as store:
        for earlier in baseline:
            store.ingest(earlier)
        return store.ingest(file, effective_date=effective_date)


class Store:
    """The database that the commands and the service use. Its subscribers hear of what is ingested here."""

    def __init__(self, database_url: str, *, clock: Clock = system_clock) -> None:
        self._context = Context(Settings(database_url=database_url), Database.open(database_url), clock)

    def ingest(self, file: File, *, effective_date: date | None = None) -> list[Event]:
        """The new events of a document, or of Eurex's product list."""
        origin = Origin(Path(file).name, effective_date=effective_date)
        data = read_bytes(Path(file))
        document = None if is_daily_list(data, origin.name) else read_document(data, str(file))
        events = ingest_given(self._context, data, origin, document).events
        return [_opened(event) for event in event_log.reaching_program(self._context, Program(), events)]

    def import_specs(self, file: File, *, effective_date: date | None = None, complete: bool = False) -> None:
        specs = read_specs(read_bytes(Path(file)), str(file))
        import_specs(self._context, Path(file).name, specs, effective_date, complete=complete)

    def product(self, product: str, *, as_of: date | None = None) -> Record | None:
        """The record that an ID, an ISIN, a vendor's code or a name stands for. None if there is none.

        What stands for several products, as a share's ISIN can, raises `InputError`: `products` gives them.
        """
        return products.only_record(self._context, product, as_of)

    def products(self, product: str | None = None, *, as_of: date | None = None) -> list[Record]:
        """All records, also of delisted and coming products, or all that `product` stands for."""
        if product is None:
            return products.records(self._context, as_of)
        return products.find(self._context, product, as_of)

    def specs(self, product: str | None = None, *, as_of: date | None = None) -> list[Spec]:
        return catalogue.specs(self._context, product, as_of)

    def events(self, *, after: str | None = None, types: Iterable[str] = ()) -> list[Event]:
        """Oldest first. `after` is the ID of the last event seen.

        With `types`, only those. A type that was added after version 0.2 comes only if it is named.
        """
        named = event_log.checked_types([types] if isinstance(types, str) else list(types), "types")
        events = event_log.read(self._context, for_program=True, types=named, after=after)
        return [_opened(event) for event in events]

    def close(self) -> None:
        self._context.database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _opened(event: checked.Event) -> Event:
    return Event.model_validate_json(event.to_text())
