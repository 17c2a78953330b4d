"""What was sent to whom, and sending it again."""

from typing import Annotated

from fastapi import APIRouter, Form, Query, Request, Response
from pydantic import Field

from notifier.delivery import subscriptions
from notifier.delivery.deliveries import DeliveryView
from notifier.store import search
from notifier.web.api import deliveries
from notifier.web.inputs import Day, PageQuery
from notifier.web.rendering import page, redirect
from notifier.web.site import Site, TheSite

router = APIRouter(prefix="/deliveries")


class OutboxQuery(deliveries.DeliveryQuery):
    model_config = PageQuery.model_config

    limit: int = Field(default=50, ge=1, le=200)
    queued: int = 0


@router.get("")
def outbox(site: TheSite, request: Request, query: Annotated[OutboxQuery, Query()]) -> Response:
    names = {
        one.id: one.name or one.target
        for one in subscriptions.list_all(site.context)
        if one.channel != "email"
    }
    found = deliveries.list_deliveries(site, query)
    retracted = _retracted(site, found.deliveries)
    return page(request, "deliveries.html", query=query, found=found, names=names, retracted=retracted)


@router.post("/replay")
def replay_since(
    site: TheSite,
    request: Request,
    since: Annotated[Day, Form()],
    subscription: Annotated[str | None, Form()] = None,
    only_failed: Annotated[bool, Form()] = False,
) -> Response:
    wanted = deliveries.Replay.model_construct(
        since=since, subscription=subscription, only_failed=only_failed
    )
    queued = deliveries.replay_events(site, wanted).queued
    return redirect(request, "/deliveries", subscription=subscription, done="replayed", queued=queued)


@router.get("/{delivery}")
def attempts(site: TheSite, request: Request, delivery: int) -> Response:
    one = deliveries.get_delivery(site, delivery)
    subscriber = subscriptions.get(site.context, one.subscription)
    tried = deliveries.list_attempts(site, delivery).attempts
    return page(
        request,
        "delivery.html",
        one=one,
        subscriber=subscriber,
        attempts=tried,
        retracted=_retracted(site, [one]),
    )


@router.post("/{delivery}/replay")
def replay(site: TheSite, request: Request, delivery: int) -> Response:
    deliveries.replay_delivery(site, delivery)
    return redirect(request, f"/deliveries/{delivery}", done="replayed")


def _retracted(site: Site, shown: list[DeliveryView]) -> dict[str | None, str]:
    with site.context.database.read() as session:
        return search.retractions(session, [one.event for one in shown])
