"""The event log."""

from dataclasses import replace
from typing import Annotated

from fastapi import APIRouter, Query, Response
from fastapi.responses import JSONResponse
from pydantic_core import to_jsonable_python

from notifier.specs.events import Event
from notifier.specs.record.model import State
from notifier.specs.wording import outdated_label
from notifier.store import events as log
from notifier.store import search
from notifier.store.done_marks import Mark
from notifier.store.programs import reaches
from notifier.web.api.paging import Answer, Paging, naming_the_cursor, split
from notifier.web.api.programs import TheProgram
from notifier.web.app_state import TheState
from notifier.web.inputs import EventFilter

router = APIRouter(prefix="/events", tags=["events"])


class EventQuery(EventFilter, Paging):
    pass


class EventDoubt(Answer):
    state: State
    doubt: str
    """In words."""
    review: str | None
    """The open review that raises it."""


class EventPage(Answer):
    events: list[Event]
    next: str | None
    """`after` for the next page. Null at the end of the log."""
    retracted: dict[str, str]
    """The events of this page that no longer hold, each with the ID of its retraction."""
    superseded: dict[str, str]
    """Its corporate actions that have been updated, each with the ID of the update."""
    handled: dict[str, Mark]
    """Those that have a done mark."""
    take_back: list[str]
    """Those that retract or call off a handled change, and have no done mark yet."""
    doubts: dict[str, EventDoubt]
    """The changes that cannot be relied on at present."""


@router.get("", response_model=EventPage)
def list_events(state: TheState, program: TheProgram, query: Annotated[EventQuery, Query()]) -> Response:
    """Oldest first. A reader that keeps the last ID and passes it as `after` misses nothing.

    What was added after the token's release comes only if `type` or `table` names it.
    """
    asking = replace(program, types=query.type, tables=query.table)
    where = [*search.conditions(state.context.database, query.search()), reaches(asking)]
    with state.context.database.read() as session, naming_the_cursor():
        found = search.oldest_first(session, where, query.limit + 1, query.after)
    page, cursor = split(found, query.limit, lambda one: one.event.id)
    outdated: dict[str, dict[str, str]] = {"retracted": {}, "superseded": {}}
    for one in page:
        if one.retracted_by:
            outdated[outdated_label(one.event.type)][one.event.id] = one.retracted_by
    handled = to_jsonable_python({one.event.id: one.mark for one in page if one.mark})
    events = [one.event.to_json() for one in page]
    take_back = [one.event.id for one in page if one.awaits_taking_back]
    doubts = {one.event.id: one.certainty._asdict() for one in page if one.certainty and one.doubt}
    since = {"handled": handled, "take_back": take_back, "doubts": doubts}
    return JSONResponse({"events": events, "next": cursor, **outdated, **since})


@router.get("/{event_id}", response_model=Event)
def get_event(state: TheState, event_id: str) -> Response:
    """Any event, whatever the token's release.

    The header `Retracted-By` names its retraction, and `Superseded-By` a corporate action's update.
    """
    with state.context.database.read() as session:
        [one] = search.shown(session, [log.get(session, event_id)])
    header = f"{outdated_label(one.event.type).title()}-By"
    return JSONResponse(one.event.to_json(), headers={header: one.retracted_by} if one.retracted_by else None)


@router.get(
    "/{event_id}/evidence.png", response_class=Response, responses={200: {"content": {"image/png": {}}}}
)
def get_evidence(state: TheState, event_id: str) -> Response:
    """The event's row or paragraph, cropped from the archived PDF."""
    with state.context.database.read() as session:
        source = log.get(session, event_id).event.data.source
    headers = {"Cache-Control": "private, max-age=86400"}
    return Response(state.pictures.of(source), media_type="image/png", headers=headers)
