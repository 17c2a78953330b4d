"""One-click unsubscribe (RFC 8058): GET only asks, and POST needs no cookie and does not redirect."""

from fastapi import APIRouter, Request, Response

from notifier.delivery import subscriptions
from notifier.web.rendering import bare_page
from notifier.web.site import TheSite

router = APIRouter()


@router.get("/unsubscribe/{token}")
def ask(site: TheSite, request: Request, token: str) -> Response:
    return bare_page(
        request, "unsubscribe.html", reader=subscriptions.by_unsubscribe_token(site.context, token)
    )


@router.post("/unsubscribe/{token}")
def unsubscribe(site: TheSite, request: Request, token: str) -> Response:
    return bare_page(request, "unsubscribe.html", reader=subscriptions.unsubscribe(site.context, token))
