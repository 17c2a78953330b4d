"""The open reviews, as doubts about values and announced changes."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from datetime import date
from itertools import chain

from sqlalchemy import ColumnElement, true
from sqlmodel import Session, col, select

from notifier.specs import causes
from notifier.specs.events import Event
from notifier.specs.ledger.outcomes import POSTPONED
from notifier.specs.product_list.table import PRODUCT_LIST
from notifier.specs.record.doubts import BY_THE_LIST, UNDATED, Doubt, by_event, certainty_of, worst
from notifier.specs.record.model import Certainty
from notifier.specs.record.open_reviews import OpenReview, decides, doubts_of, keys_of
from notifier.store import clause_links, documents, verdicts
from notifier.store import events as log
from notifier.store.ingestion_details import details_of
from notifier.store.models.product_list import ListVerdict
from notifier.store.models.specs import EventRecord, Ingestion, QuestionRecord, Review, StatementRecord
from notifier.store.reviews import IS_OPEN

_ANNOUNCEMENTS = ("product.added", "product.removed", "product.changed", "product.observed", "clause.changed")
_MAY_BE_ABOUT_CHANGES = col(EventRecord.product_id).is_(None) & col(EventRecord.name).is_(None)
"""A review of one row is about its values alone, and most reviews are such."""
_MOST_ASKED = 500


def open_doubts(session: Session, *conditions: ColumnElement[bool]) -> list[Doubt]:
    """Those of the open reviews, oldest first. What the product list disputes is in its verdicts."""
    return _doubts(session, [IS_OPEN, log.STANDING, *conditions], log.STANDING)


def ever_doubted(session: Session, since: int) -> dict[str, set[str]]:
    """By each review from that place in the log on, open or closed, the changes that it has put in doubt."""
    is_later = col(EventRecord.seq).in_(select(Review.event).where(Review.event >= since))
    doubted: dict[str, set[str]] = {}
    for doubt in _doubts(session, [is_later, _MAY_BE_ABOUT_CHANGES], true()):
        doubted.setdefault(doubt.review, set()).update(doubt.events)
    for entry in log.matching(session, is_later, log.has_basis("list")):
        doubted[entry.event.id] = set(entry.event.data.disputes)
    return doubted


def _doubts(
    session: Session, of_reviews: Sequence[ColumnElement[bool]], among: ColumnElement[bool]
) -> list[Doubt]:
    """Those of the matching reviews. `among` says which changes they can be about."""
    entries = list(log.matching(session, ~log.has_basis("list"), *of_reviews))
    if not entries:
        return []
    copies = _outdated_copies(session)
    of_documents = _changes_of_documents(session, [entry.event for entry in entries], copies, among)
    repeated = _repeated_changes(
        session, {entry.event.id for entry in entries if entry.event.data.proposal}, among
    )
    doubts = []
    for entry in entries:
        review_id = entry.event.id
        changes = [*of_documents.get(review_id, ()), *repeated.get(review_id, ())]
        doubts += doubts_of(OpenReview(entry.event, entry.ingestion, changes, review_id in copies))
    about = by_event(doubts)
    return [_with_doubts_about(doubt, about.get(doubt.review, ())) for doubt in doubts]


def certainties(session: Session, events: Iterable[Event]) -> dict[str, Certainty]:
    """By ID, how far each of these can be relied on that announces a change or a corporate action.

    The product list's own events announce nothing. A clause is as certain as its figures' product events.
    """
    events = list(events)
    changes = [event for event in events if _announces_a_change(event)]
    given = {event.id: _of_notice(event) for event in events if event.is_corporate_action}
    if not changes:
        return given
    linked = clause_links.standing_product_events(session, [one for one in changes if one.data.figures])
    list_states = verdicts.states(session, chain(changes, *linked.values()))
    doubts = by_event(open_doubts(session, _MAY_BE_ABOUT_CHANGES))

    def of_change(event: Event) -> Certainty:
        return certainty_of(event.id, list_states.get(event.id), event.data.undated, doubts)

    for change in changes:
        told_by = linked.get(change.id, [])
        of_reviews = [doubt.certainty for doubt in doubts.get(change.id, ())]
        given[change.id] = worst([*map(of_change, told_by), *of_reviews]) if told_by else of_change(change)
    return given


def in_doubt(session: Session) -> ColumnElement[bool]:
    """An open review or the product list puts the event in doubt. It finds these few among many."""
    by_reviews = by_event(open_doubts(session, _MAY_BE_ABOUT_CHANGES))
    by_the_list = select(ListVerdict.event).where(col(ListVerdict.state).in_(BY_THE_LIST))
    in_review = select(EventRecord.id).where(col(EventRecord.id).in_(by_reviews)).correlate(None)
    return col(EventRecord.id).in_(in_review.union(by_the_list))


def about(session: Session, *conditions: ColumnElement[bool]) -> list[Certainty]:
    """The doubts about the matching changes that stand, each once. An unknown date alone is none."""
    doubted = log.matching(session, log.STANDING, in_doubt(session), *conditions, limit=_MOST_ASKED)
    given = certainties(session, (entry.event for entry in doubted))
    return list({certainty.doubt: certainty for certainty in given.values() if certainty.doubt}.values())


def _announces_a_change(event: Event) -> bool:
    return event.type in _ANNOUNCEMENTS and event.data.table != PRODUCT_LIST.key


def _of_notice(event: Event) -> Certainty:
    return UNDATED if event.data.undated else Certainty("notice")


def _with_doubts_about(doubt: Doubt, about_it: Sequence[Doubt]) -> Doubt:
    """A row in review is postponed or cancelled with its amendment, and then says both."""
    if not about_it or doubt.events:
        return doubt
    return replace(doubt, text=" ".join(dict.fromkeys((doubt.text, *(other.text for other in about_it)))))


def _events(session: Session, *conditions: ColumnElement[bool]) -> list[Event]:
    return [entry.event for entry in log.matching(session, *conditions)]


def _changes_on(session: Session, days: Collection[date], among: ColumnElement[bool]) -> list[Event]:
    """The announced changes and the reviews of these days."""
    if not days:
        return []
    events = _events(session, among, col(EventRecord.effective_date).in_(days), ~log.has_basis("list"))
    return [event for event in events if _announces_a_change(event) or event.type == "review.needed"]


# Reviews about whole documents


def _outdated_copies(session: Session) -> dict[str, str]:
    """By the ID of its review, the SHA-256 of each copy that a correction speaks against."""
    prefix = causes.outdated_copy("")
    query = select(EventRecord.id, Review.cause).join(Review)
    query = query.where(col(Review.cause) > "", col(Review.cause).startswith(prefix))
    return {review_id: str(cause).removeprefix(prefix) for review_id, cause in session.exec(query)}


def _changes_of_documents(
    session: Session, reviews: Sequence[Event], copies: dict[str, str], among: ColumnElement[bool]
) -> dict[str, list[Event]]:
    """By the ID of a review that is about whole documents, their changes and reviews."""
    named = {review.id: names for review in reviews if (names := _documents_named(review, copies))}
    if not named:
        return {}
    lineages = _lineages_by_name(session, {name for names in named.values() for name in names})
    all_lineages = {lineage for several in lineages.values() for lineage in several}
    changes = _changes_by_lineage(session, all_lineages, among)
    by_review: dict[str, list[Event]] = {}
    for review_id, names in named.items():
        its_lineages = {lineage for name in names for lineage in lineages.get(name, ())}
        by_review[review_id] = [change for lineage in its_lineages for change in changes.get(lineage, ())]
    return by_review


def _documents_named(review: Event, copies: dict[str, str]) -> list[str]:
    """The SHA-256 of each document that the review is about as a whole, or the number of their circular."""
    data = review.data
    if review.id in copies:
        return [copies[review.id], str(data.source.document)]  # Either may have told the change first.
    if data.checks:
        return list(filter(None, (data.source.document, data.source.circular)))
    if "effective_date" in data.candidates or data.figures:
        return [str(data.source.document)]
    return data.proposal.documents if data.proposal else []


def _lineages_by_name(session: Session, names: Collection[str]) -> dict[str | None, set[int]]:
    """By SHA-256 and by circular, the lineages that stand for these documents."""
    is_named = col(Ingestion.document).in_(names) | col(Ingestion.circular).in_(names)
    lineages: dict[str | None, set[int]] = {}
    for reading in session.exec(select(Ingestion).where(is_named, col(Ingestion.document).is_not(None))):
        lineage = details_of(reading).same_as or documents.lineage_of(reading)
        for name in (reading.document, reading.circular):
            lineages.setdefault(name, set()).add(lineage)
    return lineages


def _changes_by_lineage(
    session: Session, lineages: Collection[int], among: ColumnElement[bool]
) -> dict[int, list[Event]]:
    """An event names its document only in its body, so the documents' days narrow the search."""
    readings = session.exec(select(Ingestion).where(documents.LINEAGE.in_(lineages))).all()
    of_rows = select(col(StatementRecord.day)).where(col(StatementRecord.lineage).in_(lineages))
    of_readings = col(EventRecord.ingestion).in_([reading.id for reading in readings])
    days = {
        *session.exec(of_rows.distinct()),
        *session.exec(select(col(EventRecord.effective_date)).where(of_readings).distinct()),
    }
    for reading in readings:
        details = details_of(reading)
        days.update(redating.to for redating in details.moves)
        days.update(event.data.effective_date for event in details.repeated)
    lineage_by_document = {reading.document: documents.lineage_of(reading) for reading in readings}
    changes: dict[int, list[Event]] = {}
    for event in _changes_on(session, days, among):
        document = event.data.source.document
        if document and document in lineage_by_document:
            changes.setdefault(lineage_by_document[document], []).append(event)
    return changes


# Reviews about repeated rows and clauses


def _repeated_changes(
    session: Session, review_ids: Collection[str], among: ColumnElement[bool]
) -> dict[str, list[Event]]:
    """By the ID of one of these reviews, the changes that its document gives a later day."""
    is_theirs = col(QuestionRecord.event).in_(review_ids)
    gives_a_later_day = col(QuestionRecord.earlier).is_not(None)
    questions = session.exec(select(QuestionRecord).where(gives_a_later_day, is_theirs)).all()
    by_key: dict[str, list[Event]] = {}
    for event in _changes_on(
        session, {question.earlier for question in questions if question.earlier}, among
    ):
        for key in keys_of(event):
            by_key.setdefault(key, []).append(event)
    repeated: dict[str, list[Event]] = {}
    for question in questions:
        field = question.topic.removeprefix(POSTPONED)
        for event in by_key.get(question.key, ()):
            is_the_clause = event.id == question.key
            is_of_that_day = event.data.effective_date == question.earlier
            is_the_row = is_of_that_day and decides(event, question.table, field)
            if is_the_clause or is_the_row:
                repeated.setdefault(question.event, []).append(event)
    return repeated
