"""Announces the list by difference: after each list, and after each decision or retraction.

The record says which moves are news. Of those, only the ones are told that have just become so. The others
are history: they come from before an upgrade, or from a list that was given for a past day.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from sqlmodel import Session, col, select

from notifier.context import Context
from notifier.ingest.product_list import judging
from notifier.ingest.product_list.columns import ListContent
from notifier.ingest.product_list.stored_lists import StoredLists
from notifier.ingest.publisher import Publisher, new_ingestion, source_of
from notifier.specs.announcer.drafts import in_safe_order
from notifier.specs.document import Place
from notifier.specs.drafts import Draft
from notifier.specs.events import Event
from notifier.specs.origin import Origin
from notifier.specs.product_list.news import (
    ListFacts,
    is_removal,
    may_have_explained,
    news_drafts,
    worth_telling,
)
from notifier.specs.record.course import Course, News
from notifier.specs.record.verdicts import eve
from notifier.specs.trading_days import trading_days_on
from notifier.store import events as log
from notifier.store import product_list, records, verdicts
from notifier.store.ledger.columns import batches
from notifier.store.models.product_list import ListEntry, ListIssue
from notifier.store.models.specs import EventRecord, Ingestion

_IsNew = Callable[[Course, News], bool]


@dataclass(frozen=True)
class NewList:
    """A list that differs from the one before, and is stored."""

    issue: ListIssue
    content: ListContent
    moved: set[str]
    """The products with a move that is no part of a flood."""
    outlasting: Mapping[str, Sequence[str]]
    """By product, the columns whose move was part of a flood, and stays now that the rest is taken back."""
    publisher: Publisher
    oddities: Sequence[Draft]
    """What is said about the file. It goes out with the news, and before them."""


def announce_after_list(
    context: Context, stored: StoredLists, known_until: date | None, new: NewList | None
) -> list[Event]:
    """The events that follow from the list of `stored.day`. `new` is None if it is the last file again.

    `known_until` is the last day on which a list had come before it.
    """
    session, day = stored.session, stored.day
    if known_until is None:
        judging.judge_first_list(context, session, day)
        return []

    def awaited_this_list(removed_on: date) -> bool:
        return trading_days_on(removed_on, 1) > known_until

    def is_new(_: Course, news: News) -> bool:
        is_of_this_list = new is not None and news.ingestion == new.issue.ingestion
        return is_of_this_list or (is_removal(news) and awaited_this_list(news.day))

    recent = [issue for issue in stored.taken if issue.day <= day and _is_recent(issue, known_until)]
    product_ids = _having_left(session, [issue for issue in recent if awaited_this_list(issue.day)])
    outlasting = new.outlasting if new else {}
    product_ids |= (new.moved if new else set()) | outlasting.keys()
    since = min(known_until + timedelta(days=1), day)
    news, just_judged = _News(context, session, is_new), set[str]()
    for course in records.each_course(session, product_ids):
        news.add(course, _outlasting_moves(course, outlasting))
        just_judged |= {
            claim.event for claim in course.claims if claim.judged_on and claim.judged_on >= since
        }
    events = _publish_with_list(new, news.drafts()) if new else _publish_late(context, session, news.drafts())
    return events + judging.judge_after_list(context, session, just_judged, since, day)


def announce_after_decisions(context: Context, session: Session, after_seq: int) -> list[Event]:
    """The events that follow from what subscribers have been told since that place in the log."""
    last_day = product_list.last_day(session)
    if last_day is None:
        return []
    is_new = col(EventRecord.seq) > after_seq
    logged = log.matching(session, is_new, col(EventRecord.audience) == "log", verdicts.IS_DECISION)
    if told_by_clauses := [entry.event for entry in logged if entry.event.data.told_by]:
        judging.judge_silently(context, session, told_by_clauses, last_day)
    is_heard = (is_new, col(EventRecord.audience) == "live")
    retracted_ids = session.exec(select(EventRecord.retracts).where(*is_heard)).all()
    retracted = [
        entry.event
        for some in batches({event_id for event_id in retracted_ids if event_id})
        for entry in log.matching(session, col(EventRecord.id).in_(some), verdicts.IS_DECISION)
    ]
    told = [entry.event for entry in log.matching(session, *is_heard, verdicts.IS_DECISION, log.STANDING)]
    retracted, told = _due_by(last_day, retracted), _due_by(last_day, told)
    events = _publish_late(context, session, _no_longer_explained(context, session, retracted))
    if retracted or told:
        events += judging.judge_after_decisions(context, session, [*retracted, *told], last_day)
    if retracted_ids:
        judging.close_settled_reviews(context, session, "The change that it is about no longer stands.")
    return events


def _due_by(day: date, events: Iterable[Event]) -> list[Event]:
    """Those that the list of this day may show."""
    return [event for event in events if eve(event.data.effective_date) <= day]


def _no_longer_explained(context: Context, session: Session, retracted: Sequence[Event]) -> list[Draft]:
    """The drafts for the moves that these events had explained."""
    if not retracted:
        return []
    by_product: dict[str, list[Event]] = {}
    for event in retracted:
        for product_id in event.product_ids:
            by_product.setdefault(product_id, []).append(event)

    def is_new(course: Course, news: News) -> bool:
        own = (event for product_id in course.ids for event in by_product.get(product_id, ()))
        return any(may_have_explained(event, news) for event in own)

    news = _News(context, session, is_new)
    for course in records.each_course(session, by_product):
        news.add(course)
    return news.drafts()


def _outlasting_moves(course: Course, outlasting: Mapping[str, Sequence[str]]) -> list[News]:
    """The product's moves that were hidden in a flood, and have turned out to be real."""
    if not outlasting:
        return []
    last_moves = {(news.move.product_id, news.move.field): news for news in course.news}
    hidden = (news for (key, column), news in last_moves.items() if column in outlasting.get(key, ()))
    return [news for news in hidden if _is_last_change(news, course)]


