"""The program behind a request's token, which decides the events that an answer holds."""

from typing import Annotated

from fastapi import Depends, Request

from notifier.specs.releases import Program
from notifier.store import access
from notifier.web.app_state import TheState


def _program(state: TheState, request: Request) -> Program:
    with state.context.database.read() as session:
        return Program(access.release_of(session, request.state.caller.token))


TheProgram = Annotated[Program, Depends(_program)]
