"""One change in several files, such as a PDF that was exported twice, or its two languages."""

from collections.abc import Iterator
from datetime import date

from sqlmodel import Session, col, select

from notifier.ingest.publisher import source_of
from notifier.ingest.work import Work
from notifier.specs import causes
from notifier.specs.compare.sections import Section, by_section
from notifier.specs.document import Document
from notifier.specs.drafts import Draft, review
from notifier.specs.hashes import digest
from notifier.specs.origin import Origin, circular_order
from notifier.store import documents, specs
from notifier.store.ledger import statements
from notifier.store.models.specs import Ingestion, WordingRecord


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


def has_come_again(session: Session, earlier: Ingestion, origin: Origin) -> bool:
    """Whether a later circular or entry brings what was corrected or withdrawn after an `earlier` one."""
    standing = documents.standing_for(session, earlier)
    if standing.document == earlier.document or standing.fingerprint == earlier.fingerprint:
        return False
    if origin.circular and earlier.circular:
        return circular_order(origin.circular) > circular_order(earlier.circular)
    earlier_page = source_of(earlier).circular_url
    if origin.history_entry:
        return earlier_page is None and origin.url != earlier.url  # The rules page can lag behind a circular.
    return origin.circular_url is not None and origin.circular_url != earlier_page


def is_brought_anew(session: Session, earlier: Ingestion, origin: Origin) -> bool:
    """Whether a file that has come again is news: what replaced it is about something else.

    Its first circular then carried it by mistake. About any other that comes again, a person is asked.
    """
    if not has_come_again(session, earlier, origin):
        return False
    standing = documents.standing_for(session, earlier)
    is_withdrawn = standing.document is None
    return not is_withdrawn and _subjects(session, earlier).isdisjoint(_subjects(session, standing))


def is_version_of(session: Session, document: Document, sha256: str) -> bool:
    """Whether a document edits at least half of the rows and sections that another one does."""
    reading = documents.current_reading(session, sha256)
    subjects = {(table, key) for table, key, _ in _subjects(session, reading)} if reading else set()
    edited = {row.key for row in document.rows if row.mark}
    edited |= {("", clause.section or "") for clause in document.clauses if clause.before != clause.after}
    return 2 * len(subjects & edited) >= len(subjects)


def _subjects(session: Session, reading: Ingestion) -> set[tuple[str, str, date]]:
    """The rows and sections that a reading edits, each with its day."""
    rows = statements.of_ingestion(session, reading.id)
    edited = (WordingRecord.ingestion == reading.id, col(WordingRecord.outdated))
    sections = session.exec(select(WordingRecord.section).where(*edited))
    return {
        *((statement.row.table, statement.key, statement.day) for statement in rows if statement.is_marked),
        *(("", section, reading.effective_date) for section in sections),
    }


def review_of_return(session: Session, earlier: Ingestion, origin: Origin) -> Draft:
    """The review of a file that has come again and is not taken."""
    fate = "corrected" if documents.standing_for(session, earlier).document else "withdrawn"
    reason = (
        f"{origin.name} says the same as a document that was {fate} earlier, so its changes are not taken. "
        f"If they hold after all, give it to `notifier ingest` with `--replaces {earlier.document}`."
    )
    return review(reason, text=origin.url or origin.name)


def earlier_copy(work: Work, document: Document, origin: Origin) -> Ingestion | None:
    """The first reading of another file that says the same as the one in hand, unless that is news again."""
    if document.kind == "other" or document.unread_pages:
        return None
    same = (Ingestion.fingerprint == work.ingestion.fingerprint, Ingestion.id != work.ingestion_id)
    for earlier in work.session.exec(select(Ingestion).where(*same).order_by(col(Ingestion.id))).all():
        if not is_brought_anew(work.session, earlier, origin):
            return None if _changes_a_sign(work, document) else earlier
    return None


def _changes_a_sign(work: Work, document: Document) -> bool:
    """A fingerprint drops minus signs with all other hyphens, so the stored wordings must tell."""
    days = [work.ingestion.effective_date, *(clause.effective_date for clause in document.clauses)]
    numbers = {clause.section or "" for clause in document.clauses}
    sections = by_section(specs.wordings(work.session, max(filter(None, days)), numbers))
    for clause in document.clauses:
        section = sections.get(clause.section or "") or Section(())
        if section.has_with_other_signs(clause.after):
            return True
    return False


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
