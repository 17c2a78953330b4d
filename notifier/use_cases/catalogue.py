"""The rows of each table, a product's history and the changes to come, for the command line and the web."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from sqlalchemy import ColumnElement
from sqlmodel import Session, col, func, select

from notifier.context import Context
from notifier.specs.events import Event
from notifier.specs.product_list.table import ALL_TABLES, PRODUCT_LIST
from notifier.specs.record.course import Course
from notifier.specs.record.model import Certainty, Record
from notifier.specs.record.story import Episode, story
from notifier.specs.timeline import Spec, Step
from notifier.specs.values import family_members, text_key
from notifier.specs.vocabulary.ids import is_isin
from notifier.store import doubts, product_list, records, verdicts
from notifier.store import events as log
from notifier.store.isins import products_with
from notifier.store.ledger import steps
from notifier.store.models.product_list import ListIssue
from notifier.store.models.specs import EventRecord, Ingestion, StepRecord

_TABLE_ORDER = {key: position for position, key in enumerate(ALL_TABLES)}
_NO_CHANGES = ("review.needed", "event.retracted", "amendment.published", "amendment.confirmed")


@dataclass(frozen=True)
class HistoryEntry:
    """A step in a product's history, where it comes from, and how far it can be relied on."""

    episode: Episode
    source: Ingestion
    certainty: Certainty | None

    @property
    def step(self) -> Step:
        return self.episode.step

    @property
    def doubt(self) -> Certainty | None:
        return self.certainty if self.certainty and self.certainty.doubt else None

    def to_json(self) -> dict[str, object]:
        step, source = self.step, self.source
        keys: dict[str, object] = {
            "table": step.table,
            "product_id": step.product_id,
            "effective_date": step.effective_date.isoformat(),
            "action": step.action,
            "changes": {field: change.model_dump() for field, change in step.changes.items()},
            "values": step.values,
            "source": source.model_dump(include={"kind", "name", "document", "url", "circular"}),
        }
        if self.episode.is_undated:
            keys["undated"] = True
        return keys | self.doubt.to_json() if self.doubt else keys

    @property
    def source_label(self) -> str:
        return origin_label(self.source)


def origin_label(source: Ingestion) -> str:
    """The circular, or the name of the document or import."""
    if source.kind == "review":
        return "settled in review"
    return f"Circular {source.circular}" if source.circular else source.name


@dataclass(frozen=True)
class Holder:
    """A product that has an ID for a time."""

    name: str | None
    since: date


@dataclass(frozen=True)
class Dossier:
    """What is shown of a product's past and present."""

    records: list[Record]
    """Several for a share's ISIN or name. None before anything is known."""
    history: list[HistoryEntry]
    other_holders: dict[str, list[Holder]]
    """By each of its IDs, the other products that have it at some time, the earliest first."""


@dataclass(frozen=True)
class Awaited:
    """What has yet to take effect, or to be settled."""

    changes: list[Event]
    """Those that are overdue or may be postponed although their day has come, then those to come."""
    reviews: list[Event]
    """The open ones about values on a day to come."""
    verdicts: dict[str, str]
    """By event ID, whether the product list has confirmed or contradicted a change, or it is overdue."""
    certainties: dict[str, Certainty]


def specs(
    context: Context, product: str | None = None, as_of: date | None = None, table: str | None = None
) -> list[Spec]:
    """The rows that the tables and the list have on a day, today by default, each as its source gives it.

    `product` is whatever finds a record, except an ID that the product has given up.
    """
    day = as_of or context.today()
    with context.database.read() as session:
        if not product:
            return _rows(session, day, table)
        wanted = product.strip().upper()
        ids = products_with(session, wanted, day) if is_isin(wanted) else [product]
        if rows := _rows(session, day, table, ids):
            return rows
        found = [record for record in records.find(session, product, day) if wanted not in record.former_ids]
        return _rows(session, day, table, [record.product_id or record.name or "" for record in found])


def list_day(context: Context, as_of: date) -> date | None:
    """The day of the product list whose rows `specs` gives: the last on which one came, up to `as_of`."""
    query = select(func.max(ListIssue.last_day)).where(ListIssue.outcome == "taken", ListIssue.day <= as_of)
    with context.database.read() as session:
        last = session.exec(query).one()
    return min(last, as_of) if last else None


def history(context: Context, product: str, as_of: date | None = None) -> list[HistoryEntry]:
    """The steps of a product, oldest first and pending ones included, under every ID that it has had.

    An ID can stand for several products in turn. It means the one that has it on `as_of`, today by default.
    """
    with context.database.read() as session:
        _, courses = _meant(session, product, as_of or context.today(), context.today())
        return _entries(session, _episodes(courses))


def dossier(context: Context, product: str, as_of: date | None = None) -> Dossier:
    """A product's record and `history`, with the other products that have had its IDs or will."""
    with context.database.read() as session:
        found, courses = _meant(session, product, as_of or context.today(), context.today())
        ids = {product_id for course in courses for product_id in course.ids}
        sharing = records.courses(session, ids) if ids else []
        others = {}
        for product_id in ids:
            own = _holders(courses, product_id)
            others[product_id] = [holder for holder in _holders(sharing, product_id) if holder not in own]
        return Dossier(found, _entries(session, _episodes(courses)), others)


def other_holders(context: Context, product: str, as_of: date | None = None) -> list[Holder]:
    """The products that have had the ID or will, besides the one that `history` gives. The earliest first."""
    product_id = product.strip().upper()
    with context.database.read() as session:
        holders = _holders(records.courses(session, [product_id]), product_id)
        if len(holders) < 2:
            return []
        _, courses = _meant(session, product_id, as_of or context.today(), context.today())
    return [holder for holder in holders if holder not in _holders(courses, product_id)]


