"""An edited clause as figures: what goes from which value to which, and for which products."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from notifier.specs.document import Clause
from notifier.specs.events import Figure, Severity, severity_of
from notifier.specs.figures.numbers import values_of
from notifier.specs.figures.outline import Outline
from notifier.specs.figures.pairing import Pair, only_figures_differ, pairs
from notifier.specs.figures.products import ProductFinder
from notifier.specs.figures.stated import Stated


@dataclass(frozen=True)
class EditedFigure:
    """A number or time that a clause replaces, inserts or deletes, as the reader takes it."""

    field: str | None
    label: str
    old: str | None
    new: str | None
    product_ids: tuple[str, ...]
    is_plain: bool = False
    """Both versions state it in a plain form."""


@dataclass
class ClauseReading:
    clause: Clause
    edited: list[EditedFigure] = field(default_factory=list)
    product_ids: list[str] = field(default_factory=list)
    groups: list[str] = field(default_factory=list)
    unsure: dict[str, list[str]] = field(default_factory=dict)
    """The fields whose figure may be edited, with what the new one may be."""
    notes: list[str] = field(default_factory=list)
    severity: Severity = "medium"

    @property
    def figures(self) -> list[Figure]:
        """As an event has them: with products of their own only where those are not the clause's."""
        figures = []
        for edited in self.edited:
            figure = Figure(field=edited.field, label=edited.label, old=edited.old, new=edited.new)
            if set(edited.product_ids) != set(self.product_ids):
                figure = figure.model_copy(update={"product_ids": list(edited.product_ids)})
            figures.append(figure)
        return figures


class _Term(NamedTuple):
    """One field of one product, as one section gives it."""

    section: str | None
    field: str
    product_id: str


_Moved = Mapping[_Term, str]
"""The terms whose product is struck from one item of a list and added to another, with the old value."""


def read_edits(
    edited: Sequence[Clause], among: Sequence[Clause], products: ProductFinder
) -> list[ClauseReading]:
    """A reading of each edited clause. `among` are all clauses of the document, in order."""
    outline = Outline(among, products)
    readers = [_EditReader(clause, outline) for clause in edited]
    moved = _moved_between_items(readers)
    return [reader.read(moved, products) for reader in readers]


def _moved_between_items(readers: Sequence["_EditReader"]) -> _Moved:
    left: dict[_Term, set[str]] = {}
    for reader in readers:
        for term, value in reader.leaving():
            left.setdefault(term, set()).add(value)
    moved = {}
    for reader in readers:
        for term, _ in reader.joining():
            if len(left.get(term, ())) == 1:
                [moved[term]] = left[term]
    return moved


