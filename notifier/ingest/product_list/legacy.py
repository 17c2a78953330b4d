"""Version 0.2 held clauses against the list, where now their product events are. This settles its verdicts.

Until `reread` has made those product events, a disputed clause waits for the list to show its figures.
"""

from collections.abc import Mapping, Sequence
from datetime import date

from sqlmodel import Session, col, select

from notifier.specs.events import Event
from notifier.specs.product_list.change_verdicts import IN_DISPUTE, claim_key, worst_state
from notifier.specs.record.list_forms import is_same
from notifier.specs.record.verdicts import ANNOUNCED, CONFIRMED, Claim
from notifier.store import product_list, verdicts
from notifier.store.models.product_list import ListVerdict
from notifier.store.models.specs import EventRecord


def settle_clauses(session: Session, day: date) -> None:
    """Confirms the disputed figures of clauses that the list of that day shows."""
    query = select(ListVerdict).join(EventRecord, col(EventRecord.id) == ListVerdict.event)
    query = query.where(col(ListVerdict.state).in_(IN_DISPUTE), EventRecord.type == "clause.changed")
    for row in session.exec(query).all():
        row.claims = {
            key: CONFIRMED if _is_shown(session, key, day) else state for key, state in row.claims.items()
        }
        state = worst_state(list(row.claims.values())) or ANNOUNCED
        if state != row.state:
            row.state, row.day = state, day


def hand_over_to(session: Session, events: Sequence[Event], claims: Mapping[str, Sequence[Claim]]) -> None:
    """Moves each clause's verdict to the events that tell its figures, so that it is not told again."""
    of_clauses = verdicts.rows_of(session, {teller for event in events for teller in event.data.told_by})
    heirs = [event for event in events if not of_clauses.keys().isdisjoint(event.data.told_by)]
    judged_already = verdicts.rows_of(session, [event.id for event in heirs])
    for event in heirs:
        if event.id in judged_already:
            continue
        clause = next(of_clauses[teller] for teller in event.data.told_by if teller in of_clauses)
        # The clause's keys name the column that the list used for a value per point.
        states = {key.replace("contract_value", "contract_size"): one for key, one in clause.claims.items()}
        own = {key: states[key] for key in map(claim_key, claims.get(event.id, ())) if key in states}
        inherited = clause.model_dump(include={"state", "day", "cause", "reported"})
        session.add(ListVerdict(event=event.id, claims=own, **inherited))
    for clause in of_clauses.values():
        session.delete(clause)


def _is_shown(session: Session, key: str, day: date) -> bool:
    product_id, column, value = key.split(" ", 2)
    row = product_list.products(session, day, [product_id]).get(product_id, {})
    return column in row and is_same(column, row[column], value, row)
