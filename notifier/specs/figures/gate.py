"""The gate for figures: judges what the reader has made of a clause, apart from the reader.

A figure has a field and a product only with one of the `SUPPORTS`, and is then a decision. A likely one
without support is a proposal. Any other is wording.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum

from notifier.specs.document import Clause, Document
from notifier.specs.events import Change
from notifier.specs.figures.edits import ClauseReading, EditedFigure
from notifier.specs.figures.known_terms import KnownTerm, known_term
from notifier.specs.record.course import Course
from notifier.specs.tables import TABLES, names_of
from notifier.specs.wording import field_label

Courses = Callable[[Collection[str]], Sequence[Course]]
"""Gives the courses of the products with these IDs, as they are without the document that is judged."""
_MOST_OBJECTIONS = 5


class Verdict(StrEnum):
    DECISION = "decision"
    PROPOSAL = "proposal"
    WORDING = "wording"


@dataclass(frozen=True, eq=False)
class GatedFigure:
    """One figure as it was read for one product, with what is known of that term."""

    figure: EditedFigure
    product_id: str
    clause: Clause
    day: date
    term: KnownTerm

    @property
    def change(self) -> Change:
        return Change(old=self.figure.old, new=self.figure.new)

    @property
    def instead_of_struck(self) -> str | None:
        """The value that the record has before the new one, where that is not the struck one."""
        if not self.figure.old or strikes_the_records_value(self) or is_made_already(self):
            return None
        return self.term.other_than(self.figure.new)

    @property
    def objection(self) -> str | None:
        if not self.instead_of_struck:
            return None
        term = f"{field_label(self.term.field)} of {self.product_id}"
        return f"Until then the {term} is {self.instead_of_struck}, not the struck {self.figure.old}."


Verdicts = dict[GatedFigure, Verdict]
"""In printed order."""


def strikes_the_records_value(gated: GatedFigure) -> bool:
    """FGBM's tick is 0.01. So a struck 0.01 can be FGBM's tick, and a struck 0.005 is not."""
    return gated.figure.old in gated.term.values


def is_made_already(gated: GatedFigure) -> bool:
    """The struck value was the record's until the list, or another document, moved it to the new one."""
    return gated.term.last_change == gated.change


def is_first_known_and_plain(gated: GatedFigure) -> bool:
    """Nothing is known of the field, and the form is plain, as a new product's row of block sizes is."""
    return not gated.term.values and gated.figure.is_plain


SUPPORTS: tuple[Callable[[GatedFigure], bool], ...] = (
    strikes_the_records_value,
    is_made_already,
    is_first_known_and_plain,
)
"""Any one of them makes a figure a decision."""


def judge(readings: Sequence[ClauseReading], document: Document, day: date, courses: Courses) -> Verdicts:
    """The verdict on each figure that is read with a field, for each of its products.

    `day` is that of the clauses which have none of their own.
    """
    edited_in_rows = _edited_in_rows(document)
    verdicts: Verdicts = {}
    for gated in _gated_figures(readings, day, courses):
        is_told_by_a_row = any(
            (gated.product_id, name) in edited_in_rows for name in names_of(gated.term.field)
        )
        if is_told_by_a_row or not _can_be_a_decision(gated, document):
            verdicts[gated] = Verdict.WORDING
        elif any(supports(gated) for supports in SUPPORTS):
            verdicts[gated] = Verdict.DECISION
        else:
            verdicts[gated] = Verdict.PROPOSAL if _is_likely(gated) else Verdict.WORDING
    return verdicts | dict.fromkeys(_outranked(verdicts), Verdict.WORDING)


def as_supported(reading: ClauseReading, verdicts: Verdicts) -> ClauseReading:
    """The reading in which a figure keeps its field only for the products for which it is a decision.

    For the others the field is a candidate, so that filters still find the clause.
    """
    figures, unsure = [], {field: list(values) for field, values in reading.unsure.items()}
    for figure in reading.edited:
        decided = tuple(
            gated.product_id
            for gated, verdict in verdicts.items()
            if gated.figure is figure and verdict is Verdict.DECISION
        )
        others = tuple(product_id for product_id in figure.product_ids if product_id not in decided)
        if decided:
            figures.append(replace(figure, product_ids=decided))
        if others or not decided:
            figures.append(replace(figure, field=None, product_ids=others))
            if figure.field:
                candidates = unsure.setdefault(figure.field, [])
                if figure.new and figure.new not in candidates:
                    candidates.append(figure.new)
    its_own = (gated for gated in verdicts if gated.clause is reading.clause)
    return replace(reading, edited=figures, unsure=unsure, notes=[*reading.notes, *objections(its_own)])


