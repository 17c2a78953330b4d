"""All that one ingestion changes and has to say, gathered before any of it becomes an event."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from sqlmodel import Session

from notifier.context import Context
from notifier.ingest.publisher import Publisher
from notifier.specs.document import Document, Place
from notifier.specs.drafts import Asked, Draft
from notifier.specs.events import Event, Source
from notifier.specs.ledger import Timeline, linked
from notifier.specs.ledger.statements import Statement
from notifier.store.ledger import statements as stored_statements
from notifier.store.models.specs import Ingestion

LATER_DOCUMENT = "A later document shows otherwise."


@dataclass(frozen=True)
class Repeat:
    """A change that one document gives for a later day than another did, which may be a postponement."""

    question: Asked
    subject: str
    product_ids: Sequence[str]
    place: Place | None
    source: Source
    """The document with the later day."""


@dataclass(frozen=True)
class OutdatedVerdict:
    """An earlier document that the gate now judges otherwise, and that is therefore ingested again."""

    reading: Ingestion
    document: Document
    """As it was read."""
    newly_doubted: dict[str, set[str]]
    """By table. What follows for these keys is announced only with the new verdict."""
    is_found_live: bool
    """Subscribers hear of the ingestion that has shown it."""


@dataclass
class Work:
    """`ingest.ingestion.ingestion` gives one, and announces it at the end."""

    publisher: Publisher
    reason: str = LATER_DOCUMENT
    """Why events are retracted."""
    touched: dict[str, set[str]] = field(default_factory=dict)
    """By table, the keys whose statements have changed since the last fold."""
    timelines: dict[str, Timeline] = field(default_factory=dict)
    """By table, what the fold has given for them."""
    specs_changed: bool = False
    drafts: list[Draft] = field(default_factory=list)
    for_the_log: set[Draft] = field(default_factory=set)
    """Those of the drafts that subscribers have had in another form, and do not hear of."""
    retracted: dict[str, Event] = field(default_factory=dict)
    repeats: list[Repeat] = field(default_factory=list)
    outdated: list[OutdatedVerdict] = field(default_factory=list)
    """Those that are still to be ingested again in this transaction."""
    screened_again: set[int] = field(default_factory=set)
    """The lineages that have had a new verdict in this transaction. None gets two, so that it ends."""
    summarise: Callable[[list[Event]], Draft | None] | None = None
    """Gives the last draft, from the events before it."""
    events: list[Event] = field(default_factory=list)
    """At the end, those that anyone gets to see."""

    @property
    def context(self) -> Context:
        return self.publisher.context

    @property
    def session(self) -> Session:
        return self.publisher.session

    @property
    def ingestion(self) -> Ingestion:
        return self.publisher.ingestion

    @property
    def ingestion_id(self) -> int:
        return self.publisher.ingestion_id

    def enter(self, lineage: int, statements: Sequence[Statement]) -> None:
        """Adds statements to the ledger. They stand and fall with the document of that lineage."""
        stored_statements.add(self.session, lineage, statements)
        self.touch_keys_of(statements)

    def touch(self, table: str, keys: Iterable[str]) -> None:
        """Has these keys folded anew."""
        self.touched.setdefault(table, set()).update(keys)

    def touch_keys_of(self, statements: Iterable[Statement]) -> None:
        for statement in statements:
            self.touch(statement.row.table, linked(statement))

    def tell(self, drafts: Iterable[Draft]) -> None:
        self.drafts += drafts

    def retract(self, events: Iterable[Event]) -> None:
        self.retracted |= {event.id: event for event in events}
