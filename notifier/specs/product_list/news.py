"""The events for what the list shows and no standing decision explains."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby

from notifier.specs.drafts import Draft
from notifier.specs.events import Change, Event, EventType, severity_of
from notifier.specs.product_list.floods import Overwritten
from notifier.specs.product_list.table import (
    ISIN_FIELDS,
    NAMED_ONLY_FIELDS,
    PRODUCT_LIST,
    column_in_list,
    isins_in,
)
from notifier.specs.record.course import Course, News
from notifier.specs.record.list_forms import is_adjusted
from notifier.specs.record.verdicts import eve
from notifier.specs.tables import LISTED, SUMMER
from notifier.specs.trading_days import trading_days_on
from notifier.specs.wording import field_label, long_date

_OFF_BOOK_TICK = "tick_off_book"
_TOLD_ALONE = (_OFF_BOOK_TICK, *NAMED_ONLY_FIELDS)
"""No amendment states these. In events of their own, they can be filtered out and folded."""
_ADJUSTED = "Such a size comes from a corporate action. The standard size of new contracts may be another."
_FOLLOWS_THE_TICK = "It follows the tick size."


@dataclass(frozen=True)
class ListFacts:
    """What is known of one list as a file, as far as it bears on its moves."""

    day_before: date | None
    """The last day of the list before it."""
    unread_before: Mapping[str, Collection[str]]
    """By product, the fields that the list before had illegible."""
    flooded: Overwritten
    ebbed: Collection[str]
    """The columns whose earlier flood it takes back."""


Lists = Mapping[tuple[int, date], ListFacts]
"""By ingestion and day."""


def worth_telling(course: Course, lists: Lists) -> Iterator[News]:
    """A product's news without what only says something about the files: floods, and mended damage."""
    last_flooded: dict[str, News] = {}
    for news in course.news:
        facts, move = lists[news.ingestion, news.day], news.move
        if move.product_id in facts.flooded.get(move.field, ()) and not news.is_return:
            last_flooded[move.field] = news
            continue
        flooded = last_flooded.pop(move.field, None)
        if flooded and move.field in facts.ebbed and flooded.move.new == move.old:
            if flooded.move.old != move.new:
                yield _as_if_without(flooded, news)
        elif not _completes_the_baseline(course, news, facts):
            yield news


def is_removal(news: News) -> bool:
    return news.move.field == LISTED and news.move.new is None


def may_have_explained(retracted: Event, news: News) -> bool:
    """Whether a move may have gone untold because of an event that is now retracted."""
    data = retracted.data
    if news.day < eve(data.effective_date):
        return False
    fields = set(data.changes) if retracted.type == "product.changed" else {LISTED, *data.values}
    columns = (column_in_list(field.removesuffix(SUMMER), data.table) for field in fields)
    fields |= {column.field for column in columns if column}
    if "contract_size" in fields:
        fields.add("contract_value")
    if "product_id" in fields:
        fields.add(LISTED)  # With a new ISIN too, the list shows a removal and an addition.
    return news.move.field in fields


def news_drafts(
    course: Course, chosen: Sequence[News], lists: Lists, today: date
) -> Iterator[tuple[int, Draft]]:
    """The events for some of a product's news, each with the ingestion of the list that shows it."""
    for (ingestion, day), of_one_list in groupby(chosen, lambda news: (news.ingestion, news.day)):
        for together in _events_of(list(of_one_list)):
            draft = _draft(together, course)
            draft.notes += _gap_notes(lists[ingestion, day].day_before, day)
            draft.notes += _superseded_notes(course, together, today)
            yield ingestion, draft


def _as_if_without(flooded: News, ebb: News) -> News:
    """The move that takes back a flood, from the value before that."""
    changes = {
        field: Change(old=flooded.changes.get(field, change).old, new=change.new)
        for field, change in ebb.changes.items()
    }
    return ebb._replace(move=ebb.move._replace(old=flooded.move.old), changes=changes)