def objections(figures: Iterable[GatedFigure]) -> list[str]:
    """A sentence for each of the first few struck values that were never the record's."""
    sentences = dict.fromkeys(gated.objection for gated in figures)
    return [sentence for sentence in sentences if sentence][:_MOST_OBJECTIONS]


def _gated_figures(readings: Sequence[ClauseReading], day: date, courses: Courses) -> Iterator[GatedFigure]:
    figures = [(reading.clause, figure) for reading in readings for figure in reading.edited if figure.field]
    product_ids = {product_id for _, figure in figures for product_id in figure.product_ids}
    by_id: dict[str, list[Course]] = {}
    for course in courses(product_ids) if product_ids else ():
        for product_id in course.ids:
            by_id.setdefault(product_id, []).append(course)

    for clause, figure in figures:
        assert figure.field
        its_day, edit = clause.effective_date or day, Change(old=figure.old, new=figure.new)
        for product_id in figure.product_ids:
            holder = _holder(by_id.get(product_id, ()), product_id, its_day)
            yield GatedFigure(
                figure, product_id, clause, its_day, known_term(holder, figure.field, edit, its_day)
            )


def _holder(courses: Sequence[Course], product_id: str, day: date) -> Course | None:
    """Of the products that ever have an ID, the one that has it on the day, or else comes nearest."""

    def nearness(course: Course) -> tuple[bool, bool]:
        return course.id_on(day) == product_id, any(course.rows_on(day))

    return max(courses, key=nearness, default=None)


def _edited_in_rows(document: Document) -> set[tuple[str | None, str]]:
    """The products and fields that the document's own annex rows decide, or ask about."""
    edited = set()
    for row in document.rows:
        is_whole_row = row.mark in ("added", "removed")
        fields = TABLES[row.table].fields if is_whole_row else (*row.before, *row.fused, *row.unclear)
        edited |= {(row.product_id, field) for field in fields}
    return edited


def _can_be_a_decision(gated: GatedFigure, document: Document) -> bool:
    """Whether the figure gives the term a value.

    A deleted figure may have moved to another paragraph. Without marks, so may one that seems inserted.
    """
    if gated.figure.new is None:
        return False
    is_marked = document.kind == "amendment" and not gated.clause.marks_lost
    return is_marked or gated.figure.old is not None


def _is_likely(gated: GatedFigure) -> bool:
    """Whether a figure without support is worth a person's time.

    Not if the record has the new value anyway, unless it comes to it from another than the struck one.
    Nor if an annex prints another value for the product: a change of that would be marked there.
    """
    term = gated.term
    if gated.figure.new in (*term.values[-1:], *term.soon_after) and not gated.instead_of_struck:
        return False
    return not (term.table in TABLES and term.values)


def _outranked(verdicts: Verdicts) -> Iterator[GatedFigure]:
    """The figures that lose against another for the same term and day, since a term has one value.

    A decision outranks a proposal, and a plain form any other. Of equals that differ, none is left.
    """

    def rank(gated: GatedFigure) -> tuple[bool, bool]:
        return verdicts[gated] is Verdict.DECISION, gated.figure.is_plain

    by_term: dict[tuple[str, str, date], list[GatedFigure]] = {}
    for gated, verdict in verdicts.items():
        if verdict is not Verdict.WORDING:
            by_term.setdefault((gated.product_id, gated.term.field, gated.day), []).append(gated)
    for rivals in by_term.values():
        best = max(rivals, key=rank)
        is_tied = any(rank(gated) == rank(best) and gated.figure.new != best.figure.new for gated in rivals)
        for gated in rivals:
            agrees = gated.figure.new == best.figure.new and verdicts[gated] is verdicts[best]
            if is_tied or not agrees:
                yield gated
