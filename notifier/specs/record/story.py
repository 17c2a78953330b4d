"""A product's steps as its history shows them, each with what the record has made of it."""

from collections.abc import Sequence
from typing import NamedTuple

from notifier.specs.product_list.table import PRODUCT_LIST
from notifier.specs.record.course import Course
from notifier.specs.record.doubts import UNDATED
from notifier.specs.record.history import Assignment, Cause
from notifier.specs.record.model import Certainty
from notifier.specs.record.verdicts import CONTRADICTED
from notifier.specs.record.words import term_label
from notifier.specs.tables import CONTRACT_TERMS, LISTED
from notifier.specs.timeline import Step


class Episode(NamedTuple):
    """One step of the ledger or of the list."""

    step: Step
    event: str | None = None
    """The standing event that tells of it."""
    certainty: Certainty | None = None
    """What the course alone says against it. Reviews and the list's verdicts go by the event."""
    is_gap: bool = False
    """The list lacks the product, or has it again, and that counts as no removal or introduction."""

    @property
    def is_undated(self) -> bool:
        """Its day is only that on which its document was found."""
        return self.certainty == UNDATED


def story(course: Course) -> list[Episode]:
    """The product's steps in all tables and in the list, oldest first."""
    steps = course.steps
    return [_episode(step, course) for step in steps if not _only_opens_its_row(step, steps)]


def _only_opens_its_row(step: Step, steps: Sequence[Step]) -> bool:
    """Whether it is the baseline that a product's first figure needs, and says no more than that change."""
    if step.action != "baseline" or step.table != CONTRACT_TERMS.key:
        return False
    source = step.table, step.effective_date, step.ingestion
    return any(
        other.changes and (other.table, other.effective_date, other.ingestion) == source for other in steps
    )


def _episode(step: Step, course: Course) -> Episode:
    assignments = _assignments(step, course)
    event = next((held.evidence.event for held in assignments if held.evidence.event), None)
    if step.table != PRODUCT_LIST.key:
        is_undated = any(held.is_undated for held in assignments)
        return Episode(step, event, UNDATED if is_undated else None)

    columns = step.changes or (LISTED,)
    claims = [claim for column in columns if (claim := course.taken_up.get((step.ingestion, column)))]
    labels = (term_label(claim.field) for claim in claims if claim.state == CONTRADICTED)
    disputed = " and ".join(dict.fromkeys(labels))
    doubt = Certainty("disputed", f"An amendment has announced another {disputed}, which stands.")
    comes_or_goes = step.action in ("added", "removed")
    counts = bool(claims) or any(held in course.history.get(LISTED, ()) for held in assignments)
    return Episode(step, event, doubt if disputed else None, comes_or_goes and not counts)


def _assignments(step: Step, course: Course) -> list[Assignment]:
    """The changes of the record that a step has made."""
    fields = step.changes if step.action == "changed" and step.table != PRODUCT_LIST.key else course.history
    return [
        held
        for field in fields
        for held in course.history.get(field, ())
        if held.cause is not Cause.BASELINE and _is_from(held, step)
    ]


def _is_from(held: Assignment, step: Step) -> bool:
    source = held.day, held.evidence.table, held.evidence.ingestion
    return source == (step.effective_date, step.table, step.ingestion)
