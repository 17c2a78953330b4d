"""The event log, as the commands, the API and `notifier.api` give it."""

from collections.abc import Iterator, Sequence

from sqlmodel import col

from notifier.context import Context
from notifier.errors import InputError
from notifier.specs.events import EVENT_TYPES, Event
from notifier.specs.releases import Program
from notifier.store import events as log
from notifier.store.models.specs import EventRecord
from notifier.store.programs import reaches, reaching


def read(
    context: Context,
    *,
    for_program: bool,
    types: Sequence[str] = (),
    product: str | None = None,
    after: str | None = None,
    limit: int | None = None,
) -> Iterator[Event]:
    """The events of the log, oldest first. `after` is the ID of the last one seen."""
    conditions = [log.SHOWN]
    if for_program:
        conditions.append(reaches(Program(types=types)))
    if types:
        conditions.append(col(EventRecord.type).in_(types))
    if product:
        conditions.append(log.about([product.upper()]))
    with context.database.read() as session:
        if after:
            conditions.append(col(EventRecord.seq) > log.get(session, after).seq)
        yield from (logged.event for logged in log.matching(session, *conditions, limit=limit))


def reaching_program(context: Context, program: Program, events: Sequence[Event]) -> list[Event]:
    """Those of some logged events that the program gets."""
    with context.database.read() as session:
        return reaching(session, program, events)


def checked_types(given: Sequence[str], option: str) -> list[str]:
    """The types in words that may each hold several, with commas. An error names the `option`."""
    types = [type_ for words in given for type_ in words.replace(",", " ").split()]
    for type_ in types:
        if type_ not in EVENT_TYPES:
            raise InputError(f"{option}: {type_} is not one of {', '.join(EVENT_TYPES)}.")
    return types
