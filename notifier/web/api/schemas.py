"""What the API and its events look like, for programs."""

from typing import Any

from fastapi import APIRouter, Request

from notifier.specs.events import Event

router = APIRouter(tags=["schemas"])


@router.get("/schemas/event.json")
def get_event_schema() -> dict[str, Any]:
    """The JSON Schema of an event, here, on the command line and as a webhook's body."""
    schema = Event.model_json_schema(mode="serialization")
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}


@router.get("/openapi.json")
def get_openapi(request: Request) -> dict[str, Any]:
    description: dict[str, Any] = request.app.openapi()
    return description
