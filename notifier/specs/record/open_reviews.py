"""Reads an open review as doubts: about changes that were announced, or about values that may change."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from notifier.specs.document import spec_key
from notifier.specs.events import Event, EventData, Figure
from notifier.specs.record.doubts import Doubt
from notifier.specs.tables import LISTED
from notifier.specs.wording import field_label, long_date, table_label

_NO_LISTINGS = ("option_threshold", "option_two_thresholds", "allocation_scheme")
"""A product that enters or leaves one of these tables is listed as before."""


@dataclass(frozen=True)
class OpenReview:
    """A review, with what the log holds of its subject."""

    event: Event
    ingestion: int
    changes: Sequence[Event] = ()
    """The standing changes and reviews of the documents that it asks about, and those that it repeats."""
    is_about_a_copy: bool = False
    """The documents are copies that a correction speaks against."""


def doubts_of(review: OpenReview) -> list[Doubt]:
    """The review's doubts. Proposed figures have one for each product and one for their clauses."""
    event, data = review.event, review.event.data
    plain = Doubt(event.id, review.ingestion, data.source.circular, data.effective_date, data.reason or "")
    plain = replace(plain, is_undated=data.undated)
    if about_changes := _about_changes(review):
        text, changes = about_changes
        linked = (product_event for change in changes for product_event in change.data.product_events)
        return [replace(plain, text=text, events=frozenset((*(change.id for change in changes), *linked)))]
    if of_figures := list(_about_figures(plain, data)):
        return [*of_figures, *_about_wording(plain, review)]
    fields = _fields(data)
    name = None if event.product_ids else data.name
    text = _sentence(data, fields)
    return [replace(plain, text=text, product_ids=frozenset(event.product_ids), fields=fields, name=name)]


def keys_of(event: Event) -> set[str]:
    """The keys under which a question can be about the event: its row's, or a clause's ID."""
    data = event.data
    if event.type == "clause.changed" or not data.table:
        return {event.id}
    _, key = spec_key(data.table, data.product_id, data.name or "")
    return {key, *event.product_ids}


def decides(event: Event, table: str, field: str) -> bool:
    """Whether an event about a row tells the decision of that field, or of its listing or ID."""
    if not event.type.startswith("product.") or event.data.table != table:
        return False
    if event.type != "product.changed":
        return True
    return ("product_id" if field == LISTED else field) in event.data.changes


# Reviews about changes that were announced


def _about_changes(review: OpenReview) -> tuple[str, list[Event]] | None:
    """The sentence, and the changes that it is true of. None for a review of another kind."""
    data = review.event.data
    proposal = data.proposal
    changes = [change for change in review.changes if change.id != review.event.id]
    if proposal and proposal.kind == "postponement" and (day := proposal.effective_date):
        earlier = [change for change in changes if change.data.effective_date < day]
        return f"It may be postponed to {long_date(day)}.", earlier
    if proposal and proposal.kind == "withdrawal":
        return _withdrawal_sentence(data), changes
    if days := data.candidates.get("effective_date"):
        others = " or ".join(long_date(date.fromisoformat(day)) for day in days[1:])
        of_that_day = [change for change in changes if change.data.effective_date == data.effective_date]
        return f"It may take effect on {others} instead.", of_that_day
    if data.checks:
        check = data.checks[0]
        kind = (f"product.{check.action}", check.table)
        counted = [change for change in changes if (change.type, change.data.table) == kind]
        return (
            f"The circular counts {check.announced} of these, the amendment {check.found}.",
            counted,
        )
    if review.is_about_a_copy:
        named = set(data.product_ids)
        dropped = [change for change in changes if (change.data.product_id or change.data.name) in named]
        return "It may be withdrawn: a corrected document lacks it.", dropped
    return None


def _withdrawal_sentence(data: EventData) -> str:
    """A cancellation and a postponement without a day have one proposal, and differ in their reason."""
    if "postponed" in (data.reason or ""):
        return "It may be postponed, with no new date."
    return "It may be cancelled."


# Reviews about values


def _about_figures(plain: Doubt, data: EventData) -> Iterator[Doubt]:
    """A doubt for each product that the review proposes figures for."""
    proposed: dict[str, dict[str, str | None]] = {}
    for figure in data.figures:
        if figure.field:
            product_ids = data.product_ids if figure.product_ids is None else figure.product_ids
            for product_id in product_ids:
                proposed.setdefault(product_id, {})[figure.field] = figure.new
    for product_id, fields in proposed.items():
        yield replace(plain, text=_sentence(data, fields), product_ids=frozenset([product_id]), fields=fields)


def _about_wording(plain: Doubt, review: OpenReview) -> Iterator[Doubt]:
    if clauses := clauses_of_figures(review.event, review.changes):
        text = "What its figures stand for is in review."
        yield replace(plain, text=text, events=frozenset(clause.id for clause in clauses))


def clauses_of_figures(review: Event, of_its_document: Iterable[Event]) -> list[Event]:
    """The edited clauses that a review's figures were read from.

    Such a figure has no field yet, unless an earlier release has told it, which had no gate.
    """
    proposed = {figure.new for figure in review.data.figures}
    return [
        event
        for event in of_its_document
        if event.type == "clause.changed" and any(figure.new in proposed for figure in _unsupported(event))
    ]


def _unsupported(clause: Event) -> list[Figure]:
    is_gated = "product_events" in clause.data.model_fields_set
    return [figure for figure in clause.data.figures if not (figure.field and is_gated)]


def _fields(data: EventData) -> dict[str, str | None]:
    """The fields that may change, each with the proposed value."""
    if action := _listing_action(data):
        return {} if data.table in _NO_LISTINGS else {LISTED: "yes" if action == "added" else "no"}
    if data.proposal is None:
        return dict.fromkeys(data.candidates)
    return {name: change.new for name, change in data.proposal.changes.items()}


def _listing_action(data: EventData) -> str | None:
    """`added` or `removed`, where a whole row may come or go."""
    if data.absent:
        return "removed"
    if data.proposal and data.proposal.action in ("added", "removed"):
        return data.proposal.action
    return None


def _sentence(data: EventData, fields: dict[str, str | None]) -> str:
    if action := _listing_action(data):
        if fields:
            return "It may be introduced." if action == "added" else "It may be delisted."
        return f"It may {'enter' if action == 'added' else 'leave'} “{table_label(data.table)}”."
    if not fields:
        return f"A review is open: {data.reason}"
    parts = []
    for name, proposed in fields.items():
        readings = [proposed] if proposed else data.candidates.get(name)
        outcome = f"be {' or '.join(readings)}" if readings else "change"
        parts.append(f"{field_label(name)} may {outcome}")
    return f"The {'; the '.join(parts)}."