class _EditReader:
    """Reads one clause, from the pairs of figures in its old and its new wording."""

    def __init__(self, clause: Clause, outline: Outline) -> None:
        self._clause, self._decimal_mark = clause, outline.decimal_mark(clause)
        self._old, self._new = outline.versions(clause)
        self._pairs = pairs(clause, self._old.stated, self._new.stated)
        self._reading = ClauseReading(clause)

    def leaving(self) -> Iterator[tuple[_Term, str]]:
        """The terms that only the old wording gives, each with its value."""
        return self._only_in_the_first(self._pairs)

    def joining(self) -> Iterator[tuple[_Term, str]]:
        """The terms that only the new wording gives, each with its value."""
        return self._only_in_the_first((new, old) for old, new in self._pairs)

    def read(self, moved: _Moved, products: ProductFinder) -> ClauseReading:
        clause, reading = self._clause, self._reading
        figures: list[EditedFigure] = []
        for old, new in self._pairs:
            if old and new:
                figures += self._replaced(old, new)
            elif alone := old or new:
                figures += self._inserted_or_deleted(alone, moved, is_inserted=alone is new)
        figures += self._of_moved_products(moved)

        reading.edited = list(dict.fromkeys(figures))
        reading.product_ids = self._concerned(reading.edited)
        reading.groups = products.groups_in(f"{clause.before} {clause.after}")
        fields = list(reading.unsure)
        for figure in reading.edited:
            is_first_of_a_new_product = not figure.old and products.ids.isdisjoint(figure.product_ids)
            if figure.field and not is_first_of_a_new_product:
                fields.append(figure.field)
        reading.severity = severity_of(fields)
        return reading

    def _only_in_the_first(self, both: Iterable[Pair]) -> Iterator[tuple[_Term, str]]:
        if self._clause.marks_lost:
            return
        for first, second in both:
            if not first or not first.field:
                continue
            values = self._values(first)
            if len(values) != 1:
                continue
            for product_id in first.product_ids:
                if not second or product_id not in second.product_ids:
                    yield _Term(self._clause.section, first.field, product_id), values[0]

    def _of_moved_products(self, moved: _Moved) -> Iterator[EditedFigure]:
        """A product that joins this item from another goes from that one's figure to this one's."""
        grouped: dict[tuple[str, str, str], list[str]] = {}
        for term, new in self.joining():
            if term in moved and moved[term] != new:
                grouped.setdefault((term.field, moved[term], new), []).append(term.product_id)
        for (name, old, new), product_ids in grouped.items():
            label = next(stated.label for stated in self._new.stated if stated.field == name)
            yield EditedFigure(name, label, old, new, tuple(product_ids))

    def _inserted_or_deleted(
        self, stated: Stated, moved: _Moved, *, is_inserted: bool
    ) -> Iterator[EditedFigure]:
        name, section = stated.field, self._clause.section
        if not name or self._clause.marks_lost:
            return
        product_ids = tuple(
            product_id for product_id in stated.product_ids if _Term(section, name, product_id) not in moved
        )
        have_all_moved = stated.product_ids and not product_ids
        if have_all_moved:
            return
        if value := self._sure_value(stated, name):
            old, new = (None, value) if is_inserted else (value, None)
            yield EditedFigure(name, stated.label, old, new, product_ids, stated.is_plain)

    def _replaced(self, old: Stated, new: Stated) -> Iterator[EditedFigure]:
        name = new.field if new.field == old.field else None
        product_ids = new.product_ids
        if old.product_ids:
            product_ids = tuple(product_id for product_id in product_ids if product_id in old.product_ids)
        is_plain = old.is_plain and new.is_plain
        was, now = old.mention, new.mention

        has_other_currency = was.currency and now.currency and was.currency != now.currency
        if name and has_other_currency:
            yield EditedFigure("currency", new.label, was.currency, now.currency, product_ids, is_plain)
        if (was.text, was.scale) == (now.text, now.scale):
            return
        if self._clause.marks_lost and _may_hold(now.text, was.text):
            self._note_unsure(new, name, ())
            return
        before = self._sure_value(old, name)
        after = before and self._sure_value(new, name)
        if after and before != after:
            yield EditedFigure(name, new.label, before, after, product_ids, is_plain)

    def _sure_value(self, stated: Stated, name: str | None) -> str | None:
        """The figure's value. None, with a note, if it has several readings or none."""
        values = self._values(stated)
        if len(values) == 1:
            return values[0]
        self._note_unsure(stated, name, values if stated in self._new.stated else ())
        return None

    def _note_unsure(self, stated: Stated, name: str | None, values: Sequence[str]) -> None:
        note = f"The figure {stated.mention.text} cannot be read for sure. See the wording."
        self._reading.notes.append(note)
        if name:
            self._reading.unsure[name] = list(values)

    def _values(self, stated: Stated) -> tuple[str, ...]:
        return values_of(stated.mention, stated.field, self._decimal_mark)

    def _concerned(self, figures: list[EditedFigure]) -> list[str]:
        """All that the clause names, unless nothing is edited but figures whose products are known."""
        of_figures = [product_id for figure in figures for product_id in figure.product_ids]
        are_all_placed = figures and all(figure.product_ids for figure in figures) and not self._reading.notes
        if are_all_placed and only_figures_differ(self._clause.before, self._clause.after):
            return list(dict.fromkeys(of_figures))
        return list(dict.fromkeys((*self._old.product_ids, *self._new.product_ids, *of_figures)))


def _may_hold(printed: str, stored: str) -> bool:
    """Whether a figure that has lost its marks can be the stored one with characters typed into it."""
    rest = iter(printed)
    return all(digit in rest for digit in stored if digit.isdigit())
