"""The figures in a row of a table of unknown kind, whichever way round the table is laid out."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from notifier.specs.figures.mentions import Mention, find_mentions, unit_in
from notifier.specs.figures.names import ContractScope, contract_in, products_of
from notifier.specs.figures.plain_form import brings_no_subject, has_qualifier, is_plain
from notifier.specs.figures.products import ProductFinder
from notifier.specs.figures.sentences import FigureContext, RunningText, without_names
from notifier.specs.figures.set_apart import meant
from notifier.specs.figures.stated import Stated, without_rivals
from notifier.specs.figures.topics import Cue, Topic, last_cue, says
from notifier.specs.vocabulary.currencies import CURRENCY
from notifier.specs.vocabulary.ids import ids_in_clause

_NO_FIGURES = (
    r"^\W*(?:no|nr|#|section|ziffer|isin|date|datum)\W*$|\b(?:id|isin|underlying|basiswert)\b|kennung"
)
_IDS = r"produ[ck]t[ -]*(?:id|kennung|code)|^id\b|group|gruppe"
_PRODUCTS = r"^(?:produ[ck]t|index|underlying|basiswert)\W*(?:name)?$"
_CURRENCIES = r"^(?:contract |trading |kontrakt|handels)?(?:currency|währung)\W*$"
_UNDERLYING = r"underlying|basiswert|zugrunde"
_DESCRIPTIVE = r"provider|anbieter|market|markt|\bisin\b|\bname\b"
"""The headings of columns that describe a product, and qualify no figure."""
_CODE = re.compile(r"[A-Z0-9]{1,4}|[Yy]es|[Nn]o|[Jj]a|[Nn]ein")
_ANY_VALUE = re.compile(r"\b(?:values?|wert|specification|spezifikation)\b", re.IGNORECASE)
_STARTS_WITH_VALUE = re.compile(r"\W*(?:[A-Z]{3} ?)?[0-9]")


@dataclass(frozen=True)
class _Words:
    """What a heading or the labels of a row say."""

    printed: str
    plain: str
    """Without the products' names."""
    product_ids: tuple[str, ...]


