"""Which date a document has, of those that it, its circular and a person give."""

from dataclasses import dataclass, replace
from datetime import date

from notifier.specs.dates.circulars import by_circular
from notifier.specs.document import Document
from notifier.specs.drafts import Draft, review
from notifier.specs.events import Proposal
from notifier.specs.ledger.statements import Dating
from notifier.specs.origin import Origin
from notifier.specs.wording import long_date


@dataclass(frozen=True)
class Dated:
    document: Document
    day: date
    """Of the changes that have none of their own."""
    dating: Dating
    others: tuple[date, ...] = ()
    """Later days that may as well apply to those changes."""

    @property
    def last_day(self) -> date:
        of_changes = [
            *(row.effective_date for row in self.document.rows),
            *(c.effective_date for c in self.document.clauses),
        ]
        return max([self.day, *self.others, *filter(None, of_changes)])

    @property
    def note(self) -> str | None:
        """The note for each event of `day`, if that is only the earliest of several."""
        days = " or ".join(map(long_date, self.others))
        return f"The date is the earliest of several. It may be {days} instead." if days else None


def dated(document: Document, origin: Origin, found_on: date) -> Dated:
    """The document with the day on which it takes effect, from the most trusted source that names one.

    `found_on` stands in where none does.
    """
    if origin.effective_date:
        rows = [replace(row, effective_date=None) if row.effective_date else row for row in document.rows]
        clauses = [replace(clause, effective_date=None) for clause in document.clauses]
        return Dated(replace(document, rows=rows, clauses=clauses), origin.effective_date, "firm")
    document, origin = by_circular(document, origin)
    if document.closing_date:
        return _among(document, document.closing_date, "firm", document.other_dates)
    if origin.announced_date:
        return _among(document, origin.announced_date, "firm", [*origin.other_dates, *document.other_dates])
    if document.header_date:
        return _among(document, document.header_date, "header", document.other_dates)
    # The rules page lists effective dates; beside an attachment stands only the day of release.
    listed = origin.listed_date is not None and origin.circular_url is None
    return Dated(document, origin.listed_date or found_on, "header" if listed else "none")


def date_review(dating: Dated) -> Draft:
    """The review that asks which of several days applies."""
    days = (dating.day, *dating.others)
    reason = (
        f"It is unclear which of {' and '.join(map(long_date, days))} applies. "
        "The changes are stored with the earliest."
    )
    proposal = Proposal(kind="date", text=f"Use {long_date(days[1])}", effective_date=days[1])
    return review(reason, candidates={"effective_date": [day.isoformat() for day in days]}, proposal=proposal)


def _among(document: Document, day: date, dating: Dating, others: list[date]) -> Dated:
    """The others count only if a change has no date of its own."""
    rows = (row for row in document.rows if row.mark or row.marks_lost)
    clauses = (clause for clause in document.clauses if clause.before != clause.after)
    undated = any(not row.effective_date for row in rows) or any(not c.effective_date for c in clauses)
    return Dated(document, day, dating, tuple(sorted({other for other in others if other > day and undated})))
