"""The records of products, from what is stored. Everything that shows or compares a value asks here."""

import json
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date

from sqlalchemy import ColumnElement, Text, cast, func, or_, select
from sqlmodel import Session, col

from notifier.specs.events import Event
from notifier.specs.record import finding, walk
from notifier.specs.record.course import Course
from notifier.specs.record.finding import Answer
from notifier.specs.record.model import Record
from notifier.specs.record.notices import LASTS
from notifier.specs.record.on_day import record
from notifier.specs.record.outlook import Logged, Outlook
from notifier.specs.tables import ALLOCATION
from notifier.specs.values import text_key
from notifier.specs.vocabulary.ids import is_isin
from notifier.store import events as log
from notifier.store.accounts import LIST_VALUES, AccountLoader
from notifier.store.doubts import open_doubts
from notifier.store.isins import bearing
from notifier.store.models.product_list import ListEntry, ListIssue
from notifier.store.models.specs import EventRecord, Ingestion, Review, StepRecord
from notifier.store.reviews import IS_OPEN

_AT_A_TIME = 400
"""So many products' histories are in memory together."""
_NOTICES = ("corporate_action.published", "corporate_action.updated")


def records(session: Session, day: date, product_ids: Iterable[str] | None = None) -> list[Record]:
    """The records on that day, in the order of their IDs.

    Each of `product_ids` gives that of the product that has it, is to get it, or had it last. A key of
    Annex E gives its row's. Without them: one record for each ID, delisted and coming products included.
    """
    if product_ids is None:
        return list(all_records(session, day))
    return [answer.record for answer in _Answers(session, day).for_ids(set(product_ids))]


def all_records(session: Session, day: date) -> Iterator[Record]:
    """As `records` without IDs, one after the other."""
    return _Answers(session, day).for_all()


def find(session: Session, wanted: str, day: date) -> list[Record]:
    """The record of the product with this ID. Else of those with this ISIN, vendor code or name."""
    return [answer.record for answer in find_with_courses(session, wanted, day)]


def find_with_courses(session: Session, wanted: str, day: date) -> list[Answer]:
    """As `find`, each with the product's course through all days."""
    wanted = wanted.strip()
    if "\0" in wanted or not wanted:
        return []
    answers = _Answers(session, day)
    return answers.for_ids({wanted.upper()}) or answers.for_designation(wanted)


def courses(
    session: Session,
    product_ids: Iterable[str] | None = None,
    unlogged: Sequence[Event] = (),
    *,
    without: Collection[int] = (),
) -> list[Course]:
    """The courses of the products that ever have these IDs. By default, of all.

    `unlogged` are events that subscribers are about to hear. The steps of the ingestions in
    `without` are left out.
    """
    loader = AccountLoader(session, unlogged, without)
    return list(_courses(loader, loader.all_ids() if product_ids is None else product_ids))


def each_course(session: Session, product_ids: Collection[str]) -> Iterator[Course]:
    """As `courses`, one after the other. The session must not be written to meanwhile."""
    return _courses(AccountLoader(session), product_ids) if product_ids else iter(())


def version(session: Session) -> tuple[object, ...]:
    """A value that is another whenever the record of any product on any day may be."""
    queries = (
        select(func.max(Ingestion.id)),
        select(func.max(Ingestion.ingested_at)),
        select(func.max(ListIssue.last_day)),
        select(func.count()).select_from(Review).where(col(Review.status) == "open"),
    )
    return (log.last_seq(session), *(session.connection().scalar(query) for query in queries))