def upcoming(
    context: Context, *conditions: ColumnElement[bool], until: date | None = None, limit: int | None = None
) -> list[Event]:
    """The changes that take effect after today and have not been retracted, soonest first."""
    day = col(EventRecord.effective_date)
    # With NOT IN, SQLite takes the index on the date and not that on the type.
    changes = col(EventRecord.type).not_in(_NO_CHANGES)
    query = select(EventRecord).where(day > context.today(), changes, *conditions)
    query = query.where(col(EventRecord.table).is_distinct_from(PRODUCT_LIST.key))
    query = query.where(log.SHOWN, log.STANDING, log.GOES_AHEAD, *([day <= until] if until else []))
    with context.database.read() as session:
        records = session.exec(query.order_by(day, col(EventRecord.seq)).limit(limit))
        return [log.load(record).event for record in records]


def awaited(context: Context, until: date | None = None) -> Awaited:
    """The changes to come up to a day, those that may be late, and the reviews that may add more."""
    today, coming = context.today(), upcoming(context, until=until)
    with context.database.read() as session:
        open_doubts = doubts.open_doubts(session)
        doubted = col(EventRecord.id).in_({event_id for doubt in open_doubts for event_id in doubt.events})
        is_change = col(EventRecord.type).not_in(_NO_CHANGES)
        is_late = verdicts.IS_OVERDUE | (doubted & is_change & (col(EventRecord.effective_date) <= today))
        late = [entry.event for entry in log.matching(session, is_late, log.SHOWN, log.STANDING)]
        changes = list({event.id: event for event in (*late, *coming)}.values())

        ahead = (doubt for doubt in open_doubts if doubt.fields and today < doubt.day <= (until or date.max))
        is_ahead = col(EventRecord.id).in_({doubt.review for doubt in ahead})
        reviews = [entry.event for entry in log.matching(session, is_ahead, log.SHOWN)]
        return Awaited(
            changes, reviews, verdicts.states(session, changes), doubts.certainties(session, changes)
        )


def _rows(session: Session, day: date, table: str | None, ids: Sequence[str] | None = None) -> list[Spec]:
    conditions = [col(StepRecord.table) == table] if table else []
    if ids is not None:
        conditions.append(_named(session, *ids))
    rows = list(steps.listed(session, day, *conditions))
    if table in (None, PRODUCT_LIST.key):
        listed = product_list.products(session, day, None if ids is None else _members(ids))
        rows += ((PRODUCT_LIST.key, key, key, dict(values)) for key, values in listed.items())
    rows.sort(key=lambda row: (_TABLE_ORDER[row[0]], row[1]))
    return [Spec(table, product_id, values) for table, _, product_id, values in rows]


def _members(products: Iterable[str]) -> list[str]:
    """The list has a row for each weekly of a family."""
    return [one for product in products for one in family_members(product.strip().upper())]


def _named(session: Session, *products: str) -> ColumnElement[bool]:
    key, keys = col(StepRecord.key), []
    for product in products:
        wanted = product.strip().upper()
        stem = wanted[:-1]
        # A range, unlike LIKE, can use the index.
        near = session.exec(select(key).where(key.between(f"{stem}0", f"{stem}A")).distinct())
        keys += [wanted, text_key(product), *(found for found in near if wanted in family_members(found))]
    return key.in_(keys)


def _meant(session: Session, product: str, day: date, today: date) -> tuple[list[Record], list[Course]]:
    """The records that `product` stands for on a day, and their courses with those of a family's weeklies.

    Before anything is known of it there is no record, and the courses are of what it first stands for.
    """
    wanted = product.strip().upper()
    answers = records.find_with_courses(session, product, day)
    found = [answer.record for answer in answers]
    if not answers:
        later = records.courses(session, [wanted, text_key(product)])
        first_day = min((course.steps[0].effective_date for course in later), default=today)
        answers = records.find_with_courses(session, product, first_day) if first_day > day else []
    for weekly in family_members(wanted):
        if answers and weekly != wanted:
            answers += records.find_with_courses(session, weekly, day)
    return found, [answer.course for answer in answers]


def _episodes(courses: Iterable[Course]) -> list[Episode]:
    """The steps of the products, oldest first. One that several share stands once."""
    first_seen: dict[tuple[str, str, date, int], Course] = {}
    episodes = []
    for course in courses:
        for episode in story(course):
            step = episode.step
            place = step.table, step.product, step.effective_date, step.ingestion
            if first_seen.setdefault(place, course) is course:
                episodes.append(episode)
    return sorted(
        episodes, key=lambda episode: (episode.step.effective_date, _TABLE_ORDER[episode.step.table])
    )


def _entries(session: Session, episodes: Sequence[Episode]) -> list[HistoryEntry]:
    query = select(Ingestion).where(col(Ingestion.id).in_({episode.step.ingestion for episode in episodes}))
    sources = {source.id: source for source in session.exec(query)}
    told = log.matching(session, col(EventRecord.id).in_({episode.event for episode in episodes} - {None}))
    certainties = doubts.certainties(session, [entry.event for entry in told])
    return [
        HistoryEntry(
            episode, sources[episode.step.ingestion], certainties.get(episode.event or "", episode.certainty)
        )
        for episode in episodes
    ]


def _holders(courses: Iterable[Course], product_id: str) -> list[Holder]:
    """Those of the products that ever have the ID, in the order of their coming."""
    holders = []
    for course in courses:
        days = [step.effective_date for step in course.steps if step.key == product_id]
        names = [held.value for held in course.history.get("name", ()) if held.value]
        if days:
            holders.append(Holder(names[-1] if names else None, days[0]))
    return sorted(holders, key=lambda holder: holder.since)
