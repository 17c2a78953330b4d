"""A record in words, as the terminal, the pages and the export show it. All is plain text."""

from collections.abc import Callable
from datetime import date

from notifier.specs.record.model import Certainty, Evidence, Pending, Record, State, Term
from notifier.specs.tables import LISTED, OWN_TABLES
from notifier.specs.timeline import Action
from notifier.specs.wording import field_label, table_label

DATE_UNKNOWN = "date unknown"
_MAY_BE_UNTRUE = ("disputed", "overdue", "in_review")


def title(record: Record) -> str:
    return " ".join(filter(None, (record.product_id, record.name)))


def kind(record: Record) -> str:
    """Such as "Single stock futures": its own annex table, else the list's type of product."""
    own_table = next((table for table in record.tables if table in OWN_TABLES), None)
    if own_table is None and "product_type" in record.terms:
        return record.terms["product_type"].value.capitalize()
    return table_label(own_table) if own_table else ""


def term_label(field: str) -> str:
    return "listing" if field == LISTED else field_label(field)


def state_label(state: State) -> str:
    return {"in_review": "in review", "notice": "by notice"}.get(state, state)


def source_label(evidence: Evidence, state: State) -> str:
    """The circular, else the table that has the value."""
    if evidence.circular:
        return f"Circular {evidence.circular}"
    if evidence.table:
        return table_label(evidence.table)
    return "Corporate action" if state == "notice" else "Review"


def doubt_text(certainty: Certainty) -> str:
    """The doubt with the ID of its review. Empty where there is no doubt."""
    review = f"Review {certainty.review}" if certainty.review else None
    return " ".join(filter(None, (certainty.doubt, review)))


def coming(record: Record) -> Pending | None:
    """The introduction of a product that is not listed yet."""
    if record.listed:
        return None
    return next((change for change in record.pending if change.field == LISTED and change.new == "yes"), None)


def listing_text(record: Record, spelled: Callable[[date], str] = str) -> str:
    """Such as "listed", "delisted on 2027-01-11" or "to be listed on 2027-01-11"."""
    if record.listed:
        return "listed"
    if introduction := coming(record):
        verb = "may be listed" if introduction.certainty.doubt else "to be listed"
        return verb + _on(introduction.effective_date, spelled)
    if record.listing:
        verb = "perhaps delisted" if record.listing.state in _MAY_BE_UNTRUE else "delisted"
        return verb + _on(record.listing.since, spelled)
    return "not known to be listed"


def action_text(action: Action, is_gap: bool) -> str:
    """What a step without changes does. A gap in the list counts as no removal."""
    if is_gap:
        return "missing from the list" if action == "removed" else "in the list again"
    return "first known" if action == "baseline" else action


def new_value(change: Pending) -> str:
    """What a pending change leads to."""
    if change.new is not None:
        return change.new
    return "not settled" if change.state == "in_review" else "none"


def change_text(change: Pending) -> str:
    """Such as "tick size 0.5 → 1", or "delisting"."""
    if change.field == LISTED:
        return {"yes": "introduction", "no": "delisting"}.get(change.new or "", "introduction or delisting")
    if change.old is None:
        return f"{field_label(change.field)} → {new_value(change)}"
    return f"{field_label(change.field)} {change.old} → {new_value(change)}"


def dated_change_text(change: Pending) -> str:
    """Such as "tick size 0.5 → 1 on 2027-01-18"."""
    return f"{change_text(change)}{_on(change.effective_date)}"


def pending_text(change: Pending) -> str:
    """A pending change in a sentence, with its day, state and doubt."""
    sentence = f"{dated_change_text(change)} ({state_label(change.state)})."
    return " ".join(filter(None, (sentence, change.certainty.doubt)))


def shown_terms(record: Record) -> dict[str, Term]:
    """The terms for a table. The name is in its title, unless there is more to say about it."""
    return {
        field: term for field, term in record.terms.items() if field != "name" or term.state != "baseline"
    }


def doubted_terms(record: Record) -> dict[str, Term]:
    """By field, the terms that are in doubt, with the product's listing and its ID."""
    terms = {LISTED: record.listing, "product_id": record.naming, **record.terms}
    return {field: term for field, term in terms.items() if term and term.certainty.doubt}


def _on(day: date | None, spelled: Callable[[date], str] = str) -> str:
    return f" on {spelled(day)}" if day else f", {DATE_UNKNOWN}"
