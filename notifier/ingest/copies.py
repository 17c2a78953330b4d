"""One change in several files, such as a PDF that was exported twice, or its two languages."""

from collections.abc import Iterator
from datetime import date

from sqlmodel import Session, col, select

from notifier.ingest.publisher import source_of
from notifier.ingest.work import Work
from notifier.specs import causes
from notifier.specs.compare.sections import Section
from notifier.specs.document import Document
from notifier.specs.drafts import Draft, review
from notifier.specs.hashes import digest
from notifier.specs.origin import Origin, circular_order
from notifier.store import documents, specs
from notifier.store.ledger import statements
from notifier.store.models.specs import Ingestion


def fingerprint(document: Document, day: date | None) -> str:
    """A hash that is equal for two files that say the same for the same day. It is stored data."""
    rows = [
        (row.table, row.product_id, row.values, row.mark, row.before, row.fused, row.unclear)
        for row in document.rows
    ]
    clauses = [(clause.section, clause.before, clause.after) for clause in document.clauses]
    said = (document.kind, str(day or False), rows, clauses, [unread.text for unread in document.unread])
    days_and_doubts = [
        *((row.effective_date, row.doubts) for row in document.rows),
        *((clause.effective_date, []) for clause in document.clauses),
    ]
    if any(own_day or doubts for own_day, doubts in days_and_doubts):
        return digest((*said, str(days_and_doubts)))
    return digest(said)  # As every format has stored it.


def is_brought_anew(session: Session, earlier: Ingestion, origin: Origin) -> bool:
    """Whether a later circular brings what was corrected or withdrawn since its `earlier` reading.

    A correction speaks for its own circular, which may have carried the next one's file by mistake.
    """
    standing = documents.standing_for(session, earlier)
    is_still_said = standing.document == earlier.document or standing.fingerprint == earlier.fingerprint
    if is_still_said:
        return False
    if origin.circular and earlier.circular:
        return circular_order(origin.circular) > circular_order(earlier.circular)
    earlier_page = source_of(earlier).circular_url
    return None not in (earlier_page, origin.circular_url) and earlier_page != origin.circular_url


def original_of(work: Work, document: Document, origin: Origin) -> Ingestion | None:
    """The reading that stands for another file which says the same as the one in hand."""
    if document.kind == "other" or document.unread_pages:
        return None
    session = work.session
    same = (Ingestion.fingerprint == work.ingestion.fingerprint, Ingestion.id != work.ingestion_id)
    for earlier in session.exec(select(Ingestion).where(*same).order_by(col(Ingestion.id))).all():
        if not is_brought_anew(session, earlier, origin):
            return None if _changes_a_sign(work, document) else documents.standing_for(session, earlier)
    return None


def _changes_a_sign(work: Work, document: Document) -> bool:
    """A fingerprint drops minus signs with all other hyphens, so the stored wordings must tell."""
    days = [work.ingestion.effective_date, *(clause.effective_date for clause in document.clauses)]
    numbers = {clause.section or "" for clause in document.clauses}
    stored = specs.wordings(work.session, max(filter(None, days)), numbers)
    sections = {
        number: Section([wording for wording in stored if wording.section == number]) for number in numbers
    }
    return any(
        sections[clause.section or ""].has_with_other_signs(clause.after) for clause in document.clauses
    )


def outdated_copies(work: Work, replaced: Ingestion) -> Iterator[Draft]:
    """A review for each document that still has a change which this correction drops."""
    for ingestion_id, products in _still_stated_by(work, replaced).items():
        copy = work.session.get_one(Ingestion, ingestion_id)
        reason = (
            f"The corrected document no longer has these changes, but {copy.name} still does, so they stand. "
            f"If that is outdated too, correct it, or run `notifier withdraw {str(copy.document)[:12]}`."
        )
        draft = review(reason, text=", ".join(products), product_ids=products)
        draft.severity, draft.cause = "high", causes.outdated_copy(copy.document)
        yield draft


def _still_stated_by(work: Work, replaced: Ingestion) -> dict[int, list[str]]:
    """The products of those changes, by the ingestion that has them."""
    now_said = statements.standing_in(work.session, documents.lineage_of(replaced))
    kept = {(statement.row.table, statement.key) for statement in now_said if statement.is_marked}
    dropped = {
        (statement.row.table, statement.key, statement.day)
        for statement in statements.of_ingestion(work.session, replaced.id)
        if statement.is_marked and (statement.row.table, statement.key) not in kept
    }
    products: dict[int, list[str]] = {}
    for timeline in work.timelines.values():
        for outcome in timeline.outcomes:
            step = outcome.step
            is_anothers_decision = outcome.statement.is_marked and step.ingestion != work.ingestion_id
            if is_anothers_decision and (step.table, step.key, step.effective_date) in dropped:
                products.setdefault(step.ingestion, []).append(step.product_id or step.values.get("name", ""))
    return products
