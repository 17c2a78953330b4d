"""The end of every ingestion: folds what it has touched, finds what is news, and publishes that.

The decisions are pure, in `specs.ledger` and `specs.announcer`. This module loads for them and stores.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from sqlmodel import Session, col, select

from notifier.ingest import figures, postponements, reviews, screening
from notifier.ingest.publisher import Publisher, new_ingestion, source_of
from notifier.ingest.work import Work
from notifier.specs.announcer.corrections import replacements, retraction, says_the_same
from notifier.specs.announcer.difference import States, difference, key_of
from notifier.specs.announcer.drafts import in_safe_order, step_draft
from notifier.specs.announcer.legacy import mending_drafts
from notifier.specs.drafts import Draft
from notifier.specs.events import Event
from notifier.specs.ledger import Timeline, fold
from notifier.specs.origin import Origin
from notifier.specs.overlaps import covered_clauses
from notifier.specs.record.book_steps import stays_listed
from notifier.specs.tables import CONTRACT_TERMS, LEDGER_TABLES
from notifier.specs.timeline import Step
from notifier.store import events as log
from notifier.store import ledger, records
from notifier.store.ingestion_details import details_of
from notifier.store.ledger import editions, steps
from notifier.store.ledger.columns import batches
from notifier.store.models.specs import EventRecord, Ingestion, StepRecord

Replacements = dict[str, Draft]
"""By the ID of a retracted event, the draft that takes its place."""


@dataclass(frozen=True)
class _Folded:
    table: str
    timeline: Timeline
    inherited: list[Step]
    """Those of the replaced steps that format 0004 had left."""
    unsettled: set[int]
    """The ingestions that the gate may now judge otherwise."""


def fold_and_announce(work: Work) -> None:
    """Stores the steps of the touched keys, and adds to the work what is to be told, retracted and asked."""
    touched, work.touched = work.touched, {}
    folds = [_fold_and_store(work, table, keys) for table, keys in touched.items()]
    if not folds:
        return
    unsettled = {ingestion for folded in folds for ingestion in folded.unsettled}
    work.outdated += screening.outdated_verdicts(work, unsettled)
    for folded in folds:
        # A row that is about to be doubted must not first be announced as a fact.
        held_back = {
            key for outdated in work.outdated for key in outdated.newly_doubted.get(folded.table, ())
        }
        _announce_steps(work, folded, held_back)
        _announce_questions(work, folded, held_back)


def _fold_and_store(work: Work, table: str, keys: set[str]) -> _Folded:
    """Folds these keys and those that depend on them, and replaces their stored steps."""
    session = work.session
    series = editions.series(session, table)
    timeline = work.timelines[table] = fold(keys, series, lambda wanted: ledger.book(session, table, wanted))
    for edition in set(timeline.editions) - set(series):
        editions.note_lacks(session, table, edition)
    new = [outcome.step for outcome in timeline.outcomes]
    old = steps.about(session, table, timeline.keys)
    inherited = steps.about(session, table, timeline.keys, steps.INHERITED) if old else []
    steps.replace(session, table, timeline.keys, new)
    changed_since = _first_differences(old, new)
    work.specs_changed |= bool(changed_since)
    return _Folded(table, timeline, inherited, _unsettled(old, new, changed_since))


def _unsettled(old: Sequence[Step], new: Sequence[Step], changed_since: dict[str, date]) -> set[int]:
    """The ingestions with a change that was not theirs before, or that now follows on other values."""
    stated_before = {_who_states_what(step) for step in old}
    unsettled = set()
    for step in new:
        if step.action == "baseline" or step.only_fills_in:
            continue
        is_new = _who_states_what(step) not in stated_before
        if is_new or step.effective_date >= changed_since.get(step.key, date.max):
            unsettled.add(step.ingestion)
    return unsettled


def _who_states_what(step: Step) -> tuple[int, str, date, frozenset[str]]:
    return step.ingestion, step.key, step.effective_date, frozenset(step.changes)


def _first_differences(old: Sequence[Step], new: Sequence[Step]) -> dict[str, date]:
    """By key, the first day for which look-ups now give something else."""
    before, after = _looked_up(old), _looked_up(new)
    first: dict[str, date] = {}
    for key, day in before.keys() | after.keys():
        if before.get((key, day), "no step") != after.get((key, day), "no step"):
            first[key] = min(day, first.get(key, day))
    return first


def _looked_up(timeline: Sequence[Step]) -> dict[tuple[str, date], dict[str, str] | None]:
    """What look-ups give from each step on. None once the product is removed."""
    return {
        (step.key, step.effective_date): None if step.action == "removed" else step.values
        for step in timeline
    }


def _announce_steps(work: Work, folded: _Folded, held_back: set[str]) -> None:
    outcomes = folded.timeline.outcomes
    told = _standing_product_events(work.session, folded.table, folded.timeline.keys)
    states, today = States(outcome.step for outcome in outcomes), work.context.today()
    news = difference(outcomes, told, states)
    drafted = [(outcome.step, step_draft(outcome, states, today)) for outcome in news.untold]
    drafted += mending_drafts(folded.inherited, told, news.untold, states)
    drafted = [(step, draft) for step, draft in drafted if step.key not in held_back]
    _give_sources(work.session, drafted)
    _mark_what_stays_listed(work.session, drafted)
    if folded.table == CONTRACT_TERMS.key:
        _give_names(work, [draft for _, draft in drafted])
    work.retract(event for event in news.retracted if key_of(event) not in held_back)
    work.tell(in_safe_order(sorted((draft for _, draft in drafted), key=_as_printed)))


def _announce_questions(work: Work, folded: _Folded, held_back: set[str]) -> None:
    questions = [
        question
        for question in folded.timeline.questions
        if question.key not in held_back and not postponements.is_brought_forward(work.session, question)
    ]
    unasked = reviews.reconcile(work, folded.table, folded.timeline.keys - held_back, questions)
    reviews.ask_about_rows(work, [question for question in unasked if not question.earlier])
    postponements.note_repeated_rows(work, [question for question in unasked if question.earlier])


def _standing_product_events(session: Session, table: str, keys: set[str]) -> list[Event]:
    """Those about these keys, oldest first."""
    standing = (col(EventRecord.table) == table, col(EventRecord.type).startswith("product."), log.STANDING)
    if not LEDGER_TABLES[table].has_ids:  # Its rows have names and no IDs, and there are few of them.
        entries = list(log.matching(session, *standing))
    else:
        entries = [
            entry for batch in batches(keys) for entry in log.matching(session, *standing, log.about(batch))
        ]
    by_seq = {entry.seq: entry.event for entry in entries}
    return [event for _, event in sorted(by_seq.items()) if key_of(event) in keys]


def _give_sources(session: Session, drafted: Sequence[tuple[Step, Draft]]) -> None:
    """Each draft points to the ingestion that has stated its step, which need not be this one."""
    stating = {
        number: session.get_one(Ingestion, number) for number in {step.ingestion for step, _ in drafted}
    }
    sources = {number: source_of(row) for number, row in stating.items()}
    answered = {number: details_of(row).resolves for number, row in stating.items()}
    for step, draft in drafted:
        draft.source = sources[step.ingestion]
        if review_id := answered[step.ingestion]:
            draft.details["resolves"] = review_id


def _mark_what_stays_listed(session: Session, drafted: Sequence[tuple[Step, Draft]]) -> None:
    """Says of each removal that is no delisting that its product only leaves the table."""
    for step, draft in drafted:
        if draft.type != "product.removed" or not step.product_id:
            continue
        rows = steps.listed(session, step.effective_date, col(StepRecord.key) == step.key)
        if stays_listed(step.table, [table for table, *_ in rows]):
            draft.details["stays_listed"] = True


def _give_names(work: Work, drafts: Sequence[Draft]) -> None:
    """A figure states no name, so each draft takes that of its product's record."""
    product_ids = {draft.product_id for draft in drafts if draft.product_id and not draft.name}
    if not product_ids:
        return
    known = records.records(work.session, work.context.today(), product_ids)
    names = {record.product_id: record.name for record in known}
    for draft in drafts:
        draft.name = draft.name or names.get(draft.product_id)


