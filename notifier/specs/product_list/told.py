"""Whether the list has told of a change before its amendment came."""

from collections.abc import Mapping, Sequence

from notifier.specs.events import Event
from notifier.specs.overlaps import edits_only_terms
from notifier.specs.record.verdicts import Claim
from notifier.specs.tables import LISTED


def told_by(event: Event, claims: Mapping[str, Sequence[Claim]]) -> list[str]:
    """The IDs of the list's events that have said all of it, and that the list still shows.

    Empty if a part is news. `claims` are those of each product event, by its ID.
    """
    if event.type == "clause.changed":
        return _of_clause(event, claims)
    comparable = _comparable(claims.get(event.id, ()))
    if event.type == "product.added":  # The list has its own groups and short names.
        comparable = [claim for claim in comparable if claim.field == LISTED or not claim.is_loose]
    fields = {claim.field for claim in comparable}
    needed = set(event.data.changes) if event.type == "product.changed" else {LISTED}
    return _tellers(comparable) if fields >= needed else []


def _of_clause(event: Event, claims: Mapping[str, Sequence[Claim]]) -> list[str]:
    """A clause is told if no more than its figures is edited, and the list has told each."""
    data = event.data
    of_figures = [_comparable(claims.get(event_id, ())) for event_id in data.product_events]
    comparable = [claim for of_one_event in of_figures for claim in of_one_event]
    fields = {claim.field for claim in comparable}
    is_all_in_figures = edits_only_terms(event) and all(figure.field in fields for figure in data.figures)
    return _tellers(comparable) if is_all_in_figures and all(of_figures) else []


def _comparable(claims: Sequence[Claim]) -> list[Claim]:
    """Without those of which the list has nothing: weeklies that it lacks, and empty cells."""
    return [claim for claim in claims if claim.told_by or claim.state or claim.listed]


def _tellers(claims: Sequence[Claim]) -> list[str]:
    tellers = [claim.told_by for claim in claims if claim.told_by]
    return list(dict.fromkeys(tellers)) if len(tellers) == len(claims) else []
