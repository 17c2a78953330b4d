"""The reviews and the confirmation that follow from a list's verdicts on one amendment."""

from collections.abc import Sequence
from datetime import date

from notifier.specs.document import Place
from notifier.specs.drafts import Draft, counts_by_type, highest_severity
from notifier.specs.events import Change, Event, Proposal
from notifier.specs.product_list.showing import Showing
from notifier.specs.product_list.verdicts import CONFIRMED, CONTRADICTED, GRACE_DAYS, Verdict
from notifier.specs.tables import LISTED
from notifier.specs.wording import abbreviated_list, field_label, long_date, values_text

_ONE_BY_ONE = 3
"""More changes of one amendment that go wrong on one day have one cause, and get one review."""


def questions(verdicts: Sequence[Verdict], state: str, day: date) -> list[tuple[Draft, Sequence[Verdict]]]:
    """The reviews of what is newly contradicted or overdue, each with the verdicts that it is about."""
    concerned = [verdict for verdict in verdicts if verdict.newly(state)]
    groups = [concerned] if len(concerned) > _ONE_BY_ONE else [[verdict] for verdict in concerned]
    return [(_question(group, state, day), group) for group in groups]


def confirmation(verdicts: Sequence[Verdict]) -> Draft | None:
    """The `amendment.confirmed`, once the list shows all of the amendment that it can show."""
    if {verdict.state for verdict in verdicts} - {None} != {CONFIRMED}:
        return None
    shown = [verdict.case.event for verdict in verdicts if verdict.state]
    details = {
        "basis": "list",
        "confirms": [event.id for event in shown],
        "counts": counts_by_type(shown),
        "product_ids": list(dict.fromkeys(product_id for event in shown for product_id in event.product_ids)),
    }
    others = len(verdicts) - len(shown)
    notes = [f"Further changes, which the list cannot show: {others}."] if others else []
    return Draft("amendment.confirmed", severity="low", notes=notes, details=details)


def _question(verdicts: Sequence[Verdict], state: str, day: date) -> Draft:
    events = [verdict.case.event for verdict in verdicts]
    showings = [showing for verdict in verdicts for showing in verdict.newly(state)]
    products = list(dict.fromkeys(showing.claim.product_id for showing in showings))
    severity = highest_severity(events)
    details: dict[str, object] = {
        "basis": "list",
        "reason": _reason(showings, state, day, events[0], len(products) > 1),
        "disputes": [e.id for e in events],
    }
    if len(events) > 1:
        return Draft("review.needed", severity=severity, details=details | {"product_ids": products})
    data, source = events[0].data, events[0].data.source
    if data.product_id is None or products != [data.product_id]:
        details["product_ids"] = products
    elif state == CONTRADICTED and (candidates := _candidates(showings)):
        details["candidates"] = candidates
        if "product_id" not in candidates:
            details["proposal"] = _as_listed(candidates)
    place = Place(source.page, box=source.box, lines=source.lines) if source.page else None
    product_id = data.product_id or (products[0] if len(products) == 1 else None)
    return Draft("review.needed", place, data.table, product_id, data.name, severity, details=details)


def _candidates(showings: Sequence[Showing]) -> dict[str, list[str]]:
    """System times are not the rule book's, so they are not offered."""
    pairs = ((showing.claim.announced_as, showing.claim.new, showing.now) for showing in showings)
    return {field: [new, now] for field, new, now in pairs if new and now and ":" not in now}


def _as_listed(candidates: dict[str, list[str]]) -> Proposal:
    values = {field: listed for field, (_, listed) in candidates.items()}
    changes = {field: Change(old=None, new=value) for field, value in values.items()}
    text = f"Use {values_text(values)}, as in the list"
    return Proposal(kind="reading", text=text, action="changed", changes=changes, values=values)


def _reason(showings: Sequence[Showing], state: str, day: date, event: Event, several: bool) -> str:
    named = [
        f"{showing.claim.product_id} {_told(showing, state)}" if several else _told(showing, state)
        for showing in showings
    ]
    if state == CONTRADICTED:
        shown = abbreviated_list(named)
        return f"Eurex's product list of {long_date(day)} shows {shown}. The amendment may be misread."
    return (
        f"This was due on {long_date(event.data.effective_date)}, but {GRACE_DAYS} trading days later "
        f"Eurex's product list still does not show {abbreviated_list(named)}. It may be postponed."
    )


def _told(showing: Showing, state: str) -> str:
    claim = showing.claim
    if claim.field == LISTED:
        return "the listing" if claim.new else "the removal"
    label = field_label(claim.announced_as)
    if state == CONTRADICTED:
        return f"{label} {showing.now} where {claim.new} was announced"
    return f"{label} {claim.new} (it has {showing.now})"
