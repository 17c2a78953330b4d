"""The daily digest as HTML and plain text."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from email import policy
from email.message import EmailMessage
from functools import cache
from itertools import groupby
from typing import NamedTuple

import jinja2

from notifier.channels.content import (
    Bulletin,
    ServiceMessage,
    count_by_type,
    count_events,
    heading,
    one_line,
    web_link,
)
from notifier.channels.digest import Digest
from notifier.specs import wording
from notifier.specs.events import Event
from notifier.specs.lines import Line, when, with_certainties
from notifier.specs.record.doubts import UNDATED

_HTML_BYTES = 80_000
"""Gmail clips near 102 KB, and the transfer encoding adds its share."""
_ROWS = 400
_UPCOMING_SHARE = 10
_REVIEW_SHARE = 20


class _Policy(policy.EmailPolicy):
    def fold_binary(self, name: str, value: str) -> bytes:
        """Python would fold a long List-Unsubscribe into encoded words, which no mail program follows."""
        longest = 998 if name == "List-Unsubscribe" else self.max_line_length
        return policy.SMTP.clone(max_line_length=longest).fold_binary(name, value)


_POLICY = _Policy(linesep="\r\n", cte_type="7bit")


@dataclass(frozen=True)
class _Row:
    line: Line
    outdated: str | None = None


class _Group(NamedTuple):
    title: str
    doubt: str | None
    rows: list[_Row]


@dataclass(frozen=True)
class _Listing:
    groups: list[_Group]
    left_out: Sequence[Line]


def compose(digest: Digest) -> EmailMessage:
    mail = EmailMessage(_POLICY)
    mail["Subject"] = f"Eurex contract specifications: {digest.headline}"
    if digest.unsubscribe_url:
        mail["List-Unsubscribe"] = f"<{digest.unsubscribe_url}>"
        mail["List-Unsubscribe-Post"] = "List-Unsubscribe=One-Click"
    text = render_text(digest)
    html, complete = _fitted_html(digest)
    mail.set_content(text, cte="quoted-printable")
    mail.add_alternative(html, subtype="html", cte="quoted-printable")
    if not complete:
        mail.add_attachment(text, filename=f"eurex-changes-{digest.day}.txt")
    return mail


def notice(message: ServiceMessage) -> EmailMessage:
    mail = EmailMessage(_POLICY)
    mail["Subject"] = one_line(message.title).replace("=?", "= ?")
    mail.set_content(message.text)
    return mail


def render_html(digest: Digest) -> str:
    return _fitted_html(digest)[0]


def render_text(digest: Digest) -> str:
    """Nothing is left out here."""
    return _render("digest.txt", digest, None)[0]


def _fitted_html(digest: Digest) -> tuple[str, bool]:
    rows = _ROWS
    while len((made := _render("digest.html", digest, rows))[0].encode()) > _HTML_BYTES and rows:
        rows = rows * 3 // 4
    return made


def _render(name: str, digest: Digest, rows: int | None) -> tuple[str, bool]:
    """With at most `rows` new changes. Also tells whether all is in it."""
    upcoming = _upcoming(digest, rows and rows // _UPCOMING_SHARE)
    reviews = _reviews(digest.reviews, rows and rows // _REVIEW_SHARE)
    bulletins = digest.new[: rows and rows // 4]
    shares = _shares([len(bulletin.lines) for bulletin in bulletins], rows)
    new = [(b, _changes(b, digest, share)) for b, share in zip(bulletins, shares, strict=True)]
    unlisted = len(digest.new) - len(bulletins)
    template = _environment().get_template(name)
    text = template.render(digest=digest, upcoming=upcoming, new=new, reviews=reviews, unlisted=unlisted)
    listings = (upcoming, reviews, *(listing for _, listing in new))
    return text, not unlisted and not any(listing.left_out for listing in listings)


def _shares(sizes: list[int], rows: int | None) -> list[int]:
    """The largest amendments give way first."""
    most = max(sizes, default=0)
    while rows is not None and sum(min(size, most) for size in sizes) > rows:
        most = min(most - 1, rows)
    return [min(size, most) for size in sizes]


def _upcoming(digest: Digest, most: int | None) -> _Listing:
    """What is not yet handled leads. The titles have the day."""
    ranked = [replace(line, when=None) for line in digest.upcoming_lines]
    shown = sorted(
        ranked[:most], key=lambda line: (line.handled, line.event.data.effective_date, line.doubt or "")
    )

    def title(line: Line) -> str:
        day = line.event.data.effective_date
        return f"{_lead(line, digest.day)}{day:%A} {wording.long_date(day)} · {heading(line)}"

    return _listing(((title(line), _Row(line)) for line in shown), ranked[len(shown) :])


def _lead(line: Line, today: date) -> str:
    """The words before an upcoming change's day. What is in doubt is never said to be in effect."""
    day = line.event.data.effective_date
    if line.state == "overdue":
        return "Overdue since "
    if line.doubt:
        return "In doubt, announced for "
    if day < today:
        return "In effect since "
    return "Today, " if day == today else ""


def _changes(bulletin: Bulletin, digest: Digest, most: int) -> _Listing:
    def fate(line: Line) -> str | None:
        fates = {digest.outdated.get(event.id) for event in line.events}
        return fates.pop() if len(fates) == 1 else None

    # That its date is unknown, a new change says itself.
    certainties = {event_id: known for event_id, known in digest.certainties.items() if known != UNDATED}
    shown = with_certainties(bulletin.lines[:most], certainties)
    return _listing(((heading(line), _Row(line, fate(line))) for line in shown), bulletin.lines[most:])


def _reviews(events: Sequence[Event], most: int | None) -> _Listing:
    def title(event: Event) -> str:
        data = event.data
        return f"{wording.source_label(data.source)}, {when(event)} · {wording.topic(event)}"

    shown = events[:most]
    rows = ((title(event), _Row(Line([event]))) for event in shown)
    return _listing(rows, [Line([event]) for event in events[len(shown) :]])


def _listing(rows: Iterable[tuple[str, _Row]], left_out: Sequence[Line]) -> _Listing:
    """Rows that follow each other with the same title and the same doubt have both once, above them."""
    groups = [
        _Group(title, doubt, [replace(row, line=replace(row.line, doubt=None)) for _, row in group])
        for (title, doubt), group in groupby(rows, lambda pair: (pair[0], pair[1].line.doubt))
    ]
    return _Listing(groups, left_out)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("notifier.channels.email"),
        autoescape=jinja2.select_autoescape(["html"]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        count_events=count_events,
        long_date=wording.long_date,
        count_by_type=count_by_type,
        one_line=one_line,
        web_link=web_link,
    )
    return environment