class ClauseTable:
    """The headings and the rows above a row, as far as they say what its cells mean."""

    def __init__(
        self, headings: list[str], above: Sequence[list[str]], context: FigureContext, products: ProductFinder
    ) -> None:
        self._context, self._products = context, products
        self._headings = headings
        self._scope = context.scope.headed(headings[0]) if headings else context.scope
        self._table_scope = self._scope
        self._band = self._read("")
        """A row across the table, which heads those below it."""
        self._products_above: tuple[str, ...] = ()
        self._in_body = False
        self._skipped: list[str] = []
        """The words of the rows since the last band that have no figure, and are neither band nor heading."""
        for cells in above:
            self._take_row_above(cells)

    def stated(self, cells: list[str]) -> list[Stated]:
        """The figures of a row, from left to right, and then its currencies."""
        headings = self._over(cells)
        labels = self._labels(cells, headings)
        stated = []
        for column, (cell, heading) in enumerate(zip(cells, headings, strict=True)):
            is_about_a_term = last_cue(heading) or self._read(heading).product_ids
            if says(_NO_FIGURES, heading) and not is_about_a_term:
                continue
            its_labels = self._of_column(cells, heading, labels)
            figures = self._cell(cell, self._read(heading), its_labels)
            stated += [replace(figure, column=column) for figure in figures]
        figures = without_rivals([*stated, *self._currencies(cells)])
        return [replace(figure, is_plain=self._is_plain(figure, cells, figures)) for figure in figures]

    def _is_plain(self, figure: Stated, cells: list[str], of_row: Sequence[Stated]) -> bool:
        """Whether a figure is alone in its cell, and no heading, row above or other cell qualifies it."""
        is_alone = sum(other.column == figure.column for other in of_row) == 1
        if not figure.is_plain or not is_alone:
            return False
        headings, of_blocks = self._over(cells), figure.is_block_size
        if any(has_qualifier(opening, of_block_trades=of_blocks) for opening in self._context.openings):
            return False
        texts = [self._read(headings[figure.column]).plain, self._band.plain, *self._skipped]
        for column, (cell, heading) in enumerate(zip(cells, headings, strict=True)):
            if self._is_value(cell) or _CODE.fullmatch(cell):
                continue
            words = self._read(cell)
            names_the_product = column == 0 and len(words.product_ids) <= 1 and bool(self.named(cells))
            if not names_the_product and not says(_DESCRIPTIVE, heading):
                texts.append(words.plain)
            elif has_qualifier(words.plain, of_block_trades=of_blocks):
                return False
        return all(is_plain(text, of_block_trades=of_blocks) for text in texts)

    def _of_column(self, cells: list[str], heading: str, labels: _Words) -> _Words:
        """Under a heading that says "options", a figure is not that of the row's future."""
        words = self._read(heading).plain
        scope, kind = self._scope.headed(words), contract_in(words)
        ids = labels.product_ids
        if scope != self._scope and cells[0]:
            ids = self.named(cells, scope)
        of_that_kind = self._products.of_kind(ids, kind and (scope.usual or kind))
        # An option's size can be given in futures contracts.
        return replace(labels, product_ids=of_that_kind or (ids if kind == "future" else ()))

    def _currencies(self, cells: list[str]) -> list[Stated]:
        """The code in a column of currencies. It is no number, but changes what all the others mean."""
        headings, named = self._over(cells), self.named(cells)
        currencies = []
        for column, (cell, heading) in enumerate(zip(cells, headings, strict=True)):
            label = next((text for text in (heading, cells[0]) if says(_CURRENCIES, text)), None)
            if label and re.fullmatch(CURRENCY, cell):
                ids = self._read(heading).product_ids or named
                code = Mention(0, len(cell), "code", cell)
                currencies.append(Stated(code, "currency", label, ids, "", column=column, is_plain=True))
        return currencies

    def named(self, cells: list[str], scope: ContractScope | None = None) -> tuple[str, ...]:
        """The row's own products. IDs overrule names, which may be those of an underlying or a class."""
        columns = list(zip(cells, self._over(cells), strict=True))
        of_product = [cell for cell, heading in columns if not says(_UNDERLYING, heading)]
        keys = [cell for cell, heading in columns if says(_IDS, heading) and cell in of_product]
        coded = [
            cell
            for cell in of_product
            if ids_in_clause(cell, self._products.ids) or self._products.groups_in(cell)
        ]
        for texts in (keys, coded):
            ids = self._read(" | ".join(texts)).product_ids
            if ids or self._products.groups_in(" ".join(texts)):
                return ids
        scope = (scope or self._scope).under(" | ".join(cells))
        by_underlying = scope.implied if all(map(self._is_value, of_product)) else None
        texts = cells if by_underlying or not of_product else of_product
        by_name = dict.fromkeys(
            product_id for cell in texts for product_id in self._read(cell, scope).product_ids
        )
        return self._products.of_kind(tuple(by_name), by_underlying) or self._products.of_class(cells[0])

    def _take_row_above(self, cells: list[str]) -> None:
        """Notes what a row means for those below: it has figures, or is a band, or has further headings."""
        filled = set(filter(None, cells))
        if any(map(self._is_value, cells)):
            self._in_body, self._products_above = True, self._products_of_row(cells)
        elif len(filled) == 1 and cells[0]:
            self._scope = self._table_scope.headed(cells[0])
            self._band, self._products_above, self._skipped = self._read(cells[0]), (), []
        elif says(_IDS, cells[0]) or not (self._in_body or self._read(cells[0]).product_ids):
            self._stack(cells)
        elif not self.named(cells):
            self._skipped.append(self._read(" ".join(cells)).plain)

    def _stack(self, cells: list[str]) -> None:
        """A further level of headings."""
        if len(self._headings) in (0, len(cells)):
            pairs = zip(self._over(cells), cells, strict=True)
            self._headings = [
                upper if lower in upper else f"{upper} {lower}".strip() for upper, lower in pairs
            ]

    def _over(self, cells: list[str]) -> list[str]:
        """The heading of each cell. They are empty where the row does not fit the headings."""
        return self._headings if len(self._headings) == len(cells) else [""] * len(cells)

    def _labels(self, cells: list[str], headings: list[str]) -> _Words:
        """What the row's cells without a figure say."""
        pairs = zip(cells, headings, strict=True)
        texts = [
            cell for cell, heading in pairs if not self._is_value(cell) and not says(_UNDERLYING, heading)
        ]
        return replace(self._read(" | ".join(filter(None, texts))), product_ids=self._products_of_row(cells))

    def _products_of_row(self, cells: list[str]) -> tuple[str, ...]:
        """Those that it names, or those of the row above: a cell that is merged downwards comes empty."""
        if named := self.named(cells):
            return named
        return () if cells[0] else self._products_above

    def _cell(self, cell: str, heading: _Words, labels: _Words) -> list[Stated]:
        """The figures of one cell. Its products are those of its column, else its row's, else from above."""
        cue, title = self._cue(heading, labels)
        ids = heading.product_ids or labels.product_ids
        if not ids and brings_no_subject(self._band.plain) and not self._is_of_a_product(labels):
            ids = self._band.product_ids or self._context.product_ids
        words = " | ".join((heading.plain, labels.plain, self._band.plain, self._context.words))
        unit = unit_in(heading.plain)
        is_titled_by_its_row = title != heading.printed
        if unit is None and is_titled_by_its_row:
            unit = unit_in(labels.plain.partition(" | ")[0])
        context = replace(self._context, cue=cue, words=words, product_ids=ids, unit=unit)
        stated = RunningText(cell, context, self._products, is_cell=True).stated
        return [replace(figure, label=_label(figure, title)) for figure in stated]

    def _is_of_a_product(self, labels: _Words) -> bool:
        """Such a row is about its own product, also if that is unknown, and not about those named above."""
        is_listed = bool(self._headings) and says(_PRODUCTS, self._headings[0])
        is_name = is_listed and not brings_no_subject(labels.plain) and not last_cue(labels.plain)
        return is_name or says(r"futures?\b|option|®", labels.plain)

    def _cue(self, heading: _Words, labels: _Words) -> tuple[Cue | None, str]:
        """A cell's subject and title: from its column, in a transposed table its row, else from above."""
        of_column, of_row = last_cue(heading.plain), last_cue(labels.plain)
        first_label = labels.printed.partition(" | ")[0]
        if of_column:
            row_agrees = not of_row or of_row.topic in (of_column.topic, Topic.BLOCK, Topic.TRADING)
            if row_agrees:
                return of_column, heading.printed
            return None, f"{heading.printed}, {first_label}"
        if of_row:
            column_adds_nothing = brings_no_subject(_ANY_VALUE.sub("", heading.plain))
            if column_adds_nothing or find_mentions(heading.plain):
                return of_row, first_label
            return None, heading.printed

        above = last_cue(self._band.plain) or self._context.cue
        is_transposed = bool(heading.product_ids) or not heading.printed
        labels_add_nothing = not is_transposed or brings_no_subject(labels.plain)
        if above and brings_no_subject(heading.plain) and labels_add_nothing:
            return above, above.label if is_transposed else f"{above.label}, {heading.printed}"
        if is_transposed and not labels.product_ids:
            return None, first_label
        return None, heading.printed

    def _is_value(self, cell: str) -> bool:
        plain = self._read(cell).plain
        return _STARTS_WITH_VALUE.match(plain) is not None and bool(find_mentions(plain, is_cell=True))

    def _read(self, text: str, scope: ContractScope | None = None) -> _Words:
        names = self._products.find(text, scope or self._scope)
        plain = without_names(text, names)
        return _Words(text, plain, products_of(meant(names, plain)))


def _label(figure: Stated, title: str) -> str:
    """The heading, with what tells this figure from the one that the heading means."""
    title = title.rstrip("*¹²³⁴⁵⁶⁷⁸⁹ ")
    if figure.field or not title or figure.label == figure.around:
        return title or figure.label
    further = figure.label.rpartition(", ")[2]
    return title if all(word in title.lower() for word in further.lower().split()) else f"{title}, {further}"