def _completes_the_baseline(course: Course, news: News, facts: ListFacts) -> bool:
    """Whether a row or cell can be read for the first time, of a product that no event has introduced."""
    move = news.move
    if move.old is not None or move.field not in facts.unread_before.get(move.product_id, ()):
        return False
    in_the_list = (track.steps[0] for track in course.tracks if track.table == PRODUCT_LIST.key)
    return move.field == LISTED or any(step.action == "baseline" for step in in_the_list)


def _events_of(of_one_list: list[News]) -> list[list[News]]:
    """One list's news of a product, event by event."""
    listings = [[news] for news in of_one_list if news.move.field == LISTED]
    terms = [news for news in of_one_list if news.move.field not in (LISTED, *_TOLD_ALONE)]
    alone = [[news] for news in of_one_list if news.move.field in _TOLD_ALONE]
    return [together for together in (*listings, terms, *alone) if together]


def _draft(together: Sequence[News], course: Course) -> Draft:
    first = together[0]
    changes = _changes_told(together)
    former = [change.old for field, change in changes.items() if field in ISIN_FIELDS and change.old]
    isins = list(dict.fromkeys([*isins_in(first.row), *former]))
    details = {"basis": "list", "changes": changes, "values": dict(first.row), "isins": isins}
    draft = Draft(
        _type_of(first),
        table=PRODUCT_LIST.key,
        product_id=first.move.product_id,
        name=first.row.get("name"),
        severity="high" if is_removal(first) else severity_of(changes),
        details={key: value for key, value in details.items() if value},
        day=first.day,
    )
    if draft.type == "product.added":
        given = {field: change.new for field, change in first.changes.items()}
        draft.details["terms"] = {
            field: new for field, new in given.items() if field not in (LISTED, "product_id")
        }
    if any(is_adjusted(field, change.new) for field, change in changes.items()):
        draft.notes.append(_ADJUSTED)
    if _follows_the_tick(first, course):
        draft.severity = "low"
        draft.notes.append(_FOLLOWS_THE_TICK)
    elif first.move.field in NAMED_ONLY_FIELDS:
        draft.severity = "low"
    return draft


def _changes_told(together: Sequence[News]) -> dict[str, Change]:
    """The `changes` of an event. An addition or a removal has none."""
    moves = (news for news in together if news.move.field != LISTED)
    return {field: change for news in moves for field, change in news.changes.items()}


def _type_of(news: News) -> EventType:
    if news.move.field != LISTED:
        return "product.changed"
    return "product.removed" if is_removal(news) else "product.added"


def _follows_the_tick(news: News, course: Course) -> bool:
    """Whether the off-book tick moves just as the tick size does in the same list."""
    if news.move.field != _OFF_BOOK_TICK:
        return False
    as_the_tick = Change(old=news.move.old, new=news.move.new)
    of_its_list = (step for step in course.steps if step.ingestion == news.ingestion)
    return any(step.changes.get("tick_size") == as_the_tick for step in of_its_list)


def _gap_notes(day_before: date | None, day: date) -> list[str]:
    """A note if the list of a trading day between the two is missing."""
    if day_before is None or trading_days_on(day_before, 1) >= day:
        return []
    return [f"The list before this one is of {long_date(day_before)}, so the change may be some days older."]


def _superseded_notes(course: Course, together: Sequence[News], today: date) -> list[str]:
    """A note if a move that is told late is history already, so that it does not pass for today's."""
    stated = {field: change.new for field, change in _changes_told(together).items()}
    differing = []
    for field, value in (stated or {LISTED: together[0].move.new}).items():
        later = [held for held in course.history.get(field, ()) if together[0].day < held.day <= today]
        if later and later[-1].value != value:
            differing.append(_held_in_words(field, later[-1].value))
    return [f"Since changed. Today: {', '.join(differing)}."] if differing else []


def _held_in_words(field: str, value: str | None) -> str:
    if field == LISTED:
        return "listed" if value else "not listed"
    return f"{field_label(field)} {value or 'none'}"