def _as_printed(draft: Draft) -> tuple[object, ...]:
    """Sorts by day, and then from top to bottom. What is printed nowhere comes last, by ID."""
    place = draft.place
    if place is None or not place.page:
        return draft.day, True, 0, 0, draft.product_id or ""
    top = place.box[1] if place.box else (place.lines or (0,))[0]
    return draft.day, False, place.page, top, ""


def publish(work: Work) -> list[Event]:
    """Publishes retractions, then changes, then reviews, then the summary. Gives what anyone gets to see."""
    postponements.ask_about_repeats(work)
    figures.spare_what_clauses_asked(work)
    reviews.close_retracted(work)
    logged = _publish_to_the_log(work)
    drafts = sorted(work.drafts, key=lambda draft: draft.is_review)
    retracted = list(work.retracted.values())
    replacing = replacements(retracted, drafts, work.ingestion.effective_date)

    urgent_retractions, urgent_drafts = _heard_all_the_same(work, drafts, replacing)
    retracted = [event for event in retracted if event.id not in urgent_retractions]
    usual_drafts = [draft for draft in drafts if draft not in urgent_drafts]
    events = _events(work, work.publisher, retracted, usual_drafts, replacing)
    if work.summarise and (summary := work.summarise(events)):
        events.append(work.publisher.event(summary))
    published = [*logged, *work.publisher.publish(events)]

    if urgent_retractions or urgent_drafts:
        live = _second_publisher(work, "live")
        retracted = list(urgent_retractions.values())
        drafts = [draft for draft in drafts if draft in urgent_drafts]
        published += live.publish(_events(work, live, retracted, drafts, replacing))
    return published


