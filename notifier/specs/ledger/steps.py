"""One product's days as steps."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date

from notifier.specs.events import Basis, Change, EventType
from notifier.specs.ledger.fields import FieldChange, Fields
from notifier.specs.ledger.identity import Day, Entry, Product
from notifier.specs.ledger.outcomes import Outcome, Question
from notifier.specs.ledger.statements import Statement
from notifier.specs.passing_notes import LISTED_ALREADY, stored_already, stored_otherwise
from notifier.specs.tables import LEDGER_TABLES
from notifier.specs.timeline import Action, Step
from notifier.specs.values import same_value
from notifier.specs.wording import field_label

_STRONGEST_BASIS: tuple[Basis, ...] = ("review", "redline", "text", "stored")


class Walk:
    """Goes through one product's days when it is made, and then has its `outcomes` and `questions`."""

    def __init__(self, table: str, product: Product, identity: str) -> None:
        """`identity` becomes `Step.product`."""
        self.outcomes: list[Outcome] = []
        self._table, self._product, self._identity = table, product, identity
        self._fields = Fields(product)
        self._values: dict[str, str] = {}
        """At the end of the day that was taken last."""
        self._values_by_day: dict[date, dict[str, str]] = {}
        for day in product.days.values():
            self.outcomes += self._take(day)

    @property
    def questions(self) -> list[Question]:
        """The questions about its fields, each with the values of its day."""
        questions = self._fields.questions
        for question in questions:
            question.values = self._values_by_day[question.statement.day]
        return questions

    def _take(self, day: Day) -> Iterator[Outcome]:
        """Applies a day, and gives its outcomes: a removal, or else an entry and changes."""
        fields, values_before = self._fields, self._values
        inserted: dict[str, str] = {}
        if day.entry:
            fields.enter(day.entry.statement)
            inserted = self._present(fields.values)
        changes = fields.take(day) if day.statements else []
        self._values = self._values_by_day[day.date] = self._present(fields.values)

        if day.removed:
            yield self._removal(day, day.removed, values_before)
        elif day.entry:
            yield self._entry(day, day.entry, inserted)
            yield from self._changes(day, changes)
        elif outcomes := self._changes(day, changes):
            yield from outcomes
        elif day.inserted:
            step = self._step(day, day.inserted, "added")
            yield Outcome(step, day.inserted, "product.added", "redline", [LISTED_ALREADY])
        elif self._values != values_before:
            # Unknown fields were filled in, which is stored and not told.
            statement = day.statements[-1]
            yield Outcome(self._step(day, statement, "changed"), statement, None)

    def _entry(self, day: Day, entry: Entry, inserted: dict[str, str]) -> Outcome:
        """The step that lists the product. `inserted` are the values of its row, if that is underlined."""
        statement = entry.statement
        row, told_as = statement.row, self._entry_told_as(entry)
        action: Action = "added" if told_as == "product.added" else "baseline"
        basis = _basis(statement, is_marked=row.mark == "added")
        outcome = Outcome(self._step(day, statement, action), statement, told_as, basis)
        if told_as:
            printed = {field: value for field, value in self._values.items() if field in row.values}
            outcome.first = inserted or printed
        return outcome

    def _entry_told_as(self, entry: Entry) -> EventType | None:
        if entry.statement.source.silent:
            return None
        if entry.kind == "added":
            return "product.added"
        if entry.kind == "observed" and not self._was_known(entry.statement):
            return "product.observed"
        return None

    def _was_known(self, statement: Statement) -> bool:
        """Whether a document of a later day, which came first, has the product."""
        return any(other.source.arrival < statement.source.arrival for other in self._product.statements)

    def _removal(self, day: Day, statement: Statement, last_values: dict[str, str]) -> Outcome:
        """The step with which the product goes, under the key that it had that morning."""
        row = statement.row
        struck = {field: value for field, value in row.values.items() if field not in row.unclear}
        step = self._step(day, statement, "removed")
        step.values = self._present(last_values | struck)
        step.key = day.first_key
        if step.product_id:
            step.product_id = day.first_key

        notes = [
            _mismatch_note(field, last_values[field], value)
            for field, value in struck.items()
            if field in last_values
        ]
        told_as: EventType | None = None if statement.source.silent else "product.removed"
        basis = _basis(statement, is_marked=statement.is_marked)
        return Outcome(step, statement, told_as, basis, _sentences(notes))

    def _changes(self, day: Day, changes: list[FieldChange]) -> list[Outcome]:
        """One step for each document that changes the product's fields or ID on a day."""
        renamed = day.renamed if day.key != day.first_key else None
        if renamed and renamed.row.product_id:
            basis = _basis(renamed, is_marked=True)
            new_id = FieldChange("product_id", day.first_key, day.key, day.first_key, renamed, basis)
            changes = [new_id, *changes]

        groups: dict[tuple[int, bool], list[FieldChange]] = {}
        for change in changes:
            groups.setdefault((change.statement.source.arrival, change.silent), []).append(change)

        return [self._change(day, group) for group in groups.values()]

    def _change(self, day: Day, changes: list[FieldChange]) -> Outcome:
        """The step for changes that one document makes, and that are all silent or all told."""
        statement = changes[0].statement
        step = self._step(day, statement, "changed")
        step.changes = {change.field: Change(old=change.old, new=change.new) for change in changes}
        told_as: EventType | None = None if changes[0].silent else "product.changed"
        basis = min((change.basis for change in changes), key=_STRONGEST_BASIS.index)
        stored = {change.field: change.stored for change in changes}
        return Outcome(step, statement, told_as, basis, _notes(changes), stored)

    def _step(self, day: Day, statement: Statement, action: Action) -> Step:
        return Step(
            effective_date=statement.day,
            table=self._table,
            product_id=day.key if statement.row.product_id else None,
            action=action,
            changes={},
            values=self._values,
            ingestion=statement.source.ingestion,
            key=day.key,
            product=self._identity,
        )

    def _present(self, values: Mapping[str, str | None]) -> dict[str, str]:
        """The fields that have a value, in the table's order."""
        return {field: value for field in LEDGER_TABLES[self._table].fields if (value := values.get(field))}


