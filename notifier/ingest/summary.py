"""An amendment as a whole, and its `amendment.published` event."""

from collections.abc import Iterator, Sequence
from datetime import date

from notifier.ingest.work import Work
from notifier.specs.checks import checks
from notifier.specs.document import Document, Row
from notifier.specs.document_date import Dated
from notifier.specs.drafts import Draft, counted, highest_severity
from notifier.specs.events import Event
from notifier.specs.ledger.rows import single_rows
from notifier.specs.origin import Origin


class Summary:
    """To be made once the document's rows are folded. Any other kind of document has an empty one."""

    def __init__(self, work: Work, document: Document, dating: Dated, origin: Origin) -> None:
        self._work, self._document, self._dating = work, document, dating
        rows = single_rows(document.rows) if document.kind == "amendment" else []
        self._tables = {row.table for row in rows}
        self._announced = [
            outcome.step
            for timeline in work.timelines.values()
            for outcome in timeline.outcomes
            if outcome.told_as
        ]
        self._edited = self._edited_products(rows)
        self.tally = self._tally(rows)
        """By table, the products that the document adds and removes, whether that is news or not."""
        # Only for the tables in this document: the circular's other attachments may hold the rest.
        counted = (announced for announced in origin.announcements if announced.table in self._tables)
        self.checks = checks(counted, [self.tally])
        self.repeated_passages = 0
        """The number of its clauses and reviews that have been told before."""

    def _edited_products(self, rows: Sequence[Row]) -> set[tuple[str, str | None]]:
        """The tables and IDs of the marked rows that the ledger has a change for, from any document."""
        changed = {(step.table, step.key) for step in self._announced}
        return {(row.table, row.product_id) for row in rows if row.key in changed and (row.mark or row.fused)}

    def _tally(self, rows: Sequence[Row]) -> dict[str, dict[str, list[str]]]:
        added = {(step.table, step.key) for step in self._announced if step.action == "added"}
        from_here = {
            (step.table, step.key) for step in self._announced if step.ingestion == self._work.ingestion_id
        }
        added_here = added & from_here
        tally: dict[str, dict[str, list[str]]] = {}
        for row in rows:
            is_new_without_marks = row.marks_lost and not row.mark and row.key in added_here
            action = "added" if is_new_without_marks else row.mark
            if action in ("added", "removed"):
                tally.setdefault(row.table, {}).setdefault(action, []).append(row.key[1])
        return tally

    def draft(self, events: Sequence[Event]) -> Draft | None:
        """The summary of the amendment's events. None if it only repeats what has been told."""
        if self._document.kind != "amendment":
            return None
        repeated_rows = self._repeated_rows(events)
        was_told_before = self._work.ingestion.replaces or repeated_rows or self.repeated_passages
        if was_told_before and not events:
            return None
        source, days = self._work.publisher.source, self._own_days(events)
        details: dict[str, object] = {
            **counted(events),
            "link": source.url or source.circular_url,
            "checks": self.checks,
        }
        if len(days) > 1:
            details["dates"] = days
        elif self._dating.dating == "none":
            details["undated"] = True
        return Draft(
            "amendment.published",
            severity=highest_severity(events) if events else "medium",
            notes=list(self._notes(repeated_rows)),
            details=details,
            day=min(days, default=None),
        )

    def _repeated_rows(self, events: Sequence[Event]) -> int:
        """The number of edited rows that none of the events is about."""
        reported = {(event.data.table, event.data.product_id) for event in events}
        named = {product_id for event in events for product_id in event.data.product_ids}
        return sum(product_id not in named for _, product_id in self._edited - reported)

    def _own_days(self, events: Sequence[Event]) -> list[date]:
        """The days of the events that are printed in this document."""
        document = self._work.publisher.source.document
        days = {
            event.data.effective_date
            for event in events
            if event.type != "event.retracted" and event.data.source.document == document
        }
        return sorted(days)

    def _notes(self, repeated_rows: int) -> Iterator[str]:
        if self._work.ingestion.replaces:
            yield "This corrects an earlier report. Only the differences are listed."
        elif repeated_rows:
            yield f"Reported earlier from another document, and left out here: {repeated_rows} of its rows."
        if self._document.marks_lost:
            yield "The underlines and strikes are lost in this document, so removals cannot be seen."
        if self._dating.dating == "none":
            yield "The document names no effective date. The day it was found stands in for it."
