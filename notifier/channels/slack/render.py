"""A bulletin as Slack messages within Slack's limits.

Slack has no escape for `*`, `_` and `~`, so outside text that could be taken for markup goes in plain_text.
"""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from notifier.channels.content import (
    Bulletin,
    ServiceMessage,
    count_by_type,
    count_events,
    fitted,
    heading,
    safe_link,
    web_link,
)
from notifier.specs.lines import Line

Block = dict[str, Any]

# Sizes are of the JSON as sent, which is never less than Slack counts. Each leaves room for the last line.
_MESSAGE = 11_000
_TEXT = 3_200
_SECTION = 2_900
_LINE = 2_000
_REMARK = 400
_HEADER = 150
_URL = 500
_BLOCKS = 48
_CONTEXT_ELEMENTS = 10
_MARKUP = re.compile(r"[*_~`<>@]|:[a-z+][\w+-]*:")


@dataclass(frozen=True)
class Page:
    payload: dict[str, Any]
    shown: int
    """How many of the bulletin's changes this page and those before it hold."""


def page(bulletin: Bulletin, start: int, rest_is: str) -> Page:
    """As many changes from `start` on as fit. `rest_is` says where the others are, in words or as a URL."""
    blocks = [] if start else list(_opening(bulletin))
    shown = start
    for line in bulletin.lines[start:]:
        first = shown == start or heading(line) != heading(bulletin.lines[shown - 1])
        longer = _with_line([*blocks, _section(f"*{heading(line)}*")] if first else blocks, line)
        if shown > start and (len(longer) > _BLOCKS or _size(longer) > _MESSAGE):
            break
        blocks, shown = longer, shown + 1
    if more := _more(bulletin, shown, rest_is):
        blocks.append(_section(more))
    return Page({"text": _preview(bulletin, start), "blocks": blocks}, shown)


def plain_page(bulletin: Bulletin, start: int, rest_is: str) -> Page:
    """The same without blocks, for when Slack refuses them."""
    lines = [] if start else list(_plain_opening(bulletin))
    shown = start
    for line in bulletin.lines[start:]:
        first = shown == start or heading(line) != heading(bulletin.lines[shown - 1])
        longer = [*lines, *([f"\n{heading(line)}"] if first else []), _bullet(line, _TEXT // 3)]
        if shown > start and _size(longer) > _TEXT:
            break
        lines, shown = longer, shown + 1
    text = "\n".join(filter(None, (*lines, _more(bulletin, shown, rest_is))))
    return Page({"text": text.strip(), "mrkdwn": False}, shown)


def notice(message: ServiceMessage) -> dict[str, Any]:
    return {"text": _fit(f"{message.title}: {message.text}", _TEXT), "mrkdwn": False}


def _opening(bulletin: Bulletin) -> Iterator[Block]:
    yield {"type": "header", "text": _plain(_fit(bulletin.title, _HEADER))}
    if bulletin.subtitle:
        yield _section(_fit(bulletin.subtitle, _REMARK), plain=True)
    links = " · ".join(filter(None, (_link(url, label) for label, url in bulletin.links)))
    yield _section(f"*{bulletin.when}* · {bulletin.counts}\n{links}".strip())
    if remarks := _remarks(bulletin, _CONTEXT_ELEMENTS):
        yield {"type": "context", "elements": [_plain(remark) for remark in remarks]}


def _plain_opening(bulletin: Bulletin) -> Iterator[str]:
    yield _headline(bulletin)
    yield from filter(None, (_address(url) for _, url in bulletin.links[:1]))
    yield from _remarks(bulletin, 3)


def _remarks(bulletin: Bulletin, most: int) -> list[str]:
    return [_fit(remark, _REMARK) for remark in bulletin.first_remarks(most)]


def _with_line(blocks: list[Block], line: Line) -> list[Block]:
    evidence = "" if line.is_folded else _link(line.event.data.evidence_url, "evidence")
    if _MARKUP.search(" ".join((line.text, *line.notes))):
        link = [{"type": "context", "elements": [_mrkdwn(evidence)]}] if evidence else []
        return [*blocks, _section(_bullet(line, _LINE), plain=True), *link]
    text = _bullet(line, _LINE, f" ({evidence})" if evidence else "")
    last = blocks[-1].get("text", {})
    if last.get("type") == "mrkdwn" and len(joined := f"{last['text']}\n{text}") <= _SECTION:
        return [*blocks[:-1], _section(joined)]
    return [*blocks, _section(text)]


def _bullet(line: Line, size: int, link: str = "") -> str:
    beneath = _fit(" ".join(line.notes), size // 2) if line.notes else ""
    return f"• {_fit(line.text, size - _size(beneath))}{link}" + (f"\n    {beneath}" if beneath else "")


def _more(bulletin: Bulletin, shown: int, rest_is: str) -> str:
    rest = bulletin.lines[shown:]
    place = f"at <{_address(rest_is)}>" if web_link(rest_is) else rest_is
    return f"… and {count_events(rest)} more ({count_by_type(rest)}) {place}." if rest else ""


def _headline(bulletin: Bulletin) -> str:
    return (
        f"{_fit(bulletin.title, _HEADER)}, {bulletin.when[0].lower()}{bulletin.when[1:]}: {bulletin.counts}"
    )


def _preview(bulletin: Bulletin, start: int) -> str:
    """What a push notification shows."""
    if start:
        return f"{_fit(bulletin.title, _HEADER)}, continued"
    first = [_fit(line.text, 200) for line in bulletin.lines[:1]]
    return "\n".join((_headline(bulletin), *first))


def _fit(text: str, size: int) -> str:
    return fitted(text, size, _escape)


def _escape(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _address(url: str | None) -> str:
    return address if len(address := _escape(safe_link(url))) <= _URL else ""


def _link(url: str | None, label: str) -> str:
    return f"<{address}|{label}>" if (address := _address(url)) else ""


def _size(value: object) -> int:
    return len(json.dumps(value))


def _section(text: str, *, plain: bool = False) -> Block:
    return {"type": "section", "text": _plain(text) if plain else _mrkdwn(text)}


def _plain(text: str) -> Block:
    return {"type": "plain_text", "text": text, "emoji": False}


def _mrkdwn(text: str) -> Block:
    # Without `verbatim`, Slack makes links and mentions of names such as "Booking.com" and "#general".
    return {"type": "mrkdwn", "text": text, "verbatim": True}
