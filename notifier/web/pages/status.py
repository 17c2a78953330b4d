"""Whether silence can be trusted."""

from fastapi import APIRouter, Request, Response

from notifier.status import status
from notifier.web.rendering import page
from notifier.web.site import TheSite

router = APIRouter()


@router.get("/status")
def status_page(site: TheSite, request: Request) -> Response:
    return page(request, "status.html", now=status(site.context), settings=site.context.settings)
