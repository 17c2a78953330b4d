"""An edited clause as figures: what goes from which value to which, and for which products."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from notifier.specs.document import Clause
from notifier.specs.events import Figure, Severity, severity_of
from notifier.specs.figures.numbers import values_of
from notifier.specs.figures.outline import Outline
from notifier.specs.figures.pairing import Pair, only_figures_differ, pairs
from notifier.specs.figures.products import ProductFinder
from notifier.specs.figures.stated import Stated

_Held = dict[tuple[str | None, str, str], set[str]]
"""By section, field and product, the values that it is taken from."""


@dataclass
class ClauseReading:
    clause: Clause
    figures: list[Figure] = field(default_factory=list)
    product_ids: list[str] = field(default_factory=list)
    groups: list[str] = field(default_factory=list)
    unsure: dict[str, list[str]] = field(default_factory=dict)
    """The fields whose figure is edited and cannot be read for sure, with what the new one may be."""
    notes: list[str] = field(default_factory=list)
    severity: Severity = "medium"


@dataclass(frozen=True)
class _Change:
    field: str | None
    label: str
    old: str | None
    new: str | None
    product_ids: tuple[str, ...]


def read_edits(
    edited: Sequence[Clause], among: Sequence[Clause], products: ProductFinder
) -> list[ClauseReading]:
    """One for each edited clause. `among` are all clauses of the document, in order."""
    outline = Outline(among, products)
    readers = [_EditReader(clause, outline) for clause in edited]
    left: _Held = {}
    for reader in readers:
        for key, value in reader.leaving():
            left.setdefault(key, set()).add(value)
    moved = {key for reader in readers for key, _ in reader.joining() if len(left.get(key, ())) == 1}
    return [reader.edit({key: left[key] for key in moved}, products) for reader in readers]


class _EditReader:
    """A product that is struck from one item of a list and added to another changes its figure too."""

    def __init__(self, clause: Clause, outline: Outline) -> None:
        self._clause, self._mark = clause, outline.decimal_mark(clause)
        self._old, self._new = outline.versions(clause)
        self._pairs = pairs(clause, self._old.stated, self._new.stated)
        self._edit = ClauseReading(clause)

    def leaving(self) -> Iterator[tuple[tuple[str | None, str, str], str]]:
        return self._only_first(self._pairs)

    def joining(self) -> Iterator[tuple[tuple[str | None, str, str], str]]:
        return self._only_first((new, old) for old, new in self._pairs)

    def edit(self, moved: _Held, products: ProductFinder) -> ClauseReading:
        clause, edit = self._clause, self._edit
        of_pairs = (change for pair in self._pairs for change in self._changes(*pair, moved))
        changes = list(dict.fromkeys([*of_pairs, *self._moves(moved)]))
        edit.product_ids = self._concerned(changes)
        edit.groups = products.groups_in(f"{clause.before} {clause.after}")
        edit.figures = [_figure(change, edit.product_ids) for change in changes]
        # A new product's first tick breaks nothing.
        told = (change for change in changes if change.old or not products.ids.isdisjoint(change.product_ids))
        edit.severity = severity_of([*(change.field for change in told if change.field), *edit.unsure])
        return edit

    def _only_first(self, both: Iterable[Pair]) -> Iterator[tuple[tuple[str | None, str, str], str]]:
        for first, second in both:
            if not first or not first.field:
                continue
            values = self._values(first)
            if len(values) != 1 or self._clause.marks_lost:
                continue
            for product_id in first.product_ids:
                if not second or product_id not in second.product_ids:
                    yield (self._clause.section, first.field, product_id), values[0]

    def _moves(self, moved: _Held) -> Iterator[_Change]:
        grouped: dict[tuple[str, str, str], list[str]] = {}
        for key, new in self.joining():
            for old in moved.get(key, set()) - {new}:
                grouped.setdefault((key[1], old, new), []).append(key[2])
        for (name, old, new), ids in grouped.items():
            label = next(one.label for one in self._new.stated if one.field == name)
            yield _Change(name, label, old, new, tuple(ids))

    def _changes(self, old: Stated | None, new: Stated | None, moved: _Held) -> Iterator[_Change]:
        if old and new:
            yield from self._replaced(old, new)
            return
        figure = old or new  # It is only deleted, or only inserted.
        if figure and figure.field and not self._clause.marks_lost:
            ids = tuple(i for i in figure.product_ids if (self._clause.section, figure.field, i) not in moved)
            if (ids or not figure.product_ids) and (value := self._sure(figure, figure.field)):
                yield _Change(figure.field, figure.label, value if old else None, value if new else None, ids)

    def _replaced(self, old: Stated, new: Stated) -> Iterator[_Change]:
        name = new.field if new.field == old.field else None
        ids = tuple(i for i in new.product_ids if i in old.product_ids or not old.product_ids)
        was, now = old.mention, new.mention
        has_other_currency = was.currency and now.currency and was.currency != now.currency
        if name and has_other_currency:
            yield _Change("currency", new.label, was.currency, now.currency, ids)
        if (was.text, was.scale) == (now.text, now.scale):
            return
        if self._clause.marks_lost and _may_hold(now.text, was.text):
            self._doubt(new, name, ())
        elif (before := self._sure(old, name)) and (after := self._sure(new, name)) and before != after:
            yield _Change(name, new.label, before, after, ids)

    def _sure(self, figure: Stated, name: str | None) -> str | None:
        values = self._values(figure)
        if len(values) != 1:
            self._doubt(figure, name, values if figure in self._new.stated else ())
        return values[0] if len(values) == 1 else None

    def _doubt(self, figure: Stated, name: str | None, values: Sequence[str]) -> None:
        self._edit.notes.append(f"The figure {figure.mention.text} cannot be read for sure. See the wording.")
        if name:
            self._edit.unsure[name] = list(values)

    def _values(self, figure: Stated) -> tuple[str, ...]:
        return values_of(figure.mention, figure.field, self._mark)

    def _concerned(self, changes: list[_Change]) -> list[str]:
        """All that the clause names, unless nothing is edited but figures whose products are known."""
        of_changes = [product_id for change in changes for product_id in change.product_ids]
        is_narrow = changes and all(change.product_ids for change in changes) and not self._edit.notes
        if is_narrow and only_figures_differ(self._clause.before, self._clause.after):
            return list(dict.fromkeys(of_changes))
        return list(dict.fromkeys((*self._old.product_ids, *self._new.product_ids, *of_changes)))


def _figure(change: _Change, concerned: list[str]) -> Figure:
    figure = Figure(field=change.field, label=change.label, old=change.old, new=change.new)
    if set(change.product_ids) == set(concerned):
        return figure
    return figure.model_copy(update={"product_ids": list(change.product_ids)})


def _may_hold(printed: str, stored: str) -> bool:
    """Whether a figure that has lost its marks can be the stored one with characters typed into it."""
    rest = iter(printed)
    return all(digit in rest for digit in stored if digit.isdigit())
