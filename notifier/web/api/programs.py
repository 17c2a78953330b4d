"""The program behind a request's token, which decides the events that an answer holds."""

from collections.abc import Sequence
from typing import Annotated

from fastapi import Depends, Request

from notifier.specs.events import Event
from notifier.specs.releases import Program
from notifier.store import access
from notifier.store.programs import reaching
from notifier.web.app_state import AppState, TheState


def _program(state: TheState, request: Request) -> Program:
    with state.context.database.read() as session:
        return Program(access.release_of(session, request.state.caller.token))


TheProgram = Annotated[Program, Depends(_program)]


def events_for(state: AppState, program: Program, events: Sequence[Event]) -> list[Event]:
    with state.context.database.read() as session:
        return reaching(session, program, events)