class _Answers:
    """Makes the records of one day."""

    def __init__(self, session: Session, day: date) -> None:
        self._session, self._day = session, day
        self._loader, self._outlook = AccountLoader(session), _outlook(session, day)

    def for_all(self) -> Iterator[Record]:
        for some in _portions(self._loader.all_ids()):
            of_these_ids = walk.courses(self._loader.accounts(some), some)
            by_id: dict[str | None, list[Answer]] = {}
            for answer in self._known(course for course in of_these_ids if course.id_on(self._day) in some):
                by_id.setdefault(answer.record.product_id, []).append(answer)
            for product_id in sorted(some.intersection(by_id)):
                yield finding.holder_of(product_id, by_id[product_id]).record

    def for_ids(self, product_ids: set[str]) -> list[Answer]:
        keys = product_ids | self._loader.families_of(product_ids)
        for product_id in product_ids:
            keys.update(self._outlook.products_to_get(product_id))
        by_id: dict[str, list[Answer]] = {}
        for answer in self._known(_courses(self._loader, keys)):
            for product_id in finding.ids_of(answer.record) & product_ids:
                by_id.setdefault(product_id, []).append(answer)
        holders = (finding.holder_of(product_id, answers) for product_id, answers in by_id.items())
        return _in_order({id(holder): holder for holder in holders}.values())

    def for_designation(self, wanted: str) -> list[Answer]:
        in_annex_e = text_key(wanted)
        keys = {in_annex_e, *_ever_called(self._session, wanted), *self._outlook.products_to_get(wanted)}
        return _in_order(finding.called(wanted, list(self._known(_courses(self._loader, keys)))))

    def _known(self, of_products: Iterable[Course]) -> Iterator[Answer]:
        """Their records. A product has none before the first day of which anything is known of it."""
        for course in of_products:
            on_the_day = record(course, self._day, self._outlook)
            if on_the_day.listing or on_the_day.terms or on_the_day.pending:
                yield Answer(on_the_day, course)


def _courses(loader: AccountLoader, keys: Iterable[str]) -> Iterator[Course]:
    """A product with several of the keys comes once, with the first of them."""
    wanted = set(keys)
    for some in _portions(sorted(wanted)):
        for course in walk.courses(loader.accounts(some), some):
            if min(course.ids & wanted) in some:
                yield course


def _portions(keys: list[str]) -> Iterator[set[str]]:
    return (set(keys[start : start + _AT_A_TIME]) for start in range(0, len(keys), _AT_A_TIME))


def _in_order(answers: Iterable[Answer]) -> list[Answer]:
    return sorted(answers, key=lambda answer: (answer.record.product_id or "", answer.record.name or ""))


def _outlook(session: Session, day: date) -> Outlook:
    list_reviews = log.matching(session, IS_OPEN, log.STANDING, log.has_basis("list"))
    is_current = col(EventRecord.effective_date) >= day - min(LASTS, day - date.min)
    query = select(col(EventRecord.body), col(EventRecord.ingestion), col(EventRecord.audience))
    query = query.where(col(EventRecord.type).in_(_NOTICES), is_current, log.STANDING, log.GOES_AHEAD)
    notices = (
        Logged(Event.model_validate_json(body), ingestion, audience != "hidden")
        for body, ingestion, audience in session.connection().execute(query.order_by(col(EventRecord.seq)))
    )
    return Outlook(open_doubts(session), [Logged(one.event, one.ingestion) for one in list_reviews], notices)


def _ever_called(session: Session, wanted: str) -> set[str]:
    """The IDs under which a table or the list has ever had this ISIN, vendor code or name."""
    if is_isin(wanted.upper()):
        query = select(col(ListEntry.product_id)).where(bearing([wanted.upper()])).distinct()
        return set(session.connection().scalars(query))
    spellings = {wanted, wanted.upper(), wanted.title()}  # SQL knows the cases of no escaped letter.

    def is_in(stored: ColumnElement[str], colon: str) -> ColumnElement[bool]:
        quoted = {json.dumps(spelling).lower() for spelling in spellings}
        anywhere = or_(*(stored.icontains(text, autoescape=True) for text in quoted))
        pairs = (f'"{field}"{colon}{text}' for field in (*finding.VENDOR_CODES, "name") for text in quoted)
        return anywhere & or_(*(stored.icontains(pair, autoescape=True) for pair in pairs))

    in_tables = select(col(StepRecord.key)).where(col(StepRecord.table) != ALLOCATION.key)
    in_tables = in_tables.where(is_in(cast(col(StepRecord.values), Text), ":"))
    in_list = select(col(ListEntry.product_id)).where(is_in(LIST_VALUES, ": "))
    return {*session.connection().scalars(in_tables), *session.connection().scalars(in_list)}
