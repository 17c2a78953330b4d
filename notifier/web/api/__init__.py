"""The HTTP API, under /api/v1."""

from fastapi import APIRouter, Depends
from fastapi.security import HTTPBearer

from notifier.web.api import (
    check,
    deliveries,
    documents,
    done_marks,
    events,
    feeds,
    products,
    reviews,
    schemas,
    specs,
    status,
    subscriptions,
)
from notifier.web.problems import Problem

router = APIRouter(
    prefix="/api/v1",
    # This only describes the token in OpenAPI. The gate has checked it.
    dependencies=[Depends(HTTPBearer(auto_error=False))],
    responses={"4XX": {"model": Problem, "description": "Refused. `detail` names the cause."}},
)
for _module in (
    events,
    done_marks,
    products,
    specs,
    documents,
    reviews,
    subscriptions,
    check,
    deliveries,
    feeds,
    status,
    schemas,
):
    router.include_router(_module.router)
