"""What the calendar and the Atom feed share."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from sqlalchemy import ColumnElement, and_, false, or_
from sqlmodel import Session, col

from notifier.context import Context
from notifier.delivery.filters import Filter
from notifier.specs.events import SEVERITIES
from notifier.specs.product_list.table import NAMED_ONLY_FIELDS, PRODUCT_LIST
from notifier.specs.values import family_members
from notifier.specs.vocabulary.ids import is_isin
from notifier.specs.wording import outdated_label
from notifier.store import doubts, search
from notifier.store import events as log
from notifier.store.models.specs import EventRecord
from notifier.store.models.web import Token
from notifier.store.search import Conditions, Search, Shown
from notifier.web.feeds.versions import Part
from notifier.web.listing import EventRow, rows

MOST_LINES = 200
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ufffe\uffff]")
_PASS_ON_OTHER_GROUNDS = ("review.needed", "event.retracted", "amendment.published")


@dataclass(frozen=True)
class FeedRequest:
    context: Context
    link: Token
    wanted: Filter
    """The link's own filter."""
    narrowed: Search
    """From the address. It can only take away."""
    root_url: str
    own_url: str

    @property
    def title(self) -> str:
        return plain(f"Eurex specs: {self.link.name}")

    def in_scope(self) -> ColumnElement[bool]:
        """Spares loading events that the link's filter is sure to refuse, whatever their type."""
        wanted, database = self.wanted, self.context.database
        narrowing = Search(
            tables=list(wanted.tables), fields=list(wanted.fields), min_severity=wanted.min_severity
        )
        needed = search.conditions(database, narrowing)
        if watched := [*wanted.groups, *(i for one in wanted.products for i in (one, *family_members(one)))]:
            named = [log.about(watched), and_(*search.conditions(database, Search(groups=watched)))]
            if any(map(is_isin, watched)):
                named.append(log.IS_TRUNCATED)
            needed.append(or_(*named))
        unnamed = [log.changes_first(field) for field in NAMED_ONLY_FIELDS if field not in wanted.fields]
        needed.append(or_(col(EventRecord.table).is_distinct_from(PRODUCT_LIST.key), ~or_(false(), *unnamed)))
        return or_(col(EventRecord.type).in_(_PASS_ON_OTHER_GROUNDS), and_(*needed))


def doubts_by_part(session: Session, feed: FeedRequest, where: Conditions) -> dict[Part, list[str]]:
    """The sentences of doubt about the changes that the link wants, whether or not those are listed."""
    doubted = search.matching(session, [doubts.in_doubt(session), log.STANDING, *where])
    by_part: dict[Part, list[int]] = {}
    for match in doubted:
        by_part.setdefault((match.ingestion, match.day), []).append(match.seq)
    loaded = search.shown_at(session, (seq for seqs in by_part.values() for seq in seqs[:MOST_LINES]))
    sentences: dict[Part, list[str]] = {}
    for one in loaded.values():
        if one.doubt and feed.wanted.matches(one.event):
            sentences.setdefault((one.ingestion, one.event.data.effective_date), []).append(one.doubt)
    return sentences


def plain(text: str) -> str:
    """Neither XML nor iCalendar can hold control characters."""
    return _CONTROL.sub(" ", text)


def lines(
    events: Sequence[Shown], total: int, doubted: Iterable[str] = (), *, recalled: bool = False
) -> list[str]:
    """The most severe first, of `total` lines. Those sentences of doubt follow that no line has said."""
    ordered = sorted(events, key=lambda one: -SEVERITIES.index(one.event.data.severity))
    listed = rows(ordered)[:MOST_LINES]
    left_out = total - sum(len(row.line.events) for row in listed)
    more = [f"… and {left_out} more."] if listed and left_out > 0 else []
    said = {row.line.doubt for row in listed}
    unsaid = [plain(f"In doubt: {doubt}") for doubt in dict.fromkeys(doubted) if doubt not in said]
    return [*(_line(row, recalled) for row in listed), *more, *unsaid]


def _line(row: EventRow, recalled: bool) -> str:
    shown, line = row.shown, replace(row.line, is_recalled=recalled)
    state = shown.review_status
    if shown.retraction:
        redating = shown.retraction.redating
        state = redating.text if redating else outdated_label(shown.event.type)
    label = f"[{state.upper()}] " if state not in (None, "open") else ""
    return plain(label + " ".join((line.text, *(f"({note})" for note in line.notes))))
