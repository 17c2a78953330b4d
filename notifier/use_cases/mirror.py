"""Whether records have changed without events, so that a mirror of them needs a new export."""

from sqlmodel import Session, col, func, select

from notifier.context import Context
from notifier.store.models.product_list import ListIssue
from notifier.store.models.specs import EditionRecord, Ingestion, StepRecord


def last_ingestion(context: Context) -> int:
    with context.database.read() as session:
        return session.exec(select(func.max(Ingestion.id))).one() or 0


def needs_export(context: Context, after: int) -> bool:
    """Whether an ingestion after that one has set a silent baseline, or loaded history."""
    with context.database.read() as session:
        return (
            _has_baseline(session, after) or _has_history(session, after) or _has_early_list(session, after)
        )


def _has_baseline(session: Session, after: int) -> bool:
    """A baseline that is only read again is none."""
    query = select(EditionRecord.ingestion).join(Ingestion, col(Ingestion.id) == EditionRecord.ingestion)
    query = query.where(EditionRecord.silent, col(Ingestion.id) > after, col(Ingestion.replaces).is_(None))
    return session.exec(query.limit(1)).first() is not None


def _has_history(session: Session, after: int) -> bool:
    unannounced = select(Ingestion.id).where(col(Ingestion.id) > after, Ingestion.audience != "live")
    if session.exec(unannounced.limit(1)).first() is None:
        return False  # The steps have no index for the question below.
    query = select(StepRecord.id).where(col(StepRecord.ingestion).in_(unannounced))
    return session.exec(query.limit(1)).first() is not None


def _has_early_list(session: Session, after: int) -> bool:
    """The first product list is a baseline, and one that is older than the latest fills in history."""
    taken = ListIssue.outcome == "taken"
    first_new = session.exec(select(func.min(ListIssue.day)).where(taken, ListIssue.ingestion > after)).one()
    if first_new is None:
        return False
    latest = session.exec(select(func.max(ListIssue.day)).where(taken, ListIssue.ingestion <= after)).one()
    return latest is None or first_new < latest
