"""The state of the service."""

from fastapi import APIRouter

from notifier.status import Status, status
from notifier.web.site import TheSite

router = APIRouter(tags=["status"])


@router.get("/status")
def get_status(site: TheSite) -> Status:
    """The last poll, the backlog, open reviews and the operator's alerts."""
    return status(site.context)