def _is_last_change(news: News, course: Course) -> bool:
    assignments = (course.history.last(field) for field in (news.move.field, *news.changes))
    return any(held and held.evidence.ingestion == news.ingestion for held in assignments)


def _is_recent(issue: ListIssue, day: date) -> bool:
    """Eurex is never closed for a week, so an older list has been followed by a trading day."""
    return day - issue.day < timedelta(weeks=1)


def _having_left(session: Session, issues: Sequence[ListIssue]) -> set[str]:
    """The products that these lists were the first to lack."""
    in_these = col(ListEntry.issue).in_([issue.id for issue in issues])
    return set(session.exec(select(ListEntry.product_id).where(in_these, ~col(ListEntry.listed))))


class _TakenLists(dict[tuple[int, date], ListFacts]):
    """By ingestion and day, the facts of each good list. They are loaded as they are asked for."""

    def __init__(self, session: Session) -> None:
        self._session = session

    def __missing__(self, key: tuple[int, date]) -> ListFacts:
        issue, before = product_list.issue_with_previous(self._session, *key)
        details = issue.details
        self[key] = ListFacts(
            day_before=before.last_day if before else None,
            unread_before=before.details["layout"].get("unread", {}) if before else {},
            flooded=details.get("overwritten", {}),
            ebbed=details.get("ebbed", ()),
        )
        return self[key]


class _News:
    """Gathers the news that is to be told, product by product."""

    def __init__(self, context: Context, session: Session, is_new: _IsNew) -> None:
        self._session, self._is_new, self._today = session, is_new, context.today()
        self._lists = _TakenLists(session)
        self._drafted: list[tuple[int, Draft]] = []
        """Each with the ingestion of its list."""

    def add(self, course: Course, besides: Sequence[News] = ()) -> None:
        chosen = list(besides)
        if any(self._is_new(course, news) for news in course.news):
            chosen += [news for news in worth_telling(course, self._lists) if self._is_new(course, news)]
        self._drafted += news_drafts(course, chosen, self._lists, self._today)

    def drafts(self) -> list[Draft]:
        """List by list, with the removals first, and so that an ID is freed before it is taken."""
        ingestions = {ingestion for ingestion, _ in self._drafted}
        sources = {number: source_of(self._session.get_one(Ingestion, number)) for number in ingestions}
        for ingestion, draft in self._drafted:
            draft.source = sources[ingestion]
        return in_safe_order([draft for _, draft in sorted(self._drafted, key=_in_order)])


def _in_order(drafted: tuple[int, Draft]) -> tuple[object, ...]:
    ingestion, draft = drafted
    return draft.day, ingestion, draft.type != "product.removed", draft.product_id


def _publish_with_list(new: NewList, drafts: Sequence[Draft]) -> list[Event]:
    for draft in drafts:
        lines = new.content.lines.get(draft.product_id or "")
        if lines and draft.type != "product.removed":
            draft.place = Place(1, lines=lines)
    return new.publisher.publish_drafts([*new.oddities, *drafts])


def _publish_late(context: Context, session: Session, drafts: Sequence[Draft]) -> list[Event]:
    """Publishes moves of lists that were stored earlier."""
    if not drafts:
        return []
    source, day = drafts[0].source, drafts[0].day
    assert source and day
    origin = Origin(source.name or "product list", source.url, title=source.title)
    finding = new_ingestion(context, "finding", origin, day)
    return Publisher(context, session, finding, source).publish_drafts(drafts)
