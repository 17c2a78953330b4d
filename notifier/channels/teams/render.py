"""A bulletin as an Adaptive Card within Teams' limits.

All text goes in text runs. Unlike text blocks they know no Markdown, so outside text stays text.
"""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from notifier.channels.content import (
    Bulletin,
    ServiceMessage,
    count_by_type,
    count_events,
    fitted,
    heading,
    safe_link,
)
from notifier.specs.lines import Line

Element = dict[str, Any]

_VERSION = "1.4"
"""Workflows refuse a later one."""
_BODY_BYTES = 18_000
"""Teams takes 28 KB, counted after the workflow has added a fifth. The links and the last line need room too.
A workflow answers 202 before it posts, so a card that is too large would be lost unnoticed."""
_TITLE, _REMARK, _LINE = 200, 500, 2_000
_REMARKS = 10
_COLOURS = {"high": "Attention", "medium": "Warning", "low": "Default"}
_DATE_FUNCTION = re.compile(r"\{(?=\{)")


class Card(NamedTuple):
    body: bytes
    lines_shown: int


def bulletin(content: Bulletin, rest_is: str) -> Card:
    """As many lines as fit. `rest_is` says where the others are, in words or as a URL."""
    body, shown, title = list(_opening(content)), 0, None
    for line in content.lines:
        more = [*([_heading(line)] if heading(line) != title else []), *_line(line)]
        if shown and _size([*body, *more]) > _BODY_BYTES:
            break
        body, shown, title = [*body, *more], shown + 1, heading(line)
    if rest := content.lines[shown:]:
        place = _run("on the service's pages", **_link(rest_is)) if safe_link(rest_is) else _run(rest_is)
        said = _run(f"… and {count_events(rest)} more ({count_by_type(rest)})", then=" ")
        body.append(_paragraph(said, place, spacing="Medium"))
    links = [(label, address) for label, url in content.links if (address := safe_link(url))]
    actions = [{"type": "Action.OpenUrl", "title": label, "url": url} for label, url in links]
    return Card(_message(body, actions), shown)


def notice(message: ServiceMessage) -> bytes:
    return _message([_title(message.title), _paragraph(_run(message.text, 4 * _LINE))], [])


def _opening(content: Bulletin) -> Iterator[Element]:
    yield _title(content.title)
    if content.subtitle:
        yield _paragraph(_run(content.subtitle, _REMARK), spacing="None")
    yield _paragraph(_run(content.when, then=" · ", weight="Bolder"), _run(content.counts))
    for remark in content.first_remarks(_REMARKS):
        yield _aside(remark, _REMARK)


def _title(text: str) -> Element:
    return _paragraph(_run(text, _TITLE, weight="Bolder") | {"size": "Large"})


def _heading(line: Line) -> Element:
    colour = "Good" if line.handled else _COLOURS[line.event.data.severity]
    return _paragraph(_run(heading(line), weight="Bolder", color=colour), spacing="Medium") | {
        "separator": True
    }


def _line(line: Line) -> Iterator[Element]:
    evidence = {} if line.is_folded else _link(line.event.data.evidence_url)
    yield _paragraph(_run(line.subject, _REMARK, weight="Bolder", **evidence), _run(f": {line.detail}"))
    if line.notes:
        yield _aside(" ".join(line.notes), _LINE)


def _aside(text: str, room: int) -> Element:
    return _paragraph(_run(text, room, isSubtle=True) | {"size": "Small"}, spacing="None")


def _paragraph(*runs: Element, spacing: str = "Small") -> Element:
    return {"type": "RichTextBlock", "spacing": spacing, "inlines": list(runs)}


def _run(text: str, room: int = _LINE, then: str = "", **style: Any) -> Element:
    return {"type": "TextRun", "text": fitted(text, room, _escape) + then, **style}


def _escape(text: str) -> str:
    """Even in a text run, {{DATE(…)}} would be filled in."""
    return _DATE_FUNCTION.sub("{ ", text)


def _link(url: str | None) -> Element:
    return {"selectAction": {"type": "Action.OpenUrl", "url": address}} if (address := safe_link(url)) else {}


def _message(body: list[Element], actions: list[Element]) -> bytes:
    card = {
        "$schema": "http://adaptivecards.io/schemas/adaptive-card.json",
        "type": "AdaptiveCard",
        "version": _VERSION,
        "msteams": {"width": "Full"},
        "body": body,
        "actions": actions,
    }
    attachment = {
        "contentType": "application/vnd.microsoft.card.adaptive",
        "contentUrl": None,
        "content": card,
    }
    return _json({"type": "message", "attachments": [attachment]}).encode()


def _size(value: object) -> int:
    return len(_json(value))


def _json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))