def _publish_to_the_log(work: Work) -> list[Event]:
    """Publishes what subscribers are spared, and takes it out of the work.

    That includes the retraction of a review which they never got.
    """
    if work.ingestion.audience != "live":
        return []
    review_ids = [event.id for event in work.retracted.values() if event.type == "review.needed"]
    unheard = [work.retracted.pop(event_id) for event_id in _without_heard(work.session, review_ids)]
    spared = [
        *(retraction(review, work.reason) for review in unheard),
        *(draft for draft in work.drafts if draft in work.for_the_log),
    ]
    if not spared:
        return []
    work.drafts = [draft for draft in work.drafts if draft not in work.for_the_log]
    return _second_publisher(work, "log").publish_drafts(spared, opens_reviews=True)


def _without_heard(session: Session, event_ids: Sequence[str]) -> list[str]:
    """Those of the events that have only gone to the log."""
    if not event_ids:
        return []
    only_logged = col(EventRecord.id).in_(event_ids) & (col(EventRecord.audience) == "log")
    return list(session.exec(select(EventRecord.id).where(only_logged).order_by(col(EventRecord.seq))))


def _events(
    work: Work, publisher: Publisher, retracted: list[Event], drafts: list[Draft], replacing: Replacements
) -> list[Event]:
    """The retractions, each with the ID of what replaces it, and then the drafts' events."""
    events = {draft: publisher.event(draft) for draft in drafts if draft.type != "clause.changed"}
    figures.link_clauses(work, drafts, list(events.values()))
    events = {draft: events.get(draft) or publisher.event(draft) for draft in drafts}
    successors = {told: events[draft].id for told, draft in replacing.items() if draft in events}
    covering = {clause.id: product_events for clause, product_events in covered_clauses(retracted)}
    retractions = [
        publisher.event(retraction(event, work.reason, successors.get(event.id), covering.get(event.id, ())))
        for event in retracted
    ]
    return [*retractions, *events.values()]


def _heard_all_the_same(
    work: Work, drafts: list[Draft], replacing: Replacements
) -> tuple[dict[str, Event], set[Draft]]:
    """The retracted events and the drafts that subscribers hear of, though the ingestion alerts nobody.

    Whoever heard a claim must hear that it is wrong, and what holds instead. And an import is silent
    about itself, but not about an amendment that it helps to read.
    """
    if work.ingestion.audience == "live":
        return {}, set()
    was_live = col(EventRecord.id).in_(work.retracted) & (col(EventRecord.audience) == "live")
    heard = set(work.session.exec(select(EventRecord.id).where(was_live)))
    today, retractions = work.context.today(), {}
    for event in work.retracted.values():
        is_heard_claim = event.id in heard and event.type != "review.needed"
        if is_heard_claim and not _only_moves_in_the_past(event, replacing.get(event.id), today):
            retractions[event.id] = event
    urgent = {replacing[event_id] for event_id in retractions if event_id in replacing}
    is_import = work.ingestion.document is None
    if is_import:
        urgent |= {draft for draft in drafts if draft.is_review or draft.details.get("basis") == "text"}
    return retractions, urgent


def _only_moves_in_the_past(event: Event, replacement: Draft | None, today: date) -> bool:
    """Whether the replacement says the same, and both its day and the event's have passed."""
    if replacement is None or not says_the_same(replacement, event):
        return False
    return max(replacement.day or today, event.data.effective_date) < today


def _second_publisher(work: Work, audience: str) -> Publisher:
    """For a second ingestion with the same source, and another audience."""
    first = work.ingestion
    origin = Origin(first.name, first.url, first.circular, title=first.title)
    finding = new_ingestion(work.context, "finding", origin, first.effective_date)
    finding.audience = audience
    return Publisher(work.context, work.session, finding, work.publisher.source)