def baseline(statement: Statement, identity: str) -> Outcome:
    """The one step of a product of which nothing else is said. A first edition has thousands."""
    row, ingestion = statement.row, statement.source.ingestion
    values = {field: row.values[field] for field in LEDGER_TABLES[row.table].fields if field in row.values}
    step = Step(
        statement.day, row.table, row.product_id, "baseline", {}, values, ingestion, statement.key, identity
    )
    return Outcome(step, statement, None)


def _basis(statement: Statement, *, is_marked: bool) -> Basis:
    if statement.source.is_answer:
        return "review"
    return "redline" if is_marked else "stored"


def _notes(changes: list[FieldChange]) -> list[str]:
    """Sentences on where a row's marks do not fit the stored spec."""
    marked = [change for change in changes if change.basis == "redline"]
    unmarked = [field_label(change.field) for change in changes if change.basis == "stored"]
    notes = [
        _mismatch_note(change.field, change.stored, change.old, change.new)
        for change in marked
        if change.stored
    ]
    if marked and unmarked:
        notes.append(f"Not marked, but different from the stored spec: {', '.join(unmarked)}.")
    if any(change.statement.row.mark == "added" for change in changes):
        notes.append(LISTED_ALREADY)
    return _sentences(notes)


def _mismatch_note(field: str, stored: str, struck: str | None, inserted: str | None = None) -> str | None:
    """A sentence if the struck value is not the stored one."""
    if same_value(field, stored, struck):
        return None
    if same_value(field, stored, inserted):
        return stored_already(field, inserted)
    return stored_otherwise(field, stored, struck)


def _sentences(sentences: Iterable[str | None]) -> list[str]:
    """Each once, and without the gaps."""
    return list(dict.fromkeys(filter(None, sentences)))
