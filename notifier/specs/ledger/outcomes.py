"""What the ledger gives: steps, and the questions that the statements leave open."""

from dataclasses import dataclass, field
from datetime import date

from notifier.specs.events import Basis, EventType
from notifier.specs.ledger.statements import Statement
from notifier.specs.timeline import Step

# The topics of questions. That of a cell is its field.
ROW = "row"
ABSENT = "absent"
CONTRADICTED = "contradicted "
POSTPONED = "postponed "


@dataclass(slots=True)
class Outcome:
    """A step, and how to tell it."""

    step: Step
    statement: Statement
    told_as: EventType | None
    """None for a silent baseline."""
    basis: Basis = "stored"
    notes: list[str] = field(default_factory=list)
    stored: dict[str, str | None] = field(default_factory=dict)
    """The values that the changes replace, which need not be the struck ones."""
    first: dict[str, str] = field(default_factory=dict)
    """The values with which a product enters. Changes of the same day come on top."""


@dataclass(slots=True)
class Question:
    """Something that only a person or a later document can settle."""

    key: str
    topic: str
    statement: Statement
    reason: str
    candidates: dict[str, list[str]] = field(default_factory=dict)
    values: dict[str, str] = field(default_factory=dict)
    """What is printed or stored. A review leaves out the fields that have candidates."""
    earlier: Statement | None = None
    """For a postponement, the same decision on an earlier day."""

    @property
    def identity(self) -> tuple[str, str, date]:
        return self.key, self.topic, self.statement.day


class Contradictions:
    """One edition may lag behind a decision. A second one that does is a question."""

    def __init__(self) -> None:
        self._open: dict[object, list[Question]] = {}

    def __bool__(self) -> bool:
        return bool(self._open)

    def note(self, subject: object, question: Question) -> None:
        """Notes that a field, key or product is contradicted. Only editions count, and one a day."""
        noted = self._open.setdefault(subject, [])
        statement = question.statement
        is_first_of_its_day = all(other.statement.day != statement.day for other in noted)
        if statement.source.is_edition and is_first_of_its_day:
            noted.append(question)

    def end(self, subject: object) -> None:
        self._open.pop(subject, None)

    def end_all_but(self, subjects: set[object]) -> None:
        self._open = {subject: noted for subject, noted in self._open.items() if subject in subjects}

    def questions(self) -> list[Question]:
        """For each subject, that of the second edition that contradicts it."""
        return [noted[1] for noted in self._open.values() if len(noted) > 1]
