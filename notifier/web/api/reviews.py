"""The review queue."""

from datetime import datetime
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response
from fastapi.responses import JSONResponse
from pydantic import Field, StrictBool

from notifier.specs.events import Event
from notifier.use_cases import reviews
from notifier.use_cases.event_log import reaching_program
from notifier.web.api.paging import Answer, Paging, naming_the_cursor, split
from notifier.web.api.programs import TheProgram
from notifier.web.app_state import TheState
from notifier.web.inputs import Body, Text

router = APIRouter(prefix="/reviews", tags=["reviews"])
Status = Literal["open", "resolved", "dismissed", "retracted"]


class ReviewQuery(Paging):
    status: Literal[Status, "all"] = "open"


class Review(Event):
    """A `review.needed` event with its state."""

    status: Status
    closed_at: datetime | None
    comment: str | None


class ReviewPage(Answer):
    reviews: list[Review]
    next: str | None


class Dismissal(Body):
    comment: Text | None = None


class Resolution(Dismissal):
    values: dict[Text, Text] = Field(default={})
    """The true value of each field in doubt. A field with one candidate may be left out."""
    remove: StrictBool = False
    """The products in question are removed."""
    accept: StrictBool = False
    """Take the review's `proposal`."""


class Settled(Answer):
    events: list[Event]
    """Empty if the stored spec was right."""


@router.get("", response_model=ReviewPage)
def list_reviews(state: TheState, program: TheProgram, query: Annotated[ReviewQuery, Query()]) -> Response:
    """Oldest first."""
    status = None if query.status == "all" else query.status
    with naming_the_cursor():
        found = reviews.list_reviews(
            state.context, status, after=query.after, limit=query.limit + 1, program=program
        )
    page, cursor = split(found, query.limit, lambda item: item.event.id)
    return JSONResponse({"reviews": [item.to_json() for item in page], "next": cursor})


@router.get("/{review_id}", response_model=Review)
def get_review(state: TheState, review_id: str) -> Response:
    return JSONResponse(reviews.get_review(state.context, review_id).to_json())


@router.post("/{review_id}/resolve", response_model=Settled)
def resolve_review(state: TheState, program: TheProgram, review_id: str, answer: Resolution) -> Response:
    """Stores the values as of the review's date or takes its proposal, and announces what follows."""
    events = reviews.resolve(
        state.context,
        review_id,
        answer.values,
        remove=answer.remove,
        accept=answer.accept,
        comment=answer.comment,
    )
    state.wake()
    events = reaching_program(state.context, program, events)
    return JSONResponse({"events": [event.to_json() for event in events]})


@router.post("/{review_id}/dismiss", response_model=Review)
def dismiss_review(state: TheState, review_id: str, answer: Dismissal | None = None) -> Response:
    """Closes the review and leaves the stored spec as it is."""
    reviews.dismiss(state.context, review_id, answer.comment if answer else None)
    return get_review(state, review_id)
