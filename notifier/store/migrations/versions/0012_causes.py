"""Gives the reviews of format 0004 their causes, so that they can close themselves.

That format kept none, so they are known by their words.
"""

import json
import re
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0012"
down_revision = "0011"

_WITHOUT_CAUSE = sa.text(
    "SELECT review.event, event.body, ingestion.kind FROM review "
    "JOIN event ON event.seq = review.event JOIN ingestion ON ingestion.id = event.ingestion "
    "WHERE review.cause IS NULL"
)
_SET_CAUSE = sa.text("UPDATE review SET cause = :cause WHERE event = :event")


def upgrade() -> None:
    connection = op.get_bind()
    for event, body, kind in connection.execute(_WITHOUT_CAUSE).all():
        data = json.loads(body)["data"]
        if cause := _of_count(data) or (_of_finding(data) if kind == "finding" else None):
            connection.execute(_SET_CAUSE, {"cause": cause, "event": event})


def _of_count(data: dict[str, Any]) -> str | None:
    if not data.get("checks"):
        return None
    check = data["checks"][0]
    return f"count of {check['table']} {check['action']} in {data['source']['circular']}"


def _of_finding(data: dict[str, Any]) -> str | None:
    reason, source = data.get("reason") or "", data["source"]
    if " is missing from Eurex's list" in reason:
        return f"circular missing: {source['circular']}"
    if " keeps failing to load: " in reason or " was not downloaded: " in reason:
        return f"not loaded: {source['url']}"
    if reason.endswith("but no change was found."):
        return f"no change in {source['circular'] or source.get('circular_url')}"
    if withdrawn := re.match(r"The amendment (.+) is no longer attached", reason):
        return f"no longer attached: {source.get('circular_url')} {withdrawn[1]}"
    return None
