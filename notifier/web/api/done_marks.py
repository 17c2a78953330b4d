"""Marking changes as handled."""

from fastapi import APIRouter, Request

from notifier.store import done_marks
from notifier.store import events as log
from notifier.store.done_marks import Mark
from notifier.web.api.paging import Answer
from notifier.web.app_state import TheState, state_of
from notifier.web.inputs import Body, Text

router = APIRouter(prefix="/events/{event_id}/handled", tags=["events"])


class Handling(Body):
    comment: Text | None = None


class Handled(Answer):
    handled: dict[str, Mark]
    """By event ID."""


def callers_mark(request: Request, comment: str | None) -> Mark:
    return Mark(request.state.caller.name, state_of(request).context.clock(), comment)


@router.get("")
def get_marks(state: TheState, event_id: str) -> Handled:
    """The mark of a change, if it has one. For an `amendment.published` event, those of all its changes."""
    with state.context.database.read() as session:
        return Handled(
            handled=done_marks.by_event_id(session, done_marks.covered_by(log.get(session, event_id)))
        )


@router.put("")
def mark_handled(state: TheState, request: Request, event_id: str, body: Handling | None = None) -> Handled:
    """Marks a change, or replaces its mark. An `amendment.published` event marks all that have none yet.

    The mark of a retraction says that the handled change has been taken back.
    """
    with state.context.database.write() as session:
        done_marks.mark_event(
            session, callers_mark(request, body.comment if body else None), log.get(session, event_id)
        )
    return get_marks(state, event_id)


@router.delete("", status_code=204)
def undo_mark(state: TheState, event_id: str) -> None:
    with state.context.database.write() as session:
        done_marks.undo(session, done_marks.covered_by(log.get(session, event_id)))
