"""One event beside its evidence."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from fastapi import APIRouter, Request, Response
from sqlmodel import Session, col

from notifier.context import Context
from notifier.specs.events import Event
from notifier.specs.record.open_reviews import clauses_of_figures
from notifier.store import clause_links, reminders, search
from notifier.store import events as log
from notifier.store.events import Logged
from notifier.store.models.specs import EventRecord
from notifier.store.search import Search, Shown
from notifier.use_cases import catalogue, reviews
from notifier.use_cases.reviews import ReviewItem
from notifier.web.api.events import get_evidence
from notifier.web.app_state import TheState, state_of
from notifier.web.evidence import evidence_for
from notifier.web.pages.changes import ChangesQuery, amendment
from notifier.web.rendering import page

router = APIRouter()
router.add_api_route("/events/{event_id}/evidence.png", get_evidence)

_MOST_OUTCOMES = 100


@dataclass(frozen=True)
class ReviewForm:
    """A review as a person answers it."""

    item: ReviewItem
    stored: dict[str, str]
    clauses: list[Event]
    """Those that its figures were read from."""

    @property
    def answers(self) -> list[dict[str, str]]:
        """Those that one click can give, besides the proposal. None if several fields have a choice."""
        candidates, proposal = self.item.event.data.candidates, self.item.event.data.proposal
        if proposal and proposal.kind == "date":
            days = candidates["effective_date"]
            return [{"effective_date": day} for day in days if day != str(proposal.effective_date)]
        choices = [field for field, readings in candidates.items() if len(readings) != 1]
        if not self.item.takes_values or not candidates or len(choices) > 1:
            return []
        fixed = {field: readings[0] for field, readings in candidates.items() if field not in choices}
        answers = (
            [fixed | {choices[0]: reading} for reading in candidates[choices[0]]] if choices else [fixed]
        )
        return [one for one in answers if not proposal or not one.items() <= proposal.values.items()]


def question(context: Context, item: ReviewItem) -> ReviewForm:
    data = item.event.data
    product = data.product_id or data.name
    specs = (
        catalogue.specs(context, product, data.effective_date, data.table) if product and data.table else []
    )
    return ReviewForm(item, specs[0].values if specs else {}, _wording_of_figures(context, item.event))


def _wording_of_figures(context: Context, review: Event) -> list[Event]:
    """The edited clauses of a review's document that have a figure which it proposes."""
    data = review.data
    if not data.figures or not data.source.document:
        return []
    where = search.conditions(
        context.database, Search(types=["clause.changed"], document=data.source.document)
    )
    with context.database.read() as session:
        clauses = [entry.event for entry in log.matching(session, log.STANDING, log.HAS_FIGURES, *where)]
    return clauses_of_figures(review, clauses)


@router.get("/events/{event_id}")
def event(state: TheState, request: Request, event_id: str) -> Response:
    return event_page(request, event_id)


def event_page(request: Request, event_id: str, status: int = 200, **values: Any) -> Response:
    context = state_of(request).context
    with context.database.read() as session:
        [shown] = search.shown(session, [logged := log.get(session, event_id)])
        retraction = log.get(session, shown.retracted_by).event if shown.retracted_by else None
        related = _related(session, logged)
        clauses, products = _linked(session, logged)
    if shown.event.type == "amendment.published":
        return amendment(state_of(request), request, shown.ingestion, ChangesQuery())
    return page(
        request,
        "event.html",
        status,
        shown=shown,
        product_day=_day_for_product(context, shown.event),
        retraction=retraction,
        related=related,
        clauses=clauses,
        products=products,
        evidence=evidence_for(context, shown.event.data.source),
        question=question(context, reviews.get_review(context, event_id)) if shown.review_status else None,
        outcomes=_outcomes(context, shown.event) if shown.review_status == "resolved" else [],
        **values,
    )


def _day_for_product(context: Context, event: Event) -> date | None:
    """A day on which the ID means this event's product, unless it does so today."""
    data = event.data
    if not data.product_id:
        return None
    day = data.effective_date - timedelta(days=event.type == "product.removed")
    then, now = (catalogue.other_holders(context, data.product_id, one) for one in (day, None))
    return None if then == now else day


def _related(session: Session, logged: Logged) -> list[Shown]:
    """The changes that a reminder recalls, or that the product list confirms, disputes or told before."""
    if (event := logged.event).type == "amendment.effective":
        return search.shown(session, reminders.changes_of(session, logged.seq))
    ids = [*event.data.confirms, *event.data.disputes, *event.data.told_by][:_MOST_OUTCOMES]
    named = list(log.matching(session, col(EventRecord.id).in_(ids))) if ids else []
    if event.data.told_by:  # A clause that has told it stands on the page as its wording.
        named = [entry for entry in named if entry.event.type != "clause.changed"]
    return search.shown(session, named)


def _linked(session: Session, logged: Logged) -> tuple[list[Event], list[Shown]]:
    """The clauses that a product's change was read from, and the products' changes that a clause gives."""
    if logged.event.type == "event.retracted":
        return [], []
    links = clause_links.links_on(session, [logged.event.data.effective_date])
    clauses = [link.clause for link in links if logged.seq in link.products]
    products = [seq for link in links if link.clause == logged.seq for seq in link.products]
    worded = log.matching(session, col(EventRecord.seq).in_(clauses))
    return [entry.event for entry in worded], list(search.shown_at(session, products).values())


def _outcomes(context: Context, review: Event) -> list[Shown]:
    where = search.conditions(context.database, Search(resolves=review.id))
    with context.database.read() as session:
        return search.oldest_first(session, where, _MOST_OUTCOMES)
