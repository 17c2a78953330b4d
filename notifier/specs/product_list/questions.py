"""The reviews and the confirmation that follow from the list's verdicts on one amendment."""

from collections.abc import Sequence
from datetime import date

from notifier.specs import causes
from notifier.specs.document import Place
from notifier.specs.drafts import Draft, counts_by_type, highest_severity
from notifier.specs.events import Change, Event, Proposal
from notifier.specs.product_list.change_verdicts import ChangeVerdict
from notifier.specs.record.list_forms import minutes
from notifier.specs.record.verdicts import CONFIRMED, CONTRADICTED, GRACE_DAYS, Claim
from notifier.specs.tables import LISTED
from notifier.specs.wording import abbreviated_list, field_label, long_date, values_text

_ONE_BY_ONE = 3
"""More changes of one amendment that go wrong on one day have one cause, and get one review."""


def questions(verdicts: Sequence[ChangeVerdict], state: str, since: date, day: date) -> list[Draft]:
    """The reviews of what is contradicted or overdue since a day. `day` is that of the latest list."""
    concerned = [verdict for verdict in verdicts if verdict.is_newly(state, since)]
    groups = [concerned] if len(concerned) > _ONE_BY_ONE else [[verdict] for verdict in concerned]
    drafts = []
    for group in groups:
        draft, first = _question(group, state, day), group[0].event
        draft.cause, draft.day = causes.list_dispute(state, first.id, day), first.data.effective_date
        if any(verdict.event.type == "product.added" for verdict in verdicts):
            draft.details["export_needed"] = True  # No confirmation will say so.
        drafts.append(draft)
    return drafts


def confirmation(verdicts: Sequence[ChangeVerdict]) -> Draft | None:
    """The `amendment.confirmed`, once the list shows all of the amendment that it can show."""
    if {verdict.state for verdict in verdicts} - {None} != {CONFIRMED}:
        return None
    shown = [verdict.event for verdict in verdicts if verdict.state]
    details: dict[str, object] = {
        "basis": "list",
        "confirms": [event.id for event in shown],
        "counts": counts_by_type(shown),
        "product_ids": list(dict.fromkeys(product_id for event in shown for product_id in event.product_ids)),
    }
    if any(event.type == "product.added" for event in shown):
        details["export_needed"] = True  # The list's row has terms that the rule book's has not.
    others = len(verdicts) - len(shown)
    notes = [f"Further changes, which the list cannot show: {others}."] if others else []
    day = max(event.data.effective_date for event in shown)
    return Draft("amendment.confirmed", severity="low", notes=notes, details=details, day=day)


def _question(verdicts: Sequence[ChangeVerdict], state: str, day: date) -> Draft:
    events = [verdict.event for verdict in verdicts]
    claims = [claim for verdict in verdicts for claim in verdict.with_state(state)]
    products = list(dict.fromkeys(claim.product_id for claim in claims))
    severity = highest_severity(events)
    details: dict[str, object] = {
        "basis": "list",
        "reason": _reason(claims, state, day, events[0], names_products=len(products) > 1),
        "disputes": [event.id for event in events],
    }
    if len(events) > 1:
        return Draft("review.needed", severity=severity, details=details | {"product_ids": products})
    data, source = events[0].data, events[0].data.source
    if products != [data.product_id]:
        details["product_ids"] = products
    elif state == CONTRADICTED and (candidates := _candidates(claims)):
        details["candidates"] = candidates
        if "product_id" not in candidates:
            details["proposal"] = _as_listed(candidates)
    place = Place(source.page, box=source.box, lines=source.lines) if source.page else None
    return Draft("review.needed", place, data.table, data.product_id, data.name, severity, details=details)


def _candidates(claims: Sequence[Claim]) -> dict[str, list[str]]:
    """By field, the announced value and the list's. System times are no candidates."""
    return {
        claim.field: [claim.new, claim.listed]
        for claim in claims
        if claim.new and claim.listed and not minutes(claim.listed)
    }


def _as_listed(candidates: dict[str, list[str]]) -> Proposal:
    values = {field: listed for field, (_, listed) in candidates.items()}
    changes = {field: Change(old=None, new=value) for field, value in values.items()}
    text = f"Use {values_text(values)}, as in the list"
    return Proposal(kind="reading", text=text, action="changed", changes=changes, values=values)


def _reason(claims: Sequence[Claim], state: str, day: date, event: Event, *, names_products: bool) -> str:
    named = [
        f"{claim.product_id} {_in_words(claim)}" if names_products else _in_words(claim) for claim in claims
    ]
    if state == CONTRADICTED:
        shown = abbreviated_list(named)
        return f"Eurex's product list of {long_date(day)} shows {shown}. The amendment may be misread."
    return (
        f"This was due on {long_date(event.data.effective_date)}, but {GRACE_DAYS} trading days later "
        f"Eurex's product list still does not show {abbreviated_list(named)}. It may be postponed."
    )


def _in_words(claim: Claim) -> str:
    if claim.field == LISTED:
        return "the listing" if claim.new else "the removal"
    label = field_label(claim.field)
    if claim.state == CONTRADICTED:
        return f"{label} {claim.listed} where {claim.new} was announced"
    return f"{label} {claim.new} (it has {claim.listed or 'none'})"
